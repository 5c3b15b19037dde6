//! The lower-level grammar of JinXML, in its published order.

use alloc::borrow::Cow;

use nom::branch::alt;
use nom::combinator::{cut, map_opt, opt, peek};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::Edition;
use crate::combinators::inlining::{Inlined, inlined, rebuilt};
use crate::combinators::{
    self, CharSet, Controls, Fault, NumberSyntax, Source, StringSyntax, TokenError, Unescaped,
    backslash_escape, block_comment, choice, doctype, html_entity, json_escape, line_comment,
    ncname, numeric_reference, quoted, symbol, when,
};
use crate::format::{Input, Padding, Parsed, SyncPoints};
use crate::{Error, ErrorKind, Expected, Number};

/// Reads a name without quotes, as a key or an element has.
///
/// `NCName ::= [http://www.w3.org/TR/xml-names/#NT-NCName]`
#[inline(always)]
pub fn name<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    ncname(input)
}

/// `Identifier ::= [a-zA-Z_] [a-zA-Z0-9_]*`, the name of a variable in the draft.
pub(super) fn identifier<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    combinators::identifier(
        |first| first.is_ascii_alphabetic() || first == '_',
        |later| later.is_ascii_alphanumeric() || later == '_',
    )(input)
}

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.leading_zeros().boundary();

/// Reads a number, which may have leading zeros.
///
/// `Number ::= '-'? [0-9]+ ( '.' [0-9]+ )? ( ( 'e' | 'E' ) [+-]? [0-9]+ )?`
#[inline(always)]
pub fn number<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Number<'a>, E> {
    combinators::number(NUMBER)(input)
}

/// Reads a string in either sort of quotes, with the escapes of `edition`.
///
/// `String ::= SingleQuotedString | DoubleQuotedString`
///
/// ```
/// use tagnom::jinxml::{Edition, string};
/// use tagnom::nom::IResult;
///
/// let result: IResult<&str, _> = string(Edition::One)(r"'C:\ &amp; D:\';");
/// assert_eq!(result, Ok((";", r"C:\ & D:\".into())));
/// ```
#[inline(always)]
pub fn string<'a, I: Source<'a>, E: TokenError<I>>(
    edition: Edition,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    #[inline(always)]
    move |input: I| match input.unread_bytes() {
        [b'\'', ..] => rebuilt(single_quoted_string(edition, input)),
        _ => double_quoted_string(input),
    }
}

#[inline(never)]
pub(super) fn rare_string(edition: Edition, input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    string(edition)(input)
}

/// `DoubleQuotedString ::= '"' ( [^"\] | BEscape )* '"'`
#[inline(always)]
fn double_quoted_string<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
) -> IResult<I, Cow<'a, str>, E> {
    quoted(const { StringSyntax::new("\"").controls(Controls::All) }, Inlined(inlined!(b_escape)))(
        input,
    )
}

/// `BEscape ::= '\' ( ["'\/bfnrt] | 'u' Hex Hex Hex Hex | Reference )`, where `Hex ::= [0-9a-fA-F]`
#[inline(always)]
fn b_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    match input.unread_bytes() {
        [b'\\', b'&', ..] => escaped_reference(input),
        _ => simple_escape(input),
    }
}

#[inline(always)]
fn simple_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    match input.unread_bytes() {
        [_, b'\'', ..] => backslash_escape(&[('\'', '\'')])(input),
        _ => json_escape(input),
    }
}

/// `\&copy;`, or `\&\n;` as in single quotes.
#[inline(never)]
fn escaped_reference<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let after_backslash = input.take_from(1);
    match after_backslash.unread_bytes() {
        [_, b'\\', next, ..] if *next != b'&' => {
            cut(terminated(simple_escape, opt(symbol(";")))).parse(input.take_from(2))
        }
        // In a stream, this waits for the byte that decides.
        _ => cut(preceded(opt(peek(symbol("&\\&"))), reference("\\&"))).parse(after_backslash),
    }
}

/// `SingleQuotedString ::= "'" ( [^&'] | XEscape )* "'"`. In edition 2 it takes `BEscape` instead.
#[inline(never)]
fn single_quoted_string<'a, I: Source<'a>, E: TokenError<I>>(
    edition: Edition,
    input: I,
) -> IResult<I, Cow<'a, str>, E> {
    const SYNTAX: StringSyntax = StringSyntax::new("'").controls(Controls::All);
    match edition {
        Edition::Two => quoted(SYNTAX, b_escape)(input),
        _ => quoted(SYNTAX.escapes_at('&'), x_escape)(input),
    }
}

/// `XEscape ::= '&' ( NamedCharacterReference | '#' [0-9]+ | '#x' Hex+ | '\' BEscape ) ';'`. It also takes
/// `'&' BEscape ';'?`, which is what the authors' examples have.
fn x_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    match delimited(symbol("&\\"), b_escape, symbol(";")).parse(input.clone()) {
        Err(nom::Err::Error(_) | nom::Err::Failure(_)) => {
            alt((reference("&"), preceded(symbol("&"), terminated(b_escape, opt(symbol(";"))))))
                .parse(input)
        }
        as_published => as_published,
    }
}

