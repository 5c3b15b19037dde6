//! What a query has selected.

use core::fmt::Write;
use std::string::String;
use std::vec::Vec;

use hashbrown::HashMap;

use super::evaluate::members;
use crate::write::string::push_quoted;
use crate::{Document, Error, Node};

/// The nodes that a query has selected, in its order.
#[derive(Clone, Debug)]
pub struct Selection<'a> {
    root: Node<'a>,
    /// The tree in JSON's shapes if that is another, and for each of its nodes the one that it stems from.
    shaped: Option<(Document<'a>, Vec<u32>)>,
    selected: Vec<u32>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(
        root: Node<'a>,
        arrays: &[String],
        select: impl FnOnce(Node<'_>) -> Result<Vec<u32>, Error>,
    ) -> Result<Self, Error> {
        let is_other = (root.document.has_elements() || root.document.conventions.multimaps)
            && root.kind().is_container();
        let mut selection = Self {
            root,
            shaped: is_other.then(|| crate::write::convert::json_shape(root, arrays)),
            selected: Vec::new(),
        };
        selection.selected = select(selection.top())?;
        Ok(selection)
    }

    fn top(&self) -> Node<'_> {
        self.shaped.as_ref().map_or(self.root, |(document, _)| document.root())
    }

    /// Each as JSON has it, with its span in the source.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.selected.iter().map(|&index| self.top().document.at(index))
    }

    /// The nodes of the queried tree, which can be edited. An array that stands for repeated elements or
    /// keys gives them all, and so does a text that comments have cut into pieces.
    pub fn nodes(&self) -> Vec<Node<'a>> {
        if self.shaped.is_none() {
            return self.selected.iter().map(|&index| self.root.document.at(index)).collect();
        }
        self.sources().flatten().collect()
    }

    /// For each of the [`values`](Self::values), its own [`nodes`](Self::nodes). To set a text that is in
    /// pieces, set the first and remove the others.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = Vec<Node<'a>>> {
        let original = |value: Node<'_>| {
            let origins = self.shaped.as_ref().map(|(_, origins)| origins);
            self.root.document.at(origins.map_or(value.id, |origins| origins[value.id as usize]))
        };
        self.values().map(move |value| {
            let node = original(value);
            // An array that stands for repeated elements stems from the first of them.
            let is_group = value.kind().is_sequence()
                && (!node.kind().is_sequence()
                    || value.child(0).is_some_and(|first| original(first).id == node.id));
            if is_group {
                value.children().flat_map(|item| pieces(original(item), item)).collect()
            } else {
                pieces(node, value)
            }
        })
    }

    /// The normalized path of each value, such as `$['teas'][1]`.
    pub fn paths(&self) -> Vec<String> {
        let mut positions: HashMap<u32, usize> = HashMap::new();
        let path = |value: Node<'_>| {
            let steps: Vec<Node<'_>> = core::iter::once(value)
                .chain(value.ancestors())
                .take_while(|node| node.id != self.top().id)
                .collect();
            let mut path = String::from("$");
            for step in steps.into_iter().rev() {
                path.push('[');
                if let Some(key) = step.key() {
                    push_quoted(key, '\'', |_, _| false, &mut path);
                } else {
                    if !positions.contains_key(&step.id) {
                        positions.extend(
                            step.parent()
                                .into_iter()
                                .flat_map(members)
                                .map(|item| item.id)
                                .zip(0..),
                        );
                    }
                    _ = write!(path, "{}", positions[&step.id]);
                }
                path.push(']');
            }
            path
        };
        self.values().map(path).collect()
    }
}

/// `first`, and if `value` is a longer text than it, the strings after it that make up the rest.
fn pieces<'a>(first: Node<'a>, value: Node<'_>) -> Vec<Node<'a>> {
    let mut pieces = Vec::from([first]);
    if let (Some(own), Some(whole)) = (first.as_str(), value.as_str()) {
        let mut length = own.len();
        let later = core::iter::successors(first.next_sibling(), |node| node.next_sibling());
        let mut texts = later.filter(|node| node.is_text());
        while length < whole.len()
            && let Some(next) = texts.next()
        {
            length += next.raw_text().len();
            pieces.push(next);
        }
    }
    pieces
}
