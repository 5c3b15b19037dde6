//! A handle to one node, and the look-ups from it.
//!
//! This file has `Node`, and `iter` what its methods return.

mod iter;
mod value;

use alloc::borrow::Cow;
use alloc::string::String;
use core::ops::Range;

pub use self::iter::{Descendants, Nodes};
pub use self::value::Value;
use super::store::{DETACHED, Kind, NONE, Record};
use super::{Document, NodeId, Number};
use crate::{Error, ErrorKind, Name, Position, Span};

/// A value in a [`Document`]: a cheap handle that can be copied.
///
/// Two nodes are equal if they hold the same values, keys and names in the same order. Spans and
/// spelling (`1.0e2` or `100`) don't count, nor do the two nodes' own keys. Names are compared as
/// written, and `xmlns` declarations as the attributes they are. For identity, compare
/// [`id`](Self::id)s.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) document: &'a Document<'a>,
    pub(super) record: &'a Record,
    pub(crate) id: u32,
}

impl<'a> Node<'a> {
    #[inline(always)]
    pub(super) fn new(document: &'a Document<'a>, id: u32) -> Self {
        Self { document, record: document.store.record(id), id }
    }

    #[inline(always)]
    pub(super) fn linked(self, id: u32) -> Option<Self> {
        (id != NONE && id != DETACHED).then(|| Self::new(self.document, id))
    }

    /// Its identity within its document.
    #[inline]
    pub fn id(self) -> NodeId {
        self.document.owners.id(self.id)
    }

