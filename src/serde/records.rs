//! Reads a reader's records into types.

use alloc::boxed::Box;
use core::task::Poll;

use serde::de::DeserializeOwned;

use super::de::{Schema, read_record, read_value};
use crate::read::reader::Events;
use crate::{Error, PushReader, Reader};

fn deserialize<T: DeserializeOwned>(events: &mut Events<'_>) -> Result<Poll<T>, Error> {
    if !events.settings.is_single_pass
        && let Some(value) = events.read_aside(|text, max_depth| read_value(text, max_depth))
    {
        return Ok(Poll::Ready(value));
    }
    let Poll::Ready(record) = events.take_subtree()? else { return Ok(Poll::Pending) };
    let mut schema: Box<Schema> =
        events.cache.take().and_then(|cache| cache.downcast().ok()).unwrap_or_default();
    let value = read_record(record.root(), &events.settings, &mut schema);
    events.cache = Some(schema);
    value.map(Poll::Ready)
}

impl Reader<'_> {
    /// Reads the value that the latest event started into a `T`.
    pub fn deserialize_subtree<T: DeserializeOwned>(&mut self) -> Result<T, Error> {
        self.pull(deserialize)
    }
}

impl PushReader {
    /// Reads the value that the latest event started into a `T`.
    pub fn deserialize_subtree<T: DeserializeOwned>(&mut self) -> Result<Poll<T>, Error> {
        deserialize(&mut self.events)
    }
}

#[cfg(feature = "tokio")]
impl<R: tokio::io::AsyncRead + Unpin> crate::AsyncReader<R> {
    /// Reads the value that the latest event started into a `T`.
    pub async fn deserialize_subtree<T: DeserializeOwned>(&mut self) -> Result<T, Error> {
        self.pull(deserialize).await
    }
}
