//! The dialects, and the choice of one at run time.
//!
//! Read `json` first: it is the smallest, and the others have its files.

#![allow(clippy::duplicate_mod, reason = "each dialect mounts `functions.rs`")]
#![cfg_attr(
    not(any(
        feature = "jinxml",
        feature = "mark",
        feature = "minixml",
        feature = "xml",
        feature = "json"
    )),
    allow(unreachable_code, unused_variables, reason = "`Dialect` has no variants then")
)]

mod display;
#[cfg(feature = "jinxml")]
pub mod jinxml;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "mark")]
pub mod mark;
#[cfg(feature = "minixml")]
pub mod minixml;
#[cfg(feature = "xml")]
pub mod xml;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use crate::api::options::OptionsOf;
use crate::api::special::{arrays_option, markup_options, ordered_option};
use crate::api::syntax::{Sealed, Syntax};
use crate::error::quote;
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::convert::Target;
use crate::{Document, Error, ErrorKind, Tree};

/// Makes `Dialect`, and the `Options` of whichever dialect, from a list of features.
macro_rules! dialects {
    ($($(#[$doc:meta])* $variant:ident: $module:ident, $name:literal, $extensions:expr;)+) => {
        /// A dialect that is chosen at run time. It parses from, and displays as, its feature's name.
        ///
        /// ```
        /// # #[cfg(feature = "mark")] {
        /// let document = "mark".parse::<tagnom::Dialect>()?.parse("{br}")?;
        /// assert_eq!(document.root().name(), Some("br"));
        /// # }
        /// # Ok::<(), tagnom::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$doc])* #[cfg(feature = $name)] $variant,)+
            /// JSON with comments and trailing commas. It comes with the feature `json`, and its name is `jsonc`.
            #[cfg(feature = "json")]
            Jsonc,
        }

        #[derive(Clone, Debug)]
        pub enum Chosen {
            $(#[cfg(feature = $name)] $variant($module::options::$variant),)+
        }

        impl Dialect {
            /// One dialect for each feature that is on. `Jsonc` is a form of `Json`, and is not among them.
            pub const ALL: &'static [Self] = &[$(#[cfg(feature = $name)] Self::$variant,)+];

            /// Its feature's name, such as `minixml`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(#[cfg(feature = $name)] Self::$variant => $name,)+
                    #[cfg(feature = "json")]
                    Self::Jsonc => "jsonc",
                }
            }

            fn extensions(self) -> &'static [&'static str] {
                match self {
                    $(#[cfg(feature = $name)] Self::$variant => &$extensions,)+
                    #[cfg(feature = "json")]
                    Self::Jsonc => &["jsonc", "code-workspace"],
                }
            }

            /// Its default options, which have all its other functions as methods.
            pub fn options(self) -> Options {
                match self {
                    $(#[cfg(feature = $name)] Self::$variant => $module::Options::new().into(),)+
                    #[cfg(feature = "json")]
                    Self::Jsonc => json::Options::new().allow_comments(true).allow_trailing_commas(true).into(),
                }
            }
        }

        $(
            #[cfg(feature = $name)]
            impl From<$module::Options> for Options {
                fn from(options: $module::Options) -> Self {
                    Self { settings: options.settings, syntax: Chosen::$variant(options.syntax) }
                }
            }
        )+

        /// Evaluates an expression with the chosen dialect's own options.
        macro_rules! with_chosen {
            ($chosen:expr, $own:ident => $expression:expr) => {
                match *$chosen {
                    $(#[cfg(feature = $name)] Chosen::$variant(ref $own) => $expression,)+
                }
            };
        }
    };
}

dialects! {
    /// JinXML.
    Jinxml: jinxml, "jinxml", ["jinxml", "jinx"];
    /// Mark.
    Mark: mark, "mark", ["mark"];
    /// MParser's mini-XML.
    Minixml: minixml, "minixml", ["minixml"];
    /// XML 1.0.
    Xml: xml, "xml", [
        "xml", "svg", "xhtml", "rss", "atom", "plist", "xsd", "xsl", "xslt", "wsdl", "rdf", "opml",
        "kml", "gpx", "xlf", "xliff", "xaml", "resx", "csproj", "pom", "fodt", "fods", "fodp",
    ];
    /// JSON.
    Json: json, "json", ["json", "jsonl", "ndjson", "geojson"];
}

impl Dialect {
    fn with_forms() -> impl Iterator<Item = Self> {
        let forms: &[Self] = &[
            #[cfg(feature = "json")]
            Self::Jsonc,
        ];
        Self::ALL.iter().chain(forms).copied()
    }

    /// The dialect of files with this extension, which has no dot and may be in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let claims = |dialect: &Self| {
            dialect.extensions().iter().any(|own| own.eq_ignore_ascii_case(extension))
        };
        Self::with_forms().find(claims)
    }

    /// The dialect that the extension of `path` stands for. As in editors, `tsconfig*.json`, `jsconfig*.json`,
    /// `devcontainer.json` and the JSON files in `.vscode` have comments.
    #[cfg(feature = "std")]
    pub fn from_path(path: impl AsRef<std::path::Path>) -> Option<Self> {
        let path = path.as_ref();
        let extension = path.extension()?.to_str()?;
        let has_comments = extension.eq_ignore_ascii_case("json") && is_commented_by_custom(path);
        Self::from_extension(if has_comments { "jsonc" } else { extension })
    }

    /// Reads a text, with the default options.
    pub fn parse(self, text: &str) -> Result<Document<'_>, Error> {
        self.options().parse(text)
    }

    /// Finds the encoding of `bytes`, and reads them with the default options.
    pub fn parse_bytes(self, bytes: &[u8]) -> Result<Document<'_>, Error> {
        self.options().parse_bytes(bytes)
    }

    /// Writes a document or a node exactly, or gives an error.
    pub fn write<'a>(self, tree: impl Into<Tree<'a>>) -> Result<String, Error> {
        self.options().write(tree)
    }
}

