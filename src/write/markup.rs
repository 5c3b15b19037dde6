//! Writes XML and mini-XML.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::tags::{Emitter, push_declaration};
use crate::combinators::{is_blank, matches_whole};
use crate::error::quote;
use crate::model::scopes::Scopes;
use crate::model::{Edge, Kind, Walk};
use crate::read::markup::Profile;
use crate::settings::Layout;
use crate::write::foreign;
use crate::write::{
    Progress, Resume, WIDTH, check_layout, check_text, needs_conversion, refuse_doctype, unwritable,
};
use crate::{Doctype, Error, ErrorKind, Node, Span, Tree};

/// What is known of the open elements.
#[derive(Default)]
pub(crate) struct State {
    has_doctype: bool,
    is_version_1_1: bool,
    scopes: Scopes,
    /// For each, whether its children are indented.
    open: Vec<bool>,
    /// Whether an earlier part has been written.
    has_begun: bool,
    /// The depth of the element whose start tag ended the last part. Its end tag is due even if it gets
    /// no children.
    flushed_tag: Option<usize>,
}

struct Writer<'w> {
    emit: Emitter<'w>,
    state: &'w mut State,
    /// The declarations that the first element must add.
    inherited: Vec<(String, String)>,
    /// The element before whose end it stops.
    until: Option<u32>,
}

pub(crate) fn write(
    tree: Tree<'_>,
    mut profile: Profile,
    layout: &Layout,
    progress: &mut Progress,
    out: &mut String,
) -> Result<(), Error> {
    check_layout(layout)?;
    if !profile.is_full {
        refuse_doctype(tree, profile.dialect)?;
    }
    let Progress { is_fragment, is_prolog_only, until, .. } = *progress;
    let is_resumed = core::mem::replace(&mut progress.markup.has_begun, true);
    if tree.root.kind() != Kind::Element && !is_fragment {
        return Err(needs_conversion(tree.root, profile.dialect, " as its root"));
    }
    let mut doctype = tree.whole.and_then(|document| document.doctype());
    let inherited = if tree.whole.is_none() && !is_fragment {
        tree.root.missing_declarations()
    } else {
        Vec::new()
    };
    let line_end = if layout.pretty { layout.line_end } else { "" };
    out.reserve(tree.source_length());
    let declaration = tree.whole.and_then(|document| document.declaration());
    if is_resumed && declaration.is_some() {
        return Err(Error::plain(ErrorKind::Unwritable, "the declaration must be written first"));
    }
    if layout.declaration.unwrap_or(declaration.is_some()) && !is_resumed && !is_fragment {
        let version = declaration.and_then(|declaration| declaration.version());
        let version = version.filter(|version| {
            profile.is_full && matches_whole(version, crate::read::xml_declaration::version_num)
        });
        let standalone = declaration.and_then(|declaration| declaration.standalone());
        push_declaration(version, standalone, out);
        out.push_str(line_end);
    }
    let version = tree.root.document.declaration().and_then(|declaration| declaration.version());
    progress.markup.is_version_1_1 |= profile.is_full && version == Some("1.1");
    // What is around a fragment is unknown here. Its caller checks the whole.
    profile.namespaces &= !is_fragment;
    // A part of a document keeps the references that were left unread in it.
    let is_part = tree.whole.is_none() && tree.root.written_at().is_some();
    progress.markup.has_doctype |= doctype.is_some() || is_fragment || is_part;
    let root_walk = progress.walk(tree.root);
    let unindented;
    let layout = if layout.pretty && !is_fragment && tree.root.is_markup_in_prose() {
        unindented = Layout { pretty: false, ..layout.clone() };
        &unindented
    } else {
        layout
    };
    let state = &mut progress.markup;
    let mut writer = Writer { emit: Emitter { profile, layout, out }, state, inherited, until };
    if let Some(Resume::Inside(element)) = progress.resume {
        writer.decide_indentation(tree.root.document.at(element));
    }
    if is_fragment && tree.root.is_attribute() {
        return writer.attribute_value(tree.root);
    }
    let mut root_walk = Some(root_walk);
    for (position, node) in tree.nodes().enumerate() {
        writer.emit.out.push_str(if position > 0 { line_end } else { "" });
        if let Some(doctype) =
            doctype.take_if(|doctype| doctype.position <= position || node.id == tree.root.id)
        {
            push_doctype(doctype, writer.emit.out);
            writer.emit.out.push_str(line_end);
        }
        if is_prolog_only && node.id == tree.root.id {
            break;
        }
        writer
            .subtree(node, root_walk.take_if(|_| node.id == tree.root.id).unwrap_or(node.walk()))?;
    }
    Ok(())
}

