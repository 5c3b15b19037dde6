//! Going on after an error. One in the DTD or in an entity is final, since all that follows depends on those.

use super::Parser;
use crate::model::event::UserSink;
use crate::model::scopes::declared_prefix;
use crate::read::engine::{Mended, Resumable, Resume, SyncPoints, Tags, TextCursor};
use crate::read::markup::SYNC_POINTS;
use crate::xml::elements::Elements;
use crate::{Error, ErrorKind, Sink, Span};

impl Parser {
    /// Gives the attributes of the latest tag from the offset `first` on, and ends the element if it `is_empty`.
    fn finish_tag(
        &mut self,
        first: u64,
        is_empty: bool,
        cursor: &TextCursor<'_>,
        out: &mut dyn Sink,
    ) {
        let attributes = self.elements.attributes.iter(cursor.window);
        for attribute in attributes.filter(|attribute| attribute.key.span.start >= first) {
            let qualified = self
                .scopes
                .qualify_attribute(attribute.key)
                .ok()
                .filter(|_| self.options.syntax.namespaces);
            let key = qualified.unwrap_or(attribute.key);
            super::start_tag::give_attribute(
                key,
                attribute.value,
                attribute.span,
                self.may_have_pieces(),
                &mut UserSink(out),
            );
        }
        if is_empty {
            Elements::close_empty(cursor, &mut UserSink(out));
            self.scopes.close();
        }
    }
}

impl Resumable for Parser {
    fn sync_points(&self) -> Option<SyncPoints> {
        self.included.is_empty().then_some(SYNC_POINTS)
    }

    fn tags(&self) -> Tags {
        Tags::AmongText
    }

    /// A document that is not well-formed is not validated.
    fn resume(&mut self, _: Resume, _: &mut dyn Sink) {
        self.options.syntax.validate = false;
        self.validator = None;
    }

    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        self.resume(Resume::AfterContainer, out);
        let was_open = self.elements.close_innermost(span, out);
        if was_open {
            self.scopes.close();
        }
        was_open
    }

    fn mend(&mut self, error: &Error, cursor: &mut TextCursor<'_>, out: &mut dyn Sink) -> Mended {
        self.is_at_start = false;
        self.resume(Resume::AfterMember, out);
        // An empty element is not on the stack, but has a scope while its tag is being given.
        let has_spare_scope = self.scopes.depth() > self.elements.depth();
        // The tag or the reference has been committed already.
        if error.span().start < cursor.offset(cursor.rest) {
            if error.kind() == ErrorKind::Namespace {
                self.finish_tag(error.span().start, has_spare_scope, cursor, out);
            }
            return Mended::Yes;
        }
        if has_spare_scope {
            self.scopes.close();
        }
        if cursor.rest.starts_with("<!DOCTYPE") && !self.elements.has_root {
            return Mended::Impossible;
        }
        let Some((tag, is_whole)) = self.elements.salvage_start_tag(cursor) else {
            return self.elements.mend_text(error, cursor);
        };
        self.scopes.open();
        for attribute in self.elements.attributes.iter(cursor.window) {
            if let Some(prefix) =
                declared_prefix(attribute.key.text).filter(|_| self.options.syntax.namespaces)
            {
                self.scopes.declare(prefix, attribute.value);
            }
        }
        let qualified = self.scopes.qualify_element(tag.name).ok();
        let is_guess = !is_whole || (qualified.is_none() && self.options.syntax.namespaces);
        let name = qualified.filter(|_| self.options.syntax.namespaces).unwrap_or(tag.name);
        if self.elements.open(&tag, name, cursor, &mut UserSink(out)).is_err() {
            return Mended::Impossible;
        }
        self.finish_tag(0, tag.is_empty, cursor, out);
        if is_guess && !tag.is_empty { Mended::WithGuess } else { Mended::Yes }
    }
}
