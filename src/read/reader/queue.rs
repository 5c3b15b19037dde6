//! Holds a batch of events, so that a machine runs in a tight loop and not once for each.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::error::span::offset_in;
use crate::model::Namespaces;
use crate::model::event::Receiver;
use crate::{Declaration, Doctype, Event, Name, Number, Sink, Span};

/// The variant of an [`Event`], without its contents.
#[derive(Clone, Copy)]
enum Tag {
    Null,
    False,
    True,
    Number,
    String,
    Comment,
    Pragma,
    Instruction,
    Variable,
    Entity,
    Binary,
    Symbol,
    Datetime,
    Decimal,
    StartList,
    StartArray,
    StartObject,
    StartElement,
    End,
    Key,
    Attribute,
    Declaration,
    Doctype,
}

/// An event with its text as a range, in the window followed by `copies`.
#[derive(Clone, Copy)]
struct Entry {
    span: Span,
    name_span: Span,
    start: usize,
    end: usize,
    /// A name's namespace, or the length of an instruction's target.
    extra: usize,
    tag: Tag,
}

#[derive(Default)]
pub(crate) struct Queue {
    entries: Vec<Entry>,
    copies: String,
    namespaces: Namespaces,
    declaration: Declaration,
    doctype: Option<Doctype>,
    /// The name that an element has just got from its end tag.
    pub(super) late_name: Option<(String, Span)>,
}

impl Queue {
    /// How many events a machine gives in one run, unless the reader wants them one by one.
    pub(super) const BATCH: usize = 128;

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.copies.clear();
        self.copies.shrink_to(1 << 20);
        self.namespaces.clear();
    }

    /// By how much the event at `index` changes the depth.
    #[inline(always)]
    pub(super) fn step(&self, index: usize) -> isize {
        match self.entries[index].tag {
            Tag::StartList | Tag::StartArray | Tag::StartObject | Tag::StartElement => 1,
            Tag::End => -1,
            _ => 0,
        }
    }

    /// Whether the event at `index` is the key of an attribute that has a namespace, as `xmlns` has.
    #[inline(always)]
    pub(super) fn is_in_namespace(&self, index: usize) -> bool {
        matches!(self.entries[index], Entry { tag: Tag::Attribute, extra: 1.., .. })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get<'a>(&'a self, index: usize, window: &'a str) -> (Event<'a>, Span) {
        let entry = &self.entries[index];
        let text = match entry.start.checked_sub(window.len()) {
            None => &window[entry.start..entry.end],
            Some(start) => &self.copies[start..entry.end - window.len()],
        };
        let name = || Name {
            text,
            span: entry.name_span,
            namespace: self.namespaces.get(entry.extra as u32),
        };
        let event = match entry.tag {
            Tag::Null => Event::Null,
            Tag::False => Event::Bool(false),
            Tag::True => Event::Bool(true),
            Tag::Number => Event::Number(Number::recognised(text)),
            Tag::String => Event::String(text),
            Tag::Comment => Event::Comment(text),
            Tag::Pragma => Event::Pragma(text),
            Tag::Instruction => {
                Event::Instruction { target: &text[..entry.extra], data: &text[entry.extra..] }
            }
            Tag::Variable => Event::Variable(text),
            Tag::Entity => Event::Entity(text),
            Tag::Binary => Event::Binary(crate::Binary(text)),
            Tag::Symbol => Event::Symbol(text),
            Tag::Datetime => Event::Datetime(text),
            Tag::Decimal => Event::Decimal(Number::recognised(text)),
            Tag::StartList => Event::StartList,
            Tag::StartArray => Event::StartArray,
            Tag::StartObject => Event::StartObject,
            Tag::StartElement => Event::StartElement(name()),
            Tag::End => Event::End,
            Tag::Key => Event::Key(name()),
            Tag::Attribute => Event::Attribute(name()),
            Tag::Declaration => Event::Declaration(&self.declaration),
            Tag::Doctype => self.doctype.as_ref().map_or(Event::Null, Event::Doctype),
        };
        (event, entry.span)
    }
}

/// The queue while a machine fills it from one window.
pub(crate) struct QueueSink<'q> {
    pub(super) queue: &'q mut Queue,
    pub(super) window: &'q str,
    pub(super) max_entries: usize,
    pub(super) max_token: usize,
    /// Whether nobody will look at the events.
    pub(super) is_discarding: bool,
}

impl<'q> QueueSink<'q> {
    /// It is full after each step, and takes late names.
    #[cfg(any(feature = "recovery", feature = "jinxml", feature = "mark"))]
    pub(super) fn step_by_step(queue: &'q mut Queue, window: &'q str) -> Self {
        Self { queue, window, max_entries: 0, max_token: usize::MAX, is_discarding: true }
    }

