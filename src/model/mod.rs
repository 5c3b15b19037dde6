//! The tree that every dialect shares, and the events that build it. Read `store/mod.rs` first, which has
//! the records; a `Node` is a handle on one.

mod binary;
mod builder;
mod clashes;
mod compose;
mod conventions;
mod document;
mod drafts;
mod edit;
mod equality;
pub(crate) mod event;
mod id;
#[cfg(test)]
mod invariants;
mod kind;
mod lookup;
pub(crate) mod namespace;
mod node;
mod order;
#[cfg(feature = "xpath")]
pub(crate) mod outline;
#[cfg(feature = "jsonpath")]
mod positions;
mod prolog;
pub(crate) mod scopes;
mod store;
mod tape;
mod tree;
mod walk;
mod whitespace;

use crate::Number;
pub use binary::Binary;
pub(crate) use builder::DEFAULT_MAX_DEPTH;
pub use builder::DocumentBuilder;
pub use compose::{Array, Element, Object};
pub(crate) use conventions::{Conventions, NamespaceMode};
pub use document::Document;
pub use id::NodeId;
pub use node::{Descendants, Node, Nodes, Value};
pub use order::{Container, Latest};
pub(crate) use order::{Level, Order};
pub use prolog::{AttributeDefault, AttributeType, Declaration, Definition, Doctype, ExternalId};
pub(crate) use store::Kind;
pub(crate) use store::uris::Namespaces;
#[cfg(feature = "preserve")]
pub(crate) use tape::Checkpoint;
pub(crate) use tape::Tape;
pub use tree::Tree;
pub(crate) use walk::{Edge, Walk};
pub(crate) use whitespace::Indentation;
