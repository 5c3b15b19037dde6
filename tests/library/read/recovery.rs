//! Every error of a text in one run.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "mark",
    feature = "minixml",
    feature = "recovery",
    feature = "std",
    feature = "xml"
))]

use proptest::prelude::*;
use rstest::rstest;
use tagnom::{Dialect, ErrorKind, Options, jinxml, json, mark, xml};

/// The tree, and the place and kind of each error.
fn recovered(options: impl Into<Options>, text: &str) -> String {
    let options = options.into();
    crate::common::assert_recovers(&options, text.as_bytes(), &[1, 4096]);
    let (tree, errors) = options.parse_recovering(text).into_parts();
    let tree = tree.map_or("none".into(), |tree| format!("{:?}", tree.root()));
    errors.iter().fold(tree, |shown, error| format!("{shown} | {}", crate::common::place(error)))
}

#[rstest]
#[case::commas("[1 2,, 3,]", "[1, 2, 3] | Unexpected 1:4 | Unexpected 1:6 | Unexpected 1:10")]
#[case::tokens(
    r#"[x, 'a', "\q", 01, 5]"#,
    "[5] | Unexpected 1:2 | Unexpected 1:5 | InvalidEscape 1:11 | InvalidNumber 1:16"
)]
#[case::bad_value(r#"{"a": x, "b": 1}"#, "{a: null, b: 1} | Unexpected 1:7")]
#[case::missing_colon(
    r#"{"a" [1, x], "b": 1}"#,
    "{a: [1], b: 1} | Unexpected 1:6 | Unexpected 1:10"
)]
#[case::bare_key(r#"{a: [1], "b": 1}"#, "{a: [1], b: 1} | Unexpected 1:2")]
#[case::open_string("{\n \"a\": \"x,\n \"b\": 1\n}", "{a: null, b: 1} | InvalidCharacter 2:10")]
#[case::wrong_closer(r#"{"a": [1}, "b": 1}"#, "{a: [1], b: 1} | Unexpected 1:9")]
#[case::missing_closer_on_a_line(r#"{"a": [1}"#, "{a: [1]} | Unexpected 1:9")]
#[case::missing_closer(
    "{\n \"a\": {\n  \"x\": 1\n ,\n \"b\": 2\n}",
    "{a: {x: 1}, b: 2} | Unclosed 2:7"
)]
#[case::cut_off("[[1, 2", "[[1, 2]] | Unclosed 1:2")]
#[case::comments("// a\n[1, /* b, */ 2]", "[1, 2] | Unexpected 1:1 | Unexpected 2:5")]
#[case::nothing("x", "none | Unexpected 1:1")]
#[case::after_the_root("[] x\ny", "[] | Unexpected 1:4")]
fn in_json(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(recovered(json::Options::new(), text), expected);
}

#[rstest]
#[case::text(
    "<a>R&D, a < b &nbsp;</a>",
    r#"<a "R&D, a < b &nbsp;"> | InvalidReference 1:5 | Unexpected 1:12 | InvalidReference 1:15"#
)]
#[case::values("<a x=1 y='2'><b x='1' x='2'/><c x='1></c></a>", r#"<a @x: "1", @y: "2", <b @x: "1">, <c @x: "1">> | Unexpected 1:6 | DuplicateKey 1:23 | Unexpected 1:38"#)]
#[case::prefixes(
    "<a><p:b/><c q:x='1' y='2'/></a>",
    r#"<a <p:b>, <c @q:x: "1", @y: "2">> | Namespace 1:5 | Namespace 1:13"#
)]
#[case::missing_bracket(
    "<a><b<c/></b><d/</a>",
    "<a <b <c>>, <d>> | Unexpected 1:6 | Unexpected 1:16"
)]
#[case::end_tags(
    "<a><b></x><c></y></c><d></a>",
    "<a <b>, <c>, <d>> | MismatchedTag 1:9 | MismatchedTag 1:16 | MismatchedTag 1:27"
)]
#[case::no_slash("<a><b>1<b></a>", r#"<a <b "1">> | MismatchedTag 1:13"#)]
#[case::bad_dtd("<!DOCTYPE a [<!X>]><a>&</a>", "none | Unexpected 1:16")]
fn in_xml(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(recovered(xml::Options::new(), text), expected);
}

#[test]
fn a_string_that_runs_on_is_blamed_at_its_quote() {
    let text = "{\n a: \"x,\n b: 1,\n c: 2,\n d: \"y\",\n e: 3\n}";
    for dialect in [Dialect::Jinxml, Dialect::Mark] {
        assert_eq!(
            recovered(dialect.options(), text),
            r#"{a: null, b: 1, c: 2, d: "y", e: 3} | Unclosed 2:5"#
        );
    }
}

#[test]
fn errors_keep_their_hints_and_the_first_is_that_of_parse() {
    let text = "[\n 'a',\n True,\n]";
    let errors = json::Options::new().parse_recovering(text).into_result().unwrap_err();
    assert_eq!(errors.hint(), json::parse(text).unwrap_err().hint());
    assert_eq!(errors.all().filter(|error| error.hint().is_some()).count(), 3);
}

