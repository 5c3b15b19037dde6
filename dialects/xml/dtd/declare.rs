//! Enters declarations in the DTD, with the constraints that they must meet.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::gathered::Gathered;
use super::grammar::{AttDef, ContentSpec, DefaultDecl, EntityDef, MarkupDecl, Particle};
use super::{AttributeRule, Automaton, Dtd, Model, lexical_fault, normalized};
use crate::combinators::is_space;
use crate::error::quote;
use crate::error::span::offset_in;
use crate::model::scopes::is_qualified;
use crate::read::engine::TextCursor;
use crate::xml::Options;
use crate::xml::entities::{Entities, Entity, Piece, UNEXPANDED, pieces};
use crate::xml::grammar::{CHAR, REPLACED_CHAR};
use crate::xml::keys::filter_bit;
use crate::xml::violations::tag;
use crate::{AttributeDefault, AttributeType, Definition, Error, Name, Span};

/// Where a declaration stands.
pub(super) struct Setting {
    /// The place in the document that it stems from, unless it is in the document itself.
    pub reference: Option<Span>,
    /// The location of the external entity that it is in.
    pub location: Option<Arc<str>>,
}

/// One declaration's text and setting.
struct Source<'s, 'a> {
    cursor: &'s TextCursor<'a>,
    setting: &'s Setting,
}

impl<'a> Source<'_, 'a> {
    /// `part` must be a slice of the declaration.
    fn cursor(&self, part: &'a str) -> TextCursor<'a> {
        let rest = self.cursor.rest;
        TextCursor::new(
            part,
            self.cursor.offset(rest) + offset_in(rest, part).unwrap_or(0) as u64,
            false,
        )
    }

    fn span(&self, part: &'a str) -> Span {
        self.cursor(part).span(part, "")
    }

    /// A span that is still right once the entities have closed.
    fn lasting_span(&self, part: &'a str) -> Span {
        self.setting.reference.unwrap_or_else(|| self.span(part))
    }

    fn is_outside(&self) -> bool {
        self.setting.reference.is_some()
    }
}

pub(super) struct Declarer<'o> {
    pub dtd: Dtd,
    pub options: &'o Options,
    pub definitions: Vec<Definition>,
    /// Section 5.1: an entity that was not read may hold declarations that override later ones.
    has_missed_an_entity: bool,
    named_notations: Vec<(String, Span)>,
    types_with_notations: Vec<(usize, Span)>,
}

impl<'o> Declarer<'o> {
    pub fn new(entities: Entities, options: &'o Options) -> Self {
        let dtd = Dtd {
            entities,
            types: Vec::new(),
            type_ids: HashMap::new(),
            notations: HashSet::new(),
            automaton: Automaton::default(),
            serial: 0,
            altering_types: 0,
        };
        Self {
            dtd,
            options,
            definitions: Vec::new(),
            has_missed_an_entity: false,
            named_notations: Vec::new(),
            types_with_notations: Vec::new(),
        }
    }

    pub fn missed_an_entity(&mut self) {
        self.has_missed_an_entity = !self.dtd.entities.is_standalone;
    }

    fn violation(&mut self, span: Span, message: impl FnOnce() -> String) {
        self.dtd.entities.violations.add(span, message);
    }

    pub fn check_qualified(&self, name: &str, span: Span) -> Result<(), Error> {
        let is_fine = !self.options.syntax.namespaces || is_qualified(name);
        if is_fine { Ok(()) } else { Err(Error::misplaced_colon(Name::new(name, span))) }
    }

    fn check_colonless(&self, name: &str, span: Span) -> Result<(), Error> {
        let is_fine = !self.options.syntax.namespaces || !name.contains(':');
        if is_fine { Ok(()) } else { Err(Error::misplaced_colon(Name::new(name, span))) }
    }

