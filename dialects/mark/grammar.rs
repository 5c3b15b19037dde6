//! The productions of Mark, in the order of its syntax page.

use alloc::borrow::Cow;
use alloc::string::String;

use nom::Parser;
use nom::branch::alt;

use crate::Expected::{Description, Symbol};
use crate::combinators::{
    self, Cause, Controls, NumberSyntax, Parsed, StringSyntax, Unescaped, backslash_escape,
    block_comment, json_escape, line_comment, line_continuation, matches_whole, mismatch, quoted,
    refuse, symbol, triple_quoted, trivia, whitespace,
};
use crate::error::expected::A_VALUE;
use crate::read::literal::reserved;
use crate::{Event, Expected, Number};

/// A key or a text, with the input before and after it.
pub(super) struct Located<'a> {
    pub text: Cow<'a, str>,
    pub from: &'a str,
    pub to: &'a str,
}

/// As much of a `{` as it takes to know that it opens an object and not a pragma.
pub(super) enum Head<'a> {
    /// A `json_object`, read up to its `}` or through its first key's `:`.
    Object(Option<Located<'a>>),
    /// A `mark_object`, read through its first property's `:`.
    Properties { name: Located<'a>, key: Located<'a> },
    /// A `mark_object`, read up to its `}` or its first child's `{`.
    Contents { name: Located<'a>, text: Option<Located<'a>> },
}

/// What [`head`] has read when it comes to a gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum After {
    Brace,
    Name,
    Identifier,
    String,
    Text,
}

/// ```text
/// json_object ::= '{' (key ':' value ','?)* '}'
/// mark_object ::= '{' type_name properties contents '}'
/// type_name   ::= key
/// properties  ::= (property ','?)*
/// contents    ::= (text | json_object | mark_object | mark_pragma)*
/// property    ::= key ':' value
/// ```
///
/// It stops at the first `:`, `{` or `}`, since no pragma gets past one of those.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn head<'a>(
    input: &'a str,
    mut gap: impl FnMut(&'a str, After) -> Parsed<'a, ()>,
) -> Parsed<'a, Head<'a>> {
    let (input, ()) = symbol("{")(input)?;
    let (input, ()) = gap(input, After::Brace)?;
    if input.starts_with('}') {
        return Ok((input, Head::Object(None)));
    }
    let (input, name) = key(input, NAME_OR_KEY)?;
    let (input, ()) = gap(input, After::Name)?;
    match input.as_bytes().first() {
        Some(b':') => return Ok((&input[1..], Head::Object(Some(name)))),
        Some(b'{' | b'}') => return Ok((input, Head::Contents { name, text: None })),
        _ => {}
    }
    let is_string = starts_string(input);
    let (input, mut first) =
        key(input, &[Symbol(":"), Description("a property"), ANY_CONTENTS, Symbol("}")])?;
    let (mut input, ()) = gap(input, if is_string { After::String } else { After::Identifier })?;
    if let Some(rest) = input.strip_prefix(':') {
        return Ok((rest, Head::Properties { name, key: first }));
    }
    if !is_string {
        return mismatch(input, Cause::ExpectedSymbol(":"));
    }
    while starts_string(input) {
        let (rest, more) = string(input)?;
        first.text.to_mut().push_str(&more);
        first.to = rest;
        (input, ()) = gap(rest, After::Text)?;
    }
    if !input.starts_with(['{', '}']) {
        return mismatch(input, Cause::ExpectedAnyOf(CONTENTS));
    }
    Ok((input, Head::Contents { name, text: Some(first).filter(|text| !text.text.is_empty()) }))
}

pub(super) const CONTENTS: &[Expected<'static>] =
    &[Description("a string"), Symbol("{"), Symbol("}")];
pub(super) const ANY_CONTENTS: Expected<'static> = Description("contents");
pub(super) const NAME_OR_KEY: &[Expected<'static>] =
    &[Description("a name"), Description("a key"), Symbol("}")];

/// `key ::= string | identifier`
#[inline(always)]
pub(super) fn key<'a>(
    input: &'a str,
    expected: &'static [Expected<'static>],
) -> Parsed<'a, Located<'a>> {
    let (rest, text) = if starts_string(input) {
        string(input)?
    } else if let Ok((rest, name)) = identifier(input) {
        (rest, Cow::Borrowed(name))
    } else {
        return mismatch(input, Cause::ExpectedAnyOf(expected));
    };
    Ok((rest, Located { text, from: input, to: rest }))
}

/// "Property keys must not be a number."
#[inline(always)]
pub(super) fn is_numeric(key: &str) -> bool {
    const DECIMAL: NumberSyntax = NumberSyntax::JSON.plus_sign().bare_point().leading_zeros();
    matches!(key.as_bytes(), [b'+'..=b'9', ..]) && matches_whole(key, combinators::number(DECIMAL))
}

