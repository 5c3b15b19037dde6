//! The reader for tokio.

use core::fmt;
use core::future::poll_fn;
use core::pin::Pin;
use core::task::Poll;
use std::io;
use std::vec::Vec;

use tokio::io::{AsyncRead, ReadBuf};

use super::Events;
use crate::{Document, Error, Event, Span};

/// A [`Reader`](crate::Reader) over tokio's `AsyncRead`. Get one from `async_stream` on any `Options`.
///
/// Every method is safe to cancel: no input is lost, and the same call goes on where it stopped. Once a
/// cancelled call has read a part of a subtree, `next_event` is an error until that subtree is finished.
pub struct AsyncReader<R> {
    pub(crate) events: Events<'static>,
    input: R,
    buffer: Vec<u8>,
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    pub(crate) fn new(events: Events<'static>, input: R) -> Self {
        Self { events, input, buffer: std::vec![0; super::CHUNK / 4] }
    }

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

    /// The next event and its span, or `None` after the last.
    pub async fn next_event(&mut self) -> Result<Option<(Event<'_>, Span)>, Error> {
        Ok(self.pull(Events::move_on).await?.then(|| self.events.current()))
    }

    /// How many arrays, objects and elements are open after the latest event.
    pub fn depth(&self) -> usize {
        self.events.depth
    }

    /// Reads to the end of the value that the latest event started.
    pub async fn skip_subtree(&mut self) -> Result<(), Error> {
        self.pull(Events::skip_subtree).await
    }

    /// Reads that value into a document.
    pub async fn take_subtree(&mut self) -> Result<Document<'static>, Error> {
        self.pull(Events::take_subtree).await
    }

    /// Checks the rest of the input without giving its events, as [`Reader::finish`](crate::Reader::finish) does.
    pub async fn finish(mut self) -> Result<(), Error> {
        self.pull(Events::finish).await
    }

    /// Reads until `attempt` has an answer. The future keeps no state, so dropping it loses none.
    pub(crate) async fn pull<T>(
        &mut self,
        attempt: fn(&mut Events<'static>) -> Result<Poll<T>, Error>,
    ) -> Result<T, Error> {
        loop {
            if let Poll::Ready(answer) = attempt(&mut self.events)? {
                return Ok(answer);
            }
            let mut buffer = ReadBuf::new(&mut self.buffer);
            match poll_fn(|context| Pin::new(&mut self.input).poll_read(context, &mut buffer)).await
            {
                Ok(()) if buffer.filled().is_empty() => self.events.end(),
                Ok(()) => self.events.push(buffer.filled()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
}

impl<R> fmt::Debug for AsyncReader<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("AsyncReader")
            .field("depth", &self.events.depth)
            .finish_non_exhaustive()
    }
}
