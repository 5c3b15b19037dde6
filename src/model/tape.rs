//! Appends events to a document, trusting that they form a tree.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::store::{Key, Kind, NONE, Record, Store, to_index};
use super::{Declaration, Doctype, Document};
use crate::model::event::Receiver;
use crate::{Event, Name, Sink, Span};

/// Nodes arrive in document order, so each is written once, with the next index as its sibling.
/// Closing a container mends the two links for which that guess was wrong.
pub(crate) struct Tape<'src> {
    store: Store<'src>,
    parent: u32,
    previous: u32,
    key: Key,
    declaration: Option<Box<Declaration>>,
    doctype: Option<Box<Doctype>>,
}

impl<'src> Tape<'src> {
    /// Text that is a slice of `source` will be borrowed, and other text copied.
    #[inline]
    pub fn new(source: &'src str) -> Self {
        // The first allocation stays small enough for the allocator's fast path.
        let store = Store::new(source, (source.len() / 8 + 3).min(31));
        Self {
            store,
            parent: NONE,
            previous: NONE,
            key: Key::ABSENT,
            declaration: None,
            doctype: None,
        }
    }

    /// Roughly how many bytes it holds.
    #[cfg(any(feature = "std", feature = "serde"))]
    pub fn size(&self) -> usize {
        size_of::<Record>() * self.store.records.len() + self.store.copies.len()
    }

    /// The number of nodes so far, which is also the index of the latest.
    pub fn count(&self) -> usize {
        self.store.records.len() - 1
    }

    /// Whether it has had no event.
    #[cfg(feature = "std")]
    pub fn is_empty(&self) -> bool {
        self.count() == 0 && self.declaration.is_none() && self.doctype.is_none()
    }

    /// Takes back the key of an entry whose value has not come.
    #[cfg(any(feature = "std", feature = "serde"))]
    pub fn take_key(&mut self) -> Option<alloc::string::String> {
        let key = core::mem::replace(&mut self.key, Key::ABSENT);
        self.store.key(key).map(|name| name.text.into())
    }

    /// Says that all whitespace in the open element is text.
    pub fn mark_prose(&mut self) {
        self.store.tag_mut(self.parent).name.came_from_prose = true;
    }

