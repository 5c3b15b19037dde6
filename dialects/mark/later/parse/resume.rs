//! Going on after an error.

use super::{Later, Opening, Parser, first};
use crate::model::event::UserSink;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, Tags, TextCursor};
use crate::{Error, Name, Sink, Span};

impl<const IS_1_0: bool> Resumable for Parser<Later<IS_1_0>> {
    fn sync_points(&self) -> Option<SyncPoints> {
        // 1.0 has no triple quotes.
        Some(if IS_1_0 {
            SyncPoints::new(&[",", ";"], &first::OPAQUE[2..])
        } else {
            SyncPoints::new(&[","], first::OPAQUE)
        })
    }

    fn tags(&self) -> Tags {
        if IS_1_0 { Tags::Brackets } else { Tags::None }
    }

    fn resume(&mut self, place: Resume, out: &mut dyn Sink) {
        self.flush_text(&mut UserSink(out));
        self.resume_at(place);
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        self.nesting.depth() > 0 && self.close_at(span, &mut UserSink(out)).is_ok()
    }

    /// An opener is committed only with the name or key after it. If that is bad, it is opened all the same.
    fn mend(&mut self, error: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        let start = cursor.offset(cursor.rest);
        let unnamed = Name::new("", Span::at(start + 1, 0));
        let opening = match cursor.peek() {
            _ if error.span().start <= start => return Mended::No,
            Some(b'{') => Opening::OBJECT,
            Some(b'<') if IS_1_0 => Opening::element(unnamed, b'>'),
            _ => return Mended::No,
        };
        let opened = self.open(opening, &cursor.rest[1..], cursor, &mut UserSink(out));
        if opened.is_ok() { Mended::Yes } else { Mended::Impossible }
    }
}
