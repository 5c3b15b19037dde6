//! Nesting in 0.11 and 1.0.
//!
//! Read `next`, at the end of this file, first.

#[cfg(feature = "recovery")]
mod resume;
mod values;

use alloc::borrow::Cow;

use super::super::Edition;
use super::super::grammar::{self as first, starts_string};
use super::super::machine::{Due, Grammar, Parser};
use super::super::part::{Open, Part};
use super::grammar;
use super::lists::Lists;
use crate::Expected::{Description, Symbol};
use crate::combinators::{Cause, Parsed, mismatch, trivia, whitespace};
use crate::model::event::Receiver;
use crate::read::engine::{GO_ON, Step, TextCursor};
use crate::{Error, Event, Name, Span};

/// What an opening bracket starts.
#[derive(Clone, Copy)]
struct Opening<'e> {
    event: Event<'e>,
    part: Part,
    closer: u8,
}

impl<'e> Opening<'e> {
    const ARRAY: Self = Self { event: Event::StartArray, part: Part::Array, closer: b']' };
    const OBJECT: Self = Self { event: Event::StartObject, part: Part::Object, closer: b'}' };

    #[inline(always)]
    fn element(name: Name<'e>, closer: u8) -> Self {
        Self { event: Event::StartElement(name), part: Part::Properties, closer }
    }
}

pub(in crate::dialects::mark) type Parser0_11 = Parser<Later<false>>;
pub(in crate::dialects::mark) type Parser1_0 = Parser<Later<true>>;

/// What these editions keep beside the state that all have.
#[derive(Default)]
pub(in crate::dialects::mark) struct Later<const IS_1_0: bool> {
    lists: Lists,
}

