//! Reusable [nom] combinators for strings, escapes, comments and numbers, and parsers for JinXML,
//! Mark, mini-XML, XML 1.0 and JSON that are built from them and give one node model.
//!
//! ```
//! # #[cfg(all(feature = "mark", feature = "xml"))] {
//! let document = tagnom::mark::parse(r#"{a href:"/docs" "Read on"}"#)?;
//! assert_eq!(document.root().attribute("href").and_then(|href| href.as_str()), Some("/docs"));
//! assert_eq!(tagnom::xml::write(&document)?, r#"<a href="/docs">Read on</a>"#);
//! # }
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! Each dialect is a module behind the feature of its name, with the same functions and an `Options`
//! that has them as methods. [`Dialect`] chooses one at run time.
//!
//! | To | Call | See |
//! |---|---|---|
//! | Read a tree | `parse`, `parse_bytes` | [`Document`], [`Node`], [`Value`] |
//! | Find every error of a text | `parse_recovering`, `Reader::recovering` | [`Recovered`] |
//! | Read events, or one record at a time | `reader`, `stream`, `push_reader` | [`Reader`], [`PushReader`], [`Event`] |
//! | Read and write your own types | `from_str`, `to_string` and their kin | the module `serde` |
//! | Make or change a tree | [`Document::new`], [`Document::append`] | [`Element`], [`Array`], [`Object`] |
//! | Write a tree | `write`, `write_pretty`, `write_to` | [`Tree`] |
//! | Find nodes | `XPath::new`, `JsonPath::new` | the modules `xpath` and `jsonpath` |
//! | Save an edited file in its own layout | `write_preserving` | [`Document::set_text`] |
//! | Write any length | `writer`, `to_writer` | `Writer` |
//! | Take a tree to another dialect | `convert` | [`Conversion`] |
//! | Parse a format of your own | [`combinators`] | [`tutorial`], [`mod@format`], [`DocumentBuilder`] |

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]
// The shared parts serve several dialects each. With all of them on, nothing may be unused.
#![cfg_attr(
    not(all(
        feature = "jinxml",
        feature = "mark",
        feature = "minixml",
        feature = "xml",
        feature = "json",
        feature = "serde",
        feature = "preserve",
        feature = "std"
    )),
    allow(dead_code, unreachable_code, unused_imports, unused_macros, unused_variables)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod api;
pub mod combinators;
mod convert;
mod decode;
#[path = "../dialects/mod.rs"]
mod dialects;
mod embed;
mod engine;
mod error;
mod event;

pub mod format;
#[cfg(feature = "preserve")]
mod layout;
#[cfg(feature = "std")]
mod lines;
mod literal;
mod markup;
mod model;
mod operations;
mod options;
mod position;
#[cfg(feature = "preserve")]
mod preserving;
#[cfg(any(feature = "xpath", feature = "jsonpath"))]
mod query;
mod reader;
#[cfg(feature = "recovery")]
mod recovering;
#[cfg(feature = "serde")]
pub mod serde;
mod span;
mod write;
mod writer;
mod xml_declaration;

pub use combinators::number::Number;
pub use convert::{Conversion, Note, NoteKind};
pub use decode::Encoding;
#[cfg(feature = "jinxml")]
pub use dialects::jinxml;
#[cfg(feature = "json")]
pub use dialects::json;
#[cfg(feature = "mark")]
pub use dialects::mark;
#[cfg(feature = "minixml")]
pub use dialects::minixml;
#[cfg(feature = "xml")]
pub use dialects::xml;
pub use dialects::{Dialect, Options};
pub use error::{Error, ErrorKind, Recovered};
pub use event::{Event, Name, Sink};
#[cfg(feature = "std")]
pub use lines::Lines;
pub use model::{
    Array, AttributeDefault, AttributeType, Binary, Declaration, Definition, Descendants, Doctype,
    Document, DocumentBuilder, Element, ExternalId, Node, NodeId, Nodes, Object, Tree, Value,
};
pub use nom;
pub use nom_locate;
pub use options::{EmptyElements, LineEnd};
pub use position::Position;
#[cfg(feature = "jsonpath")]
pub use query::jsonpath;
#[cfg(feature = "xpath")]
pub use query::xpath;
#[cfg(feature = "tokio")]
pub use reader::AsyncReader;
pub use reader::{PushReader, Reader};
pub use span::Span;
#[cfg(feature = "std")]
pub use writer::Writer;

#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

#[cfg(all(doctest, feature = "cli"))]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/model.md")]
    mod model {}
    #[doc = include_str!("../docs/errors.md")]
    mod errors {}
    #[doc = include_str!("../docs/writing.md")]
    mod writing {}
    #[doc = include_str!("../docs/serde.md")]
    mod serde {}
    #[doc = include_str!("../docs/streaming.md")]
    mod streaming {}
    #[doc = include_str!("../docs/own-dialect.md")]
    mod own_dialect {}
    #[doc = include_str!("../docs/cookbook.md")]
    mod cookbook {}
    #[doc = include_str!("../docs/query.md")]
    mod query {}
    #[doc = include_str!("../docs/xml.md")]
    mod xml {}
}
