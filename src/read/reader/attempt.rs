//! Tries the text at an error in another edition, before a hint names that.

use super::machine::DynMachine;
use super::queue::{Queue, QueueSink};
use crate::ErrorKind;
use crate::error::span::truncated;
use crate::read::engine::{EndSeen, Stop, TextCursor};

/// Whether `machine` reads `found` after `before`, which stands in for the open containers. It goes up to the end of
/// the line, or to a closer or a separator that belongs to a container further out.
pub(crate) fn reads(mut machine: impl DynMachine, before: &str, found: &str) -> bool {
    const REACH: usize = 80;

    let line = truncated(found, REACH).split_inclusive(['\n', '\r']).next().unwrap_or_default();
    let text = [before, line, if line.len() == found.len() { "\n" } else { "" }].concat();
    let end_seen = EndSeen::default();
    let mut cursor = TextCursor { end_seen: Some(&end_seen), ..TextCursor::new(&text, 0, true) };
    loop {
        match machine.run(&mut cursor, QueueSink::step_by_step(&mut Queue::default(), &text)) {
            Ok(Stop::Full) => {}
            Ok(_) => return true,
            Err(error) => {
                let start = error.span().start;
                let is_outer = error.kind() == ErrorKind::MismatchedTag
                    || cursor.text_from(start).starts_with([']', '}', ')', '>', '<', ',', ';']);
                return is_outer && start > before.len() as u64 + 1;
            }
        }
    }
}
