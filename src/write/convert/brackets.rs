//! Conversion to JSON, JinXML and Mark.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{Converter, NoteKind, Target, Task};
use crate::combinators::is_blank;
use crate::model::Kind;
use crate::{Event, Node};

/// The values under one key.
type Group<'a> = (Cow<'a, str>, Vec<Node<'a>>);

/// Groups in the order in which their keys first appear, and whether that moved any node.
fn grouped<'a>(members: impl Iterator<Item = (Cow<'a, str>, Node<'a>)>) -> (Vec<Group<'a>>, bool) {
    let mut groups: Vec<Group<'a>> = Vec::new();
    let mut indices = HashMap::new();
    let mut is_reordered = false;
    for (key, node) in members {
        let index = *indices.entry(key.clone()).or_insert(groups.len());
        if index == groups.len() {
            groups.push((key, Vec::new()));
        }
        is_reordered |= index + 1 < groups.len();
        groups[index].1.push(node);
    }
    (groups, is_reordered)
}

/// `$text` or `$value`, with as many underscores after it as it takes to be no group's key.
fn free_key<'a>(key: &'a str, groups: &[Group<'_>]) -> Cow<'a, str> {
    let paddings = groups.iter().filter_map(|(taken, _)| taken.strip_prefix(key));
    let longest = paddings.filter(|padding| padding.bytes().all(|byte| byte == b'_')).max();
    longest.map_or(key.into(), |padding| format!("{key}{padding}_").into())
}

fn keyed(node: Node<'_>) -> (Cow<'_, str>, Node<'_>) {
    (node.key().unwrap_or_default().into(), node)
}

impl<'a> Converter<'a> {
    pub(super) fn value(&mut self, node: Node<'a>) {
        match (node.kind(), self.target) {
            (Kind::Array, _) => {
                let items = self.kept(node.children());
                self.list(&items, node, Task::Value);
            }
            (Kind::List, _) => {
                let items = self.kept(node.children());
                let is_loose = |item: &Node<'_>| {
                    matches!(item.kind(), Kind::Null | Kind::List) || item.as_str() == Some("")
                };
                let is_list = items.len() > 1
                    && !items.iter().any(is_loose)
                    && !items.windows(2).any(|pair| pair[0].is_text() && pair[1].is_text());
                let start = self.plan.len();
                self.list(&items, node, Task::Value);
                if is_list {
                    self.plan[start] = Task::Give(Event::StartList, node)
                } else {
                    self.note(NoteKind::KindChanged, node)
                }
            }
            (Kind::Object, _) => self.object(node),
            (Kind::Element, Target::Jinxml) => self.jinxml_element(node),
            (Kind::Element, Target::Mark { .. }) => self.mark_element(node),
            (Kind::Element, _) => self.plan.extend([
                Task::Give(Event::StartObject, node),
                Task::Key(node.raw_name().into(), node),
                Task::Body(node),
                Task::Give(Event::End, node),
            ]),
            (Kind::Comment | Kind::Instruction, _) => {
                let pragma = match (node.raw_name(), node.raw_text()) {
                    (_, text) if node.kind() == Kind::Comment => format!("!--{text}--"),
                    (target, "") => format!("?{target}?"),
                    (target, data) => format!("?{target} {data}?"),
                };
                self.note(NoteKind::RemarkRespelled, node);
                self.give(Event::Pragma(&pragma), node);
            }
            _ => self.give(node.event(), node),
        }
    }

    /// Only Mark before 1.0 has a place for remarks.
    fn kept(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<Node<'a>> {
        if self.target.has_pragmas() { nodes.collect() } else { self.without_remarks(nodes) }
    }

    fn list(&mut self, items: &[Node<'a>], owner: Node<'a>, task: impl Fn(Node<'a>) -> Task<'a>) {
        self.plan.push(Task::Give(Event::StartArray, owner));
        self.plan.extend(items.iter().copied().map(task));
        self.plan.push(Task::Give(Event::End, owner));
    }

    /// One value as itself, and several as an array.
    fn group(&mut self, nodes: &[Node<'a>], task: impl Fn(Node<'a>) -> Task<'a>) {
        if let [only] = nodes {
            return self.plan.push(task(*only));
        }
        if nodes[1].has_key() {
            self.note(NoteKind::RepeatsGrouped, nodes[1]);
        }
        self.list(nodes, nodes[0], task);
    }

    /// Whether repeated keys stay apart. Those of JinXML are a list, so in JSON they become an array.
    fn keeps_repeats(&self, node: Node<'_>) -> bool {
        match self.target {
            Target::Json { allows_repeats } => {
                allows_repeats && !node.document.conventions.multimaps
            }
            Target::Mark { allows_repeats, .. } => allows_repeats,
            _ => true,
        }
    }

    fn by_key(&self, nodes: Vec<Node<'a>>, owner: Node<'a>) -> Vec<Group<'a>> {
        let members = nodes.into_iter().map(keyed);
        if self.keeps_repeats(owner) {
            members.map(|(key, node)| (key, alloc::vec![node])).collect()
        } else {
            grouped(members).0
        }
    }

    fn object(&mut self, object: Node<'a>) {
        let entries = self.kept(object.children());
        self.plan.push(Task::Give(Event::StartObject, object));
        for (key, nodes) in self.by_key(entries, object) {
            self.plan.push(Task::Key(key, nodes[0]));
            self.group(&nodes, Task::Value);
        }
        self.plan.push(Task::Give(Event::End, object));
    }

    /// Gives the children that are to be converted.
    fn start_element(&mut self, element: Node<'a>) -> Vec<Node<'a>> {
        self.plan
            .push(Task::Give(Event::StartElement(self.name(element.raw_name(), element)), element));
        self.scopes.open();
        if !self.is_for_pretty
            || !element.is_element_only()
            || !self.indentation.is_all_text_in(element)
        {
            return element.children().collect();
        }
        let source = element.document.source();
        let is_bare = |node: &Node<'_>| {
            source
                .get(self.span(*node).range())
                .is_some_and(|written| !written.is_empty() && is_blank(written))
        };
        let (indentation, children): (Vec<_>, Vec<_>) = element.children().partition(is_bare);
        indentation.into_iter().for_each(|space| self.note(NoteKind::IndentationDropped, space));
        children
    }

    fn attribute_key(&mut self, node: Node<'a>) {
        self.plan.push(Task::Attribute(keyed(node).0, node));
    }

    /// A child without a key, where strings may stand side by side. Only a dropped remark joins them.
    fn separate_child(&mut self, child: Node<'a>) {
        let Some(text) = child.as_str().filter(|text| !text.is_empty()) else {
            return self.plan.push(Task::Value(child));
        };
        if !child.continues_text() {
            self.plan.push(Task::EndText);
        }
        self.plan.push(Task::Text(text.into(), child));
    }

    fn jinxml_element(&mut self, element: Node<'a>) {
        let children = self.start_element(element);
        let (strings, others): (Vec<_>, Vec<_>) =
            self.kept(element.attributes()).into_iter().partition(|node| node.as_str().is_some());
        for attribute in strings {
            self.attribute_key(attribute);
            self.plan.push(Task::Value(attribute));
        }
        others.iter().for_each(|&attribute| self.note(NoteKind::AttributeMoved, attribute));
        for child in others.into_iter().chain(self.kept(children.into_iter())) {
            match child.key() {
                Some(key) => self.plan.extend([Task::Key(key.into(), child), Task::Value(child)]),
                None => self.separate_child(child),
            }
        }
        self.plan.push(Task::EndElement(element));
    }

    fn mark_element(&mut self, element: Node<'a>) {
        let children = self.start_element(element);
        let (entries, contents): (Vec<_>, Vec<_>) =
            self.kept(children.into_iter()).into_iter().partition(|child| child.has_key());
        entries.iter().for_each(|&entry| self.note(NoteKind::EntryToProperty, entry));
        let properties = self.kept(element.attributes().chain(entries));
        let groups = self.by_key(properties, element);
        let value_key = free_key("$value", &groups);
        for (_, nodes) in groups {
            self.attribute_key(nodes[0]);
            self.group(&nodes, Task::Value);
        }
        let is_content = |child: &Node<'_>| match child.kind() {
            Kind::Null | Kind::List => false,
            Kind::False | Kind::True | Kind::Number | Kind::Array => !self.target.has_pragmas(),
            _ => true,
        };
        if contents.iter().all(is_content) {
            let task = |child: Node<'a>| {
                child
                    .as_str()
                    .filter(|_| child.is_text())
                    .map_or(Task::Value(child), |text| Task::Text(text.into(), child))
            };
            self.plan.extend(contents.into_iter().map(task));
        } else {
            self.note(NoteKind::ChildrenListed, element);
            self.plan.push(Task::Attribute(value_key, element));
            self.list(&contents, element, Task::Value);
        }
        self.plan.push(Task::EndElement(element));
    }

    /// The convention of xmltodict and quick-xml.
    pub(super) fn json_body(&mut self, element: Node<'a>) {
        self.note(NoteKind::ElementToObject, element);
        let attributes = self.kept(element.attributes());
        let (mut members, mut content): (Vec<_>, Vec<_>) =
            self.kept(element.children()).into_iter().partition(|child| child.has_key());
        let is_element = |child: &Node<'_>| child.kind() == Kind::Element;
        if content.iter().any(is_element)
            && content.iter().all(|child| is_element(child) || child.as_str().is_some_and(is_blank))
            && (content.iter().all(is_element) || self.indentation.is_all_text_in(element))
        {
            content
                .iter()
                .filter(|child| !is_element(child))
                .for_each(|&space| self.note(NoteKind::IndentationDropped, space));
            members = element
                .children()
                .filter(|child| !child.kind().is_remark() && (child.has_key() || is_element(child)))
                .collect();
            content.clear();
        }
        let is_text = content.iter().enumerate().all(|(index, child)| {
            child.as_str().is_some() && (index == 0 || child.continues_text())
        });
        let text = content.first().filter(|_| is_text).map(|&first| {
            (first, content.iter().map(|child| child.raw_text()).collect::<alloc::string::String>())
        });
        if attributes.is_empty() && members.is_empty() && is_text {
            return self
                .give(text.as_ref().map_or(Event::Null, |(_, text)| Event::String(text)), element);
        }

        self.scopes.open();
        self.plan.push(Task::Give(Event::StartObject, element));
        let attributes = attributes
            .into_iter()
            .map(|node| (format!("@{}", node.key().unwrap_or_default()).into(), node));
        let members =
            members.into_iter().map(|node| (node.key().unwrap_or(node.raw_name()).into(), node));
        let (groups, is_reordered) = grouped(attributes.chain(members));
        let text_key = free_key("$text", &groups);
        let value_key = free_key("$value", &groups);
        if is_reordered {
            self.note(NoteKind::ChildrenReordered, element);
        }
        for (key, nodes) in groups {
            let is_array = nodes.len() == 1
                && nodes[0].kind() == Kind::Element
                && self.arrays.iter().any(|name| *name == key);
            self.plan.push(Task::Key(key, nodes[0]));
            // `k: <k/>` says its name once.
            let is_named_by_key = |node: Node<'_>| {
                node.kind() == Kind::Element && node.key().is_none_or(|key| key == node.raw_name())
            };
            let task =
                |node| if is_named_by_key(node) { Task::Body(node) } else { Task::Value(node) };
            if is_array { self.list(&nodes, nodes[0], task) } else { self.group(&nodes, task) }
        }
        match text {
            Some((first, text)) if text.is_empty() => {
                self.plan.extend([Task::Key(text_key, first), Task::Value(first)])
            }
            Some((first, text)) => {
                self.plan.extend([Task::Key(text_key, first), Task::Text(text.into(), first)])
            }
            None if content.is_empty() => {}
            None => {
                self.note(NoteKind::ChildrenListed, element);
                self.plan.extend([
                    Task::Key(value_key, element),
                    Task::Give(Event::StartArray, element),
                ]);
                content.into_iter().for_each(|child| self.separate_child(child));
                self.plan.push(Task::Give(Event::End, element));
            }
        }
        self.plan.push(Task::EndElement(element));
    }
}
