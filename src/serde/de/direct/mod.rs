//! Reads JSON's shapes into a type straight from their events, without a tree.
//!
//! It gives what the tree would give, or nothing. The caller then reads a tree, which has the spans and
//! the paths for an error.
//!
//! Read this file first, which moves through the tokens, and then `deserializer`.

mod access;
mod deserializer;

use serde::Deserialize;

use crate::read::engine::tokens::{TokenKind, Tokenizer, Tokens};
use crate::serde::refusal::Log;
use crate::settings::Settings;
use crate::{Error, ErrorKind};

/// Reads a whole text.
#[cfg(feature = "json")]
pub(crate) fn read_text<'de, T: Deserialize<'de>>(
    tokenizer: &mut dyn Tokenizer,
    text: &'de str,
    settings: &Settings,
) -> Option<T> {
    let mut direct = Direct::new(tokenizer, text, settings);
    let value = direct.read()?;
    direct.advance();
    (direct.tokens.latest == TokenKind::Finished).then_some(value)
}

/// Reads the array or object at the start of `text`, and gives its length too.
pub(crate) fn read_container<'de, T: Deserialize<'de>>(
    tokenizer: &mut dyn Tokenizer,
    text: &'de str,
    settings: &Settings,
) -> Option<(T, usize)> {
    let mut direct = Direct::new(tokenizer, text, settings);
    Some((direct.read()?, text.len() - direct.tokens.rest.len()))
}

struct Direct<'t, 'de> {
    tokenizer: &'t mut dyn Tokenizer,
    tokens: Tokens<'de>,
    /// How many options and newtypes have been entered at the latest token.
    wrappers: u8,
    max_depth: usize,
    needs_tree: bool,
}

impl<'t, 'de> Direct<'t, 'de> {
    #[inline]
    fn new(tokenizer: &'t mut dyn Tokenizer, text: &'de str, settings: &Settings) -> Self {
        let tokens = Tokens::new(text);
        let max_depth = settings.max_serde_depth;
        Self { tokenizer, tokens, wrappers: 0, max_depth, needs_tree: false }
    }

    /// Reads the next value, and passes all of it.
    #[inline(never)]
    fn read<T: Deserialize<'de>>(&mut self) -> Option<T> {
        let log = Log::open(core::ptr::from_ref(self).addr(), false);
        self.advance();
        let value = T::deserialize(&mut *self).ok()?;
        self.skip_to(0);
        let is_sure = !self.needs_tree && self.tokens.latest != TokenKind::Invalid;
        (is_sure && log.take().is_empty()).then_some(value)
    }

    #[inline]
    fn advance(&mut self) {
        self.wrappers = 0;
        self.tokenizer.advance(&mut self.tokens);
    }

    /// Passes what a visitor has ignored, or left after an error.
    #[inline]
    fn skip_to(&mut self, depth: usize) {
        while self.tokens.depth > depth {
            self.advance();
        }
    }

    /// Moves to the next member of the container at `depth`, and says whether there is one.
    #[inline]
    fn next_member(&mut self, depth: usize) -> Result<bool, Error> {
        if self.tokens.depth != depth && !self.return_to(depth)? {
            return Ok(false);
        }
        self.advance();
        match self.tokens.latest {
            TokenKind::End => Ok(false),
            TokenKind::Finished | TokenKind::Invalid => Err(self.give_up()),
            _ => Ok(true),
        }
    }

    /// Says whether that container is still open. After a fault in the input none is, which stops even
    /// a visitor that goes on after errors.
    #[inline(never)]
    fn return_to(&mut self, depth: usize) -> Result<bool, Error> {
        if self.tokens.depth < depth {
            return Ok(false);
        }
        self.skip_to(depth);
        if self.tokens.depth < depth { Err(self.give_up()) } else { Ok(true) }
    }

    #[cold]
    fn give_up(&mut self) -> Error {
        self.needs_tree = true;
        Error::plain(ErrorKind::Data, "")
    }

    /// A type may keep an error from inside a container, so that must be the tree's, with its path.
    #[inline]
    fn watched<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        if result.is_err() {
            self.needs_tree = true;
        }
        result
    }
}
