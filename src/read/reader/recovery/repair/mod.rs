//! Decides what slip an error comes from, and moves the machine past it.
//!
//! Read this file first; it chooses between `closers` and `skipping`.

mod closers;
mod skipping;
mod wording;

use super::closer::Closer;
use super::outline::{Slip, Suspect};
use super::skip::{line_length, open_string};
use super::{LOOKAHEAD, Recovery, Verdict};
use crate::combinators::is_blank;
use crate::model::event::Receiver;
use crate::read::engine::{Mended, Resume, SyncPoints, Tags, TextCursor};
use crate::{Error, ErrorKind, Expected, Span};

/// One repair, with all that it works on.
pub(super) struct Repair<'r, 'a> {
    pub recovery: &'r mut Recovery,
    pub cursor: &'r mut TextCursor<'a>,
    pub out: &'r mut dyn Receiver,
    pub points: SyncPoints,
}

/// The offset at which the machine came to a halt.
pub(super) fn noticed_at(error: &Error, cursor: &TextCursor<'_>) -> u64 {
    if error.is_cut_off() { cursor.end } else { error.span().start }
}

/// At most [`LOOKAHEAD`] bytes of `text`.
fn near(text: &str) -> &str {
    crate::error::span::truncated(text, LOOKAHEAD)
}

