//! Nesting: `array`, `object` and `member` of RFC 8259. It uses the public API alone.

use alloc::borrow::Cow;

use super::grammar;
pub(super) use super::grammar::Due;
use crate::Expected::Symbol;
use crate::combinators::symbol;
use crate::format::{Container, Cursor, Format, Latest, Resume, SyncPoints};
use crate::{Error, Event};

/// What may stand between tokens. For RFC 8259 itself both are constants.
pub(super) trait Leniency: Copy {
    fn skip<'a>(self, cursor: &mut impl Cursor<'a>) -> Result<(), Error>;
    fn allows_trailing_commas(self) -> bool;
}

#[derive(Clone, Copy)]
struct Strict;

impl Leniency for Strict {
    #[inline(always)]
    fn skip<'a>(self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.skip_whitespace();
        Ok(())
    }

    #[inline(always)]
    fn allows_trailing_commas(self) -> bool {
        false
    }
}

impl Due {
    #[inline(always)]
    fn close<'a>(
        &mut self,
        closer: &'static str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        cursor.read_with(symbol(closer))?;
        *self = Self::Separator;
        cursor.give(Event::End)
    }

    #[inline(always)]
    fn pass<'a>(
        &mut self,
        separator: &'static str,
        due: Self,
        leniency: impl Leniency,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        cursor.read_with(symbol(separator))?;
        *self = due;
        leniency.skip(cursor)
    }

    /// Reads a key and its colon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key<'a>(
        &mut self,
        leniency: impl Leniency,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        if cursor.peek()? != Some(b'"') {
            return Err(cursor.expected("a key in double quotes"));
        }
        match grammar::string(cursor)? {
            Cow::Borrowed(key) => cursor.give(Event::Key(cursor.name(key)))?,
            Cow::Owned(key) => cursor.give(Event::Key(cursor.name(&key)))?,
        }
        *self = Self::Colon;
        leniency.skip(cursor)?;
        self.pass(":", Self::Value, leniency, cursor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match cursor.peek()? {
            Some(b'"') => match grammar::string(cursor)? {
                // Two arms, so that the usual one has nothing to drop.
                Cow::Borrowed(text) => cursor.give(Event::String(text))?,
                Cow::Owned(text) => cursor.give(Event::String(&text))?,
            },
            Some(b'-' | b'0'..=b'9') => {
                let number = grammar::number(cursor)?;
                cursor.give(Event::Number(number))?;
            }
            Some(b'[') => {
                cursor.read_with(symbol("["))?;
                *self = Self::FirstItem;
                return cursor.give(Event::StartArray);
            }
            Some(b'{') => {
                cursor.read_with(symbol("{"))?;
                *self = Self::FirstKey;
                return cursor.give(Event::StartObject);
            }
            Some(b'n') => {
                grammar::null(cursor)?;
                cursor.give(Event::Null)?;
            }
            _ => {
                let value = grammar::boolean(cursor)?;
                cursor.give(Event::Bool(value))?;
            }
        }
        *self = Self::Separator;
        Ok(())
    }

    /// Reads one value, closer or opener, with any comma and key before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step_with<'a>(
        &mut self,
        leniency: impl Leniency,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        leniency.skip(cursor)?;
        let is_key_due = match (cursor.peek()?, *self, cursor.container()) {
            (Some(b','), Self::Separator, Some(Container::Object)) => {
                self.pass(",", Self::Key, leniency, cursor)?;
                true
            }
            (Some(b','), Self::Separator, Some(_)) => {
                self.pass(",", Self::Item, leniency, cursor)?;
                false
            }
            (Some(b'}'), Self::Separator | Self::FirstKey, Some(Container::Object)) => {
                return self.close("}", cursor);
            }
            (Some(b']'), Self::Separator | Self::FirstItem, Some(Container::Array)) => {
                return self.close("]", cursor);
            }
            (_, Self::FirstKey | Self::Key, _) => true,
            (_, Self::FirstItem | Self::Item | Self::Value, _) => false,
            (_, Self::Colon, _) => {
                self.pass(":", Self::Value, leniency, cursor)?;
                false
            }
            (next, Self::Anything, Some(container)) => {
                *self = match (next, container) {
                    (Some(b',' | b']' | b'}'), _) => Self::Separator,
                    (_, Container::Object) => Self::Key,
                    _ => Self::Item,
                };
                return Ok(());
            }
            (.., Some(Container::Array)) => {
                return Err(cursor.expected_any(&[Symbol(","), Symbol("]")]));
            }
            (.., Some(_)) => return Err(cursor.expected_any(&[Symbol(","), Symbol("}")])),
            _ if cursor.latest() == Latest::Nothing => {
                *self = Self::Value;
                false
            }
            _ => {
                *self = Self::End;
                return cursor.finish();
            }
        };
        if leniency.allows_trailing_commas() {
            match (cursor.peek()?, *self) {
                (Some(b'}'), Self::Key) => return self.close("}", cursor),
                (Some(b']'), Self::Item) => return self.close("]", cursor),
                _ => {}
            }
        }
        if is_key_due {
            self.key(leniency, cursor)?;
        }
        self.value(cursor)
    }
}

impl Format for Due {
    const IS_RESUMABLE: bool = true;
    const FIXED_TOKENS: &[&str] = &["null", "true", "false"];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        self.step_with(Strict, cursor)
    }

    fn resume(&mut self, place: Resume) -> Option<SyncPoints> {
        *self = if place == Resume::AtValue { Self::Value } else { Self::Anything };
        Some(SyncPoints::new(&[","], &[("\"", "\""), ("'", "'"), ("//", "\n"), ("/*", "*/")]))
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        super::hints::add(error, found, *self)
    }
}
