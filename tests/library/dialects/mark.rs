//! Mark, production by production.

#![cfg(feature = "mark")]

use crate::common::{hint, outcome};
use rstest::rstest;
use tagnom::mark::{self, Options};

#[rstest]
#[case::literals("[null true false]", "[null, true, false]")]
#[case::empty_object("{}", "{}")]
#[case::commented_object("{ /* c */ }", "{}")]
#[case::object("{a:1}", "{a: 1}")]
#[case::numeric_key(r#"{"1":2}"#, "{1: 2}")]
#[case::reserved_key("{null:1}", "{null: 1}")]
#[case::optional_commas("{a:1, b:2 c:3,}", "{a: 1, b: 2, c: 3}")]
#[case::identifiers("{$a_1 data-x.y:1 _:2}", "<$a_1 @data-x.y: 1, @_: 2>")]
#[case::keys_have_case("{a:1 A:2}", "{a: 1, A: 2}")]
#[case::duplicate_key("{a:1 a:2}", "DuplicateKey 1:6")]
#[case::duplicate_property("{e a:1 'a':2}", "DuplicateKey 1:8")]
#[case::element("{div}", "<div>")]
#[case::quoted_name(r#"{"a b"}"#, "<a b>")]
#[case::reserved_name("{true}", "<true>")]
#[case::contents(r#"{p k:[1 2], "a" "" 'b' {br} {x:1}}"#, r#"<p @k: [1, 2], "ab", <br>, {x: 1}>"#)]
#[case::text_only("{p 'a' /* c */ 'b'}", r#"<p "ab">"#)]
#[case::empty_text("{p ''}", "<p>")]
#[case::comment_pragma("{!-- c --}", r#"Pragma("!-- c --")"#)]
#[case::two_words("{a b}", r#"Pragma("a b")"#)]
#[case::number_pragma("{1}", r#"Pragma("1")"#)]
#[case::number_among_contents(r#"{div "x" 5}"#, r#"Pragma("div \"x\" 5")"#)]
#[case::expression("{'a' + 'b'}", r#"Pragma("'a' + 'b'")"#)]
#[case::pragma_escapes(r"{x\:y \n\{\}\;}", r#"Pragma("x:y \\n{};")"#)]
#[case::pragma_anywhere("{e k:{1\n2} {?}}", r#"<e @k: Pragma("1\n2"), Pragma("?")>"#)]
#[case::open_comments("[{/*} {//} {it's}]", r#"[Pragma("/*"), Pragma("//"), Pragma("it's")]"#)]
#[case::missing_value("{a: }", "Unexpected 1:5")]
#[case::value_after_properties("{a k:1 5}", "Unexpected 1:8")]
#[case::property_after_text(r#"{a "t" k:1}"#, "Unexpected 1:8")]
#[case::semicolon("{a;b}", "Unexpected 1:3")]
#[case::numeric_property(r#"{a "1":2}"#, "InvalidName 1:4")]
#[case::unclosed_element("{a {b}", "Unclosed 1:1")]
#[case::trailing_comma("[1 2,]", "[1, 2]")]
#[case::only_a_comma("[,]", "Unexpected 1:2")]
#[case::two_commas("[1,,2]", "Unexpected 1:4")]
#[case::strings_stay_apart("['a' '' 'b']", r#"["a", "", "b"]"#)]
#[case::numbers(
    "[0.5 .5 5. +1 -Infinity Infinity NaN -NaN 1e3]",
    "[0.5, .5, 5., +1, -Infinity, Infinity, NaN, -NaN, 1e3]"
)]
#[case::leading_zero("010", "InvalidNumber 1:1")]
#[case::date("[2024-01-15]", "InvalidNumber 1:2")]
#[case::version("[1.2.3]", "InvalidNumber 1:2")]
#[case::number_and_word("[1true]", "InvalidNumber 1:2")]
#[case::joined_words("[truefalse]", "Unexpected 1:2")]
#[case::unit("[10px]", "InvalidNumber 1:2")]
#[case::hexadecimal("[0x1F]", "InvalidNumber 1:2")]
#[case::triple_quotes(r#""""a "" \n"""""#, r#""a \"\" \\n\"""#)]
#[case::triple_single_quotes("'''a\n'b'''", r#""a\n'b""#)]
#[case::escapes(r#"['\'\"\u00e9' "\'\n"]"#, r#"["'\"é", "'\n"]"#)]
#[case::continuation("'a\\\r\nb\\\nc'", r#""abc""#)]
#[case::raw_breaks("'a\r\n\tb'", r#""a\r\n\tb""#)]
#[case::unknown_escape(r"'\q'", "InvalidEscape 1:2")]
#[case::lone_surrogate(r"'\ud800'", "InvalidEscape 1:2")]
#[case::comments("/* a /* b */ [1 // c\r2 // d\n] // e", "[1, 2]")]
#[case::unclosed_comment("[1] /*", "Unclosed 1:5")]
#[case::two_values("{a}{b}", "Unexpected 1:4")]
fn reads(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Options::new(), text), expected);
}

#[test]
fn duplicates_can_be_allowed() {
    assert_eq!(outcome(Options::new().allow_duplicate_keys(true), "{a:1 a:2}"), "{a: 1, a: 2}");
}

#[rstest]
#[case::later_pragma("{a (b) {c}}", "0.8")]
#[case::later_element("<a b:1>", "1.0")]
#[case::order(r#"{a "t" k:1}"#, "before contents")]
#[case::curly_quotes("{a:“b”}", "curly")]
fn hints(#[case] text: &str, #[case] expected: &str) {
    let hint = hint(mark::parse(text));
    assert!(hint.contains(expected), "{hint}");
}
