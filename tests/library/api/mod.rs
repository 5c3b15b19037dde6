//! Options, and formats from outside.

mod cursor;
mod format;
mod options;
