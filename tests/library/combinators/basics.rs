//! The combinators alone, on both kinds of input.

use nom::branch::alt;
use nom::error::Error as NomError;
use nom::{IResult, Parser};
use nom_locate::LocatedSpan;
use rstest::rstest;
use tagnom::combinators::*;

/// What a parser gives and leaves, or its cause and offset. It must do the same on a `LocatedSpan`
/// with nom's own error.
macro_rules! run {
    ($parser:expr, $text:expr) => {{
        let plain: IResult<&str, _, Fault<&str>> = $parser.parse($text);
        let located: IResult<LocatedSpan<&str>, _, NomError<LocatedSpan<&str>>> =
            $parser.parse(LocatedSpan::new($text));
        let offset = |rest: &str| $text.len() - rest.len();
        assert_eq!(
            plain
                .clone()
                .map(|(rest, value)| (offset(rest), value))
                .map_err(|error| error.map(|fault| offset(fault.input()))),
            located
                .map(|(rest, value)| (rest.location_offset(), value))
                .map_err(|error| error.map(|error| error.input.location_offset())),
        );
        match plain {
            Ok((rest, value)) => format!("{value:?} {rest}"),
            Err(nom::Err::Error(_)) => "no match".to_owned(),
            Err(nom::Err::Failure(fault)) => {
                format!("{} at {}", fault.cause(), offset(fault.input()))
            }
            Err(nom::Err::Incomplete(_)) => panic!("incomplete"),
        }
    }};
}

#[rstest]
#[case(r#""a"b"#, r#""a" b"#)]
#[case(r#""""#, r#""" "#)]
#[case(
    r#""0123456789abcdefé\n0123456789abcdef\u00e9""#,
    r#""0123456789abcdefé\n0123456789abcdefé" "#
)]
#[case("a", "no match")]
#[case("", "no match")]
#[case(r#""a"#, "unclosed string at 0")]
#[case(r#""a\"#, "unclosed string at 0")]
#[case(r#""\u12""#, "`\\u` needs four hexadecimal digits at 1")]
#[case(r#""\ud800\u0041""#, "lone surrogate at 1")]
#[case("\"\t\"", "forbidden character at 1")]
fn json_strings(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(run!(json_string, text), expected);
}

#[test]
fn a_string_borrows_unless_it_has_an_escape() {
    let is_borrowed = |text| {
        matches!(json_string::<_, NomError<_>>(text).unwrap().1, std::borrow::Cow::Borrowed(_))
    };
    assert!(is_borrowed("\"é\"") && !is_borrowed(r#""\n""#));
}

#[test]
fn a_closer_can_be_its_own_escape() {
    const SQL: StringSyntax = StringSyntax::new("'").escapes_at('\'');
    assert_eq!(
        run!(quoted(SQL, symbol("''").map(|()| Unescaped::Char('\''))), "'it''s' x"),
        r#""it's"  x"#
    );
}

#[rstest]
#[case(Controls::None, 0)]
#[case(Controls::Whitespace, 3)]
#[case(Controls::SingleLine, 30)]
#[case(Controls::All, 32)]
fn control_policies(#[case] controls: Controls, #[case] allowed: usize) {
    let is_allowed = |code: &u8| {
        let text = format!("'{}'", char::from(*code));
        quoted::<_, NomError<_>>(StringSyntax::new("'").controls(controls), json_escape)(
            text.as_str(),
        )
        .is_ok()
    };
    assert_eq!((0..32).filter(is_allowed).count(), allowed);
}

#[rstest]
#[case(NumberSyntax::JSON, "12", "12 ")]
#[case(NumberSyntax::JSON, "-1.5e+10", "-1.5e+10 ")]
#[case(NumberSyntax::JSON, "5em", "5 em")]
#[case(NumberSyntax::JSON, "1..2", "1 ..2")]
#[case(NumberSyntax::JSON, "-x", "no match")]
#[case(NumberSyntax::JSON, "+1", "no match")]
#[case(NumberSyntax::JSON, "01", "leading zero in a number at 0")]
#[case(NumberSyntax::JSON.boundary(), "5em", "malformed number at 0")]
#[case(NumberSyntax::JSON.plus_sign(), "+1", "+1 ")]
#[case(NumberSyntax::JSON.bare_point(), "5.e1", "5.e1 ")]
#[case(NumberSyntax::JSON.bare_point(), ".", "no match")]
#[case(NumberSyntax::JSON.leading_zeros(), "007", "007 ")]
#[case(NumberSyntax::JSON.non_finite(), "-Infinity", "-Infinity ")]
#[case(NumberSyntax::JSON.non_finite(), "NaNa", "no match")]
#[case(NumberSyntax::JSON.hexadecimal(), "0x1Fg", "0x1F g")]
fn numbers(#[case] syntax: NumberSyntax, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(run!(number(syntax), text), expected);
}

#[test]
fn tokens_of_every_length_end_with_the_input() {
    for length in 1..70 {
        let (digits, name, space) =
            ("7".repeat(length), format!("é{}", "a1".repeat(length)), " ".repeat(length));
        assert_eq!(run!(number(NumberSyntax::JSON), &*digits), format!("{digits} "));
        assert_eq!(run!(nmtoken, &*digits), format!("{digits:?} "));
        assert_eq!(run!(xml_name, &*name), format!("{name:?} "));
        assert_eq!(run!(ncname, &*name), format!("{name:?} "));
        assert_eq!(
            run!(identifier(char::is_alphabetic, char::is_alphanumeric), &*name),
            format!("{name:?} ")
        );
        assert_eq!(run!(char_data(MarkupSyntax::XML), &*name), format!("{name:?} "));
        assert_eq!(run!(whitespace1, &*space), format!("{space:?} "));
        assert_eq!(run!(line_comment("7"), &*digits), format!("{:?} ", &digits[1..]));
    }
}

#[rstest]
#[case(" # a\r(* b (* c *) *) <!-- d -->x", "() x")]
#[case("# a", "() ")]
#[case(" (* (* *)", "unclosed comment at 1")]
#[case("<!-- a -- b -->", "`--` is not allowed in a comment at 7")]
fn mixed_trivia(#[case] text: &str, #[case] expected: &str) {
    let outcome = run!(
        trivia(alt((
            line_comment("#"),
            nested_comment("(*", "*)"),
            xml_comment(MarkupSyntax::XML).map(|_| "")
        ))),
        text
    );
    assert_eq!(outcome, expected);
}

#[rstest]
#[case("'a\r\n&lt;&#9;'>", r#""a <\t" >"#)]
#[case("'&#xD800;'", "reference to a forbidden character at 1")]
#[case("'&#99999999999;'", "reference to a forbidden character at 1")]
#[case("'&x;'", "unknown or malformed reference at 1")]
#[case("'a", "unclosed attribute value at 0")]
fn attribute_values(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(
        run!(
            attribute_value(MarkupSyntax::XML, alt((xml_entity, numeric_reference(|_| true)))),
            text
        ),
        expected
    );
}

#[cfg(feature = "jinxml")]
#[rstest]
#[case("&nbsp;x", "Text(\"\\u{a0}\") x")]
#[case("&fjlig;", "Text(\"fj\") ")]
#[case("&amp", "no match")]
#[case("xamp;", "no match")]
fn html_entities(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(run!(html_entity, text), expected);
}
