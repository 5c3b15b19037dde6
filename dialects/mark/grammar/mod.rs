//! The grammar of February 2018, in the order of its syntax page. `head` tells an object from a pragma. The later
//! editions call the rules that take an `edition`.
//!
//! A step ends with an opener or a value. A rule that gives `true` says that a value is due.

mod dead_ends;
pub(super) mod head;

use alloc::borrow::Cow;

use self::head::{Brace, Located};
use super::{Edition, tokens};
use crate::Expected::{self, Description, Symbol};
use crate::combinators::ListSyntax;
use crate::combinators::inlining::inlined;
use crate::error::expected::A_VALUE;
use crate::error::quote;
use crate::format::{Container, Cursor, Format, Latest, Padding, Resume, SyncPoints};
use crate::{Error, ErrorKind, Event, Name, Span};

const EDITION: Edition = Edition::February2018;

#[derive(Clone, Copy, Default)]
pub(super) struct February2018 {
    /// Whether an earlier `{` has failed as an object somewhere in the text ahead.
    has_dead_ends: bool,
}

impl Format for February2018 {
    const HAS_ELEMENTS: bool = true;
    const JOINS_TEXT: bool = true;
    const FIXED_TOKENS: &[&str] = &[
        "null",
        "true",
        "false",
        "-Infinity",
        "+Infinity",
        "Infinity",
        "-NaN",
        "+NaN",
        "NaN",
        ".0",
        "+.0",
        "-.0",
        "//",
    ];

    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        &const { Padding::WHITESPACE.comments(&["//", "/*"], |input| tokens::comment(EDITION)(input)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let is_value_due = match cursor.container() {
            _ if cursor.latest() == Latest::Key => true,
            Some(Container::Array) => cursor.has_member(&ARRAY)?,
            Some(Container::Element) if cursor.has_children() => contents(cursor)?,
            Some(_) => properties(cursor)?,
            None => mark(cursor)?,
        };
        if is_value_due { self.value(cursor) } else { Ok(()) }
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(tokens::sync_points(EDITION))
    }
}

/// `Mark ::= value`
#[inline(always)]
pub(super) fn mark<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if cursor.latest() == Latest::Nothing { Ok(true) } else { cursor.finish().map(|()| false) }
}

impl February2018 {
    /// `value ::= null | boolean | number | string | array | json_object | mark_object | mark_pragma`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match cursor.peek()? {
            Some(b'"' | b'\'') => {
                let text = string(EDITION, cursor)?;
                cursor.give(Event::String(&text))
            }
            Some(b'0'..=b'9' | b'-' | b'+' | b'.' | b'I' | b'N') => number(EDITION, cursor),
            Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
            Some(b'{') => self.mark_object(cursor),
            _ => match cursor.read_with(tokens::literal)? {
                Event::Bool(value) => cursor.give(Event::Bool(value)),
                _ => cursor.give(Event::Null),
            },
        }
    }

    /// `mark_object ::= '{' type_name properties contents '}'`, as far as it takes to tell it from a `json_object`
    /// and a `mark_pragma`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark_object<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let brace = head::read(&mut self.has_dead_ends, cursor)?;
        let whole = cursor.span();
        let opener = Span::at(whole.start, 1);
        match &brace {
            Brace::Pragma(text) => cursor.give(Event::Pragma(text)),
            Brace::EmptyObject => cursor.give_at(Event::StartObject, opener),
            Brace::Object { key } => {
                cursor.give_at(Event::StartObject, opener)?;
                give_key(key.within(whole), cursor)
            }
            Brace::Properties { name, key } => {
                refuse_numeric(key.within(whole))?;
                type_name(name, whole, cursor)?;
                give_key(key.within(whole), cursor)
            }
            Brace::Contents { name, text } => {
                type_name(name, whole, cursor)?;
                let text = text.within(whole);
                cursor.give_at(Event::String(text.text), text.span)
            }
        }
    }
}

/// `type_name ::= key`, which has been read as a part of `head`.
#[inline(always)]
fn type_name<'a>(
    name: &Located<'_>,
    head: Span,
    cursor: &mut impl Cursor<'a>,
) -> Result<(), Error> {
    let name = name.within(head);
    cursor.give_at(Event::StartElement(name), Span { start: head.start, end: name.span.end })
}

/// `properties ::= (property ','?)*`. Those of a `json_object` are the same.
pub(super) const PROPERTIES: ListSyntax =
    ListSyntax::new("{", "}").separators(COMMA).last_separator();