    /// What it is and holds, to `match` on.
    #[inline]
    pub fn value(self) -> Value<'a> {
        match self.kind() {
            Kind::Null => Value::Null,
            Kind::False => Value::Bool(false),
            Kind::True => Value::Bool(true),
            Kind::Number => Value::Number(Number::recognised(self.raw_text())),
            Kind::String => Value::String(self.raw_text()),
            Kind::Comment => Value::Comment(self.raw_text()),
            Kind::Pragma => Value::Pragma(self.raw_text()),
            Kind::Instruction => {
                Value::Instruction { target: self.raw_name(), data: self.raw_text() }
            }
            Kind::Variable => Value::Variable(self.raw_text()),
            Kind::Entity => Value::Entity(self.raw_text()),
            Kind::Binary => Value::Binary(super::Binary(self.raw_text())),
            Kind::Symbol => Value::Symbol(self.raw_text()),
            Kind::Datetime => Value::Datetime(self.raw_text()),
            Kind::Decimal => Value::Decimal(Number::recognised(self.raw_text())),
            Kind::List => Value::List(self.children()),
            Kind::Array => Value::Array(self.children()),
            Kind::Object => Value::Object(self.children()),
            Kind::Element => Value::Element {
                name: self.raw_name(),
                attributes: self.attributes(),
                children: self.children(),
            },
        }
    }

    /// Where the value was written, without its key. What an XML entity brought in has the span of
    /// the reference, and a default attribute that of its element's name.
    #[inline]
    pub fn span(self) -> Span {
        self.document.store.span(self.record.start, self.record.end)
    }

    /// The line and column at which it starts, or `None` if it was not read from text.
    pub fn position(self) -> Option<Position> {
        self.document.position(self.written_at()?.start)
    }

    /// Its key, if it is an attribute or an entry.
    #[inline(always)]
    pub fn key(self) -> Option<&'a str> {
        self.key_name().map(|key| key.text)
    }

    /// Where its key was written.
    pub fn key_span(self) -> Option<Span> {
        self.key_name().map(|key| key.span)
    }

    /// An element's name as written, with any prefix, or an instruction's target.
    #[inline]
    pub fn name(self) -> Option<&'a str> {
        self.own_name().map(|name| name.text)
    }

    /// Where its name was written.
    pub fn name_span(self) -> Option<Span> {
        self.own_name().map(|name| name.span)
    }

    /// The namespace URI of an XML element or attribute.
    pub fn namespace(self) -> Option<&'a str> {
        self.label()?.namespace()
    }

    /// The namespace prefix of an XML element or attribute.
    pub fn prefix(self) -> Option<&'a str> {
        self.label()?.prefix()
    }

    /// An element's name or else the node's key, without its namespace prefix.
    pub fn local_name(self) -> Option<&'a str> {
        self.label().map(|name| name.local_name())
    }

    /// Whether it is an attribute of its parent.
    #[inline]
    pub fn is_attribute(self) -> bool {
        self.record.key().is_attribute()
    }

    /// Whether it is `null`.
    #[inline]
    pub fn is_null(self) -> bool {
        self.kind() == Kind::Null
    }

    /// The value of `true` or `false`.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        matches!(self.kind(), Kind::True | Kind::False).then_some(self.kind() == Kind::True)
    }

    /// A string's text, or a symbol's. For the text inside an element, see [`text`](Self::text).
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        matches!(self.kind(), Kind::String | Kind::Symbol).then(|| self.raw_text())
    }

    /// A number or a decimal, with all its digits.
    #[inline]
    pub fn as_number(self) -> Option<Number<'a>> {
        matches!(self.kind(), Kind::Number | Kind::Decimal)
            .then(|| Number::recognised(self.raw_text()))
    }

    /// A number that is exactly an `i64`.
    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// A number that is exactly a `u64`.
    #[inline]
    pub fn as_u64(self) -> Option<u64> {
        self.as_number()?.as_u64()
    }

    /// A number, as the nearest `f64`.
    #[inline]
    pub fn as_f64(self) -> Option<f64> {
        self.as_number().map(Number::as_f64)
    }

    /// All the strings among its [`descendants`](Self::descendants), joined. An unexpanded entity
    /// shows as `&name;`.
    pub fn text(self) -> Cow<'a, str> {
        self.descendants().fold(Cow::Borrowed(""), |text, node| match node.kind() {
            Kind::String if text.is_empty() => Cow::Borrowed(node.raw_text()),
            Kind::String => text + node.raw_text(),
            Kind::Entity => text + "&" + node.raw_text() + ";",
            _ => text,
        })
    }

    /// The items of an array, the entries of an object, or the children of an element.
    #[inline(always)]
    pub fn children(self) -> Nodes<'a> {
        let store = &self.document.store;
        let first = match store.tag(self.record).map(|tag| tag.last_attribute) {
            None | Some(NONE) => store.first(self.record),
            Some(last_attribute) => store.record(last_attribute).next,
        };
        Nodes::new(self.document, first, store.last(self.record))
    }

    /// An element's attributes, in order.
    #[inline]
    pub fn attributes(self) -> Nodes<'a> {
        match self.document.store.tag(self.record) {
            Some(tag) if tag.last_attribute != NONE => {
                Nodes::new(self.document, tag.first, tag.last_attribute)
            }
            _ => Nodes::new(self.document, NONE, NONE),
        }
    }

    /// The entry under `key`, or the last one if the key repeats. Many look-ups in a large container take
    /// constant time each.
    pub fn get(self, key: &str) -> Option<Self> {
        self.get_all(key).next_back()
    }

    /// Every entry under `key`, in order.
    #[inline]
    pub fn get_all(self, key: &str) -> impl DoubleEndedIterator<Item = Self> {
        self.children().narrowed(self.id, false, key).filter(
            #[inline(always)]
            move |child| child.key_is(key),
        )
    }

    /// The attribute written as `key`, or the last one if the key repeats.
    pub fn attribute(self, key: &str) -> Option<Self> {
        self.attribute_all(key).next_back()
    }

    /// Every attribute written as `key`, in order.
    pub fn attribute_all(self, key: &str) -> impl DoubleEndedIterator<Item = Self> {
        self.attributes()
            .narrowed(self.id, true, key)
            .filter(move |attribute| attribute.key_is(key))
    }

    /// The attribute with this namespace URI and local name.
    pub fn attribute_ns(self, namespace: &str, local_name: &str) -> Option<Self> {
        self.attributes().find(|attribute| attribute.is_named(namespace, local_name))
    }

    /// The first child element written as `name`.
    pub fn element(self, name: &str) -> Option<Self> {
        self.elements(name).next()
    }

    /// The child elements written as `name`.
    pub fn elements(self, name: &str) -> impl DoubleEndedIterator<Item = Self> {
        self.children().filter(move |child| child.element_name() == Some(name))
    }

    /// The child elements with this namespace URI and local name.
    pub fn elements_ns(self, namespace: &str, local_name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is_named(namespace, local_name))
    }

    /// The array, object or element that holds it.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.linked(self.record.parent)
    }

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// The child, or the attribute, after this one.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        self.linked(self.record.next).filter(|next| next.is_attribute() == self.is_attribute())
    }

    /// The child, or the attribute, before this one.
    pub fn previous_sibling(self) -> Option<Self> {
        let previous = self.linked(self.document.store.before(self.id));
        previous.filter(|previous| previous.is_attribute() == self.is_attribute())
    }

    /// This node and all its children's descendants, in document order. Attributes are left out.
    #[inline]
    pub fn descendants(self) -> Descendants<'a> {
        Descendants::new(self)
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        self.record.kind
    }

    /// The text of a kind that has some.
    #[inline(always)]
    pub(crate) fn raw_text(self) -> &'a str {
        self.document.store.text(self.record)
    }

    #[inline(always)]
    pub(crate) fn raw_name(self) -> &'a str {
        self.name().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn element_name(self) -> Option<&'a str> {
        self.name().filter(|_| self.kind() == Kind::Element)
    }

    #[inline(always)]
    fn key_is(self, text: &str) -> bool {
        self.document.store.key_is(self.record.key(), text)
    }

    #[inline(always)]
    pub(crate) fn has_key(self) -> bool {
        self.record.key().is_present()
    }

    #[inline(always)]
    pub(crate) fn key_name(self) -> Option<Name<'a>> {
        self.document.store.key(self.record.key())
    }

    #[inline(always)]
    pub(crate) fn own_name(self) -> Option<Name<'a>> {
        let store = &self.document.store;
        match store.tag(self.record) {
            Some(tag) => Some(store.name(&tag.name)),
            None => (self.kind() == Kind::Instruction).then(|| store.target(self.record)),
        }
    }

    /// The name that a namespace would apply to.
    #[inline]
    pub(crate) fn label(self) -> Option<Name<'a>> {
        self.own_name().or_else(|| self.key_name())
    }

    pub(crate) fn is_named(self, namespace: &str, local_name: &str) -> bool {
        self.local_name() == Some(local_name) && self.namespace() == Some(namespace)
    }

    /// Its span as indices in the document's source.
    pub(crate) fn range(self) -> Range<usize> {
        self.record.start as usize..self.record.end as usize
    }

    #[cfg(feature = "preserve")]
    pub(crate) fn key_range(self) -> Option<Range<usize>> {
        self.key_span().map(|span| self.in_source(span))
    }

    #[cfg(feature = "preserve")]
    pub(crate) fn name_range(self) -> Option<Range<usize>> {
        self.name_span().map(|span| self.in_source(span))
    }

    /// Whether the DTD supplied it to a tag in the document itself.
    pub(crate) fn is_default_attribute(self) -> bool {
        let is_at_name = |element: Self| {
            element.name_span() == Some(self.span()) && element.span() != self.span()
        };
        self.is_attribute()
            && self.document.doctype().is_some()
            && self.parent().is_some_and(is_at_name)
    }

    #[cfg(feature = "preserve")]
    fn in_source(self, span: Span) -> Range<usize> {
        let base = self.document.store.base;
        (span.start - base) as usize..(span.end - base) as usize
    }

    /// Its span, unless it was made in code.
    pub(crate) fn written_at(self) -> Option<Span> {
        (self.record.end != 0).then(|| self.span())
    }

    /// How a message refers to it.
    pub(crate) fn describe(self) -> String {
        let (what, text) = match self.kind() {
            Kind::Null => return "`null`".into(),
            Kind::False => return "`false`".into(),
            Kind::True => return "`true`".into(),
            Kind::Array => return "an array".into(),
            Kind::Object => return "an object".into(),
            Kind::List => return "a list".into(),
            Kind::Binary => ("binary", self.raw_text()),
            Kind::Symbol => ("symbol", self.raw_text()),
            Kind::Datetime => ("datetime", self.raw_text()),
            Kind::Decimal => ("decimal", self.raw_text()),
            Kind::Number => ("number", self.raw_text()),
            Kind::String => ("string", self.raw_text()),
            Kind::Comment => ("comment", self.raw_text()),
            Kind::Pragma => ("pragma", self.raw_text()),
            Kind::Variable => ("variable", self.raw_text()),
            Kind::Entity => ("unexpanded entity", self.raw_text()),
            Kind::Instruction => ("processing instruction", self.raw_name()),
            Kind::Element => ("element", self.raw_name()),
        };
        alloc::format!("the {what} {}", crate::error::quote(text))
    }

    /// An error about this node, with the line, column and excerpt of the place it came from.
    #[cold]
    pub fn error(self, kind: ErrorKind, message: impl Into<String>) -> Error {
        let error = Error::plain(kind, message);
        match self.written_at() {
            Some(span) => self.document.locate(error.placed(span)),
            None => error,
        }
    }
}
