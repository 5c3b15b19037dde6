//! Puts an element's attributes before its children, for a format whose text may have them later.

use super::Held;
use crate::{Event, Sink, Span};

/// Holds back the innermost element's children, up to the first that is an element.
#[derive(Clone, Default)]
pub(crate) struct Reorder {
    pub held: Held,
    /// Whether the innermost element may still get attributes.
    is_holding: bool,
    is_in_attribute: bool,
    /// How many containers are open inside the member at hand.
    depth: usize,
}

impl Reorder {
    pub fn give(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut dyn Sink,
    ) -> Result<(), &'static str> {
        match event {
            Event::Attribute(_) if !self.is_holding => {
                return Err("attributes come before child elements");
            }
            Event::StartElement(_) if self.is_in_attribute => {
                return Err("a late attribute can't hold an element");
            }
            Event::Attribute(_) => self.is_in_attribute = true,
            Event::StartElement(_) | Event::Instruction { .. } => {
                self.release(matches!(event, Event::StartElement(_)), out)
            }
            Event::End if self.depth == 0 => self.release(false, out),
            _ if !self.is_holding => {}
            _ => {
                self.depth = self.depth + usize::from(event.opens())
                    - usize::from(matches!(event, Event::End));
                if !self.is_in_attribute {
                    self.held.push(event, span);
                    return Ok(());
                }
                self.is_in_attribute = self.depth > 0;
            }
        }
        out.event(event, span);
        Ok(())
    }

    fn release(&mut self, holds_next: bool, out: &mut dyn Sink) {
        self.held.release(out);
        self.is_holding = holds_next;
        self.is_in_attribute = false;
        self.depth = 0;
    }
}
