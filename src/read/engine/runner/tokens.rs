//! The slow parts of reading a token: comments, and errors.

use crate::combinators::Fault;
use crate::read::engine::cursor::starved;
use crate::read::engine::{Input, Padding, TextCursor};
use crate::{Error, Span};

impl<'a> TextCursor<'a> {
    #[inline(always)]
    pub(super) fn input(&self) -> Input<'a> {
        Input { text: self.rest, end_seen: self.end_seen }
    }

    #[inline(always)]
    pub(super) fn has_seen_end(&self) -> bool {
        self.end_seen.is_some_and(|flag| flag.is_set())
    }

    /// Asks for more of the token at hand, and remembers that in case the format drops the error.
    #[inline(always)]
    pub(super) fn starve(&self) -> Error {
        self.end_seen.filter(|flag| !flag.is_set()).inspect(|flag| flag.set());
        starved("")
    }
}

/// Passes all of `padding` one piece at a time, and gives the text after the last piece that is whole.
#[inline(never)]
pub(super) fn skip_pieces<'a>(
    padding: &Padding,
    mut cursor: TextCursor<'a>,
    note_comment: &mut dyn FnMut(Span),
) -> (&'a str, Result<(), Error>) {
    while padding.may_go_on_at(cursor.rest) {
        match padding.piece(cursor.input()) {
            _ if cursor.has_seen_end() => return (cursor.rest, Err(cursor.starve())),
            Ok((rest, is_comment))
                if rest.text.len() < cursor.rest.len() && is_tail(rest.text, cursor.rest) =>
            {
                let span = cursor.advance(rest.text);
                if is_comment {
                    note_comment(span);
                }
            }
            Ok(_) | Err(nom::Err::Error(_)) => break,
            Err(error) => return (cursor.rest, Err(explained(error, cursor, false))),
        }
        if padding.has_whitespace {
            cursor.skip_whitespace();
        }
    }
    (cursor.rest, Ok(()))
}

#[inline(always)]
pub(super) fn is_tail(rest: &str, text: &str) -> bool {
    rest.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end
        && rest.len() <= text.len()
}

/// A fault may lie in a piece that was cut out of the input, so its address gives its place. The hint about
/// quotes holds only for our own dialects.
#[cold]
#[inline(never)]
pub(super) fn explained(
    error: nom::Err<Fault<Input<'_>>>,
    cursor: TextCursor<'_>,
    adds_hint: bool,
) -> Error {
    if cursor.has_seen_end() || (error.is_incomplete() && cursor.is_partial) {
        return cursor.starve();
    }
    let tail = |input: Input<'_>| {
        let at = crate::error::span::offset_in(cursor.window, input.text);
        at.and_then(|at| cursor.window.get(at..)).unwrap_or(cursor.rest)
    };
    let error = Error::from_any_fault(error.map(|fault| fault.map_places(tail)), cursor.end);
    if adds_hint { error.with_quoting_hint() } else { error }
}
