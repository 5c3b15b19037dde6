//! The productions of RFC 8259. It uses the public API alone.

use alloc::borrow::Cow;

use crate::Expected::{self, Description, Symbol};
use crate::combinators::{
    self, ListSyntax, NumberSyntax, block_comment, json_string, line_comment,
};
use crate::format::{
    Container, Cursor, Format, Input, Latest, Padding, Parsed, Resume, SyncPoints,
};
use crate::nom::{Parser, branch::alt};
use crate::{Error, Event};

/// JSON itself. It is a type of its own so that it pays nothing for the extensions.
#[derive(Clone, Copy)]
pub(super) struct Strict;

impl Format for Strict {
    const FIXED_TOKENS: &[&str] = &["null", "true", "false"];

    /// `ws = *( %x20 / %x09 / %x0A / %x0D )`
    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        &Padding::WHITESPACE
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        step(&OBJECT, &ARRAY, cursor)
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(sync_points(&OPAQUE[..1]))
    }
}

/// JSON as editors read it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lenient {
    pub has_comments: bool,
    pub has_trailing_commas: bool,
}

impl Format for Lenient {
    const FIXED_TOKENS: &[&str] = &["null", "true", "false", "//"];

    fn padding(&self) -> &'static Padding {
        const COMMENTS: Padding = Padding::WHITESPACE.comments(&["//", "/*"], comment);
        if self.has_comments { &COMMENTS } else { &Padding::WHITESPACE }
    }

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        let list =
            |list: ListSyntax| if self.has_trailing_commas { list.last_separator() } else { list };
        step(&list(OBJECT), &list(ARRAY), cursor)
    }

    fn resume(&mut self, _: Resume) -> Option<SyncPoints> {
        Some(sync_points(if self.has_comments { OPAQUE } else { &OPAQUE[..1] }))
    }
}

const OPAQUE: &[(&str, &str)] = &[("\"", "\""), ("//", "\n"), ("/*", "*/")];

fn sync_points(opaque: &'static [(&'static str, &'static str)]) -> SyncPoints {
    SyncPoints::new(&[","], opaque).brackets(&[("[", "]"), ("{", "}")]).marks(&[":", "\\\\"])
}

/// Reads one value, opener or closer, with any comma and key before it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step<'a>(
    object: &ListSyntax,
    array: &ListSyntax,
    cursor: &mut impl Cursor<'a>,
) -> Result<(), Error> {
    let is_value_due = match cursor.container() {
        Some(Container::Array) => cursor.has_member(array)?,
        Some(_) if cursor.latest() == Latest::Key => name_separator(cursor)?,
        Some(_) => cursor.has_member(object)? && member(cursor)?,
        None => json_text(cursor)?,
    };
    if is_value_due { value(cursor) } else { Ok(()) }
}

/// `JSON-text = ws value ws`
#[inline(always)]
fn json_text<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if cursor.latest() == Latest::Nothing { Ok(true) } else { cursor.finish().map(|()| false) }
}

/// `name-separator = ws %x3A ws`
#[inline(always)]
fn name_separator<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if cursor.separator(&[":"])? { Ok(true) } else { Err(cursor.expected_any(&[Symbol(":")])) }
}

/// `value = false / null / true / object / array / number / string`
#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    match cursor.peek()? {
        Some(b'"') => match string(cursor)? {
            // Two arms, so that the usual one has nothing to drop.
            Cow::Borrowed(text) => cursor.give(Event::String(text)),
            Cow::Owned(text) => cursor.give(Event::String(&text)),
        },
        Some(b'-' | b'0'..=b'9') => {
            let number = cursor.read_with(
                #[inline(always)]
                |input| combinators::number(NUMBER)(input),
            )?;
            cursor.give(Event::Number(number))
        }
        Some(b'{') => cursor.open(&OBJECT, Event::StartObject),
        Some(b'[') => cursor.open(&ARRAY, Event::StartArray),
        _ if cursor.accept("null")? => cursor.give(Event::Null),
        _ if cursor.accept("true")? => cursor.give(Event::Bool(true)),
        _ if cursor.accept("false")? => cursor.give(Event::Bool(false)),
        _ => Err(cursor.expected("a value")),
    }
}

/// `object = begin-object [ member *( value-separator member ) ] end-object`
const OBJECT: ListSyntax = ListSyntax::new("{", "}");

pub(super) const KEY: Expected<'static> = Description("a key in double quotes");

/// `member = string name-separator value`, as far as its value.
#[cfg_attr(not(debug_assertions), inline(always))]
fn member<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    if !cursor.is_at("\"")? {
        return Err(cursor.expected_any(&[KEY]));
    }
    match string(cursor)? {
        Cow::Borrowed(key) => cursor.give(Event::Key(cursor.name(key)))?,
        Cow::Owned(key) => cursor.give(Event::Key(cursor.name(&key)))?,
    }
    name_separator(cursor)
}

/// `array = begin-array [ value *( value-separator value ) ] end-array`
const ARRAY: ListSyntax = ListSyntax::new("[", "]");

/// `number = [ minus ] int [ frac ] [ exp ]`
pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.boundary();

/// `string = quotation-mark *char quotation-mark`
#[expect(clippy::redundant_closure, reason = "a function that is passed by name is not inlined")]
#[inline(always)]
fn string<'a>(cursor: &mut impl Cursor<'a>) -> Result<Cow<'a, str>, Error> {
    cursor.read_with(
        #[inline(always)]
        |input| json_string(input),
    )
}

pub(super) fn comment(input: Input<'_>) -> Parsed<'_, &str> {
    alt((line_comment("//"), block_comment("/*", "*/"))).parse_complete(input)
}
