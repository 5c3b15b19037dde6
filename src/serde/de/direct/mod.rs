//! Reads JSON into a type without a tree, by calling the token combinator that the type asks for.
//!
//! It gives what the tree would give, or nothing. The caller then reads a tree, which has the spans and
//! the paths for an error.
//!
//! Read this file first, which moves through the text, and then `deserializer`.

mod access;
mod deserializer;

use alloc::borrow::Cow;

use serde::Deserialize;

use super::calls::Calls;
use crate::combinators::{NumberSyntax, json_string, number, whitespace};
use crate::serde::refusal::Log;
use crate::{Error, ErrorKind};

/// Reads a whole text, in which containers may nest `max_depth` deep.
#[cfg(feature = "json")]
pub(crate) fn read_text<'de, T: Deserialize<'de>>(text: &'de str, max_depth: usize) -> Option<T> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let (value, length) = read_value(text, max_depth)?;
    let (rest, _) = whitespace::<_, ()>(&text[length..]).ok()?;
    rest.is_empty().then_some(value)
}

/// Reads the value at the start of `text`, and gives its length too.
#[inline(never)]
pub(crate) fn read_value<'de, T: Deserialize<'de>>(
    text: &'de str,
    max_depth: usize,
) -> Option<(T, usize)> {
    let calls = Calls::of_serde_json();
    let mut direct = Direct { rest: text, room: max_depth, wrappers: 0, calls, needs_tree: false };
    let log = Log::open(core::ptr::from_ref(&direct).addr(), false);
    direct.skip_space();
    let value = direct.value(|direct| T::deserialize(direct)).ok()?;
    let is_sure = !direct.needs_tree && direct.calls.refusals() == 0 && log.take().is_empty();
    is_sure.then_some((value, text.len() - direct.rest.len()))
}

struct Direct<'de> {
    rest: &'de str,
    /// How many more containers may open.
    room: usize,
    /// How many options and newtypes have been entered at the value at hand.
    wrappers: u8,
    calls: Calls,
    needs_tree: bool,
}

/// Skipping recurses, so a deeper value that is ignored is left to the tree.
const MAX_SKIPPED_DEPTH: u8 = 128;

impl<'de> Direct<'de> {
    /// Lets `read` take the value that the text starts with, and passes that if it doesn't.
    #[inline(always)]
    fn value<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.wrappers = 0;
        let left = self.rest.len();
        // A type may keep an error from inside a container, so that must be the tree's, with its path.
        let value = read(self).inspect_err(|_| self.abandon())?;
        if self.rest.len() == left {
            self.skip(MAX_SKIPPED_DEPTH)?;
        }
        Ok(value)
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.rest.as_bytes().first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        if self.peek() <= b' ' {
            self.skip_some_space();
        }
    }

    #[inline]
    fn skip_some_space(&mut self) {
        if let Ok((rest, _)) = whitespace::<_, ()>(self.rest) {
            self.rest = rest;
        }
    }

    #[inline(always)]
    fn accept(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Passes whitespace and `token`.
    #[inline(always)]
    fn expect(&mut self, token: &str) -> Result<(), Error> {
        self.skip_space();
        if self.accept(token) { Ok(()) } else { Err(self.give_up()) }
    }

    #[inline(always)]
    fn string(&mut self) -> Result<Cow<'de, str>, Error> {
        let (rest, text) = json_string::<_, ()>(self.rest).map_err(|_| self.give_up())?;
        self.rest = rest;
        Ok(text)
    }

    #[inline(always)]
    fn number(&mut self) -> Result<&'de str, Error> {
        let parsed = number::<_, ()>(NumberSyntax::JSON)(self.rest);
        let (rest, number) = parsed.map_err(|_| self.give_up())?;
        self.rest = rest;
        Ok(number.as_str())
    }

    /// Reads a container's brackets, and lets `read` take the members between them.
    #[inline(always)]
    fn container<T>(
        &mut self,
        [opener, closer]: Brackets,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.room == 0 || !self.accept(opener) {
            return Err(self.give_up());
        }
        self.room -= 1;
        let result = read(self);
        self.room += 1;
        let value = result.inspect_err(|_| self.abandon())?;
        self.expect(closer)?;
        Ok(value)
    }

    /// Passes the comma before the next member, and says whether there is one.
    #[inline(always)]
    fn has_member(&mut self, [_, closer]: Brackets, is_first: &mut bool) -> Result<bool, Error> {
        self.skip_space();
        if self.rest.starts_with(closer) {
            return Ok(false);
        }
        if core::mem::take(is_first) || self.accept(",") {
            self.skip_space();
            return Ok(true);
        }
        // Even a visitor that goes on after errors must come to an end.
        if self.needs_tree { Ok(false) } else { Err(self.give_up()) }
    }

    /// Reads a key, and moves to its value.
    #[inline(always)]
    fn key(&mut self) -> Result<Cow<'de, str>, Error> {
        let key = self.string()?;
        self.expect(":")?;
        self.skip_space();
        // A visitor that takes only the keys would not notice that a value is missing.
        if matches!(self.peek(), b',' | b'}') { Err(self.give_up()) } else { Ok(key) }
    }

    /// Passes a value with up to `levels` of containers.
    #[inline(always)]
    fn skip(&mut self, levels: u8) -> Result<(), Error> {
        match self.peek() {
            b'"' => self.string().map(drop),
            b'n' => self.expect("null"),
            b't' => self.expect("true"),
            b'f' => self.expect("false"),
            b'[' | b'{' => self.skip_container(levels),
            _ => self.number().map(drop),
        }
    }

    fn skip_container(&mut self, levels: u8) -> Result<(), Error> {
        let levels = levels.checked_sub(1).ok_or_else(|| self.give_up())?;
        let mut is_first = true;
        if self.peek() == b'[' {
            return self.container(ARRAY, |direct| {
                while direct.has_member(ARRAY, &mut is_first)? {
                    direct.skip(levels)?;
                }
                Ok(())
            });
        }
        self.container(OBJECT, |direct| {
            while direct.has_member(OBJECT, &mut is_first)? {
                direct.key()?;
                direct.skip(levels)?;
            }
            Ok(())
        })
    }

    /// Leaves the work to the tree. Nothing more is read.
    #[inline(always)]
    fn abandon(&mut self) {
        self.needs_tree = true;
        self.rest = "";
    }

    #[cold]
    fn give_up(&mut self) -> Error {
        self.abandon();
        Error::plain(ErrorKind::Data, "")
    }
}

/// An opener and its closer.
type Brackets = [&'static str; 2];

const ARRAY: Brackets = ["[", "]"];
const OBJECT: Brackets = ["{", "}"];
