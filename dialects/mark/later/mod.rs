//! The editions 0.11 and 1.0. They take their strings, names, numbers, arrays and properties from the first.
//!
//! Read `v0_11` or `v1_0` first, and then `tokens`.

pub(super) mod lists;
mod tokens;
pub(super) mod v0_11;
pub(super) mod v1_0;
pub(super) mod write;
