//! From what a query selects to the nodes that an edit changes.

use std::collections::HashSet;

use tagnom::xpath::{self, Item, ItemKind};
use tagnom::{Document, Error, Node, NodeId, Value};

use crate::failure::Failure;
use crate::selector::{Compiled, Selector};

/// One result of a query.
pub struct Selected {
    pub nodes: Vec<NodeId>,
    pub role: Role,
    /// Whether there are several nodes because they are the pieces of one text, and not repeats.
    pub is_one_text: bool,
    /// Whether they are the repeated elements or keys that JSONPath sees as one array.
    pub is_group: bool,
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
    /// Those of its nodes that an earlier change has not removed.
    pub fn remaining(&self, document: &Document<'_>) -> Vec<NodeId> {
        self.nodes.iter().copied().filter(|&id| document.node(id).is_some()).collect()
    }

    /// Removes its nodes after the first `kept`.
    pub fn remove_from(&self, document: &mut Document<'_>, kept: usize) -> Result<(), Error> {
        self.remaining(document).into_iter().skip(kept).try_for_each(|id| document.remove(id))
    }

    fn of_item(item: Item<'_>) -> Self {
        let is_own_name = item.node().and_then(Node::name) == Some(item.name());
        let is_element = item.kind() == ItemKind::Element && is_own_name;
        Self {
            nodes: item.nodes().map(Node::id).collect(),
            role: if is_element { Role::Content } else { Role::Whole },
            is_one_text: item.kind() == ItemKind::Text,
            is_group: false,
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
        Self {
            nodes: nodes.iter().map(|node| node.id()).collect(),
            role: if is_body { Role::Body } else { Role::Whole },
            is_one_text: value.as_str().is_some(),
            is_group: matches!(value.value(), Value::Array(_))
                && (nodes.len() > 1 || nodes.iter().any(|node| node.name().is_some())),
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
