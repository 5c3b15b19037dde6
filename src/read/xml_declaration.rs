//! The XML declaration, which the decoder, XML and mini-XML all read. Numbers are those of XML 1.0.

use alloc::string::String;

use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::Declaration;
use crate::Expected::Symbol;
use crate::combinators::{
    Cause, CharSet, Fault, Source, expect, expect_any, identifier, is_name_char, mismatch, run_of,
    symbol, whitespace, whitespace1,
};
use crate::error::expected::A_QUOTED_VALUE;

type Parsed<I, T> = IResult<I, T, Fault<I>>;

/// Reads the `<?xml` of a declaration, and not that of an instruction such as `<?xml-model`.
pub(crate) fn opener<'a, I: Source<'a>>(input: I) -> Parsed<I, ()> {
    let (rest, ()) = symbol("<?xml")(input.clone())?;
    match opt(identifier(is_name_char, |_| false)).parse_complete(rest)? {
        (rest, None) => Ok((rest, ())),
        _ => mismatch(input, Cause::ExpectedSymbol("<?xml")),
    }
}

pub(crate) fn starts_declaration(input: &str) -> bool {
    opener(input).is_ok()
}

/// `[23] XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'`
///
/// Every part is optional here. The caller knows which it needs.
pub(crate) fn declaration<'a, I: Source<'a>>(
    input: I,
    version_num: fn(I) -> Parsed<I, &'a str>,
) -> Parsed<I, Declaration> {
    let (input, ()) = symbol("<?xml")(input)?;
    let (input, version) = opt(version_info(version_num)).parse_complete(input)?;
    let (input, encoding) = opt(encoding_decl).parse_complete(input)?;
    let (input, standalone) = opt(sd_decl).parse_complete(input)?;
    let (input, ()) = preceded(whitespace, symbol("?>")).parse_complete(input)?;
    let version = version.map(String::from);
    let encoding = encoding.map(String::from);
    Ok((input, Declaration { version, encoding, standalone }))
}

/// `[24] VersionInfo ::= S 'version' Eq ("'" VersionNum "'" | '"' VersionNum '"')`
fn version_info<'a, I: Source<'a>>(
    version_num: fn(I) -> Parsed<I, &'a str>,
) -> impl Parser<I, Output = &'a str, Error = Fault<I>> {
    setting("version", version_num)
}

/// `[25] Eq ::= S? '=' S?`
#[inline(always)]
pub(crate) fn eq<'a, I: Source<'a>>(input: I) -> Parsed<I, ()> {
    let (input, _) = whitespace(input)?;
    let (input, ()) = symbol("=")(input)?;
    let (input, _) = whitespace(input)?;
    Ok((input, ()))
}

/// `[26] VersionNum ::= '1.' [0-9]+`
pub(crate) fn version_num<'a, I: Source<'a>>(input: I) -> Parsed<I, &'a str> {
    let digits = run_of(const { CharSet::NONE.with("0123456789") });
    let Ok((rest, digits)) = preceded(symbol::<_, ()>("1."), digits).parse_complete(input.clone())
    else {
        return mismatch(input, Cause::Expected("a version such as `1.0`"));
    };
    Ok((rest, str::from_utf8(&input.unread_bytes()[..2 + digits.len()]).unwrap_or_default()))
}

/// `[32] SDDecl ::= S 'standalone' Eq (("'" ('yes' | 'no') "'") | ('"' ('yes' | 'no') '"'))`
fn sd_decl<'a, I: Source<'a>>(input: I) -> Parsed<I, bool> {
    let yes_or_no = |input: I| {
        let word = alt((value(true, symbol("yes")), value(false, symbol("no"))));
        expect_any(&[Symbol("yes"), Symbol("no")], word)(input)
    };
    setting("standalone", yes_or_no).parse_complete(input)
}

/// `[80] EncodingDecl ::= S 'encoding' Eq ('"' EncName '"' | "'" EncName "'")`
fn encoding_decl<'a, I: Source<'a>>(input: I) -> Parsed<I, &'a str> {
    setting("encoding", enc_name).parse_complete(input)
}

/// `[81] EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*`
fn enc_name<'a, I: Source<'a>>(input: I) -> Parsed<I, &'a str> {
    let later = |later: char| later.is_ascii_alphanumeric() || matches!(later, '.' | '_' | '-');
    expect("the name of an encoding", identifier(|first| first.is_ascii_alphabetic(), later))(input)
}

fn setting<'a, I: Source<'a>, T>(
    name: &'static str,
    content: impl Fn(I) -> Parsed<I, T> + Copy,
) -> impl Parser<I, Output = T, Error = Fault<I>> {
    let within =
        move |quote: &'static str| delimited(symbol(quote), cut(content), cut(symbol(quote)));
    let quoted = expect(A_QUOTED_VALUE, alt((within("\""), within("'"))));
    preceded((whitespace1, symbol(name)), cut(preceded(eq, quoted)))
}
