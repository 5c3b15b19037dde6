//! Reads JSON's shapes into a type straight from their events, without a tree.
//!
//! It gives what the tree would give, or nothing. The caller then reads a tree, which has the spans and
//! the paths for an error.

mod access;
mod deserializer;
mod sources;

use serde::Deserialize;

pub(crate) use self::sources::{read_queued, read_text};
use crate::serde::refusal::Log;
use crate::{Error, ErrorKind};

/// The start of a value, or the end of a container.
#[derive(Clone, Copy, PartialEq)]
enum Token {
    Null,
    False,
    True,
    Number,
    String,
    Array,
    Object,
    End,
    /// The input is malformed, or has ended.
    Invalid,
}

/// A text, and the same again if it lasts as long as the input.
type Text<'a, 'de> = (&'a str, Option<&'de str>);

trait Source<'de> {
    /// Passes any key, and the token after it.
    fn advance(&mut self) -> Token;

    /// The latest key.
    fn key(&self) -> Text<'_, 'de>;

    /// The latest string or number.
    fn text(&self) -> Text<'_, 'de>;
}

struct Direct<S> {
    source: S,
    token: Token,
    /// How many options and newtypes have been entered at this token.
    wrappers: u8,
    /// How many containers are open after this token.
    depth: usize,
    max_depth: usize,
    needs_tree: bool,
}

impl<'de, S: Source<'de>> Direct<S> {
    /// Reads the source's next value, and passes all of it.
    #[inline]
    fn read<T: Deserialize<'de>>(source: S, max_depth: usize) -> Option<(T, S)> {
        let mut direct =
            Self { source, token: Token::End, wrappers: 0, depth: 0, max_depth, needs_tree: false };
        let log = Log::open(core::ptr::from_ref(&direct).addr(), false);
        direct.advance();
        let value = T::deserialize(&mut direct).ok()?;
        direct.skip_to(0);
        (!direct.needs_tree && log.take().is_empty()).then_some((value, direct.source))
    }

    #[inline(never)]
    fn advance(&mut self) -> Token {
        (self.token, self.wrappers) = (self.source.advance(), 0);
        match self.token {
            Token::Array | Token::Object => self.depth += 1,
            Token::End => self.depth -= 1,
            // All containers end here, even for a visitor that goes on after errors.
            Token::Invalid => (self.depth, self.needs_tree) = (0, true),
            _ => {}
        }
        self.token
    }

    /// Passes what a visitor has ignored, or left after an error.
    #[inline]
    fn skip_to(&mut self, depth: usize) {
        while self.depth > depth {
            self.advance();
        }
    }

    /// Moves to the next member of the container at `depth`, and says whether there is one.
    #[inline(always)]
    fn next_member(&mut self, depth: usize) -> Result<bool, Error> {
        if self.depth != depth {
            if self.depth < depth {
                return Ok(false);
            }
            self.skip_to(depth);
            if self.depth < depth {
                return Err(self.give_up());
            }
        }
        match self.advance() {
            Token::End => Ok(false),
            Token::Invalid => Err(self.give_up()),
            _ => Ok(true),
        }
    }

    #[cold]
    fn give_up(&mut self) -> Error {
        self.needs_tree = true;
        Error::plain(ErrorKind::Data, "")
    }

    /// A type may keep an error from inside a container, so that must be the tree's, with its path.
    #[inline(always)]
    fn watched<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        if result.is_err() {
            self.needs_tree = true;
        }
        result
    }
}
