//! Chooses the error to report for a repair.

use alloc::format;

use super::regions::lines_after;
use super::repaired::Edit;
use super::trial::Stuck;
use super::{LOOKAHEAD, near};
use crate::error::quote;
use crate::read::engine::TextCursor;
use crate::{Error, ErrorKind, Span};

/// The machine's own error stays if it is on the line of `edit` or the next. Otherwise the slip has shown late, and
/// the error is `unclosed`, if the edit adds a closer, or one at the edit.
pub(super) fn error_for(text: &str, edit: &Edit, stuck: Stuck, unclosed: Option<Error>) -> Error {
    let Stuck { machine, error, noticed } = stuck;
    let cursor = TextCursor { rest: &text[machine.offset..], ..TextCursor::new(text, 0, false) };
    let own = machine.recovery.machine.explained(near(&error, &cursor).unwrap_or(cursor), error);
    let place = Span::from(edit.range.clone());
    let next_line_end = |offset: usize| lines_after(text, offset, 1, LOOKAHEAD);
    let is_near = own.span().range().start <= next_line_end(edit.range.start);
    let late = |error: Error| error.related(Span::at(noticed as u64, 0), "it shows only here");
    let error = match unclosed {
        Some(unclosed) if unclosed.span() == own.span() => own,
        _ if is_near && !own.is_cut_off() => own,
        Some(unclosed) => late(unclosed),
        None if noticed <= next_line_end(edit.range.end) && own.kind() != ErrorKind::Unclosed => {
            own
        }
        None => {
            let message = match (&text[place], &*edit.text) {
                ("", new) => format!("{} is missing here", quote(new)),
                (old, "") => format!("did not expect {} here", quote(old)),
                (old, new) => format!("expected {}, found {}", quote(new), quote(old)),
            };
            let kind = if own.is_cut_off() { ErrorKind::Unexpected } else { own.kind() };
            late(Error::at(kind, place, message))
        }
    };
    error.with_repair(place, edit.text.clone())
}