/// ```text
/// identifier          ::= begin_identifier continue_identifier*
/// begin_identifier    ::= [a-zA-Z] | '_' | '$'
/// continue_identifier ::= begin_identifier | digit | '-' | '.'
/// ```
#[inline(always)]
pub(super) fn identifier(input: &str) -> Parsed<'_, &str> {
    combinators::identifier(
        |first| matches!(first, 'a'..='z' | 'A'..='Z' | '_' | '$'),
        |later| later.is_ascii() && CONTINUE_IDENTIFIER[later as usize],
    )(input)
}

/// A look-up is quicker than comparing with each range.
const CONTINUE_IDENTIFIER: [bool; 128] = {
    let mut table = [false; 128];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// ```text
/// mark_pragma   ::= '{' (pragma_escape | [^{}:;])+ '}'
/// pragma_escape ::= '\' ('{' | '}' | ':' | ';')
/// ```
pub(super) fn pragma(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let pragma_escape = backslash_escape(&[('{', '{'), ('}', '}'), (':', ':'), (';', ';')]);
    let (body, ()) = symbol("{")(input)?;
    let mut rest = body;
    let mut text = String::new();
    while let Some(at) = rest.find(['{', '}', ':', ';']) {
        if rest[..at].ends_with('\\') {
            text.push_str(&rest[..at - 1]);
            let (after, unescaped) = pragma_escape(&rest[at - 1..])?;
            unescaped.push_to(&mut text);
            rest = after;
        } else if let Some(after) = rest[at..].strip_prefix('}') {
            return Ok((
                after,
                if text.is_empty() { rest[..at].into() } else { (text + &rest[..at]).into() },
            ));
        } else {
            return mismatch(&rest[at..], Cause::ExpectedSymbol("}"));
        }
    }
    refuse(input, Cause::Unclosed { what: "object or pragma", closer: "}" })
}

#[inline]
pub(super) fn starts_string(input: &str) -> bool {
    matches!(input.as_bytes(), [b'"' | b'\'', ..])
}

/// Single, double or triple quotes. The first two may span lines; the last has no escapes.
#[inline(always)]
pub(super) fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    match input.as_bytes() {
        [b'"', b'"', b'"', ..] | [b'\'', ..] => rare_string(input),
        _ => {
            quoted(const { StringSyntax::new("\"").controls(Controls::Whitespace) }, escape)(input)
        }
    }
}

#[inline(never)]
fn rare_string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    alt((
        triple_quoted("\"\"\"").map(Cow::Borrowed),
        triple_quoted("'''").map(Cow::Borrowed),
        quoted(const { StringSyntax::new("'").controls(Controls::Whitespace) }, escape),
    ))
    .parse_complete(input)
}

/// Whether another quote would change the string that was `written` so.
pub(super) fn could_grow(written: &str) -> bool {
    matches!(written.as_bytes(), [_, _] | [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..])
}

/// JSON's escapes, `\'`, and a backslash before a line break.
#[inline(always)]
pub(super) fn escape(input: &str) -> Parsed<'_, Unescaped> {
    match input.as_bytes().get(1) {
        Some(b'\'') => backslash_escape(&[('\'', '\'')])(input),
        Some(b'\r' | b'\n') => line_continuation(input),
        _ => json_escape(input),
    }
}

pub(super) const NUMBER: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().non_finite().boundary();

/// JSON's numbers, and `.5`, `5.`, `+1`, `Infinity` and `NaN`.
#[inline(always)]
pub(super) fn number(input: &str) -> Parsed<'_, Number<'_>> {
    combinators::number(NUMBER)(input)
}

/// `null | boolean`
#[inline(always)]
pub(super) fn literal(input: &str) -> Parsed<'_, Event<'static>> {
    match identifier(input).map(|(rest, word)| (rest, reserved(word))) {
        Ok((rest, Some(value))) if !rest.starts_with('+') => Ok((rest, value)),
        _ => mismatch(input, Cause::Expected(A_VALUE)),
    }
}

#[inline]
pub(super) fn may_open_comment(bytes: &[u8]) -> bool {
    bytes.first() == Some(&b'/')
}

/// A line comment or a block comment.
#[inline(never)]
pub(super) fn comment(input: &str) -> Parsed<'_, &str> {
    alt((line_comment("//"), block_comment("/*", "*/"))).parse_complete(input)
}

/// The whitespace and comments between two tokens. Says whether there are comments.
#[inline(always)]
pub(super) fn gap(input: &str) -> Parsed<'_, bool> {
    let (input, _) = whitespace(input)?;
    if !may_open_comment(input.as_bytes()) {
        return Ok((input, false));
    }
    let (rest, ()) = trivia(comment)(input)?;
    Ok((rest, rest.len() < input.len()))
}

/// The strings and comments, as recovery passes over them.
#[cfg(feature = "recovery")]
pub(super) const OPAQUE: &[(&str, &str)] =
    &[("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("//", "\n"), ("/*", "*/")];
