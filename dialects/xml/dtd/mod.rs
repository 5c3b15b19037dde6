//! What a DTD declares, and what that does to start tags.
//!
//! Read `grammar` first, and then `subset`, which fills the tables in this file.

mod automaton;
mod declare;
mod gathered;
mod grammar;
mod subset;

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(super) use automaton::Automaton;
use hashbrown::{HashMap, HashSet};
pub(super) use subset::read;

use super::entities::{Entities, UNEXPANDED};
use super::violations::alternatives;
use crate::combinators::{MarkupSyntax, matches_whole, ncname, nmtoken, xml_name};
use crate::error::quote;
use crate::read::engine::TextCursor;
use crate::read::markup::late_declaration;
use crate::read::xml_declaration::starts_declaration;
use crate::xml::attributes::Attributes;
use crate::xml::keys::filter_bit;
use crate::{AttributeDefault, AttributeType, Error, Name, Span};

pub(super) struct Dtd {
    pub entities: Entities,
    pub types: Vec<ElementType>,
    pub type_ids: HashMap<Arc<str>, usize>,
    pub notations: HashSet<String>,
    pub automaton: Automaton,
    /// Counts start tags, to mark the attributes that the latest one has.
    pub serial: u64,
    /// The `filter_bit` of each type that alters attributes. It spares the other elements a look-up.
    altering_types: u64,
}

#[derive(Default)]
pub(super) struct ElementType {
    pub name: Arc<str>,
    /// Absent if the name has only been mentioned.
    pub model: Option<Model>,
    pub is_declared_outside: bool,
    /// The types that its model names.
    pub members: HashSet<usize>,
    pub attributes: Vec<AttributeRule>,
    pub attribute_ids: HashMap<String, usize>,
    pub defaulted: Vec<usize>,
    pub required: Vec<usize>,
    /// Whether an attribute has a default, or a type whose values are normalised.
    alters_attributes: bool,
    pub has_id: bool,
    pub has_notation: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Model {
    Empty,
    Any,
    Mixed,
    /// With its first state in the automaton.
    Children(usize),
}

pub(super) struct AttributeRule {
    pub name: String,
    pub kind: AttributeType,
    /// The tokens of an enumerated type, when validating.
    pub choices: HashSet<String>,
    pub default: AttributeDefault,
    pub is_declared_outside: bool,
    pub given_in: u64,
}

impl AttributeRule {
    pub fn default_value(&self) -> Option<&str> {
        match &self.default {
            AttributeDefault::Fixed(value) | AttributeDefault::Value(value) => Some(value),
            AttributeDefault::Required | AttributeDefault::Implied => None,
        }
    }
}

/// Section 3.3.3: a value that is not `CDATA` has single spaces, and only between its tokens.
fn normalized<'v>(value: &'v str, kind: &AttributeType) -> Cow<'v, str> {
    if *kind == AttributeType::Cdata
        || !(value.starts_with(' ') || value.ends_with(' ') || value.contains("  "))
    {
        return Cow::Borrowed(value);
    }
    Cow::Owned(value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" "))
}