    /// The events must have given a top-level node and closed every container.
    #[inline]
    pub fn finish(mut self) -> Document<'src> {
        self.store.set_first(NONE, 1);
        self.seal_members(NONE);
        Document::assemble(self.store, self.declaration, self.doctype)
    }

    #[inline(always)]
    fn seal_members(&mut self, id: u32) {
        if self.previous == NONE {
            self.store.set_first(id, NONE);
        } else {
            self.store.record_mut(self.previous).next = NONE;
            self.store.record_mut(id + 1).previous = self.previous;
        }
    }

    /// Reserves for the whole input at the density seen so far, which spares most reallocations.
    ///
    /// The last step is a large one. glibc gives memory back to the system once twice the largest block is free,
    /// so a big block left behind would make each further parse fault its pages in again.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, offset: u64) {
        let count = self.store.records.len() as u64;
        let left = (self.store.source.len() as u64).saturating_sub(offset);
        let expected = count.saturating_mul(left) / offset.max(1);
        let whole = count + (expected + expected / 8).max(count / 4 + 8);
        let next = if whole <= 16 * count { whole } else { (whole / 8).min(8 * count) };
        self.store.records.reserve_exact((next - count) as usize);
        to_index(self.store.records.capacity());
        if left > 0 {
            let Store { tags, labels, copies, .. } = &mut self.store;
            let share =
                |length: usize| ((next - count).saturating_mul(length as u64) / count) as usize;
            tags.reserve_exact(share(tags.len()));
            labels.reserve_exact(share(labels.len()));
            copies.reserve_exact(share(copies.len()).min(left as usize));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_value(&mut self, event: Event<'_>, span: Span) {
        let first = self.store.records.len() as u32 + 1;
        if let Some((kind, data)) = self.store.add_value(event, span, first) {
            self.push(Record::detached(kind, data, self.key), span, event.opens());
            self.key = Key::ABSENT;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, mut record: Record, span: Span, opens: bool) {
        let id = self.store.records.len() as u32;
        record.start = span.start as u32;
        record.end = span.end as u32;
        record.parent = self.parent;
        record.previous = self.previous;
        record.next = id + 1;
        self.store.records.push(record);
        // Growing before the push would keep the record's fields waiting across a call.
        if self.store.records.len() == self.store.records.capacity() {
            self.grow(span.start);
        }
        if opens {
            self.parent = id;
            self.previous = NONE;
        } else {
            self.previous = id;
        }
    }

    #[cold]
    fn set_doctype(&mut self, doctype: &Doctype) {
        self.doctype = Some(Box::new(Doctype { position: self.count(), ..doctype.clone() }));
    }
}

/// How much a tape holds just after the start of an element.
#[cfg(feature = "preserve")]
pub(crate) struct Checkpoint {
    records: usize,
    tags: usize,
    labels: usize,
    copies: usize,
}

#[cfg(feature = "preserve")]
impl Tape<'_> {
    pub fn checkpoint(&self) -> Checkpoint {
        let Store { records, tags, labels, copies, .. } = &self.store;
        Checkpoint {
            records: records.len(),
            tags: tags.len(),
            labels: labels.len(),
            copies: copies.len(),
        }
    }

    /// Takes back the members of the element that has just ended.
    pub fn drop_members(&mut self, Checkpoint { records, tags, labels, copies }: Checkpoint) {
        self.store.records.truncate(records);
        self.store.tags.truncate(tags);
        self.store.labels.truncate(labels);
        self.store.copies.truncate(copies);
        let element = self.previous;
        self.store.set_first(element, NONE);
        self.store.set_last_attribute(element, NONE);
        self.store.record_mut(element).next = element + 1;
    }
}

impl Sink for Tape<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>, span: Span) {
        let id = self.store.records.len() as u32;
        match event {
            Event::Key(name) => self.key = self.store.add_key(name, false),
            Event::Attribute(name) => {
                self.key = self.store.add_key(name, true);
                self.store.set_last_attribute(self.parent, id);
            }
            Event::End => {
                let closed = self.parent;
                self.seal_members(closed);
                let record = self.store.record_mut(closed);
                record.end = span.end as u32;
                record.next = id;
                self.parent = record.parent;
                self.previous = closed;
            }
            Event::Declaration(declaration) => {
                self.declaration = Some(Box::new(declaration.clone()))
            }
            Event::Doctype(doctype) => self.set_doctype(doctype),
            Event::StartElement(name) if !self.key.is_present() => {
                match self.store.tag_as_key(name, span.start) {
                    Some(tag) => {
                        self.push(Record::detached(Kind::Element, id + 1, tag), span, true);
                    }
                    None => self.push_value(event, span),
                }
            }
            _ => self.push_value(event, span),
        }
    }
}

impl Receiver for Tape<'_> {
    fn takes_late_names(&self) -> bool {
        true
    }

    fn name_open_element(&mut self, name: Name<'_>) {
        self.store.tag_mut(self.parent).name = self.store.label(name);
    }

    #[inline(always)]
    fn takes_unfinished_tags(&self) -> bool {
        true
    }

    #[inline(always)]
    fn finish_tag(&mut self, namespace: Option<&Arc<str>>, _: usize, _: u64) {
        if namespace.is_some() {
            let number = self.store.namespaces.number(namespace);
            self.store.set_namespace(self.parent, number);
        }
    }

    #[inline(never)]
    fn retract_tag(&mut self) {
        let Record { parent, previous, .. } = *self.store.record(self.parent);
        self.store.records.truncate(self.parent as usize);
        self.parent = parent;
        self.previous = previous;
    }
}
