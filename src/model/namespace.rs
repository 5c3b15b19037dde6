//! Namespaces in a tree. The `xmlns` attributes are the truth; the URI kept with each name follows
//! from them.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::scopes::{Scopes, declared_prefix, prefix_of, reserved};
use super::{Document, Edge, Kind, NamespaceMode, Node};
use crate::combinators::{is_name_char, matches_whole, ncname};
use crate::{Name, Span};

impl<'a> Node<'a> {
    /// The prefixes and URIs that an element's attributes declare.
    pub(crate) fn declarations(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes().filter_map(|node| Some((declared_prefix(node.key()?)?, node.as_str()?)))
    }

    /// The URI that `prefix` stands for at this node, by the `xmlns` attributes on and above it. An
    /// empty prefix asks for the default namespace. Use it for a name in a value, such as `t:Dog` in
    /// `xsi:type="t:Dog"`.
    pub fn lookup_namespace(self, prefix: &str) -> Option<&'a str> {
        match self.declared_uri(prefix) {
            Some(uri) => Some(uri).filter(|uri| !uri.is_empty()),
            None => reserved(prefix).map(|uri| &**uri),
        }
    }

    /// It looks the attribute up by its key, which takes constant time however many an element has.
    fn declared_uri(self, prefix: &str) -> Option<&'a str> {
        let key = declaration_key(prefix);
        let mut elements = [self].into_iter().chain(self.ancestors());
        elements.find_map(|element| element.attribute_all(&key).find_map(Node::as_str))
    }

    /// The declarations in force around it, of the prefixes that its names have.
    fn outer_scopes(self) -> Scopes {
        let mut scopes = Scopes::default();
        let mut seen = HashSet::new();
        for prefix in
            self.subtree().filter_map(Node::label).map(|name| prefix_of(name.text)).chain([""])
        {
            if seen.insert(prefix)
                && let Some(uri) = self.parent().and_then(|parent| parent.declared_uri(prefix))
            {
                scopes.declare(prefix, uri);
            }
        }
        scopes
    }

    /// The attributes that this subtree needs to stand alone: one for each prefix that its names or
    /// values use and that only something outside it declares.
    pub(crate) fn missing_declarations(self) -> Vec<(String, String)> {
        if self.document.store.namespaces.count() == 0 {
            return Vec::new();
        }
        let mut known = HashMap::new();
        self.missing_declarations_by(|prefix| {
            *known.entry(prefix).or_insert_with(|| self.parent()?.lookup_namespace(prefix))
        })
    }

    /// The same, where `outer` gives the URI that a prefix has around it.
    pub(crate) fn missing_declarations_by<'u>(
        self,
        mut outer: impl FnMut(&'a str) -> Option<&'u str>,
    ) -> Vec<(String, String)> {
        let mut missing = Vec::new();
        let mut found = HashSet::new();
        self.for_each_free_prefix(|prefix, uri| {
            // Two prefixes are bound without a declaration.
            if reserved(prefix).is_none()
                && let Some(uri) = uri.or_else(|| outer(prefix))
                && found.insert(prefix)
            {
                missing.push((declaration_key(prefix), uri.into()));
            }
        });
        missing
    }

    /// Gives `visit` each prefix that this subtree may use without declaring it, and the URI if it is that
    /// of a name. The default namespace has an empty prefix.
    fn for_each_free_prefix(self, mut visit: impl FnMut(&'a str, Option<&'a str>)) {
        if self.kind() != Kind::Element
            || self.document.conventions.namespaces == NamespaceMode::Off
        {
            return;
        }
        let mut scopes = Scopes::default();
        for edge in self.walk() {
            let name = scopes.follow(edge).filter(|name| declared_prefix(name.text).is_none());
            let Edge::Enter(node) = edge else { continue };
            let mut uses = |prefix: &'a str, uri: Option<&'a str>| {
                if !scopes.declares(prefix) {
                    visit(prefix, uri);
                }
            };
            if let Some(name) = name.filter(|name| name.namespace.is_some() || !node.is_attribute())
            {
                uses(prefix_of(name.text), name.namespace());
            }
            let Some(text) = node.as_str().filter(|_| name.is_some() || !node.has_key()) else {
                continue;
            };
            // Only a schema knows which values are names, so any that looks like one counts.
            prefixes_in(text).for_each(|prefix| uses(prefix, None));
            if node.is_attribute() {
                // `Ignorable="v2 v3"` lists prefixes, and `type="Id"` is in the default namespace.
                for word in bare_names(text) {
                    uses(word, None);
                    uses("", None);
                }
            }
        }
    }

    /// Whether it was read where there is no default namespace, and would mean something else under one.
    pub(crate) fn needs_no_default_namespace(self) -> bool {
        let mut is_used = false;
        if self.document.conventions.namespaces == NamespaceMode::Resolved {
            self.for_each_free_prefix(|prefix, _| is_used |= prefix.is_empty());
        }
        is_used && self.lookup_namespace("").is_none()
    }

    /// The attributes that it needs to mean under `parent` what it means where it is.
    pub(super) fn declarations_for_move(self, parent: Node<'_>) -> Vec<(String, String)> {
        let mut needed = self.missing_declarations();
        needed.retain(|(key, uri)| {
            declared_prefix(key).and_then(|prefix| parent.lookup_namespace(prefix)) != Some(uri)
        });
        if self.document.store.namespaces.count() > 0
            && parent.lookup_namespace("").is_some()
            && self.needs_no_default_namespace()
        {
            needed.push(("xmlns".into(), String::new()));
        }
        needed
    }

    /// Whether it is an element that must not come under a default namespace.
    pub(super) fn has_no_namespace(self) -> bool {
        let is_marked =
            self.document.store.tag(self.record).is_some_and(|tag| tag.name.has_no_namespace);
        let has_name_in_value = || {
            let values =
                self.attributes().filter(|node| node.key().and_then(declared_prefix).is_none());
            values.filter_map(Node::as_str).any(|value| bare_names(value).next().is_some())
        };
        is_marked
            || (self.document.conventions.namespaces == NamespaceMode::Resolved
                && match self.prefix() {
                    None => self.namespace().is_none(),
                    Some(_) => has_name_in_value() && self.lookup_namespace("").is_none(),
                })
    }
}

