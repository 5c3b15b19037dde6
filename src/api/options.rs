//! The options of every dialect and format, and the methods that set them.

use alloc::string::String;

use super::syntax::Syntax;
use crate::settings::Settings;
use crate::{Encoding, LineEnd};

/// How to read and write the [`Syntax`] `S`. Name it by an alias: a dialect's `Options`,
/// [`Options`](crate::Options) for one that is chosen at run time, or
/// [`format::Options`](crate::format::Options) for a format of your own.
///
/// ```
/// # #[cfg(feature = "json")] {
/// let options = tagnom::json::Options::new().allow_comments(true).final_newline(true);
/// let document = options.parse("[1, /* two */ 2]")?;
/// assert_eq!(options.write(&document)?, "[1,2]\n");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
///
/// | To | Set | Call |
/// |---|---|---|
/// | [Read a tree](#reading-a-tree) | [Limits and the encoding](#options-for-reading) | [`parse`](Self::parse), [`parse_bytes`](Self::parse_bytes) |
/// | [Read events](#reading-events) | The same | [`reader`](Self::reader), [`push_reader`](Self::push_reader) |
/// | [Write a tree](#writing) | [The layout](#options-for-writing) | [`write`](Self::write), [`convert`](Self::convert) |
/// | [Use your own types](#your-own-types) | [Options for serde](#options-for-serde) | `from_str`, `to_string` |
///
/// The options that only one syntax has come last here, and first on the page of its alias.
#[derive(Clone, Debug)]
pub struct OptionsOf<S> {
    pub(crate) settings: Settings,
    /// The options that only this syntax has.
    pub(crate) syntax: S,
}

/// # Options for reading
///
/// ```
/// # #[cfg(feature = "json")] {
/// let options = tagnom::json::Options::new().max_depth(2);
/// assert!(options.parse("[[1]]").is_ok());
/// assert_eq!(options.parse("[[[1]]]").unwrap_err().kind(), tagnom::ErrorKind::DepthLimit);
/// # }
/// ```
impl<S: Syntax> OptionsOf<S> {
    pub(crate) const fn with(syntax: S) -> Self {
        Self { settings: Settings::DEFAULT, syntax }
    }

    /// Sets the limit on nesting, 1,024 by default. Any value is safe, as nothing recurses.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.settings.max_depth = depth;
        self
    }

    /// Names the encoding of bytes that have no byte-order mark.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.settings.encoding = Some(encoding);
        self
    }

    /// Makes [`parse_recovering`](Self::parse_recovering) stop at this many errors. By default there is no limit.
    #[cfg(feature = "recovery")]
    #[must_use]
    pub fn max_errors(mut self, count: usize) -> Self {
        self.settings.max_errors = count.max(1);
        self
    }
}

/// # Options for writing
///
/// ```
/// # #[cfg(feature = "json")] {
/// let options = tagnom::json::Options::new().pretty(true).indent("\t").line_end(tagnom::LineEnd::CrLf);
/// assert_eq!(options.write(&options.parse(r#"{"a": 1}"#)?)?, "{\r\n\t\"a\": 1\r\n}");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl<S: Syntax> OptionsOf<S> {
    /// Whether to write indented lines. Off by default.
    #[must_use]
    pub fn pretty(mut self, pretty: bool) -> Self {
        self.settings.layout.pretty = pretty;
        self
    }

    /// Sets one level of indentation, two spaces by default. It may hold spaces and tabs.
    #[must_use]
    pub fn indent(mut self, indent: &str) -> Self {
        self.settings.layout.indent = String::from(indent).into();
        self
    }

    /// Sets what ends a written line, LF by default.
    #[must_use]
    pub fn line_end(mut self, line_end: LineEnd) -> Self {
        self.settings.layout.line_end = line_end.as_str();
        self
    }

    /// Whether the output ends with a line break. Off by default.
    #[must_use]
    pub fn final_newline(mut self, final_newline: bool) -> Self {
        self.settings.layout.final_newline = final_newline;
        self
    }
}

/// # Options for serde
///
/// ```
/// # #[cfg(feature = "xml")] {
/// let options = tagnom::xml::Options::new().trim_text(true).expect_root("host");
/// assert_eq!(options.from_str::<String>("<host> db </host>")?, "db");
/// assert!(options.from_str::<String>("<port>80</port>").is_err());
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
#[cfg(feature = "serde")]
impl<S: Syntax> OptionsOf<S> {
    /// Sets the limit on nesting through serde, 128 by default. Each level takes stack.
    #[must_use]
    pub fn max_serde_depth(mut self, depth: usize) -> Self {
        self.settings.max_serde_depth = depth;
        self
    }

    /// Makes serde run each `Deserialize` exactly once, for types with side effects. It then can't ask a
    /// type what it wants, so on elements a `Vec` without members needs `#[serde(default)]`, and
    /// flattened or tagged content is given a number wherever a text looks like one.
    #[must_use]
    pub fn single_pass(mut self, single_pass: bool) -> Self {
        self.settings.is_single_pass = single_pass;
        self
    }

    /// Whether serde gives an element's text to a string without the whitespace around it. Off by
    /// default. Attributes stay as they are.
    #[must_use]
    pub fn trim_text(mut self, trim: bool) -> Self {
        self.settings.trim_text = trim;
        self
    }

    /// Makes serde refuse a document whose root is not an element of this name: `x` with any
    /// prefix, `p:x` or `{uri}x`. By default the root's name only picks an enum's variant.
    #[must_use]
    pub fn expect_root(mut self, name: &str) -> Self {
        self.settings.expected_root = Some(name.into());
        self
    }
}
