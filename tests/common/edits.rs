//! Edits that are chosen by numbers, and what must survive saving them.

use tagnom::{Array, Document, Element, Node, NodeId};

pub fn all_nodes<'a>(document: &'a Document<'_>) -> Vec<Node<'a>> {
    document
        .root()
        .descendants()
        .flat_map(|node| std::iter::once(node).chain(node.attributes()))
        .collect()
}

pub fn apply(document: &mut Document<'_>, verb: u8, id: NodeId, other: NodeId) -> bool {
    match verb {
        0 => document.remove(id),
        1 => document.set_text(id, "n'w"),
        2 => document.append(id, "new").map(drop),
        3 => document.append(id, Element::new("new").child(Element::new("in"))).map(drop),
        4 => document.set_entry(id, "new", Array::from_iter([1])).map(drop),
        5 => document.set_attribute(id, "new", "v").map(drop),
        6 => document.insert_before(id, Element::new("new")).map(drop),
        7 => document.rename(id, "new"),
        8 => document.replace(id, "new").map(drop),
        9 => document.set_key(id, "other"),
        _ => document.move_to(id, other),
    }
    .is_ok()
}

/// The nodes in order, with their depths, and without blank text or the breaks within a text.
pub fn outline(document: &Document<'_>) -> String {
    let describe = |node: Node<'_>| match node.as_str().filter(|_| node.key().is_none()) {
        Some(text) => text.split_whitespace().collect(),
        None => format!(
            "({} {:?} {:?} {:?})",
            node.ancestors().count(),
            node.key(),
            node.name(),
            (node.as_str(), node.as_f64())
        ),
    };
    all_nodes(document).into_iter().map(describe).collect()
}
