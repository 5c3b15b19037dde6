//! Nesting: arrays, objects, elements, and the choice between object and pragma.
//!
//! Read `next`, at the end of this file, first.

#[cfg(feature = "recovery")]
mod resume;

use super::Edition;
use super::dead_ends::DeadEnds;
use super::grammar::{self, After, Head, Located};
use super::machine::{Due, Grammar, Parser};
use super::part::{Open, Part};
use crate::Expected::{Description, Symbol};
use crate::combinators::{Cause, Fault, Parsed, whitespace};
use crate::error::expected::A_VALUE;
use crate::model::event::Receiver;
use crate::read::engine::{GO_ON, Step, TextCursor};
use crate::{Error, ErrorKind, Event, Name};

pub(super) type Parser2018 = Parser<First>;

/// What this edition keeps beside the state that all have.
#[derive(Default)]
pub(super) struct First {
    dead_ends: DeadEnds,
}

/// The gaps of `{a b:1}` on the fast path. `{a /* c */ b:1}` fails, and `doubtful_brace` reads it again.
#[inline(always)]
fn only_whitespace(input: &str, _: After) -> Parsed<'_, ()> {
    whitespace(input).map(|(rest, _)| (rest, ()))
}

#[inline(always)]
fn name<'t>(token: &'t Located<'_>, cursor: &TextCursor<'_>) -> Name<'t> {
    Name::new(&token.text, cursor.span(token.from, token.to))
}

impl Parser<First> {
    #[inline(always)]
    fn open(&mut self, part: Part, cursor: &TextCursor<'_>) -> Result<(), Error> {
        let closer = if part == Part::Array { b']' } else { b'}' };
        self.nesting
            .open(Open { part, closer, keys: self.keys.scope() }, cursor.offset(cursor.rest))?;
        self.due = Due::Member;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        self.nesting.close();
        out.event(Event::End, cursor.bump());
        self.due = Due::SeparatorOrMember;
        GO_ON
    }

    #[inline(always)]
    fn close_brace(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        self.keys.close(&self.nesting.innermost.keys);
        self.close(cursor, out)
    }

    #[inline(always)]
    fn entry(
        &mut self,
        key: Name<'_>,
        cursor: &TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        self.add_key(key, false, cursor)?;
        out.event(Event::Key(key), key.span);
        Ok(())
    }

    #[inline(always)]
    fn property(
        &mut self,
        key: Name<'_>,
        cursor: &TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        self.add_key(key, true, cursor)?;
        out.event(Event::Attribute(key), key.span);
        Ok(())
    }