fn declaration_key(prefix: &str) -> String {
    ["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix].concat()
}

/// The words of a value that could be names without a prefix.
fn bare_names(text: &str) -> impl Iterator<Item = &str> {
    text.split_ascii_whitespace().filter(|word| matches_whole(word, ncname))
}

/// What could be the prefixes of qualified names in a value.
fn prefixes_in(text: &str) -> impl Iterator<Item = &str> {
    let before_colons = text.split_inclusive(':').filter_map(|piece| piece.strip_suffix(':'));
    before_colons
        .map(|piece| &piece[piece.trim_end_matches(is_name_char).len()..])
        .filter(|prefix| !prefix.is_empty())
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
    pub(crate) fn resolve_namespaces(&mut self, top: u32) {
        let top = Node::new(self, top);
        let is_relevant = |key: &str| declared_prefix(key).is_some() || key.starts_with("xml:");
        if self.conventions.namespaces == NamespaceMode::Off
            || (self.store.namespaces.count() == 0
                && !top.subtree().filter_map(Node::key).any(is_relevant))
        {
            return;
        }
        let mut scopes = top.outer_scopes();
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

    /// [`resolve_namespaces`](Self::resolve_namespaces) for a subtree that has just been put in its
    /// place. A copied element that was in no namespace gets `xmlns=""` if it would join a default.
    pub(super) fn resolve_inserted(&mut self, top: u32) {
        self.resolve_namespaces(top);
        let mut joined = Vec::new();
        let mut marked = Vec::new();
        // The open elements that set the default namespace, and whether by an added `xmlns=""`. Below one of
        // those, as for `b` in `<a xmlns=""><b/></a>`, no further one is needed.
        let mut covered = Vec::new();
        for edge in Node::new(self, top).walk() {
            match edge {
                Edge::Enter(node) if node.kind() == Kind::Element => {
                    let is_marked =
                        self.store.tag(node.record).is_some_and(|tag| tag.name.has_no_namespace);
                    marked.extend(is_marked.then_some(node.id));
                    if node.attribute("xmlns").is_some() {
                        covered.push((node.id, false));
                    } else if is_marked
                        && covered.last().is_none_or(|&(_, is_covered)| !is_covered)
                        && match node.prefix() {
                            None => node.namespace().is_some(),
                            Some(_) => node.lookup_namespace("").is_some(),
                        }
                    {
                        joined.push(node.id);
                        covered.push((node.id, true));
                    }
                }
                Edge::Leave(node) => _ = covered.pop_if(|(id, _)| *id == node.id),
                Edge::Enter(_) => {}
            }
        }
        marked.into_iter().for_each(|id| self.store.tag_mut(id).name.has_no_namespace = false);
        for &element in &joined {
            self.add_attribute(element, "xmlns", Document::from("").root());
        }
        if !joined.is_empty() {
            self.resolve_namespaces(top);
        }
    }

    fn set_namespace(&mut self, id: u32, namespace: Option<&Arc<str>>) {
        let record = *self.store.record(id);
        if record.kind == Kind::Element {
            let number = self.store.namespaces.number(namespace);
            self.store.set_namespace(id, number);
        } else if let Some(key) = self.store.key(record.key()) {
            let text = String::from(key.text);
            let base = self.store.base;
            let span = Span { start: key.span.start - base, end: key.span.end - base };
            let key = self.store.add_key(Name { text: &text, span, namespace }, true);
            self.store.set_key(id, key);
        }
    }
}
