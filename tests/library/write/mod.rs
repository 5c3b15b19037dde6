//! The writers, and saving edits.

mod layout;
mod trees;
mod writer;
