//! What an error says as data.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "mark",
    feature = "minixml",
    feature = "xml"
))]

use rstest::rstest;
use tagnom::Expected::{self, Description, End, Symbol};
use tagnom::combinators::{ListSyntax, State, expect, ncname, symbol, whitespace};
use tagnom::nom::{Parser, branch::alt};
use tagnom::{Dialect, Error};

#[rstest]
#[case::separator(Dialect::Json, "[1 two]", &[Symbol(","), Symbol("]")], Some("two"))]
#[case::after_the_root(Dialect::Json, "1 2", &[End], Some("2"))]
#[case::cut_off_in_a_container(Dialect::Json, r#"{"a": "#, &[Description("a value")], Some(""))]
#[case::cut_off_in_a_word(Dialect::Json, "[fal", &[Description("a value")], Some("fal"))]
#[case::open_string(Dialect::Json, "\"a", &[Symbol("\"")], Some(""))]
#[case::bad_escape(Dialect::Json, r#""\q""#, &[], Some(r"\q"))]
#[case::binding(Dialect::Jinxml, "{a 1}", &[Symbol(":"), Symbol("=")], Some("1"))]
#[case::key(Dialect::Mark, "{a:1 5}", &[Description("a key"), Symbol("}")], Some("5"))]
#[case::repeated_key(Dialect::Mark, "{a:1 a:2}", &[], Some("a"))]
#[case::end_tag(Dialect::Xml, "<a></b>", &[Symbol("</a>")], Some("</b>"))]
#[case::content_model(Dialect::Xml, "<!DOCTYPE a [<!ELEMENT a any>]>", &[Symbol("EMPTY"), Symbol("ANY"), Symbol("(")], Some("any"))]
#[case::in_a_tag(Dialect::Minixml, "<a ?>", &[Description("an attribute"), Symbol(">"), Symbol("/>")], Some("?"))]
fn expected_and_found(
    #[case] dialect: Dialect,
    #[case] text: &str,
    #[case] expected: &[Expected<'_>],
    #[case] found: Option<&str>,
) {
    let whole = dialect.parse(text).unwrap_err();
    let streamed = dialect.options().reader(text).finish().unwrap_err();
    for error in [whole, streamed] {
        assert_eq!((&*Vec::from_iter(error.expected()), error.found()), (expected, found));
    }
}

#[test]
#[cfg(feature = "jinxml")]
fn an_opener_is_marked_as_a_whole_character() {
    let options = tagnom::jinxml::Options::new().edition(tagnom::jinxml::Edition::Two);
    assert_eq!(&"é(1"[options.parse("é(1").unwrap_err().span()], "é");
}

#[test]
fn a_grammar_s_errors_have_their_items() {
    let branches = alt((symbol("<"), expect("a name", ncname).map(drop))).parse("1");
    let error = Error::from_nom("1", branches.unwrap_err());
    assert_eq!(Vec::from_iter(error.expected()), [Symbol("<"), Description("a name")]);

    const NAMES: ListSyntax = ListSyntax::new("(", ")").separators(&[",", ";"]);
    let state = State::new("(a b)");
    let list = state.list(&NAMES, whitespace, ncname)("(a b)");
    let error = state.finish(list).into_result().unwrap_err();
    assert_eq!(Vec::from_iter(error.expected()), [Symbol(","), Symbol(";"), Symbol(")")]);
}

#[rstest]
#[case::found_word(Dialect::Mark, "{a:1 5contents}", "{a:1 5elements}")]
#[case::description(Dialect::Minixml, "<?xml version='1.1'?><a/>", "<?xml standalone='1'?><a/>")]
fn words_in_a_message_choose_no_hint(
    #[case] dialect: Dialect,
    #[case] one: &str,
    #[case] other: &str,
) {
    assert_eq!(dialect.parse(one).unwrap_err().hint(), dialect.parse(other).unwrap_err().hint());
}
