//! The pieces of XML between and inside tags.

use alloc::borrow::Cow;
use alloc::string::String;

use nom::combinator::cut;
use nom::{IResult, Parser};

use super::inlining::rarely;
use super::input::{after, char_at, closed_at, has_at, left, run, split, unclosed, wait_at};
use super::scan::{self, Block, Hits};
use super::{
    Cause, Source, TokenError, Unescaped, expect, mismatch, refuse, symbol, whitespace1, xml_name,
};
use crate::error::expected::A_QUOTED_VALUE;

/// Which characters markup may hold, and what becomes of its line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MarkupSyntax {
    latin1: bool,
    raw_line_ends: bool,
}

impl MarkupSyntax {
    /// The `Char` of XML 1.0, with CR and CRLF read as LF.
    pub const XML: Self = Self { latin1: false, raw_line_ends: false };

    /// Refuses characters above U+00FF.
    pub const fn latin1(self) -> Self {
        Self { latin1: true, ..self }
    }

    /// Leaves CR as it is, as the replacement text of an entity needs.
    pub const fn raw_line_ends(self) -> Self {
        Self { raw_line_ends: true, ..self }
    }

    /// Whether `character` may appear at all.
    #[inline]
    pub const fn allows(self, character: char) -> bool {
        match character {
            '\t' | '\n' | '\r' | ' '..='\u{FF}' => true,
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => false,
            _ => !self.latin1,
        }
    }

    /// The first bytes of the characters above ASCII that may be forbidden.
    #[inline]
    fn high_suspects(self, block: Block) -> Hits {
        if self.latin1 { block.within(0xC4, 0xFF) } else { block.is(0xEF) }
    }

    /// The first bytes of CR and of every character that may be forbidden.
    #[inline]
    fn suspects(self, block: Block) -> Hits {
        (block.controls() & !block.within(b'\t', b'\n')) | self.high_suspects(block)
    }
}

/// `text` with each CRLF and CR as LF.
pub(crate) fn normalize_line_ends(text: &str) -> Cow<'_, str> {
    // Indentation after CRLF is the usual case, and needs no copy.
    let text = if text.starts_with("\r\n") { &text[1..] } else { text };
    if !scan::has(text.as_bytes(), |block| block.is(b'\r')) {
        return Cow::Borrowed(text);
    }
    let mut lines = text.split('\r');
    let mut normal = String::with_capacity(text.len());
    normal.extend(lines.next());
    for line in lines {
        normal.push('\n');
        normal.push_str(line.strip_prefix('\n').unwrap_or(line));
    }
    Cow::Owned(normal)
}

/// Reads checked characters up to where `ends` says so, or to the end of the input. `ends` is asked
/// only at the bytes that `stops` picks, and the first `at` bytes are known to be plain.
#[cfg_attr(not(debug_assertions), inline(always))]
fn characters<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    mut at: usize,
    syntax: MarkupSyntax,
    stops: impl Fn(Block) -> Hits,
    ends: impl Fn(&[u8]) -> bool,
    awaited: &'static str,
) -> IResult<I, Cow<'a, str>, E> {
    let bytes = input.unread_bytes();
    let mut has_return = false;
    loop {
        at += scan::until(&bytes[at..], |block| stops(block) | syntax.suspects(block));
        wait_at(&input, at, awaited)?;
        match char_at(&input, at)? {
            Some(character) if !ends(&bytes[at..]) => {
                if !syntax.allows(character) {
                    return refuse(input.take_from(at), Cause::ForbiddenCharacter);
                }
                has_return |= character == '\r';
                at += character.len_utf8();
            }
            _ => break,
        }
    }
    let (rest, raw) = split(&input, at)?;
    Ok((
        rest,
        if has_return && !syntax.raw_line_ends { normalize_line_ends(raw) } else { raw.into() },
    ))
}

/// Reads checked characters up to `closer`, which stays, or to the end of the input.
pub(super) fn section<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    closer: &'static str,
    syntax: MarkupSyntax,
) -> IResult<I, Cow<'a, str>, E> {
    let bytes = closer.as_bytes();
    characters(input, 0, syntax, |block| block.is(bytes[0]), |rest| rest.starts_with(bytes), closer)
}

