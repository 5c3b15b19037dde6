//! Your own types, from and to every dialect.
//!
//! Each dialect has `from_str`, `to_string` and their kin. Arrays, objects and the values in them
//! behave as in serde_json. On an element:
//!
//! | A field named | Matches |
//! |---|---|
//! | `x` | the attribute, entries or child elements named `x` |
//! | `@x` | the attribute only |
//! | `<x>` | the child elements only |
//! | `$text` | the text |
//! | `$value` | the children that no other field takes, in order |
//! | `xs/x` | the `x` inside `xs` |
//! | `{uri}x` | the `x` in that namespace |
//!
//! ```
//! # #[cfg(all(feature = "xml", feature = "mark"))] {
//! #[derive(Debug, PartialEq, serde::Deserialize)]
//! struct Server {
//!     host: String,
//!     port: Vec<u16>,
//! }
//!
//! let server: Server = tagnom::xml::from_str("<server host='a'><port>80</port></server>")?;
//! assert_eq!(server, tagnom::mark::from_str("{host:'a' port:[80]}")?);
//! # }
//! # Ok::<(), tagnom::Error>(())
//! ```

// Read `de/deserializer.rs` first, and for writing `ser/recorder/mod.rs`.
mod de;
mod error;
mod helpers;
mod internals;
mod names;
mod packed;
mod raw_json;
mod records;
mod refusal;
mod ser;
mod spanned;
mod stored;
mod subtree;

pub(crate) use de::read;
#[cfg(feature = "json")]
pub(crate) use de::read_text;
pub use de::{Deserializer, from_node};
pub use helpers::{from_text, one_or_many};
pub use ser::to_document;
pub(crate) use ser::{print, print_json};
pub use spanned::Spanned;
pub use subtree::Subtree;
