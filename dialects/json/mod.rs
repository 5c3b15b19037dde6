//! Strict JSON, as in RFC 8259. [Comments](Options::allow_comments) and
//! [trailing commas](Options::allow_trailing_commas) are read on request.
//!
//! ```
//! let document = tagnom::json::parse(r#"{"port": 8080, "id": 12345678901234567890123}"#)?;
//! assert_eq!(document.root().get("port").and_then(|port| port.as_u64()), Some(8080));
//! assert_eq!(tagnom::json::write(&document)?, r#"{"port":8080,"id":12345678901234567890123}"#);
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar
//!
//! ```text
//! JSON-text = value
//! value     = false / null / true / object / array / number / string
//! object    = "{" [ member *( "," member ) ] "}"
//! member    = string ":" value
//! array     = "[" [ value *( "," value ) ] "]"
//! ```
//!
//! Numbers keep every digit. A lone surrogate is an error, and a byte-order mark is skipped.

// Read `grammar` first.

#[path = "../functions.rs"]
mod functions;
mod grammar;
mod hints;
pub(super) mod options;
mod write;

use alloc::boxed::Box;
use alloc::string::String;

pub use self::functions::*;
use self::grammar::{Lenient, Strict};
use self::options::Json;
use crate::api::special::{arrays_option, ordered_option};
use crate::api::syntax::{Sealed, Syntax, read_tree};
use crate::combinators::{Fault, json_string};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::hooks::Hooks;
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::comments::Token;
use crate::write::convert::Target;
use crate::write::{Progress, brackets};
use crate::{Conversion, Document, Error, OptionsOf, Tree};

/// How to read and write JSON.
pub type Options = OptionsOf<Json>;

/// # JSON's own options
///
/// ```
/// let options = tagnom::json::Options::new().allow_comments(true).allow_trailing_commas(true);
/// assert_eq!(options.parse("[1, 2, /* more to come */]")?.root().child_count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self::with(Json {
            allow_duplicate_keys: true,
            extensions: Lenient { has_comments: false, has_trailing_commas: false },
        })
    }

    /// Whether to read `//` and `/* */` comments. Off by default. They are no nodes, but pretty output and
    /// `write_preserving` keep them.
    #[must_use]
    pub fn allow_comments(mut self, allow: bool) -> Self {
        self.syntax.extensions.has_comments = allow;
        self
    }

    /// Whether to read a comma after the last member of an array or object. Off by default.
    #[must_use]
    pub fn allow_trailing_commas(mut self, allow: bool) -> Self {
        self.syntax.extensions.has_trailing_commas = allow;
        self
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. On by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.syntax.allow_duplicate_keys = allow;
        self
    }

    arrays_option!();
    ordered_option!();
}

impl Json {
    #[inline]
    fn runner<G: Hooks>(&self, grammar: G, settings: &Settings) -> Runner<G> {
        Runner::new(grammar, settings.max_depth, self.allow_duplicate_keys)
    }

    #[inline]
    fn is_strict(&self) -> bool {
        !self.extensions.has_comments && !self.extensions.has_trailing_commas
    }

    #[cfg(feature = "serde")]
    fn is_valid(&self, settings: &Settings, text: &str) -> bool {
        let mut ignore = |_: crate::Event<'_>, _| {};
        let mut out = crate::model::event::UserSink(&mut ignore);
        run_whole(self.runner(Strict, settings), text, &mut out).is_ok()
    }

    #[inline(never)]
    fn read_leniently(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        run_whole(self.runner(self.extensions, settings), text, out)
    }
}

impl Syntax for Json {}

impl Sealed for Json {
    fn read<'src>(&self, settings: &Settings, text: &'src str) -> Result<Document<'src>, Error> {
        read_tree(self, settings, text)
    }

    #[inline(always)]
    fn read_into(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        if self.is_strict() {
            run_whole(self.runner(Strict, settings), text, out)
        } else {
            self.read_leniently(settings, text, out)
        }
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        if self.is_strict() {
            Box::new(self.runner(Strict, settings))
        } else {
            Box::new(self.runner(self.extensions, settings))
        }
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        brackets::write(tree, self, layout, progress, out)
    }

    fn token(&self, text: &str) -> Option<Token> {
        let length = |rest: &str| text.len() - rest.len();
        match text.as_bytes() {
            [b'"', ..] => {
                json_string::<_, Fault<_>>(text).ok().map(|(rest, _)| Token::Quoted(length(rest)))
            }
            [b'/', ..] => grammar::comment(text.into())
                .ok()
                .map(|(rest, _)| Token::Comment(length(rest.as_str()))),
            _ => None,
        }
    }

    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut String) {
        crate::write::string::push_string(name, out);
    }

    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(
        &self,
        settings: &Settings,
        text: &'de str,
    ) -> Option<T> {
        if !self.allow_duplicate_keys && !self.is_valid(settings, text) {
            return None;
        }
        // Text with comments fails here, and is then read from its tree.
        crate::serde::read_text(text, settings.max_depth.min(settings.max_serde_depth))
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        Target::Json { allows_repeats: self.allow_duplicate_keys }
    }
}

/// Reads a text into a tree that borrows from it.
///
/// ```
/// let document = tagnom::json::parse("[1, 2]")?;
/// assert_eq!(document.root().children().count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Options::new().parse(text)
}

/// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
/// ```
/// let document = tagnom::json::parse("[1, 2]")?;
/// assert_eq!(tagnom::json::write(&document)?, "[1,2]");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn write<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().write(tree)
}

/// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
/// An element becomes an object, with `@` before the keys of its attributes.
///
/// ```
/// let tree = tagnom::Document::new(tagnom::Element::new("a").attribute("id", "1"));
/// assert_eq!(tagnom::json::write(tagnom::json::convert(&tree)?.document())?, r#"{"a":{"@id":"1"}}"#);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn convert<'a>(document: &'a Document<'_>) -> Result<Conversion<'a>, Error> {
    Options::new().convert(document)
}

/// Reads a text into a `T`, which may borrow from it.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Server { port: u16 }
///
/// assert_eq!(tagnom::json::from_str::<Server>(r#"{"port": 80}"#)?.port, 80);
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    Options::new().from_str(text)
}
