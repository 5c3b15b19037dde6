//! Ends a parse, and puts its errors in order.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::{Parsed, State};
use crate::combinators::{Cause, Fault, GrammarInput};
use crate::error::Site;
use crate::{Error, ErrorKind, Expected, Recovered, Span};

impl State<'_> {
    /// Ends a parse, given the result of its outermost rule. That must have read all its input.
    pub fn finish<'a, I: GrammarInput<'a>, T>(&self, result: Parsed<I, T>) -> Recovered<T> {
        let (value, errors) = self.unlocated_outcome(result);
        self.located(value, errors)
    }

    /// The value, and the errors and warnings.
    pub(crate) fn unlocated_outcome<'a, I: GrammarInput<'a>, T>(
        &self,
        result: Parsed<I, T>,
    ) -> (Option<T>, Vec<Error>) {
        let (value, last) = match result {
            Ok((rest, value)) if rest.input_len() == 0 => (Some(value), None),
            Ok((rest, value)) => {
                (Some(value), Some((self.offset(&rest) as u64, self.left_over(rest))))
            }
            Err(error) => {
                let error = self.explain(error);
                let end =
                    if error.kind() == ErrorKind::Unclosed { error.related_span() } else { None };
                (None, Some((end.unwrap_or(error.span()).start, error)))
            }
        };
        let recorded = self.log.errors.take().into_vec();
        let is_new = |(found_at, error): &(u64, Error)| {
            error.kind() == ErrorKind::DepthLimit
                || recorded.last().is_none_or(|latest| {
                    latest.resumed_at as u64 != *found_at
                        && latest.error.span().start != error.span().start
                })
        };
        let last = last.filter(is_new).map(|(_, error)| error);
        let mut errors: Vec<Error> =
            recorded.into_iter().map(|entry| entry.error).chain(last).collect();
        // Input that a parse without recovery refuses is never taken for good.
        let first = self.log.first.take().filter(|_| errors.is_empty());
        errors.extend(first);
        let bad_tokens = self.log.bad_tokens.take();
        let starts: HashSet<u64> = bad_tokens.iter().map(|(start, _)| *start).collect();
        errors.retain(|error| {
            error.kind() == ErrorKind::DepthLimit || !starts.contains(&error.span().start)
        });
        errors.extend(bad_tokens.into_iter().map(|(_, error)| error));
        errors.extend(self.log.gave_up_at.take().map(gave_up));
        errors.extend(self.log.reports.take().into_vec().into_iter().map(|entry| entry.error));
        self.log.is_in_use.set(false);
        (value, errors)
    }

    /// The error for text after the grammar's end. It points past any space to the first token.
    fn left_over<'a, I: GrammarInput<'a>>(&self, rest: I) -> Error {
        let text = if I::IS_LEXED { "" } else { rest.upcoming_text() };
        let token = text.find(|next: char| !next.is_ascii_whitespace());
        let fault =
            Fault::new(rest.take_from(token.unwrap_or(0)), Cause::ExpectedAnyOf(&[Expected::End]));
        self.explain(nom::Err::Error(fault))
    }

    pub(crate) fn located<T>(&self, value: Option<T>, mut all: Vec<Error>) -> Recovered<T> {
        all.sort_by_key(|error| error.span().start);
        let site = |offset: u64| {
            let at = usize::try_from(offset).ok()?;
            Site::new(self.source, at, self.line_index().position(self.source.as_bytes(), at)?)
        };
        let mut kept: Vec<Error> = Vec::new();
        for error in all {
            let at_its_place =
                kept.iter().rev().take_while(|known| known.span().start == error.span().start);
            if !at_its_place.take(MAX_COMPARED).any(|known| known.repeats(&error)) {
                kept.push(error.locate_with(&site));
            }
        }
        let (warnings, errors) = kept.into_iter().partition(Error::is_warning);
        Recovered::new(value, errors).with_warnings(warnings)
    }
}

/// With how many others at its place an error is compared, to find a repeat in linear time.
const MAX_COMPARED: usize = 64;

fn gave_up(offset: usize) -> Error {
    let message = "too much is left unclosed, so the parser gave up here";
    Error::at(ErrorKind::SizeLimit, Span::at(offset as u64, 0), message)
        .with_hint("mend the errors above; the rest of the input has not been checked")
}
