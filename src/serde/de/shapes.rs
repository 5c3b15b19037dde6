//! Reads a view in the shape that a type wants: a scalar, a sequence, a map or a variant.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::{Error as _, Unexpected, Visitor};

use super::access::{Entries, Variant};
use super::calls::Calls;
use super::in_order::repeats_a_key;
use super::members::{self, content};
use super::scalar::{any_number, boolean, numeral};
use super::view::Member;
use super::view::{De, View, data, untyped};
use crate::combinators::{is_blank, is_space};
use crate::model::Kind;
use crate::serde::internals::{is_buffer, is_derived, is_map, is_unit_variant};
use crate::serde::names::{TEXT, VALUE, escaped_key, is_nil};
use crate::serde::packed;
use crate::{Error, Node};

impl<'a, 'de> De<'a, 'de> {
    /// A text as a string, or a node that JSON has too as what it is.
    #[inline]
    pub fn plain<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let View::Text(text) | View::Word(text) = self.view {
            return self.context.visit_str(self.trimmed(text), visitor);
        }
        match self.node.kind() {
            Kind::Null => visitor.visit_unit(),
            Kind::False => visitor.visit_bool(false),
            Kind::True => visitor.visit_bool(true),
            #[cfg(feature = "binary")]
            Kind::Binary => visitor.visit_byte_buf(crate::Binary(self.node.raw_text()).to_bytes()),
            Kind::Number | Kind::Decimal => any_number(self.node.raw_text(), visitor),
            Kind::String | Kind::Symbol | Kind::Datetime => {
                self.context.visit_str(self.node.raw_text(), visitor)
            }
            Kind::Array | Kind::List => self.array(visitor),
            Kind::Object => self.object(visitor),
            _ => Err(untyped(self.node)),
        }
    }

    #[inline]
    pub fn array<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deeper()?.visit_items(self.node.children().map(|item| (item, View::Value)), visitor)
    }

    #[inline]
    pub fn object<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.node.document.conventions.multimaps {
            return self.visit_groups(&members::by_key(self.node.children())?, None, visitor);
        }
        visitor.visit_map(Entries { de: self.deeper()?, rest: self.node.children() })
    }

    #[inline]
    pub fn is_escaped(&self) -> bool {
        matches!(self.view, View::Body { is_escaped: true })
    }

    #[inline]
    pub fn is_element(&self) -> bool {
        self.node.kind() == Kind::Element
            && matches!(self.view, View::Value | View::Child | View::Body { .. })
    }

    /// An element or an object, for a visitor that lists no fields.
    #[inline]
    pub fn map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Some(slot) = self.context.is_ambiguous.then(|| self.flattening::<V>()).flatten() {
            return self.fields(slot, visitor);
        }
        if self.node.kind() == Kind::Object {
            return self.object(visitor);
        }
        self.visit_groups(&members::by_key(members::of_map(&self))?, None, visitor)
    }

    /// The same, for a visitor that has asked for a map. One of the user's own, as for a property list,
    /// gets the members in the order of the text.
    fn asked_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !is_map::<V::Value>() && !is_buffer::<V>() && self.flattening::<V>().is_none() {
            let members = members::keyed(members::all(self.node, self.is_escaped()))?;
            if repeats_a_key(&members) {
                return self.visit_in_order(members, visitor);
            }
        }
        self.map(visitor)
    }

    /// The one object or array that an element of JinXML or Mark wraps.
    #[inline]
    pub fn wrapped(self, kind: Kind) -> Option<Self> {
        let mut children = data(self.node);
        let only = children.next().filter(|only| only.kind() == kind && !only.has_key())?;
        (children.next().is_none() && self.node.attributes().is_empty())
            .then(|| self.at(only, View::Value))
    }

    /// A text, for a request for a scalar that is no number.
    #[inline(never)]
    pub fn through_leaf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        leaf.plain(visitor).map_err(|error| error.about(leaf.node))
    }

    #[inline(always)]
    pub fn number<V: Visitor<'de>>(
        self,
        read: impl Fn(&Calls, &str, V) -> Result<V::Value, Error>,
        read_text: impl Fn(&str, V) -> Result<V::Value, Error>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if matches!(self.view, View::Value) && self.node.kind() == Kind::Number {
            return read(&self.context.calls, self.node.raw_text(), visitor);
        }
        self.number_in_leaf(read_text, visitor)
    }

    #[inline(never)]
    fn number_in_leaf<V: Visitor<'de>>(
        self,
        read: impl Fn(&str, V) -> Result<V::Value, Error>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Some(number) = self.only_text().and_then(numeral) {
            return read(number, visitor);
        }
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        let number = match leaf.view {
            View::Text(text) | View::Word(text) => numeral(text),
            _ => leaf.node.as_number().map(crate::Number::as_str),
        };
        match number {
            Some(number) => read(number, visitor),
            None => leaf.plain(visitor),
        }
    }

    /// For a visitor that does not say what it wants.
    #[inline]
    pub fn as_it_is<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_plain() && !(self.context.is_ambiguous && self.node.kind() == Kind::Object) {
            return self.plain(visitor);
        }
        self.any_member(visitor)
    }

    #[inline(never)]
    fn any_member<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_several() {
            return self.sequence(None, visitor);
        }
        let mut joined = String::new();
        let mut inner = String::new();
        let de = self.single(&mut joined)?;
        if let View::Absent(field) = de.view {
            // One adjacently tagged variant's empty list has its unit variants offered content too.
            return if is_unit_variant::<V>() {
                visitor.visit_unit()
            } else {
                Err(Error::lacks_field(field))
            };
        }
        if de.is_element() {
            if is_nil(de.node) || (is_unit_variant::<V>() && de.is_blank()) {
                return visitor.visit_unit();
            }
            if !de.is_bare()
                || !de.holds_a_scalar()
                || (is_derived::<V>() && data(de.node).all(Node::is_text))
            {
                return de.map(visitor);
            }
        }
        let leaf = de.leaf(&mut inner)?;
        match leaf.text() {
            Some(text) => leaf.any_text(text, visitor),
            None if leaf.node.kind() == Kind::Object => leaf.map(visitor),
            None => leaf.plain(visitor),
        }
    }

    fn members<V: Visitor<'de>>(
        self,
        members: &'a [Member<'a>],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let spaced = self.with_spaces(members);
        // Text that only a comment interrupts is one item.
        let goes_on = |before: &Member<'_>, after: &Member<'_>| {
            let is_named = |node: Node<'_>| node.kind() == Kind::Element || node.has_key();
            let earlier = || {
                core::iter::successors(after.node.previous_sibling(), |node| {
                    node.previous_sibling()
                })
                .find(|node| !node.kind().is_remark())
            };
            before.is_text()
                && after.is_text()
                && after.node.continues_text()
                && earlier().is_some_and(|node| !is_named(node))
        };
        let is_shown = |pieces: &&[Member<'_>]| {
            !self.context.trims_text
                || !pieces.iter().all(|piece| piece.is_text() && is_blank(piece.node.raw_text()))
        };
        let items =
            spaced.as_deref().unwrap_or(members).chunk_by(goes_on).filter(is_shown).flat_map(
                |pieces| {
                    let is_whole = pieces.len() == 1 || matches!(pieces[0].view, View::Space(_));
                    let joined = (!is_whole).then_some((pieces[0].node, View::Group(pieces)));
                    pieces
                        .iter()
                        .filter(move |_| is_whole)
                        .map(|piece| (piece.node, piece.view))
                        .chain(joined)
                },
            );
        self.visit_items(items, visitor)
    }

    /// An element's ordered children with the whitespace among them, if that is no indentation.
    fn with_spaces(&self, members: &[Member<'a>]) -> Option<Vec<Member<'a>>> {
        let first = members.first().filter(|first| matches!(first.view, View::Child))?;
        let parent = first.node.parent().filter(|parent| parent.is_element_only())?;
        if !parent.children().any(Node::is_text)
            || self.context.indentation.borrow_mut().is_all_text_in(parent)
        {
            return None;
        }
        let mut members = members.iter().copied().peekable();
        let item = |child: Node<'a>| {
            let space =
                child.as_str().filter(|_| child.is_text()).map(|text| Member::space(child, text));
            members.next_if(|member| member.node.id == child.id).or(space)
        };
        Some(parent.children().filter_map(item).collect())
    }

    pub fn words<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        #[cfg(feature = "binary")]
        if let crate::Value::Binary(binary) = leaf.node.value() {
            return serde::Deserializer::deserialize_any(
                serde::de::value::SeqDeserializer::new(binary.to_bytes().into_iter()),
                visitor,
            );
        }
        let View::Text(text) = leaf.view else { return leaf.plain(visitor) };
        let words = text.split(is_space).filter(|word| !word.is_empty());
        leaf.visit_items(words.map(|word| (leaf.node, View::Word(word))), visitor)
    }

    /// A tuple has a `length`.
    #[inline(never)]
    pub fn sequence<V: Visitor<'de>>(
        self,
        length: Option<usize>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.view {
            View::Absent(_) => self.visit_items(core::iter::empty(), visitor),
            View::Group([only])
                if is_list(only)
                    || has_several_values(only.node)
                    || length.is_some_and(|length| length != 1) =>
            {
                self.at(only.node, only.view).sequence(length, visitor)
            }
            View::Group(members) => {
                self.context.in_order.borrow_mut().remove(&self.node.id);
                self.deeper_if_text(members)?.members(members, visitor)
            }
            _ if !self.is_element() => self.words(visitor),
            _ if self.wrapped(Kind::Array).is_some() => self.words(visitor),
            _ if data(self.node).all(|child| child.as_str().is_some())
                && !self.node.document.conventions.multimaps
                && !has_several_values(self.node) =>
            {
                self.words(visitor)
            }
            _ => self.deeper()?.members(&members::ordered(self.node), visitor),
        }
    }

    /// The pieces of one text are a group inside a group, which a recursive type could enter for ever.
    fn deeper_if_text(self, members: &[Member<'_>]) -> Result<Self, Error> {
        if members.iter().all(Member::is_text) { self.deeper() } else { Ok(self) }
    }

    /// An element or an object as a struct, or as a map if there are no `fields`.
    #[inline(never)]
    pub fn keyed<V: Visitor<'de>>(
        self,
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let de = self.single(&mut joined)?;
        if de.is_plain() && de.node.kind() == Kind::Object && fields.is_none() {
            return de.map(visitor);
        }
        if !de.is_element() {
            return de.through_leaf(visitor);
        }
        match (de.wrapped(Kind::Object), fields) {
            (Some(object), _) if !fields.is_some_and(|fields| fields.contains(&VALUE)) => {
                if fields.is_some() { object.object(visitor) } else { object.map(visitor) }
            }
            (_, Some(fields)) => {
                de.visit_groups(&members::by_field(&de, fields)?, Some(fields), visitor)
            }
            (_, None) => de.asked_map(visitor),
        }
    }

    fn named_variant(self, element: Node<'a>, variants: &[&'a str]) -> Variant<'a, 'de> {
        let key = escaped_key(element).filter(|key| variants.contains(key));
        let written = element.raw_name();
        let matches =
            variants.iter().filter_map(|&name| Some((members::rank(&self, name, element)?, name)));
        let name =
            key.or(matches.min_by_key(|&(rank, _)| rank).map(|(_, name)| name)).unwrap_or(written);
        Variant {
            name: self.key(name),
            content: Some(self.at(element, View::Body { is_escaped: key.is_some() })),
        }
    }

    /// The variant that an element or its only child names, or `None` if its text is to.
    fn element_variant(self, variants: &[&'a str]) -> Option<Variant<'a, 'de>> {
        let mut children = content(self.node);
        let only = children.next().filter(|only| !only.has_key() && children.next().is_none());
        let held = only
            .filter(|only| only.kind() == Kind::Element)
            .map(|only| self.named_variant(only, variants));
        let text = only.and_then(Node::as_str).map(|text| text.trim_matches(is_space));
        let own = self.named_variant(self.node, variants);
        let is_variant = variants.contains(&own.name.text);
        let holds_variant = held
            .as_ref()
            .map(|held| held.name.text)
            .or(text)
            .is_some_and(|name| variants.contains(&name));
        let is_by_name = match self.view {
            View::Body { .. } => is_variant && !holds_variant,
            View::Value if self.node.parent().is_none() => is_variant || !holds_variant,
            _ => true,
        };
        if is_by_name { Some(own) } else { held }
    }

    pub fn variant<V: Visitor<'de>>(
        self,
        variants: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let mut inner = String::new();
        let de = self.single(&mut joined)?;
        if de.is_element()
            && let Some(variant) = de.deeper()?.element_variant(variants)
        {
            return visitor.visit_enum(variant);
        }
        let leaf = de.leaf(&mut inner)?;
        let mut entries = leaf.node.children();
        let variant = match (leaf.view, leaf.node.kind()) {
            (View::Text(text) | View::Word(text), kind) => {
                let name =
                    if variants.contains(&text) { text } else { text.trim_matches(is_space) };
                let is_content = kind == Kind::String && !leaf.node.has_key();
                if variants.contains(&TEXT) && (is_content || !variants.contains(&name)) {
                    Variant { name: leaf.key(TEXT), content: Some(leaf.deeper()?) }
                } else {
                    Variant { name: leaf.key(name), content: None }
                }
            }
            (_, Kind::String | Kind::Symbol) => {
                Variant { name: leaf.key(leaf.node.raw_text()), content: None }
            }
            (_, Kind::Object) => match (entries.next(), entries.next()) {
                (Some(entry), None) => Variant {
                    name: leaf.key(entry.key().unwrap_or_default()),
                    content: Some(leaf.deeper()?.at(entry, View::Value)),
                },
                _ => {
                    return Err(Error::invalid_value(
                        Unexpected::Map,
                        &"an object with one key, the variant's name",
                    ));
                }
            },
            _ => return leaf.plain(visitor),
        };
        visitor.visit_enum(variant)
    }

    /// Whether an element has nothing but text, or one value of a dialect with types.
    pub fn holds_a_scalar(&self) -> bool {
        let is_only = |child: Node<'_>| data(self.node).all(|other| other.id == child.id);
        data(self.node).all(|child| child.is_text())
            || data(self.node).next().is_some_and(|child| {
                !child.has_key() && child.kind() != Kind::Element && is_only(child)
            })
    }

    pub fn packed(&self) -> Vec<u8> {
        match self.text() {
            Some(text) => packed::pack(crate::Document::from(text).root()),
            None => packed::pack(self.node),
        }
    }

    /// Whether it is a text, or an element, with nothing but whitespace.
    pub fn is_blank(&self) -> bool {
        self.leaf(&mut String::new()).is_ok_and(|leaf| leaf.text().is_some_and(is_blank))
    }

    pub fn is_null(&self) -> bool {
        let node = match self.view {
            View::Absent(_) => return true,
            View::Group([_, _, ..]) if !self.is_in_order() => return false,
            View::Text(_) | View::Word(_) => return false,
            _ => self.node,
        };
        let holds_null = || {
            node.children().next().is_some_and(|only| {
                only.is_null() && !only.has_key() && only.next_sibling().is_none()
            })
        };
        node.is_null() || (node.kind() == Kind::Element && (is_nil(node) || holds_null()))
    }
}

