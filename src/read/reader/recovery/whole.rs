//! Recovery in a whole text, which can be read again once a slip is known.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Recovery;
use crate::model::Tape;
use crate::read::engine::TextCursor;
use crate::read::reader::DynMachine;
use crate::{Document, Error};

/// Each pass foresees one more slip. Those after that are dealt with as in a stream.
const MAX_PASSES: usize = 16;

/// A pass that has had more errors than this is the last.
const MAX_ERRORS_REREAD: usize = 1000;

/// The tree of all that could be read, and up to `max_errors` errors in the order of the text.
pub(crate) fn read_all<'src>(
    text: &'src str,
    max_errors: usize,
    machine: &dyn Fn() -> Box<dyn DynMachine>,
) -> (Option<Document<'src>>, Vec<Error>) {
    let mut foreseen: Vec<(super::Suspect, Error)> = Vec::new();
    loop {
        let mut recovery = Recovery::new(machine());
        let offsets = foreseen.iter().map(|(suspect, _)| suspect.good_until);
        recovery.earlier_passes = (foreseen.len() < MAX_PASSES).then(|| offsets.collect());
        recovery.foreseen.clone_from(&foreseen);
        let mut cursor = TextCursor::new(text, 0, false).after_bom();
        let mut tape = Tape::new(text);
        let mut errors = Vec::new();
        while let Err(error) = recovery.run(&mut cursor, &mut tape) {
            errors.extend(error.into_all());
            if errors.len() >= max_errors {
                recovery.finish(&mut cursor, &mut tape);
            } else if errors.len() > MAX_ERRORS_REREAD {
                recovery.earlier_passes = None;
            }
        }
        let Some(found) = recovery.found else {
            errors.sort_by_key(|error| error.span().start);
            errors.truncate(max_errors);
            return (recovery.shape.has_root.then(|| tape.finish()), errors);
        };
        foreseen.push(found);
        foreseen.sort_by_key(|(suspect, _)| core::cmp::Reverse(suspect.good_until));
    }
}
