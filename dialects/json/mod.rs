//! Strict JSON, as in RFC 8259.
//!
//! ```
//! let document = tagnom::json::parse(r#"{"port": 8080, "id": 12345678901234567890123}"#)?;
//! assert_eq!(document.root().get("port").and_then(|port| port.as_u64()), Some(8080));
//! assert_eq!(tagnom::json::write(&document)?, r#"{"port":8080,"id":12345678901234567890123}"#);
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar
//!
//! ```text
//! JSON-text = value
//! value     = false / null / true / object / array / number / string
//! object    = "{" [ member *( "," member ) ] "}"
//! member    = string ":" value
//! array     = "[" [ value *( "," value ) ] "]"
//! ```
//!
//! Numbers keep every digit. A lone surrogate is an error, and a byte-order mark is skipped.

mod grammar;
mod hints;
mod parse;
mod write;

use crate::convert::Target;
use crate::decode::Detection;
use crate::engine::Runner;
use crate::operations::Operations;
use crate::options::Settings;

/// How to read and write JSON.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) settings: Settings,
    allow_duplicate_keys: bool,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { settings: Settings::DEFAULT, allow_duplicate_keys: true }
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. On by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.allow_duplicate_keys = allow;
        self
    }

    arrays_method!();
    ordered_method!();
    options_methods!();
    preserving_methods!();

    #[inline]
    fn machine(&self) -> Runner<parse::Due, true> {
        Runner::new(parse::Due::default(), self.settings.max_depth, self.allow_duplicate_keys)
    }
}

impl Operations for Options {
    machine_methods!();

    fn write_name(&self, name: &str, out: &mut alloc::string::String) {
        crate::write::push_string(name, out);
    }

    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Option<T> {
        crate::serde::read_text(&mut self.machine(), text, &self.settings)
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        Target::Json { allows_repeats: self.allow_duplicate_keys }
    }
}

dialect_functions! {
    /// ```
    /// let document = tagnom::json::parse("[1, 2]")?;
    /// assert_eq!(document.root().children().count(), 2);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    parse;
    /// ```
    /// let document = tagnom::json::parse("[1, 2]")?;
    /// assert_eq!(tagnom::json::write(&document)?, "[1,2]");
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    write;
    /// An element becomes an object, with `@` before the keys of its attributes.
    ///
    /// ```
    /// let tree = tagnom::Document::new(tagnom::Element::new("a").attribute("id", "1"));
    /// assert_eq!(tagnom::json::write(tagnom::json::convert(&tree)?.document())?, r#"{"a":{"@id":"1"}}"#);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    convert;
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Server { port: u16 }
    ///
    /// assert_eq!(tagnom::json::from_str::<Server>(r#"{"port": 80}"#)?.port, 80);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    from_str;
}
