//! What a node of a draft holds.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Number;

/// What a [`Draft`] holds. A key or a name is a draft too, so that it has a span. It must be a string or a
/// number.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number<'a>),
    /// A string.
    String(Cow<'a, str>),
    /// The items of an array.
    Array(Vec<Draft>),
    /// The keys and values of an object.
    Object(Vec<(Draft, Draft)>),
    /// An element.
    Element {
        /// Its name.
        name: Draft,
        /// The keys and values of its attributes.
        attributes: Vec<(Draft, Draft)>,
        /// Its children.
        children: Vec<Draft>,
    },
    /// A key with its value, to stand among the children of an element, as `k: 1` does in JinXML.
    Entry(Draft, Draft),
}

/// A [`Content`] that borrows nothing. With a lifetime inside a cell, a `State` could not be borrowed for
/// less than its source lives, as it is in a `LocatedSpan`.
pub(crate) enum Stored {
    Number(StoredText),
    String(StoredText),
    Other(Content<'static>),
}

pub(crate) enum StoredText {
    InSource(Range<usize>),
    Copied(String),
}

/// A node that is not in a document yet. Get one from [`State::node`](super::State::node), and use it with that state only.
/// A clone is the same node, and may stand in the document only once.
#[derive(Clone, Debug)]
pub struct Draft(pub(crate) usize);
