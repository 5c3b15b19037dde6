//! Going on after an error. One in the DTD or in an entity is final, since all that follows depends on those.

use alloc::string::String;
use alloc::vec::Vec;

use super::Parser;
use crate::read::engine::{Resumable, Resume, SyncPoints, TextCursor, Tolerated};
use crate::read::markup::SYNC_POINTS;
use crate::{Sink, Span};

impl Resumable for Parser {
    fn sync_points(&self) -> Option<SyncPoints> {
        self.included.is_empty().then_some(SYNC_POINTS)
    }

    fn fork(&self) -> Self {
        let mut fork = Self::new(&self.options.syntax, &self.options.settings);
        let syntax = &mut fork.options.syntax;
        syntax.validate = false;
        syntax.namespaces = false;
        syntax.repairs.listener = None;
        syntax.repairs.knows_any_entity |= syntax.dtd.take().is_some();
        fork.is_fork = true;
        fork.is_at_start = self.is_at_start;
        fork.elements = self.elements.fork();
        (0..self.depth()).for_each(|_| fork.scopes.open());
        fork
    }

    fn tolerated(&mut self) -> &mut Tolerated {
        &mut self.elements.tolerated
    }

    fn depth(&self) -> usize {
        self.elements.depth()
    }

    fn opener(&self) -> Option<u64> {
        self.elements.nesting.opener()
    }

    fn closers(&self, count: usize, window: &str) -> Vec<String> {
        self.elements.names.end_tags(window).take(count).collect()
    }

    /// A document that is not well-formed is not validated.
    fn resume(&mut self, _: Resume, _: &TextCursor<'_>, _: &mut dyn Sink) {
        self.is_at_start = false;
        self.options.syntax.validate = false;
        self.validator = None;
    }

    fn close_innermost(&mut self, span: Span, cursor: &TextCursor<'_>, out: &mut dyn Sink) {
        self.resume(Resume::AfterContainer, cursor, out);
        self.elements.close(span, out);
        self.scopes.close();
    }

    fn take_text(&mut self, span: Span, cursor: &TextCursor<'_>, _: &mut dyn Sink) {
        self.elements.text.extend(span).push_str(cursor.text_in(span));
    }
}
