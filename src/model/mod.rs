//! The node model that every dialect shares.

mod builder;
mod compose;
mod document;
mod edit;
mod equality;
mod iter;
pub(crate) mod namespace;
mod node;
mod number;
mod prolog;
mod store;
mod tape;
mod value;
mod walk;

pub use builder::DocumentBuilder;
pub use compose::{Array, Element, Object};
pub use document::{Document, Tree};
pub use iter::{Descendants, Nodes};
pub use node::{Node, NodeId};
pub use number::Number;
pub use prolog::{AttributeDefault, AttributeType, Declaration, Definition, Doctype, ExternalId};
pub(crate) use store::Kind;
pub(crate) use tape::Tape;
pub use value::Value;
pub(crate) use walk::Edge;
