//! Options, and formats from outside.

mod format;
mod options;
