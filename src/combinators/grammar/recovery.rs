//! Records errors, goes on after them, and ends a parse.

use alloc::vec::Vec;

use nom::Parser;

use super::skip::{Skip, Stop};
use super::{Failed, Parsed, State};
use crate::combinators::{Cause, Fault, Text};
use crate::error::Site;
use crate::{Error, ErrorKind, Recovered};

/// The cause of a fault whose real error is in [`Log::detailed`].
const DETAILED: Cause = Cause::Invalid("invalid value");

/// How many times over the source may be searched in vain for a closer. After that, a bracket that is not
/// closed takes the rest of the input with it, which keeps time linear.
const MAX_VAIN_SEARCHES: usize = 16;

impl State<'_> {
    /// Turns recovery on, for [`list`](Self::list), [`block`](Self::block) and [`recover`](Self::recover).
    ///
    /// They skip what is nested in `brackets` as a whole, and look at nothing inside the strings and comments
    /// of `opaque`. Each is an opener with its closer, and the first that matches counts. A string has the
    /// same two, and takes backslash escapes. One in single characters ends with its line at the latest.
    ///
    /// ```
    /// let state = tagnom::combinators::State::new("").recovering(&[("[", "]")], &[("\"", "\""), ("#", "\n")]);
    /// ```
    #[must_use]
    pub fn recovering(
        mut self,
        brackets: &'static [(&'static str, &'static str)],
        opaque: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.skip = Some(Skip { brackets, opaque });
        self
    }

    /// If `parser` has a `Failure`, records that, skips to just before one of the `stops`, and gives a
    /// placeholder. `"\n"` stands for any line break. The separator and the closer of an enclosing
    /// [`list`](Self::list) are stops too.
    ///
    /// - An `Error` is passed on, so that `alt` still tries its later branches. Use `cut` where the rule
    ///   must match. So recovery never changes what good input gives.
    /// - A `Failure` is passed on too if recovery is off, if there is nothing to skip, or if it is the limit
    ///   on depth.
    /// - If the parser goes back, the errors of what it reads again are dropped.
    ///
    /// ```
    /// use tagnom::combinators::{State, ncname, symbol};
    /// use tagnom::nom::{Parser, combinator::cut, multi::separated_list1};
    ///
    /// let source = "a;1;b;2";
    /// let state = State::new(source).recovering(&[], &[]);
    /// let name = state.recover(cut(ncname), &[";"], || "?");
    /// let (names, errors) = state.finish(separated_list1(symbol(";"), name).parse(source)).into_parts();
    /// assert_eq!((names, errors.len()), (Some(vec!["a", "?", "b", "?"]), 2));
    /// ```
    #[inline(always)]
    pub fn recover<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut parser: P,
        stops: &'static [&'static str],
        mut placeholder: impl FnMut() -> P::Output,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        #[inline(always)]
        move |input: I| {
            self.forget_abandoned_errors(&input);
            match parser.parse_complete(input.clone()) {
                Err(nom::Err::Failure(fault)) => {
                    let rest = self.go_on_after(&input, fault, stops)?;
                    Ok((rest, placeholder()))
                }
                result => result,
            }
        }
    }

    /// Records the `fault` of the rule at `start` and gives the place to go on, or passes it on.
    #[cold]
    #[inline(never)]
    pub(super) fn go_on_after<'a, I: Text<'a>>(
        &self,
        start: &I,
        fault: Fault<I>,
        stops: &[&str],
    ) -> Result<I, Failed<I>> {
        match self.skip_past(start, &fault, stops) {
            Some((rest, _)) if rest.input_len() < start.input_len() => {
                self.record(fault, &rest);
                Ok(rest)
            }
            _ => Err(nom::Err::Failure(fault)),
        }
    }

    /// The place to go on after the `fault` of the rule at `start`, if it may be recovered from.
    pub(super) fn skip_past<'a, I: Text<'a>>(
        &self,
        start: &I,
        fault: &Fault<I>,
        stops: &[&str],
    ) -> Option<(I, Stop)> {
        let skip = self.skip.filter(|_| !self.is_too_deep(fault))?;
        let fault_at = self.offset(&fault.input).saturating_sub(self.offset(start));
        if self.log.searched_in_vain.get() / MAX_VAIN_SEARCHES > self.source.len()
            && stops.is_empty()
        {
            return None;
        }
        let skipped = skip.run(start.text(), fault_at, stops, self.brackets.get());
        if skipped.stop == Stop::End {
            self.log.searched_in_vain.update(|length| length.saturating_add(skipped.length));
        }
        let may_search_again =
            self.log.searched_in_vain.get() / MAX_VAIN_SEARCHES <= self.source.len();
        Some(match skipped.fallback.filter(|_| may_search_again) {
            Some(length) => (start.take_from(length), Stop::Named),
            None => (start.take_from(skipped.length), skipped.stop),
        })
    }

    fn is_too_deep<'a, I: Text<'a>>(&self, fault: &Fault<I>) -> bool {
        matches!(fault.cause(), Cause::TooDeep(_))
            || self.detailed(fault).is_some_and(|error| error.kind() == ErrorKind::DepthLimit)
    }

    /// Notes an error after which parsing goes on at `rest`.
    pub(super) fn record<'a, I: Text<'a>>(&self, fault: Fault<I>, rest: &I) {
        let resumed_at = self.offset(rest);
        let mut errors = self.log.errors.borrow_mut();
        // With nothing read since the last error, it is the same mistake: `[[[1` lacks three closers.
        if errors.last().is_some_and(|&(_, latest)| latest >= resumed_at) {
            return;
        }
        let error = self.explain(nom::Err::Failure(fault));
        if !self.log.has_errors.replace(true) {
            self.log.first.replace(Some(error.clone()));
        }
        errors.push((error, resumed_at));
    }

    /// A rule that starts before the end of a recovery shows that the parser has gone back over it. nom's `alt`
    /// and `peek` give no other sign.
    #[inline(always)]
    pub(super) fn forget_abandoned_errors<'a>(&self, input: &impl Text<'a>) {
        if self.log.has_errors.get() && input.input_len() > 0 {
            self.forget_errors_after(self.offset(input));
        }
    }

    #[cold]
    fn forget_errors_after(&self, offset: usize) {
        let mut errors = self.log.errors.borrow_mut();
        while errors.pop_if(|(_, resumed_at)| *resumed_at > offset).is_some() {}
    }

    /// A fault at `input` that stands for `error`.
    #[cold]
    pub(crate) fn fault_for<'a, I: Text<'a>>(&self, input: I, error: Error) -> Fault<I> {
        self.log.detailed.replace(Some((self.offset(&input), error)));
        Fault::new(input, DETAILED)
    }

    fn detailed<'a, I: Text<'a>>(&self, fault: &Fault<I>) -> Option<Error> {
        let detailed = self.log.detailed.borrow();
        let (offset, error) = detailed.as_ref().filter(|_| fault.cause() == DETAILED)?;
        (*offset == self.offset(&fault.input)).then(|| error.clone())
    }

    fn explain<'a, I: Text<'a>>(&self, error: Failed<I>) -> Error {
        if let nom::Err::Error(fault) | nom::Err::Failure(fault) = &error
            && let Some(detailed) = self.detailed(fault)
        {
            return detailed.or_hint(fault.advice());
        }
        Error::from_nom_unlocated(self.source, error, |input| self.offset(input))
    }

    /// Ends a parse, given the result of its outermost rule. That must have read all its input.
    pub fn finish<'a, I: Text<'a>, T>(&self, result: Parsed<I, T>) -> Recovered<T> {
        let (value, errors) = self.unlocated_outcome(result);
        self.located(value, errors)
    }

    pub(crate) fn unlocated_outcome<'a, I: Text<'a>, T>(
        &self,
        result: Parsed<I, T>,
    ) -> (Option<T>, Vec<Error>) {
        let (value, last) = match result {
            Ok((rest, value)) if rest.input_len() == 0 => (Some(value), None),
            Ok((rest, value)) => {
                let fault = Fault::new(rest, Cause::ExpectedAnyOf(&[crate::Expected::End]));
                (Some(value), Some(self.explain(nom::Err::Error(fault))))
            }
            Err(error) => (None, Some(self.explain(error))),
        };
        let recorded = self.log.errors.take();
        let resumed_at = recorded.last().map(|&(_, offset)| offset as u64);
        let is_new = |error: &Error| {
            let found_at =
                if error.kind() == ErrorKind::Unclosed { error.related_span() } else { None };
            let found_at = found_at.unwrap_or(error.span()).start;
            Some(found_at) != resumed_at || error.kind() == ErrorKind::DepthLimit
        };
        let mut errors: Vec<Error> = recorded.into_iter().map(|(error, _)| error).collect();
        errors.extend(last.filter(is_new));
        // Input that a parse without recovery refuses is never taken for good.
        let first = self.log.first.take().filter(|_| errors.is_empty());
        errors.extend(first);
        self.log.has_errors.set(false);
        (value, errors)
    }

    pub(crate) fn located<T>(&self, value: Option<T>, mut errors: Vec<Error>) -> Recovered<T> {
        errors.sort_by_key(|error| error.span().start);
        let site = |offset: u64| {
            let at = usize::try_from(offset).ok()?;
            Site::new(self.source, at, self.line_index().position(self.source.as_bytes(), at)?)
        };
        Recovered::new(value, errors.into_iter().map(|error| error.locate_with(&site)).collect())
    }
}
