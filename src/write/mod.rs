//! What the writers share.

pub(crate) mod brackets;
mod string;

use alloc::format;
use alloc::string::String;

pub(crate) use string::{push_number, push_string, push_text};

use crate::{Error, ErrorKind, Node, Tree};

/// The width within which pretty output keeps things on one line.
pub(crate) const WIDTH: usize = 80;

/// Indentation stops growing here, or deep trees would give output of quadratic size.
const MAX_INDENT: usize = 64;

pub(crate) fn indent_width(level: usize) -> usize {
    2 * level.min(MAX_INDENT)
}

pub(crate) fn new_line(level: usize, out: &mut String) {
    out.push('\n');
    out.extend(core::iter::repeat_n(' ', indent_width(level)));
}

/// `dialect` can't express `node`, for a `reason` that continues the sentence.
#[cold]
pub(crate) fn unwritable(node: Node<'_>, dialect: &str, reason: &str) -> Error {
    let key = node
        .key()
        .map(|key| format!(" under the key {}", crate::error::quote(key)))
        .unwrap_or_default();
    node.error(
        ErrorKind::Unwritable,
        format!("{dialect} can't hold {}{key}{reason}", node.describe()),
    )
}

/// The same, where conversion knows a way.
#[cold]
pub(crate) fn needs_conversion(node: Node<'_>, dialect: &str, reason: &str) -> Error {
    unwritable(node, dialect, reason).with_hint(CONVERT)
}

const CONVERT: &str = "`convert` (without `--strict`) adapts a tree to the dialect";

pub(crate) fn refuse_doctype(tree: Tree<'_>, dialect: &str) -> Result<(), Error> {
    match tree.whole.and_then(|document| document.doctype()) {
        Some(_) => {
            Err(Error::plain(ErrorKind::Unwritable, format!("{dialect} can't hold a DOCTYPE"))
                .with_hint(CONVERT))
        }
        None => Ok(()),
    }
}

/// Text among an element's children reads back as it was only if it is not empty and stands alone.
/// In an edited tree the pieces count as one text.
pub(crate) fn check_text(
    node: Node<'_>,
    previous: Option<Node<'_>>,
    dialect: &str,
) -> Result<(), Error> {
    if node.document.conventions.joins_text {
        return Ok(());
    }
    if node.raw_text().is_empty() {
        return Err(needs_conversion(node, dialect, " as a child: it would vanish"));
    }
    if previous.is_some_and(|previous| !previous.is_attribute() && previous.as_str().is_some()) {
        return Err(needs_conversion(node, dialect, " after another string: they would merge"));
    }
    Ok(())
}
