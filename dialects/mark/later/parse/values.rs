//! Chooses a value by its first byte, and reads the scalars.

use super::{Later, Opening, Parser, first, grammar};
use crate::Expected::Description;
use crate::combinators::{Fault, number};
use crate::error::expected::A_VALUE;
use crate::model::event::Receiver;
use crate::read::engine::{Step, TextCursor};
use crate::read::literal::reserved;
use crate::{Binary, Event};

impl<const IS_1_0: bool> Parser<Later<IS_1_0>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        match number(if IS_1_0 { grammar::NUMBER_1_0 } else { first::NUMBER })(cursor.rest) {
            Ok((rest, found)) => {
                cursor.need(rest, "")?;
                self.scalar(Event::Number(found), rest, cursor, out)
            }
            Err(failure) => cursor.out_of_line(|cursor| self.no_number(failure, cursor, out)),
        }
    }

    /// In 1.0 it may still be a decimal, such as `1.5n`.
    #[cold]
    #[inline(never)]
    fn no_number<'a>(
        &mut self,
        failure: nom::Err<Fault<&'a str>>,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        let decimal = match failure {
            nom::Err::Error(_) => return Err(cursor.expected(&[Description(A_VALUE)])),
            _ if IS_1_0 => number(grammar::DECIMAL)(cursor.rest).map_err(|_: nom::Err<()>| failure),
            _ => Err(failure),
        };
        let (rest, found) = cursor.check(decimal)?;
        cursor.need(rest, "")?;
        self.scalar(Event::Decimal(found), rest, cursor, out)
    }

    /// A keyword, a bare string or symbol, a datetime or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let Ok((rest, word)) = first::identifier(cursor.rest) else {
            return Err(cursor.expected(&[Description(A_VALUE)]));
        };
        cursor.need(rest, "")?;
        match (reserved(word), word) {
            (Some(Event::Bool(value)), _) => self.scalar(Event::Bool(value), rest, cursor, out),
            (Some(_), _) => self.scalar(Event::Null, rest, cursor, out),
            _ => cursor.out_of_line(|cursor| self.rare(word, cursor, out)),
        }
    }

    #[inline(never)]
    fn rare(&mut self, word: &str, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let input = cursor.rest;
        let rest = &cursor.rest[word.len()..];
        match (word, rest.as_bytes().first(), IS_1_0) {
            ("inf" | "nan", _, true) | ("Infinity" | "NaN", _, false) => self.number(cursor, out),
            ("t", Some(b'\''), true) => cursor
                .check(grammar::datetime(input))
                .and_then(|(rest, text)| self.scalar(Event::Datetime(text), rest, cursor, out)),
            ("b", Some(b'\''), true) | ("[#", ..) => {
                let (rest, text) = cursor.check(if IS_1_0 {
                    grammar::binary_1_0(input)
                } else {
                    grammar::binary_0_11(input)
                })?;
                self.scalar(Event::Binary(Binary(&text)), rest, cursor, out)
            }
            // Read as a word and a string, a datetime or binary of 1.0 would pass in silence.
            ("t" | "b", Some(b'\''), false) => Err(cursor.expected(&[Description(A_VALUE)])),
            ("(", ..) => cursor
                .check(grammar::pragma(input))
                .and_then(|(rest, text)| self.scalar(Event::Pragma(&text), rest, cursor, out)),
            _ => self.scalar(
                if IS_1_0 { Event::Symbol(word) } else { Event::String(word) },
                rest,
                cursor,
                out,
            ),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        match cursor.rest.as_bytes() {
            [quote @ (b'"' | b'\''), ..] => {
                let (rest, text) = cursor.check(Self::quoted(cursor.rest))?;
                if !IS_1_0 && cursor.is_partial && first::could_grow(cursor.rest) {
                    cursor.need(rest, "")?;
                }
                if IS_1_0 && *quote == b'\'' {
                    self.scalar(Event::Symbol(&text), rest, cursor, out)
                } else {
                    self.scalar(Event::String(&text), rest, cursor, out)
                }
            }
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => self.number(cursor, out),
            [b'[', b'#', ..] if !IS_1_0 => {
                cursor.out_of_line(|cursor| self.rare("[#", cursor, out))
            }
            [b'[', ..] => {
                cursor.need_all_of(cursor.rest, if IS_1_0 { "" } else { "[#" })?;
                self.open(Opening::ARRAY, &cursor.rest[1..], cursor, out)
            }
            [b'{', ..] => self.brace(cursor, out),
            [b'<', ..] if IS_1_0 => self.angle_bracket(cursor, out),
            [b'(', ..] => cursor.out_of_line(|cursor| {
                if IS_1_0 { self.open_list(cursor) } else { self.rare("(", cursor, out) }
            }),
            // A document without a value is a list without an item.
            [] if IS_1_0 && !cursor.is_partial && self.nesting.depth() == 0 => {
                self.scalar(Event::Null, cursor.rest, cursor, out)
            }
            _ => self.word(cursor, out),
        }
    }
}
