//! Nesting: `array`, `object` and `member` of RFC 8259. It uses the public API alone.

use super::grammar;
use crate::combinators::symbol;
use crate::format::{Container, Cursor, Format, Latest};
use crate::{Error, Event};

/// What comes next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Due {
    FirstItem,
    Item,
    FirstKey,
    Key,
    Colon,
    Value,
    Separator,
    /// The end, or a value at the top level.
    #[default]
    End,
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
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        cursor.read_with(symbol(separator))?;
        *self = due;
        cursor.skip_whitespace();
        Ok(())
    }

    #[inline(always)]
    fn value<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match cursor.peek()? {
            Some(b'"') => {
                let text = grammar::string(cursor)?;
                cursor.give(Event::String(&text))?;
            }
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
}

impl Format for Due {
    const IS_RESUMABLE: bool = true;

    #[inline(always)]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        cursor.skip_whitespace();
        if matches!(self, Self::Separator | Self::End) {
            match (cursor.container(), cursor.peek()?) {
                (Some(Container::Array), Some(b',')) => self.pass(",", Self::Item, cursor)?,
                (Some(Container::Array), Some(b']')) => return self.close("]", cursor),
                (Some(Container::Array), _) => return Err(cursor.expected("`,` or `]`")),
                (Some(_), Some(b',')) => self.pass(",", Self::Key, cursor)?,
                (Some(_), Some(b'}')) => return self.close("}", cursor),
                (Some(_), _) => return Err(cursor.expected("`,` or `}`")),
                (None, _) if cursor.latest() == Latest::Nothing => *self = Self::Value,
                (None, _) => {
                    *self = Self::End;
                    return cursor.finish();
                }
            }
        }
        match (*self, cursor.peek()?) {
            (Self::FirstItem, Some(b']')) => return self.close("]", cursor),
            (Self::FirstKey, Some(b'}')) => return self.close("}", cursor),
            (Self::FirstKey | Self::Key, Some(b'"')) => {
                let key = grammar::string(cursor)?;
                cursor.give(Event::Key(cursor.name(&key)))?;
                *self = Self::Colon;
                cursor.skip_whitespace();
            }
            (Self::FirstKey | Self::Key, _) => {
                return Err(cursor.expected("a key in double quotes"));
            }
            _ => {}
        }
        if *self == Self::Colon {
            self.pass(":", Self::Value, cursor)?;
        }
        self.value(cursor)
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        super::hints::add(error, found, *self)
    }
}