/// A processing instruction at the start of `input`, which ends at the offset `end`.
pub(super) fn checked_pi(
    input: &str,
    end: u64,
    namespaces: bool,
) -> Result<(&str, (&str, Cow<'_, str>)), Error> {
    let start = end - input.len() as u64;
    if starts_declaration(input) {
        return Err(late_declaration(start));
    }
    let (rest, (target, data)) =
        super::grammar::pi(input).map_err(|error| Error::from_fault(error, end))?;
    if namespaces && target.contains(':') {
        return Err(Error::misplaced_colon(Name::new(target, Span::at(start + 2, target.len()))));
    }
    Ok((rest, (target, data)))
}

impl Dtd {
    fn type_id(&mut self, name: &str) -> usize {
        if let Some(&id) = self.type_ids.get(name) {
            return id;
        }
        let name: Arc<str> = name.into();
        self.type_ids.insert(name.clone(), self.types.len());
        self.types.push(ElementType { name, ..ElementType::default() });
        self.types.len() - 1
    }

    #[inline(always)]
    pub fn alters_attributes_of(&self, element: &str) -> bool {
        self.altering_types != 0
            && self.altering_types & filter_bit(element) != 0
            && self.type_ids.get(element).is_some_and(|&id| self.types[id].alters_attributes)
    }

    /// Expands and normalises the values of the start tag at `cursor`, and adds the defaults.
    pub fn complete_attributes(
        &mut self,
        element: Name<'_>,
        attributes: &mut Attributes,
        syntax: MarkupSyntax,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        let entities = &mut self.entities;
        let window = cursor.window;
        let mut expanded = 0;
        // Only a copy can hold the mark of an entity.
        let suspects = if attributes.has_copies() { attributes.len() } else { 0 };
        for index in 0..suspects {
            let attribute = attributes.get(index, window);
            if attribute.value.contains(UNEXPANDED) {
                let rest =
                    &cursor.rest[(attribute.span.start - cursor.offset(cursor.rest)) as usize..];
                let value = entities.att_value(&TextCursor { rest, ..*cursor }, syntax, false)?;
                expanded += value.len();
                entities.budget.check_token(expanded, attribute.span)?;
                attributes.set_value(index, &value, window);
            }
        }

        self.serial += 1;
        let Some(&id) = self.type_ids.get(element.text) else { return Ok(()) };
        let ElementType { attributes: rules, attribute_ids, defaulted, .. } = &mut self.types[id];
        let mut check_standalone = |rule: &AttributeRule, span: Span, what: &str| {
            if entities.is_standalone && rule.is_declared_outside {
                entities.violations.add(span, || {
                    format!(
                        "{} {what} a declaration outside this standalone document",
                        quote(&rule.name)
                    )
                });
            }
        };
        for index in 0..attributes.len() {
            let attribute = attributes.get(index, window);
            let Some(rule) = attribute_ids.get(attribute.key.text).map(|&id| &mut rules[id]) else {
                continue;
            };
            rule.given_in = self.serial;
            if let Cow::Owned(value) = normalized(attribute.value, &rule.kind) {
                check_standalone(rule, attribute.span, "is normalised by");
                attributes.set_value(index, &value, window);
            }
        }
        let mut count = 0;
        let mut bytes = 0;
        for rule in
            defaulted.iter().map(|&id| &rules[id]).filter(|rule| rule.given_in != self.serial)
        {
            let value = rule.default_value().unwrap_or_default();
            check_standalone(rule, element.span, "takes its default from");
            attributes.push(Name::new(&rule.name, element.span), value, element.span, window);
            count += 1 + value.matches(UNEXPANDED).count() as u64;
            bytes += (rule.name.len() + value.len()) as u64;
        }
        entities.budget.spend_on_nodes(count, element.span)?;
        entities.budget.spend(bytes, element.span)
    }
}

/// How `value` fails to be of the rule's type, as the end of a sentence.
pub(super) fn lexical_fault(rule: &AttributeRule, value: &str, namespaces: bool) -> Option<String> {
    let is_name = |text: &str| matches_whole(text, if namespaces { ncname } else { xml_name });
    let is_token = |text: &str| matches_whole(text, nmtoken);
    let expected = match &rule.kind {
        AttributeType::Id | AttributeType::Idref | AttributeType::Entity if !is_name(value) => {
            "a name".into()
        }
        AttributeType::Idrefs | AttributeType::Entities if !value.split(' ').all(is_name) => {
            "a list of names".into()
        }
        AttributeType::Nmtoken if !is_token(value) => "a name token".into(),
        AttributeType::Nmtokens if !value.split(' ').all(is_token) => {
            "a list of name tokens".into()
        }
        AttributeType::Notation(choices) | AttributeType::Enumeration(choices)
            if !rule.choices.contains(value) =>
        {
            alternatives(choices.iter().map(|choice| quote(choice)))
        }
        _ => return None,
    };
    Some(format!("must be {expected}, not {}", quote(value)))
}
