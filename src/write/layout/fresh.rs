//! Spells new keys and values as their neighbours are spelled.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Editor, Piece};
use crate::model::Kind;
use crate::settings::Layout;
use crate::write::convert::Target;
use crate::write::string::{push_string, try_single_quotes};
use crate::{Error, Node};

/// Where a new member stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Place<'a, 'm> {
    /// What it replaces, or else a neighbour.
    pub model: Option<Node<'a>>,
    /// The indentation of its line, if it has one of its own.
    pub margin: Option<&'m str>,
    /// What starts an item of this list, such as `- `.
    pub marker: &'m str,
    pub is_repeat: bool,
}

impl<'a> Editor<'a> {
    /// Whether an entity or the DTD supplied the node, so that its span holds no text of its own.
    pub(super) fn is_supplied(&self, old: Node<'_>) -> bool {
        let is_default = (old.is_attribute() && old.key_range() == Some(old.range()))
            || old.parent().is_some_and(Node::is_attribute);
        self.is_markup()
            && (is_default
                || (old.kind() != Kind::String
                    && old.kind() != Kind::Entity
                    && self.source.text[old.range()].starts_with('&')))
    }

    /// In JinXML a key and an element's name can stand for each other.
    pub(super) fn is_omitted(&self, name: Option<Range<usize>>) -> bool {
        self.spelling.outside().is_none()
            && name.is_some_and(|name| matches!(&self.source.text[name], "&" | "+"))
    }

    /// `key`, in the quotes of the key that is `written` so.
    pub(super) fn key(&self, key: &str, written: &str) -> String {
        let mut text = String::new();
        match written.as_bytes().first() {
            // JinXML's own parser would misread the `\u` that JSON writes for some characters.
            Some(b'"') if key.contains(char::is_control) => self.spelling.push_name(key, &mut text),
            Some(b'"') => push_string(key, &mut text),
            Some(b'\'') if try_single_quotes(key, &mut text) => {}
            _ => self.spelling.push_name(key, &mut text),
        }
        text
    }

    /// The key of `member`, in the place of one that is `written` so.
    pub(super) fn key_like(&self, member: Node<'_>, written: &str) -> String {
        match self.spelling.outside().and(self.rewritten) {
            Some(rewritten) => rewritten.key(member).into(),
            None => self.key(member.key().unwrap_or_default(), written),
        }
    }

    /// A key, what binds it, and the value.
    pub(super) fn member(
        &self,
        node: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<Vec<Piece<'a>>, Error> {
        if let Some(rewritten) = self.spelling.outside().and(self.rewritten) {
            return Ok(self.outside_member(node, place, rewritten));
        }
        let Some(key) = node.key() else { return self.value(node, place) };
        if let Some(mut pieces) = self.label_with_comments(node, place) {
            pieces.extend(self.value(node, place)?);
            return Ok(pieces);
        }
        let sample = if node.is_attribute() { self.source.attribute } else { self.source.entry };
        let model = place.model.filter(|model| model.has_key()).or(sample);
        let written = model.and_then(|model| Some((model.key_range()?, model.range().start)));
        let mut text = self.key(key, written.clone().map_or("", |(key, _)| &self.source.text[key]));
        let binding = written
            .and_then(|(key, value)| self.source.text.get(key.end..value))
            .filter(|binding| matches!(binding.trim_matches(' '), ":" | "="));
        let is_multimap = matches!(self.spelling.target(), Target::Jinxml);
        let binding = binding.unwrap_or(match (node.is_attribute(), self.source.is_spaced) {
            (true, _) if self.is_markup() || is_multimap => "=",
            (false, true) => ": ",
            _ => ":",
        });
        // Spaces that align the neighbours' values would not align this one.
        let space = |is_there: bool| if is_there { " " } else { "" };
        text.extend([
            space(binding.starts_with(' ')),
            if place.is_repeat && is_multimap { "+" } else { "" },
            binding.trim(),
            space(binding.ends_with(' ')),
        ]);
        let mut pieces = Vec::from([Piece::Text(text)]);
        pieces.extend(self.value(node, Place { model: place.model.or(model), ..place })?);
        Ok(pieces)
    }

