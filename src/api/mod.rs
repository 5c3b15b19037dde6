//! Every public operation, once for all dialects. Read `options` first: each dialect's `Options` is that
//! type. `reading`, `writing` and `typed` have its methods, and `syntax` what a dialect supplies to them.

// In the order of the API's page.
pub(crate) mod options;

mod reading;

mod writing;

#[cfg(feature = "serde")]
mod typed;

mod embed;
pub mod format;
#[cfg(feature = "preserve")]
mod preserving;
#[cfg(feature = "recovery")]
mod recovering;
pub(crate) mod special;
pub(crate) mod syntax;
