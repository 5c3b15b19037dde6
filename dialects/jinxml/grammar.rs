//! The tokens of JinXML, in the order of the published grammar of edition 1.

use alloc::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded, terminated};

use super::Edition;
use crate::Expected::{Description, Symbol};
use crate::combinators::{
    self, Cause, Controls, NumberSyntax, Parsed, StringSyntax, Unescaped, backslash_escape,
    block_comment, doctype, html_entity, json_escape, line_comment, mismatch, ncname,
    numeric_reference, quoted, symbol,
};
use crate::{Expected, Number};

pub(super) const ELEMENT_NAME: Expected<'static> = Description("an element name");

/// What stands for a name that is left out.
#[inline]
pub(super) fn omission(edition: Edition) -> u8 {
    if edition == Edition::Draft { b'+' } else { b'&' }
}

/// `ElementName ::= NCName | '&' | String`, with `None` for an omitted name.
#[inline(always)]
pub(super) fn element_name(input: &str, edition: Edition) -> Parsed<'_, Option<Cow<'_, str>>> {
    if input.as_bytes().first() == Some(&omission(edition)) {
        return Ok((&input[1..], None));
    }
    let (rest, name) = key(input, edition, &[ELEMENT_NAME])?;
    Ok((rest, Some(name)))
}

/// `NCName | String`
#[inline(always)]
pub(super) fn key<'a>(
    input: &'a str,
    edition: Edition,
    expected: &'static [Expected<'static>],
) -> Parsed<'a, Cow<'a, str>> {
    if starts_string(input) {
        return string(input, edition);
    }
    match ncname::<_, combinators::Fault<_>>(input) {
        Ok((rest, name)) => Ok((rest, Cow::Borrowed(name))),
        Err(_) => mismatch(input, Cause::ExpectedAnyOf(expected)),
    }
}

/// How a key is bound to its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binding {
    /// `:` or `=`
    Only,
    /// `+:` or `+=`
    Another,
}

/// `':' | '=' | '+:' | '+='`, which ends a `FieldPrefix`.
#[inline(always)]
pub(super) fn binding(input: &str) -> Parsed<'_, Binding> {
    match input.as_bytes() {
        [b':' | b'=', ..] => Ok((&input[1..], Binding::Only)),
        [b'+', b':' | b'=', ..] => Ok((&input[2..], Binding::Another)),
        _ => mismatch(input, Cause::ExpectedAnyOf(&[Symbol(":"), Symbol("=")])),
    }
}

/// `Terminator ::= ',' | ';'`. The draft has none: there a comma is discarded.
#[inline]
pub(super) fn is_terminator(byte: Option<u8>, edition: Edition) -> bool {
    matches!(byte, Some(b',' | b';')) && edition != Edition::Draft
}

/// `Identifier ::= [a-zA-Z_] [a-zA-Z0-9_]*`, the name of a variable in the draft.
pub(super) fn identifier(input: &str) -> Parsed<'_, &str> {
    combinators::identifier(
        |first| first.is_ascii_alphabetic() || first == '_',
        |later| later.is_ascii_alphanumeric() || later == '_',
    )(input)
}

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.leading_zeros().boundary();

/// `Number ::= '-'? [0-9]+ ( '.' [0-9]+ )? ( [eE] [+-]? [0-9]+ )?`
#[inline(always)]
pub(super) fn number(input: &str) -> Parsed<'_, Number<'_>> {
    combinators::number(NUMBER)(input)
}

#[inline]
pub(super) fn starts_string(input: &str) -> bool {
    matches!(input.as_bytes(), [b'"' | b'\'', ..])
}

/// `String ::= SingleQuotedString | DoubleQuotedString`
#[inline(always)]
pub(super) fn string(input: &str, edition: Edition) -> Parsed<'_, Cow<'_, str>> {
    if input.starts_with('\'') {
        single_quoted_string(input, edition)
    } else {
        double_quoted_string(input)
    }
}

/// `DoubleQuotedString ::= '"' ( [^"\] | BEscape )* '"'`
#[inline(always)]
fn double_quoted_string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    quoted(const { StringSyntax::new("\"").controls(Controls::All) }, b_escape)(input)
}

