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

mod budget;
#[cfg(feature = "catalog")]
mod catalog;
mod dtd;
mod entities;
#[cfg(feature = "std")]
mod folder;
mod grammar;
mod included;
mod literals;
#[cfg(feature = "std")]
mod location;
mod parse;
mod repair;
mod resolver;
mod validate;
mod violations;
mod write;

use alloc::sync::Arc;
use core::fmt;

#[cfg(feature = "catalog")]
pub use catalog::CatalogResolver;
#[cfg(feature = "std")]
pub use folder::FolderResolver;
pub use repair::Repair;
use repair::Repairs;
pub use resolver::{ResolveError, Resolver, Resource};

use crate::api::operations::Operations;
use crate::read::decode::Detection;
use crate::settings::Settings;
use crate::write::convert::Target;

/// How to read and write XML.
#[derive(Clone)]
pub struct Options {
    pub(super) settings: Settings,
    namespaces: bool,
    validate: bool,
    resolver: Option<Arc<dyn Resolver>>,
    location: Option<Arc<str>>,
    max_expansion: Option<u64>,
    dtd: Option<Arc<Resource>>,
    repairs: Repairs,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            settings: Settings::DEFAULT,
            namespaces: true,
            validate: false,
            resolver: None,
            location: None,
            max_expansion: None,
            dtd: None,
            repairs: Repairs::NONE,
        }
    }

    /// Whether to resolve namespaces and hold names to their rules. On by default.
    #[must_use]
    pub fn namespaces(mut self, namespaces: bool) -> Self {
        self.namespaces = namespaces;
        self
    }

    /// Whether to validate against the DTD. Off by default. The error then holds
    /// [all](crate::Error::all) violations; a reader gives it at the end, and keeps all its input.
    /// `write_preserving` refuses an edit that makes the document invalid.
    #[must_use]
    pub fn validate(mut self, validate: bool) -> Self {
        self.validate = validate;
        self
    }

    /// Reads the external subset and external entities through `resolver`.
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolver = Some(Arc::new(resolver));
        self
    }

    /// Says where the document is, as the base that the resolver is given.
    #[must_use]
    pub fn location(mut self, location: &str) -> Self {
        self.location = Some(location.into());
        self
    }

    /// Sets the limit on what entities and default attributes add. By default it is 8 MiB, or 100
    /// times the input if that is more.
    #[must_use]
    pub fn max_expansion(mut self, bytes: u64) -> Self {
        self.max_expansion = Some(bytes);
        self
    }

    /// Reads this DTD in place of the document's external subset, or as the DTD of a document without one. The
    /// root may then have any name.
    #[must_use]
    pub fn dtd(mut self, dtd: Resource) -> Self {
        self.dtd = Some(Arc::new(dtd));
        self
    }

    /// Whether HTML's entities, such as `&nbsp;`, are known where no DTD declares them. Off by default.
    #[cfg(feature = "html")]
    #[must_use]
    pub fn html_entities(mut self, are_known: bool) -> Self {
        self.repairs.knows_html = are_known;
        self
    }

    /// Makes `&name;` stand for `text` where no DTD declares it. The text is never markup.
    #[must_use]
    pub fn entity(mut self, name: &str, text: &str) -> Self {
        Arc::make_mut(self.repairs.table.get_or_insert_default()).insert(name.into(), text.into());
        self
    }

    /// Whether to accept whitespace before `<?xml`, and a `&` that starts no reference. Off by default.
    #[must_use]
    pub fn lenient(mut self, is_lenient: bool) -> Self {
        self.repairs.is_lenient = is_lenient;
        self
    }

    /// Tells `listener` of each repair, and where it is.
    #[must_use]
    pub fn on_repair(
        mut self,
        listener: impl Fn(Repair, crate::Span) + Send + Sync + 'static,
    ) -> Self {
        self.repairs.listener = Some(Arc::new(listener));
        self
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

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("settings", &self.settings)
            .field("namespaces", &self.namespaces)
            .field("validate", &self.validate)
            .field("has_resolver", &self.resolver.is_some())
            .field("location", &self.location)
            .field("max_expansion", &self.max_expansion)
            .finish_non_exhaustive()
    }
}

impl Operations for Options {
    machine_methods!();

    fn read_back<'src>(
        &self,
        text: &'src str,
        document: &crate::Document<'_>,
    ) -> Result<crate::Document<'src>, crate::Error> {
        self.without_limits(text, document).parse(text)
    }

    fn validate(&self, text: &str, document: &crate::Document<'_>) -> Result<(), crate::Error> {
        if !self.validate {
            return Ok(());
        }
        self.without_limits(text, document).validate(true).parse(text).map(drop)
    }

    fn detection(&self) -> Detection {
        if self.repairs.is_lenient { Detection::LenientXml } else { Detection::Xml }
    }

    fn target(&self) -> Target {
        Target::Markup(write::profile(self))
    }
}

dialect_functions! {
    /// ```
    /// let document = tagnom::xml::parse("<a><b /><b></b></a>")?;
    /// assert_eq!(document.root().children().count(), 2);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    parse;
    /// ```
    /// let document = tagnom::xml::parse("<a><b /><b></b></a>")?;
    /// assert_eq!(tagnom::xml::write(&document)?, "<a><b/><b/></a>");
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    write;
    /// An object becomes elements, and a key that starts with `@` an attribute.
    ///
    /// ```
    /// let tree = tagnom::Document::new(tagnom::Object::new().entry("a", tagnom::Object::new().entry("@id", 1)));
    /// assert_eq!(tagnom::xml::write(tagnom::xml::convert(&tree)?.document())?, r#"<a id="1"/>"#);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    convert;
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Server { port: u16 }
    ///
    /// assert_eq!(tagnom::xml::from_str::<Server>("<server port='80'/>")?.port, 80);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    from_str;
}
