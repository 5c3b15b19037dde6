//! Going on after an error.

use alloc::string::String;
use alloc::vec::Vec;

use super::structure::Given;
use super::{Runner, State};
use crate::model::event::UserSink;
use crate::model::{Container, Latest};
use crate::read::engine::hooks::Hooks;
use crate::read::engine::open::{Gap, Open};
use crate::read::engine::{Resumable, Resume, SyncPoints, TextCursor, Tolerated};
use crate::{Event, Name, Sink, Span};

impl<F: Hooks> Runner<F> {
    /// Gives an event that the format has not. It fits where it is given, and a key may repeat.
    fn supply(
        &mut self,
        event: Event<'_>,
        span: Span,
        cursor: &TextCursor<'_>,
        out: &mut dyn Sink,
    ) {
        let given = Given { event, span, first: 0, may_repeat: true };
        _ = self.state.structure.take(given, cursor, &mut UserSink(out));
    }

    fn innermost(&mut self) -> &mut Open {
        &mut self.state.structure.nesting.innermost
    }
}

impl<F: Hooks> Resumable for Runner<F> {
    fn sync_points(&self) -> Option<SyncPoints> {
        self.format.clone().resume(Resume::AfterMember)
    }

    fn fork(&self) -> Self {
        let structure = self.state.structure.fork();
        let state =
            State { structure, given: self.state.given.clone(), memory: None, ..self.state };
        Self { format: self.format.clone(), state, idle: 0 }
    }

    fn tolerated(&mut self) -> &mut Tolerated {
        &mut self.state.structure.tolerated
    }

    fn depth(&self) -> usize {
        self.state.structure.nesting.depth()
    }

    fn opener(&self) -> Option<u64> {
        self.state.structure.nesting.opener()
    }

    fn closers(&self, count: usize, window: &str) -> Vec<String> {
        let mut end_tags = self.state.structure.names.end_tags(window);
        let closer = |open: Open| {
            let has_name = F::HAS_END_TAGS && open.level.container == Some(Container::Element);
            let end_tag =
                has_name.then(|| end_tags.next()).flatten().filter(|_| open.opener == b'<');
            end_tag.unwrap_or_else(|| {
                self.format.wording(open).map_or("", |(_, closer)| closer).into()
            })
        };
        self.state.structure.nesting.outwards().take(count).map(closer).collect()
    }

    fn resume(&mut self, mut place: Resume, cursor: &TextCursor<'_>, out: &mut dyn Sink) {
        let here = Span::at(cursor.offset(cursor.rest), 0);
        // The next step may run on a stand-in for a bad tag.
        self.state.structure.text.detach(cursor.window);
        let level = self.innermost().level;
        match (level.container, level.latest, place) {
            (None, Latest::Nothing, _) => place = Resume::AtValue,
            (None, ..) => place = Resume::AfterMember,
            (_, Latest::Key, Resume::AtValue) => {}
            (_, Latest::Key, _) => self.supply(Event::Null, here, cursor, out),
            (Some(Container::Object), _, Resume::AtValue) => {
                self.supply(Event::Key(Name::new("", here)), here, cursor, out);
            }
            _ => self.innermost().level.latest = Latest::Value,
        }
        self.innermost().gap = if place == Resume::AtValue { Gap::Separator } else { Gap::Skipped };
        self.idle = 0;
        self.format.resume(place);
    }

    fn close_innermost(&mut self, span: Span, cursor: &TextCursor<'_>, out: &mut dyn Sink) {
        if self.innermost().level.latest == Latest::Key {
            self.supply(Event::Null, Span::at(span.start, 0), cursor, out);
        }
        _ = self.state.structure.close(span, cursor.window, &mut UserSink(out));
        self.resume(Resume::AfterContainer, cursor, out);
    }

    fn take_text(&mut self, span: Span, cursor: &TextCursor<'_>, out: &mut dyn Sink) {
        self.supply(Event::String(cursor.text_in(span)), span, cursor, out);
    }
}
