//! XML's comments are nodes, so here the program sees to it that they stay with their members.

use tagnom::{Document, Error, Node, NodeId, Value};

fn is_comment(node: &Node<'_>) -> bool {
    matches!(node.value(), Value::Comment(_))
}

pub fn blank_text<'a>(node: Node<'a>) -> Option<&'a str> {
    node.as_str().filter(|text| node.key().is_none() && text.trim_ascii().is_empty())
}

/// The sibling that `step` leads to past any whitespace, and the line breaks in that.
fn neighbour<'a>(
    node: Node<'a>,
    step: fn(Node<'a>) -> Option<Node<'a>>,
) -> (Option<Node<'a>>, usize) {
    match step(node).and_then(|next| Some((next, blank_text(next)?))) {
        Some((space, text)) => (step(space), text.matches('\n').count()),
        None => (step(node), 0),
    }
}

/// The comments at the end of the line on which `member` is the last.
fn own_comments(member: Node<'_>) -> Vec<Node<'_>> {
    if member.as_str().is_some() || is_comment(&member) || member.position().is_none() {
        return Vec::new();
    }
    let mut comments = Vec::new();
    let mut last = member;
    while let (Some(comment), 0) = neighbour(last, Node::next_sibling)
        && is_comment(&comment)
    {
        comments.push(comment);
        last = comment;
    }
    let after = last.next_sibling().and_then(Node::as_str).unwrap_or_default();
    if after.trim_start_matches([' ', '\t']).starts_with('\n') { comments } else { Vec::new() }
}

/// The node after which something goes that is to follow `member`: the line break after its comments.
pub fn last_of(member: Node<'_>) -> Node<'_> {
    own_comments(member).pop().and_then(Node::next_sibling).unwrap_or(member)
}

/// The node before which something goes that is to come before `member`: the first of the comments right above it.
pub fn first_of(member: Node<'_>) -> Node<'_> {
    let (mut first, mut passed) = (member, member);
    while let (Some(comment), 0 | 1) = neighbour(passed, Node::previous_sibling)
        && is_comment(&comment)
        && member.name().is_some()
        && member.parent().is_some()
    {
        passed = comment;
        if neighbour(comment, Node::previous_sibling).1 > 0 {
            first = comment;
        }
    }
    first
}

/// Removes a member with its own comments.
pub fn remove(document: &mut Document<'_>, member: NodeId) -> Result<(), Error> {
    let Some(node) = document.node(member) else { return Ok(()) };
    let comments = Vec::from_iter(own_comments(node).into_iter().map(Node::id));
    comments.into_iter().chain([member]).try_for_each(|id| document.remove(id))
}

/// Removes the child elements of `element` in that way.
pub fn remove_elements(document: &mut Document<'_>, element: NodeId) -> Result<(), Error> {
    let children = document
        .node(element)
        .filter(|node| node.name().is_some())
        .into_iter()
        .flat_map(Node::children);
    let elements =
        children.filter(|child| matches!(child.value(), Value::Element { .. })).map(Node::id);
    Vec::from_iter(elements).into_iter().try_for_each(|id| remove(document, id))
}
