//! The text of one declaration, which may come from several entities.

use alloc::string::String;
use alloc::vec::Vec;

/// A declaration with its parameter entities replaced.
#[derive(Default)]
pub(super) struct Gathered {
    pub(super) text: String,
    /// Where each piece of the text starts, and the serial of the frame that it came from.
    pub(super) pieces: Vec<(usize, usize)>,
    pub(super) has_unread_entity: bool,
}

impl Gathered {
    pub fn serial_at(&self, offset: usize) -> usize {
        self.pieces[self.pieces.partition_point(|&(start, _)| start <= offset) - 1].1
    }
}
