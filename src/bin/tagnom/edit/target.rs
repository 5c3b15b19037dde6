//! From what a query selects to the nodes that an edit changes.

use std::collections::HashSet;

use tagnom::xpath::{self, Item, ItemKind};
use tagnom::{Document, Error, Node, NodeId, Value};

use super::comments;
use crate::failure::Failure;
use crate::lone::lone_element;
use crate::selector::{Compiled, Selector};

/// One result of a query.
pub struct Selected {
    pub nodes: Vec<NodeId>,
    pub role: Role,
    /// Whether there are several nodes because they are the pieces of one text, and not repeats.
    pub is_one_text: bool,
    /// Whether they are the repeated elements or keys that JSONPath sees as one array.
    pub is_group: bool,
    /// Whether it is one of those.
    pub is_in_group: bool,
    /// Whether it is an element that a second of its name would make such an array.
    pub is_lone: bool,
    /// Whether it is what stands above the root element, as `/` does.
    pub is_document: bool,
}

/// How much of a node the query has selected.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// All of it.
    Whole,
    /// An element but for its name, as `$.a` does in `<a/>`.
    Body,
    /// An element but for its name and attributes, which are no part of its value in XPath.
    Content,
}

impl Selected {
    pub fn new(nodes: Vec<NodeId>, role: Role) -> Self {
        Self {
            nodes,
            role,
            is_one_text: false,
            is_group: false,
            is_in_group: false,
            is_lone: false,
            is_document: false,
        }
    }

    /// Those of its nodes that an earlier change has not removed.
    pub fn remaining(&self, document: &Document<'_>) -> Vec<NodeId> {
        self.nodes.iter().copied().filter(|&id| document.node(id).is_some()).collect()
    }

    /// Removes its nodes after the first `kept`.
    pub fn remove_from(&self, document: &mut Document<'_>, kept: usize) -> Result<(), Error> {
        self.remaining(document)
            .into_iter()
            .skip(kept)
            .try_for_each(|id| comments::remove(document, id))
    }

    fn of_item(item: Item<'_>) -> Self {
        let is_own_name = item.node().and_then(Node::name) == Some(item.name());
        let is_element = item.kind() == ItemKind::Element && is_own_name;
        let role = if is_element { Role::Content } else { Role::Whole };
        Self {
            is_one_text: item.kind() == ItemKind::Text,
            is_document: item.kind() == ItemKind::Root
                && item.node().and_then(Node::name).is_some(),
            ..Self::new(item.nodes().map(Node::id).collect(), role)
        }
    }

    fn of_value(value: Node<'_>, nodes: &[Node<'_>]) -> Self {
        let is_body = nodes.first().is_some_and(|&first| match (first.value(), value.value()) {
            (Value::Element { name, .. }, Value::Array(_)) => value.key() == Some(name),
            // An element with its name is `{name: body}`, where both have the element's span.
            (Value::Element { name, .. }, _) => {
                value.get(name).is_none_or(|body| body.span() != value.span())
            }
            _ => false,
        });
        let is_array = |value: Node<'_>| matches!(value.value(), Value::Array(_));
        let first = nodes.first().copied();
        let group_key = value.parent().filter(|&array| is_array(array)).and_then(Node::key);
        let role = if is_body { Role::Body } else { Role::Whole };
        Self {
            is_one_text: value.as_str().is_some(),
            is_group: is_array(value)
                && (nodes.len() > 1 || nodes.iter().any(|node| node.name().is_some())),
            is_in_group: group_key.is_some()
                && first.and_then(|node| node.key().or(node.name().filter(|_| is_body)))
                    == group_key,
            is_lone: lone_element(value, nodes).is_some(),
            is_document: value.parent().is_none() && first.and_then(Node::name).is_some(),
            ..Self::new(nodes.iter().map(|node| node.id()).collect(), role)
        }
    }
}

pub fn select(
    compiled: &Compiled,
    selector: &Selector,
    document: &Document<'_>,
) -> Result<Vec<Selected>, Failure> {
    let mut targets: Vec<Selected> = match compiled {
        Compiled::JsonPath(query) => {
            let selection = selector.jsonpath(query, document).map_err(Failure::Expression)?;
            let results = selection.values().zip(selection.sources());
            results.map(|(value, nodes)| Selected::of_value(value, &nodes)).collect()
        }
        Compiled::XPath(query, _) => {
            match selector.xpath(query, document).map_err(Failure::Expression)? {
                xpath::Value::Nodes(items)
                    if items.iter().all(|item| item.kind() != ItemKind::Namespace) =>
                {
                    items.into_iter().map(Selected::of_item).collect()
                }
                _ => {
                    let problem =
                        "`edit` needs an expression that selects elements, attributes or text";
                    return Err(Failure::Trouble(problem.into()));
                }
            }
        }
    };
    let mut seen = HashSet::new();
    for target in &mut targets {
        target.nodes.retain(|&id| seen.insert(id));
    }
    targets.retain(|target| !target.nodes.is_empty());
    Ok(targets)
}
