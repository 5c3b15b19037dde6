//! Reads the inside of a string of any syntax.

use nom::IResult;

use super::StringSyntax;
use crate::combinators::input::{
    Checked, byte_at, char_at, has_at, incomplete, left, line_break_at, run_end, unclosed,
};
use crate::combinators::{Cause, Source, TokenError, failure};

/// Gathers a string's value.
pub(super) trait Value<I, E> {
    /// Adds the first `length` bytes of `input`, which are at least one.
    fn push_plain(&mut self, input: &I, length: usize) -> Checked<(), E>;

    /// Adds LF for the line break of `length` bytes that ends at `rest`.
    fn push_line_feed(&mut self, rest: &I, length: usize);

    /// Reads the escape at the start of `input`, and adds what it stands for.
    fn push_escape(&mut self, input: I) -> IResult<I, (), E>;

    /// Reads the part at `at` ahead of its turn, if there is one, and gives its length.
    fn look_past_part(&mut self, _: &I, _at: usize) -> Option<usize> {
        None
    }

    /// Whether this character is ordinary where it starts no escape.
    fn may_stand_alone(&self, _: u8) -> bool {
        false
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Adds the text before `end`, and gives the input from `resume` on.
#[inline(always)]
fn pass<'a, I: Source<'a>, E>(
    value: &mut impl Value<I, E>,
    rest: &I,
    end: usize,
    resume: usize,
) -> Checked<I, E> {
    if end > 0 {
        value.push_plain(rest, end)?;
    }
    Ok(if resume == 0 { rest.clone() } else { rest.take_from(resume) })
}

pub(super) struct Body<'s> {
    pub syntax: &'s StringSyntax,
    /// The part of the closer that was found at run time.
    pub tag: &'s [u8],
}

impl Body<'_> {
    /// The end of the closer that starts at `at`, if one does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn closer_end<'a, I: Source<'a>, E>(
        &self,
        input: &I,
        at: usize,
    ) -> Checked<Option<usize>, E> {
        let StringSyntax { closer, after_tag, .. } = *self.syntax;
        if !has_at(input, at, closer)? {
            return Ok(None);
        }
        let at = at + closer.len();
        if self.tag.is_empty() && after_tag.is_empty() && !closer.is_empty() {
            return Ok(Some(at));
        }
        let end = at + self.tag.len() + after_tag.len();
        let is_there = has_at(input, at, self.tag)?
            && has_at(input, at + self.tag.len(), after_tag)?
            && (!self.syntax.is_heredoc()
                || matches!(byte_at(input, end)?, None | Some(b'\n' | b'\r')));
        Ok(is_there.then_some(end))
    }

    /// The indentation that all lines have. It looks ahead without the escape parser, which may have
    /// effects, and so takes an escape for two characters. The lines inside a part, as in `${…}`, do not count.
    fn indentation<'a, I: Source<'a>, E>(
        &self,
        body: &I,
        mut is_line_start: bool,
        value: &mut impl Value<I, E>,
    ) -> Checked<usize, E> {
        let mut at = 0;
        let mut least = usize::MAX;
        loop {
            if is_line_start {
                let start = at;
                at = run_end(body, at, is_blank)?;
                if self.syntax.is_heredoc() && self.closer_end(body, at)?.is_some() {
                    return Ok(least);
                }
                if line_break_at(body, at)? == 0 {
                    least = least.min(at - start);
                }
            }
            let Some(byte) = byte_at(body, at)? else { return Ok(least) };
            let end = if self.syntax.is_heredoc() { None } else { self.closer_end(body, at)? };
            let is_escape = self.syntax.is_introducer(byte)
                && byte_at(body, at + 1)?.is_some()
                && line_break_at(body, at + 1)? == 0;
            at = match end {
                Some(end)
                    if self.syntax.doubled_quotes && self.closer_end(body, end)?.is_some() =>
                {
                    2 * end - at
                }
                Some(_) => return Ok(least),
                None => at + value.look_past_part(body, at).unwrap_or(1 + usize::from(is_escape)),
            };
            is_line_start = matches!(byte, b'\n' | b'\r');
        }
    }

    /// Reads from `rest`, whose first `at` bytes are plain, to the end of the string at `opener`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'a, I: Source<'a>, E: TokenError<I>>(
        &self,
        opener: I,
        mut rest: I,
        mut at: usize,
        value: &mut impl Value<I, E>,
    ) -> Checked<I, E> {
        let syntax = self.syntax;
        let unclosed = |opener: I| {
            let is_fixed = self.tag.is_empty() && syntax.after_tag.is_empty();
            unclosed(opener, "string", if is_fixed { syntax.closer } else { "" })
        };
        let minds_lines = syntax.strips_indentation || syntax.is_heredoc();
        let mut is_line_start = syntax.is_heredoc();
        let mut indentation = 0;
        if syntax.skips_first_line_break
            && let length @ 1.. = line_break_at(&rest, 0)?
            && (rest.unread_bytes()[length - 1] == b'\n' || syntax.allowed.has_ascii(b'\r'))
        {
            rest = rest.take_from(length);
            at = 0;
            is_line_start = minds_lines;
        }
        if syntax.strips_indentation {
            indentation = self.indentation(&rest, is_line_start, value)?;
        }
        // Each round passes plain text and deals with what has stopped it. The `at` bytes from `rest` on belong
        // to the value, and are added only when something must be left out, so that most strings stay borrowed.
        loop {
            if core::mem::take(&mut is_line_start) {
                let text =
                    if syntax.strips_indentation { run_end(&rest, at, is_blank)? } else { at };
                let closer = self.closer_end(&rest, text)?;
                if let Some(end) = closer.filter(|_| syntax.is_heredoc()) {
                    return pass(value, &rest, at, end);
                }
                let resume =
                    if closer.is_some() { text } else { text.min(at.saturating_add(indentation)) };
                if resume > at {
                    rest = pass(value, &rest, at, resume)?;
                    at = 0;
                }
            }
            let bytes = rest.unread_bytes();
            if bytes.get(at).is_some_and(|&next| next != syntax.introducers[0]) {
                at += syntax.plain_length(&bytes[at..]);
            }
            let Some(&byte) = bytes.get(at) else { return unclosed(opener) };
            let may_close = syntax.closer.as_bytes().first() == Some(&byte);
            if syntax.is_introducer(byte) {
                rest = pass(value, &rest, at, at)?;
                at = 0;
                match value.push_escape(rest.clone()) {
                    Ok((after, ())) if left(&after) < left(&rest) => {
                        is_line_start = minds_lines
                            && rest.unread_bytes()[left(&rest) - left(&after) - 1] == b'\n';
                        rest = after;
                        continue;
                    }
                    Err(error @ (nom::Err::Failure(_) | nom::Err::Incomplete(_))) => {
                        return Err(error);
                    }
                    _ if left(&rest) == 1 && rest.may_go_on() => return incomplete(&rest),
                    _ if value.may_stand_alone(byte)
                        || (may_close && self.closer_end(&rest, 0)?.is_some()) => {}
                    _ if left(&rest) == 1 => return unclosed(opener),
                    _ if byte == b'&' => return Err(failure(rest, Cause::UnknownReference)),
                    _ => return Err(failure(rest, Cause::UnknownEscape)),
                }
            }
            if may_close && let Some(mut end) = self.closer_end(&rest, at)? {
                if syntax.doubled_quotes
                    && let Some(second_end) = self.closer_end(&rest, end)?
                {
                    rest = pass(value, &rest, end, second_end)?;
                    at = 0;
                    continue;
                }
                // In `"""a""""` the closer is the last three quotes.
                for _ in 0..syntax.extra_quotes {
                    let quote = syntax.closer.chars().next().map_or(1, char::len_utf8);
                    let Some(later) = self.closer_end(&rest, at + quote)? else { break };
                    at += quote;
                    end = later;
                }
                return pass(value, &rest, at, end);
            }
            let character = char_at(&rest, at)?.unwrap_or_default();
            let length =
                if byte == b'\r' { line_break_at(&rest, at)? } else { character.len_utf8() };
            let ends_line = byte == b'\n' || (byte == b'\r' && length == 2);
            let is_allowed = syntax.allowed.contains(character)
                && (!ends_line || syntax.allowed.has_ascii(b'\n'));
            if !(is_allowed || (ends_line && syntax.multi_line)) {
                let at = at + usize::from(syntax.allowed.contains(character));
                return Err(failure(rest.take_from(at), Cause::ForbiddenCharacter));
            }
            is_line_start = minds_lines && matches!(byte, b'\n' | b'\r');
            if byte == b'\r' && syntax.normalizes_line_breaks {
                rest = pass(value, &rest, at, at + length)?;
                at = 0;
                value.push_line_feed(&rest, length);
            } else {
                at += length;
            }
        }
    }
}
