//! Checks that saved XML reads back as the edited tree, without making a tree of it.

use alloc::string::String;
use alloc::vec::Vec;

use crate::combinators::is_blank;
use crate::model::{Edge, Kind};
use crate::{Document, Error, Event, Node, Reader};

/// An open container of both.
struct Open<'a> {
    node: Node<'a>,
    has_same_text: bool,
    /// Whether all text that has been read in it is indentation.
    is_indented: bool,
    /// The text since the latest element. A comment does not end it.
    has_text: bool,
    has_line_break: bool,
}

/// Whether `reader` gives `document`. The text of an element may differ if it is only indentation in both.
pub(crate) fn reads_back(document: &Document<'_>, mut reader: Reader<'_>) -> Result<bool, Error> {
    let mut edges = document.nodes().flat_map(Node::walk).peekable();
    let mut open: Vec<Open<'_>> = Vec::new();
    let mut doctype = document.doctype();
    let mut text = String::new();
    let mut has_key = false;
    while let Some((event, _)) = reader.next_event()? {
        let element = open.last_mut().filter(|open| open.node.kind() == Kind::Element && !has_key);
        match (event, element) {
            (Event::Declaration(_), _) => continue,
            (Event::Doctype(read), _) if doctype.take() == Some(read) => continue,
            (Event::Attribute(key), _) => match edges.peek() {
                Some(Edge::Enter(node)) if node.is_attribute() && node.key() == Some(key.text) => {
                    has_key = true;
                    continue;
                }
                _ => return Ok(false),
            },
            (Event::String(piece), Some(_)) => {
                text.push_str(piece);
                continue;
            }
            (_, Some(element)) => {
                let mut left = Some(&*text);
                while let Some(Edge::Enter(own)) =
                    edges.next_if(|edge| matches!(edge, Edge::Enter(node) if node.is_text()))
                {
                    left = left.and_then(|left| left.strip_prefix(own.raw_text()));
                }
                element.has_same_text &= left == Some("");
                element.take_text(
                    &text,
                    matches!(event, Event::Comment(_) | Event::Instruction { .. }),
                );
                text.clear();
            }
            _ => {}
        }
        let is_alike = match (edges.next(), event) {
            (Some(Edge::Leave(_)), Event::End) => open.pop().is_some_and(|closed| {
                closed.has_same_text || (closed.is_indented && closed.node.has_only_indentation())
            }),
            (Some(Edge::Enter(node)), _) => {
                if event.opens() {
                    open.push(Open {
                        node,
                        has_same_text: true,
                        is_indented: true,
                        has_text: false,
                        has_line_break: false,
                    });
                }
                node.starts_with(event) && node.has_key() == core::mem::take(&mut has_key)
            }
            _ => false,
        };
        if !is_alike {
            return Ok(false);
        }
    }
    Ok(edges.next().is_none() && doctype.is_none())
}

impl Open<'_> {
    fn take_text(&mut self, text: &str, is_before_comment: bool) {
        self.has_text |= !text.is_empty();
        self.has_line_break |= text.contains(['\n', '\r']);
        self.is_indented &= is_blank(text);
        if !is_before_comment {
            self.is_indented &= self.has_line_break || !self.has_text;
            self.has_text = false;
            self.has_line_break = false;
        }
    }
}
