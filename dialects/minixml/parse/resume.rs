//! Going on after an error.

use super::Parser;
use crate::model::event::UserSink;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, Tags, TextCursor};
use crate::read::markup::Elements;
use crate::{Error, Sink, Span};

impl Resumable for Parser {
    fn sync_points(&self) -> Option<SyncPoints> {
        Some(Elements::SYNC_POINTS)
    }

    fn tags(&self) -> Tags {
        Tags::AmongText
    }

    fn resume(&mut self, _: Resume, _: &mut dyn Sink) {}

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        self.elements.close_innermost(span, out)
    }

    fn mend(&mut self, error: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        self.is_at_start = false;
        let Some((tag, is_whole)) = self.elements.salvage_start_tag(cursor) else {
            return self.elements.mend_text(error, cursor);
        };
        match self.give_start_tag(&tag, cursor, &mut UserSink(out)) {
            Ok(()) if is_whole || tag.is_empty => Mended::Yes,
            Ok(()) => Mended::WithGuess,
            Err(_) => Mended::Impossible,
        }
    }
}
