//! Moves the machine past a bad member, or the rest of a bad line.

use super::{Repair, near};
use crate::combinators::{is_blank, is_space};
use crate::model::Container;
use crate::read::engine::{Mended, Resume, Tags};
use crate::read::reader::recovery::closer::Closer;
use crate::read::reader::recovery::outline::indent_of;
use crate::read::reader::recovery::skip::{Skipped, line_length, to_sync_point};
use crate::{Error, ErrorKind, Event, Name, Span};

impl<'a> Repair<'_, 'a> {
    pub(super) fn go_on_at(&mut self, rest: &'a str, mut place: Resume) {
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

    pub(super) fn skip_member(&mut self, error: &Error, attempts: u8) {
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
    pub(super) fn skip_line(&mut self, offset: u64, error: &Error) {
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
    pub(super) fn close_up_to_next_line(&mut self, is_for_this_line: bool) {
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
