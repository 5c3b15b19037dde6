//! The combinators' options, their errors, and input of bytes and in part.

use nom::branch::alt;
use nom::bytes::streaming::take_while;
use nom::character::complete::{char, digit1};
use nom::error::context;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::{DocumentBuilder, Error, Event, Span};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

/// The value and what is left, or the error's column and message.
fn show<T: std::fmt::Debug>(text: &str, result: Parsed<'_, T>) -> String {
    match result {
        Ok((rest, value)) => format!("{value:?} {rest}"),
        Err(error) => {
            let error = Error::from_nom(text, error);
            format!("{}: {}", error.column(), error.message())
        }
    }
}

const SINGLE: StringSyntax = StringSyntax::new("'");
const BLOCK: StringSyntax = StringSyntax::new("``").multi_line().skip_first_line_break();

#[rstest]
#[case::no_escapes(SINGLE.no_escapes(), r"'C:\x\'a", r#""C:\\x\\" a"#)]
#[case::allowed(SINGLE.allowing(CharSet::NO_CONTROLS.with("\t")), "'\t\x7F'", "3: the control character U+007F is not allowed here")]
#[case::ascii(SINGLE.allowing(CharSet::ASCII.with("é")), "'éü'", "3: `ü` (U+00FC) is not allowed here")]
#[case::two_introducers(SINGLE.escapes_at('\\').escapes_at('&'), r"'\n&lt;'", r#""\n<" "#)]
#[case::doubled(SINGLE.doubled_quotes(), r"'it''s\n'''x", r#""it's\n'" x"#)]
#[case::lone_return(BLOCK, "``a\r``", "4: a line break is not allowed here")]
#[case::first_line(BLOCK, "``\r\n\r\na``", r#""\r\na" "#)]
#[case::normalized(BLOCK.normalize_line_breaks(), "``a\r\n\\r``", r#""a\n\r" "#)]
#[case::trimmed(BLOCK, "``a \\ \n\n b``", r#""a b" "#)]
#[case::extra_quotes(BLOCK.extra_quotes(1), "``a````", r#""a`" `"#)]
#[case::stripped(BLOCK.strip_indentation(), "``\n    a\n\n     \\tb\n    ``", r#""a\n\n \tb\n" "#)]
#[case::stripped_to_closer(BLOCK.strip_indentation(), "``\n   a\n ``", r#""  a\n" "#)]
fn strings(#[case] syntax: StringSyntax, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(
        show(text, quoted(syntax, alt((json_escape, xml_entity, trimming_continuation)))(text)),
        expected
    );
}

#[rstest]
#[case(StringSyntax::HEREDOC, "E\nE", r#""" "#)]
#[case(StringSyntax::HEREDOC, "E\n E\nEx\r\nE\r\n", "\" E\\nEx\\r\\n\" \r\n")]
#[case(StringSyntax::HEREDOC.strip_indentation(), "E\n   a\n    b\n E", r#""a\n b\n" "#)]
#[case(StringSyntax::HEREDOC, "E\naE", "1: unclosed string")]
fn heredocs(#[case] syntax: StringSyntax, #[case] text: &str, #[case] expected: &str) {
    let tag = (xml_name, line_break).map(|(tag, _)| tag);
    assert_eq!(show(text, fenced(tag, syntax, no_escape)(text)), expected);
}

const UNITS: DigitSyntax = DigitSyntax::new("\\u", 16, 4..=4);

#[rstest]
#[case(UNITS, r"\ud83d\ude00", r"1: malformed escape `\ud83d`")]
#[case(UNITS.surrogate_pairs(), r"\ud83d\ude000", "Char('😀') 0")]
#[case(UNITS.surrogate_pairs(), r"\ud83d\u0041", r"1: lone surrogate `\ud83d`")]
#[case(UNITS, r"\u12", r"1: malformed escape `\u12`")]
#[case(DigitSyntax::new("\\", 16, 1..=99), r"\100000041", r"1: malformed escape `\100000041`")]
fn digit_escapes(#[case] syntax: DigitSyntax, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(show(text, digit_escape(syntax)(text)), expected);
}

