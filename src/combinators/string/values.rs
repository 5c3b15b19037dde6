//! What a string is gathered into: text, bytes or pieces.

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use nom::{IResult, Parser};

use super::Piece;
use super::body::Value;
use crate::combinators::input::{Checked, left, run, slice};
use crate::combinators::{Source, TokenError, Unescaped};

pub(super) struct Characters<'a, 'p, P> {
    pub text: Cow<'a, str>,
    pub escape: &'p mut P,
}

impl<P> Characters<'_, '_, P> {
    #[inline(always)]
    fn copy(&mut self) -> &mut String {
        if let Cow::Borrowed(text) = self.text {
            let mut copy = String::with_capacity(text.len() + 64);
            copy.push_str(text);
            self.text = Cow::Owned(copy);
        }
        self.text.to_mut()
    }
}

impl<'a, I: Source<'a>, E: TokenError<I>, P: Parser<I, Output = Unescaped, Error = E>> Value<I, E>
    for Characters<'a, '_, P>
{
    #[inline(always)]
    fn push_plain(&mut self, input: &I, length: usize) -> Checked<(), E> {
        let text = slice(input, 0, length)?;
        match self.text {
            Cow::Borrowed("") => self.text = Cow::Borrowed(text),
            _ => self.copy().push_str(text),
        }
        Ok(())
    }

    fn push_line_feed(&mut self, _: &I, _: usize) {
        self.copy().push('\n');
    }

    #[inline(always)]
    fn push_escape(&mut self, input: I) -> IResult<I, (), E> {
        let length = left(&input);
        // The result is read where it lies. A copy would wait for the stores that have just made it.
        match run(self.escape, input) {
            Ok((rest, ref unescaped)) => {
                if left(&rest) < length {
                    unescaped.push_to(self.copy());
                }
                Ok((rest, ()))
            }
            Err(error) => Err(error),
        }
    }
}

pub(super) struct Bytes<'a, 'p, B, P> {
    pub bytes: Cow<'a, [u8]>,
    pub byte_escape: &'p mut B,
    pub escape: &'p mut P,
}

impl<'a, I: Source<'a>, E: TokenError<I>, B, P> Value<I, E> for Bytes<'a, '_, B, P>
where
    B: Parser<I, Output = u8, Error = E>,
    P: Parser<I, Output = Unescaped, Error = E>,
{
    fn push_plain(&mut self, input: &I, length: usize) -> Checked<(), E> {
        let bytes = &input.unread_bytes()[..length];
        match self.bytes {
            Cow::Borrowed([]) => self.bytes = Cow::Borrowed(bytes),
            _ => self.bytes.to_mut().extend(bytes),
        }
        Ok(())
    }

    fn push_line_feed(&mut self, _: &I, _: usize) {
        self.bytes.to_mut().push(b'\n');
    }

    fn push_escape(&mut self, input: I) -> IResult<I, (), E> {
        match run(self.byte_escape, input.clone()) {
            Err(nom::Err::Error(_)) => {}
            result => return result.map(|(rest, byte)| (rest, self.bytes.to_mut().push(byte))),
        }
        let (rest, unescaped) = run(self.escape, input)?;
        match unescaped {
            Unescaped::Char(character) => {
                self.bytes.to_mut().extend(character.encode_utf8(&mut [0; 4]).bytes())
            }
            Unescaped::Text(text) => self.bytes.to_mut().extend(text.bytes()),
        }
        Ok((rest, ()))
    }
}

pub(super) struct Pieces<'a, 'p, P, Q, T, I, E> {
    pieces: Vec<(Piece<'a, T>, Range<usize>)>,
    /// The text since the last piece, and where that is.
    characters: Characters<'a, 'p, P>,
    text_range: Option<Range<usize>>,
    /// How much input was left at the start of the token, from which ranges count.
    length: usize,
    opener: u8,
    part: &'p mut Q,
    /// The outcomes of parts that were read ahead, each with its start.
    ahead: VecDeque<(I, IResult<I, T, E>)>,
}

impl<'a, 'p, P, Q, T, I, E> Pieces<'a, 'p, P, Q, T, I, E> {
    pub fn new(length: usize, escape: &'p mut P, opener: u8, part: &'p mut Q) -> Self {
        let characters = Characters { text: Cow::Borrowed(""), escape };
        Self {
            pieces: Vec::new(),
            characters,
            text_range: None,
            length,
            opener,
            part,
            ahead: VecDeque::new(),
        }
    }

    pub fn finish(mut self) -> Vec<(Piece<'a, T>, Range<usize>)> {
        self.end_text();
        self.pieces
    }

    /// Adds the input between two lengths that were left to the text's range.
    fn cover(&mut self, before: usize, after: usize) {
        let start = self.length - before;
        self.text_range.get_or_insert(start..start).end = self.length - after;
    }

    fn end_text(&mut self) {
        let text = core::mem::take(&mut self.characters.text);
        let range = self.text_range.take().filter(|_| !text.is_empty());
        self.pieces.extend(range.map(|range| (Piece::Text(text), range)));
    }
}

impl<'a, I: Source<'a>, E: TokenError<I>, P, Q, T> Value<I, E> for Pieces<'a, '_, P, Q, T, I, E>
where
    P: Parser<I, Output = Unescaped, Error = E>,
    Q: Parser<I, Output = T, Error = E>,
{
    fn push_plain(&mut self, input: &I, length: usize) -> Checked<(), E> {
        self.cover(input.input_len(), input.input_len() - length);
        self.characters.push_plain(input, length)
    }

    fn push_line_feed(&mut self, rest: &I, length: usize) {
        self.cover(rest.input_len() + length, rest.input_len());
        self.characters.copy().push('\n');
    }

    fn push_escape(&mut self, input: I) -> IResult<I, (), E> {
        let before = input.input_len();
        if input.unread_bytes().first() == Some(&self.opener) {
            let passed = self.ahead.iter().take_while(|(start, _)| left(start) >= before).count();
            let read =
                self.ahead.drain(..passed).next_back().filter(|(start, _)| left(start) == before);
            match read.map_or_else(|| run(self.part, input.clone()), |(_, outcome)| outcome) {
                Ok((rest, value)) if rest.input_len() < before => {
                    self.end_text();
                    self.pieces.push((
                        Piece::Value(value),
                        self.length - before..self.length - rest.input_len(),
                    ));
                    return Ok((rest, ()));
                }
                Ok(_) | Err(nom::Err::Error(_)) => {}
                Err(error) => return Err(error),
            }
        }
        self.characters
            .push_escape(input)
            .inspect(|(rest, ())| self.cover(before, rest.input_len().min(before)))
    }

    fn look_past_part(&mut self, input: &I, at: usize) -> Option<usize> {
        let has_failed = matches!(
            self.ahead.back(),
            Some((_, Err(nom::Err::Failure(_) | nom::Err::Incomplete(_))))
        );
        if has_failed || input.unread_bytes().get(at) != Some(&self.opener) {
            return None;
        }
        // Moving on from the latest part, a `LocatedSpan` counts each line once.
        let from = self.ahead.back().map_or(input, |(start, _)| start);
        let start = from.take_from(left(from) - (left(input) - at));
        let outcome = run(self.part, start.clone());
        let length = outcome.as_ref().ok().map(|(rest, _)| left(&start).saturating_sub(left(rest)));
        self.ahead.push_back((start, outcome));
        length.filter(|&length| length > 0)
    }

    fn may_stand_alone(&self, byte: u8) -> bool {
        byte == self.opener
    }
}
