//! The editions 0.11 and 1.0. They take their strings, names and numbers from the first.
//!
//! Read `grammar` first, and then `parse`.

pub(super) mod grammar;
mod lists;
pub(super) mod parse;
pub(super) mod write;
