//! One layout, compact or pretty, for JSON, JinXML and Mark.
//!
//! Read `Emitter` in this file first; `lines` makes the choices of pretty output.

mod keys;
mod lines;

use alloc::string::String;
use alloc::vec::Vec;

use self::keys::OpenKeys;
use self::lines::{Lines, choose_lines};
use super::comments::Comments;
use super::string::{push_number, push_string};
use super::{Progress, Resume, check_layout, foreign, needs_conversion, refuse_doctype};
use crate::combinators::{NumberSyntax, is_blank};
use crate::model::{Edge, Kind};
use crate::read::engine::TextCursor;
use crate::settings::Layout;
use crate::{Error, Node, Span, Tree};

/// What stands between two members when they share a line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Nothing,
    /// A space in pretty output.
    Optional,
    Space,
}

/// The punctuation of one dialect. Arrays, objects and literals are the same in all.
pub(crate) trait Notation {
    const NAME: &'static str;
    const NUMBER: NumberSyntax;
    const HAS_ELEMENTS: bool = true;

    /// Whether [`key`](Self::key) needs to know of repeats.
    fn minds_repeats(&self) -> bool;

    /// A key and what binds it.
    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error>;

    fn string(&self, text: &str, out: &mut String);

    /// The start of an element, or a node of a kind that JSON lacks.
    fn special(&self, node: Node<'_>, _: &mut String) -> Result<(), Error> {
        Err(foreign(node, Self::NAME))
    }

    /// What comes before a member of an element or a list.
    fn join(
        &self,
        _previous: Option<Node<'_>>,
        _node: Node<'_>,
        _: &mut String,
    ) -> Result<Gap, Error> {
        Ok(Gap::Space)
    }

    fn end_element(&self, _: Node<'_>, _: &mut String) {}
}

/// What is known of the open containers.
#[derive(Default)]
pub(crate) struct State {
    keys: OpenKeys,
    open: Vec<Lines>,
    level: usize,
    /// For each open list, whether it has had a second item. That may come in a later part.
    lists: Vec<bool>,
}

pub(crate) fn write<N: Notation>(
    tree: Tree<'_>,
    notation: &N,
    layout: &Layout,
    progress: &mut Progress,
    out: &mut String,
) -> Result<(), Error> {
    check_layout(layout)?;
    refuse_doctype(tree, N::NAME)?;
    if let Some(remark) = tree.nodes().find(|node| node.id != tree.root.id) {
        return Err(foreign(remark, N::NAME));
    }
    out.reserve(tree.source_length() / 2);
    if !layout.pretty {
        return Compact::write(tree.root, notation, layout, progress, out);
    }
    let source = tree.root.document.source();
    if progress.comments.write_before(first_token_end(tree.root), source, layout, 0, out) {
        layout.new_line(0, out);
    }
    Pretty::write(tree.root, notation, layout, progress, out)?;
    progress.comments.write_before(usize::MAX, source, layout, 0, out);
    Ok(())
}

/// The comments before this offset are written before the node.
fn first_token_end(node: Node<'_>) -> usize {
    if node.kind().is_container() { node.range().start } else { node.range().end }
}

type Compact<'w, N> = Emitter<'w, N, false>;
type Pretty<'w, N> = Emitter<'w, N, true>;

/// `PRETTY` is a constant, so that compact output pays nothing for lines and comments.
struct Emitter<'w, N, const PRETTY: bool> {
    notation: &'w N,
    layout: &'w Layout,
    source: &'w str,
    comments: &'w mut Comments,
    state: &'w mut State,
    /// The container before whose end it stops.
    until: Option<u32>,
    minds_repeats: bool,
    /// Whether strings and keys are to look like JSON's, as those of an edited file do.
    is_like_json: bool,
    out: &'w mut String,
}

impl<'w, N: Notation, const PRETTY: bool> Emitter<'w, N, PRETTY> {
    fn write(
        root: Node<'w>,
        notation: &'w N,
        layout: &'w Layout,
        progress: &'w mut Progress,
        out: &'w mut String,
    ) -> Result<(), Error> {
        let walk = progress.walk(root);
        let mut previous = match progress.resume {
            Some(Resume::After(member)) => Some(root.document.at(member)),
            _ => None,
        };
        let mut emitter = Self {
            notation,
            layout,
            source: root.document.source(),
            comments: &mut progress.comments,
            state: &mut progress.brackets,
            until: progress.until,
            minds_repeats: notation.minds_repeats(),
            is_like_json: N::HAS_ELEMENTS && layout.quote == Some(b'"'),
            out,
        };
        for edge in walk {
            previous = match edge {
                Edge::Leave(node) if Some(node.id) == emitter.until => break,
                Edge::Leave(node) => {
                    emitter.close(node)?;
                    Some(node)
                }
                Edge::Enter(node) => {
                    if node.id != root.id {
                        emitter.separator(previous, node)?;
                        emitter.key(node)?;
                        emitter.comments_after_key(node);
                    }
                    emitter.value(node)?;
                    if node.kind().is_container() {
                        emitter.open(node);
                        None
                    } else {
                        Some(node)
                    }
                }
            };
        }
        Ok(())
    }

    /// Those of the innermost container.
    #[inline(always)]
    fn lines(&self) -> Lines {
        if PRETTY { self.state.open.last().copied().unwrap_or_default() } else { Lines::default() }
    }

