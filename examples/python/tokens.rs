//! Names, numbers, strings and what stands between them.

use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{not, recognize, verify};
use tagnom::nom::{IResult, Parser};

pub type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const RESERVED: &[&str] = &[
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue",
    "def", "del", "elif", "else", "except", "finally", "for", "from", "global", "if", "import",
    "in", "is", "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try", "while",
    "with", "yield",
];

/// A comment, or a backslash that joins two lines.
pub fn ignored(input: &str) -> Parsed<'_, ()> {
    alt((line_comment("#").map(drop), line_continuation.map(drop))).parse(input)
}

pub fn space<'a>(state: &State) -> impl FnMut(&'a str) -> Parsed<'a, ()> {
    state.space(ignored)
}

pub fn name(input: &str) -> Parsed<'_, &str> {
    let word = identifier(
        |first| first == '_' || unicode_ident::is_xid_start(first),
        unicode_ident::is_xid_continue,
    );
    expect("a name", verify(word, |word: &str| !RESERVED.contains(&word)))(input)
}

pub fn constant(input: &str) -> Parsed<'_, &str> {
    keywords(&["None", "True", "False"])(input)
}

/// A number as it is written.
pub fn numeral<'a>(state: &State, input: &'a str) -> Parsed<'a, &'a str> {
    const DECIMAL: NumberSyntax =
        NumberSyntax::JSON.unsigned().bare_point().leading_zeros().suffixes(&["j", "J"]);
    const SYNTAX: NumberSyntax =
        DECIMAL.hexadecimal().octal().binary().separator('_', Separators::BeforeDigits);
    state.check(recognize(number(SYNTAX)), |text: &str| {
        let is_whole = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        match is_whole
            && text.starts_with('0')
            && text.contains(|digit| !matches!(digit, '0' | '_'))
        {
            true => Err(format!("`{text}` has a leading zero; an octal number starts with `0o`")),
            false => Ok(text),
        }
    })(input)
}

fn escape(input: &str) -> Parsed<'_, Unescaped> {
    // A surrogate is no `char`, but Python allows it.
    let code = |opener, digits| {
        digit_escape(DigitSyntax::new(opener, 16, digits..=digits).replacing_invalid())
    };
    alt((code("\\x", 2), code("\\u", 4), code("\\U", 8), line_continuation, identity_escape))
        .parse(input)
}

/// A string as it is written.
pub fn string(input: &str) -> Parsed<'_, &str> {
    let within = |quotes| quoted(StringSyntax::new(quotes).controls(Controls::SingleLine), escape);
    recognize(alt((within("\"\"\""), within("'''"), within("\""), within("'")))).parse(input)
}

/// The `=` of an assignment, which is no half of `==`.
pub fn equals(input: &str) -> Parsed<'_, ()> {
    (symbol("="), not(symbol("="))).map(drop).parse(input)
}
