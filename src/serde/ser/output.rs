//! Where a serialized value's events go.

use super::Origin;
use crate::{Error, Event, Name, Number, Span};

/// Where a container starts in a recording.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    pub node: u32,
    /// The size of all that was recorded before it.
    pub size: usize,
}

pub(super) trait Backend {
    const IS_JSON: bool = false;
    /// Whether it makes elements, for which it needs each value's [`Origin`].
    const IS_MARKUP: bool = false;

    /// Takes any event. For JSON, it must start a value.
    fn event(&mut self, event: Event<'_>, origin: Origin) -> Result<(), Error>;

    /// Takes a finite number in JSON's spelling.
    #[inline]
    fn number(&mut self, text: &str, origin: Origin) -> Result<(), Error> {
        self.event(Event::Number(Number::recognised(text)), origin)
    }

    fn key(&mut self, key: &str) -> Result<(), Error> {
        self.event(Event::Key(Name::new(key, Span::default())), Origin::default())
    }

    /// Takes the name of a field or a variant as a key.
    #[inline(always)]
    fn field(&mut self, name: &'static str) -> Result<(), Error> {
        self.key(name)
    }

    #[inline]
    fn close(&mut self, _closer: char) -> Result<(), Error> {
        self.event(Event::End, Origin::default())
    }

    /// Where the latest node is.
    #[inline]
    fn position(&self) -> Checkpoint {
        Checkpoint::default()
    }

    /// May write what it has gathered of the innermost list, which has had `count` items.
    #[inline]
    fn pass_on(&mut self, _list: Checkpoint, _count: usize, _depth: usize) -> Result<(), Error> {
        Ok(())
    }

    fn is_pretty(&self) -> bool {
        false
    }
}

/// Passes each event on as it comes.
pub(super) struct EventCallback<'w>(pub &'w mut dyn FnMut(Event<'_>) -> Result<(), Error>);

impl Backend for EventCallback<'_> {
    #[inline]
    fn event(&mut self, event: Event<'_>, _: Origin) -> Result<(), Error> {
        (self.0)(event)
    }
}
