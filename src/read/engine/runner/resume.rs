//! Going on after an error.

use super::{Runner, Stepper};
use crate::model::event::UserSink;
use crate::model::{Container, Latest};
use crate::read::engine::hooks::{Filter, Hooks};
use crate::read::engine::open::Gap;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, Tags, TextCursor};
use crate::{Error, Sink, Span};

impl<F: Hooks> Resumable for Runner<F> {
    fn sync_points(&self) -> Option<SyncPoints> {
        self.format.clone().resume(Resume::AfterMember)
    }

    fn tags(&self) -> Tags {
        F::TAGS
    }

    fn resume(&mut self, place: Resume, out: &mut dyn Sink) {
        let structure = &mut self.state.structure;
        _ = structure.flush_text("", &mut UserSink(out));
        let open = &mut structure.nesting.innermost;
        open.gap = if place == Resume::AtValue { Gap::Separator } else { Gap::Skipped };
        open.level.latest = match (place, open.level.container) {
            (Resume::AtValue, None) => Latest::Nothing,
            (Resume::AtValue, Some(Container::Object)) => Latest::Key,
            (Resume::AtValue, Some(Container::Element)) if F::IS_TRUSTED => Latest::Key,
            _ => Latest::Value,
        };
        if F::IS_TRUSTED {
            // Without a tag around the attributes, a bad one may have been taken for the first child.
            open.level.has_child = F::HAS_END_TAGS;
        }
        structure.filter.end_member();
        self.idle = 0;
        self.format.resume(place);
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        let structure = &mut self.state.structure;
        if structure.nesting.depth() == 0 {
            return false;
        }
        _ = structure.close(span, "", &mut UserSink(out));
        let has_child = structure.nesting.innermost.level.has_child;
        self.resume(Resume::AfterContainer, out);
        self.state.structure.nesting.innermost.level.has_child = has_child;
        true
    }

    fn mend(&mut self, error: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        let mut sink = UserSink(&mut *out);
        let mut stepper = Stepper::new(*cursor, self.format.padding(), &mut self.state, &mut sink);
        let mended =
            self.format.mend(error, cursor.rest, &mut stepper).unwrap_or(Mended::Impossible);
        cursor.rest = stepper.text.rest;
        self.state.structure.text.detach(cursor.window);
        match mended {
            Mended::NeedsInput if !cursor.is_partial => return Mended::Impossible,
            Mended::WithGuess => self.resume(Resume::AfterMember, out),
            _ => {}
        }
        mended
    }
}