impl<const IS_1_0: bool> Parser<Later<IS_1_0>> {
    #[inline(never)]
    fn comments<'a>(&mut self, input: &'a str) -> Parsed<'a, ()> {
        trivia(|input| grammar::comment(input).inspect(|_| self.has_comments = true))(input)
    }

    /// The text at the next token after `rest`, once that is certain. Nothing is committed.
    #[inline(always)]
    fn look_past<'a>(&mut self, rest: &'a str, cursor: &TextCursor<'a>) -> Result<&'a str, Error> {
        let (mut next, _) = cursor.check(whitespace(rest))?;
        if first::may_open_comment(next.as_bytes()) {
            (next, ()) = cursor.check(self.comments(next))?;
        }
        cursor.need_all_of(next, "//")?;
        Ok(next)
    }

    #[inline(always)]
    fn quoted(input: &str) -> Parsed<'_, Cow<'_, str>> {
        if IS_1_0 { grammar::quoted_1_0(input) } else { first::string(input) }
    }

    /// `Key ::= Name | Quoted`
    #[inline(always)]
    fn key<'a>(
        input: &'a str,
        expected: &'static [crate::Expected<'static>],
    ) -> Parsed<'a, Cow<'a, str>> {
        match first::identifier(input) {
            _ if starts_string(input) => Self::quoted(input),
            Ok((rest, name)) => Ok((rest, name.into())),
            Err(_) => mismatch(input, Cause::ExpectedAnyOf(expected)),
        }
    }

    #[inline(always)]
    fn flush_text(&mut self, out: &mut impl Receiver) {
        if !self.text.is_empty() {
            self.count_item(out);
            self.text
                .flush(&mut |event: Event<'_>, span: Span| self.own.lists.give(event, span, out));
        }
    }

    #[inline(always)]
    fn count_item(&mut self, out: &mut impl Receiver) {
        if IS_1_0 && matches!(self.nesting.innermost.part, Part::List | Part::SplicedInList) {
            self.own.lists.count_item(out);
        }
    }

    #[inline(always)]
    fn give(&mut self, event: Event<'_>, span: Span, out: &mut impl Receiver) {
        if IS_1_0 { self.own.lists.give(event, span, out) } else { out.event(event, span) }
    }

    /// Ends any text before a value, and counts that value if it is in a list.
    #[inline(always)]
    fn before_value(&mut self, out: &mut impl Receiver) {
        if self.nesting.innermost.part.is_normalised() {
            self.flush_text(out);
            self.count_item(out);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<'a>(
        &mut self,
        event: Event<'_>,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        let span = cursor.advance(rest);
        match (event, self.nesting.innermost.part) {
            (Event::String(""), part) | (Event::Null, part) if part.is_normalised() => {}
            // The usual text stands alone, and needs no copy.
            (Event::String(_), Part::Contents)
                if self.text.is_empty()
                    && matches!(
                        rest.as_bytes().trim_ascii_start(),
                        [b'{' | b'}' | b'<' | b'>', ..]
                    ) =>
            {
                self.give(event, span, out)
            }
            (Event::String(text), part) if part.is_normalised() => {
                self.text.extend(span).push_str(text)
            }
            _ => {
                self.before_value(out);
                self.give(event, span, out);
            }
        }
        self.due = Due::SeparatorOrMember;
        GO_ON
    }

    #[inline(always)]
    fn open<'a>(
        &mut self,
        Opening { event, part, closer }: Opening<'_>,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        let span = cursor.advance(rest);
        self.before_value(out);
        self.nesting.open(Open { part, closer, keys: self.keys.scope() }, span.start)?;
        self.give(event, span, out);
        self.due =
            if IS_1_0 && part == Part::Properties { Due::SeparatorOrMember } else { Due::Member };
        GO_ON
    }

    #[inline(never)]
    fn open_list(&mut self, cursor: &mut TextCursor<'_>) -> Step {
        let part = match self.nesting.innermost.part {
            Part::Contents | Part::SplicedInContents => Part::SplicedInContents,
            Part::List | Part::SplicedInList => Part::SplicedInList,
            _ => Part::List,
        };
        self.nesting.open(
            Open { part, closer: b')', keys: self.keys.scope() },
            cursor.offset(cursor.rest),
        )?;
        let span = cursor.bump();
        if part == Part::List {
            self.own.lists.open(span);
        }
        self.due = Due::Member;
        GO_ON
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_at(&mut self, span: Span, out: &mut impl Receiver) -> Step {
        match self.nesting.innermost.part {
            Part::Array => self.give(Event::End, span, out),
            Part::SplicedInContents | Part::SplicedInList => {}
            Part::List => {
                self.flush_text(out);
                self.own.lists.close(span, out);
            }
            _ => {
                self.flush_text(out);
                self.keys.close(&self.nesting.innermost.keys);
                self.give(Event::End, span, out);
            }
        }
        self.nesting.close();
        self.due = Due::SeparatorOrMember;
        GO_ON
    }

    /// Gives a key whose `:` ends at `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bind<'a>(
        &mut self,
        key: Name<'_>,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        let is_property = self.nesting.innermost.part == Part::Properties;
        self.add_key(key, is_property, cursor)?;
        if is_property {
            self.give(Event::Attribute(key), key.span, out)
        } else {
            self.give(Event::Key(key), key.span, out)
        }
        cursor.rest = rest;
        Ok(())
    }

    /// Reads a key and its colon. In an element, anything else is the first of the contents.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pair(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Result<(), Error> {
        let is_object = self.nesting.innermost.part == Part::Object;
        match Self::key(cursor.rest, &[Description("a key"), Symbol("}")]) {
            Err(nom::Err::Error(_)) if !is_object => cursor.need_all_of(cursor.rest, "//")?,
            result => {
                let (rest, text) = cursor.check(result)?;
                let next = self.look_past(rest, cursor)?;
                if let Some(value) = next.strip_prefix(':') {
                    return self.bind(
                        Name::new(&text, cursor.span(cursor.rest, rest)),
                        value,
                        cursor,
                        out,
                    );
                }
                // A word with no colon could only have been a key, in 0.11.
                let is_cut = !IS_1_0 && !starts_string(cursor.rest) && matches!(next, "" | "/");
                if is_object || is_cut {
                    return Err(Error::unexpected(&[Symbol(":")], next, cursor.offset(next)));
                }
            }
        }
        self.nesting.innermost.part = Part::Contents;
        self.due = Due::Member;
        Ok(())
    }

    /// In 0.11, `{` opens an element unless `}` or a key with its colon follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn brace(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let inside = &cursor.rest[1..];
        let at_key = if IS_1_0 { "}" } else { self.look_past(inside, cursor)? };
        if at_key.starts_with('}') || at_key.is_empty() {
            return self.open(Opening::OBJECT, inside, cursor, out);
        }
        let (rest, text) = cursor.check(Self::key(at_key, first::NAME_OR_KEY))?;
        let name = Name::new(&text, cursor.span(at_key, rest));
        match self.look_past(rest, cursor)?.strip_prefix(':') {
            Some(value) => {
                let flow = self.open(Opening::OBJECT, inside, cursor, out)?;
                self.bind(name, value, cursor, out).map(|()| flow)
            }
            None => self.open(Opening::element(name, b'}'), rest, cursor, out),
        }
    }

    /// `'<' Symbol`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn angle_bracket(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        const NAME: &[crate::Expected<'static>] =
            &[Description("an element's name, bare or in single quotes")];
        let at_name = self.look_past(&cursor.rest[1..], cursor)?;
        let (rest, text) = cursor.check(Self::key(at_name, NAME))?;
        cursor.need(rest, "")?;
        if text.is_empty() || at_name.starts_with('"') {
            return Err(Error::unexpected(NAME, at_name, cursor.offset(at_name)));
        }
        let name = Name::new(&text, cursor.span(at_name, rest));
        self.open(Opening::element(name, b'>'), rest, cursor, out)
    }
}

