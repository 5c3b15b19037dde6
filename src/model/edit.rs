//! Changing a document.

use alloc::vec::Vec;

use super::store::{Key, Kind, NONE, Record, to_index};
use super::{Document, Edge, Node, NodeId};
use crate::combinators::is_blank;
use crate::model::scopes::declared_prefix;
use crate::{Error, ErrorKind, Event, Name, Sink, Span};

/// # Editing
///
/// Nodes are named by [`NodeId`], and a new value is anything that [`Document::new`] takes. An edit
/// that would break the tree gives an [`ErrorKind::Structure`] and changes nothing. Removed nodes
/// keep their memory until the document is dropped; [`compacted`](Self::compacted) sheds it.
///
/// ```
/// use tagnom::{Document, Element};
///
/// let mut document = Document::new(Element::new("list"));
/// let list = document.root().id();
/// let item = document.append(list, Element::new("item").child("milk"))?;
/// document.set_attribute(item, "amount", 2)?;
/// assert_eq!(format!("{:?}", document.root()), r#"<list <item @amount: 2, "milk">>"#);
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Document<'_> {
    /// Adds `value` as the last child of an array or element.
    pub fn append<'v>(
        &mut self,
        parent: NodeId,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let last = self.last_member(parent, false)?;
        Ok(self.insert(value.into().root(), Key::ABSENT, parent.index, last))
    }

    /// Adds an entry at the end of an object or element, even if its key is there already.
    pub fn append_entry<'v>(
        &mut self,
        parent: NodeId,
        key: &str,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let last = self.last_member(parent, true)?;
        let key = self.new_key(key, false);
        Ok(self.insert(value.into().root(), key, parent.index, last))
    }

    /// Adds `value` before a child of an array or element. Beside the root, only a comment or an
    /// instruction can stand.
    pub fn insert_before<'v>(
        &mut self,
        sibling: NodeId,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let value = value.into();
        let parent = self.parent_for(sibling, value.root())?;
        self.shift_doctype(sibling.index, 1);
        Ok(self.insert(value.root(), Key::ABSENT, parent, self.store.before(sibling.index)))
    }

    /// Adds `value` after a child, as [`insert_before`](Self::insert_before) does before it.
    pub fn insert_after<'v>(
        &mut self,
        sibling: NodeId,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let value = value.into();
        let parent = self.parent_for(sibling, value.root())?;
        self.shift_doctype(sibling.index, 1);
        Ok(self.insert(value.root(), Key::ABSENT, parent, sibling.index))
    }

    /// Adds an entry before a child of an object or element, even if its key is there already. Before an
    /// attribute, it adds an attribute.
    pub fn insert_entry_before<'v>(
        &mut self,
        sibling: NodeId,
        key: &str,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        self.existing(sibling)?;
        self.insert_entry(sibling, self.store.before(sibling.index), key, value.into().root())
    }

    /// Adds an entry or an attribute after another, as [`insert_entry_before`](Self::insert_entry_before) does
    /// before it.
    pub fn insert_entry_after<'v>(
        &mut self,
        sibling: NodeId,
        key: &str,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        self.insert_entry(sibling, sibling.index, key, value.into().root())
    }

    fn insert_entry(
        &mut self,
        sibling: NodeId,
        after: u32,
        key: &str,
        value: Node<'_>,
    ) -> Result<NodeId, Error> {
        let node = self.existing(sibling)?;
        let Some(parent) = node.parent().map(Node::id) else {
            return Err(node.error(ErrorKind::Structure, "a top-level node can't have a key"));
        };
        let is_attribute = node.is_attribute();
        self.last_member(parent, true)?;
        let key = self.new_key(key, is_attribute);
        let id = self.insert(value, key, parent.index, after);
        self.refresh_namespaces(id.index);
        Ok(id)
    }

    /// Puts `value` in the place of a node, under the same key. The root can be replaced too.
    pub fn replace<'v>(
        &mut self,
        old: NodeId,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let value = value.into();
        let record = self.existing(old)?.record;
        let parent = record.parent;
        let key = record.key();
        if parent == NONE && old.index != self.root {
            self.parent_for(old, value.root())?;
        }
        let new = self.graft(value.root(), key, parent, old.index);
        self.store.unlink(old.index);
        // It has no siblings any more, so that link is free to say what has its place.
        self.store.record_mut(old.index).next = new;
        self.note_edit();
        if old.index == self.root {
            self.root = new;
        }
        self.refresh_namespaces(new);
        Ok(self.owners.id(new))
    }

    /// Removes a child, an entry or an attribute. The root can't be removed.
    pub fn remove(&mut self, id: NodeId) -> Result<(), Error> {
        let node = self.existing(id)?;
        if id.index == self.root {
            return Err(
                node.error(ErrorKind::Structure, "the root can be replaced but not removed")
            );
        }
        let scope = node.parent().filter(|_| declares(node)).map(|element| element.id);
        self.detach(id.index);
        scope.inspect(|&element| self.resolve_namespaces(element));
        Ok(())
    }

    /// Makes a child or an entry the last child of `parent`, with its key and its id. An element is given the
    /// `xmlns` attributes that it needs to mean there what it meant.
    pub fn move_to(&mut self, id: NodeId, parent: NodeId) -> Result<(), Error> {
        let node = self.existing(id)?;
        let target = self.existing(parent)?;
        if target.id == node.id || target.ancestors().any(|above| above.id == node.id) {
            return Err(node.error(ErrorKind::Structure, "a node can't be moved into itself"));
        }
        if target.ancestors().last().is_some_and(|top| top.id != self.root) {
            return Err(
                target.error(ErrorKind::Structure, "the new parent is inside a removed node")
            );
        }
        if node.is_attribute() || id.index == self.root {
            return Err(node.error(ErrorKind::Structure, "an attribute or the root can't be moved"));
        }
        self.last_member(parent, node.has_key())?;
        let declarations = node.declarations_for_move(target);
        if node.is_markup_in_prose() {
            self.mark_prose(id.index);
        }
        self.detach(id.index);
        self.store.link(id.index, parent.index, self.store.last(self.store.record(parent.index)));
        for (key, uri) in declarations {
            self.add_attribute(id.index, &key, Document::from(uri).root());
        }
        self.resolve_namespaces(id.index);
        Ok(())
    }

    /// Gives an element exactly one attribute under `key`. If it had any, the first keeps its place and
    /// its id.
    pub fn set_attribute<'v>(
        &mut self,
        element: NodeId,
        key: &str,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let old = self.existing_element(element)?.attribute_all(key).map(Node::id).collect();
        if let Some(kept) = self.keep_first(old)? {
            return Ok(self.set_value(kept, value.into().root()));
        }
        let new = self.add_attribute(element.index, key, value.into().root());
        self.refresh_namespaces(new);
        Ok(self.owners.id(new))
    }

    /// Gives an object or element exactly one entry under `key`. If it had any, the first keeps its
    /// place and its id.
    pub fn set_entry<'v>(
        &mut self,
        parent: NodeId,
        key: &str,
        value: impl Into<Document<'v>>,
    ) -> Result<NodeId, Error> {
        let old = self.existing(parent)?.get_all(key).map(Node::id).collect();
        match self.keep_first(old)? {
            Some(kept) => Ok(self.set_value(kept, value.into().root())),
            None => self.append_entry(parent, key, value),
        }
    }

    /// Removes every attribute under `key`, and says whether there was one.
    pub fn remove_attribute(&mut self, element: NodeId, key: &str) -> Result<bool, Error> {
        self.remove_all(self.existing_element(element)?.attribute_all(key).map(Node::id).collect())
    }

    /// Removes every entry under `key`, and says whether there was one.
    pub fn remove_entry(&mut self, parent: NodeId, key: &str) -> Result<bool, Error> {
        self.remove_all(self.existing(parent)?.get_all(key).map(Node::id).collect())
    }

    /// Makes `text` all that an element holds beside its comments and instructions, or the text of a string,
    /// a comment or a pragma. A number, a boolean or null becomes a string. The node keeps its id.
    pub fn set_text(&mut self, id: NodeId, text: &str) -> Result<(), Error> {
        let node = self.existing(id)?;
        let value = match node.kind() {
            Kind::Element => {
                // In `<a> <!--c--> 5 </a>` the new text belongs where the 5 was.
                let texts = || node.children().filter(|child| child.is_text());
                let kept = texts().find(|old| !is_blank(old.raw_text())).or(texts().next());
                let kept = kept.filter(|_| !text.is_empty()).map(Node::id);
                let data = node.children().filter(|child| !child.kind().is_remark());
                self.remove_all(data.map(Node::id).filter(|&child| Some(child) != kept).collect())?;
                return match kept {
                    Some(kept) => self.set_text(kept, text),
                    None if text.is_empty() => Ok(()),
                    None => self.append(id, text).map(drop),
                };
            }
            Kind::Array if node.has_unexpanded_entities() => text.into(),
            Kind::List | Kind::Array | Kind::Object => {
                return Err(node.error(ErrorKind::Structure, node.describe() + " can't hold text"));
            }
            Kind::Comment => Document::comment(text),
            Kind::Pragma => Document::pragma(text),
            Kind::Symbol => Document::symbol(text),
            Kind::Datetime => Document::datetime(text),
            Kind::Instruction => Document::instruction(node.raw_name(), text),
            _ => text.into(),
        };
        self.set_value(id, value.root());
        self.note_edit();
        Ok(())
    }

    /// A copy without the memory of removed nodes, and with the prolog and the comments around the root.
    /// It has no source, so it has no spans and no layout to preserve, and its nodes have new ids.
    pub fn compacted(&self) -> Document<'static> {
        let mut tape = super::Tape::new("");
        self.nodes().for_each(|node| {
            node.emit(&mut |event: Event<'_>, _| tape.event(event.without_span(), Span::default()))
        });
        let mut copy = tape.finish();
        for (id, node) in (1..).zip(self.nodes().flat_map(Node::subtree)) {
            if node.came_from_prose() {
                copy.mark_prose(id);
            }
        }
        copy.declaration = self.declaration.clone();
        copy.doctype = self.doctype.clone();
        copy.conventions = self.conventions;
        copy
    }

    /// Changes an element's name.
    pub fn rename(&mut self, element: NodeId, name: &str) -> Result<(), Error> {
        self.existing_element(element)?;
        self.store.index.note_edit();
        let mut label = self.store.label(Name::new(name, Span::default()));
        let tag = self.store.tag_mut(element.index);
        label.came_from_prose = tag.name.came_from_prose;
        tag.name = label;
        self.resolve_namespaces(element.index);
        Ok(())
    }

    /// Changes the key of an attribute or an entry, or gives one to a child of an element.
    pub fn set_key(&mut self, id: NodeId, key: &str) -> Result<(), Error> {
        let node = self.existing(id)?;
        let Some(parent) = node.parent() else {
            return Err(node.error(ErrorKind::Structure, "a top-level node can't have a key"));
        };
        let parent = parent.id();
        let is_attribute = node.is_attribute();
        self.last_member(parent, true)?;
        let key = self.new_key(key, is_attribute);
        self.store.update_index(id.index, -1);
        self.store.set_key(id.index, key);
        self.store.update_index(id.index, 1);
        if is_attribute {
            self.resolve_namespaces(parent.index);
        }
        Ok(())
    }

    /// The index of each node that [`replace`](Self::replace) has taken out, with that of the new one.
    #[cfg(feature = "preserve")]
    pub(crate) fn replacements(&self) -> impl Iterator<Item = (u32, u32)> {
        let is_replaced =
            |record: &Record| record.parent == super::store::DETACHED && record.next != NONE;
        (0..)
            .zip(&self.store.records)
            .filter(move |(_, record)| is_replaced(record))
            .map(|(id, record)| (id, record.next))
    }

    /// Says that all whitespace in an element is text.
    pub(crate) fn mark_prose(&mut self, element: u32) {
        self.store.tag_mut(element).name.came_from_prose = true;
        self.store.index.mixed_content.forget(element);
    }

    fn existing(&self, id: NodeId) -> Result<Node<'_>, Error> {
        let message = "the node was removed, or its id is from another document";
        self.node(id).ok_or_else(|| Error::plain(ErrorKind::Structure, message))
    }

    fn existing_element(&self, id: NodeId) -> Result<Node<'_>, Error> {
        let node = self.existing(id)?;
        match node.kind() {
            Kind::Element => Ok(node),
            _ => Err(node.error(ErrorKind::Structure, node.describe() + " is no element")),
        }
    }

    /// The member after which `parent` would take a new child, if it takes that sort of child.
    fn last_member(&self, parent: NodeId, has_key: bool) -> Result<u32, Error> {
        let node = self.existing(parent)?;
        let problem = match (node.kind(), has_key) {
            (Kind::Element, _) | (Kind::Array | Kind::List, false) | (Kind::Object, true) => {
                return Ok(self.store.last(node.record));
            }
            (Kind::Array | Kind::List, true) => " can't hold a child with a key",
            (Kind::Object, false) => " can't hold a child without a key",
            _ => " can't hold children",
        };
        Err(node.error(ErrorKind::Structure, node.describe() + problem))
    }

    /// The parent of `sibling`, if `value` may stand next to it without a key.
    fn parent_for(&self, sibling: NodeId, value: Node<'_>) -> Result<u32, Error> {
        let node = self.existing(sibling)?;
        let problem = match node.parent() {
            Some(_) if node.is_attribute() => "a child can't stand among attributes",
            Some(parent) => return self.last_member(parent.id(), false).map(|_| parent.id),
            None if matches!(value.kind(), Kind::Comment | Kind::Instruction) => return Ok(NONE),
            None => "only comments and instructions can stand beside the root",
        };
        Err(node.error(ErrorKind::Structure, problem))
    }

    fn keep_first(&mut self, mut ids: Vec<NodeId>) -> Result<Option<NodeId>, Error> {
        self.remove_all(ids.split_off(ids.len().min(1)))?;
        Ok(ids.pop())
    }

    fn remove_all(&mut self, ids: Vec<NodeId>) -> Result<bool, Error> {
        ids.iter().try_for_each(|&id| self.remove(id))?;
        Ok(!ids.is_empty())
    }

    fn insert(&mut self, value: Node<'_>, key: Key, parent: u32, after: u32) -> NodeId {
        let id = self.graft(value, key, parent, after);
        self.resolve_inserted(id);
        self.note_edit();
        self.owners.id(id)
    }

    /// Gives a node another value, under the same id.
    fn set_value(&mut self, id: NodeId, value: Node<'_>) -> NodeId {
        let record = *self.store.record(id.index);
        // These need more than one text, so their records can't simply be overwritten.
        let is_compound = |kind: Kind| kind.is_container() || kind == Kind::Instruction;
        match value.kind() {
            kind if is_compound(kind) || is_compound(record.kind) => {
                let spare = self.graft(value, record.key(), record.parent, id.index);
                self.store.swap_values(id.index, spare);
                self.store.unlink(spare);
            }
            kind @ (Kind::Null | Kind::False | Kind::True) => {
                self.store.overwrite(id.index, kind, "")
            }
            kind => self.store.overwrite(id.index, kind, value.raw_text()),
        }
        self.refresh_namespaces(id.index);
        id
    }

    fn detach(&mut self, id: u32) {
        self.shift_doctype(id, -1);
        self.store.unlink(id);
        self.note_edit();
    }

    /// An edit can leave two strings side by side. Only in JinXML and outside formats are they two values.
    fn note_edit(&mut self) {
        self.conventions.joins_text |=
            !(self.conventions.multimaps || self.conventions.keeps_strings_apart);
    }

    /// Keeps the DOCTYPE between the same nodes when one comes or goes at the node `at`.
    fn shift_doctype(&mut self, at: u32, change: isize) {
        let position = self.doctype().map_or(0, |doctype| doctype.position);
        if self.store.record(at).parent == NONE
            && self.nodes().take(position).any(|node| node.id == at)
            && let Some(doctype) = &mut self.doctype
        {
            doctype.position = position.saturating_add_signed(change);
        }
    }

    /// A new declaration bears on its whole element; any other node only on itself.
    fn refresh_namespaces(&mut self, id: u32) {
        let node = Node::new(self, id);
        self.resolve_inserted(node.parent().filter(|_| declares(node)).unwrap_or(node).id);
    }

    pub(super) fn new_key(&mut self, key: &str, is_attribute: bool) -> Key {
        self.store.add_key(Name::new(key, Span::default()), is_attribute)
    }

    pub(super) fn add_attribute(&mut self, element: u32, key: &str, value: Node<'_>) -> u32 {
        let last =
            self.store.tag(self.store.record(element)).map_or(NONE, |tag| tag.last_attribute);
        // What the DTD supplied stays last, where the parser puts it.
        let mut last = Some(last).filter(|&last| last != NONE).map(|last| self.at(last));
        while let Some(supplied) = last.filter(|last| last.is_default_attribute()) {
            last = supplied.previous_sibling();
        }
        let last = last.map_or(NONE, |last| last.id);
        let key = self.new_key(key, true);
        self.graft(value, key, element, last)
    }

    /// Copies a subtree into `parent`, after the member `after`. Its spans mean nothing here.
    pub(super) fn graft(
        &mut self,
        top: Node<'_>,
        top_key: Key,
        mut parent: u32,
        mut after: u32,
    ) -> u32 {
        let first = to_index(self.store.records.len());
        let span = Span::default();
        self.conventions.joins_text |=
            top.document.conventions.joins_text && !self.conventions.multimaps;
        for edge in top.walk() {
            let Edge::Enter(node) = edge else {
                after = parent;
                parent = self.store.record(parent).parent;
                continue;
            };
            let event = match node.event() {
                Event::StartElement(name) => Event::StartElement(Name { span, ..name }),
                other => other,
            };
            let Some((kind, data)) = self.store.add_value(event, span, NONE) else { continue };
            if kind == Kind::Element {
                let name = &mut self.store.tags[data as usize].name;
                name.has_no_namespace = node.has_no_namespace();
                name.came_from_prose = node.is_prose_in_copy_of(top);
            }
            let key = match node.key_name() {
                _ if node.id == top.id => top_key,
                Some(name) => self.store.add_key(Name { span, ..name }, node.is_attribute()),
                None => Key::ABSENT,
            };
            let id = to_index(self.store.records.len());
            self.store.records.push(Record::detached(kind, data, key));
            self.store.link(id, parent, after);
            if kind.is_container() {
                parent = id;
                after = NONE;
            } else {
                after = id;
            }
        }
        first
    }
}

fn declares(node: Node<'_>) -> bool {
    node.is_attribute() && node.key().and_then(declared_prefix).is_some()
}
