//! Warnings about input that is good.

use tagnom::{Document, Node, Value, mark};

use crate::messages::say;

/// What reads without an error, and may yet not be what its author meant. Each sort is told once.
#[derive(Default)]
pub struct Doubts {
    /// Whether pragmas are in braces.
    pub is_mark_2018: bool,
    has_told_of_entity: bool,
}

fn is_element_in_0_11(pragma: &str) -> bool {
    let options = mark::Options::new().edition(mark::Edition::V0_11);
    options.parse(&format!("{{{pragma}}}")).is_ok_and(|other| other.root().name().is_some())
}

impl Doubts {
    pub fn new(is_mark_2018: bool) -> Self {
        Self { is_mark_2018, has_told_of_entity: false }
    }

    pub fn node(&mut self, node: Node<'_>, file: &str) {
        let place = || node.position().map_or(file.into(), |position| format!("{file}:{position}"));
        match node.value() {
            Value::Entity(name) if !self.has_told_of_entity => {
                self.has_told_of_entity = true;
                let cure = "`--load-external` or `--catalog` reads its DTD, and `--html-entities` knows HTML's";
                say(
                    "warning",
                    format_args!(
                        "{}: the entity `&{name};` was left unread, and perhaps others; {cure}",
                        place()
                    ),
                );
            }
            Value::Pragma(text) if self.is_mark_2018 && is_element_in_0_11(text) => {
                self.is_mark_2018 = false;
                say(
                    "warning",
                    format_args!(
                        "{}: this is a pragma in the Mark of 2018, and an element in 0.11 (`--edition 0.11`)",
                        place()
                    ),
                );
            }
            _ => {}
        }
    }

    pub fn document(&mut self, document: &Document<'_>, file: &str) {
        let mut pending = Vec::from([document.root()]);
        while let Some(node) =
            pending.pop().filter(|_| self.is_mark_2018 || document.doctype().is_some())
        {
            self.node(node, file);
            pending.extend(node.attributes().chain(node.children()).rev());
        }
    }
}
