//! The mini-XML of MParser: elements, attributes, text and comments, in Latin-1's characters.
//!
//! ```
//! let document = tagnom::minixml::parse("<note to='Zoë'>Fish &amp; chips</note>")?;
//! assert_eq!(document.root().text(), "Fish & chips");
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar
//!
//! ```text
//! Document  ::= XMLDecl? (Comment | S)* Element (Comment | S)*
//! XMLDecl   ::= '<?xml' VersionInfo? EncodingDecl? SDDecl? S? '?>'
//! Element   ::= '<' Name (S Attribute)* S? ('/>' | '>' Content '</' Name S? '>')
//! Attribute ::= Name S? '=' S? ('"' CharData '"' | "'" CharData "'")
//! Content   ::= CharData? ((Element | Comment) CharData?)*
//! Char      ::= #x9 | #xA | #xD | [#x20-#xFF]
//! ```
//!
//! Whatever it accepts is XML, and gives the same tree there, except that the declaration may lack
//! its version.

// Read `grammar` first.

#[path = "../functions.rs"]
mod functions;
mod grammar;
mod hints;
mod hooks;
pub(super) mod options;
mod write;

use alloc::boxed::Box;
use alloc::string::String;

pub use self::functions::*;
use self::grammar::{Grammar, Stage};
use self::options::Minixml;
use crate::api::special::{markup_options, ordered_option};
use crate::api::syntax::{Sealed, Syntax, read_tree};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::convert::Target;
use crate::write::{Progress, markup};
use crate::{Conversion, Document, Error, OptionsOf, Tree};

/// How to read and write mini-XML.
pub type Options = OptionsOf<Minixml>;

/// # Mini-XML's own options
///
/// ```
/// let options = tagnom::minixml::Options::new().empty_elements(tagnom::EmptyElements::Expanded);
/// assert_eq!(options.write(&options.parse("<a/>")?)?, "<a></a>");
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self::with(Minixml)
    }

    markup_options!();
    ordered_option!();
}

#[inline]
fn runner(settings: &Settings) -> Runner<Grammar> {
    Runner::new(Grammar { stage: Stage::Start }, settings.max_depth, false)
}

impl Syntax for Minixml {}

impl Sealed for Minixml {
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
        run_whole(runner(settings), text, out)
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        Box::new(runner(settings))
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        markup::write(tree, write::PROFILE, layout, progress, out)
    }

    fn detection(&self) -> Detection {
        Detection::MiniXml
    }

    fn target(&self) -> Target {
        Target::Markup(write::PROFILE)
    }
}

/// Reads a text into a tree that borrows from it.
///
/// ```
/// let document = tagnom::minixml::parse("<a><b /><b></b></a>")?;
/// assert_eq!(document.root().children().count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Options::new().parse(text)
}

/// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
/// ```
/// let document = tagnom::minixml::parse("<a><b /><b></b></a>")?;
/// assert_eq!(tagnom::minixml::write(&document)?, "<a><b/><b/></a>");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn write<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().write(tree)
}

/// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
/// It maps as for XML, and drops instructions and the DOCTYPE.
///
/// ```
/// let tree = tagnom::Document::new(tagnom::Object::new().entry("a", tagnom::Object::new().entry("@id", 1)));
/// assert_eq!(tagnom::minixml::write(tagnom::minixml::convert(&tree)?.document())?, r#"<a id="1"/>"#);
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
/// assert_eq!(tagnom::minixml::from_str::<Server>("<server port='80'/>")?.port, 80);
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    Options::new().from_str(text)
}
