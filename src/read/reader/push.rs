//! The reader that is given its input.

use core::fmt;
use core::task::Poll;

use super::Events;
use crate::{Document, Error, Event, Span};

/// A [`Reader`](crate::Reader) without I/O. It is `Send`, and needs no `std`.
///
/// Get one from `push_reader` on any `Options`. An answer of `Pending` asks for [`feed`](Self::feed)
/// or [`end`](Self::end); the same call then goes on where it stopped, even within a record.
///
/// ```
/// # #[cfg(feature = "json")] {
/// use core::task::Poll;
///
/// let mut reader = tagnom::json::Options::new().push_reader().many();
/// reader.feed(b"[1, ");
/// assert!(reader.next_event()?.is_ready());
/// assert!(reader.take_subtree()?.is_pending());
/// reader.feed(b"2]");
/// assert_eq!(reader.take_subtree()?, Poll::Ready(tagnom::json::parse("[1, 2]")?));
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
pub struct PushReader {
    pub(crate) events: Events<'static>,
}

impl PushReader {
    /// Reads any number of top-level values. Call it before the first event.
    #[must_use]
    pub fn many(mut self) -> Self {
        self.events.allow_many();
        self
    }

    /// Makes it go on after errors, as [`Reader::recovering`](crate::Reader::recovering) does. Call it before the
    /// first event.
    #[cfg(feature = "recovery")]
    #[must_use]
    pub fn recovering(mut self) -> Self {
        self.events = self.events.recovering();
        self
    }

    /// Sets the limit on one token, 64 MiB by default.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.events.max_token = bytes;
        self
    }

    /// Takes a copy of the next bytes, which may be cut anywhere. After [`end`](Self::end) they are an
    /// error at the next call.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.events.push(bytes);
    }

    /// Says that no more bytes will come.
    pub fn end(&mut self) {
        self.events.end();
    }

    /// The next event and its span, or `None` after the last. A fault in the input is final, unless the
    /// reader is recovering.
    #[inline]
    pub fn next_event(&mut self) -> Result<Poll<Option<(Event<'_>, Span)>>, Error> {
        Ok(self.events.move_on()?.map(|has_event| has_event.then(|| self.events.current())))
    }

    /// How many arrays, objects and elements are open after the latest event.
    pub fn depth(&self) -> usize {
        self.events.depth
    }

    /// Reads to the end of the value that the latest event started.
    pub fn skip_subtree(&mut self) -> Result<Poll<()>, Error> {
        self.events.skip_subtree()
    }

    /// Reads that value into a document, as [`Reader::take_subtree`](crate::Reader::take_subtree) does.
    pub fn take_subtree(&mut self) -> Result<Poll<Document<'static>>, Error> {
        self.events.take_subtree()
    }

    /// Checks the rest of the input without giving its events, as [`Reader::finish`](crate::Reader::finish) does.
    pub fn finish(&mut self) -> Result<Poll<()>, Error> {
        self.events.finish()
    }
}

impl fmt::Debug for PushReader {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PushReader").field("depth", &self.depth()).finish_non_exhaustive()
    }
}
