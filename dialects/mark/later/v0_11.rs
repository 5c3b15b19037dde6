//! The grammar of Mark 0.11. `Document`, `Array`, `Pair` and `Key` are as in 2018.

use nom::combinator::{eof, opt, peek};

use super::tokens::{self, TRIVIA};
use crate::Expected::{self, Description, Symbol};
use crate::combinators::symbol;
use crate::error::expected::A_VALUE;
use crate::format::{Container, Cursor, Format, Latest, Padding, Resume, SyncPoints};
use crate::mark::Edition;
use crate::mark::grammar::head::NAME_OR_KEY;
use crate::mark::grammar::{self, ARRAY, February2018, PROPERTIES, Property};
use crate::{Binary, Error, Event, Span};

const EDITION: Edition = Edition::V0_11;

#[derive(Clone, Copy)]
pub(in crate::dialects::mark) struct V0_11;

impl Format for V0_11 {
    const HAS_ELEMENTS: bool = true;
    const JOINS_TEXT: bool = true;
    const FIXED_TOKENS: &[&str] = February2018::FIXED_TOKENS;

    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        &TRIVIA
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let is_value_due = match cursor.container() {
            _ if cursor.latest() == Latest::Key => true,
            Some(Container::Array) => cursor.has_member(&ARRAY)?,
            Some(Container::Element) if cursor.has_children() => child(cursor)?,
            Some(_) => cursor.has_member(&PROPERTIES)? && pair(cursor)?,
            None => grammar::mark(cursor)?,
        };
        if is_value_due { value(cursor) } else { Ok(()) }
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(crate::mark::tokens::sync_points(EDITION))
    }
}

/// `Value ::= Keyword | Number | Quoted | Name | Binary | Pragma | Array | Object | Element`
#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match cursor.peek()? {
        Some(b'0'..=b'9' | b'-' | b'+' | b'.') => grammar::number(EDITION, cursor),
        Some(b'"' | b'\'') => {
            let text = grammar::string(EDITION, cursor)?;
            cursor.give(Event::String(&text))
        }
        Some(b'[') if cursor.is_at("[#")? => {
            let data = cursor.read_with(tokens::binary_0_11)?;
            cursor.give(Event::Binary(Binary(&data)))
        }
        Some(b'(') => {
            let text = cursor.read_with(tokens::pragma)?;
            cursor.give(Event::Pragma(&text))
        }
        Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
        Some(b'{') => object_or_element(cursor),
        _ => keyword_or_name(cursor),
    }
}

/// `Keyword ::= 'null' | 'true' | 'false'`. Any other `Name` is a string, unless it is a number.
#[cfg_attr(not(debug_assertions), inline(always))]
fn keyword_or_name<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match grammar::identifier(cursor)? {
        Some("null") => cursor.give(Event::Null),
        Some("true") => cursor.give(Event::Bool(true)),
        Some("false") => cursor.give(Event::Bool(false)),
        Some("Infinity" | "NaN") => {
            cursor.rewind(cursor.span())?;
            grammar::number(EDITION, cursor)
        }
        // Read as a word and a string, a datetime or a binary of 1.0 would pass in silence.
        Some("t" | "b") if cursor.is_at("'")? => {
            cursor.rewind(cursor.span())?;
            Err(cursor.expected(A_VALUE))
        }
        Some(name) => cursor.give(Event::String(name)),
        None => Err(cursor.expected(A_VALUE)),
    }
}

/// ```text
/// Object  ::= '{' ( Pair ','? )* '}'
/// Element ::= '{' Key ( Pair ','? )* Child* '}'
/// ```
///
/// It reads as far as the first key, whose colon makes an object.
#[cfg_attr(not(debug_assertions), inline(always))]
fn object_or_element<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    cursor.read_with(symbol("{"))?;
    let opener = cursor.span();
    cursor.skip_padding()?;
    if matches!(cursor.peek()?, Some(b'}') | None) {
        return cursor.give_at(Event::StartObject, opener);
    }
    let text = grammar::key(EDITION, cursor)?.ok_or_else(|| cursor.expected_any(NAME_OR_KEY))?;
    let key = cursor.name(&text);
    cursor.skip_padding()?;
    if cursor.accept(":")? {
        cursor.give_at(Event::StartObject, opener)?;
        cursor.give_at(Event::Key(key), key.span)
    } else {
        cursor.give_at(Event::StartElement(key), Span { start: opener.start, end: key.span.end })
    }
}

/// `Pair ::= Key ':' Value`. In an element, anything else is the first `Child`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pair<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match grammar::property(EDITION, cursor)? {
        Property::Key => return Ok(true),
        Property::Text => return Ok(false),
        Property::NoKey => {}
        // A word is no child, so at the end of the input it is a key that has been cut off.
        Property::NoColon(_) if cursor.read(opt(peek((opt(symbol("/")), eof))))?.is_some() => {
            return Err(cursor.expected_any(&[Symbol(":")]));
        }
        Property::NoColon(word) => cursor.rewind(word)?,
    }
    grammar::start_contents(cursor)?;
    child(cursor)
}

/// `Child ::= Quoted | Binary | Pragma | Object | Element`, or the element's end.
#[inline(always)]
fn child<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    const CHILD: &[Expected<'static>] = &[
        Description("a string"),
        Description("a binary"),
        Description("a pragma"),
        Symbol("{"),
        Symbol("}"),
    ];
    match cursor.peek()? {
        Some(b'"' | b'\'' | b'{' | b'(') => Ok(true),
        _ if cursor.accept("}")? => cursor.give(Event::End).map(|()| false),
        _ if cursor.is_at("[#")? => Ok(true),
        _ => Err(cursor.expected_any(CHILD)),
    }
}
