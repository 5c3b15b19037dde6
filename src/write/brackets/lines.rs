//! Chooses which members of a container get lines of their own in pretty output.

use crate::combinators::{NumberSyntax, is_blank};
use crate::model::Kind;
use crate::write::WIDTH;
use crate::{Node, Number};

/// Which members of an open container get lines of their own.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    pub attributes: bool,
    pub children: bool,
}

pub(super) fn choose_lines(node: Node<'_>, indentation: usize, syntax: NumberSyntax) -> Lines {
    let room = WIDTH.saturating_sub(indentation + node.key().map_or(0, str::len)).max(WIDTH / 2);
    let room = room.saturating_sub(node.raw_name().len());
    let is_text = |child: Node<'_>| !child.has_key() && child.as_str().is_some();
    let is_only = |mut nodes: crate::Nodes<'_>| {
        nodes.next().is_some_and(|first| first.as_str().is_some()) && nodes.is_empty()
    };
    let children = match node.kind() {
        _ if node.children().is_empty() => false,
        Kind::Object => true,
        Kind::Array | Kind::List => !fits(node.children(), room, syntax),
        _ if node.children().any(Node::has_key) => true,
        _ if is_only(node.children()) => false,
        // Short prose stays on its line, with any elements in it.
        _ if node.children().any(|child| is_text(child) && !is_blank(child.raw_text())) => {
            width(node.attributes().chain(node.children()), room, syntax, true).is_none()
        }
        _ => !fits(node.attributes().chain(node.children()), room, syntax),
    };
    Lines {
        attributes: !is_only(node.attributes())
            && width(node.attributes(), room, syntax, true).is_none(),
        children,
    }
}

/// Whether `nodes` fit in `room`, and hold no object with entries and no element.
fn fits<'a>(nodes: impl Iterator<Item = Node<'a>>, room: usize, syntax: NumberSyntax) -> bool {
    width(nodes, room, syntax, false).is_some()
}

/// Roughly how wide `nodes` are, or `None` if that is more than `room`.
fn width<'a>(
    nodes: impl Iterator<Item = Node<'a>>,
    room: usize,
    syntax: NumberSyntax,
    allows_blocks: bool,
) -> Option<usize> {
    nodes.flat_map(Node::subtree).try_fold(0, |width, node| {
        let own = match node.kind() {
            Kind::Element if !allows_blocks => return None,
            Kind::Object if !allows_blocks && !node.children().is_empty() => return None,
            Kind::Element => 2 * node.raw_name().len() + 3,
            Kind::List | Kind::Array | Kind::Object => 2,
            Kind::Null | Kind::False | Kind::True => 5,
            Kind::Number => Number::recognised(node.raw_text()).spelled_for(syntax)?.len(),
            _ => node.raw_text().chars().take(WIDTH).count() + 2,
        };
        Some(width + own + node.key().map_or(0, str::len) + 2).filter(|&width| width <= room)
    })
}
