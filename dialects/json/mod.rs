//! Strict JSON, as in RFC 8259. [Comments](Options::allow_comments) and
//! [trailing commas](Options::allow_trailing_commas) are read on request.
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
mod lenient;
mod parse;
mod write;

use alloc::boxed::Box;
use alloc::string::String;

use lenient::{Extensions, Lenient};

use crate::api::operations::Operations;
use crate::combinators::{Fault, json_string};
use crate::model::event::Receiver;
use crate::read::decode::Detection;
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::comments::Token;
use crate::write::convert::Target;
use crate::{Error, Tree};

/// How to read and write JSON.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) settings: Settings,
    allow_duplicate_keys: bool,
    extensions: Extensions,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            settings: Settings::DEFAULT,
            allow_duplicate_keys: true,
            extensions: Extensions::NONE,
        }
    }

    /// Whether to read `//` and `/* */` comments. Off by default. They are no nodes, but pretty output and
    /// `write_preserving` keep them.
    #[must_use]
    pub fn allow_comments(mut self, allow: bool) -> Self {
        self.extensions.comments = allow;
        self
    }

    /// Whether to read a comma after the last member of an array or object. Off by default.
    #[must_use]
    pub fn allow_trailing_commas(mut self, allow: bool) -> Self {
        self.extensions.trailing_commas = allow;
        self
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

    /// A machine of its own, so that strict JSON pays nothing for the extensions.
    fn lenient_machine(&self) -> Option<Runner<Lenient, true>> {
        let format = Lenient { due: parse::Due::default(), extensions: self.extensions };
        (self.extensions != Extensions::NONE)
            .then(|| Runner::new(format, self.settings.max_depth, self.allow_duplicate_keys))
    }

    #[inline(never)]
    fn read_leniently(
        machine: Runner<Lenient, true>,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        run_whole(machine, text, out)
    }
}

impl Operations for Options {
    fn settings(&self) -> &Settings {
        &self.settings
    }

    #[inline(always)]
    fn read_into(&self, text: &str, out: &mut impl Receiver) -> Result<bool, Error> {
        match self.lenient_machine() {
            Some(machine) => Self::read_leniently(machine, text, out),
            None => run_whole(self.machine(), text, out),
        }
    }

    fn boxed_machine(&self) -> Box<dyn DynMachine> {
        match self.lenient_machine() {
            Some(machine) => Box::new(machine),
            None => Box::new(self.machine()),
        }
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

    fn token(&self, text: &str) -> Option<Token> {
        let length = |rest: &str| text.len() - rest.len();
        match text.as_bytes() {
            [b'"', ..] => {
                json_string::<_, Fault<_>>(text).ok().map(|(rest, _)| Token::Quoted(length(rest)))
            }
            [b'/', ..] => lenient::comment(text).ok().map(|(rest, _)| Token::Comment(length(rest))),
            _ => None,
        }
    }

    fn write_name(&self, name: &str, out: &mut String) {
        crate::write::push_string(name, out);
    }

    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Option<T> {
        // Text with comments fails here, and is then read from its tree.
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
