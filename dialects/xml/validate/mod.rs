//! The validity constraints on elements. Those on declarations are checked as they are read.
//!
//! Read this file first, and then `attributes`.

mod attributes;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use attributes::Identifiers;

use super::dtd::{Dtd, Model};
use super::violations::{alternatives, tag};
use crate::xml::attributes::Attribute;
use crate::{Error, Name, Span};

/// What stands in an element, other than a child element.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// Literal whitespace, as opposed to that from a character reference or a CDATA section.
    Whitespace,
    Text,
    /// A comment, an instruction or an entity reference.
    Remark,
}

struct OpenElement {
    /// Absent if it is not declared.
    type_id: Option<usize>,
    /// The states of its model. After a child out of order there are none, as what should follow is
    /// then a guess.
    states: Vec<usize>,
    has_stray_content: bool,
}

pub(super) struct Validator {
    /// Empty if any name will do.
    root: String,
    open: Vec<OpenElement>,
    identifiers: Identifiers,
    /// The reference in the document, while an entity is read.
    pub reference: Option<Span>,
}

impl Validator {
    pub fn new(root: &str, namespaces: bool) -> Self {
        Self {
            root: root.into(),
            open: Vec::new(),
            identifiers: Identifiers::new(namespaces),
            reference: None,
        }
    }

    pub fn start_element<'a>(
        &mut self,
        name: Name<'_>,
        attributes: impl Iterator<Item = Attribute<'a>>,
        dtd: &mut Dtd,
    ) -> Result<(), Error> {
        let known = dtd.type_ids.get(name.text).copied();
        let type_id = known.filter(|&id| dtd.types[id].model.is_some());
        if self.open.is_empty() && name.text != self.root && !self.root.is_empty() {
            let message = || {
                format!("the root is {}, but the DOCTYPE names {}", tag(name.text), tag(&self.root))
            };
            dtd.entities.violations.add(name.span, message);
        }
        if type_id.is_none() {
            dtd.entities
                .violations
                .add(name.span, || format!("{} is not declared", tag(name.text)));
        }
        self.child(name, known, dtd)?;
        if let Some(id) = type_id {
            self.identifiers.check_attributes(name, id, attributes, self.reference, dtd);
        }
        let states = match type_id.and_then(|id| dtd.types[id].model) {
            Some(Model::Children(start)) => vec![start],
            _ => Vec::new(),
        };
        self.open.push(OpenElement { type_id, states, has_stray_content: false });
        Ok(())
    }

    /// VC: Element Valid, for a child of the innermost element.
    fn child(
        &mut self,
        name: Name<'_>,
        type_id: Option<usize>,
        dtd: &mut Dtd,
    ) -> Result<(), Error> {
        let Some(OpenElement { type_id: Some(parent), states, .. }) = self.open.last_mut() else {
            return Ok(());
        };
        let Dtd { types, automaton, entities, .. } = dtd;
        let parent = &types[*parent];
        if parent.model == Some(Model::Any) {
            return Ok(());
        }
        let Some(type_id) = type_id.filter(|id| parent.members.contains(id)) else {
            entities
                .violations
                .add(name.span, || format!("{} can't hold {}", tag(&parent.name), tag(name.text)));
            return Ok(());
        };
        if states.is_empty() {
            return Ok(());
        }
        let (moves, steps) = automaton.moves(states);
        *states = moves.after(type_id);
        if states.is_empty() {
            entities.violations.add(name.span, || {
                let parent = tag(&parent.name);
                let child = tag(name.text);
                match alternatives(moves.expected().map(|id| tag(&types[id].name))) {
                    expected if !moves.accepts => {
                        format!("{parent} needs {expected} before {child}")
                    }
                    expected if expected.is_empty() => {
                        format!("{parent} must end before this {child}")
                    }
                    expected => format!("{parent} allows only {expected} here, not {child}"),
                }
            });
        }
        entities.budget.spend_on_steps(steps, name.span)
    }

    /// VC: Element Valid, and Standalone Document Declaration. Each element is reported once.
    #[inline(never)]
    pub fn content(&mut self, content: Content, span: Span, dtd: &mut Dtd) {
        let Some(OpenElement { type_id: Some(id), has_stray_content: reported @ false, .. }) =
            self.open.last_mut()
        else {
            return;
        };
        let element = &dtd.types[*id];
        let problem = match (element.model, content) {
            (Some(Model::Empty), _) => "is declared `EMPTY`, and can hold nothing",
            (Some(Model::Children(_)), Content::Text) => "can hold only elements, not text",
            (Some(Model::Children(_)), Content::Whitespace)
                if dtd.entities.is_standalone && element.is_declared_outside =>
            {
                "holds whitespace, and is declared outside this standalone document"
            }
            _ => return,
        };
        *reported = true;
        dtd.entities.violations.add(span, || format!("{} {problem}", tag(&element.name)));
    }

    #[inline(never)]
    pub fn end_element(&mut self, span: Span, dtd: &mut Dtd) -> Result<(), Error> {
        let open = self.open.pop().filter(|open| !open.states.is_empty());
        let Some(OpenElement { type_id: Some(id), states, .. }) = open else { return Ok(()) };
        let Dtd { types, automaton, entities, .. } = dtd;
        let (moves, steps) = automaton.moves(&states);
        if !moves.accepts {
            entities.violations.add(span, || {
                let expected = alternatives(moves.expected().map(|id| tag(&types[id].name)));
                format!("{} needs {expected} before it ends", tag(&types[id].name))
            });
        }
        entities.budget.spend_on_steps(steps, span)
    }

    /// The first violation, holding the others.
    pub fn finish(self, dtd: &mut Dtd) -> Result<(), Error> {
        self.identifiers.check_references(&mut dtd.entities.violations);
        let mut errors = core::mem::take(&mut dtd.entities.violations.errors);
        errors.sort_by_key(|error| error.span().start);
        let mut errors = errors.into_iter();
        errors.next().map_or(Ok(()), |mut first| {
            first.0.others = errors.collect();
            Err(first)
        })
    }
}
