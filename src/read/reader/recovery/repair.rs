//! Decides what slip an error comes from, and moves the machine past it.

use alloc::format;

use super::closer::Closer;
use super::outline::{Slip, Suspect, indent_of};
use super::skip::{Skipped, line_length, open_string, surplus_closers, to_sync_point};
use super::{LOOKAHEAD, Recovery, Verdict};
use crate::combinators::{is_blank, is_space};
use crate::model::Container;
use crate::model::event::Receiver;
use crate::read::engine::{Mended, Resume, SyncPoints, Tags, TextCursor};
use crate::{Error, ErrorKind, Event, Name, Span};

/// How many containers outwards a closer's own is looked for.
const MAX_MISSING_CLOSERS: usize = 16;

/// One repair, with all that it works on.
pub(super) struct Repair<'r, 'a> {
    pub recovery: &'r mut Recovery,
    pub cursor: &'r mut TextCursor<'a>,
    pub out: &'r mut dyn Receiver,
    pub points: SyncPoints,
}

/// What a closer is that does not match.
enum WrongCloser {
    Misspelt,
    Stray,
    /// It belongs to a container further out.
    Early,
}

/// The offset at which the machine came to a halt.
pub(super) fn noticed_at(error: &Error, cursor: &TextCursor<'_>) -> u64 {
    if error.is_cut_off() { cursor.end } else { error.span().start }
}

