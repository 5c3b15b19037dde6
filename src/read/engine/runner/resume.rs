//! Going on after an error.

use super::Runner;
use crate::model::{Container, Latest};
use crate::read::engine::format::Format;
use crate::read::engine::{OpenKeys, Resumable, Resume, SyncPoints};
use crate::{Event, Sink, Span};

impl<F: Format, const TRUSTED: bool> Resumable for Runner<F, TRUSTED> {
    fn sync_points(&self) -> Option<SyncPoints> {
        self.format.clone().resume(Resume::AfterMember)
    }

    fn resume(&mut self, place: Resume, _: &mut dyn Sink) {
        let level = &mut self.nesting.innermost.level;
        level.latest = match (place, level.container) {
            (Resume::AtValue, None) => Latest::Nothing,
            (Resume::AtValue, Some(Container::Object)) => Latest::Key,
            _ => Latest::Value,
        };
        if let Some(reorder) = &mut self.reorder {
            reorder.end_member();
        }
        self.idle = 0;
        self.format.resume(place);
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        if self.nesting.depth() == 0 {
            return false;
        }
        self.nesting.close();
        self.keys.iter_mut().for_each(OpenKeys::close);
        match &mut self.reorder {
            Some(reorder) => _ = reorder.give(Event::End, span, out),
            None => out.event(Event::End, span),
        }
        self.resume(Resume::AfterContainer, out);
        true
    }
}
