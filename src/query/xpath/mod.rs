//! XPath 1.0, on a tree from any dialect.
//!
//! ```
//! # #[cfg(feature = "xml")] {
//! use tagnom::xpath::XPath;
//!
//! let document = tagnom::xml::parse("<shop><tea price='3'>Assam</tea><tea price='9'>Uji</tea></shop>")?;
//! let cheap = XPath::new("//tea[@price < 5]")?.select(&document)?;
//! assert_eq!((&*cheap[0].text(), cheap[0].span().start), ("Assam", 6));
//! # }
//! # Ok::<(), tagnom::Error>(())
//! ```

// Read `expression` first: `parse` makes one, and `evaluate` runs it.

mod axes;
mod compare;
mod evaluate;
mod expression;
mod functions;
mod item;
mod number;
mod parse;
mod stream;
mod summary;

use core::fmt;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use evaluate::{Evaluator, Operand};
use expression::Compiled;
pub use item::{Item, ItemKind, Value};

use super::limits::refusal;
pub use super::{Match, Matches};
use crate::{Error, Node, Reader};

type Function =
    Arc<dyn for<'a> Fn(Item<'a>, &[Value<'a>]) -> Result<Value<'a>, Error> + Send + Sync>;

/// What an expression may refer to.
#[derive(Clone, Default)]
pub struct Options {
    namespaces: Vec<(String, String)>,
    functions: Vec<(String, Function)>,
    max_steps: Option<u64>,
    takes_names_as_written: bool,
}

impl Options {
    /// No prefix but `xml`, and no function but the core ones.
    pub fn new() -> Self {
        Self::default()
    }

    /// Binds a prefix.
    #[must_use]
    pub fn namespace(mut self, prefix: &str, uri: &str) -> Self {
        self.namespaces.push((prefix.into(), uri.into()));
        self
    }

    /// Sets the namespace of elements' names without a prefix. In XPath 1.0 they have none.
    #[must_use]
    pub fn default_namespace(self, uri: &str) -> Self {
        self.namespace("", uri)
    }

    /// Whether a prefix stands for a namespace. On by default. Turn it off for a tree that was read without
    /// namespaces, where `x:id` is a name like any other.
    #[must_use]
    pub fn namespaces(mut self, namespaces: bool) -> Self {
        self.takes_names_as_written = !namespaces;
        self
    }

    /// Adds a function, by its name as written. It is given the context and its arguments.
    #[must_use]
    pub fn function(
        mut self,
        name: &str,
        function: impl for<'a> Fn(Item<'a>, &[Value<'a>]) -> Result<Value<'a>, Error>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.functions.push((name.into(), Arc::new(function)));
        self
    }

    /// Bounds the work of one evaluation, at about one step for each node looked at. There is no limit by default.
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.max_steps = Some(steps);
        self
    }

    /// Compiles an expression of at most 64 KiB and 64 levels of brackets.
    pub fn compile(&self, expression: &str) -> Result<XPath, Error> {
        Ok(XPath {
            compiled: parse::compile(expression, self)?,
            text: expression.into(),
            options: self.clone(),
        })
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Options")
            .field("namespaces", &self.namespaces)
            .finish_non_exhaustive()
    }
}

/// A compiled expression. Its context is a `&Document`, a [`Node`] or an [`Item`].
#[derive(Clone)]
pub struct XPath {
    text: String,
    compiled: Compiled,
    options: Options,
}

impl XPath {
    /// Compiles an expression with the default [`Options`].
    pub fn new(expression: &str) -> Result<Self, Error> {
        Options::new().compile(expression)
    }

    /// The nodes that it selects, in document order. A text with an unread entity in it gives all its
    /// pieces. Any other result is an error.
    pub fn select<'a>(&self, context: impl Into<Item<'a>>) -> Result<Vec<Node<'a>>, Error> {
        let context = context.into();
        let evaluator = Evaluator::new(&self.compiled, &self.options, context.view, &[]);
        let Operand::Nodes(set) = evaluator.run(context)? else {
            return Err(
                refusal("the expression gives no nodes").with_hint("`evaluate` gives any result")
            );
        };
        context
            .view
            .nodes(&set.ids)
            .ok_or_else(|| refusal("the namespace `xml` is no node of the tree"))
    }

    /// Its value.
    pub fn evaluate<'a>(&self, context: impl Into<Item<'a>>) -> Result<Value<'a>, Error> {
        self.evaluate_with(context, &[])
    }

    /// Its value, given those of its variables. Their names have no `$`.
    pub fn evaluate_with<'a>(
        &self,
        context: impl Into<Item<'a>>,
        variables: &[(&str, Value<'a>)],
    ) -> Result<Value<'a>, Error> {
        let context = context.into();
        let evaluator = Evaluator::new(&self.compiled, &self.options, context.view, variables);
        Ok(evaluator.export(evaluator.run(context)?))
    }

    /// The matching elements of XML of any length. Give it a reader that has not begun.
    ///
    /// # Errors
    /// If the path has more than names, `*`, `//` and tests on attributes. The error says what.
    pub fn stream<'a>(&'a self, reader: Reader<'a>) -> Result<Matches<'a>, Error> {
        Ok(Matches::new(reader, stream::PathMatcher::new(&self.compiled, &self.options)?))
    }

    /// Why [`stream`](Self::stream) would refuse it, if it would.
    pub fn check_streaming(&self) -> Result<(), Error> {
        stream::PathMatcher::new(&self.compiled, &self.options).map(drop)
    }
}

impl fmt::Debug for XPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("XPath").field(&self.text).finish()
    }
}
