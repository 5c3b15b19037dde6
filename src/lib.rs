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

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod api;
pub mod combinators;
#[path = "../dialects/mod.rs"]
mod dialects;
mod error;

mod model;
#[cfg(any(feature = "xpath", feature = "jsonpath"))]
mod query;
mod read;
#[cfg(feature = "serde")]
pub mod serde;
mod settings;
mod write;

pub use api::format;
pub use api::options::OptionsOf;
pub use api::syntax::Syntax;
pub use combinators::number::Number;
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
pub use error::position::Position;
pub use error::span::Span;
pub use error::{Error, ErrorKind, Expected, Recovered};
pub use model::event::{Event, Name, Sink};
pub use model::{
    Array, AttributeDefault, AttributeType, Binary, Declaration, Definition, Descendants, Doctype,
    Document, DocumentBuilder, Element, ExternalId, Node, NodeId, Nodes, Object, Tree, Value,
};
pub use nom;
pub use nom_locate;
#[cfg(feature = "jsonpath")]
pub use query::jsonpath;
#[cfg(feature = "xpath")]
pub use query::xpath;
pub use read::decode::Encoding;
#[cfg(feature = "std")]
pub use read::lines::Lines;
#[cfg(feature = "tokio")]
pub use read::reader::AsyncReader;
pub use read::reader::{PushReader, Reader};
pub use settings::{EmptyElements, LineEnd};
pub use write::convert::{Conversion, Note, NoteKind};
#[cfg(feature = "std")]
pub use write::writer::Writer;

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
