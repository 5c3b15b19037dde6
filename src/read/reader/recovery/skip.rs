//! Moves a machine past an error, to the next separator, line or closer.

use alloc::string::String;
use alloc::vec::Vec;

use super::outline::Outline;
use super::{LOOKAHEAD, is_final, line_length, near};
use crate::combinators::skip::{Pairs, Search, Skip, Stop};
use crate::combinators::{doctype, is_name_char, is_space, xml_name};
use crate::error::span::truncated;
use crate::read::engine::{EndSeen, Resume, SyncPoints, TextCursor};
use crate::read::reader::machine::DynMachine;
use crate::read::reader::queue::QueueSink;
use crate::{Error, ErrorKind, Expected, Span};

/// How many containers outwards a closer's own is looked for.
const MAX_MISSING_CLOSERS: usize = 16;

/// How many times over the input may be searched in vain for a closer, which keeps time linear.
const MAX_VAIN_SEARCHES: u64 = 4;

/// For a format that names none. They are only places to try.
const ANY_BRACKETS: Pairs = &[("[", "]"), ("{", "}"), ("(", ")")];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passed {
    Yes,
    NeedsInput,
    /// Nothing after this error can be read.
    Final,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Skipper {
    /// The offset at which the machine has failed last, and how often.
    failures: Option<(u64, u8)>,
    /// The offset at which it has gone on, if that was only a guess.
    guess: Option<u64>,
    searched_in_vain: u64,
    /// The offset at which it has gone on last.
    pub resumed_at: Option<u64>,
}

/// The passing of one error.
struct Pass<'p, 'a, 'q> {
    skipper: &'p mut Skipper,
    machine: &'p mut dyn DynMachine,
    cursor: &'p mut TextCursor<'a>,
    out: &'p mut QueueSink<'q>,
    points: SyncPoints,
    /// How far the error is from the cursor.
    fault: usize,
    /// How often the machine has failed here before.
    failures: u8,
}

fn token_offset(cursor: &TextCursor<'_>) -> u64 {
    cursor.offset(cursor.rest.trim_ascii_start())
}

/// The length of the end tag at the start of `text`. It may lack its `>`.
pub(super) fn end_tag_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("</")?;
    Some(match inside.find(['<', '>', '\n', '\r']) {
        Some(end) if inside[end..].starts_with('>') => "</>".len() + end,
        _ => text.len() - inside.trim_start_matches(is_name_char).len(),
    })
}

/// Whether `written` is `closer`, or an end tag with the same name.
fn is_alike(written: &str, closer: &str) -> bool {
    let after_name =
        written.strip_prefix(closer.trim_end_matches('>')).filter(|_| closer.starts_with("</"));
    written == closer || after_name.is_some_and(|rest| !rest.starts_with(is_name_char))
}

impl Skipper {
    /// Whether an error at `cursor` is a part of the mistake before it.
    pub fn is_unsettled_at(&self, cursor: &TextCursor<'_>) -> bool {
        self.guess == Some(cursor.offset(cursor.rest))
            || self.failures.is_some_and(|(offset, _)| offset == token_offset(cursor))
    }

    pub fn pass(
        &mut self,
        error: &Error,
        machine: &mut dyn DynMachine,
        outline: &Outline,
        cursor: &mut TextCursor<'_>,
        out: &mut QueueSink<'_>,
    ) -> Passed {
        let Some(near) = near(error, cursor) else { return Passed::NeedsInput };
        let can_go_on = !is_final(error) && !error.is_cut_off() && !error.expects(Expected::End);
        let Some(points) = machine.sync_points().filter(|_| can_go_on) else {
            return Passed::Final;
        };
        let place = token_offset(&near);
        let failures =
            self.failures.filter(|&(offset, _)| offset == place).map_or(0, |(_, count)| count);
        let fault = error.span().start.checked_sub(cursor.offset(cursor.rest));
        let mut pass = Pass {
            skipper: self,
            machine,
            cursor,
            out,
            points,
            fault: fault.unwrap_or(0) as usize,
            failures,
        };
        let passed = match fault {
            // An entity's reference has been read already.
            None if points.is_markup => return pass.go_on(0, Resume::AfterMember),
            _ if pass.wrong_closer(near.rest, outline, fault.is_none()) => Passed::Yes,
            _ if points.is_markup => pass.markup(error),
            _ => pass.member(error),
        };
        if passed == Passed::Yes {
            self.failures = Some((place, failures.saturating_add(1)));
            self.resumed_at = Some(cursor.offset(cursor.rest));
        }
        passed
    }
}

