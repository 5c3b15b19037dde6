//! Writes events as they come.

#[cfg(feature = "std")]
mod io;
pub(crate) mod printer;

#[cfg(feature = "std")]
pub(crate) use io::Io;
#[cfg(feature = "std")]
pub use io::Writer;
pub(crate) use printer::Printer;