/// Reads XML's `CharData`: text up to the next `<` or `&`, possibly none. `]]>` is a `Failure`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{MarkupSyntax, char_data};
///
/// assert_eq!(char_data::<_, Error<_>>(MarkupSyntax::XML)("a\r\nb<c/>"), Ok(("<c/>", "a\nb".into())));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn char_data<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    #[inline(always)]
    move |input: I| {
        let bytes = input.unread_bytes();
        let plain = scan::until(bytes, |block| text_stops(block) | syntax.suspects(block));
        if let Some(b'<' | b'&') = bytes.get(plain) {
            let (rest, text) = split(&input, plain)?;
            return Ok((rest, Cow::Borrowed(text)));
        }
        rarely();
        irregular_char_data(input, plain, syntax)
    }
}

#[inline]
fn text_stops(block: Block) -> Hits {
    block.is(b'<') | block.is(b'&') | block.is(b']')
}

#[inline(never)]
fn irregular_char_data<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    plain: usize,
    syntax: MarkupSyntax,
) -> IResult<I, Cow<'a, str>, E> {
    let ends = |rest: &[u8]| matches!(rest, [b'<' | b'&', ..] | [b']', b']', b'>', ..]);
    let (rest, text) = characters(input, plain, syntax, text_stops, ends, "<")?;
    if has_at(&rest, 0, "]")? {
        return refuse(rest, Cause::ForbiddenSequence { text: "]]>", place: "text" });
    }
    Ok((rest, text))
}

/// Reads XML's `AttValue` in either quote, calling `reference` at each `&`. A raw tab or line end
/// becomes a space, and `<` is a `Failure`.
///
/// ```
/// use nom::IResult;
/// use tagnom::combinators::{MarkupSyntax, attribute_value, xml_entity};
///
/// let result: IResult<&str, _> = attribute_value(MarkupSyntax::XML, xml_entity)("'a\n&amp; b'>");
/// assert_eq!(result, Ok((">", "a & b".into())));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn attribute_value<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
    mut reference: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, Cow<'a, str>, E> {
    #[inline(always)]
    move |input: I| {
        if let Some(body) = after(&input, "\"")? {
            quoted_value(input, body, "\"", syntax, &mut reference)
        } else if let Some(body) = after(&input, "'")? {
            quoted_value(input, body, "'", syntax, &mut reference)
        } else {
            mismatch(input, Cause::Expected(A_QUOTED_VALUE))
        }
    }
}

/// `body` is the input after the opening quote.
#[inline(always)]
fn quoted_value<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    body: I,
    closer: &'static str,
    syntax: MarkupSyntax,
    reference: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Cow<'a, str>, E> {
    let quote = closer.as_bytes()[0];
    let plain = plain_value_length(body.unread_bytes(), quote, syntax);
    if body.unread_bytes().get(plain) == Some(&quote)
        && let Some((rest, text)) = closed_at(&body, plain, closer)?
    {
        return Ok((rest, Cow::Borrowed(text)));
    }
    rarely();
    irregular_value(input, quote, plain, syntax, reference)
}

#[inline(always)]
fn plain_value_length(bytes: &[u8], quote: u8, syntax: MarkupSyntax) -> usize {
    scan::until(bytes, |b| {
        b.is(quote) | b.is(b'<') | b.is(b'&') | b.controls() | syntax.high_suspects(b)
    })
}

#[inline(never)]
fn irregular_value<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    quote: u8,
    mut plain: usize,
    syntax: MarkupSyntax,
    reference: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Cow<'a, str>, E> {
    let mut value = String::with_capacity(plain + 64);
    let mut rest = input.take_from(1);
    let closer = if quote == b'"' { "\"" } else { "'" };
    loop {
        wait_at(&rest, plain, closer)?;
        let (here, text) = split(&rest, plain)?;
        value.push_str(text);
        rest = match char_at(&here, 0)? {
            None => return unclosed(input, "attribute value", closer),
            Some(closer) if closer == char::from(quote) => {
                return Ok((here.take_from(1), Cow::Owned(value)));
            }
            Some('<') => {
                let cause = Cause::ForbiddenSequence { text: "<", place: "an attribute value" };
                return refuse(here, cause);
            }
            Some('&') => match run(reference, here.clone()) {
                Ok((after, unescaped)) if left(&after) < left(&here) => {
                    unescaped.push_to(&mut value);
                    after
                }
                Err(failure @ (nom::Err::Failure(_) | nom::Err::Incomplete(_))) => {
                    return Err(failure);
                }
                _ => return refuse(here, Cause::UnknownReference),
            },
            Some('\t' | '\n' | '\r') => {
                value.push(' ');
                let is_pair = !syntax.raw_line_ends && has_at(&here, 0, "\r\n")?;
                here.take_from(1 + usize::from(is_pair))
            }
            Some(character) if syntax.allows(character) => {
                value.push(character);
                here.take_from(character.len_utf8())
            }
            Some(_) => return refuse(here, Cause::ForbiddenCharacter),
        };
        plain = plain_value_length(rest.unread_bytes(), quote, syntax);
    }
}

