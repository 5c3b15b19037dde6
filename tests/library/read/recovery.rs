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

use std::collections::HashSet;

use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::{ListSyntax, NumberSyntax, number};
use tagnom::format::{self, Cursor, Format, Latest, Padding, Resume, SyncPoints};
use tagnom::{Dialect, Error, ErrorKind, Event, Options, jinxml, json, mark, xml};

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
    r#"["a", "\\q", 5] | Unexpected 1:2 | Unexpected 1:5 | InvalidEscape 1:11 | InvalidNumber 1:16"#
)]
#[case::bad_value(r#"{"a": x, "b": 1}"#, "{a: null, b: 1} | Unexpected 1:7")]
#[case::missing_colon(
    r#"{"a" [1, x], "b": 1}"#,
    "{a: [1], b: 1} | Unexpected 1:6 | Unexpected 1:10"
)]
#[case::bare_key(r#"{a: [1], "b": 1}"#, "{a: [1], b: 1} | Unexpected 1:2")]
#[case::open_string("{\n \"a\": \"x,\n \"b\": 1\n}", r#"{a: "x", b: 1} | InvalidCharacter 2:10"#)]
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
fn text_before_a_tag_that_no_repair_mends_is_kept() {
    for dialect in [Dialect::Xml, Dialect::Minixml] {
        assert_eq!(
            recovered(dialect.options(), "<a>text<b ? ?/></a>"),
            r#"<a "text", <b>> | Unexpected 1:11"#
        );
    }
}

#[test]
fn a_string_that_runs_on_is_blamed_at_its_quote() {
    let text = "{\n a: \"x,\n b: 1,\n c: 2,\n d: \"y\",\n e: 3\n}";
    for dialect in [Dialect::Jinxml, Dialect::Mark] {
        assert_eq!(
            recovered(dialect.options(), text),
            r#"{a: "x", b: 1, c: 2, d: "y", e: 3} | Unclosed 2:5"#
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

fn described(error: &Error) -> String {
    format!("{:?} {:?} {error:?}", error.span(), error.related_span())
}

fn streamed(options: &Options, text: &str, size: usize) -> Vec<Error> {
    let outcome =
        options.stream(crate::common::Pieces(text.as_bytes(), size)).recovering().finish();
    outcome.err().iter().flat_map(Error::all).cloned().collect()
}

/// No error comes twice, each quotes the text at its place, and those of a stream don't depend on the cuts.
fn assert_errors_are_true(options: &Options, text: &str) {
    let (tree, whole) = options.parse_recovering(text).into_parts();
    if whole.is_empty() {
        assert_eq!(tree, options.parse(text).ok(), "{text:?}");
    }
    let in_stream = streamed(options, text, 4096);
    assert_eq!(in_stream.is_empty(), options.stream(text.as_bytes()).finish().is_ok(), "{text:?}");
    for errors in [&whole, &in_stream] {
        let distinct = HashSet::<String>::from_iter(errors.iter().map(described));
        assert_eq!(distinct.len(), errors.len(), "{text:?} {errors:?}");
        for error in errors.iter().filter(|error| error.kind() == ErrorKind::Unexpected) {
            let there = &text[error.span().range().start..];
            assert!(there.starts_with(error.found().unwrap_or_default()), "{text:?} {error:?}");
        }
    }
    for size in [1, 3] {
        let cut = streamed(options, text, size);
        assert_eq!(
            Vec::from_iter(cut.iter().map(described)),
            Vec::from_iter(in_stream.iter().map(described)),
            "{text:?} {size}"
        );
    }
}

#[rstest]
#[case::end_tag_at_a_cut("{\n {)1é/>>/*\n  1*/</a><a>")]
#[case::in_a_list("[f(<a><a>'//\n<b </>&:,{'a")]
#[case::name_on_the_next_line("<a &=<\r\n\"a\"/>><&>1</>1\"k\": ")]
#[case::no_name_twice("<a><+>p:x='1'(</>\"k\": f(</></a>")]
#[case::cut_off_twice("[<a>&1")]
#[case::long_opener("{]é\n(\":;\n\";><b <![CDATA[")]
fn errors_are_true(#[case] text: &str) {
    every_edition().iter().for_each(|options| assert_errors_are_true(options, text));
}

/// The text with each error's repair made.
fn repaired(options: &Options, text: &str) -> String {
    let mut repairs = Vec::new();
    let outcome = options.parse_recovering(text);
    repairs.extend(outcome.errors().iter().filter_map(Error::repair));
    repairs.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    let mut text = text.to_owned();
    repairs.into_iter().for_each(|(span, new)| text.replace_range(span.range(), new));
    text
}

#[rstest]
#[case::comma(Dialect::Json, "[\n 1\n 2\n]", "[\n 1,\n 2\n]")]
#[case::quotes(Dialect::Json, "{a: 1, 'b': 2, \"c\": “d”}", r#"{"a": 1, "b": 2, "c": "d"}"#)]
#[case::backslash(Dialect::Json, r#"["C:\dir"]"#, r#"["C:\\dir"]"#)]
#[case::closer_far_back(Dialect::Json, "[\n [\n  1\n ,\n 2,\n 3\n]", "[\n [\n  1]\n ,\n 2,\n 3\n]")]
#[case::no_guess_at_a_word(Dialect::Json, "[True, 1.2.3]", "[True, 1.2.3]")]
#[case::colon(Dialect::Jinxml, "{é \"é\"}", "{é: \"é\"}")]
#[case::end_tag(Dialect::Xml, "<a>\r\n <b>x\r\n <c/>\r\n</a>", "<a>\r\n <b>x</b>\r\n <c/>\r\n</a>")]
#[case::start_tag(
    Dialect::Xml,
    "<a k=v><bText</b>\n<c/>R&D</a>",
    "<a k=\"v\"><b>Text</b>\n<c/>R&amp;D</a>"
)]
#[case::under_a_dtd(
    Dialect::Xml,
    "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;<b></c></a>",
    "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;<b></b></a>"
)]
fn an_error_carries_its_repair(
    #[case] dialect: Dialect,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(repaired(&dialect.options(), text), expected);
}

