//! The options of every dialect and format, and the methods that set them.

use alloc::string::String;

use crate::settings::Settings;
use crate::{EmptyElements, Encoding, LineEnd};

/// How to read and write the syntax `S`. Name it by an alias: a dialect's `Options`,
/// [`Options`](crate::Options) for one that is chosen at run time, or
/// [`format::Options`](crate::format::Options) for a format of your own.
#[derive(Clone, Debug)]
pub struct OptionsOf<S> {
    pub(crate) settings: Settings,
    /// The options that only this syntax has.
    pub(crate) syntax: S,
}

/// A syntax that has elements.
pub(crate) trait HasElements {}

/// One that may be XML or mini-XML.
pub(crate) trait IsMarkup {}

/// One that may be JSON, or have only its shapes.
pub(crate) trait IsJson {}

/// One that may be either side of a conversion between XML and JSON.
pub(crate) trait HasOrderedForm {}

impl<S> OptionsOf<S> {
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

    /// Sets the limit on nesting through serde, 128 by default. Each level takes stack.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn max_serde_depth(mut self, depth: usize) -> Self {
        self.settings.max_serde_depth = depth;
        self
    }

    /// Makes serde run each `Deserialize` exactly once, for types with side effects. It then can't ask a
    /// type what it wants, so on elements a `Vec` without members needs `#[serde(default)]`, and
    /// flattened or tagged content is given a number wherever a text looks like one.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn single_pass(mut self, single_pass: bool) -> Self {
        self.settings.is_single_pass = single_pass;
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

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S: HasElements> OptionsOf<S> {
    /// Whether serde gives an element's text to a string without the whitespace around it. Off by
    /// default. Attributes stay as they are.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn trim_text(mut self, trim: bool) -> Self {
        self.settings.trim_text = trim;
        self
    }

    /// Makes serde refuse a document whose root is not an element of this name: `x` with any
    /// prefix, `p:x` or `{uri}x`. By default the root's name only picks an enum's variant.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn expect_root(mut self, name: &str) -> Self {
        self.settings.expected_root = Some(name.into());
        self
    }
}

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S: IsMarkup> OptionsOf<S> {
    /// Whether to write an XML declaration. By default a document has one if it had one.
    #[must_use]
    pub fn declaration(mut self, declaration: bool) -> Self {
        self.settings.layout.declaration = Some(declaration);
        self
    }

    /// Chooses between `<e/>`, `<e />` and `<e></e>`.
    #[must_use]
    pub fn empty_elements(mut self, form: EmptyElements) -> Self {
        self.settings.layout.empty_elements = form;
        self
    }

    /// Names the elements, with any prefixes, whose text is written as CDATA. Mini-XML has none.
    #[must_use]
    pub fn cdata(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.settings.layout.cdata = names.into_iter().map(|name| name.as_ref().into()).collect();
        self
    }

    /// Names the root element that serde writes in XML and mini-XML. By default it is the
    /// struct's name, or `root`.
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn root_name(mut self, name: &str) -> Self {
        self.settings.root_name = Some(name.into());
        self
    }
}

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S: IsJson> OptionsOf<S> {
    /// Names the elements, with any prefixes, that [`convert`](Self::convert) makes an array in JSON
    /// even if there is only one.
    #[must_use]
    pub fn arrays(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.settings.arrays = names.into_iter().map(|name| name.as_ref().into()).collect();
        self
    }
}

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S: HasOrderedForm> OptionsOf<S> {
    /// Whether [`convert`](Self::convert) goes between XML and JSON by the ordered form, which loses
    /// nothing: an element is `[name, {attributes}, children…]`. Off by default.
    #[must_use]
    pub fn ordered(mut self, is_ordered: bool) -> Self {
        self.settings.is_ordered = is_ordered;
        self
    }
}
