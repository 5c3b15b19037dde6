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

use crate::api::operations::Operations;
use crate::read::decode::Detection;
use crate::settings::Settings;
use crate::write::convert::Target;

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

    markup_methods!();
    element_methods!();
    options_methods!();
    preserving_methods!();

    #[inline]
    fn machine(&self) -> parse::Parser {
        parse::Parser::new(self)
    }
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

dialect_functions! {
    /// ```
    /// let document = tagnom::minixml::parse("<a><b /><b></b></a>")?;
    /// assert_eq!(document.root().children().count(), 2);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    parse;
    /// ```
    /// let document = tagnom::minixml::parse("<a><b /><b></b></a>")?;
    /// assert_eq!(tagnom::minixml::write(&document)?, "<a><b/><b/></a>");
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    write;
    /// It maps as for XML, and drops instructions and the DOCTYPE.
    ///
    /// ```
    /// let tree = tagnom::Document::new(tagnom::Object::new().entry("a", tagnom::Object::new().entry("@id", 1)));
    /// assert_eq!(tagnom::minixml::write(tagnom::minixml::convert(&tree)?.document())?, r#"<a id="1"/>"#);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    convert;
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Server { port: u16 }
    ///
    /// assert_eq!(tagnom::minixml::from_str::<Server>("<server port='80'/>")?.port, 80);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    from_str;
}
