//! Going on after an error.

use super::{Due, First, Parser, Part, grammar};
use crate::combinators::is_space;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, TextCursor};
use crate::{Error, ErrorKind, Event, Sink, Span};

impl Resumable for Parser<First> {
    fn sync_points(&self) -> Option<SyncPoints> {
        Some(SyncPoints::new(&[","], grammar::OPAQUE))
    }

    fn resume(&mut self, place: Resume, out: &mut dyn Sink) {
        self.text.flush(out);
        self.resume_at(place);
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        if self.nesting.depth() == 0 {
            return false;
        }
        self.text.flush(out);
        self.keys.close(&self.nesting.innermost.keys);
        self.nesting.close();
        self.due = Due::SeparatorOrMember;
        out.event(Event::End, span);
        true
    }

    /// A `{` is committed only with its first member. If that is bad, it is opened all the same.
    fn mend(&mut self, error: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        let is_inside =
            error.kind() == ErrorKind::Unclosed || error.span().start > cursor.offset(cursor.rest);
        let Some(inside) = cursor.rest.strip_prefix('{').filter(|_| is_inside) else {
            return Mended::No;
        };
        let first = grammar::key(inside, &[]);
        let (part, event, rest) = match &first {
            Ok((rest, name)) if rest.starts_with(is_space) => {
                (Part::Properties, Event::StartElement(super::name(name, cursor)), *rest)
            }
            _ => (Part::Object, Event::StartObject, inside),
        };
        self.text.flush(out);
        if self.open(part, cursor).is_err() {
            return Mended::Impossible;
        }
        out.event(event, cursor.advance(rest));
        Mended::Yes
    }
}
