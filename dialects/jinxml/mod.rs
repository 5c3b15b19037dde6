//! JinXML: JSON with XML's tags, in three editions.
//!
//! ```
//! let document = tagnom::jinxml::parse("<server name='a'> port: 80, port+: 443 </server>")?;
//! let ports: Vec<_> = document.root().get_all("port").filter_map(|port| port.as_u64()).collect();
//! assert_eq!(ports, [80, 443]);
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar of edition 1
//!
//! ```text
//! JinXML      ::= Element | 'null' | 'true' | 'false' | Number | String | Array | Object
//! Element     ::= StartTag ( ( Entry | JinXML ) Terminator? )* EndTag | FusedTag
//! StartTag    ::= '<' ElementName Attribute* '>'
//! EndTag      ::= '</' ElementName '>'
//! FusedTag    ::= '<' ElementName Attribute* '/>'
//! ElementName ::= NCName | '&' | String
//! Attribute   ::= FieldPrefix String
//! Array       ::= '[' ( JinXML Terminator? )* ']'
//! Object      ::= '{' ( Entry Terminator? )* '}'
//! Entry       ::= FieldPrefix JinXML | '&' ( ':' | '=' | '+:' | '+=' ) Element
//! FieldPrefix ::= ( NCName | String ) ( ':' | '=' | '+:' | '+=' )
//! Terminator  ::= ',' | ';'
//! ```
//!
//! `//`, `/* */`, `<!-- -->`, `<? >` and `<! >` are discarded between tokens. See [`Edition`] for the
//! other two. [`string`], [`number`], [`name`] and [`comment`] are nom parsers, for a format of your own.

// Read `grammar` first, and then `tokens`.

#[path = "../functions.rs"]
mod functions;
mod grammar;
mod hints;
mod hooks;
pub(super) mod options;
mod tokens;
mod write;

use alloc::boxed::Box;
use alloc::string::String;
use core::str::FromStr;

pub use self::functions::*;
use self::grammar::Grammar;
use self::options::Jinxml;
pub use self::tokens::{comment, name, number, string};
use crate::api::syntax::{Sealed, Syntax, read_tree};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::comments::Token;
use crate::write::convert::Target;
use crate::write::{Progress, brackets};
use crate::{Conversion, Document, Error, ErrorKind, OptionsOf, Tree};

/// A version of JinXML's syntax. It parses from `draft`, `1` and `2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// A comma is whitespace, `+` and `</>` omit a name, and a bare word is a variable.
    Draft,
    /// The two-level grammar.
    #[default]
    One,
    /// Adds calls such as `f(1, k: 2)` and separators between attributes. Both kinds of quote take
    /// backslash escapes.
    Two,
}

impl FromStr for Edition {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            _ if name.eq_ignore_ascii_case("draft") => Ok(Self::Draft),
            _ => Err(Error::plain(
                ErrorKind::Unsupported,
                "the editions of JinXML are `draft`, `1` and `2`",
            )),
        }
    }
}

/// How to read and write JinXML.
pub type Options = OptionsOf<Jinxml>;

/// # JinXML's own options
///
/// ```
/// use tagnom::jinxml::{Edition, Options};
///
/// assert_eq!(Options::new().edition(Edition::Two).parse("point(x: 1)")?.root().name(), Some("point"));
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self::with(Jinxml { edition: Edition::One, allow_duplicate_keys: false })
    }

    /// Chooses the edition, 1 by default.
    #[must_use]
    pub fn edition(mut self, edition: Edition) -> Self {
        self.syntax.edition = edition;
        self
    }

    /// Whether a key may repeat without `+:` or `+=`. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.syntax.allow_duplicate_keys = allow;
        self
    }
}

impl Jinxml {
    /// The engine always follows the keys, since `&` takes its name from one.
    #[inline]
    fn machine(&self, settings: &Settings) -> Runner<Grammar> {
        Runner::new(
            Grammar::new(self.edition, self.allow_duplicate_keys),
            settings.max_depth,
            false,
        )
    }
}

impl Syntax for Jinxml {}

impl Sealed for Jinxml {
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
        run_whole(self.machine(settings), text, out)
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        Box::new(self.machine(settings))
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

    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut alloc::string::String) {
        write::push_name(name, out);
    }

    fn token(&self, text: &str) -> Option<Token> {
        let length = |rest: &str| text.len() - rest.len();
        match text.as_bytes() {
            [b'"' | b'\'', ..] => string::<_, ()>(self.edition)(text)
                .ok()
                .map(|(rest, _)| Token::Quoted(length(rest))),
            [b'#', b'!', ..] => Some(Token::Comment(text.find(['\r', '\n']).unwrap_or(text.len()))),
            [b'/' | b'<', ..] => {
                comment::<_, ()>(text).ok().map(|(rest, _)| Token::Comment(length(rest)))
            }
            _ => None,
        }
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        Target::Jinxml
    }
}

/// Reads a text into a tree that borrows from it.
///
/// ```
/// let document = tagnom::jinxml::parse("[1; 2] // two")?;
/// assert_eq!(document.root().children().count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Options::new().parse(text)
}

/// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
/// ```
/// let document = tagnom::jinxml::parse("[1; 2] // two")?;
/// assert_eq!(tagnom::jinxml::write(&document)?, "[1,2]");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn write<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().write(tree)
}

/// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
/// An attribute that is no string becomes an entry. With `pretty` on, XML's indentation is dropped.
///
/// ```
/// let tree = tagnom::Document::new(tagnom::Element::new("a").attribute("id", "1"));
/// assert_eq!(tagnom::jinxml::write(tagnom::jinxml::convert(&tree)?.document())?, r#"<a id="1"/>"#);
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
/// assert_eq!(tagnom::jinxml::from_str::<Server>("{port = 80}")?.port, 80);
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    Options::new().from_str(text)
}
