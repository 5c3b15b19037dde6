//! Writes events as they come.
//!
//! Read `printer` first; `io` is the public type around it.

#[cfg(feature = "std")]
mod io;
pub(crate) mod printer;

#[cfg(feature = "std")]
pub(crate) use io::Io;
#[cfg(feature = "std")]
pub use io::Writer;
pub(crate) use printer::Printer;