/// At most [`LOOKAHEAD`] bytes of `text`.
fn near(text: &str) -> &str {
    let end = (0..=text.len().min(LOOKAHEAD)).rfind(|&at| text.is_char_boundary(at));
    &text[..end.unwrap_or(0)]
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
        let is_after_root = error.message().starts_with("expected the end of the input");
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

    fn at_closer(&mut self, closer: &Closer, length: usize, error: Error) -> Verdict {
        let innermost = self.recovery.outline.innermost_mut();
        if let Some(suspect) =
            innermost.suspect.take_if(|suspect| matches!(suspect.slip, Slip::StrayCloser(_)))
            && suspect.slip == Slip::StrayCloser(closer.clone())
        {
            return self.blame(suspect, error);
        }
        let is_known =
            self.recovery.outline.innermost().is_guess && error.kind() == ErrorKind::MismatchedTag;
        let rest = &self.cursor.rest[length..];
        match self.judge(closer, rest) {
            WrongCloser::Early => {
                let outline = &mut self.recovery.outline;
                if let Some(suspect) =
                    outline.innermost_mut().suspect.take().or(outline.missing_closer())
                {
                    return self.blame(suspect, error);
                }
                self.close(Span::at(self.offset(), 0));
            }
            WrongCloser::Misspelt => {
                let span = self.cursor.advance(rest);
                self.close(span);
                if is_known {
                    return Verdict::Known;
                }
            }
            WrongCloser::Stray => self.go_on_at(rest, Resume::AfterMember),
        }
        Verdict::Slip(error)
    }

    /// Judges a closer that does not match, given the text `after` it.
    fn judge(&self, closer: &Closer, after: &str) -> WrongCloser {
        let outline = &self.recovery.outline;
        let innermost = outline.innermost();
        let parent = outline.parent();
        let line = outline.line;
        if outline.depth() == 0 {
            return WrongCloser::Stray;
        }
        if *closer == innermost.closer {
            return WrongCloser::Misspelt;
        }
        let owner =
            outline.open.iter().rev().take(MAX_MISSING_CLOSERS).find(|open| open.closer == *closer);
        let next = Closer::next_in(near(after), self.tags());
        let is_own_next = next.as_ref() == Some(&innermost.closer);
        let is_tag = matches!(closer, Closer::EndTag(_));
        if owner.is_none() && !is_own_next && closer.resembles(&innermost.closer) {
            return WrongCloser::Misspelt;
        }
        if line.starts_with(self.offset()) {
            return match line.indent.cmp(&innermost.line.indent) {
                core::cmp::Ordering::Greater if innermost.line != line => WrongCloser::Stray,
                core::cmp::Ordering::Less if owner.is_some() => WrongCloser::Early,
                _ if owner.is_some_and(|owner| owner.line.indent == line.indent)
                    && next.as_ref() != Some(closer) =>
                {
                    WrongCloser::Early
                }
                _ if is_own_next && parent.closer != innermost.closer => WrongCloser::Stray,
                _ => WrongCloser::Misspelt,
            };
        }
        if !is_tag {
            return if owner.is_some_and(|owner| owner.line == line) && self.line_lacks_closer(after)
            {
                WrongCloser::Early
            } else {
                WrongCloser::Misspelt
            };
        }
        let is_own_on_line =
            is_own_next && line_length(near(after).split('<').next().unwrap_or_default()).is_none();
        let is_after_element = outline.follows_end && outline.end == self.offset();
        match owner {
            None if is_own_on_line && parent.closer != innermost.closer => WrongCloser::Stray,
            Some(_) if !is_own_on_line && next.as_ref() != Some(closer) => WrongCloser::Early,
            Some(_)
                if parent.closer == *closer
                    && outline
                        .open
                        .iter()
                        .rev()
                        .nth(2)
                        .is_some_and(|outer| outer.closer == *closer) =>
            {
                WrongCloser::Early
            }
            _ if is_after_element
                && (innermost.line != line || next.is_none())
                && !innermost.is_guess
                && !is_blank(near(after)) =>
            {
                WrongCloser::Stray
            }
            _ => WrongCloser::Misspelt,
        }
    }

    /// Whether the line opens more brackets than the closer at hand and those `after` it close.
    fn line_lacks_closer(&self, after: &str) -> bool {
        const MAX_LINE: usize = 512;
        let outline = &self.recovery.outline;
        let open = outline.open[1..].iter().rev().take(MAX_MISSING_CLOSERS);
        let opened_here = open.take_while(|open| open.line == outline.line).count();
        let length = line_length(near(after)).unwrap_or(after.len());
        // The root is not closed while there is more to come.
        let would_end_root = outline.depth() == 2 && !is_blank(near(after));
        !would_end_root
            && length <= MAX_LINE
            && 1 + surplus_closers(&after[..length], self.points, self.tags()) < opened_here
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

    /// The machine's own error stays if it is on the slip's line or the next.
    fn error_for(&self, suspect: &Suspect, error: Error) -> Error {
        let noticed = noticed_at(&error, self.cursor);
        let between = self.cursor.text_in(Span { start: suspect.good_until, end: noticed });
        let is_near = suspect.good_until >= self.cursor.start()
            && between.lines().nth(1).is_none_or(|second| {
                between.ends_with(second) && between.matches('\n').count() <= 1
            });
        let shows_here = Span::at(noticed, 0);
        match &suspect.slip {
            Slip::MissingCloser(_) if error.is_cut_off() && error.span() == suspect.token => error,
            Slip::MissingCloser(what) if is_near && !error.is_cut_off() => {
                match error.related_span() {
                    Some(_) => error,
                    None => error.related(suspect.token, format!("this {what} is not closed")),
                }
            }
            _ if is_near && !error.is_cut_off() => error,
            Slip::MissingCloser(what) => {
                Error::at(ErrorKind::Unclosed, suspect.token, format!("unclosed {what}"))
                    .labelled("opened here")
                    .related(
                        Span::at(suspect.good_until, 0),
                        "by the indentation, it should end here",
                    )
            }
            Slip::OpenString if error.span() == suspect.token => error,
            Slip::OpenString => Error::at(ErrorKind::Unclosed, suspect.token, "unclosed string")
                .labelled("opened here")
                .related(shows_here, "what follows it is misread up to here")
                .with_hint("close it before the end of its line"),
            Slip::MissingSlash => Error::at(
                ErrorKind::MismatchedTag,
                suspect.token,
                "a start tag stands where an end tag is due",
            )
            .with_hint("an end tag starts with `</`"),
            Slip::StrayCloser(_) => Error::at(
                ErrorKind::Unexpected,
                suspect.token,
                "by its indentation, this closes nothing",
            )
            .related(shows_here, "so this is one too many"),
        }
    }

    fn mend(&mut self, error: &Error) -> Mended {
        self.recovery
            .drive(self.cursor, self.out, |machine, cursor, out| machine.mend(error, cursor, out))
    }

    fn close(&mut self, span: Span) {
        self.recovery
            .drive(self.cursor, self.out, |machine, _, out| machine.close_innermost(span, out));
    }

    fn go_on_at(&mut self, rest: &'a str, mut place: Resume) {
        self.cursor.rest = rest;
        if !self.recovery.shape.has_root {
            place = Resume::AtValue;
        }
        self.recovery.drive(self.cursor, self.out, |machine, _, out| machine.resume(place, out));
        if place != Resume::AtValue {
            self.recovery.shape.end_member(self.out);
        }
    }

    /// Goes on at the opener at `rest`, and takes what is before it for its key.
    fn go_on_at_value(&mut self, rest: &'a str) {
        let skipped = &self.cursor.rest[..self.cursor.rest.len() - rest.len()];
        let key = skipped.trim_end_matches(|last| is_space(last) || matches!(last, ':' | '='));
        let span = Span::at(self.offset(), key.len());
        let key = Name::new(key.trim_matches(['"', '\'']), span);
        self.go_on_at(rest, Resume::AtValue);
        let event = match self.recovery.shape.level.container {
            _ if self.recovery.shape.has_key() => return,
            Some(Container::Object) => Event::Key(key),
            Some(Container::Element) if !skipped.trim_end().ends_with([':', '=']) => return,
            Some(Container::Element) if self.tags() == Tags::AmongValues => Event::Key(key),
            Some(Container::Element) => Event::Attribute(key),
            _ => return,
        };
        self.recovery.shape.give(event, span, self.out);
    }

    fn skip_member(&mut self, error: &Error, attempts: u8) {
        let fault_at = error.span().start.saturating_sub(self.offset()) as usize;
        // A missing, doubled or last comma needs no skipping.
        if attempts == 0
            && fault_at == 0
            && error.kind() == ErrorKind::Unexpected
            && !self.recovery.shape.has_key()
        {
            self.go_on_at(self.cursor.rest, Resume::AfterMember);
            // In `"a": [,` it is the closer that is missing.
            return self.close_up_to_next_line(true);
        }
        // A key without its colon is followed by its value.
        let least = fault_at.max(usize::from(attempts > 1));
        match to_sync_point(self.cursor.rest, least, self.points, self.tags()) {
            Skipped::Member(rest) => self.go_on_at(rest, Resume::AfterMember),
            Skipped::UpToValue(rest) => self.go_on_at_value(rest),
        }
        self.recovery.outline.end = self.offset();
    }

    /// Skips to the end of the line of `offset`, whose quotes can't be trusted. The next line's indentation shows
    /// which brackets that line has opened or closed.
    fn skip_line(&mut self, offset: u64, error: &Error) {
        let tail = self.cursor.text_from(offset);
        let (line, after) = tail.split_at(line_length(tail).unwrap_or(tail.len()));
        self.recovery.outline.reach(offset, self.cursor);
        let is_in_tag = self.tags() == Tags::AmongValues
            && !line.contains('>')
            && self.mend(error) == Mended::Yes;
        if is_in_tag {
            return;
        }
        let is_next_deeper = next_line(after)
            .is_some_and(|next| indent_of(next) > self.recovery.outline.line.indent);
        let opener =
            line.rfind(['[', '{']).filter(|&at| is_next_deeper && is_blank(&line[at + 1..]));
        match opener {
            Some(at) => self.go_on_at_value(&tail[at..]),
            None => {
                self.go_on_at(after, Resume::AfterMember);
                self.recovery.outline.end = self.offset();
                self.recovery.skipped_until = Some(self.offset());
                self.close_up_to_next_line(false);
            }
        }
    }

    /// Closes the containers that the next line lies outside of, or only those that opened on this line.
    fn close_up_to_next_line(&mut self, is_for_this_line: bool) {
        let after = self.cursor.rest.trim_start_matches([' ', '\t', ',', ';']);
        let Some(next) = next_line(after).filter(|_| after.starts_with(['\n', '\r'])) else {
            return;
        };
        let indent = indent_of(next);
        let closer = Closer::at(&next[indent..], self.tags()).map(|(closer, _)| closer);
        loop {
            let outline = &self.recovery.outline;
            let depth = self.recovery.outline.depth();
            let innermost = outline.innermost();
            let is_candidate = innermost.line == outline.line
                || (!is_for_this_line && depth > 1 && outline.is_in_indented_text());
            let is_outside = indent < innermost.line.indent
                || (indent == innermost.line.indent && closer.is_none());
            let may_close = depth > 1 || (depth == 1 && next[indent..].starts_with(['[', '{']));
            if !may_close || !is_candidate || !is_outside || innermost.closer == Closer::Unknown {
                return;
            }
            self.close(Span::at(self.offset(), 0));
            if self.recovery.outline.depth() >= depth {
                return;
            }
        }
    }
}

/// The first line after a line break in `text` that is not blank.
fn next_line(text: &str) -> Option<&str> {
    near(text).split(['\n', '\r']).skip(1).find(|line| !is_blank(line))
}
