//! One layout, compact or pretty, for JSON, JinXML and Mark.

mod lines;

use alloc::string::String;
use alloc::vec::Vec;

use self::lines::{Lines, choose_lines};
use super::{
    Progress, Resume, check_layout, needs_conversion, push_number, push_string, refuse_doctype,
    unwritable,
};
use crate::combinators::{NumberSyntax, is_blank};
use crate::model::{Edge, Kind};
use crate::read::engine::{Names, Scope, TextCursor};
use crate::settings::Layout;
use crate::{Error, Name, Node, Span, Tree};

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

/// The error for a kind of node that a dialect lacks.
#[cold]
pub(crate) fn foreign(node: Node<'_>, dialect: &str) -> Error {
    match node.kind() {
        Kind::Variable => unwritable(node, dialect, ""),
        Kind::Entity => {
            unwritable(node, dialect, "").with_hint("read its DTD with a `resolver`, or if that is at a URL with a `CatalogResolver`; for HTML's entities there is `html_entities`")
        }
        _ => needs_conversion(node, dialect, ""),
    }
}

/// The keys of the open containers.
#[derive(Default)]
struct Keys {
    names: Names,
    scopes: Vec<Scope>,
}

impl Keys {
    fn open(&mut self) {
        self.scopes.push(self.names.scope());
    }

    fn close(&mut self) {
        self.scopes.pop().inspect(|scope| self.names.close(scope));
    }

    fn is_repeat(&mut self, key: &str, source: &str) -> bool {
        let key = Name::new(key, Span::default());
        let cursor = TextCursor::new(source, 0, false);
        self.scopes.last_mut().is_some_and(|scope| self.names.insert(scope, key, &cursor).is_some())
    }
}

/// What is known of the open containers.
#[derive(Default)]
pub(crate) struct State {
    keys: Keys,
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
        return write_root::<N, false>(tree.root, notation, layout, progress, out);
    }
    let source = tree.root.document.source();
    let root = tree.root;
    if progress.comments.write_before(first_token_end(root), source, (layout, 0), true, out) {
        layout.new_line(0, out);
    }
    write_root::<N, true>(root, notation, layout, progress, out)?;
    progress.comments.write_before(usize::MAX, source, (layout, 0), false, out);
    Ok(())
}

/// The comments before this offset are written before the node.
fn first_token_end(node: Node<'_>) -> usize {
    if node.kind().is_container() { node.range().start } else { node.range().end }
}

fn write_root<N: Notation, const PRETTY: bool>(
    root: Node<'_>,
    notation: &N,
    layout: &Layout,
    progress: &mut Progress,
    out: &mut String,
) -> Result<(), Error> {
    let walk = progress.walk(root);
    let source = root.document.source();
    let Progress { resume, until, comments, brackets: State { keys, open, level, lists }, .. } =
        progress;
    let mut keys = Some(keys).filter(|_| notation.minds_repeats());
    let is_like_json = N::HAS_ELEMENTS && layout.quote == Some(b'"');
    let mut previous = match *resume {
        Some(Resume::After(member)) => Some(root.document.at(member)),
        _ => None,
    };
    for edge in walk {
        let lines =
            if PRETTY { open.last().copied().unwrap_or_default() } else { Lines::default() };
        let node = match edge {
            Edge::Enter(node) => node,
            Edge::Leave(node) if Some(node.id) == *until => break,
            Edge::Leave(node) => {
                if lines.children {
                    comments.write_before(node.range().end, source, (layout, *level), false, out);
                }
                if PRETTY {
                    open.pop();
                    *level -= usize::from(lines.attributes || lines.children);
                }
                if lines.children {
                    layout.new_line(*level, out);
                }
                match node.kind() {
                    Kind::Array => out.push(']'),
                    Kind::List if lists.pop() == Some(true) => out.push(')'),
                    Kind::List => {
                        return Err(needs_conversion(node, N::NAME, " of fewer than two items"));
                    }
                    Kind::Object => out.push('}'),
                    _ => notation.end_element(node, out),
                }
                keys.iter_mut().for_each(|keys| keys.close());
                previous = Some(node);
                continue;
            }
        };
        if node.id != root.id {
            let is_in_element = N::HAS_ELEMENTS
                && node
                    .parent()
                    .is_some_and(|parent| matches!(parent.kind(), Kind::Element | Kind::List));
            if is_in_element && let Some(has_second) = lists.last_mut() {
                *has_second |= previous.is_some()
                    && node.parent().is_some_and(|parent| parent.kind() == Kind::List);
            }
            let gap = match previous {
                _ if is_in_element => notation.join(previous, node, out)?,
                None => Gap::Nothing,
                Some(_) => {
                    out.push(',');
                    Gap::Optional
                }
            };
            let has_line = if node.is_attribute() { lines.attributes } else { lines.children };
            // The indentation that came from XML ends a line, as it did there.
            let is_indentation =
                || is_in_element && !node.has_key() && node.as_str().is_some_and(is_blank);
            if has_line
                && (comments.write_before(
                    first_token_end(node),
                    source,
                    (layout, *level),
                    false,
                    out,
                ) || !is_indentation())
            {
                layout.new_line(*level, out);
            } else if gap == Gap::Space || (PRETTY && (gap == Gap::Optional || has_line)) {
                out.push(' ');
            }
            if let Some(keys) = &mut keys
                && previous.is_some_and(Node::is_attribute)
                && !node.is_attribute()
            {
                keys.close();
                keys.open();
            }
            if let Some(key) = node.key() {
                let is_repeat = keys.as_mut().is_some_and(|keys| keys.is_repeat(key, source));
                if is_like_json && !is_repeat && !node.is_attribute() {
                    push_string(key, out);
                    out.push(':');
                } else {
                    notation.key(node, key, is_repeat, out)?;
                }
                if PRETTY && !node.is_attribute() {
                    out.push(' ');
                }
            }
        }
        match node.kind() {
            Kind::Null => out.push_str("null"),
            Kind::False => out.push_str("false"),
            Kind::True => out.push_str("true"),
            Kind::Number => push_number(node, N::NUMBER, N::NAME, out)?,
            Kind::String if is_like_json => push_string(node.raw_text(), out),
            Kind::String => notation.string(node.raw_text(), out),
            Kind::Array => out.push('['),
            Kind::Object => out.push('{'),
            kind => {
                notation.special(node, out)?;
                lists.extend((kind == Kind::List).then_some(false));
            }
        }

        previous = Some(node).filter(|node| !node.kind().is_container());
        if previous.is_none() {
            keys.iter_mut().for_each(|keys| keys.open());
            if PRETTY {
                let is_on_one_line = !open.is_empty()
                    && !if node.is_attribute() { lines.attributes } else { lines.children };
                let mut own = if is_on_one_line || layout.is_one_line {
                    Lines::default()
                } else {
                    choose_lines(node, layout.indent_width(*level), N::NUMBER)
                };
                // A container that is flushed before its first child may get any number of them.
                own.children |= comments.any_in(node.range())
                    || (Some(node.id) == *until && node.children().is_empty() && !is_on_one_line);
                own.attributes |= node
                    .attributes()
                    .next_back()
                    .is_some_and(|last| comments.any_in(node.range().start..last.range().end));
                *level += usize::from(own.attributes || own.children);
                open.push(own);
            }
        }
    }
    Ok(())
}
