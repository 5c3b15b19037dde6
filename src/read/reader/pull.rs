//! The reader that blocks until it has enough input.

use core::fmt;
use core::task::Poll;
#[cfg(feature = "std")]
use std::{boxed::Box, io, vec::Vec};

use super::Events;
use crate::{Document, Error, Event, Span};

/// Pulls [`Event`]s from a `&str` or an `io::Read`, with the grammar and the checks of `parse`.
///
/// Get one from a dialect's `reader` or `stream`. Its memory depends on the depth, the largest
/// token, the keys of open objects and the DTD, not on the input's length.
///
/// ```
/// # #[cfg(feature = "json")] {
/// let mut reader = tagnom::json::reader("{\"n\": 1}\n{\"n\": 2}\n").many();
/// let mut sum = 0;
/// while reader.next_event()?.is_some() {
///     let record = reader.take_subtree()?;
///     sum += record.root().get("n").and_then(|n| n.as_i64()).unwrap_or(0);
/// }
/// assert_eq!(sum, 3);
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
pub struct Reader<'a> {
    pub(crate) events: Events<'a>,
    /// The input, and a buffer for one `read`.
    #[cfg(feature = "std")]
    input: Option<(Box<dyn io::Read + 'a>, Vec<u8>)>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(events: Events<'a>) -> Self {
        Self {
            events,
            #[cfg(feature = "std")]
            input: None,
        }
    }

    #[cfg(feature = "std")]
    pub(crate) fn streaming(events: Events<'a>, input: Box<dyn io::Read + 'a>) -> Self {
        Self { events, input: Some((input, std::vec![0; super::CHUNK])) }
    }

    /// Reads any number of top-level values in place of exactly one, as in JSON Lines or a log. Call
    /// it before the first event.
    #[must_use]
    pub fn many(mut self) -> Self {
        self.events.allow_many();
        self
    }

    /// Makes it go on after errors: [`next_event`](Self::next_event) gives each once, and then the events that
    /// follow. Call it before the first event.
    ///
    /// A stream can't be read again. So where a closer or a quote is missing, the error may come late, and the
    /// events until then are those of the text as it stands. `parse_recovering` does better there.
    ///
    /// ```
    /// # #[cfg(feature = "json")] {
    /// let mut reader = tagnom::json::reader("[1, x, 3 4]").recovering();
    /// let mut columns = Vec::new();
    /// while let Some(outcome) = reader.next_event().transpose() {
    ///     columns.extend(outcome.err().map(|error| error.column()));
    /// }
    /// assert_eq!(columns, [5, 10]);
    /// # }
    /// ```
    #[cfg(feature = "recovery")]
    #[must_use]
    pub fn recovering(mut self) -> Self {
        self.events = self.events.recovering();
        self
    }

    /// Sets the limit on one token from an `io::Read`, 64 MiB by default. A string, a run of text, a
    /// comment, an XML start tag and a DOCTYPE each are one token.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.events.max_token = bytes;
        self
    }

    /// The next event and its span, or `None` after the last.
    ///
    /// # Errors
    /// A fault in the input comes after the events before it, and again at every later call. After
    /// an I/O error the call may be repeated.
    #[inline(always)]
    pub fn next_event(&mut self) -> Result<Option<(Event<'_>, Span)>, Error> {
        // Written out, since what goes through `pull` is not inlined.
        let has_event = match self.events.move_on()? {
            Poll::Ready(has_event) => has_event,
            Poll::Pending => self.pull(Events::move_on)?,
        };
        Ok(if has_event { Some(self.events.current()) } else { None })
    }

    /// How many arrays, objects and elements are open after the latest event.
    #[inline]
    pub fn depth(&self) -> usize {
        self.events.depth
    }

    /// Checks the rest of the input without giving its events. If the reader is recovering, the error holds
    /// [all](Error::all) that are left, up to the options' `max_errors`.
    pub fn finish(mut self) -> Result<(), Error> {
        self.pull(Events::finish)
    }

    /// Reads until `attempt` has an answer.
    #[inline(always)]
    pub(crate) fn pull<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Events<'a>) -> Result<Poll<T>, Error>,
    ) -> Result<T, Error> {
        loop {
            match attempt(&mut self.events)? {
                Poll::Ready(answer) => return Ok(answer),
                Poll::Pending => self.read()?,
            }
        }
    }

    /// One `read`, so that nothing waits for a buffer to fill.
    #[inline(never)]
    fn read(&mut self) -> Result<(), Error> {
        #[cfg(feature = "std")]
        if let Some((input, buffer)) = &mut self.input {
            match input.read(buffer) {
                Ok(0) => self.events.end(),
                Ok(count) => self.events.push(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }
}

/// # One record at a time
///
/// These act on the value that the latest event started. After a key or an attribute, that is the
/// value which follows. After any other event they give an [`ErrorKind::Structure`](crate::ErrorKind).
///
/// After an I/O error such as `TimedOut`, the same call goes on where it stopped.
impl Reader<'_> {
    /// Reads to the end of the current value, with all checks.
    pub fn skip_subtree(&mut self) -> Result<(), Error> {
        self.pull(Events::skip_subtree)
    }

    /// Reads the current value into a document, whose spans and positions are those in the whole
    /// input. An element is given `xmlns` attributes for the prefixes that it uses from above.
    pub fn take_subtree(&mut self) -> Result<Document<'static>, Error> {
        self.pull(Events::take_subtree)
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("depth", &self.depth()).finish_non_exhaustive()
    }
}
