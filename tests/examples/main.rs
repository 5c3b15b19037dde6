//! The larger examples, and the cookbook.

extern crate alloc;

#[path = "../common/mod.rs"]
mod common;
mod cookbook;
mod jinxml;
mod json;
mod kdl;
mod lua;
mod python;
#[cfg(all(feature = "std", feature = "json"))]
#[allow(dead_code, reason = "the suites use the rest")]
mod toml_example;

// The source that `json` compiles names these from the crate's root.
#[cfg(all(feature = "std", feature = "json"))]
use tagnom::{Error, Event, Expected, combinators, format, nom};
