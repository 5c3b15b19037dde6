//! The public streaming writer.

use core::fmt;
use std::io;
use std::string::String;

use super::printer::{Drain, Printer};
use crate::{Error, Event, Node};

pub(crate) struct Io<W>(pub W);

impl<W: io::Write> Drain for Io<W> {
    fn drain(&mut self, text: &mut String) -> Result<(), Error> {
        self.0.write_all(text.as_bytes())?;
        text.clear();
        Ok(())
    }
}

/// Writes events, nodes and serde values to an `io::Write`, with the checks of `write`.
///
/// Get one from `writer` on any `Options`, and end with [`finish`](Self::finish). Its memory depends on
/// the depth and the keys of open objects. It looks about 64 KiB ahead, so a value that the dialect can't
/// hold may be refused at a later call. Every call after that fails, and the output is left cut off.
///
/// ```
/// # #[cfg(feature = "json")] {
/// let mut reader = tagnom::json::reader("[1, 2]");
/// let mut writer = tagnom::json::Options::new().writer(Vec::new());
/// while let Some((event, _)) = reader.next_event()? {
///     writer.event(event)?;
/// }
/// assert_eq!(writer.finish()?, b"[1,2]");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
#[must_use = "call `finish`, or the end of the output is lost"]
pub struct Writer<W>(pub(crate) Printer<Io<W>>);

impl<W: io::Write> Writer<W> {
    /// Takes any number of top-level values, and ends each with a line break. If one of them is refused
    /// as a whole, the others are written and the writer can go on.
    pub fn many(mut self) -> Self {
        self.0.many = true;
        self
    }

    /// Writes an event. One that can't follow the earlier ones is refused, and changes nothing. Strings
    /// side by side in an element of XML or Mark are one text.
    pub fn event(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.0.event(event).inspect_err(|_| self.0.save_records())
    }

    /// Writes a node with all below it, and without its own key.
    pub fn node(&mut self, node: Node<'_>) -> Result<(), Error> {
        self.0.whole_value(|printer| printer.node(node)).inspect_err(|_| self.0.save_records())
    }

    /// Writes a value. In XML it is one element, named after its type or variant.
    #[cfg(feature = "serde")]
    pub fn serialize<T: serde::Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let print = |printer: &mut Printer<Io<W>>| crate::serde::print(value, printer, false);
        self.0.whole_value(print).inspect_err(|_| self.0.save_records())
    }

    /// Writes all that has been given, and flushes the output. A key waits for its value. In XML a start tag
    /// is closed with its `>`, so flush after its last attribute.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.0.flush().inspect_err(|_| self.0.save_records())?;
        Ok(self.0.drain.0.flush()?)
    }

    /// Checks that the document is whole, writes the rest, and gives back the flushed output.
    pub fn finish(mut self) -> Result<W, Error> {
        self.0.finish()?;
        self.0.drain.0.flush()?;
        Ok(self.0.drain.0)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Writer")
            .field("depth", &self.0.order.depth())
            .finish_non_exhaustive()
    }
}
