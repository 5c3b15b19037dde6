//! Conversion to XML and mini-XML.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::{Converter, NoteKind, Task};
use crate::model::Kind;
use crate::model::scopes::declared_prefix;
use crate::read::markup::Profile;
use crate::{Event, Node, Span};

/// The text that a string, a number or a boolean becomes.
fn as_text(node: Node<'_>) -> Option<&str> {
    match node.kind() {
        Kind::String | Kind::Number => Some(node.raw_text()),
        Kind::False => Some("false"),
        Kind::True => Some("true"),
        _ => None,
    }
}

/// The entry of an object like `{"name": …}`, which stands for one element.
fn sole_entry(node: Node<'_>) -> Option<(&str, Node<'_>)> {
    let mut entries = node.children();
    let entry = entries.next().filter(|_| node.kind() == Kind::Object && entries.is_empty())?;
    let key = entry.key().filter(|key| !key.starts_with(['@', '$']))?;
    (entry.kind() != Kind::Array && !entry.kind().is_remark()).then_some((key, entry))
}

impl<'a> Converter<'a> {
    pub(super) fn xml_root(&mut self, root: Node<'a>, profile: Profile) {
        if root.kind() == Kind::Element {
            return self.xml_element(root, profile);
        }
        let (name, node) = sole_entry(root).unwrap_or(("root", root));
        if node.id == root.id {
            self.note(NoteKind::RootWrapped, root);
        }
        self.plan.push(Task::Named(name, node));
    }

    pub(super) fn xml_remark(&mut self, node: Node<'a>, profile: Profile) {
        let inside =
            |opener: &str, closer: &str| node.raw_text().strip_prefix(opener)?.strip_suffix(closer);
        let event = match node.kind() {
            Kind::Pragma => inside("!--", "--").map(Event::Comment).or_else(|| {
                let (target, data) =
                    inside("?", "?").map(|text| text.split_once(' ').unwrap_or((text, "")))?;
                Some(Event::Instruction { target, data })
            }),
            _ => Some(node.event()),
        };
        match event {
            Some(event @ Event::Comment(text)) if profile.is_comment(text) => {
                self.plan.push(Task::Give(event, node))
            }
            Some(event @ Event::Instruction { target, data })
                if profile.is_instruction(target, data) =>
            {
                self.plan.push(Task::Give(event, node));
            }
            _ => return self.drop_remark(node),
        }
        if node.kind() == Kind::Pragma {
            self.note(NoteKind::RemarkRespelled, node);
        }
    }

    pub(super) fn xml_element(&mut self, element: Node<'a>, profile: Profile) {
        let attributes = self.without_remarks(element.attributes());
        let attributes =
            attributes.into_iter().map(|node| (node.key().unwrap_or_default(), node)).collect();
        for (key, node) in self.start_tag(element.raw_name(), element, attributes, profile) {
            self.entry(key, node);
        }
        for child in element.children() {
            match child.key() {
                Some(key) => self.entry(key, child),
                None => self.child(child, profile),
            }
        }
        self.plan.push(Task::EndElement(element));
    }

    /// The inverse of the convention for JSON.
    pub(super) fn xml_named(&mut self, name: &'a str, node: Node<'a>, profile: Profile) {
        if node.element_name() == Some(name) {
            return self.xml_element(node, profile);
        }
        let members = if node.kind() == Kind::Object {
            self.without_remarks(node.children())
        } else {
            Vec::new()
        };
        let attribute = |member: &Node<'a>| Some((member.key()?.strip_prefix('@')?, *member));
        for (_, moved) in
            self.start_tag(name, node, members.iter().filter_map(attribute).collect(), profile)
        {
            self.entry(moved.key().unwrap_or_default(), moved);
        }
        match node.kind() {
            Kind::Object => {
                self.note(NoteKind::StructureToElements, node);
                for &member in members.iter().filter(|member| attribute(member).is_none()) {
                    match member.key().unwrap_or_default() {
                        "$text" if as_text(member).is_some() => self.text(member),
                        "$value" if member.kind() == Kind::Array => {
                            for item in member.children() {
                                match sole_entry(item) {
                                    Some((key, entry)) => self.plan.push(Task::Named(key, entry)),
                                    None => self.child(item, profile),
                                }
                            }
                        }
                        key => self.entry(key, member),
                    }
                }
            }
            Kind::Array => {
                self.note(NoteKind::StructureToElements, node);
                let items = self.without_remarks(node.children()).into_iter();
                self.plan.extend(items.map(|item| {
                    if item.kind() == Kind::Element {
                        Task::Element(item)
                    } else {
                        Task::Named("item", item)
                    }
                }));
            }
            Kind::Null => self.note(NoteKind::ValueToText, node),
            Kind::String if node.raw_text().is_empty() => {}
            _ if as_text(node).is_some() => self.text(node),
            _ => self.child(node, profile),
        }
        self.plan.push(Task::EndElement(node));
    }

