//! Mark as of February 2018: JSON with elements and pragmas, both in braces.
//!
//! ```
//! let document = tagnom::mark::parse("{p size:[1 2] 'Hello, ' {em 'world'}}")?;
//! assert_eq!(document.root().text(), "Hello, world");
//! # Ok::<(), tagnom::Error>(())
//! ```
//!
//! # Grammar
//!
//! ```text
//! value       ::= null | boolean | number | string | array | json_object | mark_object | mark_pragma
//! array       ::= '[' (value ','?)* ']'
//! json_object ::= '{' (key ':' value ','?)* '}'
//! mark_object ::= '{' key (key ':' value ','?)* (string | json_object | mark_object | mark_pragma)* '}'
//! key         ::= string | identifier
//! identifier  ::= [a-zA-Z_$] [a-zA-Z0-9_$.-]*
//! mark_pragma ::= '{' ('\' [{}:;] | [^{}:;])+ '}'      where that is no object
//! ```
//!
//! Strings take single, double or triple quotes. Numbers may be `.5`, `5.`, `+1`, `Infinity` or
//! `NaN`. `//` and `/* */` comments may stand between tokens.

mod dead_ends;
mod grammar;
mod parse;
mod write;

use crate::convert::Target;
use crate::decode::Detection;
use crate::operations::Operations;
use crate::options::Settings;
use crate::write::comments::Token;

/// How to read and write Mark.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) settings: Settings,
    allow_duplicate_keys: bool,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { settings: Settings::DEFAULT, allow_duplicate_keys: false }
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.allow_duplicate_keys = allow;
        self
    }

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

    fn write_name(&self, name: &str, out: &mut alloc::string::String) {
        write::push_key(name, out);
    }

    fn token(&self, text: &str) -> Option<Token> {
        let length = |rest: &str| text.len() - rest.len();
        match text.as_bytes() {
            [b'"' | b'\'', ..] => {
                grammar::string(text).ok().map(|(rest, _)| Token::Quoted(length(rest)))
            }
            [b'/', ..] => grammar::comment(text).ok().map(|(rest, _)| Token::Comment(length(rest))),
            _ => None,
        }
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        Target::Mark { allows_repeats: self.allow_duplicate_keys }
    }
}

dialect_functions! {
    /// ```
    /// let document = tagnom::mark::parse("[1 2] // two")?;
    /// assert_eq!(document.root().children().count(), 2);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    parse;
    /// ```
    /// let document = tagnom::mark::parse("[1 2] // two")?;
    /// assert_eq!(tagnom::mark::write(&document)?, "[1,2]");
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    write;
    /// Comments become pragmas. With `pretty` on, XML's indentation is dropped.
    ///
    /// ```
    /// let tree = tagnom::Document::new(tagnom::Element::new("a").attribute("id", "1"));
    /// assert_eq!(tagnom::mark::write(tagnom::mark::convert(&tree)?.document())?, r#"{a id:"1"}"#);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    convert;
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Server { port: u16 }
    ///
    /// assert_eq!(tagnom::mark::from_str::<Server>("{server port:80}")?.port, 80);
    /// # Ok::<(), tagnom::Error>(())
    /// ```
    from_str;
}
