//! The validity constraints on attributes (section 3.3).

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::xml::violations::{Violations, alternatives, tag};

use crate::error::quote;
use crate::xml::attributes::Attribute;
use crate::xml::dtd::{Dtd, lexical_fault};
use crate::{AttributeDefault, AttributeType, Name, Span};

/// The IDs, and the references to them that were not met yet.
pub(super) struct Identifiers {
    namespaces: bool,
    ids: HashMap<String, Span>,
    references: Vec<(String, Span)>,
}

impl Identifiers {
    pub fn new(namespaces: bool) -> Self {
        Self { namespaces, ids: HashMap::new(), references: Vec::new() }
    }

    /// `reference` is the place in the document if the element is in an entity.
    pub fn check_attributes<'a>(
        &mut self,
        name: Name<'_>,
        type_id: usize,
        attributes: impl Iterator<Item = Attribute<'a>>,
        reference: Option<Span>,
        dtd: &mut Dtd,
    ) {
        let element = &dtd.types[type_id];
        let entities = &mut dtd.entities;
        let mut missing = element.required.len();
        for Attribute { key, value, span } in attributes {
            let Some(rule) = element.attribute_ids.get(key.text).map(|&id| &element.attributes[id])
            else {
                entities.violations.add(key.span, || {
                    format!("{} has no attribute {}", tag(name.text), quote(key.text))
                });
                continue;
            };
            missing -= usize::from(rule.default == AttributeDefault::Required);
            let fault = match &rule.default {
                AttributeDefault::Fixed(fixed) if fixed != value => {
                    Some(format!("is fixed at {}, not {}", quote(fixed), quote(value)))
                }
                _ => lexical_fault(rule, value, self.namespaces),
            };
            if let Some(fault) = fault {
                entities.violations.add(span, || format!("{} {fault}", quote(key.text)));
                continue;
            }
            let lasting = reference.unwrap_or(span);
            match rule.kind {
                AttributeType::Id => self.add_id(value, span, lasting, &mut entities.violations),
                AttributeType::Idref | AttributeType::Idrefs
                    if !value.split(' ').all(|id| self.ids.contains_key(id)) =>
                {
                    self.references.push((value.into(), lasting));
                }
                AttributeType::Entity | AttributeType::Entities => {
                    let is_unparsed = |name: &&str| {
                        entities.general.get(*name).is_some_and(|&id| entities.list[id].is_unparsed)
                    };
                    if let Some(unknown) = value.split(' ').find(|name| !is_unparsed(name)) {
                        entities
                            .violations
                            .add(span, || format!("{} is no unparsed entity", quote(unknown)));
                    }
                }
                _ => {}
            }
        }
        // One report for each element, lest many elements and many rules give their product.
        if missing > 0 {
            let rules = element.required.iter().map(|&id| &element.attributes[id]);
            let absent = rules.filter(|rule| rule.given_in != dtd.serial).take(5);
            let mut names: Vec<String> = absent.map(|rule| quote(&rule.name)).collect();
            names.extend((missing > 5).then(|| format!("and {} more", missing - 5)));
            let plural = if missing > 1 { "s" } else { "" };
            entities.violations.add(name.span, || {
                format!("{} needs the attribute{plural} {}", tag(name.text), names.join(", "))
            });
        }
    }

    fn add_id(&mut self, id: &str, span: Span, lasting: Span, violations: &mut Violations) {
        let Some(&first) = self.ids.get(id) else {
            self.ids.insert(id.into(), lasting);
            return;
        };
        violations.add(span, || format!("the ID {} is used twice", quote(id)));
        let latest = violations.errors.pop().map(|error| error.related(first, "first used here"));
        violations.errors.extend(latest);
    }

    /// VC: IDREF
    pub fn check_references(&self, violations: &mut Violations) {
        for (ids, span) in &self.references {
            let mut unknown = ids.split(' ').filter(|id| !self.ids.contains_key(*id)).peekable();
            if unknown.peek().is_some() {
                violations.add(*span, || {
                    format!("no element has the ID {}", alternatives(unknown.map(quote)))
                });
            }
        }
    }
}
