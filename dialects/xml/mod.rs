//! XML 1.0, fifth edition, with Namespaces 1.0, DTDs and validation.
//!
//! ```
//! let text = "<!DOCTYPE a [<!ENTITY who 'world'>]><a xmlns='urn:x'>Hello, &who;</a>";
//! let document = tagnom::xml::parse(text)?;
//! assert_eq!(document.root().namespace(), Some("urn:x"));
//! assert_eq!(document.root().text(), "Hello, world");
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar
//!
//! ```text
//! document    ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
//! Misc        ::= Comment | PI | S
//! doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
//! element     ::= '<' Name (S Attribute)* S? ('/>' | '>' content '</' Name S? '>')
//! content     ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
//! ```
//!
//! These stand for productions 1 to 83, with every well-formedness constraint. Nothing outside the
//! input is read without a [`Resolver`]; an entity that is left unread becomes a node of its own.

// Read `parse` first, beside `grammar`. Tags and text are in `elements`.

mod attributes;
mod budget;
#[cfg(feature = "catalog")]
mod catalog;
mod dtd;
mod elements;
mod entities;
#[cfg(feature = "std")]
mod folder;
#[path = "../functions.rs"]
mod functions;
mod grammar;
mod keys;
mod literals;
#[cfg(feature = "std")]
mod location;
pub(super) mod options;
mod parse;
mod repair;
mod resolver;
mod validate;
mod violations;
mod write;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;

#[cfg(feature = "catalog")]
pub use catalog::CatalogResolver;
#[cfg(feature = "std")]
pub use folder::FolderResolver;
pub use repair::Repair;
use repair::Repairs;
pub use resolver::{ResolveError, Resolver, Resource};

pub use self::functions::*;
use self::options::Xml;
use crate::api::special::{markup_options, ordered_option};
use crate::api::syntax::{Sealed, Syntax, read_tree};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::run_whole;
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::convert::Target;
use crate::{Conversion, Document, Error, OptionsOf, Tree};

/// How to read and write XML.
pub type Options = OptionsOf<Xml>;

/// # XML's own options
///
/// ```
/// let options = tagnom::xml::Options::new().entity("and", "&").cdata(["code"]);
/// let document = options.parse("<code>a &and; b</code>")?;
/// assert_eq!(options.write(&document)?, "<code><![CDATA[a & b]]></code>");
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self::with(Xml {
            namespaces: true,
            validate: false,
            resolver: None,
            location: None,
            max_expansion: None,
            dtd: None,
            repairs: Repairs::NONE,
        })
    }

    /// Whether to resolve namespaces and hold names to their rules. On by default.
    #[must_use]
    pub fn namespaces(mut self, namespaces: bool) -> Self {
        self.syntax.namespaces = namespaces;
        self
    }

    /// Whether to validate against the DTD. Off by default. The error then holds
    /// [all](crate::Error::all) violations; a reader gives it at the end, and keeps all its input.
    /// `write_preserving` refuses an edit that makes the document invalid.
    #[must_use]
    pub fn validate(mut self, validate: bool) -> Self {
        self.syntax.validate = validate;
        self
    }

    /// Reads the external subset and external entities through `resolver`.
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.syntax.resolver = Some(Arc::new(resolver));
        self
    }

    /// Says where the document is, as the base that the resolver is given.
    #[must_use]
    pub fn location(mut self, location: &str) -> Self {
        self.syntax.location = Some(location.into());
        self
    }

    /// Sets the limit on what entities and default attributes add. By default it is 8 MiB, or 100
    /// times the input if that is more.
    #[must_use]
    pub fn max_expansion(mut self, bytes: u64) -> Self {
        self.syntax.max_expansion = Some(bytes);
        self
    }

    /// Reads this DTD in place of the document's external subset, or as the DTD of a document without one. The
    /// root may then have any name.
    #[must_use]
    pub fn dtd(mut self, dtd: Resource) -> Self {
        self.syntax.dtd = Some(Arc::new(dtd));
        self
    }

    /// Whether HTML's entities, such as `&nbsp;`, are known where no DTD declares them. Off by default.
    #[cfg(feature = "html")]
    #[must_use]
    pub fn html_entities(mut self, are_known: bool) -> Self {
        self.syntax.repairs.knows_html = are_known;
        self
    }

    /// Makes `&name;` stand for `text` where no DTD declares it. The text is never markup.
    #[must_use]
    pub fn entity(mut self, name: &str, text: &str) -> Self {
        Arc::make_mut(self.syntax.repairs.table.get_or_insert_default())
            .insert(name.into(), text.into());
        self
    }

    /// Whether to accept whitespace before `<?xml`, and a `&` that starts no reference. Off by default.
    #[must_use]
    pub fn lenient(mut self, is_lenient: bool) -> Self {
        self.syntax.repairs.is_lenient = is_lenient;
        self
    }

    /// Tells `listener` of each repair, and where it is.
    #[must_use]
    pub fn on_repair(
        mut self,
        listener: impl Fn(Repair, crate::Span) + Send + Sync + 'static,
    ) -> Self {
        self.syntax.repairs.listener = Some(Arc::new(listener));
        self
    }

    markup_options!();
    ordered_option!();
}

impl Syntax for Xml {}

impl Sealed for Xml {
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
        run_whole(parse::Parser::new(self, settings), text, out)
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        Box::new(parse::Parser::new(self, settings))
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        write::write(tree, self, layout, progress, out)
    }

    fn read_back<'src>(
        &self,
        settings: &Settings,
        text: &'src str,
        document: &crate::Document<'_>,
    ) -> Result<crate::Document<'src>, crate::Error> {
        self.without_limits(settings, text, document).parse(text)
    }

    #[cfg(feature = "preserve")]
    fn machine_to_read_back(
        &self,
        settings: &Settings,
        text: &str,
        document: &crate::Document<'_>,
    ) -> Box<dyn DynMachine> {
        let options = self.without_limits(settings, text, document);
        options.syntax.boxed_machine(&options.settings)
    }

    fn validate(
        &self,
        settings: &Settings,
        text: &str,
        document: &crate::Document<'_>,
    ) -> Result<(), crate::Error> {
        if !self.validate {
            return Ok(());
        }
        self.without_limits(settings, text, document).validate(true).parse(text).map(drop)
    }

    fn detection(&self) -> Detection {
        if self.repairs.is_lenient { Detection::LenientXml } else { Detection::Xml }
    }

    fn target(&self) -> Target {
        Target::Markup(write::profile(self))
    }
}

/// Reads a text into a tree that borrows from it.
///
/// ```
/// let document = tagnom::xml::parse("<a><b /><b></b></a>")?;
/// assert_eq!(document.root().children().count(), 2);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    Options::new().parse(text)
}

/// Writes a document or a node exactly, or gives an error. See [`Options::write`].
///
/// ```
/// let document = tagnom::xml::parse("<a><b /><b></b></a>")?;
/// assert_eq!(tagnom::xml::write(&document)?, "<a><b/><b/></a>");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn write<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().write(tree)
}

/// Reshapes a document from any dialect for this one. See [`Options::convert`].
///
/// An object becomes elements, and a key that starts with `@` an attribute.
///
/// ```
/// let tree = tagnom::Document::new(tagnom::Object::new().entry("a", tagnom::Object::new().entry("@id", 1)));
/// assert_eq!(tagnom::xml::write(tagnom::xml::convert(&tree)?.document())?, r#"<a id="1"/>"#);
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
/// assert_eq!(tagnom::xml::from_str::<Server>("<server port='80'/>")?.port, 80);
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    Options::new().from_str(text)
}