    #[inline(always)]
    fn has_line(&self, member: Node<'_>) -> bool {
        if member.is_attribute() { self.lines().attributes } else { self.lines().children }
    }

    /// Says whether there were any.
    fn comments_before(&mut self, offset: usize) -> bool {
        self.comments.write_before(offset, self.source, self.layout, self.state.level, self.out)
    }

    /// The same for those before `member`. One that leads it on its line must not end the line of the member before.
    fn comments_above(&mut self, member: Node<'_>, has_previous: bool) -> bool {
        let start =
            member.key_span().map_or(usize::MAX, |key| key.range().start).min(member.range().start);
        self.comments.leads = Some(start).filter(|_| has_previous);
        self.comments_before(start)
    }

    /// They stay between the key and the value.
    #[inline(always)]
    fn comments_after_key(&mut self, member: Node<'_>) {
        if PRETTY && self.comments.is_any_due(member.range().start) && self.has_line(member) {
            self.out.truncate(self.out.trim_end_matches(' ').len());
            self.comments_before(member.range().start);
            self.layout.new_line(self.state.level, self.out);
        }
    }

    /// All that stands between `node` and the member or the opener before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn separator(&mut self, previous: Option<Node<'_>>, node: Node<'_>) -> Result<(), Error> {
        let parent_is = |kind: Kind| {
            N::HAS_ELEMENTS && node.parent().is_some_and(|parent| parent.kind() == kind)
        };
        let is_in_list = parent_is(Kind::List);
        let is_in_element = is_in_list || parent_is(Kind::Element);
        if is_in_list && let Some(has_second) = self.state.lists.last_mut() {
            *has_second |= previous.is_some();
        }
        let gap = match previous {
            _ if is_in_element => self.notation.join(previous, node, self.out)?,
            None => Gap::Nothing,
            Some(_) => {
                self.out.push(',');
                Gap::Optional
            }
        };
        // The indentation that came from XML ends a line, as it did there.
        let is_indentation =
            || is_in_element && !node.has_key() && node.as_str().is_some_and(is_blank);
        let has_line = self.has_line(node);
        if has_line && (self.comments_above(node, previous.is_some()) || !is_indentation()) {
            self.layout.new_line(self.state.level, self.out);
        } else if gap == Gap::Space || (PRETTY && (gap == Gap::Optional || has_line)) {
            self.out.push(' ');
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, node: Node<'_>) -> Result<(), Error> {
        let Some(key) = node.key() else { return Ok(()) };
        let is_entry = !node.is_attribute();
        let is_repeat = self.minds_repeats && {
            let cursor = TextCursor::new(self.source, 0, false);
            self.state.keys.insert(key, Span::default(), is_entry, cursor).is_some()
        };
        if self.is_like_json && is_entry && !is_repeat {
            push_string(key, self.out);
            self.out.push(':');
        } else {
            self.notation.key(node, key, is_repeat, self.out)?;
        }
        if PRETTY && is_entry {
            self.out.push(' ');
        }
        Ok(())
    }

    /// A scalar, or the opener of a container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, node: Node<'_>) -> Result<(), Error> {
        match node.kind() {
            Kind::Null => self.out.push_str("null"),
            Kind::False => self.out.push_str("false"),
            Kind::True => self.out.push_str("true"),
            Kind::Number => push_number(node, N::NUMBER, N::NAME, self.out)?,
            Kind::String if self.is_like_json => push_string(node.raw_text(), self.out),
            Kind::String => self.notation.string(node.raw_text(), self.out),
            Kind::Array => self.out.push('['),
            Kind::Object => self.out.push('{'),
            kind => {
                self.notation.special(node, self.out)?;
                self.state.lists.extend((kind == Kind::List).then_some(false));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, container: Node<'_>) {
        if self.minds_repeats {
            self.state.keys.open();
        }
        if PRETTY {
            let lines = self.lines_of(container);
            self.state.level += usize::from(lines.attributes || lines.children);
            self.state.open.push(lines);
        }
    }

    fn lines_of(&self, container: Node<'_>) -> Lines {
        let is_on_one_line = !self.state.open.is_empty() && !self.has_line(container);
        let mut lines = if is_on_one_line || self.layout.is_one_line {
            Lines::default()
        } else {
            choose_lines(container, self.layout.indent_width(self.state.level), N::NUMBER)
        };
        // A container that is flushed before its first child may get any number of them.
        let may_grow = Some(container.id) == self.until && container.children().is_empty();
        lines.children |= self.comments.any_in(container.range()) || (may_grow && !is_on_one_line);
        if let Some(last) = container.attributes().next_back() {
            lines.attributes |= self.comments.any_in(container.range().start..last.range().end);
        }
        lines
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, container: Node<'_>) -> Result<(), Error> {
        let lines = self.lines();
        if lines.children {
            self.comments_before(container.range().end);
        }
        if PRETTY {
            self.state.open.pop();
            self.state.level -= usize::from(lines.attributes || lines.children);
        }
        if lines.children {
            self.layout.new_line(self.state.level, self.out);
        }
        match container.kind() {
            Kind::Array => self.out.push(']'),
            Kind::List if self.state.lists.pop() == Some(true) => self.out.push(')'),
            Kind::List => {
                return Err(needs_conversion(container, N::NAME, " of fewer than two items"));
            }
            Kind::Object => self.out.push('}'),
            _ => self.notation.end_element(container, self.out),
        }
        if self.minds_repeats {
            self.state.keys.close();
        }
        Ok(())
    }
}
