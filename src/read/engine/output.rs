//! How a format writes, one event at a time.

use alloc::string::String;
use core::fmt;

use crate::model::{Container, Latest, Order};
use crate::settings::Layout;
use crate::{Error, ErrorKind, Event};

/// Writes one document of a [`Format`](super::format::Format). Its events are known to form a tree.
pub trait EventWriter: Send {
    /// Adds the text for `event`, or refuses it with [`Output::refuse`].
    fn event(&mut self, event: Event<'_>, out: &mut Output<'_>) -> Result<(), Error>;
}

/// Where an [`EventWriter`] puts its text. It also knows the containers that were open before the event.
pub struct Output<'a> {
    pub(crate) text: &'a mut String,
    pub(crate) layout: &'a Layout,
    pub(crate) order: &'a Order,
}

impl Output<'_> {
    /// Adds `text` as it is.
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Ends the line with the options' `line_end`, and starts the next with `level` times their `indent`.
    pub fn new_line(&mut self, level: usize) {
        self.layout.new_line(level, self.text);
    }

    /// Whether the options ask for indented lines.
    pub fn is_pretty(&self) -> bool {
        self.layout.pretty
    }

    /// How many containers are open.
    pub fn depth(&self) -> usize {
        self.order.depth()
    }

    /// The innermost of them.
    pub fn container(&self) -> Option<Container> {
        self.order.level.container
    }

    /// What came last in it, or at the top level.
    pub fn latest(&self) -> Latest {
        self.order.level.latest
    }

    /// The error for an event that the format can't hold. It is given the place of the node.
    pub fn refuse(&self, message: impl Into<String>) -> Error {
        Error::plain(ErrorKind::Unwritable, message)
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Output").field("depth", &self.depth()).finish_non_exhaustive()
    }
}