#[cfg(feature = "std")]
fn is_commented_by_custom(path: &std::path::Path) -> bool {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    // `settings.json` may be named from inside its folder.
    let whole = std::path::absolute(path).unwrap_or_default();
    name.starts_with("tsconfig")
        || name.starts_with("jsconfig")
        || name.trim_start_matches('.') == "devcontainer"
        || whole.parent().is_some_and(|folder| folder.ends_with(".vscode"))
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::with_forms().find(|dialect| dialect.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let known =
                    Self::ALL.iter().map(|dialect| dialect.name()).collect::<Vec<_>>().join(", ");
                Error::plain(
                    ErrorKind::Unsupported,
                    format!("unknown dialect {}; this build has: {known}", quote(name)),
                )
            },
        )
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The options of a dialect that is chosen at run time. They come from [`Dialect::options`], or by
/// `into()` from any dialect's own.
pub type Options = OptionsOf<Chosen>;

/// # The options of some dialects
///
/// A dialect that has no use for one ignores it.
///
/// ```
/// # #[cfg(feature = "xml")] {
/// let options = "xml".parse::<tagnom::Dialect>()?.options().empty_elements(tagnom::EmptyElements::Spaced);
/// assert_eq!(options.write(&options.parse("<a/>")?)?, "<a />");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl Options {
    markup_options!();
    arrays_option!();
    ordered_option!();
}

impl Syntax for Chosen {}

impl Sealed for Chosen {
    fn detection(&self) -> Detection {
        with_chosen!(self, own => own.detection())
    }

    fn target(&self) -> Target {
        with_chosen!(self, own => own.target())
    }

    fn read<'src>(&self, settings: &Settings, text: &'src str) -> Result<Document<'src>, Error> {
        with_chosen!(self, own => own.read(settings, text))
    }

    fn read_into(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        with_chosen!(self, own => own.read_into(settings, text, out))
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        with_chosen!(self, own => own.boxed_machine(settings))
    }

    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(
        &self,
        settings: &Settings,
        text: &'de str,
    ) -> Option<T> {
        with_chosen!(self, own => own.read_directly(settings, text))
    }

    fn read_back<'src>(
        &self,
        settings: &Settings,
        text: &'src str,
        document: &Document<'_>,
    ) -> Result<Document<'src>, Error> {
        with_chosen!(self, own => own.read_back(settings, text, document))
    }

    #[cfg(feature = "preserve")]
    fn machine_to_read_back(
        &self,
        settings: &Settings,
        text: &str,
        document: &Document<'_>,
    ) -> Box<dyn DynMachine> {
        with_chosen!(self, own => own.machine_to_read_back(settings, text, document))
    }

    fn validate(
        &self,
        settings: &Settings,
        text: &str,
        document: &Document<'_>,
    ) -> Result<(), Error> {
        with_chosen!(self, own => own.validate(settings, text, document))
    }

    fn comments(
        &self,
        settings: &Settings,
        document: &Document<'_>,
    ) -> Vec<core::ops::Range<usize>> {
        with_chosen!(self, own => own.comments(settings, document))
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        with_chosen!(self, own => own.write_into(tree, layout, progress, out))
    }

    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut String) {
        with_chosen!(self, own => own.write_name(name, out))
    }
}