#[test]
fn the_tree_has_the_places_of_the_source() {
    let text = "{\"a\": 'é',\n b: [1,, 22]}";
    let tree = json::Options::new().parse_recovering(text).into_parts().0.unwrap();
    let written = Vec::from_iter(tree.root().descendants().map(|node| &text[node.span()]));
    assert_eq!(written[written.len() - 4..], ["'é'", "[1,, 22]", "1", "22"]);
}

#[rstest]
#[case::not_twice(Dialect::Json, "[[\nnull 6", "1:2 2:6")]
#[case::only_what_is_there(Dialect::Json, "[{\n }]x", "2:4")]
#[case::no_comments_in_json(Dialect::Json, "[\n src/*.js,\n x,\n y\n]", "2:2 3:2 4:2")]
#[case::run_in_xml(Dialect::Xml, "<a>\n<<<<<<< HEAD\n<b/>\n</a>", "2:2")]
#[case::run_in_json(Dialect::Json, "[\n<<<<<<< HEAD\n1\n]", "2:1")]
#[case::run_in_jinxml(Dialect::Jinxml, "[\n<<<<<<< HEAD\n1\n]", "2:2")]
#[case::run_of_closers(Dialect::Json, "{\n \"a\": 1,\n   ]]]]\n \"b\": 2\n}", "3:4")]
#[case::own_strings(Dialect::Jinxml, r"[?? 'C:\', ??, 1]", "1:2 1:12")]
fn a_text_and_a_stream_agree(#[case] dialect: Dialect, #[case] text: &str, #[case] expected: &str) {
    let options = dialect.options();
    for errors in [options.parse_recovering(text).into_parts().1, streamed(&options, text, 1)] {
        let places = Vec::from_iter(
            errors.iter().map(|error| format!("{}:{}", error.line(), error.column())),
        );
        assert_eq!(places.join(" "), expected);
    }
}

/// Numbers with commas between them, and no brackets.
#[derive(Clone)]
struct Numbers;

impl Format for Numbers {
    fn padding(&self) -> &'static Padding {
        &Padding::WHITESPACE
    }

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Nothing) => cursor.give(Event::StartArray),
            (None, _) => cursor.finish(),
            _ if !cursor.has_member(&const { ListSyntax::before(&[]) })? => Ok(()),
            _ => cursor
                .read(number(NumberSyntax::JSON))
                .and_then(|number| cursor.give(Event::Number(number))),
        }
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(SyncPoints::new(&[","], &[]))
    }
}

#[rstest]
#[case::no_brackets("1, x[, 2, y, 3", "[1, 2, 3] | Unexpected 1:4 | Unexpected 1:11")]
#[case::repaired("1 2;3", "[1, 2, 3] | Unexpected 1:3 | Unexpected 1:4")]
fn in_an_outside_format(#[case] text: &str, #[case] expected: &str) {
    let (tree, errors) = format::Options::new(Numbers).parse_recovering(text).into_parts();
    let shown = errors.iter().map(|error| format!(" | {}", crate::common::place(error)));
    assert_eq!(format!("{:?}{}", tree.unwrap().root(), String::from_iter(shown)), expected);
}

#[rstest]
#[case(Dialect::Jinxml.options(), "{my key: 1}", Some("a key with a space in it needs quotes"))]
#[case(Dialect::Jinxml.options(), "[a@b]", Some("put text in quotes"))]
#[case(Dialect::Jinxml.options(), "<>", None)]
#[case(Dialect::Mark.options(), "[1\n# note\n]", Some("a comment starts with `//`"))]
#[case(Dialect::Mark.options(), "[1.2.3n]", Some("if this is text, put it in quotes"))]
#[case(Dialect::Mark.options(), "[<<<]", None)]
#[case(mark::Options::new().edition(mark::Edition::V1_0).into(), "{a= 1}", None)]
#[case(mark::Options::new().edition(mark::Edition::V1_0).into(), "{a: 1, b \"c\"}", None)]
#[case(mark::Options::new().edition(mark::Edition::V1_0).into(), "[!]", None)]
#[case(Dialect::Json.options(), "[Info]", None)]
#[case(Dialect::Json.options(), "[1 <2]", None)]
#[case(Dialect::Json.options(), "[/*.js]", None)]
fn a_hint_is_true_of_its_place(
    #[case] options: Options,
    #[case] text: &str,
    #[case] hint: Option<&str>,
) {
    assert_eq!(options.parse(text).unwrap_err().hint(), hint);
}

proptest! {
    #![proptest_config(crate::common::seeded(300))]

    #[test]
    fn any_text_has_errors_exactly_if_it_is_bad(
        options in prop::sample::select(every_edition()),
        start in prop::sample::select(&["", "[", "{", "<a>", "{a "][..]),
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..24),
    ) {
        let text = start.to_owned() + &pieces.concat();
        crate::common::assert_recovers(&options, text.as_bytes(), &[]);
        assert_errors_are_true(&options, &text);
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
