//! The part of a tree that one value is read from.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer};

use super::context::Context;
use super::scalar::is_scalar;
use crate::combinators::is_space;
use crate::error::quote;
use crate::model::{Conventions, Kind};
use crate::serde::internals::is_buffer;
use crate::serde::names::{TEXT, VALUE, escaped_key, is_bookkeeping};
use crate::{Error, ErrorKind, Node, Span};

/// How a node is looked at.
#[derive(Clone, Copy)]
// With a smaller tag its copies are unaligned, and stall the loads that follow.
#[repr(usize)]
pub(super) enum View<'a> {
    /// As it is. An element's name picks an enum's variant.
    Value,
    /// The same, for one of an element's ordered children.
    Child,
    /// An element whose name has been used up. `is_escaped` says that this was its `key`.
    Body { is_escaped: bool },
    /// Text from an element or an attribute, which may spell any scalar, or a list of them.
    Text(&'a str),
    /// One item of such a list.
    Word(&'a str),
    /// All that matches one field. The node is the first of them.
    Group(&'a [Member<'a>]),
    /// A field that nothing matches. The node is the element that lacks it.
    Absent(&'a str),
    /// Whitespace between the ordered children of an element. Only an enum's `$text` takes it.
    Space(&'a str),
}

impl<'a> View<'a> {
    /// The view of an attribute, an entry, or a child of an element.
    #[inline(always)]
    pub fn of_member(node: Node<'a>) -> Self {
        match node.as_str() {
            Some(text)
                if node.is_attribute()
                    || !node.has_key()
                    || node.document.conventions.is_all_text =>
            {
                Self::Text(text)
            }
            _ if node.has_key() => Self::Value,
            _ => Self::Child,
        }
    }
}

/// What a value is read into.
pub(super) trait Recipient<'de> {
    type Value;

    fn is_buffer() -> bool;

    fn once<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error>;

    /// Reads with as many attempts as it can make.
    fn receive(self, de: De<'_, 'de>) -> Result<Self::Value, Error>;
}

/// A type, which can be read any number of times.
pub(super) struct Retrying<T>(pub PhantomData<T>);

/// A seed, which can be used once.
pub(super) struct Seeded<S>(pub S);

impl<'de, T: Deserialize<'de>> Recipient<'de> for Retrying<T> {
    type Value = T;

    fn is_buffer() -> bool {
        is_buffer::<T>()
    }

    #[inline(always)]
    fn once<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }

    #[inline]
    fn receive(self, de: De<'_, 'de>) -> Result<T, Error> {
        if is_scalar::<T>() || Self::is_buffer() {
            return T::deserialize(de);
        }
        de.context.prober.retrying(de.node, typeid::of::<T>(), || T::deserialize(de))
    }
}

