//! What the program does with a document.

use std::collections::BTreeMap;

use tagnom::{Document, Error, ErrorKind, Node, NodeId, Value};

use super::format::options;

/// The normal form of KDL's test suite: properties are sorted, and only the last of a key is kept.
pub fn normal_form(mut document: Document<'_>) -> Result<String, Error> {
    let nodes: Vec<NodeId> =
        document.root().descendants().filter(|node| node.name().is_some()).map(Node::id).collect();
    for id in nodes {
        let all = document.node(id).into_iter().flat_map(Node::attributes);
        // The node's type is an array, and stays.
        let properties: Vec<Node<'_>> =
            all.filter(|property| !matches!(property.value(), Value::Array(_))).collect();
        let sorted: BTreeMap<String, Document<'_>> = properties
            .iter()
            .map(|&property| (property.key().unwrap_or("").into(), property.into()))
            .collect();
        let old: Vec<NodeId> = properties.into_iter().map(Node::id).collect();
        let Some(&last) = old.last() else { continue };
        for (key, value) in sorted.into_iter().rev() {
            document.insert_entry_after(last, &key, value)?;
        }
        old.into_iter().try_for_each(|property| document.remove(property))?;
    }
    options().indent("    ").write(&document)
}

/// Sets the first argument of the first node called `name`, and gives the file with nothing else changed.
pub fn set(mut document: Document<'_>, name: &str, value: &str) -> Result<Vec<u8>, Error> {
    let root = document.root();
    let mut nodes = root.descendants().filter(|node| node.id() != root.id());
    let Some(node) = nodes.find(|node| node.name() == Some(name)) else {
        return Err(root.error(ErrorKind::Data, format!("no node is called `{name}`")));
    };
    match node.children().next() {
        Some(child) if child.name().is_some() => document.insert_before(child.id(), value),
        // An argument with a type keeps that.
        Some(argument) => {
            document.replace(argument.children().next().unwrap_or(argument).id(), value)
        }
        None => document.append(node.id(), value),
    }?;
    options().write_preserving_bytes(&document)
}
