#![no_main]

use std::fmt::Debug;

use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::sequence::{delimited, preceded};
use tagnom::nom::{self, IResult, Input, Parser};

/// The value or the cause, and its offset. `None` asks for more input.
fn outcome<I: Input, T: Debug>(length: usize, result: IResult<I, T, Fault<I>>) -> Option<String> {
    Some(match result {
        Ok((rest, value)) => format!("{value:?} {}", length - rest.input_len()),
        Err(nom::Err::Incomplete(_)) => return None,
        Err(nom::Err::Error(_)) => "mismatch".into(),
        Err(nom::Err::Failure(fault)) => {
            format!("{} {}", fault.cause(), length - fault.input().input_len())
        }
    })
}

/// A text and its bytes give the same, and a part gives that too or asks for more.
macro_rules! check {
    ($bytes:expr, $cut:expr, $parser:expr) => {{
        let whole = outcome($bytes.len(), $parser.parse_complete($bytes));
        assert!(whole.is_some());
        if let Ok(text) = str::from_utf8($bytes) {
            assert_eq!(outcome(text.len(), $parser.parse_complete(text)), whole);
        }
        let part = outcome($cut, $parser.parse(Partial::new(&$bytes[..$cut])));
        assert!(part.is_none() || part == whole, "{part:?} {whole:?}");
    }};
}

/// Each bit of `choices` turns on one option.
fn choose<T>(first: T, choices: u16, options: &[fn(T) -> T]) -> T {
    let chosen = options.iter().enumerate().filter(|(bit, _)| choices >> bit & 1 == 1);
    chosen.fold(first, |syntax, (_, option)| option(syntax))
}

fn string_syntax(choices: u16) -> StringSyntax {
    let first = StringSyntax::new(if choices >> 15 == 1 { "\"\"" } else { "\"" });
    let options: [fn(StringSyntax) -> StringSyntax; _] = [
        StringSyntax::multi_line,
        StringSyntax::skip_first_line_break,
        StringSyntax::strip_indentation,
        StringSyntax::normalize_line_breaks,
        StringSyntax::doubled_quotes,
        StringSyntax::no_escapes,
        |syntax| syntax.extra_quotes(2),
        |syntax| syntax.escapes_at('%'),
        |syntax| syntax.controls(Controls::All),
        |syntax| syntax.allowing(CharSet::ALL.without("é\0")),
    ];
    choose(first, choices, &options)
}

fn number_syntax(choices: u16) -> NumberSyntax {
    let options: [fn(NumberSyntax) -> NumberSyntax; _] = [
        NumberSyntax::plus_sign,
        NumberSyntax::bare_point,
        NumberSyntax::final_point,
        NumberSyntax::integers_only,
        NumberSyntax::leading_zeros,
        NumberSyntax::zero_octal,
        NumberSyntax::hexadecimal,
        NumberSyntax::hexadecimal_fractions,
        NumberSyntax::boundary,
        NumberSyntax::unsigned,
        |syntax| syntax.octal().binary(),
        |syntax| syntax.non_finite_words("inf", "nan"),
        |syntax| syntax.separator('_', Separators::BetweenDigits),
        |syntax| syntax.separator('_', Separators::Anywhere),
        |syntax| syntax.suffixes(&["u8", "f"]),
    ];
    choose(NumberSyntax::JSON, choices, &options)
}

const UNITS: DigitSyntax = DigitSyntax::new("\\x", 16, 1..=4).surrogate_pairs().optional_space();
const TIMES: DateTimeSyntax = DateTimeSyntax::RFC_3339.local_forms().space().optional_seconds();

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [kind, low, high, cut, bytes @ ..] = input else { return };
    let (choices, cut) = (u16::from_le_bytes([*low, *high]), usize::from(*cut).min(bytes.len()));
    let (string, numeral) = (string_syntax(choices), number_syntax(choices));
    match kind % 12 {
        0 => check!(
            bytes,
            cut,
            quoted(string, alt((json_escape, percent_escape, trimming_continuation)))
        ),
        1 => check!(bytes, cut, quoted(string, alt((digit_escape(UNITS), kept_escape)))),
        2 => check!(
            bytes,
            cut,
            interpolated(string, json_escape, '$', preceded(symbol("$"), xml_name))
        ),
        3 => check!(
            bytes,
            cut,
            fenced(
                delimited(symbol("r"), run_of(CharSet::NONE.with("#")), symbol("'")),
                StringSyntax::fence("'", ""),
                no_escape
            )
        ),
        4 => check!(
            bytes,
            cut,
            fenced(
                (xml_name, line_break).map(|(tag, _)| tag),
                StringSyntax::HEREDOC.strip_indentation(),
                no_escape
            )
        ),
        5 => check!(
            bytes,
            cut,
            number(numeral).map(|number| (
                number,
                number.as_f64(),
                number.as_i128(),
                number.is_float()
            ))
        ),
        6 => check!(bytes, cut, date_time(TIMES)),
        7 => check!(bytes, cut, trivia(alt((line_comment("#"), nested_comment("/*", "*/"))))),
        8 => check!(bytes, cut, base64_data),
        9 => check!(bytes, cut, ascii85_data),
        10 => check!(
            bytes,
            cut,
            quoted_bytes(
                StringSyntax::new("'").allowing(CharSet::ASCII),
                byte_escape(DigitSyntax::new("\\", 8, 1..=3)),
                json_escape
            )
        ),
        _ => {
            let text = String::from_utf8_lossy(bytes);
            if let (Some(number), Ok(expected)) = (tagnom::Number::new(&text), text.parse::<f64>())
            {
                assert!(number.as_f64().to_bits() == expected.to_bits() || expected.is_nan());
            }
        }
    }
});