impl<'de, S: DeserializeSeed<'de>> Recipient<'de> for Seeded<S> {
    type Value = S::Value;

    fn is_buffer() -> bool {
        is_buffer::<S>() || is_buffer::<S::Value>()
    }

    #[inline(always)]
    fn once<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(deserializer)
    }

    #[inline(never)]
    fn receive(self, de: De<'_, 'de>) -> Result<S::Value, Error> {
        if Self::is_buffer() {
            self.once(de)
        } else {
            de.context.prober.seeded(typeid::of::<S>(), || self.once(de))
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct De<'a, 'de> {
    pub context: &'a Context<'de>,
    pub node: Node<'a>,
    pub view: View<'a>,
    depth: u32,
    /// How many options and newtypes have been entered without reading anything.
    wrappers: u8,
}

impl<'a, 'de> De<'a, 'de> {
    pub fn top(node: Node<'a>, context: &'a Context<'de>) -> Self {
        let is_in_element = node.parent().is_some_and(|parent| parent.kind() == Kind::Element);
        let view = node
            .as_str()
            .filter(|_| is_in_element || node.document.conventions.is_all_text)
            .map_or(View::Value, View::Text);
        Self { context, node, view, depth: 0, wrappers: 0 }
    }

    #[inline(always)]
    pub fn at<'b>(&self, node: Node<'b>, view: View<'b>) -> De<'b, 'de>
    where
        'a: 'b,
    {
        De { context: self.context, node, view, depth: self.depth, wrappers: 0 }
    }

    /// The same, one level further in.
    #[inline(always)]
    pub fn deeper(self) -> Result<Self, Error> {
        if self.depth as usize >= self.context.max_depth {
            return Err(Error::too_deep_for_serde(self.context.max_depth));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// The same, inside an option or a newtype. A type such as `struct R(Option<Box<R>>)` would
    /// enter those for ever.
    #[inline(always)]
    pub fn unwrapped(self) -> Result<Self, Error> {
        match self.wrappers {
            ..16 => Ok(Self { wrappers: self.wrappers + 1, ..self }),
            _ => self.deeper(),
        }
    }

    /// Whether it is a node that JSON has too.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        matches!(self.view, View::Value | View::Child) && self.node.kind() != Kind::Element
    }

    pub fn span(&self) -> Span {
        match self.view {
            View::Group([.., last]) => Span { end: last.node.span().end, ..self.node.span() },
            _ => self.node.span(),
        }
    }

    pub fn text(&self) -> Option<&'a str> {
        if let View::Text(text) | View::Word(text) = self.view { Some(text) } else { None }
    }

    /// Its text, as a string is given it.
    #[inline]
    pub fn trimmed<'t>(&self, text: &'t str) -> &'t str {
        if self.context.trims_text && !self.node.is_attribute() {
            text.trim_matches(is_space)
        } else {
            text
        }
    }

    /// Whether several nodes match, and are not just the pieces of one text.
    pub fn is_several(&self) -> bool {
        matches!(self.view, View::Group(members @ [_, _, ..]) if !members.iter().all(Member::is_text))
            && !self.is_in_order()
    }

    /// Whether it is the next of a map's entries in the order of the text, with the later ones of
    /// its key behind it. Only a sequence takes those too.
    pub fn is_in_order(&self) -> bool {
        self.context.in_order.borrow().contains(&self.node.id)
    }

    /// Whether an element's attributes and name say nothing. Among an element's children the name
    /// does: one that became a string would pass for text.
    pub fn is_bare(&self) -> bool {
        let is_data = |node: Node<'_>| {
            !(is_bookkeeping(node) || (self.is_escaped() && node.key() == Some("key")))
        };
        !self.node.attributes().any(is_data) && !matches!(self.view, View::Child)
    }

    #[inline(always)]
    pub fn give<R: Recipient<'de>>(self, recipient: R) -> Result<R::Value, Error> {
        let node = self.node;
        let result = if self.context.is_ambiguous {
            recipient.receive(self.with_strings_as_text())
        } else {
            recipient.once(self)
        };
        result.map_err(|error| error.about(node))
    }

    /// In a format whose values are all text, a string may spell any scalar.
    #[inline]
    fn with_strings_as_text(self) -> Self {
        match (self.view, self.node.as_str()) {
            (View::Value, Some(text)) if self.node.document.conventions.is_all_text => {
                Self { view: View::Text(text), ..self }
            }
            _ => self,
        }
    }

    /// The same for all that matches a key. For `$text`, that is one text.
    #[inline]
    pub fn give_member<R: Recipient<'de>>(
        self,
        key: &str,
        recipient: R,
    ) -> Result<R::Value, Error> {
        let mut joined = String::new();
        let is_text = key == TEXT
            && matches!(self.view, View::Group(members) if members.iter().all(Member::is_text));
        if is_text { self.single(&mut joined)? } else { self }.give(recipient)
    }

    /// The one member of a group. The pieces of a text count as one, and are joined in `joined`.
    #[inline]
    pub fn single<'b>(self, joined: &'b mut String) -> Result<De<'b, 'de>, Error>
    where
        'a: 'b,
    {
        let (node, view) = match self.view {
            View::Group([only]) => (only.node, only.view),
            View::Group(pieces) if pieces.iter().all(Member::is_text) => {
                pieces.iter().try_for_each(|piece| refuse_second_string(piece.node))?;
                joined.extend(pieces.iter().map(|piece| piece.node.raw_text()));
                (self.node, View::Text(joined))
            }
            View::Group([first, ..]) if self.is_in_order() => (first.node, first.view),
            View::Group([first, second, ..]) => return Err(repeated(first.node, second.node)),
            view => (self.node, view),
        };
        Ok(De { context: self.context, node, view, depth: self.depth, wrappers: self.wrappers })
    }

    /// The commonest case of [`leaf`](Self::leaf): one attribute, or one element with one text.
    #[inline(always)]
    pub fn only_text(&self) -> Option<&'a str> {
        let View::Group([only]) = self.view else { return None };
        match only.view {
            View::Text(text) => Some(text),
            View::Body { .. } => only.node.only_text(),
            _ => None,
        }
    }

    /// Goes down to what could be a scalar: a text, or a node that JSON has too.
    pub fn leaf<'b>(self, joined: &'b mut String) -> Result<De<'b, 'de>, Error>
    where
        'a: 'b,
    {
        let de = match self.view {
            View::Group([only]) => self.at(only.node, only.view),
            View::Group([first, ..]) if self.is_in_order() => self.at(first.node, first.view),
            View::Group(_) => return self.single(joined),
            View::Absent(field) if field.starts_with('$') => {
                return Ok(self.at(self.node, View::Text("")));
            }
            View::Absent(field) => return Err(Error::lacks_field(field)),
            _ => self,
        };
        if de.node.kind() != Kind::Element || matches!(de.view, View::Text(_) | View::Word(_)) {
            return match de.node.children().find(|piece| piece.kind() == Kind::Entity) {
                Some(entity) if de.node.has_unexpanded_entities() => Err(untyped(entity)),
                _ => Ok(de),
            };
        }
        let mut content = data(de.node);
        let text = match (content.next(), content.next()) {
            // An empty slice of the source, which a `&str` can borrow.
            (None, _) => &de.node.raw_name()[..0],
            (Some(only), None) if !only.has_key() && only.kind() == Kind::String => only.raw_text(),
            (Some(only), None) if !only.has_key() && only.kind() != Kind::Element => {
                return Ok(de.at(only, View::Value));
            }
            _ => {
                for piece in data(de.node) {
                    refuse_second_string(piece)?;
                    joined.push_str(
                        piece
                            .as_str()
                            .filter(|_| !piece.has_key())
                            .ok_or_else(|| no_text(piece))?,
                    );
                }
                joined
            }
        };
        Ok(de.at(de.node, View::Text(text)))
    }
}