#[cfg_attr(not(debug_assertions), inline(always))]
fn properties<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if !cursor.has_member(&PROPERTIES)? {
        return Ok(false);
    }
    if cursor.container() == Some(Container::Element) && cursor.is_at("{")? {
        return Ok(true);
    }
    match property(EDITION, cursor)? {
        Property::Key => Ok(true),
        Property::Text => Ok(false),
        Property::NoKey => {
            Err(cursor.expected_any(&[Description("a property"), ANY_CONTENTS, Symbol("}")]))
        }
        Property::NoColon(_) => Err(cursor.expected_any(&[Symbol(":")])),
    }
}

/// `contents ::= (text | json_object | mark_object | mark_pragma)*`
#[inline(always)]
fn contents<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match cursor.peek()? {
        Some(b'"' | b'\'' | b'{') => Ok(true),
        _ if cursor.accept("}")? => cursor.give(Event::End).map(|()| false),
        _ => Err(cursor.expected_any(CONTENTS)),
    }
}

/// Ends an element's properties. An empty text is a child for the engine, but is no node.
#[inline(always)]
pub(super) fn start_contents<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    cursor.give(Event::String(""))
}

pub(super) const CONTENTS: &[Expected<'static>] =
    &[Description("a string"), Symbol("{"), Symbol("}")];
pub(super) const ANY_CONTENTS: Expected<'static> = Description("contents");

/// What stood where an element could have had a property.
pub(super) enum Property {
    /// A key with its colon.
    Key,
    /// A string, which has been given as the first of the contents.
    Text,
    NoKey,
    /// A word or a symbol, at this span.
    NoColon(Span),
}

/// `property ::= key ':' value`, as far as its value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn property<'a>(
    edition: Edition,
    cursor: &mut impl Cursor<'a>,
) -> Result<Property, Error> {
    let is_in_object = cursor.container() == Some(Container::Object);
    let first = cursor.peek()?;
    let is_string = first == Some(b'"') || (first == Some(b'\'') && edition != Edition::V1_0);
    let Some(text) = key(edition, cursor)? else {
        let no_key = || cursor.expected_any(&[Description("a key"), Symbol("}")]);
        return if is_in_object { Err(no_key()) } else { Ok(Property::NoKey) };
    };
    let key = cursor.name(&text);
    cursor.skip_padding()?;
    if cursor.accept(":")? {
        give_key(key, cursor)?;
        cursor.skip_padding().map(|()| Property::Key)
    } else if is_in_object {
        Err(cursor.expected_any(&[Symbol(":")]))
    } else if is_string {
        cursor.give_at(Event::String(&text), key.span).map(|()| Property::Text)
    } else {
        Ok(Property::NoColon(key.span))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn give_key<'a>(key: Name<'_>, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    if cursor.container() == Some(Container::Object) {
        return cursor.give_at(Event::Key(key), key.span);
    }
    refuse_numeric(key)?;
    cursor.give_at(Event::Attribute(key), key.span)
}

#[inline(always)]
fn refuse_numeric(key: Name<'_>) -> Result<(), Error> {
    #[cold]
    fn error(key: &str, span: Span) -> Error {
        let message = alloc::format!("an element's key must not be a number, as {} is", quote(key));
        Error::at(ErrorKind::InvalidName, span, message)
    }

    if tokens::is_numeric(key.text) { Err(error(key.text, key.span)) } else { Ok(()) }
}

/// `key ::= string | identifier`
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn key<'a>(
    edition: Edition,
    cursor: &mut impl Cursor<'a>,
) -> Result<Option<Cow<'a, str>>, Error> {
    match cursor.peek()? {
        Some(b'"' | b'\'') => string(edition, cursor).map(Some),
        _ => Ok(identifier(cursor)?.map(Cow::Borrowed)),
    }
}

#[inline(always)]
pub(super) fn identifier<'a>(cursor: &mut impl Cursor<'a>) -> Result<Option<&'a str>, Error> {
    cursor.try_read(inlined!(tokens::name))
}

/// `array ::= '[' (value ','?)* ']'`
pub(super) const ARRAY: ListSyntax = ListSyntax::new("[", "]").separators(COMMA).last_separator();

/// `','?`
pub(super) const COMMA: &[&str] = &[",", ""];

#[inline(always)]
pub(super) fn string<'a>(
    edition: Edition,
    cursor: &mut impl Cursor<'a>,
) -> Result<Cow<'a, str>, Error> {
    cursor.read_with(inlined!(tokens::string(edition)))
}

#[inline(always)]
pub(super) fn number<'a>(edition: Edition, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match cursor.try_read(inlined!(tokens::number(edition)))? {
        Some(number) => cursor.give(Event::Number(number)),
        None => Err(cursor.expected(A_VALUE)),
    }
}