const WIDE: NumberSyntax = NumberSyntax::JSON
    .bare_point()
    .zero_octal()
    .octal()
    .binary()
    .hexadecimal_floats()
    .separator('_', Separators::BetweenDigits)
    .non_finite_words("inf", "nan")
    .suffixes(&["u", "u8"]);

#[rstest]
#[case("1_000.0_1e1_0", "1000.01e10")]
#[case("-017", "-15")]
#[case("017.5", "17.5")]
#[case("0o17u8", "15")]
#[case("0b1_0000_0001", "257")]
#[case("0x1.8p3", "12")]
#[case("0x1p-20", "0.00000095367431640625")]
#[case("0x.1p100", "79228162514264337593543950336")]
#[case("-inf", "-Infinity")]
fn every_spelling_is_exact_and_can_be_written(#[case] text: &str, #[case] plain: &str) {
    let (rest, found) = number::<_, Fault<_>>(WIDE)(text).unwrap();
    let plain = tagnom::Number::new(plain).unwrap();
    assert_eq!(
        (rest, found, found.as_str(), found.as_f64(), found.as_i128()),
        ("", plain, text, plain.as_f64(), plain.as_i128())
    );

    let mut builder = DocumentBuilder::new(text);
    builder.push(Event::Number(found), Span::from(0..text.len())).unwrap();
    let document = builder.finish().unwrap();
    assert_eq!(document.root().as_number(), Some(plain));
    #[cfg(feature = "mark")]
    assert_eq!(tagnom::mark::parse(&tagnom::mark::write(&document).unwrap()).unwrap(), document);
}

#[rstest]
#[case(WIDE, "1__0", "1 __0")]
#[case(WIDE, "1u16", "1 u16")]
#[case(WIDE, "018", "1: malformed number `018`")]
#[case(WIDE, "0b12", "1: malformed number `0b12`")]
#[case(WIDE, "0x1.8", "1: malformed number `0x1.8`")]
#[case(WIDE, "0x1p99999", "1: malformed number `0x1p99999`")]
#[case(NumberSyntax::JSON.leading_point(), "5.", "5 .")]
#[case(NumberSyntax::JSON.trailing_point(), ".5", "1: expected a number, found `.`")]
#[case(NumberSyntax::JSON.integers_only(), "1.5", "1 .5")]
fn numbers_end_where_their_syntax_does(
    #[case] syntax: NumberSyntax,
    #[case] text: &str,
    #[case] expected: &str,
) {
    assert_eq!(show(text, number(syntax)(text)), expected);
}

#[rstest]
#[case("1900-02-29T00:00:00Z", "9: there is no such day in that month")]
#[case("2000-02-29t23:59:60.25-00:30", r#"(Some("25"), Some(-30)) "#)]
#[case("2000-01-01T00:00:00", "20: expected `Z` or an offset, found the end of the input")]
#[case("2000-01-01T00:00Z", "17: expected `:`, found `Z`")]
fn times(#[case] text: &str, #[case] expected: &str) {
    let mut read = date_time(DateTimeSyntax::RFC_3339)
        .map(|moment| (moment.time.map(|time| time.fraction), moment.offset));
    assert_eq!(show(text, read.parse(text)), expected);
}

#[test]
fn a_fault_keeps_what_nom_gives_it() {
    let port = |text| context("a port", digit1.map_res(str::parse::<u8>)).parse(text);
    assert_eq!(show("300", port("300")), "1: the number is out of range (in a port)");
    let sign =
        alt((symbol("+="), char('-').map(drop), expect("a name", xml_name).map(drop))).parse("?");
    assert_eq!(show("?", sign), "1: expected `+=`, `-` or a name, found `?`");
}

#[test]
fn a_fault_can_have_a_hint_and_a_related_place() {
    let source = "a = 1\na = 2";
    let fault = Fault::new(&source[6..], Cause::Invalid("`a` is set twice"))
        .with_related(source, "first here")
        .with_hint("remove one");
    let error = Error::from_nom(source, nom::Err::Failure(fault));
    assert_eq!(error.to_string(), "`a` is set twice at line 2, column 1\nhint: remove one");
    assert_eq!(error.related_span().unwrap().start, 0);
}

