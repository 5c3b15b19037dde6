//! The field names and element names that have a meaning of their own.

use crate::Node;
use crate::combinators::{matches_whole, ncname, scan};
pub(super) use crate::model::scopes::XSI;
use crate::model::scopes::declared_prefix;

pub(super) const TEXT: &str = "$text";
pub(super) const VALUE: &str = "$value";

/// The URI and the local name in `{uri}name`.
pub(super) fn expanded(name: &str) -> Option<(&str, &str)> {
    name.strip_prefix('{')?.split_once('}')
}

/// The `x` of `<x>`, or any other name as it is.
pub(super) fn child_name(name: &str) -> &str {
    name.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(name)
}

/// The first step of a path such as `xs/x`, and the others. A URI's slashes don't count.
pub(super) fn first_step(path: &str) -> Option<(&str, &str)> {
    let local =
        expanded(path.strip_prefix(['@', '<']).unwrap_or(path)).map_or(path, |(_, local)| local);
    let later = &local[scan::position(local, b'/')? + 1..];
    Some((&path[..path.len() - later.len() - 1], later))
}

pub(super) fn is_plain(name: &str) -> bool {
    matches_whole(name, ncname)
}

/// The key that an `<entry key="…">` stands in for, since no element can have it as its name.
pub(super) fn escaped_key(element: Node<'_>) -> Option<&str> {
    let entry = Some(element).filter(|node| node.element_name() == Some("entry"))?;
    entry.attribute("key")?.as_str().filter(|key| !is_plain(key))
}

pub(super) fn is_nil_marker(attribute: Node<'_>) -> bool {
    match attribute.namespace() {
        Some(uri) => uri == XSI && attribute.local_name() == Some("nil"),
        None => attribute.key() == Some("xsi:nil"),
    }
}

pub(super) fn is_nil(element: Node<'_>) -> bool {
    let is_true = |node: Node<'_>| {
        node.as_bool().unwrap_or_else(|| matches!(node.as_str().map(str::trim), Some("true" | "1")))
    };
    element.attributes().any(|attribute| is_nil_marker(attribute) && is_true(attribute))
}

/// The prefix, which may be empty, and the local name.
pub(super) fn split_prefix(name: &str) -> (&str, &str) {
    scan::position(name, b':').map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}

/// Whether an attribute is about the markup, and so is no data unless a field asks for it.
pub(super) fn is_bookkeeping(node: Node<'_>) -> bool {
    node.is_attribute() && (node.key().and_then(declared_prefix).is_some() || is_nil_marker(node))
}
