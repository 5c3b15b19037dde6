//! Spells new keys and values as their neighbours are spelled.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::source::extent;
use super::{Editor, Piece};
use crate::model::Kind;
use crate::settings::Layout;
use crate::write::convert::Target;
use crate::write::string::{push_string, try_single_quotes};
use crate::{Error, Node};

/// Where a new member stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'a, 'm> {
    /// What it replaces, or else a neighbour.
    pub model: Option<Node<'a>>,
    /// The indentation of its line, if it has one of its own.
    pub margin: Option<&'m str>,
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

    /// A key, what binds it, and the value.
    pub(super) fn member(
        &self,
        node: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<Vec<Piece<'a>>, Error> {
        let Some(key) = node.key() else { return Ok(Vec::from([self.value(node, place)?])) };
        if let Some(old) = self.changes.first_form(node).filter(|old| old.key() == Some(key))
            && let Some(label) = old.key_range().map(|key| key.start..old.range().start)
            && !place.is_repeat
            && label.start < label.end
            && !self.source.comments_in(label.clone()).is_empty()
        {
            return Ok(Vec::from([Piece::Source(label), self.value(node, place)?]));
        }
        if let Some(outside) = self.spelling.outside() {
            return Ok(Vec::from([Piece::Text(outside.rewritten.member(node, place.margin))]));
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
        Ok(Vec::from([
            Piece::Text(text),
            self.value(node, Place { model: place.model.or(model), ..place })?,
        ]))
    }

    pub(super) fn value(&self, node: Node<'a>, place: Place<'a, '_>) -> Result<Piece<'a>, Error> {
        // A text's span may hold the references from which its neighbours came.
        let has_own_text =
            |old: &Node<'_>| !(self.is_supplied(*old) || (self.is_markup() && old.is_text()));
        match self.changes.original(node).filter(has_own_text) {
            Some(old) if self.changes.is_untouched(node) && !self.is_omitted(old.name_range()) => {
                Ok(Piece::Source(node.range()))
            }
            Some(_) if node.kind().is_container() && !(self.is_markup() && node.is_attribute()) => {
                Ok(Piece::Edited(node))
            }
            _ => self.new_value(node, place).map(Piece::Text),
        }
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

    /// The comment at the end of the line that a moved member had to itself, with a space before it.
    /// `ends_line` says that a line break will follow it.
    pub(super) fn comment_of(&self, member: Node<'_>, ends_line: bool) -> Vec<Piece<'a>> {
        let source = &self.source;
        let Some(old) = self.changes.first_form(member) else { return Vec::new() };
        let Range { start, end } = extent(old);
        let text = source.text;
        let next = source.after_spaces(end);
        let end = if text[next..].starts_with([',', ';']) { next + 1 } else { end };
        let Some(line_break) = source.margin(start).and(source.line_break_after(end)) else {
            return Vec::new();
        };
        let Some(last) = source.comments_in(end..line_break.start).last() else {
            return Vec::new();
        };
        let needs_line_break = !ends_line && source.has_line_comment_before(line_break.start);
        let ending = if needs_line_break { source.layout.line_end } else { "" };
        Vec::from([Piece::Source(end..last.end), Piece::Text(ending.into())])
    }

    pub(super) fn new_value(&self, node: Node<'_>, place: Place<'a, '_>) -> Result<String, Error> {
        if let Some(outside) = self.spelling.outside() {
            return Ok(outside.rewritten.value(node, place.margin));
        }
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
