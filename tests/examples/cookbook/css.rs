use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::{IResult, Parser, branch::alt};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

pub fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    const HEX: DigitSyntax = DigitSyntax::new("\\", 16, 1..=6).optional_space().replacing_invalid();
    let within = |quote| {
        let syntax = StringSyntax::new(quote).allowing(CharSet::ALL.without("\n\r\x0C"));
        quoted(syntax, alt((digit_escape(HEX), line_continuation, identity_escape)))
    };
    alt((within("\""), within("'"))).parse(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    number(NumberSyntax::JSON.plus_sign().leading_point().leading_zeros())(input)
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    block_comment("/*", "*/")(input)
}