impl<'a> Repair<'_, 'a> {
    fn offset(&self) -> u64 {
        self.cursor.offset(self.cursor.rest)
    }

    fn tags(&self) -> Tags {
        self.recovery.machine.tags()
    }

    /// `attempts` is how often the machine has failed at this place before.
    pub fn run(&mut self, error: Error, attempts: u8) -> Verdict {
        let noticed = noticed_at(&error, self.cursor);
        if let Some(suspect) = self.recovery.outline.open_string.take() {
            return self.blame(suspect, error);
        }
        if self.tags() != Tags::AmongText {
            self.cursor.skip_whitespace();
        }
        let is_in_token = error.span().start >= self.offset() && !is_blank(self.cursor.rest);
        if error.is_cut_off() && (error.kind() != ErrorKind::Unclosed || !is_in_token) {
            return self.at_end(error);
        }
        let is_first_on_line = self.reach_error(&error);
        if let Some((closer, length)) = Closer::at(self.cursor.rest, self.tags())
            && is_in_token
            && (self.recovery.outline.depth() == 0
                || self.recovery.outline.innermost().closer != Closer::Unknown)
            && (closer != self.recovery.outline.innermost().closer || length > 1)
        {
            return self.at_closer(&closer, length, error);
        }
        let is_after_root = error.expects(Expected::End);
        let is_structural = matches!(error.kind(), ErrorKind::Unexpected | ErrorKind::DuplicateKey)
            && (is_after_root || self.tags() != Tags::AmongText);
        if let Some(suspect) = self.recovery.outline.innermost_mut().suspect.take_if(|suspect| {
            is_structural && (is_after_root || !matches!(suspect.slip, Slip::StrayCloser(_)))
        }) {
            return self.blame(suspect, error);
        }
        if is_after_root {
            return Verdict::Final(error);
        }
        let quote = self.open_quote(&error, noticed, is_first_on_line);
        let reported = match quote {
            Some(token) => {
                let suspect = Suspect {
                    slip: Slip::OpenString,
                    token,
                    good_until: token.start,
                    is_known: false,
                };
                self.error_for(&suspect, error.clone())
            }
            None => error.clone(),
        };
        // JinXML's tags are mended an attribute at a time, and an open string may have taken the `>`.
        if quote.is_none() || self.tags() != Tags::AmongValues {
            match self.mend(&error) {
                Mended::No => {}
                Mended::Yes => return Verdict::Slip(reported),
                Mended::WithGuess => {
                    self.recovery.outline.innermost_mut().is_guess = true;
                    return Verdict::Slip(reported);
                }
                Mended::NeedsInput => return Verdict::NeedsInput(error),
                Mended::Impossible => return Verdict::Final(reported),
            }
        }
        match quote {
            Some(token) => self.skip_line(token.start, &error),
            None if error.is_cut_off() => return Verdict::Final(reported),
            None => self.skip_member(&error, attempts),
        }
        Verdict::Slip(reported)
    }

    /// Lets the outline judge the line of the token at hand, and says whether no earlier error is on it.
    fn reach_error(&mut self, error: &Error) -> bool {
        let offset = self.offset();
        let starts_member =
            Closer::at(self.cursor.rest, self.tags()).is_none() && self.tags() != Tags::AmongText;
        let outline = &mut self.recovery.outline;
        outline.reach(offset, self.cursor);
        let first = outline.line.start + outline.line.indent as u64;
        // A comma may have been passed, where a closer is missing before it.
        if starts_member && first >= outline.end && error.span().start >= first {
            outline.note_line();
        }
        self.recovery.latest_error.is_none_or(|latest| latest < outline.line.start)
    }

    /// The quote of a string that is open at the end of its line, in the token at hand or later on that line.
    fn open_quote(&self, error: &Error, noticed: u64, is_first_on_line: bool) -> Option<Span> {
        let found = self.cursor.text_from(noticed);
        let is_candidate = match self.tags() {
            Tags::AmongText => {
                self.cursor.rest.starts_with('<') && (found.is_empty() || found.starts_with('<'))
            }
            _ => !matches!(error.kind(), ErrorKind::InvalidEscape | ErrorKind::InvalidReference),
        };
        let looks_on = is_first_on_line && self.tags() != Tags::AmongText;
        let more = line_length(near(found)).filter(|_| looks_on);
        let passed = self
            .cursor
            .text_in(Span { start: self.offset(), end: noticed + more.unwrap_or(0) as u64 });
        let at = is_candidate.then(|| open_string(passed, self.points))??;
        // A string in which the text ends before the line does is not known to be open.
        let is_open = more.is_some()
            || found.is_empty()
            || found.starts_with(['\n', '\r'])
            || line_length(&passed[at..]).is_some();
        is_open.then(|| Span::at(self.offset() + at as u64, 1))
    }

    fn at_end(&mut self, error: Error) -> Verdict {
        if let Some(suspect) = self.recovery.outline.innermost_mut().suspect.take() {
            return self.blame(suspect, error);
        }
        let outline = &self.recovery.outline;
        let has_failed = self.recovery.latest_error.is_some();
        // What was skipped may have held the closers, or all of the root.
        let is_after_skip = self.recovery.skipped_until == Some(outline.end);
        if has_failed && (is_after_skip || outline.innermost().is_guess || outline.depth() == 0) {
            return Verdict::End;
        }
        Verdict::Final(error)
    }

    /// `error` comes from the slip that `suspect` marks.
    fn blame(&mut self, suspect: Suspect, error: Error) -> Verdict {
        let noticed = noticed_at(&error, self.cursor);
        let error = self.error_for(&suspect, error);
        if suspect.good_until < self.recovery.outline.end && self.recovery.may_start_again(&suspect)
        {
            return Verdict::StartAgain(suspect, error);
        }
        // The events since the slip have been given, so all that is left is to get in step with the text.
        match suspect.slip {
            Slip::MissingCloser(_) => self.close(Span::at(self.offset(), 0)),
            Slip::MissingSlash => (0..2).for_each(|_| self.close(Span::at(self.offset(), 0))),
            Slip::StrayCloser(_) => {
                let length =
                    Closer::at(self.cursor.rest, self.tags()).map_or(0, |(_, length)| length);
                self.go_on_at(&self.cursor.rest[length..], Resume::AfterMember);
            }
            Slip::OpenString => self.skip_line(noticed.max(self.offset()), &error),
        }
        if suspect.is_known { Verdict::Known } else { Verdict::Slip(error) }
    }

    /// Mends the slip that an earlier pass has found, now that the machine has read up to it. It gives `error`,
    /// unless that is known by now.
    pub fn foresee(&mut self, suspect: &Suspect, error: Error) -> Option<Error> {
        match suspect.slip {
            Slip::MissingCloser(_) => {
                let opened = |open: &super::outline::Open| open.opener.start >= suspect.token.start;
                // A wrong closer on the way may have ended it.
                if !opened(self.recovery.outline.innermost()) {
                    return None;
                }
                while self.recovery.outline.depth() > 0 && opened(self.recovery.outline.innermost())
                {
                    self.close(Span::at(self.offset(), 0));
                }
                self.close_up_to_next_line(true);
            }
            Slip::MissingSlash | Slip::StrayCloser(_) => {
                // In JinXML, the start of an element is only as much as its name.
                let after = self.cursor.text_from(suspect.token.end);
                self.cursor.rest = after
                    .strip_prefix('>')
                    .filter(|_| self.tags() == Tags::AmongValues)
                    .unwrap_or(after);
                if suspect.slip == Slip::MissingSlash {
                    self.close(Span { start: suspect.token.start, end: self.offset() });
                }
                self.go_on_at(self.cursor.rest, Resume::AfterMember);
            }
            Slip::OpenString => self.skip_line(suspect.token.start, &error),
        }
        Some(error).filter(|_| !suspect.is_known)
    }

    fn mend(&mut self, error: &Error) -> Mended {
        self.recovery
            .drive(self.cursor, self.out, |machine, cursor, out| machine.mend(error, cursor, out))
    }

    fn close(&mut self, span: Span) {
        self.recovery
            .drive(self.cursor, self.out, |machine, _, out| machine.close_innermost(span, out));
    }
}
