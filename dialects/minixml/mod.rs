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

mod grammar;
mod parse;
mod write;

use crate::convert::Target;
use crate::decode::Detection;
use crate::operations::Operations;
use crate::options::Settings;

/// How to read and write mini-XML.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) settings: Settings,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { settings: Settings::DEFAULT }
    }

    root_name_method!();
    element_methods!();
    options_methods!();
}

impl Operations for Options {
    machine_methods!();

    fn detection(&self) -> Detection {
        Detection::MiniXml
    }

    fn target(&self) -> Target {
        Target::Markup(write::PROFILE)
    }
}

dialect_functions!();
