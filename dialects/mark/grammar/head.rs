//! Tells an object from a pragma, which is what is in braces "as long as it is not a valid JSON or Mark object".
//!
//! No pragma gets past a `:`, a `{` or a `}`, so an object is read as one token up to the first of those.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::ops::Range;

use nom::Offset;
use nom::combinator::success;

use super::dead_ends::{After, DeadEnds};
use super::{ANY_CONTENTS, CONTENTS, EDITION};
use crate::Expected::{self, Description, Symbol};
use crate::combinators::inlining::inlined;
use crate::combinators::{Cause, Source, mismatch, symbol, trivia, whitespace};
use crate::format::{Cursor, Input, Parsed};
use crate::mark::tokens::{self, mark_pragma};
use crate::{Error, ErrorKind, Name, Span};

pub(in crate::dialects::mark) const NAME_OR_KEY: &[Expected<'static>] =
    &[Description("a name"), Description("a key"), Symbol("}")];

/// What a `{` opens.
pub(in crate::dialects::mark) enum Brace<'a> {
    Pragma(Cow<'a, str>),
    /// It has been read up to its `}`.
    EmptyObject,
    /// It has been read through its first key's `:`.
    Object {
        key: Located<'a>,
    },
    /// A `mark_object`, read through its first property's `:`.
    Properties {
        name: Located<'a>,
        key: Located<'a>,
    },
    /// A `mark_object`, read up to its `}` or its first child's `{`. The text may be empty.
    Contents {
        name: Located<'a>,
        text: Located<'a>,
    },
}

/// A key or a text, and its place from the `{` on.
#[derive(Default)]
pub(in crate::dialects::mark) struct Located<'a> {
    text: Cow<'a, str>,
    range: Range<usize>,
}

impl Located<'_> {
    #[inline(always)]
    pub(super) fn within(&self, head: Span) -> Name<'_> {
        Name::new(&self.text, Span::at(head.start + self.range.start as u64, self.range.len()))
    }
}

/// Reads the head of an object, or a whole pragma. If it is neither, the error says why it is no object.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read<'a>(
    has_dead_ends: &mut bool,
    cursor: &mut impl Cursor<'a>,
) -> Result<Brace<'a>, Error> {
    if !*has_dead_ends && let Some(head) = cursor.read_with(inlined!(plain_head))? {
        return Ok(head);
    }
    cursor.read(success(()))?;
    let start = cursor.span().start;
    let mut dead_ends: Box<DeadEnds> =
        cursor.memory().take().and_then(|memory| memory.downcast().ok()).unwrap_or_default();
    let brace = cursor.read_with(|input| head_or_pragma(input, start, &mut dead_ends));
    match brace {
        Ok(Brace::Pragma(_)) => dead_ends.remember(cursor.span().end),
        Ok(_) if dead_ends.passed_comments() => cursor.note_comment(),
        _ => {}
    }
    *has_dead_ends = dead_ends.lie_ahead(cursor.span().end);
    *cursor.memory() = Some(dead_ends);
    brace.map_err(|error| match error.kind() {
        ErrorKind::UnexpectedEnd => error.blaming_opener("object", "}", Span::at(start, 1)),
        _ => error,
    })
}

/// The usual head, which is good and has no comments.
#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_head(input: Input<'_>) -> Parsed<'_, Option<Brace<'_>>> {
    match head(
        input,
        #[inline(always)]
        |gap, _| whitespace(gap).map(|(rest, _)| (rest, ())),
    ) {
        Ok((rest, head)) => Ok((rest, Some(head))),
        Err(_) => Ok((input, None)),
    }
}

/// `input` is at the offset `start`.
#[inline(never)]
fn head_or_pragma<'a>(
    input: Input<'a>,
    start: u64,
    dead_ends: &mut DeadEnds,
) -> Parsed<'a, Brace<'a>> {
    dead_ends.start_attempt();
    let gap =
        |gap: Input<'a>, after| dead_ends.pass_gap(gap, start + input.offset(&gap) as u64, after);
    let is_open_ended = match head(input, gap) {
        Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => {
            matches!(fault.cause(), Cause::Unclosed { .. })
        }
        outcome => return outcome,
    };
    match mark_pragma(input) {
        Ok((rest, text)) => Ok((rest, Brace::Pragma(text))),
        Err(unclosed @ nom::Err::Failure(_)) if !is_open_ended => Err(unclosed),
        Err(_) => any_head(input),
    }
}

/// A head that may have comments.
#[inline(never)]
pub(in crate::dialects::mark) fn any_head(input: Input<'_>) -> Parsed<'_, Brace<'_>> {
    head(input, |gap, _| trivia(tokens::comment(EDITION))(gap))
}

/// `gap` reads what stands between two tokens.
#[cfg_attr(not(debug_assertions), inline(always))]
fn head<'a>(
    start: Input<'a>,
    mut gap: impl FnMut(Input<'a>, After) -> Parsed<'a, ()>,
) -> Parsed<'a, Brace<'a>> {
    const AFTER_NAME: &[Expected<'static>] =
        &[Symbol(":"), Description("a property"), ANY_CONTENTS, Symbol("}")];
    let (input, ()) = symbol("{")(start)?;
    let (input, ()) = gap(input, After::Brace)?;
    if next(input) == Some(b'}') {
        return Ok((input, Brace::EmptyObject));
    }
    let (input, name) = key(input, start, NAME_OR_KEY)?;
    let (input, ()) = gap(input, After::Name)?;
    match next(input) {
        Some(b':') => return Ok((symbol(":")(input)?.0, Brace::Object { key: name })),
        Some(b'{' | b'}') => {
            return Ok((input, Brace::Contents { name, text: Located::default() }));
        }
        _ => {}
    }
    let is_string = matches!(next(input), Some(b'"' | b'\''));
    let (input, mut first) = key(input, start, AFTER_NAME)?;
    let (mut input, ()) = gap(input, if is_string { After::String } else { After::Identifier })?;
    if !is_string || next(input) == Some(b':') {
        return Ok((symbol(":")(input)?.0, Brace::Properties { name, key: first }));
    }
    while !matches!(next(input), Some(b'{' | b'}')) {
        let (rest, ()) = further_text(input, &mut first.text)?;
        first.range.end = start.offset(&rest);
        (input, ()) = gap(rest, After::Text)?;
    }
    Ok((input, Brace::Contents { name, text: first }))
}

#[inline(never)]
fn further_text<'a>(input: Input<'a>, text: &mut Cow<'a, str>) -> Parsed<'a, ()> {
    match next(input) {
        Some(b'"' | b'\'') => {
            let (rest, more) = tokens::string(EDITION)(input)?;
            text.to_mut().push_str(&more);
            Ok((rest, ()))
        }
        _ => mismatch(input, Cause::ExpectedAnyOf(CONTENTS)),
    }
}

/// `key ::= string | identifier`
#[inline(always)]
fn key<'a>(
    input: Input<'a>,
    start: Input<'a>,
    expected: &'static [Expected<'static>],
) -> Parsed<'a, Located<'a>> {
    let (rest, text) = if matches!(next(input), Some(b'"' | b'\'')) {
        tokens::string(EDITION)(input)?
    } else if let Ok((rest, name)) = tokens::name::<_, ()>(input) {
        (rest, Cow::Borrowed(name))
    } else {
        return mismatch(input, Cause::ExpectedAnyOf(expected));
    };
    Ok((rest, Located { text, range: start.offset(&input)..start.offset(&rest) }))
}

#[inline(always)]
fn next(input: Input<'_>) -> Option<u8> {
    input.unread_bytes().first().copied()
}
