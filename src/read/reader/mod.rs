//! Reads events from input of any length. [`Events`] does the work and no I/O.
//!
//! Read `events` first; `pull`, `push` and `asynchronous` are the public types around it.

#[cfg(feature = "tokio")]
mod asynchronous;
#[cfg(any(feature = "jinxml", feature = "mark"))]
pub(crate) mod attempt;
mod declarations;
mod events;
mod feed;
mod machine;
mod pull;
mod push;
mod queue;
mod record;
#[cfg(feature = "recovery")]
pub(crate) mod recovery;
mod subtree;
mod window;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncReader;
pub(crate) use events::Events;
pub(crate) use machine::DynMachine;
pub use pull::Reader;
pub use push::PushReader;
#[cfg(any(feature = "xpath", feature = "jsonpath"))]
pub(crate) use record::Record;

/// How many bytes are read or decoded at once.
const CHUNK: usize = 64 << 10;
