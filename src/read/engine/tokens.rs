//! Takes JSON's tokens from a machine one by one, for serde to read without a tree.

use alloc::borrow::ToOwned;
use alloc::string::String;
use core::ops::{ControlFlow, Range};

use super::{Machine, TextCursor};
use crate::model::event::Receiver;
use crate::{Event, Sink, Span};

/// The start of a value, or the end of a container.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TokenKind {
    Null,
    False,
    True,
    Number,
    String,
    Array,
    Object,
    End,
    /// No step has given one yet.
    Due,
    /// The input has ended in good order.
    Finished,
    Invalid,
}

/// What a machine's latest step gave.
pub(crate) struct Tokens<'a> {
    input: &'a str,
    pub rest: &'a str,
    pub latest: TokenKind,
    /// How many containers are open. An error closes them all.
    pub depth: usize,
    key: Kept,
    text: Kept,
}

/// A range of the input, or else a copy.
#[derive(Default)]
struct Kept {
    range: Range<usize>,
    copy: String,
}

/// A text, and the same again if it is part of the input.
pub(crate) type Text<'k, 'a> = (&'k str, Option<&'a str>);

impl Kept {
    /// No input has this range, so `get` takes the copy.
    const COPIED: Range<usize> = usize::MAX..usize::MAX;

    #[inline(always)]
    fn set(&mut self, text: &str, input: &str) {
        let start = text.as_ptr().addr().wrapping_sub(input.as_ptr().addr());
        self.range = start..start.wrapping_add(text.len());
        if start >= input.len() {
            self.copy_from(text);
        }
    }

    #[inline(never)]
    fn copy_from(&mut self, text: &str) {
        self.range = Self::COPIED;
        text.clone_into(&mut self.copy);
    }

    #[inline]
    fn get<'k, 'a: 'k>(&'k self, input: &'a str) -> Text<'k, 'a> {
        let lasting = input.get(self.range.clone());
        (lasting.unwrap_or(&self.copy), lasting)
    }
}

impl<'a> Tokens<'a> {
    #[inline]
    pub fn new(input: &'a str) -> Self {
        let rest = TextCursor::new(input, 0, false).after_bom().rest;
        let key = Kept::default();
        let text = Kept::default();
        Self { input, rest, latest: TokenKind::End, depth: 0, key, text }
    }

    /// The latest key.
    #[inline]
    pub fn key(&self) -> Text<'_, 'a> {
        self.key.get(self.input)
    }

    /// The latest string or number.
    #[inline]
    pub fn text(&self) -> Text<'_, 'a> {
        self.text.get(self.input)
    }
}

impl Sink for Tokens<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>, _: Span) {
        match event {
            Event::Key(key) => return self.key.set(key.text, self.input),
            Event::String(text) => self.text.set(text, self.input),
            Event::Number(number) => self.text.set(number.as_str(), self.input),
            Event::StartArray | Event::StartObject => self.depth += 1,
            Event::End => self.depth -= 1,
            _ => {}
        }
        self.latest = match event {
            Event::Null => TokenKind::Null,
            Event::Bool(false) => TokenKind::False,
            Event::Bool(true) => TokenKind::True,
            Event::Number(_) => TokenKind::Number,
            Event::String(_) => TokenKind::String,
            Event::StartArray => TokenKind::Array,
            Event::StartObject => TokenKind::Object,
            Event::End => TokenKind::End,
            _ => TokenKind::Invalid,
        };
    }
}

impl Receiver for Tokens<'_> {}

/// A machine whose steps give at most one token, after its key if it has one.
pub(crate) trait Tokenizer {
    fn advance(&mut self, tokens: &mut Tokens<'_>);
}

impl<M: Machine> Tokenizer for M {
    fn advance(&mut self, tokens: &mut Tokens<'_>) {
        let mut cursor =
            TextCursor { rest: tokens.rest, ..TextCursor::new(tokens.input, 0, false) };
        tokens.latest = TokenKind::Due;
        while tokens.latest == TokenKind::Due {
            match self.step(&mut cursor, tokens) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) => tokens.latest = TokenKind::Finished,
                Err(_) => {
                    tokens.latest = TokenKind::Invalid;
                    tokens.depth = 0;
                }
            }
        }
        tokens.rest = cursor.rest;
    }
}