impl<const IS_1_0: bool> Grammar for Later<IS_1_0> {
    const EDITION: Edition = if IS_1_0 { Edition::V1_0 } else { Edition::V0_11 };

    #[inline(always)]
    fn comment(input: &str) -> Parsed<'_, &str> {
        grammar::comment(input)
    }

    #[inline(always)]
    fn step(
        parser: &mut Parser<Self>,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step {
        parser.next(cursor, out)
    }

    fn held_length(&self) -> usize {
        self.lists.held_length()
    }
}

impl<const IS_1_0: bool> Parser<Later<IS_1_0>> {
    /// Says whether there was one. In 1.0 a `;` ends the properties.
    #[inline(always)]
    fn pass_separator(&mut self, cursor: &mut TextCursor<'_>) -> bool {
        let part = &mut self.nesting.innermost.part;
        match (cursor.peek(), *part) {
            (Some(b','), Part::Top | Part::Contents) => return false,
            (Some(b','), _) => {}
            (Some(b';'), Part::Properties) if IS_1_0 => *part = Part::Contents,
            (Some(b';'), Part::Top | Part::Contents) if IS_1_0 => {}
            _ => return false,
        }
        cursor.bump();
        self.due = Due::Member;
        true
    }

    /// Reads one value, opener or closer, with any separator and key before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        self.skip_trivia(cursor)?;
        if self.due != Due::Value {
            if self.due == Due::SeparatorOrMember && self.pass_separator(cursor) {
                self.skip_trivia(cursor)?;
            }
            let Open { part, closer, .. } = self.nesting.innermost;
            match (part, cursor.peek()) {
                (Part::Top, Some(_)) if self.many => {}
                (Part::Top, _) => return cursor.finish(),
                (_, next) if next == Some(closer) => return self.close_at(cursor.bump(), out),
                (Part::Object | Part::Properties, _) => {
                    self.pair(cursor, out)?;
                    if self.due != Due::Value {
                        return GO_ON;
                    }
                    self.skip_trivia(cursor)?;
                }
                (Part::Contents, _)
                    if !IS_1_0
                        && !matches!(
                            cursor.rest.as_bytes(),
                            [b'"' | b'\'' | b'{' | b'(', ..] | [b'[', b'#', ..]
                        ) =>
                {
                    return Err(cursor.expected(&[
                        Description("a string"),
                        Description("a binary"),
                        Description("a pragma"),
                        Symbol("{"),
                        Symbol("}"),
                    ]));
                }
                _ => {}
            }
        }
        self.value(cursor, out)
    }
}
