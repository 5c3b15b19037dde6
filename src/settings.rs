//! The options that every dialect has.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Encoding;
use crate::model::DEFAULT_MAX_DEPTH;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub max_depth: usize,
    pub encoding: Option<Encoding>,
    #[cfg(feature = "recovery")]
    pub max_errors: usize,
    pub layout: Layout,
    #[cfg(feature = "serde")]
    pub max_serde_depth: usize,
    #[cfg(feature = "serde")]
    pub root_name: Option<String>,
    #[cfg(feature = "serde")]
    pub expected_root: Option<String>,
    #[cfg(feature = "serde")]
    pub trim_text: bool,
    #[cfg(feature = "serde")]
    pub is_single_pass: bool,
    /// The elements that become an array in JSON even if there is one.
    pub arrays: Vec<String>,
    pub is_ordered: bool,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        max_depth: DEFAULT_MAX_DEPTH,
        encoding: None,
        #[cfg(feature = "recovery")]
        max_errors: usize::MAX,
        layout: Layout::DEFAULT,
        #[cfg(feature = "serde")]
        max_serde_depth: 128,
        #[cfg(feature = "serde")]
        root_name: None,
        #[cfg(feature = "serde")]
        expected_root: None,
        #[cfg(feature = "serde")]
        trim_text: false,
        #[cfg(feature = "serde")]
        is_single_pass: false,
        arrays: Vec::new(),
        is_ordered: false,
    };
}

/// What ends a written line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnd {
    /// As on Unix.
    #[default]
    Lf,
    /// As on Windows.
    CrLf,
}

/// How XML's elements without children are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EmptyElements {
    /// `<e/>`
    #[default]
    Short,
    /// `<e />`
    Spaced,
    /// `<e></e>`
    Expanded,
}

/// How text is laid out.
#[cfg_attr(
    not(all(feature = "json", feature = "xml")),
    allow(dead_code, reason = "each family of dialects reads its own fields")
)]
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub pretty: bool,
    /// Whether pretty output gets its spaces but no lines.
    pub is_one_line: bool,
    pub indent: Cow<'static, str>,
    /// What comes before the indentation of every line but the first.
    pub margin: String,
    pub line_end: &'static str,
    pub final_newline: bool,
    /// Whether to write an XML declaration, if the tree is not to decide.
    pub declaration: Option<bool>,
    pub empty_elements: EmptyElements,
    /// The elements whose text is written as CDATA.
    pub cdata: Vec<String>,
    /// The quote around XML's attributes, if their values are not to decide. In other dialects, `"` asks
    /// for JSON's strings and keys.
    pub quote: Option<u8>,
}

impl Layout {
    pub const DEFAULT: Self = Self {
        pretty: false,
        is_one_line: false,
        indent: Cow::Borrowed("  "),
        margin: String::new(),
        line_end: "\n",
        final_newline: false,
        declaration: None,
        empty_elements: EmptyElements::Short,
        cdata: Vec::new(),
        quote: None,
    };

    /// Indentation stops growing here, or deep trees would give output of quadratic size.
    const MAX_LEVEL: usize = 64;

    #[cfg(any(
        feature = "jinxml",
        feature = "mark",
        feature = "json",
        feature = "minixml",
        feature = "xml"
    ))]
    pub fn indent_width(&self, level: usize) -> usize {
        self.margin.len() + self.indent.len() * level.min(Self::MAX_LEVEL)
    }

    pub fn new_line(&self, level: usize, out: &mut String) {
        out.extend([self.line_end, &self.margin]);
        out.extend(core::iter::repeat_n(&*self.indent, level.min(Self::MAX_LEVEL)));
    }

    /// Adds a text whose line breaks are all LF, and mean the same as any other.
    #[cfg_attr(
        not(any(
            feature = "jinxml",
            feature = "mark",
            feature = "json",
            feature = "minixml",
            feature = "xml"
        )),
        allow(dead_code, reason = "only dialects write comments")
    )]
    pub fn push_lines(&self, text: &str, out: &mut String) {
        for (index, line) in text.split('\n').enumerate() {
            out.extend([if index > 0 { self.line_end } else { "" }, line]);
        }
    }
}

impl LineEnd {
    pub(crate) const fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
        }
    }
}