/// An element's children, less its comments and their like.
#[inline]
pub(super) fn data(element: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    element.children().filter(|child| !child.kind().is_remark() || child.has_key())
}

/// Only an outside format leaves two strings side by side, as for `port "8" "0"`. They are two values.
fn refuse_second_string(node: Node<'_>) -> Result<(), Error> {
    let Conventions { multimaps, joins_text, .. } = node.document.conventions;
    match node.previous_sibling() {
        Some(first) if first.is_text() && node.is_text() && !(multimaps || joins_text) => {
            Err(repeated(first, node))
        }
        _ => Ok(()),
    }
}

#[cold]
fn repeated(first: Node<'_>, second: Node<'_>) -> Error {
    let what = second.key().or(second.name()).map_or_else(|| second.describe(), quote);
    let error = Error::plain(ErrorKind::Data, format!("expected one value, found another: {what}"));
    let error = error.about(second).with_hint("a field for several is a `Vec`");
    match first.written_at() {
        Some(span) => error.related(span, "the first is here"),
        None => error,
    }
}

#[cold]
fn no_text(node: Node<'_>) -> Error {
    match node.kind() {
        Kind::Entity => untyped(node),
        _ => Error::plain(ErrorKind::Data, format!("expected text, found {}", node.describe()))
            .about(node),
    }
}

/// The error for a kind of node that serde has no word for.
#[cold]
pub(super) fn untyped(node: Node<'_>) -> Error {
    let hint = match node.kind() {
        Kind::Entity => "read it with a `resolver`",
        _ => "a `tagnom::serde::Subtree` holds any node",
    };
    Error::plain(ErrorKind::Data, format!("expected a value, found {}", node.describe()))
        .about(node)
        .with_hint(hint)
}

/// How closely a name matches a field's, from the best down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// It is in the namespace that the field names by URI.
    Uri,
    Written,
    /// It has another prefix for the same namespace.
    Namespace,
    /// Only its local name does.
    Local,
}

#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    /// The index of its field. Other keys have numbers after those.
    pub slot: usize,
    pub(super) rank: Rank,
    pub node: Node<'a>,
    pub view: View<'a>,
}

impl<'a> Member<'a> {
    #[inline(always)]
    pub(super) fn new(node: Node<'a>) -> Self {
        Self { slot: 0, rank: Rank::Written, node, view: View::of_member(node) }
    }

    /// The same, with an element's name used up.
    #[inline(always)]
    pub(super) fn named(self, is_escaped: bool) -> Self {
        let is_named = self.node.kind() == Kind::Element && !self.node.has_key();
        Self { view: if is_named { View::Body { is_escaped } } else { self.view }, ..self }
    }

    pub fn space(node: Node<'a>, text: &'a str) -> Self {
        Self { view: View::Space(text), ..Self::new(node) }
    }

    #[inline]
    pub fn is_text(&self) -> bool {
        self.node.is_text()
    }

    /// Its key in a map.
    pub fn marked_key(&self) -> Cow<'a, str> {
        if self.node.is_attribute() { ["@", self.key()].concat().into() } else { self.key().into() }
    }

    /// Its key in a map, without any `@`.
    pub fn key(&self) -> &'a str {
        let is_escaped = matches!(self.view, View::Body { is_escaped: true });
        let escaped = is_escaped.then(|| escaped_key(self.node)).flatten();
        escaped.or(name(self.node)).unwrap_or(if self.is_text() { TEXT } else { VALUE })
    }
}

#[inline(always)]
pub(super) fn name(node: Node<'_>) -> Option<&str> {
    if node.has_key() { node.key() } else { node.element_name() }
}