    /// `cursor` is at the declaration's text, which is `gathered` if entities had a part in it.
    pub fn declare<'a>(
        &mut self,
        declaration: MarkupDecl<'a>,
        cursor: &TextCursor<'a>,
        setting: &Setting,
        gathered: Option<&Gathered>,
    ) -> Result<(), Error> {
        let source = Source { cursor, setting };
        match declaration {
            MarkupDecl::Element { name, content, written } => {
                self.check_groups(written, source.span(written), gathered)?;
                self.element(name, &content, written, &source)
            }
            MarkupDecl::Attlist { element, attributes } => {
                self.check_qualified(element, source.span(element))?;
                let id = self.dtd.type_id(element);
                attributes
                    .into_iter()
                    .try_for_each(|attribute| self.attribute(id, attribute, &source))
            }
            MarkupDecl::Entity { name, is_parameter, definition } => {
                self.entity(name, is_parameter, definition, &source)
            }
            MarkupDecl::Notation { name, id } => {
                self.check_colonless(name, source.span(name))?;
                if self.dtd.notations.insert(name.into()) {
                    self.definitions
                        .push(Definition::Notation { name: name.into(), external_id: id });
                } else {
                    self.violation(source.span(name), || {
                        format!("the notation {} is declared twice", quote(name))
                    });
                }
                Ok(())
            }
        }
    }

    /// The limit on depth, and VC: Proper Group/PE Nesting
    fn check_groups(
        &mut self,
        model: &str,
        span: Span,
        gathered: Option<&Gathered>,
    ) -> Result<(), Error> {
        let max_depth = self.options.settings.max_depth;
        let mut open = Vec::new();
        for (at, bracket) in model.match_indices(['(', ')']) {
            let at = Span::at(span.start + at as u64, 1);
            let serial = gathered.map(|gathered| gathered.serial_at(at.range().start));
            if bracket == "(" && open.len() >= max_depth {
                return Err(Error::too_deep(at, "the content model nests", max_depth));
            } else if bracket == "(" {
                open.push(serial);
            } else if open.pop() != Some(serial) {
                self.violation(at, || "a group must end in the entity in which it starts".into());
            }
        }
        Ok(())
    }

    fn element<'a>(
        &mut self,
        name: &'a str,
        content: &ContentSpec<'a>,
        written: &str,
        source: &Source<'_, 'a>,
    ) -> Result<(), Error> {
        let named: Vec<&str> =
            match content {
                ContentSpec::Empty | ContentSpec::Any => Vec::new(),
                ContentSpec::Mixed(names) => names.clone(),
                ContentSpec::Children(particles) => particles
                    .iter()
                    .filter_map(|particle| {
                        if let Particle::Name(name, _) = particle { Some(*name) } else { None }
                    })
                    .collect(),
            };
        named
            .iter()
            .chain([&name])
            .try_for_each(|name| self.check_qualified(name, source.span(name)))?;
        let id = self.dtd.type_id(name);
        if self.dtd.types[id].model.is_some() {
            self.violation(source.span(name), || format!("{} is declared twice", tag(name)));
            return Ok(());
        }
        let mut members = HashSet::new();
        for member in named.into_iter().filter(|_| self.options.syntax.validate) {
            if !members.insert(self.dtd.type_id(member)) && matches!(content, ContentSpec::Mixed(_))
            {
                self.violation(source.span(member), || format!("{} is listed twice", tag(member)));
            }
        }
        let Dtd { automaton, type_ids, types, .. } = &mut self.dtd;
        types[id].model = Some(match content {
            ContentSpec::Empty => Model::Empty,
            ContentSpec::Mixed(_) => Model::Mixed,
            ContentSpec::Children(particles) if self.options.syntax.validate => {
                Model::Children(automaton.add(particles, |name| type_ids[name]))
            }
            ContentSpec::Any | ContentSpec::Children(_) => Model::Any,
        });
        types[id].members = members;
        types[id].is_declared_outside = source.is_outside();
        self.definitions.push(Definition::Element {
            name: name.into(),
            content: written.replace(is_space, ""),
        });
        Ok(())
    }

    fn attribute<'a>(
        &mut self,
        id: usize,
        definition: AttDef<'a>,
        source: &Source<'_, 'a>,
    ) -> Result<(), Error> {
        let AttDef { name, kind, default } = definition;
        self.check_qualified(name, source.span(name))?;
        let default = match default {
            DefaultDecl::Required => AttributeDefault::Required,
            DefaultDecl::Implied => AttributeDefault::Implied,
            DefaultDecl::Value { is_fixed, literal } => {
                let syntax = if source.is_outside() { REPLACED_CHAR } else { CHAR };
                let value = self.dtd.entities.att_value(
                    &source.cursor(literal),
                    syntax,
                    source.is_outside(),
                )?;
                let value = normalized(&value, &kind).into_owned();
                if is_fixed {
                    AttributeDefault::Fixed(value)
                } else {
                    AttributeDefault::Value(value)
                }
            }
        };
        let choices = HashSet::new();
        let is_declared_outside = source.is_outside();
        let mut rule = AttributeRule {
            name: name.into(),
            kind,
            choices,
            default,
            is_declared_outside,
            given_in: 0,
        };
        let is_first =
            !self.has_missed_an_entity && !self.dtd.types[id].attribute_ids.contains_key(name);
        if self.options.syntax.validate {
            self.validate_rule(
                &mut rule,
                is_first.then_some(id),
                source.span(name),
                source.lasting_span(name),
            );
        }
        if is_first {
            let element = &mut self.dtd.types[id];
            if rule.default_value().is_some() || rule.kind != AttributeType::Cdata {
                element.alters_attributes = true;
                self.dtd.altering_types |= filter_bit(&element.name);
            }
            let index = element.attributes.len();
            element.attribute_ids.insert(name.into(), index);
            element.defaulted.extend(rule.default_value().map(|_| index));
            element.required.extend((rule.default == AttributeDefault::Required).then_some(index));
            self.definitions.push(Definition::Attribute {
                element: element.name.clone(),
                name: name.into(),
                kind: rule.kind.clone(),
                default: rule.default.clone(),
            });
            element.attributes.push(rule);
        }
        Ok(())
    }

    /// The validity constraints of section 3.3. `owner` is the type on which the rule takes effect.
    fn validate_rule(
        &mut self,
        rule: &mut AttributeRule,
        owner: Option<usize>,
        span: Span,
        lasting: Span,
    ) {
        let name = quote(&rule.name);
        if let AttributeType::Notation(tokens) | AttributeType::Enumeration(tokens) = &rule.kind {
            for token in tokens.iter().filter(|&token| !rule.choices.insert(token.clone())) {
                self.violation(span, || format!("{name} lists {} twice", quote(token)));
            }
        }
        if let AttributeType::Notation(notations) = &rule.kind {
            self.named_notations
                .extend(notations.iter().map(|notation| (notation.clone(), lasting)));
            self.types_with_notations.extend(owner.map(|owner| (owner, lasting)));
        }
        match rule.default_value() {
            Some(_) if rule.kind == AttributeType::Id => {
                self.violation(span, || format!("the ID {name} must be `#IMPLIED` or `#REQUIRED`"));
            }
            value => {
                if let Some(fault) = value
                    .and_then(|value| lexical_fault(rule, value, self.options.syntax.namespaces))
                {
                    self.violation(span, || format!("the default of {name} {fault}"));
                }
            }
        }
        let Some(element) = owner.map(|owner| &mut self.dtd.types[owner]) else { return };
        let (has_one, what) = match rule.kind {
            AttributeType::Id => (&mut element.has_id, "ID"),
            AttributeType::Notation(_) => (&mut element.has_notation, "NOTATION"),
            _ => return,
        };
        if core::mem::replace(has_one, true) {
            let element = tag(&element.name);
            self.violation(span, || format!("{element} has a second {what} attribute, {name}"));
        }
    }

    fn entity<'a>(
        &mut self,
        name: &'a str,
        is_parameter: bool,
        definition: EntityDef<'a>,
        source: &Source<'_, 'a>,
    ) -> Result<(), Error> {
        self.check_colonless(name, source.span(name))?;
        let location = &source.setting.location;
        let (text, external_id, notation) = match definition {
            EntityDef::Value(value) => {
                let entities = &mut self.dtd.entities;
                let text = entities.replacement_text(
                    source.cursor(value),
                    location.is_some(),
                    !source.is_outside(),
                )?;
                let Some(text) = text else {
                    self.missed_an_entity();
                    return Ok(());
                };
                (Some(Arc::from(text)), None, None)
            }
            EntityDef::External { id, notation } => (None, Some(id), notation),
        };
        self.named_notations
            .extend(notation.map(|notation| (notation.into(), source.lasting_span(notation))));
        let entities = &mut self.dtd.entities;
        let table = if is_parameter { &mut entities.parameter } else { &mut entities.general };
        if self.has_missed_an_entity || table.contains_key(name) {
            return Ok(());
        }
        table.insert(name.into(), entities.list.len());
        entities.list.push(Entity {
            name: name.into(),
            is_parameter,
            text: text.clone(),
            external_id: external_id.clone(),
            base: location.clone().or_else(|| self.options.syntax.location.clone()),
            is_unparsed: notation.is_some(),
            is_declared_outside: source.is_outside(),
            ..Entity::default()
        });
        let notation = notation.map(String::from);
        self.definitions.push(Definition::Entity {
            name: name.into(),
            is_parameter,
            value: text,
            external_id,
            notation,
        });
        Ok(())
    }

    /// The constraints that need the whole DTD.
    pub fn finish(mut self, doctype: Span) -> Result<(Dtd, Vec<Definition>), Error> {
        let Dtd { entities, notations, types, .. } = &mut self.dtd;
        entities.is_in_dtd = false;
        if let Some(unknown) = entities.first_unknown.take().filter(|_| entities.must_be_declared())
        {
            return Err(unknown);
        }
        // A default that names a later entity is invalid but well-formed, and means what it would in a tag.
        for rule in types.iter_mut().flat_map(|element| &mut element.attributes) {
            if let AttributeDefault::Fixed(value) | AttributeDefault::Value(value) =
                &mut rule.default
                && value.contains(UNEXPANDED)
            {
                *value =
                    normalized(&entities.expand_late(value, doctype)?, &rule.kind).into_owned();
            }
        }
        for definition in &mut self.definitions {
            if let Definition::Attribute {
                default: AttributeDefault::Fixed(value) | AttributeDefault::Value(value),
                ..
            } = definition
                && value.contains(UNEXPANDED)
            {
                let spelled = pieces(value).map(|piece| match piece {
                    Piece::Text(text) => text.into(),
                    Piece::Entity(name) => format!("&{name};"),
                });
                *value = spelled.collect();
            }
        }
        for (notation, span) in
            self.named_notations.iter().filter(|(name, _)| !notations.contains(name))
        {
            entities
                .violations
                .add(*span, || format!("the notation {} is not declared", quote(notation)));
        }
        for &(id, span) in self
            .types_with_notations
            .iter()
            .filter(|(id, _)| types[*id].model == Some(Model::Empty))
        {
            entities.violations.add(span, || {
                format!("{} is `EMPTY`, and can't have a NOTATION attribute", tag(&types[id].name))
            });
        }
        Ok((self.dtd, self.definitions))
    }
}
