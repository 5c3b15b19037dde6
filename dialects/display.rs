//! Trees as text, for people.

use core::fmt;

use super::Dialect;
use crate::{Document, Node, Tree};

fn show(tree: Tree<'_>, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let first = if tree.root.document.conventions.multimaps { "jinxml" } else { "json" };
    let dialects = [first, "xml", "mark", "jinxml", "minixml", "json"]
        .into_iter()
        .filter_map(|name| name.parse::<Dialect>().ok());
    match dialects
        .into_iter()
        .find_map(|dialect| dialect.options().pretty(formatter.alternate()).write(tree).ok())
    {
        Some(text) => formatter.write_str(&text),
        None => write!(formatter, "{:?}", tree.root),
    }
}

/// Its text in the first of JSON, XML, Mark and JinXML that is built and can hold it, or else its `Debug`
/// form. `{:#}` indents. For text that a program is to read, use a dialect's `write`.
impl fmt::Display for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show((*self).into(), formatter)
    }
}

/// As for a [`Node`].
impl fmt::Display for Document<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(self.into(), formatter)
    }
}
