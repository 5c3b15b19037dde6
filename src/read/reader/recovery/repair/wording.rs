//! The error for a slip that has shown only later.

use super::{Repair, noticed_at};
use crate::read::reader::recovery::outline::{Slip, Suspect};
use crate::{Error, ErrorKind, Span};
use alloc::format;

impl Repair<'_, '_> {
    /// The machine's own error stays if it is on the slip's line or the next.
    pub(super) fn error_for(&self, suspect: &Suspect, error: Error) -> Error {
        let noticed = noticed_at(&error, self.cursor);
        let between = self.cursor.text_in(Span { start: suspect.good_until, end: noticed });
        let is_near = suspect.good_until >= self.cursor.start()
            && between.lines().nth(1).is_none_or(|second| {
                between.ends_with(second) && between.matches('\n').count() <= 1
            });
        let shows_here = Span::at(noticed, 0);
        match &suspect.slip {
            Slip::MissingCloser(_) if error.is_cut_off() && error.span() == suspect.token => error,
            Slip::MissingCloser(what) if is_near && !error.is_cut_off() => {
                match error.related_span() {
                    Some(_) => error,
                    None => error.related(suspect.token, format!("this {what} is not closed")),
                }
            }
            _ if is_near && !error.is_cut_off() => error,
            Slip::MissingCloser(what) => {
                Error::at(ErrorKind::Unclosed, suspect.token, format!("unclosed {what}"))
                    .labelled("opened here")
                    .related(
                        Span::at(suspect.good_until, 0),
                        "by the indentation, it should end here",
                    )
            }
            Slip::OpenString if error.span() == suspect.token => error,
            Slip::OpenString => Error::at(ErrorKind::Unclosed, suspect.token, "unclosed string")
                .labelled("opened here")
                .related(shows_here, "what follows it is misread up to here")
                .with_hint("close it before the end of its line"),
            Slip::MissingSlash => Error::at(
                ErrorKind::MismatchedTag,
                suspect.token,
                "a start tag stands where an end tag is due",
            )
            .with_hint("an end tag starts with `</`"),
            Slip::StrayCloser(_) => Error::at(
                ErrorKind::Unexpected,
                suspect.token,
                "by its indentation, this closes nothing",
            )
            .related(shows_here, "so this is one too many"),
        }
    }
}
