//! XPath's numbers, from and to text.

use std::string::{String, ToString};

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, recognize};

use crate::combinators::{CharSet, Parsed, is_space, run_of, symbol};

/// `[30] Number ::= Digits ('.' Digits?)? | '.' Digits`. It has no exponent, and a name may follow at once.
pub(super) fn number(input: &str) -> Parsed<'_, f64> {
    let digits = run_of(const { CharSet::NONE.with("0123456789") });
    let numeral =
        alt(((digits, opt((symbol("."), opt(digits)))).map(drop), (symbol("."), digits).map(drop)));
    recognize(numeral).map_res(str::parse).parse_complete(input)
}

pub(super) fn number_text(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ => value.to_string(),
    }
}

pub(super) fn text_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let (sign, digits) = text.strip_prefix('-').map_or((1.0, text), |digits| (-1.0, digits));
    if let Ok(("", value)) = number(digits) { sign * value } else { f64::NAN }
}
