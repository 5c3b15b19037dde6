//! The tree of the source, to compare the edited one with.
//!
//! A tree of XML is several times as large as its text. So there it is compared as its events come, and of an element
//! that is as it was, only the element itself is kept.

use alloc::vec::Vec;
use core::iter::Chain;

use crate::model::{Checkpoint, Kind, Tape};
use crate::{Document, Error, Event, Node, Nodes, Reader, Sink, Span};

/// This many nodes at the start are always kept, since they show the file's habits.
const SAMPLE: u32 = 1024;

pub(crate) struct Original<'a> {
    pub document: Document<'a>,
    /// If nodes are left out, the index that each of the others would have had, and then the first free one.
    ids: Option<Vec<u32>>,
}

impl<'a> Original<'a> {
    pub fn whole(document: Document<'a>) -> Self {
        Self { document, ids: None }
    }

    /// `reader` gives the source of `edited`, which is XML or mini-XML.
    pub fn pruned(edited: &'a Document<'a>, mut reader: Reader<'_>) -> Result<Self, Error> {
        let mut pruner = Pruner {
            edited,
            tape: Tape::new(edited.source()),
            ids: Vec::from([0]),
            next_id: 1,
            kept_until: SAMPLE,
            has_attribute: false,
            has_empty_tag: false,
            has_same_key: None,
            open: Vec::new(),
        };
        while let Some((event, span)) = reader.next_event()? {
            pruner.event(event, span);
        }
        pruner.ids.push(pruner.next_id);
        let mut document = pruner.tape.finish();
        document.conventions = edited.conventions;
        Ok(Self { document, ids: Some(pruner.ids) })
    }

    pub(super) fn id_of(&self, old: Node<'_>) -> u32 {
        self.ids.as_ref().map_or(old.id, |ids| ids[old.id as usize])
    }

    /// The node that has this index in the edited tree.
    pub(super) fn node(&self, id: u32) -> Option<Node<'_>> {
        let index =
            self.ids.as_ref().map_or(Some(id as usize), |ids| ids.binary_search(&id).ok())?;
        (index < self.document.record_count()).then(|| self.document.at(index as u32))
    }

    /// Whether its members are left out.
    pub(super) fn is_pruned(&self, old: Node<'_>) -> bool {
        self.ids.as_ref().is_some_and(|ids| ids[old.id as usize + 1] > ids[old.id as usize] + 1)
    }
}

struct Open<'a> {
    id: u32,
    checkpoint: Checkpoint,
    start: usize,
    /// The members of the edited node that are yet to come, as long as it is as it was.
    members: Option<Chain<Nodes<'a>, Nodes<'a>>>,
}

struct Pruner<'a> {
    edited: &'a Document<'a>,
    tape: Tape<'a>,
    ids: Vec<u32>,
    next_id: u32,
    /// No element that starts before this index is pruned. So the first attribute and empty tag stay, as models.
    kept_until: u32,
    has_attribute: bool,
    has_empty_tag: bool,
    /// Present after a key.
    has_same_key: Option<bool>,
    open: Vec<Open<'a>>,
}

impl<'a> Pruner<'a> {
    fn edited(&self, id: u32) -> Option<Node<'a>> {
        ((id as usize) < self.edited.record_count()).then(|| self.edited.at(id))
    }

    fn event(&mut self, event: Event<'_>, span: Span) {
        self.tape.event(event, span);
        match event {
            Event::Declaration(_) | Event::Doctype(_) => {}
            Event::Attribute(key) | Event::Key(key) => {
                self.has_same_key =
                    Some(self.edited(self.next_id).and_then(Node::key) == Some(key.text));
                if !core::mem::replace(&mut self.has_attribute, true) {
                    self.kept_until = self.kept_until.max(self.next_id);
                }
            }
            Event::End => self.close(span),
            _ => self.value(event, span),
        }
    }

    fn value(&mut self, event: Event<'_>, span: Span) {
        let id = self.next_id;
        self.next_id += 1;
        self.ids.push(id);
        let node = self.edited(id);
        let has_same_key =
            self.has_same_key.take().unwrap_or(node.is_some_and(|node| !node.has_key()));
        let next_member = self.open.last_mut().and_then(|open| open.members.as_mut()?.next());
        let same =
            node.filter(|node| node.starts_with(event) && node.range().start == span.range().start);
        let is_whole = event.opens() || same.is_some_and(|node| node.range() == span.range());
        if !(has_same_key && is_whole && next_member.is_some_and(|member| member.id == id)) {
            self.note_change();
        }
        if event.opens() {
            let members = same.map(|node| node.attributes().chain(node.children()));
            self.open.push(Open {
                id,
                checkpoint: self.tape.checkpoint(),
                start: span.range().start,
                members,
            });
        }
    }

    fn close(&mut self, span: Span) {
        let Some(Open { id, checkpoint, start, members }) = self.open.pop() else { return };
        if !self.has_empty_tag && self.edited.source()[..span.range().end].ends_with("/>") {
            self.has_empty_tag = true;
            self.kept_until = self.kept_until.max(id + 1);
        }
        let node = self.edited(id).filter(|node| node.range() == (start..span.range().end));
        match node.zip(members).filter(|(_, members)| members.clone().next().is_none()) {
            None => self.note_change(),
            Some((node, _)) if node.kind() == Kind::Element && id >= self.kept_until => {
                self.tape.drop_members(checkpoint);
                self.ids.truncate(self.tape.count() + 1);
            }
            Some(_) => {}
        }
    }

    fn note_change(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.members = None;
        }
    }
}