    /// The key of a moved member and what binds it, if the source has comments between those and the value.
    fn label_with_comments(&self, node: Node<'_>, place: Place<'a, '_>) -> Option<Vec<Piece<'a>>> {
        let old = self.changes.first_form(node)?;
        let key = old.key_range()?;
        self.source.comments_in(key.end..old.range().start).first()?;
        let binding = self.source.after_trivia(key.end);
        let needs_plus = place.is_repeat
            && matches!(self.spelling.target(), Target::Jinxml)
            && !self.source.text[binding..].starts_with('+');
        let is_same = old.key() == node.key() && !self.is_omitted(old.key_range());
        Some(Vec::from([
            if is_same {
                Piece::Source(key.clone())
            } else {
                Piece::Text(self.key_like(node, &self.source.text[key.clone()]))
            },
            Piece::Source(key.end..binding),
            Piece::Text(if needs_plus { "+" } else { "" }.into()),
            Piece::Source(binding..old.range().start),
        ]))
    }

    /// The text that the source has for a value, unless that must be written anew.
    pub(super) fn kept_value(&self, node: Node<'a>) -> Option<Piece<'a>> {
        // A text's span may hold the references from which its neighbours came.
        let has_own_text =
            |old: &Node<'_>| !(self.is_supplied(*old) || (self.is_markup() && old.is_text()));
        let old = self.changes.original(node).filter(has_own_text)?;
        if self.changes.is_untouched(node) && !self.is_omitted(old.name_range()) {
            return Some(Piece::Source(self.source.value_range(old)));
        }
        let is_edited = node.kind().is_container() && !(self.is_markup() && node.is_attribute());
        (is_edited && self.can_edit_in_place(node, old)).then_some(Piece::Edited(node))
    }

    pub(super) fn value(
        &self,
        node: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<Vec<Piece<'a>>, Error> {
        if let Some(piece) = self.kept_value(node) {
            return Ok(Vec::from([piece]));
        }
        let is_spliced = || self.spelling.outside().is_some() || self.holds_moved_nodes(node);
        match self.rewritten.filter(|_| is_spliced()) {
            Some(rewritten) => {
                Ok(self.spliced(node, rewritten.value_start(node), place.margin, rewritten))
            }
            None => Ok(Vec::from([Piece::Text(self.new_value(node, place)?)])),
        }
    }

    fn holds_moved_nodes(&self, node: Node<'_>) -> bool {
        node.subtree().skip(1).any(|inner| self.changes.first_form(inner).is_some())
    }

    /// A CDATA section can hold no reference, so it is broken off at each character that the encoding lacks.
    fn with_references_outside_cdata(&self, text: String) -> String {
        const OPENER: &str = "<![CDATA[";
        let inside = text.strip_prefix(OPENER).and_then(|rest| rest.strip_suffix("]]>"));
        let (Some(encoding), Some(inside)) = (self.encoding, inside) else { return text };
        let mut out = String::new();
        let mut is_open = false;
        for character in inside.chars() {
            let fits = encoding.has(character);
            if fits != is_open {
                out.push_str(if fits { OPENER } else { "]]>" });
                is_open = fits;
            }
            // What does not fit becomes a reference when it is encoded.
            out.push(character);
        }
        out + if is_open { "]]>" } else { "" }
    }

    fn new_value(&self, node: Node<'_>, place: Place<'a, '_>) -> Result<String, Error> {
        let written = |model: Option<Node<'_>>| {
            model
                .filter(|model| model.kind() == Kind::String || model.has_unexpanded_entities())
                .map(|model| &self.source.text[model.range()])
        };
        let model = written(place.model).unwrap_or_default();
        let mut text = String::new();
        let mut layout = Layout {
            margin: place.margin.unwrap_or_default().into(),
            ..self.source.layout.clone()
        };
        if self.is_markup() {
            let quoted =
                written(place.model.filter(|model| model.is_attribute()).or(self.source.attribute));
            layout.quote = quoted
                .and_then(|quoted| quoted.bytes().next())
                .filter(|quote| b"'\"".contains(quote));
            layout.pretty &= place.margin.is_some();
            if node.is_text() && model.contains("<![CDATA[") {
                layout.cdata.extend(node.parent().map(|parent| parent.raw_name().into()));
                self.spelling.push_value(node, &layout, &mut text)?;
                return Ok(self.with_references_outside_cdata(text));
            }
        } else if node.kind() == Kind::String
            && model.starts_with('\'')
            && try_single_quotes(node.raw_text(), &mut text)
        {
            return Ok(text);
        } else {
            let key = self.source.entry.and_then(Node::key_range);
            layout.quote = key.map(|key| self.source.text.as_bytes()[key.start]);
            layout.is_one_line = place.margin.is_none() || !layout.pretty;
            layout.pretty = self.source.is_spaced || !layout.is_one_line;
        }
        self.spelling.push_value(node, &layout, &mut text)?;
        Ok(text)
    }
}