fn has_indented_children(element: Node<'_>) -> bool {
    element.is_element_only() && element.has_only_indentation()
}

/// Whether it is a comment at the end of a line that has a tag before it. That is its place in pretty output too.
fn ends_shared_line(node: Node<'_>) -> bool {
    let breaks_line =
        |sibling: Node<'_>| sibling.is_text() && sibling.raw_text().contains(['\n', '\r']);
    node.kind() == Kind::Comment
        && node.next_sibling().is_some_and(breaks_line)
        && !node.previous_sibling().is_some_and(breaks_line)
}

fn push_doctype(doctype: &Doctype, out: &mut String) {
    out.extend(["<!DOCTYPE ", doctype.name()]);
    if let Some(id) = doctype.external_id() {
        out.push_str(if id.public().is_some() { " PUBLIC" } else { " SYSTEM" });
        for literal in [id.public(), id.system()].into_iter().flatten() {
            let quote = if literal.contains('"') { "'" } else { "\"" };
            out.extend([" ", quote, literal, quote]);
        }
    }
    if let Some(subset) = doctype.internal_subset() {
        out.extend([" [", subset, "]"]);
    }
    out.push('>');
}

impl Writer<'_> {
    fn refusal(&self, node: Node<'_>, reason: &str) -> Error {
        unwritable(node, self.emit.profile.dialect, reason)
    }

    /// Chooses the layout of an element whose start tag was written before its children were known.
    fn decide_indentation(&mut self, element: Node<'_>) {
        self.state.open.pop();
        self.state.open.push(self.is_laid_out() && has_indented_children(element));
    }

    /// Whether the next element may be given lines of its own.
    fn is_laid_out(&self) -> bool {
        self.emit.layout.pretty && self.state.open.last().is_none_or(|&is_indented| is_indented)
    }

    fn subtree(&mut self, top: Node<'_>, mut walk: Walk<'_>) -> Result<(), Error> {
        while let Some(edge) = walk.next() {
            let is_indented = self.state.open.last() == Some(&true);
            match edge {
                Edge::Enter(node) if node.id == top.id => self.child(node)?,
                Edge::Enter(node) if node.is_attribute() => walk.skip_over(node),
                Edge::Enter(node) if node.has_key() => {
                    return Err(needs_conversion(node, self.emit.profile.dialect, ""));
                }
                Edge::Enter(node)
                    if is_indented && node.is_text() && node.as_str().is_some_and(is_blank) => {}
                Edge::Enter(node)
                    if is_indented && matches!(node.kind(), Kind::String | Kind::Entity) =>
                {
                    return Err(self
                        .refusal(node, " after the elements that have been written indented")
                        .with_hint("write a long mixed content without `pretty`"));
                }
                Edge::Leave(element) if Some(element.id) == self.until => break,
                Edge::Enter(node) => {
                    if is_indented && ends_shared_line(node) {
                        self.emit.out.push(' ');
                    } else if is_indented {
                        self.emit.layout.new_line(self.state.open.len(), self.emit.out);
                    }
                    self.child(node)?;
                }
                Edge::Leave(element) => {
                    self.state.open.pop();
                    self.state.scopes.close();
                    if is_indented {
                        self.emit.layout.new_line(self.state.open.len(), self.emit.out);
                    }
                    let depth = self.state.open.len();
                    let was_flushed = self.state.flushed_tag.take_if(|own| *own == depth).is_some();
                    if was_flushed || !element.children().is_empty() {
                        self.emit.end_tag(element.raw_name());
                    }
                }
            }
        }
        Ok(())
    }

    fn child(&mut self, node: Node<'_>) -> Result<(), Error> {
        let dialect = self.emit.profile.dialect;
        match node.kind() {
            Kind::Element => self.start_tag(node)?,
            Kind::String => {
                check_text(node, node.previous_sibling(), dialect)?;
                let is_named = |parent: Node<'_>| {
                    self.emit.layout.cdata.iter().any(|name| parent.name() == Some(name))
                };
                if self.emit.profile.is_full
                    && node.parent().is_some_and(is_named)
                    && self.emit.profile.is_verbatim(node.raw_text())
                    && self.next_restricted(node.raw_text()).is_none()
                {
                    self.verbatim(
                        "<![CDATA[",
                        &node.raw_text().replace("]]>", "]]]]><![CDATA[>"),
                        "]]>",
                    );
                } else {
                    self.escape(node, node.raw_text(), None)?;
                }
            }
            Kind::Comment if self.emit.profile.is_comment(node.raw_text()) => {
                self.verbatim("<!--", node.raw_text(), "-->")
            }
            Kind::Comment => {
                return Err(needs_conversion(
                    node,
                    dialect,
                    ": it has `--`, a final `-` or a forbidden character",
                ));
            }
            Kind::Instruction
                if self.emit.profile.is_instruction(node.raw_name(), node.raw_text()) =>
            {
                let gap = if node.raw_text().is_empty() { "" } else { " " };
                self.emit.out.extend(["<?", node.raw_name()]);
                self.verbatim(gap, node.raw_text(), "?>");
            }
            Kind::Entity => self.entity(node)?,
            _ => return Err(foreign(node, dialect)),
        }
        Ok(())
    }

    fn verbatim(&mut self, opener: &str, text: &str, closer: &str) {
        self.emit.out.push_str(opener);
        self.emit.layout.push_lines(text, self.emit.out);
        self.emit.out.push_str(closer);
    }

    fn entity(&mut self, node: Node<'_>) -> Result<(), Error> {
        if !self.state.has_doctype || !self.emit.profile.is_name(node.raw_text()) {
            return Err(self.refusal(node, " without a DOCTYPE that allows it"));
        }
        self.emit.out.extend(["&", node.raw_text(), ";"]);
        Ok(())
    }

    fn start_tag(&mut self, element: Node<'_>) -> Result<(), Error> {
        let inherited = core::mem::take(&mut self.inherited);
        self.check_names(element, &inherited)?;
        let name = element.raw_name();
        let level = self.state.open.len();
        let is_laid_out = self.is_laid_out();
        let widths = element
            .attributes()
            .map(|node| node.key().map_or(0, str::len) + node.as_str().map_or(0, str::len) + 4);
        let has_lines = is_laid_out
            && element.attributes().nth(1).is_some()
            && self.emit.layout.indent_width(level) + name.len() + widths.sum::<usize>()
                > WIDTH + WIDTH / 4;
        self.emit.start_tag(name);
        for attribute in element.attributes() {
            if has_lines {
                self.emit.layout.new_line(level + 2, self.emit.out);
            } else {
                self.emit.out.push(' ');
            }
            self.emit.key(attribute.key().unwrap_or_default());
            self.attribute_value(attribute)?;
        }
        for (key, uri) in inherited {
            self.emit.out.push(' ');
            self.emit.key(&key);
            self.quoted(element, &uri, b'"')?;
        }
        if !element.children().is_empty() {
            self.emit.out.push('>');
        } else if Some(element.id) == self.until {
            self.emit.out.push('>');
            self.state.flushed_tag = Some(level);
        } else {
            self.emit.empty_end(name);
        }
        self.state.open.push(is_laid_out && has_indented_children(element));
        Ok(())
    }

    /// The checks that the parser will make of the tag's names.
    fn check_names(
        &mut self,
        element: Node<'_>,
        inherited: &[(String, String)],
    ) -> Result<(), Error> {
        let dialect = self.emit.profile.dialect;
        self.state.scopes.open();
        let mut keys: Vec<(&str, Node<'_>)> =
            element.attributes().filter_map(|node| Some((node.key()?, node))).collect();
        if let Some((name, node)) = keys
            .iter()
            .chain([&(element.raw_name(), element)])
            .find(|(name, _)| !self.emit.profile.is_name(name))
        {
            return Err(needs_conversion(
                *node,
                dialect,
                &format!(": {} is no name there", quote(name)),
            ));
        }
        keys.sort_by_key(|&(key, _)| key);
        if let Some(pair) = keys.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(needs_conversion(pair[1].1, dialect, ": the key repeats"));
        }
        if !self.emit.profile.namespaces {
            return Ok(());
        }
        let inherited = inherited.iter().filter_map(|(key, uri)| {
            Some((crate::model::scopes::declared_prefix(key)?, uri.as_str()))
        });
        let keys = || element.attributes().filter_map(Node::key_name);
        let mut check = || {
            for (prefix, uri) in element.declarations().chain(inherited.clone()) {
                self.state.scopes.declare_checked(prefix, uri, Span::default())?;
            }
            element.own_name().map(|name| self.state.scopes.qualify_element(name)).transpose()?;
            keys().try_for_each(|key| self.state.scopes.qualify_attribute(key).map(drop))?;
            if self.state.scopes.has_aliases() {
                self.state.scopes.refuse_aliased(keys())
            } else {
                Ok(())
            }
        };
        check().map_err(|error| {
            unwritable(element, dialect, &format!(": {}", error.as_reason()))
                .with_hint("to allow it, write with `namespaces` off")
        })
    }

    fn attribute_value(&mut self, attribute: Node<'_>) -> Result<(), Error> {
        let quote = self.emit.quote_for(attribute.as_str().unwrap_or_default());
        if attribute.kind() == Kind::String {
            return self.quoted(attribute, attribute.raw_text(), quote);
        }
        if !attribute.has_unexpanded_entities() {
            return Err(needs_conversion(
                attribute,
                self.emit.profile.dialect,
                ": an attribute is a string",
            ));
        }
        self.emit.out.push(quote.into());
        for piece in attribute.children() {
            match piece.as_str() {
                Some(text) => self.escape(piece, text, Some(quote))?,
                None => self.entity(piece)?,
            }
        }
        self.emit.out.push(quote.into());
        Ok(())
    }

    #[inline]
    fn quoted(&mut self, node: Node<'_>, text: &str, quote: u8) -> Result<(), Error> {
        if !self.state.is_version_1_1 {
            return self.emit.quoted(text, quote).map_err(|found| self.forbidden(node, found));
        }
        self.emit.out.push(quote.into());
        self.escape(node, text, Some(quote))?;
        self.emit.out.push(quote.into());
        Ok(())
    }

    fn escape(&mut self, node: Node<'_>, mut text: &str, quote: Option<u8>) -> Result<(), Error> {
        while let Some((at, character)) = self.next_restricted(text) {
            self.emit.escaped(&text[..at], quote).map_err(|found| self.forbidden(node, found))?;
            self.emit.out.push_str(&format!("&#{};", u32::from(character)));
            text = &text[at + character.len_utf8()..];
        }
        self.emit.escaped(text, quote).map_err(|found| self.forbidden(node, found))
    }

    /// The first character that a reader of XML 1.1 would refuse, or take for a line break.
    #[inline]
    fn next_restricted(&self, text: &str) -> Option<(usize, char)> {
        let text = if self.state.is_version_1_1 { text } else { "" };
        text.char_indices().find(|found| matches!(found.1, '\u{7F}'..='\u{9F}' | '\u{2028}'))
    }

    fn forbidden(&self, node: Node<'_>, character: char) -> Error {
        self.refusal(node, &format!(": it has the character U+{:04X}", u32::from(character)))
    }
}
