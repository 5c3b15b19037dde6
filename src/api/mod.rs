//! Every public operation, once for all dialects. Read `options` first: each dialect's `Options` is that
//! type. `reading`, `writing` and `typed` have its methods, and `operations` what a dialect supplies to them.

mod embed;
pub mod format;
pub(crate) mod operations;
pub(crate) mod options;
#[cfg(feature = "preserve")]
mod preserving;
mod reading;
#[cfg(feature = "recovery")]
mod recovering;
#[cfg(feature = "serde")]
mod typed;
mod writing;