    /// Reads a key and its colon. A string without a colon is the first of an element's contents.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        let is_object = self.nesting.innermost.part == Part::Object;
        let expected: &[_] = if is_object {
            &[Description("a key"), Symbol("}")]
        } else {
            &[Description("a property"), grammar::ANY_CONTENTS, Symbol("}")]
        };
        let (rest, token) = cursor.check(grammar::key(cursor.rest, expected))?;
        let (rest, has_comments) = cursor.check(grammar::gap(rest))?;
        self.has_comments |= has_comments;
        let key = name(&token, cursor);
        if let Some(value) = rest.strip_prefix(':') {
            cursor.rest = value;
            return if is_object {
                self.entry(key, cursor, out)
            } else {
                self.property(key, cursor, out)
            };
        }
        if is_object || !grammar::starts_string(token.from) {
            return Err(Error::unexpected(&[Symbol(":")], rest, cursor.offset(rest)));
        }
        cursor.need_all_of(rest, "//")?;
        self.nesting.innermost.part = Part::Contents;
        self.text(&token.text, token.to, cursor, out);
        Ok(())
    }

    /// Takes a string among contents, where those that adjoin merge and empty ones vanish.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text<'a>(
        &mut self,
        text: &str,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) {
        let span = cursor.advance(rest);
        if text.is_empty() {
            return;
        }
        match whitespace::<_, Fault<_>>(rest) {
            Ok((next, _)) if next.starts_with(['{', '}']) && self.text.is_empty() => {
                cursor.rest = next;
                out.event(Event::String(text), span);
            }
            _ => self.text.extend(span).push_str(text),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        match cursor.peek() {
            Some(b'"' | b'\'') => {
                let (rest, text) = cursor.check(grammar::string(cursor.rest))?;
                if cursor.is_partial && rest.is_empty() && grammar::could_grow(cursor.rest) {
                    cursor.need(rest, "")?;
                }
                if self.nesting.innermost.part == Part::Contents {
                    self.text(&text, rest, cursor, out);
                } else {
                    out.event(Event::String(&text), cursor.advance(rest));
                }
            }
            Some(b'0'..=b'9' | b'-' | b'+' | b'.' | b'I' | b'N') => {
                let (rest, number) = match grammar::number(cursor.rest) {
                    Err(nom::Err::Error(_)) => return Err(cursor.expected(&[Description(A_VALUE)])),
                    result => cursor.check(result)?,
                };
                cursor.need(rest, "")?;
                out.event(Event::Number(number), cursor.advance(rest));
            }
            Some(b'[') => {
                self.open(Part::Array, cursor)?;
                out.event(Event::StartArray, cursor.bump());
                return GO_ON;
            }
            Some(b'{') => return self.brace(cursor, out),
            _ => {
                let (rest, literal) = cursor.check(grammar::literal(cursor.rest))?;
                cursor.need(rest, "")?;
                out.literal(literal, cursor.advance(rest));
            }
        }
        self.due = Due::SeparatorOrMember;
        GO_ON
    }

    #[inline(always)]
    fn brace(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if !self.own.dead_ends.lie_ahead(cursor.offset(cursor.rest))
            && let Ok((rest, head)) = grammar::head(cursor.rest, only_whitespace)
        {
            return self.start(head, rest, cursor, out);
        }
        cursor.out_of_line(|cursor| self.doubtful_brace(cursor, out))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'a>(
        &mut self,
        head: Head<'a>,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        match head {
            Head::Object(key) => {
                self.open(Part::Object, cursor)?;
                out.event(Event::StartObject, cursor.bump());
                cursor.rest = rest;
                if let Some(key) = key {
                    self.entry(name(&key, cursor), cursor, out)?;
                }
            }
            Head::Properties { name: type_name, key } => {
                self.open(Part::Properties, cursor)?;
                out.event(
                    Event::StartElement(name(&type_name, cursor)),
                    cursor.advance(type_name.to),
                );
                cursor.rest = rest;
                self.property(name(&key, cursor), cursor, out)?;
            }
            Head::Contents { name: type_name, text } => {
                self.open(Part::Contents, cursor)?;
                out.event(
                    Event::StartElement(name(&type_name, cursor)),
                    cursor.advance(type_name.to),
                );
                cursor.rest = rest;
                if let Some(text) = text {
                    out.event(Event::String(&text.text), cursor.span(text.from, text.to));
                }
            }
        }
        GO_ON
    }

    /// A `{` that may be a pragma. If it is neither, the error says why it is no object.
    #[inline(never)]
    fn doubtful_brace(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let failure = match self.own.dead_ends.attempt(cursor) {
            Ok((rest, head)) => {
                self.has_comments |= self.own.dead_ends.passed_comments();
                return self.start(head, rest, cursor, out);
            }
            Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => fault,
            Err(incomplete) => return Err(Error::from_fault(incomplete, cursor.end)),
        };
        let pragma = grammar::pragma(cursor.rest);
        let is_open_ended = matches!(failure.cause, Cause::Unclosed { .. });
        let fails_inside = pragma.as_ref().is_ok_and(|(rest, _)| rest.len() < failure.input.len());
        if cursor.is_partial
            && failure.cause != Cause::Unexpected
            && (is_open_ended || !fails_inside)
        {
            let error = Error::from_fault(nom::Err::Error(failure), cursor.end);
            if is_open_ended || cursor.may_go_on(error.span()) {
                return Err(error);
            }
        }
        match pragma {
            Ok((rest, text)) => {
                self.own.dead_ends.remember(cursor.offset(rest));
                out.event(Event::Pragma(&text), cursor.advance(rest));
                self.due = Due::SeparatorOrMember;
                GO_ON
            }
            Err(unclosed @ nom::Err::Failure(_)) if !is_open_ended => {
                Err(Error::from_fault(unclosed, cursor.end))
            }
            Err(_) => {
                let reason = grammar::head(cursor.rest, |input, _| {
                    grammar::gap(input).map(|(rest, _)| (rest, ()))
                })
                .err();
                let error =
                    Error::from_fault(reason.unwrap_or(nom::Err::Error(failure)), cursor.end);
                Err(match error.kind() {
                    ErrorKind::UnexpectedEnd => error.blaming_opener(
                        "object",
                        "}",
                        cursor.span(cursor.rest, &cursor.rest[1..]),
                    ),
                    _ => error,
                })
            }
        }
    }
}

impl Grammar for First {
    const EDITION: Edition = Edition::February2018;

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
}

impl Parser<First> {
    /// Reads one value, opener or closer, with any comma and key before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        self.skip_trivia(cursor)?;
        if self.due != Due::Value {
            let part = self.nesting.innermost.part;
            if cursor.peek() == Some(b',')
                && self.due == Due::SeparatorOrMember
                && !matches!(part, Part::Top | Part::Contents)
            {
                cursor.bump();
                self.due = Due::Member;
                self.skip_trivia(cursor)?;
            }
            match (part, cursor.peek()) {
                (Part::Array, Some(b']')) => return self.close(cursor, out),
                (Part::Array, _) => {}
                (Part::Object | Part::Properties, Some(b'}')) => {
                    return self.close_brace(cursor, out);
                }
                (Part::Properties, Some(b'{')) => self.nesting.innermost.part = Part::Contents,
                (Part::Object | Part::Properties, _) => {
                    self.member(cursor, out)?;
                    if self.due != Due::Value {
                        return GO_ON;
                    }
                    self.skip_trivia(cursor)?;
                }
                (Part::Contents, Some(b'"' | b'\'')) => {}
                (Part::Contents, Some(b'{')) => self.text.flush(out),
                (Part::Contents, Some(b'}')) => {
                    self.text.flush(out);
                    return self.close_brace(cursor, out);
                }
                (Part::Contents, _) => return Err(cursor.expected(grammar::CONTENTS)),
                (Part::Top, Some(_)) if self.many => {}
                _ => return cursor.finish(),
            }
        }
        self.value(cursor, out)
    }
}