#[test]
fn limits_and_bad_bytes_end_the_input() {
    let options = json::Options::new().max_depth(2);
    assert_eq!(
        recovered(options.clone(), "[x, [[1]], y]"),
        "[[]] | Unexpected 1:2 | DepthLimit 1:6"
    );
    let outcome = options.parse_bytes_recovering(b"[x, 1, \"\xFF\", y]");
    let places = Vec::from_iter(outcome.errors().iter().map(crate::common::place));
    assert_eq!(places, ["Unexpected 1:2", "Encoding 1:9"]);
    assert_eq!(options.max_errors(2).parse_recovering("[a, b, c]").errors().len(), 2);
}

#[test]
fn a_stream_blames_an_opener_whose_text_is_gone() {
    let members = String::from_iter((0..30_000).map(|index| format!(" \"k{index}\": 1,\n")));
    let text = format!("{{\n \"a\": {{\n  \"x\": 1,\n{members} \"z\": x\n}}");
    let errors = json::stream(text.as_bytes()).recovering().finish().unwrap_err();
    assert_eq!((errors.kind(), errors.line(), errors.column()), (ErrorKind::Unclosed, 2, 7));
}

#[rstest]
#[case(Dialect::Json, "[", "x,")]
#[case(Dialect::Json, "[", "\"a\n")]
#[case(Dialect::Json, "[", "[1},")]
#[case(Dialect::Jinxml, "{", "a:1,")]
#[case(Dialect::Jinxml, "[", "<a b=1/>,")]
#[case(Dialect::Mark, "[", "{a b: x},")]
#[case(Dialect::Xml, "<a>", "& ")]
#[case(Dialect::Xml, "<a>", "<b c=1/>")]
#[case(Dialect::Xml, "<a>", "<b></c>")]
fn many_slips_take_linear_time(#[case] dialect: Dialect, #[case] start: &str, #[case] piece: &str) {
    // At quadratic cost this would not end.
    let text = start.to_owned() + &piece.repeat(50_000);
    assert!(dialect.options().parse_recovering(&text).errors().len() >= 49_999);
}

fn every_edition() -> Vec<Options> {
    let jinxml = [jinxml::Edition::Draft, jinxml::Edition::Two]
        .map(|edition| jinxml::Options::new().edition(edition).into());
    let mark = [mark::Edition::V0_11, mark::Edition::V1_0]
        .map(|edition| mark::Options::new().edition(edition).into());
    Dialect::ALL.iter().map(|dialect| dialect.options()).chain(jinxml).chain(mark).collect()
}

const PIECES: &[&str] = &[
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "<",
    ">",
    "<a>",
    "</a>",
    "<b ",
    "</b>",
    "/>",
    "<+>",
    "<&>",
    "</>",
    "a",
    "é",
    "1",
    ":",
    "=",
    ",",
    ";",
    "\"",
    "'",
    "\"a\"",
    "k: ",
    "\"k\": ",
    "p:x='1'",
    "\\",
    "&",
    "&e;",
    "\n",
    "\n ",
    "\n  ",
    "\r\n",
    " ",
    "/*",
    "*/",
    "//",
    "<!--",
    "-->",
    "<![CDATA[",
    "<?xml ",
    "?>",
    "<!DOCTYPE a [<!ENTITY e '<b>'>]>",
    "{a ",
    "f(",
];

proptest! {
    #![proptest_config(crate::common::seeded(1500))]

    #[test]
    fn any_text_has_errors_exactly_if_it_is_bad(
        start in prop::sample::select(&["", "[", "{", "<a>", "{a "][..]),
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..24),
    ) {
        for options in every_edition() {
            crate::common::assert_recovers(&options, (start.to_owned() + &pieces.concat()).as_bytes(), &[1, 4096]);
        }
    }
}

#[test]
fn a_stream_keeps_the_attributes_after_an_unknown_prefix() {
    let text = "<r>\n <first/>\n <a p:x='1' y='2&amp;' z='3'>\n </a>\n <last/>\n</r>";
    for size in 1..text.len() {
        let mut reader = xml::stream(crate::common::Pieces(text.as_bytes(), size)).recovering();
        let mut values = Vec::new();
        let mut kinds = Vec::new();
        loop {
            match reader.next_event() {
                Ok(Some((tagnom::Event::String(value), _))) => values.push(value.trim().to_owned()),
                Ok(Some(_)) => {}
                Ok(None) => break,
                Err(error) => kinds.push(error.kind()),
            }
        }
        assert_eq!((&*values.concat(), &*kinds), ("12&3", &[ErrorKind::Namespace][..]), "{size}");
    }
}

#[test]
fn a_second_pass_keeps_the_attributes_after_an_unknown_prefix() {
    let text = "<r>\n <a p:x='1' y='2&amp;'/>\n <b>\n  <c/>\n <d/>\n</r>";
    let (tree, errors) = xml::Options::new().parse_recovering(text).into_parts();
    let tree = tree.unwrap();
    assert_eq!(tree.root().element("a").unwrap().attribute("y").unwrap().as_str(), Some("2&"));
    assert_eq!(errors.len(), 2);
}
