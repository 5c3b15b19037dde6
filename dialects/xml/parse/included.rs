//! References in content, and the markup that entities bring in.

use alloc::vec::Vec;
use core::cell::Cell;

use super::Parser;
use crate::combinators::Unescaped;
use crate::model::event::Receiver;
use crate::read::engine::{GO_ON, Step, TextCursor};
use crate::xml::Options;
use crate::xml::dtd::Dtd;
use crate::xml::entities::Input;
use crate::xml::grammar;
use crate::xml::validate::Content;
use crate::{Error, ErrorKind, Event, Name, Sink, Span};

/// A general entity that is being read as content.
pub(in crate::dialects::xml) struct Included {
    input: Input,
    /// How many elements were open at its reference.
    depth: usize,
    /// The reference in the document that it stems from.
    pub reference: Span,
}

/// Gives the span of the reference to all that comes out of an entity.
struct Pinned<'s> {
    out: &'s mut dyn Sink,
    reference: Span,
    /// Where the text began that was already being gathered.
    text_start: Option<u64>,
    count: u64,
}

impl Sink for Pinned<'_> {
    fn event(&mut self, event: Event<'_>, _: Span) {
        let span = self.reference;
        let event = match event {
            Event::StartElement(name) => Event::StartElement(Name { span, ..name }),
            Event::Attribute(key) => Event::Attribute(Name { span, ..key }),
            other => other,
        };
        self.count += u64::from(!matches!(event, Event::End | Event::Attribute(_)));
        self.out.event(event, Span { start: self.text_start.take().unwrap_or(span.start), ..span });
    }
}

impl Receiver for Pinned<'_> {}

/// Reads a `&` that starts none of XML's own references, if the options say how, and reports that.
#[cold]
pub(super) fn mend<'a>(
    input: &'a str,
    cursor: &TextCursor<'_>,
    options: &Options,
    dtd: Option<&Dtd>,
    included: &[Included],
    reported: &Cell<u64>,
) -> Option<(&'a str, Unescaped)> {
    let is_declared = |name: &str| dtd.is_some_and(|dtd| dtd.entities.general.contains_key(name));
    let (rest, text, repair) =
        options.syntax.repairs.mend(input, cursor.is_partial, is_declared)?;
    options.syntax.repairs.report(
        repair,
        included.last().map_or(cursor.span(input, rest), |outer| outer.reference),
        reported,
    );
    Some((rest, text))
}

impl Parser {
    /// `[67] Reference ::= EntityRef | CharRef`
    #[inline(never)]
    pub(super) fn reference(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        self.update_budget(cursor);
        let plain = grammar::plain_reference(cursor.rest).or_else(|error| {
            mend(
                cursor.rest,
                cursor,
                &self.options,
                self.dtd.as_deref(),
                &self.included,
                &self.reported,
            )
            .ok_or(error)
        });
        let dtd = match (plain, &mut self.dtd) {
            (Err(nom::Err::Error(_)), Some(dtd)) => dtd,
            (result, _) => {
                let (rest, unescaped) = cursor.check(result)?;
                let span = self.elements.unescaped(&unescaped, rest, cursor);
                self.validate(Content::Text, span);
                return Ok(());
            }
        };
        let (rest, name) = cursor.check(grammar::entity_ref(cursor.rest))?;
        let span = cursor.advance(rest);
        let id = dtd.entities.find_general(name, span, false)?;
        match id.map(|id| dtd.entities.open(id, span)).transpose()?.flatten() {
            Some(input) => {
                let reference = self.included.last().map_or(span, |outer| outer.reference);
                self.included.push(Included { input, depth: self.elements.depth(), reference });
            }
            None => {
                self.elements.text.flush(out);
                out.event(Event::Entity(name), span);
            }
        }
        self.validate(Content::Remark, span);
        Ok(())
    }

    /// One step through the innermost entity. Its errors are moved to the reference.
    #[inline(never)]
    pub(super) fn step_in_entity(&mut self, out: &mut dyn Sink) -> Step {
        let index = self.included.len() - 1;
        let Included { ref input, depth, reference } = self.included[index];
        let Input { text, at, entity } = input.clone();
        let known_violations = self.dtd.as_ref().map_or(0, |dtd| dtd.entities.violations.len());
        let text_start = (!self.elements.text.is_empty()).then_some(self.elements.text.span.start);
        let mut out = Pinned { out, reference, text_start, count: 0 };
        // With an empty window, names are copied and so outlive the entity's text.
        let mut cursor =
            TextCursor { window: "", ..TextCursor::new(&text[at..], at as u64, false) };
        if let Some(validator) = &mut self.validator {
            validator.reference = Some(reference);
        }

        let known_errors = self.elements.tolerated.0.as_ref().map_or(0, Vec::len);
        let has_ended = self.content_of_entity(depth, &mut cursor, &mut out);

        self.included[index].input.at = text.len() - cursor.rest.len();
        self.elements.text.span =
            Span { start: out.text_start.unwrap_or(reference.start), ..reference };
        if let Some(validator) = &mut self.validator {
            validator.reference = None;
        }
        let Some(dtd) = &mut self.dtd else { return GO_ON };
        let entities = &mut dtd.entities;
        entities.relocate_violations(known_violations, entity, reference);
        for error in
            self.elements.tolerated.0.iter_mut().flat_map(|errors| &mut errors[known_errors..])
        {
            *error = entities.relocate(error.clone(), entity, reference);
        }
        if has_ended.map_err(|error| entities.relocate(error, entity, reference))? {
            entities.close(entity);
            self.included.pop();
        }
        entities.budget.spend_on_nodes(out.count, reference)?;
        entities.budget.check_token(self.elements.text.len(), reference)?;
        GO_ON
    }

    /// Reads text and one piece of markup, and says whether the entity has ended.
    fn content_of_entity(
        &mut self,
        depth: usize,
        cursor: &mut TextCursor<'_>,
        out: &mut Pinned<'_>,
    ) -> Result<bool, Error> {
        self.char_data(grammar::REPLACED_CHAR, cursor, out)?;
        let is_balanced = self.elements.depth() == depth;
        let (kind, message) = match cursor.rest.as_bytes() {
            [] if is_balanced => return Ok(true),
            [] => (ErrorKind::Unclosed, "unclosed element"),
            [b'<', b'/', ..] if is_balanced => {
                (ErrorKind::MismatchedTag, "an end tag without its start tag")
            }
            _ => return self.markup(grammar::REPLACED_CHAR, cursor, out).map(|()| false),
        };
        Err(Error::at(kind, Span::at(cursor.offset(cursor.rest), 0), message))
    }
}
