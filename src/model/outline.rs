//! A tree as XPath sees it, in document order. It is made for the first query, and dropped at an edit.

use alloc::boxed::Box;
use core::hash::BuildHasher;

use super::scopes::declared_prefix;
pub(crate) use super::store::outline::{Class, Entry, Outline};
use super::{Document, Edge, Kind, NamespaceMode, Node};
use crate::Name;

impl Document<'_> {
    pub(crate) fn outline(&self) -> &Outline {
        self.store.index.outline.get_or_init(|| {
            let root = Entry {
                class: Class::Root,
                is_wrapper: false,
                name: 0,
                node: self.root,
                parent: 0,
                end: 0,
                before: 0,
                previous: 0,
            };
            let mut outline = Outline {
                places: alloc::vec![u32::MAX; self.record_count()],
                ..Outline::default()
            };
            outline.entries.reserve(self.record_count());
            outline.entries.push(root);
            let mut builder = Builder { outline, open: 0, previous: 0 };
            self.nodes().for_each(|top| builder.subtree(top));
            builder.outline.entries[0].end = builder.outline.entries.len() as u32;
            Box::new(builder.outline)
        })
    }
}

struct Builder {
    outline: Outline,
    open: u32,
    /// The latest child of the open entry, or 0.
    previous: u32,
}

/// An array under a key repeats the key's element, as in a conversion to XML.
fn is_repeated(node: Node<'_>) -> bool {
    node.kind().is_sequence() && node.has_key() && !node.children().is_empty()
}

/// The name of the element that stands for a value, if there is one beside its own.
pub(crate) fn wrapper_name<'a>(node: Node<'a>) -> Option<&'a str> {
    let parent = node.parent()?;
    let name = match node.key().or(parent.key().filter(|_| is_repeated(parent))) {
        _ if is_repeated(node) || node.kind().is_remark() => return None,
        Some(key) => key,
        None if node.kind() == Kind::Element
            || (parent.kind() == Kind::Element && !node.kind().is_container()) =>
        {
            return None;
        }
        None => "item",
    };
    Some(name).filter(|&name| node.element_name() != Some(name))
}

impl Builder {
    fn name(&mut self, name: Name<'_>) -> u32 {
        let Outline { names, table, hasher, .. } = &mut self.outline;
        let uri = name.namespace();
        let local = name.local_name();
        let text = |index: &u32| (names[*index as usize].0.as_deref(), &*names[*index as usize].1);
        let entry = table.entry(
            hasher.hash_one((uri, local)),
            |index| text(index) == (uri, local),
            |index| hasher.hash_one(text(index)),
        );
        let index = *entry.or_insert(names.len() as u32).get();
        if index as usize == names.len() {
            names.push((name.namespace.cloned(), local.into()));
        }
        index
    }

    fn push(&mut self, class: Class, name: u32, node: Node<'_>, is_wrapper: bool) {
        let entries = &mut self.outline.entries;
        let parent = self.open;
        let id = entries.len() as u32;
        let before = if self.previous == 0 { entries[parent as usize].before } else { id - 1 };
        entries.push(Entry {
            class,
            is_wrapper,
            name,
            node: node.id,
            parent,
            end: id + 1,
            before,
            previous: self.previous,
        });
        let place = &mut self.outline.places[node.id as usize];
        *place = id.min(*place);
        match class {
            Class::Element => {
                self.open = id;
                self.previous = 0;
            }
            Class::Attribute => {}
            _ => self.previous = id,
        }
    }

    fn close(&mut self, node: Node<'_>) {
        while self.open != 0 && self.outline.entries[self.open as usize].node == node.id {
            let end = self.outline.entries.len() as u32;
            let entry = &mut self.outline.entries[self.open as usize];
            entry.end = end;
            self.previous = self.open;
            self.open = entry.parent;
        }
    }

    fn subtree(&mut self, top: Node<'_>) {
        let mut walk = top.walk();
        let conventions = top.document.conventions;
        while let Some(edge) = walk.next() {
            let node = match edge {
                Edge::Enter(node) => node,
                Edge::Leave(node) => {
                    self.close(node);
                    continue;
                }
            };
            if let Some(key) = node.key_name().filter(|_| node.is_attribute()) {
                walk.skip_over(node);
                if conventions.namespaces == NamespaceMode::Off
                    || declared_prefix(key.text).is_none()
                {
                    let name = self.name(key);
                    self.push(Class::Attribute, name, node, false);
                }
                continue;
            }
            if let Some(name) = wrapper_name(node) {
                let name = self.name(Name::new(name, node.span()));
                self.push(Class::Element, name, node, true);
            }
            match (node.kind(), node.own_name()) {
                (kind, Some(name)) => {
                    let name = self.name(name);
                    self.push(
                        if kind == Kind::Element { Class::Element } else { Class::Instruction },
                        name,
                        node,
                        false,
                    );
                }
                (Kind::Comment | Kind::Pragma, _) => self.push(Class::Comment, 0, node, false),
                (kind, _)
                    if kind.is_container() || kind == Kind::Null || node.as_str() == Some("") => {}
                (kind, _) => self.text(
                    node,
                    kind == Kind::Entity || (kind == Kind::String && !conventions.multimaps),
                ),
            }
            let place = &mut self.outline.places[node.id as usize];
            *place = if *place == u32::MAX { self.open } else { *place };
            if !node.kind().is_container() {
                self.close(node);
            }
        }
    }

    fn text(&mut self, node: Node<'_>, may_join: bool) {
        let previous = &mut self.outline.entries[self.previous as usize];
        let is_text = |node: Node<'_>| node.is_text() || node.kind() == Kind::Entity;
        if may_join && previous.class == Class::Text && node.previous_sibling().is_some_and(is_text)
        {
            previous.name += 1;
            self.outline.places[node.id as usize] = self.previous;
        } else {
            self.push(Class::Text, 1, node, false);
        }
    }
}
