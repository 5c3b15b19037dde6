//! JinXML, production by production, in its three editions.

#![cfg(feature = "jinxml")]

use crate::common::{hint, outcome};
use std::borrow::Cow;

use rstest::rstest;
use tagnom::jinxml::Edition::{self, Draft, One, Two};
use tagnom::jinxml::Options;
use tagnom::nom::{IResult, Parser};

#[rstest]
#[case::reserved("[null true false]", "[null, true, false]")]
#[case::numbers("[0 -1 1.5 1e5 1e-5 1E+5 007]", "[0, -1, 1.5, 1e5, 1e-5, 1E+5, 007]")]
#[case::plus("+1", "Unexpected 1:1")]
#[case::leading_point("[.5]", "Unexpected 1:2")]
#[case::trailing_point("[5.]", "InvalidNumber 1:2")]
#[case::date("[2024-01-15]", "InvalidNumber 1:2")]
#[case::version("[1.2.3]", "InvalidNumber 1:2")]
#[case::number_and_word("[1true]", "InvalidNumber 1:2")]
#[case::unit("[10px]", "InvalidNumber 1:2")]
#[case::hexadecimal("[0x1F]", "InvalidNumber 1:2")]
#[case::b_escapes(r#""\"\'\\\/\b\f\n\r\t\u00e9""#, r#""\"'\\/\u{8}\u{c}\n\r\té""#)]
#[case::escaped_references(r#""\&copy;\&#169;\&#xA9;""#, r#""©©©""#)]
#[case::bare_ampersand(r#""a & b &amp;""#, r#""a & b &amp;""#)]
#[case::raw_breaks("\"a\r\n\tb\"", r#""a\r\n\tb""#)]
#[case::unknown_escape(r#""\q""#, "InvalidEscape 1:2")]
#[case::unknown_reference(r#""\&nope;""#, "InvalidReference 1:3")]
#[case::lone_surrogate(r#""\udc00""#, "InvalidEscape 1:2")]
#[case::arrays("[[] [1, 2,] <a/>]", "[[], [1, 2], <a>]")]
#[case::entries(r#"{a: 1, "b c" = 2 é: 3}"#, "{a: 1, b c: 2, é: 3}")]
#[case::more_values("{a: 1 a+: 2 a += 3}", "{a: 1, a: 2, a: 3}")]
#[case::first_value_with_plus("{a+: 1}", "{a: 1}")]
#[case::duplicate_entry("{a: 1 a: 2}", "DuplicateKey 1:7")]
#[case::duplicate_attribute("<e a='1' a='2'/>", "DuplicateKey 1:10")]
#[case::reserved_keys("<e>true: 1 null = 2 false</e>", "<e true: 1, null: 2, false>")]
#[case::entry_in_array(r#"["a": 1]"#, "Unexpected 1:5")]
#[case::value_in_object("{1}", "Unexpected 1:2")]
#[case::fused_tag("<a/>", "<a>")]
#[case::spaces_in_tags("< a >< / a >", "Unexpected 1:8")]
#[case::paired_tags("< a ></ a >", "<a>")]
#[case::attributes(
    r#"<a b="1" c:'2' b+="3" "d e"+:"4"/>"#,
    r#"<a @b: "1", @c: "2", @b: "3", @d e: "4">"#
)]
#[case::attribute_is_a_string("<a b=1/>", "Unexpected 1:6")]
#[case::separate_key_sets("<a k='1'>k: 2</a>", r#"<a @k: "1", k: 2>"#)]
#[case::any_order(r#"<a>1 k: 2 "s" <b/> j: [] "t"</a>"#, r#"<a 1, k: 2, "s", <b>, j: [], "t">"#)]
#[case::quoted_names(r#"<"x:y">1</'x:y'>"#, "<x:y 1>")]
#[case::colon_in_name("<a xml:lang='en'/>", "Unexpected 1:8")]
#[case::mismatch("<a>\n</b>", "MismatchedTag 2:3")]
#[case::unclosed_element("<a><b/>", "Unclosed 1:1")]
#[case::x_comment("[1 <!-- a -- b ---> 2]", "[1, 2]")]
#[case::unclosed_x_comment("[1 <!-- a > ]", "Unclosed 1:4")]
#[case::x_other("<?xml version='1.0'?><!x><a <?b> c='1'/>", r#"<a @c: "1">"#)]
#[case::doctype("<!DOCTYPE a [<!ENTITY e '>'>]><a/>", "<a>")]
#[case::long_comment("/* a /* b **/ 1", "1")]
#[case::unclosed_long_comment("1 /* a", "Unclosed 1:3")]
#[case::line_comments("[1 // a\n2 // b\r3] // c", "[1, 2, 3]")]
#[case::shebangs("#!a\n#!b\n1", "1")]
#[case::late_shebang(" #!a\n1", "Unexpected 1:2")]
#[case::two_values("1 2", "Unexpected 1:3")]
#[case::no_value("// a", "UnexpectedEnd 1:5")]
fn every_edition(
    #[values(Draft, One, Two)] edition: Edition,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(outcome(Options::new().edition(edition), text), expected);
}