impl Pass<'_, '_, '_> {
    fn go_on(&mut self, length: usize, place: Resume) -> Passed {
        self.cursor.rest = &self.cursor.rest[length..];
        self.machine.resume(place, self.cursor, self.out);
        Passed::Yes
    }

    fn note_guess(&mut self, length: usize) {
        self.skipper.guess = Some(self.cursor.offset(&self.cursor.rest[length..]));
    }

    fn lacks_end(&self) -> Passed {
        if self.cursor.is_partial { Passed::NeedsInput } else { Passed::Final }
    }

    fn brackets(&self) -> Pairs {
        if self.points.skip.brackets.is_empty() { ANY_BRACKETS } else { self.points.skip.brackets }
    }

    /// Deals with a closer at the start of `text` that does not fit, and says whether there is one. If the error
    /// `is_earlier`, it is about the container that this one ends.
    fn wrong_closer(&mut self, text: &str, outline: &Outline, is_earlier: bool) -> bool {
        let token = text.trim_ascii_start();
        let space = text.len() - token.len();
        let bracket = self.brackets().iter().find(|(_, closer)| token.starts_with(closer));
        let bracket = bracket.map(|(_, closer)| closer.len()).filter(|_| !self.points.is_markup);
        let end_tag = end_tag_length(token).filter(|_| self.points.marks.contains(&"<"));
        let Some(length) = end_tag.or(bracket).filter(|_| is_earlier || self.fault >= space) else {
            return false;
        };
        let closers = self.machine.closers(MAX_MISSING_CLOSERS, self.cursor.window);
        let owner = closers.iter().position(|closer| is_alike(&token[..length], closer));
        let is_own = owner == Some(0) && self.fault == space && self.failures == 0 && !is_earlier;
        if is_own || closers.first().is_some_and(String::is_empty) {
            return false;
        }
        let (line, is_first) = outline.line_after(&text[..space]);
        let opened = outline.opener_line(0);
        let is_inside =
            if is_first { line.indent > opened.indent } else { line.number > opened.number };
        let is_early = |count: usize| match (end_tag, is_first) {
            (Some(_), _) => !(is_first && is_inside),
            (None, true) => line.indent < opened.indent,
            (None, false) => outline.opener_line(count).number == line.number,
        };
        self.cursor.rest = &self.cursor.rest[space..];
        match owner {
            Some(count @ 1..) if is_early(count) && self.failures == 0 => {
                (0..count).for_each(|_| self.close(0));
            }
            _ if closers.is_empty() || (is_inside && owner != Some(0) && !is_earlier) => {
                _ = self.go_on(length, Resume::AfterMember)
            }
            _ => self.close(length),
        }
        if end_tag.is_none() {
            self.note_guess(0);
        }
        true
    }

    fn close(&mut self, length: usize) {
        let span = self.cursor.advance(&self.cursor.rest[length..]);
        self.machine.close_innermost(span, self.cursor, self.out);
    }

    /// Skips to a separator, a line break or a bracket. What a bracket holds is read, since it may have errors too.
    fn member(&mut self, error: &Error) -> Passed {
        let rest = self.cursor.rest;
        let separators = self.points.separators;
        if self.failures == 0
            && separators.iter().any(|separator| error.expects(Expected::Symbol(separator)))
        {
            return self.go_on(0, Resume::AfterMember);
        }
        let Some(found) = rest.get(self.fault..).filter(|_| !rest.trim_ascii_start().is_empty())
        else {
            return self.lacks_end();
        };
        // A long run of one character is junk, and so is a token at which nothing else has helped.
        let after_run = found.chars().next().map_or(found, |first| found.trim_start_matches(first));
        let is_closer = self.brackets().iter().any(|(_, closer)| found.starts_with(closer));
        let is_junk = self.failures > 1 || (found.len() - after_run.len() > 2 && !is_closer);
        let left = if is_junk { after_run } else { found };
        let brackets = self.brackets().iter().flat_map(|&(opener, closer)| [opener, closer]);
        let tags = self.points.marks.contains(&"<").then_some("<");
        let stops =
            Vec::from_iter(separators.iter().copied().chain(["\n"]).chain(brackets).chain(tags));
        let Some(length) = self.length_to(&stops, rest.len() - left.len()) else {
            return Passed::NeedsInput;
        };
        let next = &rest[length..];
        let is_opener = self.brackets().iter().any(|(opener, _)| next.starts_with(opener))
            || (tags.is_some() && next.starts_with('<') && !next.starts_with("</"));
        if is_opener || next.is_empty() {
            self.note_guess(length);
        }
        self.go_on(length, if is_opener { Resume::AtValue } else { Resume::AfterMember })
    }

    /// How far the first of `stops` is that lies `least` bytes in or more. A bracket that opens before that is passed
    /// whole, if its closer is near. It gives `None` if more input must come.
    fn length_to(&mut self, stops: &[&str], least: usize) -> Option<usize> {
        let TextCursor { rest, is_partial, .. } = *self.cursor;
        let run = |skip: Skip, text: &str| {
            let skipped = skip.run(&text, &Search::new(text, text.len() - least, stops));
            (skipped.stop != Stop::End).then_some(skipped.length)
        };
        // What starts at a stop may show only further on its line, as `</` does.
        let is_settled = |length: &usize| !is_partial || line_length(&rest[*length..]).is_some();
        let mut searched = 0;
        if self.skipper.searched_in_vain / MAX_VAIN_SEARCHES <= self.cursor.offset(rest) {
            let near = truncated(rest, least + LOOKAHEAD);
            match run(self.points.skip, near) {
                None if is_partial && near.len() == rest.len() => return None,
                None => searched = near.len(),
                length => return length.filter(is_settled),
            }
        }
        let flat = Skip { brackets: &[], ..self.points.skip };
        let length = run(flat, rest).filter(is_settled).or((!is_partial).then_some(rest.len()))?;
        self.skipper.searched_in_vain += searched as u64;
        Some(length)
    }

    /// Passes a bad comment, section or instruction, a bad start tag, or text through its bad character.
    fn markup(&mut self, error: &Error) -> Passed {
        let rest = self.cursor.rest;
        if rest.starts_with("<!DOCTYPE") {
            // All that follows depends on a DTD.
            return match doctype::<_, ()>(rest) {
                _ if self.machine.depth() == 0 && error.kind() != ErrorKind::Unsupported => {
                    Passed::Final
                }
                Ok((_, whole)) => self.go_on(whole.len(), Resume::AfterMember),
                Err(_) => self.lacks_end(),
            };
        }
        if let Some(length) = self.points.skip.opaque_length(rest) {
            let is_cut = length == rest.len() && self.cursor.is_partial;
            return if is_cut {
                Passed::NeedsInput
            } else {
                self.go_on(length, Resume::AfterMember)
            };
        }
        if let Some((_, name)) = rest.strip_prefix('<').and_then(|tag| xml_name::<_, ()>(tag).ok())
        {
            return self.start_tag(1 + name.len());
        }
        let bad = if rest.starts_with(['<', '&']) { 0 } else { self.fault };
        let length = match self.machine.depth() {
            0 => rest.match_indices('<').map(|(at, _)| at).find(|&at| at > 0),
            _ => rest.get(bad..).and_then(|found| Some(bad + found.chars().next()?.len_utf8())),
        };
        let Some(length) = length else { return self.lacks_end() };
        if self.machine.depth() > 0 {
            self.machine.take_text(
                Span::at(self.cursor.offset(rest), length),
                self.cursor,
                self.out,
            );
        }
        if !rest[length..].starts_with('<') || rest[bad..].starts_with('<') {
            self.note_guess(length);
        }
        self.go_on(length, Resume::AfterMember)
    }

    /// Has the machine read the tag with its attributes up to the bad one, or else with none.
    fn start_tag(&mut self, name_end: usize) -> Passed {
        let rest = self.cursor.rest;
        let fault = self.fault.max(name_end);
        let Some(end) =
            rest.get(fault..).and_then(|found| found.find(['<', '>'])).map(|at| fault + at)
        else {
            return self.lacks_end();
        };
        let is_whole = rest[end..].starts_with('>');
        let ending = if is_whole && rest[..end].ends_with('/') { "/>" } else { ">" };
        let quotes = rest[..fault].rmatch_indices(['"', '\'']).map(|(at, _)| at + 1);
        self.machine.resume(Resume::AfterMember, self.cursor, self.out);
        for kept in quotes.take(2).chain([name_end]) {
            let tag = [rest[..kept].trim_end_matches(is_space), ending].concat();
            let end_seen = EndSeen::default();
            let mut stand_in = TextCursor::new(&tag, self.cursor.offset(rest), true);
            stand_in.end_seen = Some(&end_seen);
            if self.machine.run(&mut stand_in, self.out.for_one_step()).is_ok()
                && stand_in.rest.is_empty()
            {
                break;
            }
        }
        if !is_whole {
            self.note_guess(end);
        }
        self.go_on(end + usize::from(is_whole), Resume::AfterMember)
    }
}
