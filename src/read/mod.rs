//! From bytes to events. Read `engine/mod.rs` first.
//!
//! `decode` makes text of bytes, and `engine` runs a dialect's machine on it. `reader` does both for a
//! stream, and goes on after errors. The others are the parts of a grammar that several dialects have.

pub(crate) mod decode;
pub(crate) mod engine;
#[cfg(feature = "std")]
pub(crate) mod lines;
#[cfg(any(feature = "jinxml", feature = "mark", feature = "json", feature = "serde"))]
pub(crate) mod literal;
pub(crate) mod markup;
pub(crate) mod reader;
pub(crate) mod xml_declaration;