#[rstest]
#[case::quotes_and_brackets(r#"'"a" > b'"#, r#""\"a\" > b""#)]
#[case::backslash(r"'C:\temp'", r#""C:\\temp""#)]
#[case::references("'&lt;&#65;&#x42;&NotEqualTilde;'", "\"<AB≂\\u{338}\"")]
#[case::backslash_escapes(r"'&\n;&\n&\\n;'", r#""\n\n\n""#)]
#[case::bare_ampersand("'a & b'", "InvalidReference 1:4")]
#[case::call("[f(1)]", "Unexpected")]
fn before_edition_two(
    #[values(Draft, One)] edition: Edition,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let outcome = outcome(Options::new().edition(edition), text);
    assert!(outcome.starts_with(expected), "{outcome}");
}

#[rstest]
#[case::terminators("<a>[1; 2, 3;]; k: {a: 1; b: 2,},</a>", "<a [1, 2, 3], k: {a: 1, b: 2}>")]
#[case::two_terminators("[1,,2]", "Unexpected 1:4")]
#[case::leading_terminator("[;1]", "Unexpected 1:2")]
#[case::terminator_at_the_top("1;", "Unexpected 1:2")]
#[case::name_from_key("{k: <&/>}", "{k: <k>}")]
#[case::key_from_name("{&: <a/> &+= <a/>}", "{a: <a>, a: <a>}")]
#[case::end_tag_matches_any("{k: <&>1</k> j: <a></&>}", "{k: <k 1>, j: <a>}")]
#[case::both_omitted("{&: <&/>}", "InvalidName 1:6")]
#[case::key_from_no_element("{&: []}", "Unexpected 1:5")]
#[case::name_from_no_key("[<&/>]", "InvalidName 1:3")]
#[case::bare_word("[x]", "Unexpected 1:2")]
#[case::joined_words("[truefalse]", "Unexpected 1:2")]
#[case::bare_text("<p>hello</p>", "Unexpected 1:4")]
#[case::plus_name("{k: <+/>}", "Unexpected 1:6")]
fn after_the_draft(
    #[values(One, Two)] edition: Edition,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(outcome(Options::new().edition(edition), text), expected);
}

#[rstest]
#[case::commas_anywhere(Draft, ",<,a,b,=,'1',>,1,,2,</a,>,", r#"<a @b: "1", 1, 2>"#)]
#[case::no_semicolon(Draft, "[1; 2]", "Unexpected 1:3")]
#[case::variables(
    Draft,
    "[x _y1 truefalse]",
    r#"[Variable("x"), Variable("_y1"), Variable("truefalse")]"#
)]
#[case::variable_is_ascii(Draft, "[a-b]", "Unexpected 1:2")]
#[case::empty_end_tag(Draft, "<a>1</>", "<a 1>")]
#[case::name_from_key(Draft, "{k: <+/> j: <+></>}", "{k: <k>, j: <j>}")]
#[case::name_from_end_tag(Draft, "<+>1</a>", "<a 1>")]
#[case::no_name(Draft, "<+></>", "InvalidName 1:2")]
#[case::no_name_fused(Draft, "<+/>", "InvalidName 1:2")]
#[case::no_separator_in_tag(One, "<a b='1', c='2'/>", "Unexpected 1:9")]
#[case::separator_in_tag(Two, "<a b='1', c='2';/>", r#"<a @b: "1", @c: "2">"#)]
#[case::single_quotes(Two, r"'a\t\'&\&copy;'", r#""a\t'&©""#)]
#[case::call(Two, "f(1, k: 2)", "<f 1, k: 2>")]
#[case::call_with_attributes(Two, r#"f<a="x">(1)"#, r#"<f @a: "x", 1>"#)]
#[case::fused_call(Two, r#"f<a="x"/>"#, r#"<f @a: "x">"#)]
#[case::call_named_by_key(Two, "{k = &(1)}", "{k: <k 1>}")]
#[case::key_from_call(Two, "{&: f()}", "{f: <f>}")]
#[case::unclosed_call(Two, "f(1", "Unclosed 1:1")]
fn one_edition(#[case] edition: Edition, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Options::new().edition(edition), text), expected);
}