/// Whether a key's only value is the list itself, and not its one item.
fn is_list(only: &Member<'_>) -> bool {
    match only.view {
        View::Value => {
            matches!(only.node.kind(), Kind::Array | Kind::List | Kind::Binary | Kind::Null)
        }
        View::Text(_) => only.node.is_attribute() && !only.node.document.conventions.multimaps,
        _ => false,
    }
}

/// Whether it is an element of an outside format with nothing but scalars, as `port 80 443` is in KDL.
fn has_several_values(node: Node<'_>) -> bool {
    let is_value = |child: Node<'_>| !child.has_key() && !child.kind().is_container();
    node.document.conventions.keeps_strings_apart
        && node.kind() == Kind::Element
        && node.attributes().is_empty()
        && data(node).nth(1).is_some()
        && data(node).all(is_value)
}

impl<'de> De<'_, 'de> {
    /// Text for a visitor that does not say what it wants. Only if it refuses that does it get the
    /// number or the boolean that the text spells.
    pub fn any_text<V: Visitor<'de>>(self, text: &str, visitor: V) -> Result<V::Value, Error> {
        let spelled = || (numeral(text), boolean(text));
        if self.context.refused_texts.borrow().contains(&self.node.id) {
            match spelled() {
                (Some(number), _) => return any_number(number, visitor),
                (_, Some(value)) => return visitor.visit_bool(value),
                _ => {}
            }
        }
        self.plain(visitor).inspect_err(|_| {
            if spelled() != (None, None)
                && self.context.refused_texts.borrow_mut().insert(self.node.id)
            {
                self.context.prober.retry();
            }
        })
    }
}
