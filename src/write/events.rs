//! Gives a tree, or a part of one, to an outside format's writer.

use alloc::boxed::Box;
use alloc::string::String;

use super::{Progress, check_layout, refuse_doctype};
use crate::model::{Edge, Order};
use crate::read::engine::{EventWriter, Output};
use crate::settings::Layout;
use crate::{Error, Event, Node, Span, Tree};

/// The writer of a document that has been begun.
pub(crate) struct State {
    writer: Box<dyn EventWriter>,
    order: Order,
}

impl State {
    pub fn new(writer: Box<dyn EventWriter>) -> Self {
        Self { writer, order: Order::new(usize::MAX) }
    }

    fn give(
        &mut self,
        event: Event<'_>,
        node: Node<'_>,
        layout: &Layout,
        text: &mut String,
    ) -> Result<(), Error> {
        let outcome = self.writer.event(event, &mut Output { text, layout, order: &self.order });
        outcome.map_err(|error| match node.written_at() {
            Some(span) => node.document.locate(error.or_placed(span)),
            None => error,
        })?;
        self.order.admit(&event, Span::default())
    }

    pub fn write(
        &mut self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &Progress,
        text: &mut String,
    ) -> Result<(), Error> {
        check_layout(layout)?;
        refuse_doctype(tree, "this format")?;
        for top in tree.nodes() {
            let walk = if top.id == tree.root.id { progress.walk(top) } else { top.walk() };
            for edge in walk {
                match edge {
                    Edge::Enter(node) => {
                        let key = node.key_event().filter(|_| node.id != top.id);
                        key.into_iter()
                            .chain([node.event()])
                            .try_for_each(|event| self.give(event, node, layout, text))?;
                    }
                    Edge::Leave(node) if Some(node.id) == progress.until => return Ok(()),
                    Edge::Leave(node) => self.give(Event::End, node, layout, text)?,
                }
            }
        }
        Ok(())
    }
}
