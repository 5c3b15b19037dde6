//! The two query languages, and what they share. In each, read `parse` and then `evaluate`.

#[cfg(feature = "jsonpath")]
pub mod jsonpath;
mod limits;
mod stream;
#[cfg(feature = "xpath")]
pub mod xpath;

pub use stream::{Match, Matches};
