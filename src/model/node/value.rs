//! What a node holds.

use super::Nodes;
use crate::model::{Binary, Number};

/// What a [`Node`](crate::Node) is and holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number<'a>),
    /// A string, or a run of text in an element.
    String(&'a str),
    /// The items of an array. None has a key.
    Array(Nodes<'a>),
    /// The entries of an object. Each has a key.
    Object(Nodes<'a>),
    /// An element.
    Element {
        /// Its name as written, with any prefix.
        name: &'a str,
        /// Its attributes. Each has a key.
        attributes: Nodes<'a>,
        /// Its children. In JinXML they may have keys.
        children: Nodes<'a>,
    },
    /// The text of an XML comment.
    Comment(&'a str),
    /// The text of a Mark pragma.
    Pragma(&'a str),
    /// An XML processing instruction.
    Instruction {
        /// The name after `<?`.
        target: &'a str,
        /// What follows the name and the whitespace after it.
        data: &'a str,
    },
    /// The name of a variable, in the JinXML draft.
    Variable(&'a str),
    /// The name of an XML entity that was left unexpanded.
    Entity(&'a str),
    /// Bytes, in Mark from 0.11 on.
    Binary(Binary<'a>),
    /// A symbol of Mark 1.0.
    Symbol(&'a str),
    /// A date, a time or both in Mark 1.0, as the text in its quotes.
    Datetime(&'a str),
    /// A number that Mark 1.0 writes with `n`.
    Decimal(Number<'a>),
    /// The items of a list of Mark 1.0.
    List(Nodes<'a>),
}
