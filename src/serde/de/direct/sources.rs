//! Where the tokens come from: a machine on a whole text, or a reader's queue.

use alloc::borrow::ToOwned;
use alloc::string::String;
use core::ops::ControlFlow;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{Direct, Source, Text, Token};
use crate::engine::{Cursor, Machine};
use crate::event::Receiver;
use crate::options::Settings;
use crate::reader::Events;
use crate::span::offset_in;
use crate::{Event, Sink, Span};

#[inline(always)]
fn token(event: Event<'_>) -> Token {
    match event {
        Event::Null => Token::Null,
        Event::Bool(false) => Token::False,
        Event::Bool(true) => Token::True,
        Event::Number(_) => Token::Number,
        Event::String(_) => Token::String,
        Event::StartArray => Token::Array,
        Event::StartObject => Token::Object,
        Event::End => Token::End,
        _ => Token::Invalid,
    }
}

/// Each of the machine's steps must give one token, after its key if it has one.
pub(crate) fn read_text<'de, T: Deserialize<'de>>(
    machine: impl Machine,
    text: &'de str,
    settings: &Settings,
) -> Option<T> {
    if settings.expected_root.is_some() {
        return None;
    }
    let latest =
        Latest { input: text, token: Token::End, key: Kept::default(), text: Kept::default() };
    let source = Stepped {
        machine,
        rest: Cursor::new(text, 0, false).after_bom().rest,
        latest,
        is_finished: false,
    };
    let (value, mut source) = Direct::read(source, settings.max_serde_depth)?;
    source.advance();
    source.is_finished.then_some(value)
}

struct Stepped<'de, M> {
    machine: M,
    rest: &'de str,
    latest: Latest<'de>,
    is_finished: bool,
}

/// What one step gave.
struct Latest<'de> {
    input: &'de str,
    token: Token,
    key: Kept<'de>,
    text: Kept<'de>,
}

#[derive(Default)]
struct Kept<'de> {
    in_input: Option<&'de str>,
    copy: String,
}

impl<'de> Kept<'de> {
    #[inline(always)]
    fn set(&mut self, text: &str, input: &'de str) {
        self.in_input = offset_in(input, text).and_then(|at| input.get(at..at + text.len()));
        if self.in_input.is_none() {
            text.clone_into(&mut self.copy);
        }
    }

    #[inline(always)]
    fn get(&self) -> Text<'_, 'de> {
        (self.in_input.unwrap_or(&self.copy), self.in_input)
    }
}

impl Sink for Latest<'_> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>, _: Span) {
        match event {
            Event::Key(key) => return self.key.set(key.text, self.input),
            Event::String(text) => self.text.set(text, self.input),
            Event::Number(number) => self.text.set(number.as_str(), self.input),
            _ => {}
        }
        self.token = token(event);
    }
}

impl Receiver for Latest<'_> {}

impl<'de, M: Machine> Source<'de> for Stepped<'de, M> {
    #[inline(always)]
    fn advance(&mut self) -> Token {
        let mut cursor = Cursor { rest: self.rest, ..Cursor::new(self.latest.input, 0, false) };
        let step = self.machine.step(&mut cursor, &mut self.latest);
        self.rest = cursor.rest;
        match step {
            Ok(ControlFlow::Continue(())) => return self.latest.token,
            Ok(ControlFlow::Break(())) => self.is_finished = true,
            Err(_) => {}
        }
        Token::Invalid
    }

    #[inline(always)]
    fn key(&self) -> Text<'_, 'de> {
        self.latest.key.get()
    }

    #[inline(always)]
    fn text(&self) -> Text<'_, 'de> {
        self.latest.text.get()
    }
}

/// Reads the value that a reader's latest event started, and moves past it.
pub(crate) fn read_queued<T: DeserializeOwned>(events: &mut Events<'_>) -> Option<T> {
    let range = events.queue_plain_value()?;
    let source = Queued { events, next: range.start, key: "", text: "" };
    let (value, _) = Direct::read(source, events.settings.max_serde_depth)?;
    events.pass_queued(range);
    Some(value)
}

struct Queued<'q, 'a> {
    events: &'q Events<'a>,
    next: usize,
    key: &'q str,
    text: &'q str,
}

impl<'de> Source<'de> for Queued<'_, '_> {
    #[inline(always)]
    fn advance(&mut self) -> Token {
        loop {
            let event = self.events.queued(self.next);
            self.next += 1;
            match event {
                Event::Key(key) => {
                    self.key = key.text;
                    continue;
                }
                Event::String(text) => self.text = text,
                Event::Number(number) => self.text = number.as_str(),
                _ => {}
            }
            return token(event);
        }
    }

    #[inline(always)]
    fn key(&self) -> Text<'_, 'de> {
        (self.key, None)
    }

    #[inline(always)]
    fn text(&self) -> Text<'_, 'de> {
        (self.text, None)
    }
}
