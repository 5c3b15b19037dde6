//! How a document lies in memory: 32 bytes for each node, and side tables for what does not fit.
//!
//! Read this file first: it has the records. `tags` has their elements' part, `changes` edits them, and
//! `index` speeds up look-ups.

mod changes;
mod index;
mod mixed_content;
#[cfg(feature = "xpath")]
pub(super) mod outline;
#[cfg(feature = "jsonpath")]
pub(super) mod positions;
mod tags;
pub(super) mod uris;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use self::index::LazyIndex;
use self::uris::Namespaces;
pub(crate) use super::kind::Kind;
use crate::error::span::offset_in;
use crate::{Event, Name, Span};

/// The absent link. It is also the index of the record that holds the top-level nodes.
pub(super) const NONE: u32 = 0;
/// The parent of a node that is not in the tree.
pub(super) const DETACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub start: u32,
    pub end: u32,
    pub parent: u32,
    /// The previous sibling. For a first member, the last one, so that appending needs no search.
    pub previous: u32,
    pub next: u32,
    /// A container's first member, an element's index in `tags`, or what `text_place` reads.
    data: u32,
    // A `Key` in parts, as its padding would take the place of `kind`. See also `Key::TAG`.
    key_at: u32,
    key_length: u8,
    key_namespace: u8,
    key_flags: u8,
    pub kind: Kind,
}

const QUOTED: u32 = u32::MAX;
const AFTER_FIRST: u32 = u32::MAX - 1;

/// Where the text of a string, a number or their like is.
enum TextPlace {
    /// In the source, at the node's span.
    AtSpan,
    /// The same, less one character at each end.
    InQuotes,
    /// The same, less its first byte, as for indentation after CRLF.
    AfterFirst,
    /// At this index in `labels`.
    Label(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Key {
    /// Its offset in the source, or its index in `labels`.
    at: u32,
    length: u8,
    namespace: u8,
    flags: u8,
}

impl Key {
    pub const ABSENT: Self = Self { at: 0, length: 0, namespace: 0, flags: 0 };
    const QUOTED: u8 = 1;
    const PRESENT: u8 = 2;
    const ATTRIBUTE: u8 = 4;
    const LABEL: u8 = 8;
    /// An element without a key, whose name follows its first byte in the source, needs no entry in `tags`.
    /// The key's place then has the name's length and namespace, `at` is the last attribute, and the record's
    /// `data` is the first member.
    const TAG: u8 = 16;

    #[inline]
    pub fn is_present(self) -> bool {
        self.flags & Self::PRESENT != 0
    }

    #[inline]
    pub fn is_attribute(self) -> bool {
        self.flags & Self::ATTRIBUTE != 0
    }
}

/// Any text, with its span and namespace.
#[derive(Clone, Copy, Default)]
pub(super) struct Label {
    /// An offset in the source followed by `copies`.
    at: usize,
    length: usize,
    start: u32,
    end: u32,
    pub namespace: u32,
    /// Set on a copied element that has not been put in its place yet. See `Node::has_no_namespace`.
    pub has_no_namespace: bool,
    /// See `Node::came_from_prose`.
    pub came_from_prose: bool,
}

impl Label {
    /// As `start`, it says that `end` is the room that the text has in `copies`.
    const REUSABLE: u32 = u32::MAX;
}

#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub name: Label,
    /// Attributes and children are one list, with the attributes first.
    pub first: u32,
    pub last_attribute: u32,
}

#[derive(Clone)]
pub(super) struct Store<'src> {
    pub source: Cow<'src, str>,
    /// The text that the source does not hold as it is.
    pub copies: String,
    pub records: Vec<Record>,
    pub tags: Vec<Tag>,
    pub has_elements: bool,
    pub labels: Vec<Label>,
    pub namespaces: Namespaces,
    /// What the stored spans are relative to.
    pub base: u64,
    pub index: LazyIndex,
}

/// Four billion nodes take 128 GiB, so this is a failed allocation in all but name.
#[inline]
pub(super) fn to_index(length: usize) -> u32 {
    assert!(length < AFTER_FIRST as usize, "capacity overflow");
    length as u32
}

/// Records and keys count labels from 1, as 0 is `NONE`.
#[inline(always)]
fn label_index(number: u32) -> usize {
    number as usize - 1
}

impl<'src> Store<'src> {
    pub fn new(source: &'src str, capacity: usize) -> Self {
        let mut records = Vec::with_capacity(capacity);
        records.push(Record::detached(Kind::Array, NONE, Key::ABSENT));
        Self {
            source: Cow::Borrowed(source),
            copies: String::new(),
            records,
            tags: Vec::new(),
            has_elements: false,
            labels: Vec::new(),
            namespaces: Namespaces::default(),
            base: 0,
            index: LazyIndex::default(),
        }
    }