#[test]
fn no_hint_assumes_json() {
    assert_eq!(
        Error::from_nom("1x", number(NumberSyntax::JSON.boundary())("1x").unwrap_err()).hint(),
        None
    );
    assert_eq!(Error::from_nom("\"\\q\"", json_string("\"\\q\"").unwrap_err()).hint(), None);
}

#[test]
fn bad_utf8_has_its_place() {
    let source = &b"\n# caf\xE9 x"[..];
    let error = Error::from_nom_bytes(source, trivia(line_comment("#"))(source).unwrap_err());
    assert_eq!(error.to_string(), "invalid UTF-8 at line 2, column 6");
}

/// How much was read and its value, or the kind, place and cause of the error. `None` is `Incomplete`.
fn outcome<I: nom::Input, T: std::fmt::Debug>(
    length: usize,
    result: IResult<I, T, Fault<I>>,
) -> Option<String> {
    let place = |fault: Fault<I>| (length - fault.input().input_len(), fault.cause());
    match result {
        Err(nom::Err::Incomplete(_)) => None,
        result => Some(format!(
            "{:?}",
            result
                .map(|(rest, value)| (length - rest.input_len(), value))
                .map_err(|error| error.map(place))
        )),
    }
}

/// Each token is tried on texts of the pieces, after each of its openers.
macro_rules! tokens {
    ($($name:ident: $parser:expr, $openers:expr, $pieces:expr;)+) => {proptest! {
        #![proptest_config(crate::common::seeded(400))]
        $(#[test]
        fn $name(opener in prop::sample::select(&$openers[..]), pieces in prop::collection::vec(prop::sample::select(&$pieces[..]), 0..7)) {
            let text = format!("{opener}{}", pieces.concat());
            let whole = outcome(text.len(), $parser.parse(&*text));
            prop_assert!(whole.is_some());
            // The same with a stray byte for each `~`.
            let damaged = Vec::from_iter(text.bytes().map(|byte| if byte == b'~' { 0xFF } else { byte }));
            for bytes in [text.as_bytes(), &damaged] {
                let of_bytes = outcome(bytes.len(), $parser.parse(Partial::new(bytes).ended()));
                prop_assert!(bytes != text.as_bytes() || of_bytes == whole);
                for cut in 0..=bytes.len() {
                    let part = outcome(cut, $parser.parse(Partial::new(&bytes[..cut])));
                    prop_assert!(part.is_none() || part == of_bytes, "{:?} at {}: {:?}, not {:?}", text, cut, part, of_bytes);
                }
            }
        })+
    }};
}

const TEXT: [&str; 19] = [
    "a", "é", "~", " ", "\n", "\r", "\"", "'", "`", "``", "\\", "\\n", "\\u", "d83d", "\\ude00",
    "$", "%C3", "%A9", "E",
];
const DIGITS: [&str; 17] = [
    "0", "1", "89", "_", ".", "e", "-", "x", "b", "o", "p", "u", "8", "inf", "Infinity", " ",
    "     ",
];
const MARKUP: [&str; 17] = [
    "a", "é", "~", " ", "\r", "\n", "<", ">", "]", "]]>", "-", "-->", "?>", "&", "#x4", "lt;", "'",
];