#[test]
fn duplicates_can_be_allowed() {
    assert_eq!(outcome(Options::new().allow_duplicate_keys(true), "{a: 1, a: 2}"), "{a: 1, a: 2}");
}

#[test]
fn leading_zeros_are_decimal() {
    assert_eq!(tagnom::jinxml::parse("007").unwrap().root().as_i64(), Some(7));
}

#[rstest]
#[case(One, "{a: 1, a: 2}", "`+:`")]
#[case(One, "<a xml:lang='en'/>", "needs quotes")]
#[case(One, "<p>hello</p>", "`xml` dialect")]
#[case(One, "[x]", "Edition::Draft")]
#[case(One, "<a></>", "Edition::Draft")]
#[case(One, "[1,,2]", "Edition::Draft")]
#[case(One, "f(1)", "Edition::Two")]
#[case(One, "<a b='1', c='2'/>", "Edition::Two")]
#[case(Draft, "[1; 2]", "Edition::One")]
#[case(Draft, "{k: <&/>}", "Edition::One")]
#[case(Two, r"'C:\dir'", "Edition::One")]
#[case(One, "{p 'text'}", "`mark`")]
fn hints(#[case] edition: Edition, #[case] text: &str, #[case] expected: &str) {
    let hint = hint(Options::new().edition(edition).parse(text));
    assert!(hint.contains(expected), "{hint}");
}

#[rstest]
#[case(Two, "[f</> 1]", "[<f>, 1]")]
#[case(Two, "{k: &</>}", "{k: <k>}")]
#[case(One, r#""\&\r""#, r#""\r""#)]
#[case(One, r#""\&\&\r""#, "InvalidReference 1:3")]
fn forms_from_the_tests_of_the_java_parser(
    #[case] edition: tagnom::jinxml::Edition,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(
        crate::common::outcome(tagnom::jinxml::Options::new().edition(edition), text),
        expected
    );
}

#[rstest]
#[case("'&#55357;&#56832;!'", Some("😀!"))]
#[case("'&#xD83D;&#xDE00;'", Some("😀"))]
#[case(r#""\&#55357;\&#56832;""#, Some("😀"))]
#[case("'&#55357;'", None)]
#[case("'&#55357;&#65;'", None)]
#[case("'&#56832;&#55357;'", None)]
fn two_references_make_a_surrogate_pair(#[case] text: &str, #[case] expected: Option<&str>) {
    let document = tagnom::jinxml::parse(text).ok();
    assert_eq!(document.as_ref().and_then(|document| document.root().as_str()), expected);
    #[cfg(feature = "std")]
    {
        let stream = tagnom::jinxml::stream(crate::common::Pieces(text.as_bytes(), 1));
        assert_eq!(stream.finish().is_ok(), expected.is_some());
    }
}

#[test]
fn it_writes_what_the_java_parser_reads() {
    let document = tagnom::jinxml::parse(r#"<a_b> k_1: "\u0012" </a_b>"#).unwrap();
    assert_eq!(tagnom::jinxml::write(&document).unwrap(), r#"<"a_b">"k_1":"\&#18;"</&>"#);
    assert!(!crate::common::hint(tagnom::jinxml::parse(r#""\&x""#)).contains("single"));
}

#[rstest]
#[case::string(|text| tagnom::jinxml::string(Edition::One).parse(text), r"'\&amp;';", Some(r"\&"))]
#[case::string_of_edition_2(|text| tagnom::jinxml::string(Edition::Two).parse(text), r"'\'&';", Some("'&"))]
#[case::no_string(|text| tagnom::jinxml::string(Edition::One).parse(text), "a;", None)]
#[case::number(|text| tagnom::jinxml::number.map(|number| number.as_str().to_owned().into()).parse(text), "-007.5;", Some("-007.5"))]
#[case::name(|text| tagnom::jinxml::name.map(Cow::from).parse(text), "é-1;", Some("é-1"))]
#[case::comment(|text| tagnom::jinxml::comment.map(Cow::from).parse(text), "<!-- > -->;", Some(" > "))]
fn its_tokens_are_nom_parsers(
    #[case] token: fn(&'static str) -> IResult<&'static str, Cow<'static, str>>,
    #[case] text: &'static str,
    #[case] expected: Option<&str>,
) {
    assert_eq!(token(text).ok(), expected.map(|value| (";", value.into())));
}