/// Reads a CDATA section and gives its text.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{MarkupSyntax, cdata};
///
/// assert_eq!(cdata::<_, Error<_>>(MarkupSyntax::XML)("<![CDATA[<&]]]>x"), Ok(("x", "<&]".into())));
/// ```
pub fn cdata<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol("<![CDATA[")(input.clone())?;
        match section(body, "]]>", syntax)? {
            (rest, text) if rest.input_len() > 0 => Ok((rest.take_from(3), text)),
            _ => unclosed(input, "CDATA section", "]]>"),
        }
    }
}

/// Reads a processing instruction and gives its target and data. Any name may be the target.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{MarkupSyntax, instruction};
///
/// let result = instruction::<_, Error<_>>(MarkupSyntax::XML)("<?php  echo 1 ?>");
/// assert_eq!(result, Ok(("", ("php", "echo 1 ".into()))));
/// ```
pub fn instruction<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
) -> impl Fn(I) -> IResult<I, (&'a str, Cow<'a, str>), E> + Copy {
    move |input: I| {
        let (rest, ()) = symbol("<?")(input.clone())?;
        let (mut rest, target) = cut(expect("a target name", xml_name)).parse_complete(rest)?;
        if !has_at(&rest, 0, "?>")? {
            (rest, _) = cut(expect("whitespace or `?>`", whitespace1)).parse_complete(rest)?;
        }
        match section(rest, "?>", syntax)? {
            (rest, data) if rest.input_len() > 0 => Ok((rest.take_from(2), (target, data))),
            _ => unclosed(input, "processing instruction", "?>"),
        }
    }
}

/// Reads `&name;` and gives the name, for the caller to look up.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::entity_reference;
///
/// assert_eq!(entity_reference::<_, Error<_>>("&chapter1;x"), Ok(("x", "chapter1")));
/// ```
pub fn entity_reference<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    let reference: IResult<I, _, E> =
        (symbol("&"), xml_name, symbol(";")).parse_complete(input.clone());
    match reference {
        Ok((rest, ((), name, ()))) => Ok((rest, name)),
        Err(nom::Err::Error(_)) => mismatch(input, Cause::UnknownReference),
        Err(other) => Err(other),
    }
}

/// Steps over a whole DOCTYPE, with its internal subset and any `>` in quotes, comments and
/// instructions, and gives all its text. The declarations are not checked.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::doctype;
///
/// let (rest, _) = doctype::<_, Error<_>>("<!DOCTYPE a [<!ENTITY e ']>'>]><a/>").unwrap();
/// assert_eq!(rest, "<a/>");
/// ```
pub fn doctype<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    let (body, ()) = symbol("<!DOCTYPE")(input.clone())?;
    let mut rest = body.unread_bytes();
    let mut in_subset = false;
    while let Some(at) = rest.iter().position(|byte| b"\"'<>[]".contains(byte)) {
        let (opener, closer) = match &rest[at..] {
            [b'>', ..] if !in_subset => {
                return split(&input, input.input_len() - rest.len() + at + 1);
            }
            [b'"', ..] => (1, "\""),
            [b'\'', ..] => (1, "'"),
            [b'<', b'!', b'-', b'-', ..] => (4, "-->"),
            [b'<', b'?', ..] => (2, "?>"),
            [bracket @ (b'[' | b']'), ..] => {
                in_subset = *bracket == b'[';
                (1, "")
            }
            _ => (1, ""),
        };
        rest = &rest[at + opener..];
        let Some(length) = scan::find(rest, closer) else { break };
        rest = &rest[length + closer.len()..];
    }
    unclosed(input, "DOCTYPE", ">")
}
