//! The library, in modules that mirror `src`. Each states the features that it needs.

mod api;
mod combinators;
#[path = "../common/mod.rs"]
mod common;
mod dialects;
mod error;
mod model;
mod properties;
mod query;
mod read;
mod serde_threads;
mod source;
mod write;
