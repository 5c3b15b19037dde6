//! JSON.

#![cfg(feature = "json")]

use crate::common::{hint, outcome};
use rstest::rstest;
use tagnom::json::{self, Options};

#[rstest]
#[case::literals("[null, true, false]", "[null, true, false]")]
#[case::numbers(
    "[0, -0, 1.50, 1E+2, -1e-2, 123456789012345678901234567890]",
    "[0, -0, 1.50, 1E+2, -1e-2, 123456789012345678901234567890]"
)]
#[case::number_at_the_end("12", "12")]
#[case::escapes(r#""\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00""#, r#""\"\\/\u{8}\u{c}\n\r\té😀""#)]
#[case::nesting(r#" { "a" : [ { } , [ ] ] , "" : 1 } "#, "{a: [{}, []], : 1}")]
#[case::repeated_key(r#"{"a":1,"a":2}"#, "{a: 1, a: 2}")]
#[case::mark("\u{FEFF}[1]", "[1]")]
#[case::empty("", "UnexpectedEnd 1:1")]
#[case::two_values("1 2", "Unexpected 1:3")]
#[case::trailing_comma("[1,]", "Unexpected 1:4")]
#[case::missing_comma("[1 2]", "Unexpected 1:4")]
#[case::missing_colon(r#"{"a" 1}"#, "Unexpected 1:6")]
#[case::wrong_closer("[1}", "Unexpected 1:3")]
#[case::unclosed_array("[\n[1]", "Unclosed 1:1")]
#[case::unclosed_string("[\n \"a", "Unclosed 2:2")]
#[case::raw_line_break("\"a\nb\"", "InvalidCharacter 1:3")]
#[case::unknown_escape(r#""\x""#, "InvalidEscape 1:2")]
#[case::lone_surrogate(r#""\ud800""#, "InvalidEscape 1:2")]
#[case::leading_zero("01", "InvalidNumber 1:1")]
#[case::bare_point("1.", "UnexpectedEnd 1:1")]
#[case::columns_count_characters("[\"éé\" x]", "Unexpected 1:7")]
#[case::every_line_end("[\r1,\r\n2,\nx]", "Unexpected 4:1")]
fn reads(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Options::new(), text), expected);
}

#[test]
fn get_gives_the_last_of_a_repeated_key_unless_it_is_refused() {
    let text = r#"{"a":1,"a":2}"#;
    assert_eq!(json::parse(text).unwrap().root().get("a").unwrap().as_i64(), Some(2));
    assert_eq!(outcome(Options::new().allow_duplicate_keys(false), text), "DuplicateKey 1:8");
}

#[rstest]
#[case::empty("", "empty")]
#[case::comment("[1 // one\n]", "no comments")]
#[case::trailing_comma("{\"a\":1,}", "trailing comma")]
#[case::curly_quotes("[“a”]", "curly quote")]
#[case::no_break_space("[1,\u{A0}2]", "ordinary space")]
#[case::colour_code("\x1B[1m[]", "colour code")]
#[case::fence("```json\n[]\n```", "Markdown")]
#[case::single_quotes("['a']", "double quotes")]
#[case::bare_key("{a:1}", "`mark`")]
#[case::python("[True]", "lower case")]
#[case::xml("<a/>", "`xml`")]
#[case::lines("{}\n{}", "`many`")]
fn hints(#[case] text: &str, #[case] expected: &str) {
    let hint = hint(json::parse(text));
    assert!(hint.contains(expected), "{hint}");
}
