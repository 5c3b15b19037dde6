//! The XML declaration, which the decoder, XML and mini-XML all read. Numbers are those of XML 1.0.

use alloc::string::String;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::sequence::{delimited, preceded};

use crate::Declaration;
use crate::Expected::Symbol;
use crate::combinators::{
    Cause, Fault, Parsed, expect, expect_any, identifier, is_name_char, mismatch, symbol,
    whitespace, whitespace1,
};
use crate::error::expected::A_QUOTED_VALUE;

/// Whether `<?xml` opens a declaration here, and not an instruction such as `<?xml-model`.
pub(crate) fn starts_declaration(input: &str) -> bool {
    input.strip_prefix("<?xml").is_some_and(|rest| !rest.starts_with(is_name_char))
}

/// ```text
/// [23] XMLDecl     ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
/// [24] VersionInfo ::= S 'version' Eq ("'" VersionNum "'" | '"' VersionNum '"')
/// [32] SDDecl      ::= S 'standalone' Eq (("'" ('yes' | 'no') "'") | ('"' ('yes' | 'no') '"'))
/// [80] EncodingDecl ::= S 'encoding' Eq ('"' EncName '"' | "'" EncName "'")
/// ```
///
/// Every part is optional here. The caller knows which it needs.
pub(crate) fn declaration<'a>(
    input: &'a str,
    version_num: fn(&'a str) -> Parsed<'a, &'a str>,
) -> Parsed<'a, Declaration> {
    let yes_or_no = |input: &'a str| {
        expect_any(
            &[Symbol("yes"), Symbol("no")],
            alt((value(true, symbol("yes")), value(false, symbol("no")))),
        )(input)
    };
    let (input, ()) = symbol("<?xml")(input)?;
    let (input, version) = opt(setting("version", version_num)).parse_complete(input)?;
    let (input, encoding) = opt(setting("encoding", enc_name)).parse_complete(input)?;
    let (input, standalone) = opt(setting("standalone", yes_or_no)).parse_complete(input)?;
    let (input, ()) = preceded(whitespace, symbol("?>")).parse_complete(input)?;
    let version = version.map(String::from);
    let encoding = encoding.map(String::from);
    Ok((input, Declaration { version, encoding, standalone }))
}

fn setting<'a, T>(
    name: &'static str,
    content: impl Fn(&'a str) -> Parsed<'a, T> + Copy,
) -> impl Parser<&'a str, Output = T, Error = Fault<&'a str>> {
    let within =
        move |quote: &'static str| delimited(symbol(quote), cut(content), cut(symbol(quote)));
    let quoted = expect(A_QUOTED_VALUE, alt((within("\""), within("'"))));
    preceded((whitespace1, symbol(name)), cut(preceded(eq, quoted)))
}

/// `[25] Eq ::= S? '=' S?`
#[inline(always)]
pub(crate) fn eq(input: &str) -> Parsed<'_, ()> {
    let (input, _) = whitespace(input)?;
    let (input, ()) = symbol("=")(input)?;
    let (input, _) = whitespace(input)?;
    Ok((input, ()))
}

/// `[26] VersionNum ::= '1.' [0-9]+`
pub(crate) fn version_num(input: &str) -> Parsed<'_, &str> {
    match input
        .strip_prefix("1.")
        .map(|digits| digits.bytes().take_while(u8::is_ascii_digit).count())
    {
        Some(digits @ 1..) => Ok((&input[2 + digits..], &input[..2 + digits])),
        _ => mismatch(input, Cause::Expected("a version such as `1.0`")),
    }
}

/// `[81] EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*`
fn enc_name(input: &str) -> Parsed<'_, &str> {
    let later = |later: char| later.is_ascii_alphanumeric() || matches!(later, '.' | '_' | '-');
    expect("the name of an encoding", identifier(|first| first.is_ascii_alphabetic(), later))(input)
}