/// `BEscape ::= '\' ( ["'\/bfnrt] | 'u' Hex Hex Hex Hex | XEscape )`
#[cfg_attr(not(debug_assertions), inline(always))]
fn b_escape(input: &str) -> Parsed<'_, Unescaped> {
    match input.as_bytes() {
        [b'\\', b'&', b'\\', next, ..] if *next != b'&' => {
            cut(terminated(simple_escape, opt(symbol(";")))).parse_complete(&input[2..])
        }
        [b'\\', b'&', ..] => cut(reference)
            .parse_complete(&input[1..])
            .map_err(|error| error.map(|fault| fault.with_hint(AFTER_BACKSLASH))),
        _ => simple_escape(input),
    }
}

const AFTER_BACKSLASH: &str =
    "`\\&` starts a reference such as `\\&copy;`; an ampersand itself needs no backslash";

#[inline(always)]
fn simple_escape(input: &str) -> Parsed<'_, Unescaped> {
    if input.as_bytes().get(1) == Some(&b'\'') {
        backslash_escape(&[('\'', '\'')])(input)
    } else {
        json_escape(input)
    }
}

/// `SingleQuotedString ::= "'" ( [^&'] | XEscape )* "'"`. In edition 2 it takes `BEscape` instead.
#[inline(never)]
fn single_quoted_string(input: &str, edition: Edition) -> Parsed<'_, Cow<'_, str>> {
    const SYNTAX: StringSyntax = StringSyntax::new("'").controls(Controls::All);
    match edition {
        Edition::Two => quoted(SYNTAX, b_escape)(input),
        _ => quoted(SYNTAX.escapes_at('&'), x_escape)(input),
    }
}

/// `XEscape ::= Reference | '&\' BEscape ';' | '&' BEscape ';'?`
fn x_escape(input: &str) -> Parsed<'_, Unescaped> {
    let as_published = delimited(symbol("&\\"), b_escape, symbol(";")).parse_complete(input);
    let escape = as_published.or_else(|_| {
        alt((reference, preceded(symbol("&"), terminated(b_escape, opt(symbol(";"))))))
            .parse_complete(input)
    });
    match escape {
        Err(nom::Err::Error(_)) if !input.starts_with("&#") => {
            let fault = combinators::Fault::new(input, Cause::UnknownReference);
            Err(nom::Err::Failure(fault.with_hint(IN_SINGLE_QUOTES)))
        }
        escape => escape,
    }
}

const IN_SINGLE_QUOTES: &str =
    "in single quotes write an ampersand as `&amp;`; in edition 2 (`Edition::Two`) it is itself";

/// Whether a `;` after the string that was `written` so would make its last quote an `XEscape`.
pub(super) fn could_grow(written: &str) -> bool {
    written.ends_with("&\\\\'")
}

/// `Reference ::= '&' ( NamedCharacterReference | '#' [0-9]+ | '#x' Hex+ ) ';'`
fn reference(input: &str) -> Parsed<'_, Unescaped> {
    alt((numeric_reference(|_| true), html_entity)).parse_complete(input)
}

#[inline(always)]
pub(super) fn may_open_discard(bytes: &[u8], edition: Edition) -> bool {
    match bytes {
        [b'/', b'/' | b'*', ..] | [b'<', b'!' | b'?', ..] => true,
        [b',', ..] => edition == Edition::Draft,
        _ => false,
    }
}

/// ```text
/// Discard     ::= ( Whitespace | XComment | XOther | JComment )+
/// XComment    ::= '<!--' ( [^-]* | '-'+ [^->] )* '-'* '-->'
/// XOther      ::= '<' [?!] [^>]* '>'
/// JComment    ::= LongComment | EoLComment
/// LongComment ::= '/*' ( [^*] | '*'+ [^*/] )* '*'* '*/'
/// EoLComment  ::= '//' [^#xA#xD]*
/// ```
///
/// Reads one of them, other than whitespace.
#[inline(never)]
pub(super) fn discarded(input: &str, edition: Edition) -> Parsed<'_, &str> {
    if edition == Edition::Draft && input.starts_with(',') {
        return Ok((&input[1..], ","));
    }
    let x_comment = block_comment("<!--", "-->");
    let x_other = alt((doctype, block_comment("<?", ">"), block_comment("<!", ">")));
    let j_comment = alt((block_comment("/*", "*/"), line_comment("//")));
    alt((j_comment, x_comment, x_other)).parse_complete(input)
}
