//! From a tree to text. Read `brackets` first, which writes JSON, JinXML and Mark.
//!
//! `markup` writes XML and mini-XML, and `events` an outside format. `writer` drives those for a stream,
//! and `layout` for the edited parts of a source. `convert` reshapes a tree that they would refuse.

#[cfg(any(feature = "jinxml", feature = "mark", feature = "json"))]
pub(crate) mod brackets;
#[cfg_attr(
    not(any(feature = "jinxml", feature = "mark", feature = "json")),
    allow(dead_code, reason = "only these have comments that are no nodes")
)]
pub(crate) mod comments;
pub(crate) mod convert;

pub(crate) mod events;
#[cfg(feature = "preserve")]
pub(crate) mod layout;
#[cfg(any(feature = "minixml", feature = "xml"))]
pub(crate) mod markup;
#[cfg(any(
    feature = "jinxml",
    feature = "mark",
    feature = "json",
    feature = "serde",
    feature = "preserve",
    feature = "jsonpath"
))]
#[cfg_attr(
    not(feature = "mark"),
    allow(dead_code, reason = "each dialect has its own few ways to quote")
)]
pub(crate) mod string;
#[cfg(any(feature = "minixml", feature = "xml", feature = "serde"))]
pub(crate) mod tags;
#[cfg(any(feature = "std", feature = "serde"))]
pub(crate) mod writer;

use alloc::format;

use self::comments::Comments;
use crate::model::{Kind, Walk};
use crate::settings::Layout;
use crate::{Error, ErrorKind, Node, Tree};

/// The width within which pretty output keeps things on one line.
#[cfg(any(
    feature = "jinxml",
    feature = "mark",
    feature = "json",
    feature = "minixml",
    feature = "xml"
))]
pub(crate) const WIDTH: usize = 80;

/// What a writer knows beyond the tree. By default it writes a whole document in one go.
#[cfg_attr(
    not(all(feature = "std", feature = "json", feature = "xml")),
    allow(dead_code, reason = "each writer reads its own fields")
)]
#[derive(Default)]
pub(crate) struct Progress {
    /// Where it goes on, having written all up to there from an earlier tree.
    pub resume: Option<Resume>,
    /// The container before whose end it stops.
    pub until: Option<u32>,
    /// Whether it stops before the root, which is only a placeholder.
    pub is_prolog_only: bool,
    /// Whether the tree is to stand inside another text, so that any node will do.
    pub is_fragment: bool,
    pub comments: Comments,
    #[cfg(any(feature = "jinxml", feature = "mark", feature = "json"))]
    pub brackets: brackets::State,
    #[cfg(any(feature = "minixml", feature = "xml"))]
    pub markup: markup::State,
    pub outside: Option<events::State>,
}

/// The place in a tree up to which it has been written.
#[cfg_attr(
    not(any(feature = "std", feature = "serde")),
    allow(dead_code, reason = "only a stream is written in parts")
)]
#[derive(Clone, Copy)]
pub(crate) enum Resume {
    /// After this member.
    After(u32),
    /// Before the first member of this container.
    Inside(u32),
}

impl Progress {
    /// The edges of `top` that are left.
    pub fn walk<'a>(&self, top: Node<'a>) -> Walk<'a> {
        let mut walk = top.walk();
        match self.resume {
            Some(Resume::After(member)) => walk.skip_over(top.document.at(member)),
            Some(Resume::Inside(container)) => walk.go_into(top.document.at(container)),
            None => {}
        }
        walk
    }
}

pub(crate) fn check_layout(layout: &Layout) -> Result<(), Error> {
    if layout.pretty && layout.indent.contains(|character| character != ' ' && character != '\t') {
        return Err(Error::plain(
            ErrorKind::Unwritable,
            "the indent can hold only spaces and tabs",
        ));
    }
    Ok(())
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

const CONVERT: &str = "`convert` adapts a tree to the dialect";

/// The error for a kind of node that a dialect lacks.
#[cfg_attr(
    not(any(
        feature = "jinxml",
        feature = "mark",
        feature = "json",
        feature = "minixml",
        feature = "xml",
        feature = "serde"
    )),
    allow(dead_code, reason = "an outside format words its own refusals")
)]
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
#[cfg(any(feature = "mark", feature = "minixml", feature = "xml"))]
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
    if previous.is_some_and(|previous| !previous.is_attribute() && previous.kind() == Kind::String)
    {
        return Err(needs_conversion(node, dialect, " after another string: they would merge"));
    }
    Ok(())
}
