//! JSONPath, as in RFC 9535, on a tree from any dialect. It sees elements as conversion to JSON gives them.
//!
//! ```
//! # #[cfg(feature = "json")] {
//! use tagnom::jsonpath::JsonPath;
//!
//! let document = tagnom::json::parse(r#"{"teas": [{"price": 9}, {"price": 3}]}"#)?;
//! let cheap = JsonPath::new("$.teas[?@.price < 5]")?.evaluate(&document)?;
//! assert_eq!(cheap.paths(), ["$['teas'][1]"]);
//! # }
//! # Ok::<(), tagnom::Error>(())
//! ```

// Read `query` first: `parse` makes one, and `evaluate` runs it.

mod evaluate;
mod parse;
mod pattern;
mod query;
mod selection;
mod stream;

use core::fmt;
use std::string::String;
use std::vec::Vec;

use query::Compiled;
pub use selection::Selection;

pub use super::{Match, Matches};
use crate::{Error, Node, Reader, Tree};

/// A compiled query. Its root is a `&Document` or a [`Node`].
#[derive(Clone)]
pub struct JsonPath {
    text: String,
    compiled: Compiled,
    max_steps: Option<u64>,
    arrays: Vec<String>,
}

impl JsonPath {
    /// Compiles a query of at most 64 KiB and 64 levels of brackets.
    pub fn new(query: &str) -> Result<Self, Error> {
        Self::with_variables(query, &[])
    }

    /// Compiles a query whose filters may use `$name` for each of these names. The RFC has no variables.
    pub fn with_variables(query: &str, names: &[&str]) -> Result<Self, Error> {
        Ok(Self {
            compiled: parse::compile(query, names)?,
            text: query.into(),
            max_steps: None,
            arrays: Vec::new(),
        })
    }

    /// Names the elements that it sees as an array even if there is only one, as `arrays` does for a conversion.
    /// Without that, `$.c.v[*]` selects the items of two `v`, but the members of one.
    #[must_use]
    pub fn arrays(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.arrays = names.into_iter().map(|name| name.as_ref().into()).collect();
        self
    }

    /// Bounds the work of one evaluation, at about one step for each node looked at. A query can select a
    /// node any number of times, so there is a default: 16 million, and 64 for each node of the document.
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.max_steps = Some(steps);
        self
    }

    /// The literal patterns in it that are no I-Regexp (RFC 9485), such as `\w`. They match nothing.
    pub fn invalid_patterns(&self) -> impl Iterator<Item = &str> {
        self.compiled.invalid_patterns.iter().map(String::as_str)
    }

    /// The nodes that it selects. See [`Selection::nodes`].
    pub fn select<'a>(&self, root: impl Into<Tree<'a>>) -> Result<Vec<Node<'a>>, Error> {
        Ok(self.evaluate(root)?.nodes())
    }

    /// What it selects, with values and paths.
    pub fn evaluate<'a>(&self, root: impl Into<Tree<'a>>) -> Result<Selection<'a>, Error> {
        self.evaluate_with(root, &[])
    }

    /// The same, given the values of its variables, in the order of their names.
    pub fn evaluate_with<'a>(
        &self,
        root: impl Into<Tree<'a>>,
        variables: &[Node<'_>],
    ) -> Result<Selection<'a>, Error> {
        Selection::new(root.into().root, &self.arrays, |root| {
            evaluate::run(&self.compiled, root, variables, self.max_steps)
        })
    }

    /// The matches in JSON of any length. Give it a reader that has not begun.
    ///
    /// # Errors
    /// If the query has more than single names, indexes from the start and `*`. The error says what.
    pub fn stream<'a>(&'a self, reader: Reader<'a>) -> Result<Matches<'a>, Error> {
        Ok(Matches::new(reader, stream::PathMatcher::new(&self.compiled)?))
    }

    /// Why [`stream`](Self::stream) would refuse it, if it would.
    pub fn check_streaming(&self) -> Result<(), Error> {
        stream::PathMatcher::new(&self.compiled).map(drop)
    }
}

impl fmt::Debug for JsonPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("JsonPath").field(&self.text).finish()
    }
}
