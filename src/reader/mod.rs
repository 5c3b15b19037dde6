//! Reads events from input of any length. [`Events`] does the work and no I/O.

#[cfg(feature = "tokio")]
mod asynchronous;
mod declarations;
mod events;
mod feed;
mod pull;
mod push;
mod queue;
mod record;
mod window;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncReader;
pub(crate) use events::{DynMachine, Events};
pub use pull::Reader;
pub use push::PushReader;
#[cfg(any(feature = "xpath", feature = "jsonpath"))]
pub(crate) use record::Record;

/// How many bytes are read or decoded at once.
const CHUNK: usize = 64 << 10;
