//! Namespaces in a tree. The `xmlns` attributes are the truth; the URI kept with each name follows
//! from them.

use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::store::{NONE, index};
use super::{Document, Edge, Kind, Node, NodeId};
use crate::markup::scopes::{Scopes, declared_prefix, prefix_of};
use crate::{Name, Span};

/// Numbers URIs by their address, so that a long one costs nothing for each name that uses it.
#[derive(Clone, Default)]
pub(crate) struct Namespaces {
    uris: Vec<Arc<str>>,
    /// Holds the URIs after the first `FEW`.
    by_address: Option<HashMap<usize, u32>>,
}

impl Namespaces {
    const FEW: usize = 16;

    /// Numbers start at 1.
    #[inline(always)]
    pub fn get(&self, number: u32) -> Option<&Arc<str>> {
        self.uris.get((number as usize).wrapping_sub(1))
    }

    #[inline]
    pub fn intern(&mut self, uri: &Arc<str>) -> u32 {
        match self.uris.iter().take(Self::FEW).position(|known| Arc::ptr_eq(known, uri)) {
            Some(position) => position as u32 + 1,
            None => self.intern_rare(uri),
        }
    }

    #[inline(never)]
    fn intern_rare(&mut self, uri: &Arc<str>) -> u32 {
        let fresh = index(self.uris.len() + 1);
        let number = if self.uris.len() < Self::FEW {
            fresh
        } else {
            *self.by_address.get_or_insert_default().entry(uri.as_ptr().addr()).or_insert(fresh)
        };
        if number == fresh {
            self.uris.push(uri.clone());
        }
        number
    }

    pub fn clear(&mut self) {
        self.uris.clear();
        self.by_address = None;
    }

    pub fn count(&self) -> usize {
        self.uris.len()
    }
}

impl<'a> Node<'a> {
    /// The prefixes and URIs that an element's attributes declare.
    pub(crate) fn declarations(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes().filter_map(|node| Some((declared_prefix(node.key()?)?, node.as_str()?)))
    }

    /// The attributes that this subtree needs to stand alone: one for each prefix that it uses and
    /// that only something outside it declares.
    pub(crate) fn missing_declarations(self) -> Vec<(alloc::string::String, &'a str)> {
        let mut missing = Vec::new();
        if self.kind() != Kind::Element || self.document.store.namespaces.count() == 0 {
            return missing;
        }
        let mut scopes = Scopes::default();
        let mut found = HashSet::new();
        for edge in self.walk() {
            if let Some(name) = scopes.follow(edge)
                && let Some(uri) = name.namespace()
                && let prefix = prefix_of(name.text)
                && !scopes.declares(prefix)
                && declared_prefix(name.text).is_none()
                && found.insert(prefix)
            {
                missing.push((
                    ["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix].concat(),
                    uri,
                ));
            }
        }
        missing
    }
}

impl Scopes {
    /// Keeps step with a walk, and gives the name of the element or attribute that it enters.
    pub(crate) fn follow<'a>(&mut self, edge: Edge<'a>) -> Option<Name<'a>> {
        match edge {
            Edge::Enter(node) if node.kind() == Kind::Element => {
                self.open();
                node.declarations().for_each(|(prefix, uri)| self.declare(prefix, uri));
                node.own_name()
            }
            Edge::Enter(node) => node.key_name().filter(|_| node.is_attribute()),
            Edge::Leave(node) => {
                if node.kind() == Kind::Element {
                    self.close();
                }
                None
            }
        }
    }
}

impl Document<'_> {
    /// Brings the URIs in the subtree at `top` in line with the declarations in and above it.
    pub(crate) fn resolve_namespaces(&mut self, top: NodeId) {
        let top = Node::new(self, top.0);
        let is_relevant = |key: &str| declared_prefix(key).is_some() || key.starts_with("xml:");
        if self.store.namespaces.count() == 0
            && !top.subtree().filter_map(Node::key).any(is_relevant)
        {
            return;
        }
        let mut scopes = Scopes::default();
        let ancestors: Vec<Node<'_>> =
            core::iter::successors(top.parent(), |node| node.parent()).collect();
        for ancestor in ancestors.into_iter().rev() {
            scopes.follow(Edge::Enter(ancestor));
        }
        let mut changes = Vec::new();
        for edge in top.walk() {
            if let (Some(name), Edge::Enter(node)) = (scopes.follow(edge), edge) {
                let uri = match node.kind() {
                    Kind::Element => scopes.of_element(name.text),
                    _ => scopes.of_attribute(name.text),
                };
                if uri.map(|uri| &**uri) != name.namespace() {
                    changes.push((node.id, uri.cloned()));
                }
            }
        }
        for (id, uri) in changes {
            self.set_namespace(id, uri.as_ref());
        }
    }

    fn set_namespace(&mut self, id: u32, namespace: Option<&Arc<str>>) {
        let record = *self.store.record(id);
        if record.kind == Kind::Element {
            let number = namespace.map_or(NONE, |uri| self.store.namespaces.intern(uri));
            self.store.tags[record.data as usize].name.namespace = number;
        } else if let Some(key) = self.store.key(record.key()) {
            let (text, base) = (alloc::string::String::from(key.text), self.store.base);
            let span = Span { start: key.span.start - base, end: key.span.end - base };
            let key = self.store.add_key(Name { text: &text, span, namespace }, true);
            self.store.record_mut(id).set_key(key);
        }
    }
}
