//! What stands around the root: `[22] prolog` and `[27] Misc`.

use super::Parser;
use crate::combinators::{doctype, is_space};
use crate::model::event::Receiver;
use crate::read::engine::{GO_ON, TextCursor};
use crate::read::xml_declaration::starts_declaration;
use crate::xml::dtd::{self};
use crate::xml::validate::Validator;
use crate::xml::{Repair, grammar};
use crate::{Declaration, Encoding, Error, ErrorKind, Event, Span};
use alloc::boxed::Box;
use core::ops::ControlFlow;

impl Parser {
    /// One step of `prolog`, or of the `Misc*` after the root. Gives `None` at a tag or a remark.
    #[inline(never)]
    pub(super) fn outside_root(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<Option<ControlFlow<()>>, Error> {
        if self.is_at_start {
            let text = if self.options.syntax.repairs.is_lenient {
                cursor.rest.trim_start_matches(is_space)
            } else {
                cursor.rest
            };
            cursor.need_all_of(text, "<?xml ")?;
            if starts_declaration(text) && text.len() < cursor.rest.len() {
                self.options.syntax.repairs.report(
                    Repair::LeadingWhitespace,
                    cursor.advance(text),
                    &self.reported,
                );
            }
            if starts_declaration(cursor.rest) {
                let (rest, declaration) = cursor.check(grammar::xml_decl(cursor.rest))?;
                out.event(Event::Declaration(&declaration), cursor.advance(rest));
                self.declaration = declaration;
            }
            self.is_at_start = false;
        }
        if let Some(outcome) = self.elements.outside_root(cursor) {
            let flow = outcome?;
            return self.verdict().map(|()| Some(flow));
        }
        if self.elements.starts_next_document(cursor.rest) {
            let (rest, declaration) = cursor.check(grammar::xml_decl(cursor.rest))?;
            self.refuse_other_encoding(&declaration, cursor.span(cursor.rest, rest))?;
            self.end_document()?;
            out.event(Event::Declaration(&declaration), cursor.advance(rest));
            self.declaration = declaration;
            return GO_ON.map(Some);
        }
        if cursor.rest.starts_with("<!DOCTYPE") && self.elements.is_between_documents() {
            self.end_document()?;
        }
        if cursor.rest.starts_with("<!DOCTYPE") && self.dtd.is_none() && !self.elements.has_root {
            if self.is_fork {
                (cursor.rest, _) = cursor.check(doctype(cursor.rest))?;
                self.options.syntax.repairs.knows_any_entity = true;
                return GO_ON.map(Some);
            }
            if cursor.is_partial {
                // Reading it may load files, so it is not begun until all of it is here.
                cursor.check(doctype(cursor.rest))?;
            }
            let (rest, doctype) = self
                .read_dtd(cursor, out.max_token())
                .map_err(|error| in_doctype(error, cursor))?;
            out.event(Event::Doctype(&doctype), cursor.advance(rest));
            return GO_ON.map(Some);
        }
        // The caller's own DTD also holds for a document without a DOCTYPE, which is read as if it had one.
        if self.options.syntax.dtd.is_some() && self.dtd.is_none() {
            cursor.need_all_of(cursor.rest, "<!")?;
            if !cursor.rest.starts_with("<!") && !cursor.rest.starts_with("<?") {
                self.read_dtd(
                    &TextCursor::new("<!DOCTYPE a>", cursor.offset(cursor.rest), false),
                    out.max_token(),
                )?;
            }
        }
        Ok(None)
    }

    fn read_dtd<'a>(
        &mut self,
        cursor: &TextCursor<'a>,
        max_token: usize,
    ) -> Result<(&'a str, crate::Doctype), Error> {
        let (rest, doctype, dtd) = dtd::read(cursor, &self.options, &self.declaration, max_token)?;
        let root = if self.options.syntax.dtd.is_some() { "" } else { doctype.name() };
        self.validator = self
            .options
            .syntax
            .validate
            .then(|| Box::new(Validator::new(root, self.options.syntax.namespaces)));
        self.dtd = Some(Box::new(dtd));
        Ok((rest, doctype))
    }

    /// Forgets the DTD of one of many documents, when the prolog of the next begins.
    fn end_document(&mut self) -> Result<(), Error> {
        self.verdict()?;
        self.dtd = None;
        self.elements.has_root = false;
        Ok(())
    }

    /// A stream has one encoding, so a later document in another one would be misread.
    fn refuse_other_encoding(&self, next: &Declaration, span: Span) -> Result<(), Error> {
        let legacy = |declaration: &Declaration| {
            let name = declaration.encoding()?.parse().map_or("unknown", Encoding::name);
            Some(name).filter(|name| !name.starts_with("UTF") && *name != "US-ASCII")
        };
        if self.options.settings.encoding.is_some() || legacy(next) == legacy(&self.declaration) {
            return Ok(());
        }
        let message = "this document is in another encoding than the one before it";
        Err(Error::at(ErrorKind::Encoding, span, message).with_hint("read it on its own"))
    }
}

/// A fault in the last word of an unclosed DOCTYPE, as in `<!DOCTYPE a SYS`, comes of the cut.
#[cold]
fn in_doctype(error: Error, cursor: &TextCursor<'_>) -> Error {
    let is_in_last_word = !cursor.text_from(error.span().end).contains('>');
    match cursor.check(doctype(cursor.rest)) {
        Err(unclosed) if is_in_last_word && !error.is_cut_off() => unclosed,
        _ => error,
    }
}