tokens! {
    cut_json_string: json_string, ["\"", ""], TEXT;
    cut_doubled: quoted(SINGLE.doubled_quotes().controls(Controls::All), alt((line_continuation, kept_escape))), ["'"], TEXT;
    cut_block: quoted(BLOCK.extra_quotes(2).normalize_line_breaks(), alt((trimming_continuation, identity_escape))), ["``"], TEXT;
    cut_stripped: quoted(BLOCK.strip_indentation(), json_escape), ["``", "``\n "], TEXT;
    cut_percent: quoted(SINGLE.escapes_at('%').allowing(CharSet::ALL.without("é")), percent_escape), ["'"], TEXT;
    cut_fenced: fenced(delimited(symbol("r"), run_of(CharSet::NONE.with("a")), symbol("'")), StringSyntax::fence("'", "`"), no_escape),
        ["ra'", "raa'"], ["a", "'", "`", "'a", "~"];
    cut_heredoc: fenced(symbol("\n").map(|()| "E"), StringSyntax::HEREDOC.strip_indentation(), no_escape), ["\n"], ["E", "\n", "\r", " ", "a"];
    cut_bytes: quoted_bytes(SINGLE, byte_escape(DigitSyntax::new("\\", 16, 1..=2)), json_escape), ["'"], TEXT;
    cut_pieces: interpolated(SINGLE, json_escape, '$', preceded(symbol("$"), xml_name)), ["'"], TEXT;
    cut_triple: triple_quoted("``"), ["``"], TEXT;
    cut_digits: digit_escape(DigitSyntax::new("\\u", 16, 1..=4).surrogate_pairs().optional_space()), ["\\u"], TEXT;
    cut_json_number: number(NumberSyntax::JSON.non_finite().bare_point().hexadecimal().boundary()), ["", "1", "0"], DIGITS;
    cut_number: number(WIDE), ["", "1", "0", "0x"], DIGITS;
    cut_rust_number: number(WIDE.final_point().separator('_', Separators::Anywhere)), ["1", "0"], DIGITS;
    cut_time: date_time(DateTimeSyntax::RFC_3339.local_forms().space().optional_seconds()),
        ["2024-02-29", "07:32"], ["T", " ", "07:32", ":", "00", ".5", "Z", "-"];
    cut_names: alt((xml_name, nmtoken)), ["", "a"], TEXT;
    cut_identifier: identifier(char::is_alphabetic, char::is_alphanumeric), ["", "a"], TEXT;
    cut_keyword: alt((keyword("aa"), keyword_no_case("ee"))), ["a", "E"], TEXT;
    cut_run: run_of(CharSet::ALL.without("'")), [""], TEXT;
    cut_trivia: trivia(alt((only(CharSet::ASCII, line_comment("`")), block_comment("\"", "``"), nested_comment("'", "$"), line_break))), [""], TEXT;
    cut_shebang: shebang, ["#!"], TEXT;
    cut_char_data: char_data(MarkupSyntax::XML), [""], MARKUP;
    cut_attribute: attribute_value(MarkupSyntax::XML, alt((xml_entity, numeric_reference(|_| true)))), ["'", "'&"], MARKUP;
    cut_sections: alt((cdata(MarkupSyntax::XML), xml_comment(MarkupSyntax::XML), instruction(MarkupSyntax::XML).map(|(_, data)| data))),
        ["<![CDATA[", "<!--", "<?a"], MARKUP;
    cut_doctype: alt((doctype, entity_reference)), ["<!DOCTYPE", "<!DOCTYPE [<!--", "&"], MARKUP;
}

#[test]
fn a_finished_token_does_not_wait() {
    let read = |text| {
        (json_string::<_, Fault<_>>, take_while(|next| next == ' '), symbol(","))
            .parse(Partial::new(text))
    };
    assert!(read("\"ab").unwrap_err().is_incomplete());
    assert_eq!(read("\"ab\" ,").unwrap().0.into_inner(), "");
}

proptest::proptest! {
    #![proptest_config(crate::common::seeded(20_000))]

    #[test]
    fn a_decimal_becomes_the_float_that_std_gives(text in "-?[0-9]{1,20}(\\.[0-9]{0,20})?(e[0-9])?", bits: u64) {
        // Whole numbers above 2^53 give the cases that lie halfway between two floats.
        let (whole, half) = (bits >> 10 | 1, format!("{}.5", bits >> 11));
        for text in [text, format!("{whole}.0"), half, format!("0.{:018}", bits % 10_u64.pow(18))] {
            let ours = tagnom::Number::new(&text).unwrap().as_f64();
            assert_eq!(ours.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
        }
    }
}

#[rstest]
#[case("1__0_", Some(("", 10.0)))]
#[case("1_.5_e1_", Some(("", 15.0)))]
#[case("0xF_", Some(("", 15.0)))]
#[case("0x_F", Some(("x_F", 0.0)))]
#[case("1._5", Some(("._5", 1.0)))]
#[case("_1", None)]
fn a_separator_may_follow_any_digit(#[case] text: &str, #[case] expected: Option<(&str, f64)>) {
    const SYNTAX: NumberSyntax =
        NumberSyntax::JSON.hexadecimal().separator('_', Separators::AfterDigits);
    assert_eq!(
        number::<_, ()>(SYNTAX)(text).ok().map(|(rest, number)| (rest, number.as_f64())),
        expected
    );
}
