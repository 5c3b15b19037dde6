//! Mark: JSON with elements, in three [editions](Edition).
//!
//! ```
//! let document = tagnom::mark::parse("{p size:[1 2] 'Hello, ' {em 'world'}}")?;
//! assert_eq!(document.root().text(), "Hello, world");
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar of February 2018
//!
//! ```text
//! value       ::= null | boolean | number | string | array | json_object | mark_object | mark_pragma
//! array       ::= '[' (value ','?)* ']'
//! json_object ::= '{' (key ':' value ','?)* '}'
//! mark_object ::= '{' key (key ':' value ','?)* (string | json_object | mark_object | mark_pragma)* '}'
//! key         ::= string | identifier
//! identifier  ::= [a-zA-Z_$] [a-zA-Z0-9_$.-]*
//! mark_pragma ::= '{' ('\' [{}:;] | [^{}:;])+ '}'      where that is no object
//! ```
//!
//! Strings take single, double or triple quotes. Numbers may be `.5`, `5.`, `+1`, `Infinity` or
//! `NaN`. `//` and `/* */` comments may stand between tokens. [`string`], [`number`], [`name`] and [`comment`] are
//! nom parsers, for a format of your own.

// Read `grammar` first, and then `tokens`. `later` has the other two editions.

#[path = "../functions.rs"]
mod functions;
mod grammar;
mod hints;
mod hooks;
mod later;
pub(super) mod options;
mod tokens;
mod write;

use alloc::boxed::Box;
use alloc::string::String;

pub use self::functions::*;
use self::grammar::February2018;
use self::later::v0_11::V0_11;
use self::later::v1_0::V1_0;
use self::options::Mark;
pub use self::tokens::{comment, name, number, string};
use crate::api::syntax::{Sealed, Syntax, read_tree};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::hooks::Hooks;
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::comments::Token;
use crate::write::convert::Target;
use crate::write::{Progress, brackets};
use crate::{Conversion, Document, Error, ErrorKind, OptionsOf, Tree};

/// A version of Mark's syntax. It parses from `2018`, `0.11` and `1.0`. A text can be valid in two with
/// different trees, so none is ever guessed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// Elements and pragmas are both in braces.
    #[default]
    February2018,
    /// That of mark-js on npm. Pragmas are in parentheses, a bare word is a string, and there are binaries.
    V0_11,
    /// Elements are in angle brackets. It has symbols, datetimes, decimals and lists, and no pragmas.
    V1_0,
}

impl core::str::FromStr for Edition {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "2018" => Ok(Self::February2018),
            "0.11" => Ok(Self::V0_11),
            "1.0" => Ok(Self::V1_0),
            _ => Err(Error::plain(
                ErrorKind::Unsupported,
                "the editions of Mark are `2018`, `0.11` and `1.0`",
            )),
        }
    }
}

/// How to read and write Mark.
pub type Options = OptionsOf<Mark>;

/// # Mark's own options
///
/// ```
/// use tagnom::mark::{Edition, Options};
///
/// assert_eq!(Options::new().edition(Edition::V1_0).parse("<point x: 1>")?.root().name(), Some("point"));
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self::with(Mark { edition: Edition::February2018, allow_duplicate_keys: false })
    }

    /// Chooses the edition, that of February 2018 by default.
    #[must_use]
    pub fn edition(mut self, edition: Edition) -> Self {
        self.syntax.edition = edition;
        self
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.syntax.allow_duplicate_keys = allow;
        self
    }
}

impl Mark {
    #[inline]
    fn runner<G: Hooks>(&self, grammar: G, settings: &Settings) -> Runner<G> {
        Runner::new(grammar, settings.max_depth, self.allow_duplicate_keys)
    }
}

impl Syntax for Mark {}

impl Sealed for Mark {
    fn read<'src>(&self, settings: &Settings, text: &'src str) -> Result<Document<'src>, Error> {
        read_tree(self, settings, text)
    }

    fn read_into(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        #[inline(never)]
        fn run(
            runner: Runner<impl Hooks>,
            text: &str,
            out: &mut impl Receiver,
        ) -> Result<bool, Error> {
            run_whole(runner, text, out)
        }

        match self.edition {
            Edition::February2018 => run(self.runner(February2018::default(), settings), text, out),
            Edition::V0_11 => run(self.runner(V0_11, settings), text, out),
            Edition::V1_0 => run(self.runner(V1_0, settings), text, out),
        }
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        match self.edition {
            Edition::February2018 => Box::new(self.runner(February2018::default(), settings)),
            Edition::V0_11 => Box::new(self.runner(V0_11, settings)),
            Edition::V1_0 => Box::new(self.runner(V1_0, settings)),
        }
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        match self.edition {
            Edition::February2018 => brackets::write(tree, self, layout, progress, out),
            Edition::V0_11 => {
                brackets::write(tree, &later::write::Mark0_11(self), layout, progress, out)
            }
            Edition::V1_0 => {
                brackets::write(tree, &later::write::Mark1_0(self), layout, progress, out)
            }
        }
    }

    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut String) {
        if self.edition == Edition::V1_0 {
            later::write::push_symbol(name, out)
        } else {
            write::push_key(name, out)
        }
    }

    fn token(&self, text: &str) -> Option<Token> {
        let length = |rest: &str| text.len() - rest.len();
        let (string, comment) = (string::<_, ()>(self.edition), comment::<_, ()>(self.edition));
        match text.as_bytes() {
            [b'"' | b'\'', ..] => string(text).ok().map(|(rest, _)| Token::Quoted(length(rest))),
            [b'/', ..] => comment(text).ok().map(|(rest, _)| Token::Comment(length(rest))),
            _ => None,
        }
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        Target::Mark {
            allows_repeats: self.allow_duplicate_keys,
            has_binaries: self.edition != Edition::February2018,
            has_all_kinds: self.edition == Edition::V1_0,
        }
    }
}

/// Reads a text into a tree that borrows from it.
///
/// ```
/// let document = tagnom::mark::parse("[1 2] // two")?;
/// assert_eq!(document.root().children().count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Options::new().parse(text)
}

/// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
/// ```
/// let document = tagnom::mark::parse("[1 2] // two")?;
/// assert_eq!(tagnom::mark::write(&document)?, "[1,2]");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn write<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().write(tree)
}

/// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
/// Comments become pragmas. With `pretty` on, XML's indentation is dropped.
///
/// ```
/// let tree = tagnom::Document::new(tagnom::Element::new("a").attribute("id", "1"));
/// assert_eq!(tagnom::mark::write(tagnom::mark::convert(&tree)?.document())?, r#"{a id:"1"}"#);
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
/// assert_eq!(tagnom::mark::from_str::<Server>("{server port:80}")?.port, 80);
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    Options::new().from_str(text)
}
