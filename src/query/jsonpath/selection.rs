//! What a query has selected.

use core::fmt::Write;
use std::string::String;
use std::vec::Vec;

use hashbrown::HashMap;

use super::evaluate::members;
use crate::write::push_quoted;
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
        select: impl FnOnce(Node<'_>) -> Result<Vec<u32>, Error>,
    ) -> Result<Self, Error> {
        let is_other = (root.document.has_elements() || root.document.conventions.multimaps)
            && root.kind().is_container();
        let mut selection = Self {
            root,
            shaped: is_other.then(|| crate::convert::json_shape(root)),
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
    /// keys gives them all.
    pub fn nodes(&self) -> Vec<Node<'a>> {
        let document = self.root.document;
        let Some((_, origins)) = &self.shaped else {
            return self.selected.iter().map(|&index| document.at(index)).collect();
        };
        let original = |value: Node<'_>| document.at(origins[value.id as usize]);
        let mut nodes = Vec::with_capacity(self.selected.len());
        for value in self.values() {
            let is_group = value.kind().is_sequence()
                && (!original(value).kind().is_sequence()
                    || value
                        .child(0)
                        .is_some_and(|first| original(first).id == original(value).id));
            if is_group {
                nodes.extend(value.children().map(original))
            } else {
                nodes.push(original(value))
            }
        }
        nodes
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
