//! Warns where JSONPath takes one element for an object, and the query likely means an array of one.

use tagnom::jsonpath::JsonPath;
use tagnom::{Dialect, Document, Node};

use crate::expression::{Language, outermost};
use crate::messages::{Warning, warn};
use crate::selector::Selector;

/// The starts of a query that are followed by a filter, an index, a slice or `[*]`.
#[derive(Default)]
pub struct ArrayPaths(Vec<JsonPath>);

impl ArrayPaths {
    /// Each takes one more evaluation.
    const MAX: usize = 8;

    pub fn of(expression: &str, selector: &Selector, dialect: Dialect) -> Self {
        let may_have_elements = !matches!(dialect, Dialect::Json | Dialect::Jsonc);
        let is_for_items =
            |&at: &usize| !expression[at + 1..].trim_start().starts_with(['\'', '"']);
        let brackets = outermost(expression, Language::JsonPath, '[')
            .into_iter()
            .filter(|_| may_have_elements);
        // The `$..` of `$..[0]` is no query, and so is left out.
        let paths = brackets
            .filter(is_for_items)
            .take(Self::MAX)
            .map(|at| selector.new_jsonpath(expression[..at].trim_end()));
        Self(paths.flatten().collect())
    }

    /// Each path is told of once.
    pub fn warn_of(&mut self, document: &Document<'_>, selector: &Selector, file: &str) {
        self.0.retain(|path| {
            let Ok(selection) = selector.jsonpath(path, document) else { return false };
            let mut results = selection.values().zip(selection.sources());
            let lone = results.find_map(|(value, nodes)| lone_element(value, &nodes));
            lone.inspect(|&element| {
                warn_of_lone(element, "the brackets after it select among its members", file)
            })
            .is_none()
        });
    }
}

/// The element that `value` stands for, if a second of its name would make that an array.
pub fn lone_element<'a>(value: Node<'_>, nodes: &[Node<'a>]) -> Option<Node<'a>> {
    let &[element] = nodes else { return None };
    let is_array = matches!(value.value(), tagnom::Value::Array(_));
    let may_repeat = element.key().is_none() && element.parent().and_then(Node::name).is_some();
    (may_repeat && !is_array && element.name().is_some() && value.key() == element.name())
        .then_some(element)
}

pub fn warn_of_lone(element: Node<'_>, consequence: &str, file: &str) {
    let name = element.name().unwrap_or_default();
    let message = format!(
        "this is the only `{name}` here, so JSONPath sees no array, and {consequence}; `--array {name}` makes it one"
    );
    warn(&Warning::at(element, file, message));
}