    pub fn with_source<'new>(self, source: Cow<'new, str>) -> Store<'new> {
        let Self { copies, records, tags, has_elements, labels, namespaces, base, index, .. } =
            self;
        Store { source, copies, records, tags, has_elements, labels, namespaces, base, index }
    }

    /// Moves the labels that are in `copies` behind a source that is to be cut to this length.
    pub fn shorten_source(&mut self, length: usize) {
        let old_length = self.source.len();
        let names = self.tags.iter_mut().map(|tag| &mut tag.name);
        for label in self.labels.iter_mut().chain(names).filter(|label| label.at > length) {
            label.at = length + label.at.saturating_sub(old_length);
        }
    }

    /// Moves all labels, which must be in `copies`, behind a source of this length.
    pub fn make_room_for(&mut self, length: usize) {
        let names = self.tags.iter_mut().map(|tag| &mut tag.name);
        self.labels.iter_mut().chain(names).for_each(|label| label.at += length);
    }

    #[inline]
    pub fn record(&self, id: u32) -> &Record {
        &self.records[id as usize]
    }

    #[inline]
    pub fn record_mut(&mut self, id: u32) -> &mut Record {
        &mut self.records[id as usize]
    }

    #[inline]
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { start: self.base + u64::from(start), end: self.base + u64::from(end) }
    }

    #[inline(always)]
    pub fn text(&self, record: &Record) -> &str {
        let start = record.start as usize;
        let end = record.end as usize;
        match record.text_place() {
            TextPlace::AtSpan => &self.source[start..end],
            TextPlace::InQuotes => &self.source[start + 1..end - 1],
            TextPlace::AfterFirst => &self.source[start + 1..end],
            TextPlace::Label(index) => self.label_text(&self.labels[index]),
        }
    }

    /// An instruction's target, which is the label before its data.
    pub fn target(&self, record: &Record) -> Name<'_> {
        self.name(&self.labels[label_index(record.data) - 1])
    }

    /// Most keys differ in length, which shows without a look at their text.
    #[inline(always)]
    pub fn key_is(&self, key: Key, text: &str) -> bool {
        (key.flags & Key::LABEL != 0 || usize::from(key.length) == text.len())
            && self.key(key).is_some_and(|key| key.text == text)
    }

    #[inline(always)]
    pub fn key(&self, key: Key) -> Option<Name<'_>> {
        if key.flags & Key::LABEL != 0 {
            return Some(self.name(&self.labels[label_index(key.at)]));
        }
        key.is_present().then(|| {
            let end = key.at + u32::from(key.length);
            let quote = u32::from(key.flags & Key::QUOTED);
            let text = &self.source[key.at as usize..end as usize];
            let namespace = self.namespaces.get(key.namespace.into());
            Name { text, span: self.span(key.at - quote, end + quote), namespace }
        })
    }

    #[inline(always)]
    pub fn name(&self, label: &Label) -> Name<'_> {
        Name {
            text: self.label_text(label),
            span: self.span(label.start, label.end),
            namespace: self.namespaces.get(label.namespace),
        }
    }

    #[inline(always)]
    fn label_text(&self, label: &Label) -> &str {
        match label.at.checked_sub(self.source.len()) {
            None => &self.source[label.at..label.at + label.length],
            Some(at) => &self.copies[at..at + label.length],
        }
    }

    /// Whether `text` is the source at `span` (0), or that less a quote at each end (1).
    #[inline(always)]
    fn quotes_around(&self, text: &str, span: Span) -> Option<u32> {
        let at = text.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr()) as u64;
        let quote = at.wrapping_sub(span.start);
        let fits = quote <= 1
            && at.wrapping_add(text.len() as u64 + quote) == span.end
            && span.end <= self.source.len() as u64;
        fits.then_some(quote as u32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn label(&mut self, name: Name<'_>) -> Label {
        Label {
            at: offset_in(&self.source, name.text).unwrap_or_else(|| self.copy(name.text)),
            length: name.text.len(),
            start: name.span.start as u32,
            end: name.span.end as u32,
            namespace: self.namespaces.number(name.namespace),
            has_no_namespace: false,
            came_from_prose: false,
        }
    }

    #[cold]
    #[inline(never)]
    fn copy(&mut self, text: &str) -> usize {
        self.copies.push_str(text);
        self.source.len() + self.copies.len() - text.len()
    }

    /// Gives the label's index, counted from 1.
    #[inline(never)]
    fn add_label(&mut self, text: &str, span: Span, namespace: Option<&Arc<str>>) -> u32 {
        let label = self.label(Name { text, span, namespace });
        self.labels.push(label);
        to_index(self.labels.len())
    }

    #[inline(always)]
    fn add_text(&mut self, text: &str, span: Span) -> u32 {
        match self.quotes_around(text, span) {
            Some(0) => NONE,
            Some(_) => QUOTED,
            None => self.add_other_text(text, span),
        }
    }

    #[inline(never)]
    fn add_other_text(&mut self, text: &str, span: Span) -> u32 {
        match self.quotes_around(text, Span { start: span.start.saturating_add(1), ..span }) {
            Some(0) => AFTER_FIRST,
            _ => self.add_label(text, span, None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add_key(&mut self, name: Name<'_>, is_attribute: bool) -> Key {
        let flags = Key::PRESENT | if is_attribute { Key::ATTRIBUTE } else { 0 };
        match self.in_source(name) {
            Some(key) => Key { flags: flags | key.flags, ..key },
            None => {
                let at = self.add_label(name.text, name.span, name.namespace);
                Key { at, flags: flags | Key::LABEL, ..Key::ABSENT }
            }
        }
    }

    /// The name as its place in the source, if it stands there and fits in a record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_source(&mut self, name: Name<'_>) -> Option<Key> {
        let quote = self.quotes_around(name.text, name.span)?;
        Some(Key {
            at: name.span.start as u32 + quote,
            length: name.text.len().try_into().ok()?,
            namespace: self.namespaces.number(name.namespace).try_into().ok()?,
            flags: quote as u8,
        })
    }

    /// What takes the place of the key of an element that starts at `start`, if it needs no entry in `tags`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag_as_key(&mut self, name: Name<'_>, start: u64) -> Option<Key> {
        let key = self.in_source(name)?;
        self.has_elements = true;
        (key.flags == 0 && name.span.start.checked_sub(1) == Some(start)).then_some(Key {
            at: NONE,
            flags: Key::TAG,
            ..key
        })
    }

    /// Stores the text of the event that starts a value, and gives the `kind` and `data` of its
    /// record. `first` is to be a container's first member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add_value(&mut self, event: Event<'_>, span: Span, first: u32) -> Option<(Kind, u32)> {
        Some(match event {
            Event::Null => (Kind::Null, NONE),
            Event::Bool(value) => (if value { Kind::True } else { Kind::False }, NONE),
            Event::Number(number) => (Kind::Number, self.add_text(&number.plain(), span)),
            Event::String(text) => (Kind::String, self.add_text(text, span)),
            Event::Comment(text) => (Kind::Comment, self.add_text(text, span)),
            Event::Pragma(text) => (Kind::Pragma, self.add_text(text, span)),
            Event::Variable(name) => (Kind::Variable, self.add_text(name, span)),
            Event::Entity(name) => (Kind::Entity, self.add_text(name, span)),
            Event::Instruction { target, data } => {
                let start = (span.start + 2).min(span.end);
                let end = (start + target.len() as u64).min(span.end);
                self.add_label(target, Span { start, end }, None);
                (Kind::Instruction, self.add_label(data, span, None))
            }
            Event::Binary(binary) => (Kind::Binary, self.add_text(binary.0, span)),
            Event::Symbol(text) => (Kind::Symbol, self.add_text(text, span)),
            Event::Datetime(text) => (Kind::Datetime, self.add_text(text, span)),
            Event::Decimal(number) => (Kind::Decimal, self.add_text(&number.plain(), span)),
            Event::StartList => (Kind::List, first),
            Event::StartArray => (Kind::Array, first),
            Event::StartObject => (Kind::Object, first),
            Event::StartElement(name) => {
                let name = self.label(name);
                self.has_elements = true;
                self.tags.push(Tag { name, first, last_attribute: NONE });
                (Kind::Element, self.tags.len() as u32 - 1)
            }
            Event::End
            | Event::Key(_)
            | Event::Attribute(_)
            | Event::Declaration(_)
            | Event::Doctype(_) => return None,
        })
    }
}

impl Record {
    #[inline(always)]
    pub fn detached(kind: Kind, data: u32, key: Key) -> Self {
        Self {
            start: 0,
            end: 0,
            parent: DETACHED,
            previous: NONE,
            next: NONE,
            data,
            key_at: key.at,
            key_length: key.length,
            key_namespace: key.namespace,
            key_flags: key.flags,
            kind,
        }
    }

    /// Whether it is an element with no entry in `tags`.
    #[inline(always)]
    pub fn holds_tag(&self) -> bool {
        self.key_flags & Key::TAG != 0
    }

    #[inline(always)]
    fn text_place(&self) -> TextPlace {
        match self.data {
            NONE => TextPlace::AtSpan,
            QUOTED => TextPlace::InQuotes,
            AFTER_FIRST => TextPlace::AfterFirst,
            number => TextPlace::Label(label_index(number)),
        }
    }

    #[inline]
    pub fn key(&self) -> Key {
        let flags = self.key_flags & !Key::TAG;
        Key { at: self.key_at, length: self.key_length, namespace: self.key_namespace, flags }
    }
}

const _: () = assert!(size_of::<Record>() == 32);