/// `Reference ::= '&' ( NamedCharacterReference | '#' [0-9]+ | '#x' Hex+ ) ';'`. The Java library writes a character
/// beyond U+FFFF as two, of which the second starts with `next`.
fn reference<'a, I: Source<'a>, E: TokenError<I>>(
    next: &'static str,
) -> impl Parser<I, Output = Unescaped, Error = E> {
    let pair = map_opt((code_unit("&"), code_unit(next)), |units: (u16, u16)| {
        char::decode_utf16([units.0, units.1]).next()?.ok().map(Unescaped::from)
    });
    // Not one `alt`, which would prefer the error of a pair that has got further.
    let mut pair = opt(pair);
    move |input: I| match pair.parse(input)? {
        (rest, Some(character)) => Ok((rest, character)),
        (input, None) => alt((numeric_reference(|_| true), html_entity)).parse(input),
    }
}

/// A numeric reference to one half of a surrogate pair.
fn code_unit<'a, I: Source<'a>, E: TokenError<I>>(
    start: &'static str,
) -> impl Parser<I, Output = u16, Error = E> {
    let body = combinators::identifier(|first| first == '#', |later| later.is_ascii_alphanumeric());
    map_opt(delimited(symbol(start), body, symbol(";")), |body: &str| {
        let (digits, radix) = body.strip_prefix("#x").map_or((&body[1..], 10), |hex| (hex, 16));
        u16::from_str_radix(digits, radix).ok().filter(|unit| (0xD800..=0xDFFF).contains(unit))
    })
}

/// `Discard ::= ( Whitespace | XComment | XOther | JComment )+`, where `Whitespace ::= (#x20 | #x9 | #xD | #xA)+`
pub(super) const DISCARD: Padding =
    Padding::WHITESPACE.comments(&["<!", "<?", "//", "/*"], |input| comment(input));

/// `D ::= ( S | XComment | XOther | JComment | ',' )+`, the draft's `Discard`.
pub(super) const D: Padding = DISCARD.spaces(CharSet::NONE.with(","));

/// Reads one comment of any sort, or other markup that JinXML discards, and gives what is inside.
pub fn comment<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    choice((when("<!--", x_comment), when("<", x_other), when("/", j_comment)))(input)
}

/// `XComment ::= '<!--' ( [^-]* | '-'+ [^->] )* '-'* '-->'`
fn x_comment<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    block_comment("<!--", "-->")(input)
}

/// `XOther ::= '<' [?!] [^>]* '>'`. A DOCTYPE is taken whole, with any `>` inside it.
fn x_other<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    alt((doctype, block_comment("<?", ">"), block_comment("<!", ">"))).parse(input)
}

/// `JComment ::= LongComment | EoLComment`
fn j_comment<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    alt((long_comment, eol_comment)).parse(input)
}

/// `LongComment ::= '/*' ( [^*] | '*'+ [^*/] )* '*'* '*/'`
fn long_comment<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    block_comment("/*", "*/")(input)
}

/// `EoLComment ::= '//' [^#xA]* #xA`. It may also end with CR, or with the input.
fn eol_comment<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    line_comment("//")(input)
}

pub(super) fn sync_points(edition: Edition, is_in_tag: bool) -> SyncPoints {
    fn literal(edition: Edition, input: &str) -> IResult<&str, (), Fault<&str>> {
        alt((string(edition).map(drop), comment.map(drop))).parse_complete(input)
    }

    SyncPoints::new(if is_in_tag { &[">", "/>"] } else { &[",", ";"] }, &[("\"", "\""), ("'", "'")])
        .brackets(&[("[", "]"), ("{", "}"), ("(", ")")])
        .marks(&[":", "=", "<", ">", "/", "\\\\", "&amp;"])
        .literals(match edition {
            Edition::Two => |input| literal(Edition::Two, input),
            _ => |input| literal(Edition::One, input),
        })
}

pub(super) const ELEMENT_NAME: Expected<'static> = Expected::Description("an element name");

/// `has_references` says that a bare `&` starts one in this string.
#[cold]
pub(super) fn with_hint(error: Error, has_references: bool) -> Error {
    let is_numeric = error.found().is_some_and(|found| found.starts_with("&#"));
    match (error.kind(), has_references) {
        (ErrorKind::InvalidReference, true) if !is_numeric => error.with_hint(
            "in single quotes write an ampersand as `&amp;`; in edition 2 (`Edition::Two`) it is itself",
        ),
        (ErrorKind::InvalidReference, false) => error.with_hint(
            "`\\&` starts a reference such as `\\&copy;`; an ampersand itself needs no backslash",
        ),
        _ => error,
    }
}
