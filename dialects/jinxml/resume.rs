//! Going on after an error.

use alloc::string::String;

use super::parse::{Due, Parser};
use super::part::Part;
use super::{Edition, grammar};
use crate::combinators::opaque_token;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, Tags, TextCursor};
use crate::{Error, Event, Sink, Span};

const OPAQUE: &[(&str, &str)] =
    &[("\"", "\""), ("'", "'"), ("//", "\n"), ("/*", "*/"), ("<!--", "-->")];

/// The text from the next `<`, `>`, `/>` or line break that is in no string.
fn end_of_attributes(mut text: &str) -> &str {
    while let Some(next) = text.chars().next()
        && !matches!(text.as_bytes(), [b'<' | b'>' | b'\r' | b'\n', ..] | [b'/', b'>', ..])
    {
        text =
            &text[opaque_token(&OPAQUE[..2], text).map_or(next.len_utf8(), |token| token.length)..];
    }
    text
}

impl Resumable for Parser {
    fn sync_points(&self) -> Option<SyncPoints> {
        Some(SyncPoints::new(&[",", ";"], OPAQUE))
    }

    fn tags(&self) -> Tags {
        Tags::AmongValues
    }

    fn resume(&mut self, place: Resume, _: &mut dyn Sink) {
        let open = &mut self.nesting.innermost;
        if matches!(open.part, Part::Tag | Part::CallTag | Part::BeforeArguments) {
            open.part = if open.part == Part::Tag { Part::Body } else { Part::Arguments };
            self.names.close(&open.keys);
            open.keys = self.names.scope();
        }
        // An element that omits its name looks for the latest key, which may have been skipped.
        self.repeated_key = Some(String::new());
        self.due = if place == Resume::AtValue { Due::Value } else { Due::TerminatorOrMember };
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        let open = self.nesting.innermost;
        if open.part == Part::Top {
            return false;
        }
        self.names.close(&open.keys);
        if !matches!(open.part, Part::Array | Part::Object) {
            self.names.pop();
        }
        self.nesting.close();
        self.due = Due::TerminatorOrMember;
        out.event(Event::End, span);
        true
    }

    /// In a tag, it is an attribute that is bad, or else the `>` is missing.
    fn mend(&mut self, _: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        if !matches!(self.nesting.innermost.part, Part::Tag | Part::CallTag) {
            return Mended::No;
        }
        if cursor.peek() == Some(b'/') {
            self.close_innermost(cursor.bump(), out);
            return Mended::Yes;
        }
        let end = end_of_attributes(cursor.rest);
        let has_equals = grammar::key(cursor.rest, Edition::One, &[])
            .is_ok_and(|(rest, _)| rest.starts_with('='));
        if end.len() < cursor.rest.len() && (has_equals || end.starts_with(['>', '/'])) {
            cursor.rest = end;
            return Mended::Yes;
        }
        self.resume(Resume::AfterMember, out);
        Mended::WithGuess
    }
}