    /// The same queue, full after each step.
    #[cfg(feature = "recovery")]
    pub(super) fn for_one_step(&mut self) -> QueueSink<'_> {
        QueueSink { max_entries: 0, queue: &mut *self.queue, ..*self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, tag: Tag, text: &str, span: Span, name_span: Span, extra: usize) {
        let start = offset_in(self.window, text).unwrap_or_else(|| self.copy(text));
        self.queue.entries.push(Entry {
            span,
            name_span,
            start,
            end: start + text.len(),
            extra,
            tag,
        });
    }

    #[inline(never)]
    fn copy(&mut self, text: &str) -> usize {
        self.queue.copies.push_str(text);
        self.window.len() + self.queue.copies.len() - text.len()
    }

    #[inline(always)]
    fn push_text(&mut self, tag: Tag, text: &str, span: Span) {
        self.push(tag, text, span, span, 0);
    }

    #[inline(always)]
    fn push_name(&mut self, tag: Tag, name: Name<'_>, span: Span) {
        let namespace = self.queue.namespaces.number(name.namespace);
        self.push(tag, name.text, span, name.span, namespace as usize);
    }

    #[inline(always)]
    fn push_bare(&mut self, tag: Tag, span: Span) {
        self.queue.entries.push(Entry { span, name_span: span, start: 0, end: 0, extra: 0, tag });
    }
}

impl Sink for QueueSink<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>, span: Span) {
        match event {
            Event::Null => self.push_bare(Tag::Null, span),
            Event::Bool(value) => self.push_bare(if value { Tag::True } else { Tag::False }, span),
            Event::Number(number) => self.push_text(Tag::Number, &number.plain(), span),
            Event::String(text) => self.push_text(Tag::String, text, span),
            Event::Comment(text) => self.push_text(Tag::Comment, text, span),
            Event::Pragma(text) => self.push_text(Tag::Pragma, text, span),
            Event::Instruction { target, data } => {
                self.push(Tag::Instruction, &[target, data].concat(), span, span, target.len())
            }
            Event::Variable(name) => self.push_text(Tag::Variable, name, span),
            Event::Entity(name) => self.push_text(Tag::Entity, name, span),
            Event::Binary(binary) => self.push_text(Tag::Binary, binary.0, span),
            Event::Symbol(text) => self.push_text(Tag::Symbol, text, span),
            Event::Datetime(text) => self.push_text(Tag::Datetime, text, span),
            Event::Decimal(number) => self.push_text(Tag::Decimal, &number.plain(), span),
            Event::StartList => self.push_bare(Tag::StartList, span),
            Event::StartArray => self.push_bare(Tag::StartArray, span),
            Event::StartObject => self.push_bare(Tag::StartObject, span),
            Event::StartElement(name) => self.push_name(Tag::StartElement, name, span),
            Event::End => self.push_bare(Tag::End, span),
            Event::Key(name) => self.push_name(Tag::Key, name, span),
            Event::Attribute(name) => self.push_name(Tag::Attribute, name, span),
            Event::Declaration(declaration) => {
                self.queue.declaration.clone_from(declaration);
                self.push_bare(Tag::Declaration, span);
            }
            Event::Doctype(doctype) => {
                self.queue.doctype = Some(doctype.clone());
                self.push_bare(Tag::Doctype, span);
            }
        }
    }
}

impl Receiver for QueueSink<'_> {
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.queue.entries.len() >= self.max_entries || self.queue.copies.len() >= 1 << 16
    }

    #[inline(always)]
    fn is_for_streams(&self) -> bool {
        true
    }

    fn max_token(&self) -> usize {
        self.max_token
    }

    fn takes_late_names(&self) -> bool {
        self.is_discarding
    }

    fn name_open_element(&mut self, name: Name<'_>) {
        self.queue.late_name = Some((name.text.into(), name.span));
    }

    #[inline(always)]
    fn takes_unfinished_tags(&self) -> bool {
        true
    }

    #[inline(always)]
    fn finish_tag(&mut self, namespace: Option<&Arc<str>>, attributes: usize, end: u64) {
        let Queue { entries, namespaces, .. } = self.queue;
        let index = entries.len() - 2 * attributes - 1;
        let element = &mut entries[index];
        element.span.end = end;
        element.extra = namespaces.number(namespace) as usize;
    }

    fn retract_tag(&mut self) {
        while self.queue.entries.pop().is_some_and(|entry| !matches!(entry.tag, Tag::StartElement))
        {
        }
    }
}
