//! The grammar of Mark 1.0. A comma or a break may be left out wherever the tokens stay apart, so `Array` and `Map`
//! are as in 2018, and the only `Break` that is a token is `;`.

use super::tokens::{self, TRIVIA};
use crate::combinators::{ListSyntax, symbol};
use crate::error::expected::A_VALUE;
use crate::format::{Container, Cursor, Format, Latest, Padding, Resume, SyncPoints};
use crate::mark::Edition;
use crate::mark::grammar::{self, ARRAY, COMMA, PROPERTIES as MAP, Property};
use crate::mark::tokens::sync_points;
use crate::{Binary, Error, Event, Span};

const EDITION: Edition = Edition::V1_0;

#[derive(Clone, Copy)]
pub(in crate::dialects::mark) struct V1_0;

impl Format for V1_0 {
    const HAS_ELEMENTS: bool = true;
    const JOINS_TEXT: bool = true;
    const FIXED_TOKENS: &[&str] =
        &["null", "true", "false", "-inf", "+inf", "-nan", "+nan", ".0", "+.0", "-.0", "//"];

    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        &TRIVIA
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let is_value_due = match cursor.container() {
            _ if cursor.latest() == Latest::Key => true,
            Some(Container::Array) if is_in_list(cursor) => cursor.has_member(&LIST)?,
            Some(Container::Array) => cursor.has_member(&ARRAY)?,
            Some(Container::Element) if cursor.has_children() => cursor.has_member(&CONTENTS)?,
            Some(_) => pairs(cursor)? && pair(cursor)?,
            None => document(cursor)?,
        };
        if is_value_due { value(cursor) } else { Ok(()) }
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(sync_points(EDITION))
    }
}

/// `Document ::= Contents?`, of one value. Without any it is null, as a list without an item is.
#[inline(always)]
fn document<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match cursor.latest() {
        Latest::Nothing if cursor.peek()?.is_some() => return Ok(true),
        Latest::Nothing => cursor.give(Event::Null)?,
        _ => {
            cursor.separator(BREAK)?;
            cursor.finish()?;
        }
    }
    Ok(false)
}

/// `Value ::= Keyword | Number | Decimal | String | Symbol | Datetime | Binary | Array | List | Map | Element`
#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match cursor.peek()? {
        Some(b'0'..=b'9' | b'-' | b'+' | b'.') => number_or_decimal(cursor),
        Some(quote @ (b'"' | b'\'')) => {
            let text = grammar::string(EDITION, cursor)?;
            if quote == b'"' {
                cursor.give(Event::String(&text))
            } else {
                cursor.give(Event::Symbol(&text))
            }
        }
        Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
        Some(b'(') => cursor.open(&LIST, Event::StartList),
        Some(b'{') => cursor.open(&MAP, Event::StartObject),
        Some(b'<') => element(cursor),
        _ => word(cursor),
    }
}

#[inline(always)]
fn number_or_decimal<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    let Err(error) = grammar::number(EDITION, cursor) else { return Ok(()) };
    let decimal = cursor.read_with(tokens::decimal)?.ok_or(error)?;
    cursor.give(Event::Decimal(decimal))
}

/// `Keyword ::= 'null' | 'true' | 'false'`, and the other values that start with a letter.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match grammar::identifier(cursor)? {
        // Among contents and in a list, a null vanishes as an empty text does.
        Some("null") if is_among_contents(cursor) => cursor.give(Event::String("")),
        Some("null") => cursor.give(Event::Null),
        Some("true") => cursor.give(Event::Bool(true)),
        Some("false") => cursor.give(Event::Bool(false)),
        Some("inf" | "nan") => {
            cursor.rewind(cursor.span())?;
            grammar::number(EDITION, cursor)
        }
        Some("t") if cursor.is_at("'")? => {
            cursor.rewind(cursor.span())?;
            let text = cursor.read_with(tokens::datetime)?;
            cursor.give(Event::Datetime(text))
        }
        Some("b") if cursor.is_at("'")? => {
            cursor.rewind(cursor.span())?;
            let data = cursor.read_with(tokens::binary_1_0)?;
            cursor.give(Event::Binary(Binary(&data)))
        }
        Some(name) => cursor.give(Event::Symbol(name)),
        None => Err(cursor.expected(A_VALUE)),
    }
}

/// `List ::= '(' ( Value ( ',' Value )* )? ')'`
const LIST: ListSyntax = ListSyntax::new("(", ")").separators(COMMA).last_separator();

#[inline(always)]
fn is_in_list<'a>(cursor: &impl Cursor<'a>) -> bool {
    cursor.opener() == Some(b'(')
}

/// `Element ::= '<' Symbol ( Contents | Pairs ( Break Contents? )? )? '>'`, as far as its name.
#[cfg_attr(not(debug_assertions), inline(always))]
fn element<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    const NAME: &str = "an element's name, bare or in single quotes";
    cursor.read_with(symbol("<"))?;
    let start = cursor.span().start;
    cursor.skip_padding()?;
    let is_string = cursor.is_at("\"")?;
    let name = grammar::key(EDITION, cursor)?.ok_or_else(|| cursor.expected(NAME))?;
    if is_string || name.is_empty() {
        cursor.rewind(cursor.span())?;
        return Err(cursor.expected(NAME));
    }
    cursor.give_at(Event::StartElement(cursor.name(&name)), Span { start, end: cursor.span().end })
}

/// `Pairs ::= Pair ( ',' Pair )*`. It says whether a pair may come next.
#[inline(always)]
fn pairs<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if cursor.container() == Some(Container::Object) {
        cursor.has_member(&MAP)
    } else if !cursor.separator(COMMA)? && cursor.is_at(";")? {
        grammar::start_contents(cursor).map(|()| false)
    } else if cursor.accept(">")? {
        cursor.give(Event::End).map(|()| false)
    } else {
        Ok(true)
    }
}

/// `Pair ::= ( Symbol | String ) ':' Value`. In an element, anything else is the first of the contents.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pair<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match grammar::property(EDITION, cursor)? {
        Property::Key => return Ok(true),
        Property::Text => return Ok(false),
        Property::NoKey => {}
        Property::NoColon(word) => cursor.rewind(word)?,
    }
    grammar::start_contents(cursor).map(|()| true)
}

/// `Contents ::= Group ( Break Group )* Break?`, where `Group ::= Markup+ | Value`
const CONTENTS: ListSyntax = ListSyntax::new("<", ">").separators(BREAK).last_separator();

#[inline(always)]
fn is_among_contents<'a>(cursor: &impl Cursor<'a>) -> bool {
    is_in_list(cursor)
        || (cursor.container() == Some(Container::Element) && cursor.latest() != Latest::Key)
}

/// `Break ::= ';' | LF | CR LF`, or none.
const BREAK: &[&str] = &[";", ""];