    fn text(&mut self, node: Node<'a>) {
        if node.kind() != Kind::String {
            self.note(NoteKind::ValueToText, node);
        }
        self.plan.extend(as_text(node).map(|text| Task::Text(text.into(), node)));
    }

    /// A child without a key. Values other than strings get an `<item>`, lest they run together.
    fn child(&mut self, node: Node<'a>, profile: Profile) {
        let is_alone = node.previous_sibling().is_none() && node.next_sibling().is_none();
        match node.kind() {
            Kind::Element => self.plan.push(Task::Element(node)),
            Kind::String => self.text(node),
            Kind::Number | Kind::False | Kind::True if is_alone => self.text(node),
            Kind::Comment | Kind::Instruction | Kind::Pragma => self.xml_remark(node, profile),
            Kind::Entity | Kind::Variable => self.plan.push(Task::Give(node.event(), node)),
            _ => self.plan.push(Task::Named("item", node)),
        }
    }

    /// An array under a key repeats the element.
    fn entry(&mut self, key: &'a str, node: Node<'a>) {
        if node.kind().is_remark() {
            return self.drop_remark(node);
        }
        if node.kind() == Kind::Array
            || node.parent().is_some_and(|parent| parent.kind() == Kind::Element)
        {
            self.note(NoteKind::StructureToElements, node);
        }
        if node.kind() == Kind::Array && node.children().any(|item| !item.kind().is_remark()) {
            let items = self.without_remarks(node.children());
            self.plan.extend(items.into_iter().map(|item| Task::Named(key, item)));
        } else {
            self.plan.push(Task::Named(key, node));
        }
    }

    /// Gives a start tag at once, and returns the attributes that it can't have.
    fn start_tag(
        &mut self,
        name: &'a str,
        node: Node<'a>,
        attributes: Vec<(&'a str, Node<'a>)>,
        profile: Profile,
    ) -> Vec<(&'a str, Node<'a>)> {
        self.scopes.open();
        let mut keys = HashSet::new();
        let (fitting, mut moved): (Vec<_>, Vec<_>) =
            attributes.into_iter().partition(|&(key, value)| {
                let text = as_text(value);
                (text.is_some() || value.has_unexpanded_entities())
                    && profile.is_name(key)
                    && keys.insert(key)
                    && declared_prefix(key).filter(|_| profile.namespaces).is_none_or(|prefix| {
                        crate::model::scopes::is_qualified(key)
                            && self
                                .scopes
                                .declare_checked(prefix, text.unwrap_or_default(), Span::default())
                                .is_ok()
                    })
            });
        let is_name = profile.is_name(name)
            && (!profile.namespaces || self.scopes.qualify_element(self.name(name, node)).is_ok());
        self.give(Event::StartElement(self.name(if is_name { name } else { "entry" }, node)), node);
        if node.came_from_prose() {
            self.tape.mark_prose();
        }
        if !is_name {
            self.note(NoteKind::NameEscaped, node);
            self.give(Event::Attribute(self.name("key", node)), node);
            self.give(Event::String(name), node);
        }
        for (key, value) in fitting {
            let key_name = self.name(key, value);
            if (!is_name && key == "key")
                || (profile.namespaces && self.scopes.qualify_attribute(key_name).is_err())
            {
                moved.push((key, value));
                continue;
            }
            self.give(Event::Attribute(key_name), value);
            match as_text(value) {
                Some(text) => self.give(Event::String(text), value),
                None => value.emit(&mut |event: Event<'_>, _| self.give(event, value)),
            }
            if !matches!(value.kind(), Kind::String | Kind::Array) {
                self.note(NoteKind::ValueToText, value);
            }
        }
        moved.iter().for_each(|&(_, value)| self.note(NoteKind::AttributeMoved, value));
        moved
    }
}
