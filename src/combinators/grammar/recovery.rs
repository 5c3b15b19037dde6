//! Records errors, and goes on after them.

use core::ops::Range;

use nom::{IResult, Parser};

use super::log::Entry;
use super::skip::{Search, Skip, Stop};
use super::{Failed, Parsed, State};
use crate::combinators::{Cause, Fault, GrammarInput};
use crate::error::syntax::Remainder;
use crate::{Error, ErrorKind, Span};

/// The cause of a fault whose real error is in [`Log::detailed`].
const DETAILED: Cause = Cause::Invalid("invalid value");

/// How many times over the source may be searched in vain for a closer. After that, a bracket that is not
/// closed takes the rest of the input with it, which keeps time linear. A last error says so.
const MAX_VAIN_SEARCHES: usize = 16;

/// How often a placeholder may stand for nothing at one place. A loop that reads nothing else then ends.
const MAX_EMPTY_SKIPS: u8 = 16;

impl State<'_> {
    /// Turns recovery on, for [`list`](Self::list), [`block`](Self::block) and [`recover`](Self::recover).
    ///
    /// They skip what is nested in `brackets` as a whole, and look at nothing inside the strings and comments
    /// of `opaque`. Each is an opener with its closer, and the first that matches counts. A string has the
    /// same two, and takes backslash escapes. One in single characters ends with its line at the latest.
    /// Brackets may be words, and several may have one closer.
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
        self.skip =
            Some(Skip { brackets, opaque, literal: self.skip.and_then(|skip| skip.literal) });
        self
    }

    /// Has recovery pass strings and comments with your own `parser`, which reads one of them. A table can't describe
    /// raw strings or nested comments. That of [`recovering`](Self::recovering) then only says where a bad one ends.
    #[must_use]
    pub fn literals(mut self, parser: fn(&str) -> IResult<&str, (), Fault<&str>>) -> Self {
        self.skip = Some(Skip { literal: Some(parser), ..self.skip.unwrap_or(Skip::FLAT) });
        self
    }

    /// If `parser` has a `Failure`, records that, skips to just before one of the `stops`, and gives a
    /// placeholder. `"\n"` stands for any line break. The separator and the closer of an enclosing
    /// [`list`](Self::list) are stops too.
    ///
    /// - An `Error` is passed on, so that `alt` still tries its later branches. Use `cut` where the rule
    ///   must match. So recovery never changes what good input gives.
    /// - A `Failure` is passed on too if recovery is off, if it is the limit on depth, or if there is nothing
    ///   to skip and the rule is not at one of its own `stops`.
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
    pub fn recover<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut parser: P,
        stops: &'static [&'static str],
        mut placeholder: impl FnMut() -> P::Output,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        #[inline(always)]
        move |input: I| {
            self.forget_abandoned_errors(&input);
            match self.with_stops(stops, || parser.parse_complete(input.clone())) {
                Err(nom::Err::Failure(fault)) => {
                    let rest = self.go_on_after(&input, fault, stops)?;
                    Ok((rest, placeholder()))
                }
                result => result,
            }
        }
    }

    /// Runs `parse` for a rule that would go on at one of `stops`.
    #[inline(always)]
    pub(super) fn with_stops<T>(
        &self,
        stops: &'static [&'static str],
        parse: impl FnOnce() -> T,
    ) -> T {
        let outer = (!stops.is_empty()).then(|| self.stops.replace(stops));
        let result = parse();
        outer.inspect(|outer| self.stops.set(outer));
        result
    }

    /// Whether a rule further out could go on somewhere in `input`.
    pub(super) fn has_stop_in<'a, I: GrammarInput<'a>>(&self, input: &I) -> bool {
        let search = Search::new(self.source, input.input_len(), self.stops.get());
        let search = Search { keywords: self.keywords, ..search };
        !search.stops.is_empty() && Skip::FLAT.run(input, &search).stop != Stop::End
    }

    /// Records the `fault` of the rule at `start` and gives the place to go on, or passes it on.
    #[cold]
    #[inline(never)]
    pub(super) fn go_on_after<'a, I: GrammarInput<'a>>(
        &self,
        start: &I,
        fault: Fault<I>,
        stops: &[&str],
    ) -> Result<I, Failed<I>> {
        let fault = self.seen_from(start, fault);
        match self.skip_past(start, &fault, stops) {
            Some((rest, _))
                if rest.input_len() < start.input_len() || self.may_stay_at(start, stops) =>
            {
                self.record(fault, &rest);
                Ok(rest)
            }
            _ => Err(nom::Err::Failure(fault)),
        }
    }

    /// Whether a placeholder may stand for nothing at `input`, as for the value in `a=;`.
    fn may_stay_at<'a>(&self, input: &impl GrammarInput<'a>, stops: &[&str]) -> bool {
        let offset = self.offset(input);
        let (latest, count) = self.log.empty_skips.get();
        let count = if latest == offset { count.saturating_add(1) } else { 1 };
        self.log.empty_skips.set((offset, count));
        count <= MAX_EMPTY_SKIPS
            && stops.iter().any(|stop| self.keywords.length_of(stop, input).is_some())
    }

    /// The place to go on after the `fault` of the rule at `start`, if it may be recovered from.
    pub(super) fn skip_past<'a, I: GrammarInput<'a>>(
        &self,
        start: &I,
        fault: &Fault<I>,
        stops: &[&str],
    ) -> Option<(I, Stop)> {
        let kind = self.detailed(fault).map(|error| error.kind());
        let skip = self.skip.filter(|_| !self.is_too_deep(fault))?;
        let may_search =
            || self.log.searched_in_vain.get() / MAX_VAIN_SEARCHES <= self.source.len();
        if !may_search() && stops.is_empty() && !self.stops.get().is_empty() {
            return None;
        }
        let outer = self.brackets.get();
        let is_in_list = stops.is_empty() && !outer.is_in_block;
        let search = Search {
            terminators: if outer.is_in_block {
                self.closers().collect()
            } else {
                self.terminators().collect()
            },
            stops_at_spaces: is_in_list && outer.list.is_some_and(|list| list.may_omit_separator),
            outer,
            keywords: self.keywords,
            ..Search::new(self.source, fault.input.input_len(), stops)
        };
        let skipped = skip.run(start, &search);
        let (length, stop) =
            skipped.fallback.map_or((skipped.length, skipped.stop), |length| (length, Stop::Named));
        // The search has reached the end of the input, or else the parser of the token has.
        let is_unclosed =
            matches!(fault.cause(), Cause::Unclosed { .. }) || kind == Some(ErrorKind::Unclosed);
        if skipped.stop == Stop::End || is_unclosed {
            let is_read_again = stop != Stop::End || !self.stops.get().is_empty();
            let searched = if is_read_again { start.range_in(self.source).len() } else { 0 };
            self.log.searched_in_vain.update(|sum| sum.saturating_add(searched));
            if !may_search() && stop != Stop::End && length < start.input_len() {
                self.log.gave_up_at.set(Some(self.offset(&start.take_from(length))));
                return Some((start.take_from(start.input_len()), Stop::End));
            }
        }
        Some((start.take_from(length), stop))
    }

    pub(super) fn is_too_deep<'a, I: GrammarInput<'a>>(&self, fault: &Fault<I>) -> bool {
        matches!(fault.cause(), Cause::TooDeep(_) | Cause::LeftRecursion)
            || self.detailed(fault).is_some_and(|error| error.kind() == ErrorKind::DepthLimit)
    }

    /// Notes an error after which parsing goes on at `rest`.
    pub(super) fn record<'a, I: GrammarInput<'a>>(&self, fault: Fault<I>, rest: &I) {
        let Range { start: resumed_at, end: input_end } = rest.range_in(self.source);
        let mut errors = self.log.errors.borrow_mut();
        let latest = errors.last().filter(|latest| latest.input_end == input_end);
        // With nothing read since the last error, it is the same mistake: `[[[1` lacks three closers.
        if latest.is_some_and(|latest| latest.resumed_at >= resumed_at) {
            return;
        }
        let error = self.explain(nom::Err::Failure(fault));
        if latest.is_some_and(|latest| latest.error.span().start == error.span().start)
            && let Some(latest) = errors.last_mut()
        {
            latest.resumed_at = resumed_at;
            return;
        }
        self.log.is_in_use.set(true);
        self.log.first.borrow_mut().get_or_insert_with(|| error.clone());
        errors.push(Entry { error, resumed_at, input_end });
    }

    /// The latest error that was recovered from inside `span`.
    pub(super) fn recovered_in(&self, span: Span) -> Option<Error> {
        let errors = self.log.errors.borrow();
        let is_inside = |entry: &&Entry| {
            entry.error.span().start >= span.start && entry.resumed_at as u64 <= span.end
        };
        errors.last().filter(is_inside).map(|entry| entry.error.clone())
    }

    /// A rule that starts before the end of a recovery shows that the parser has gone back over it. nom's `alt`
    /// and `peek` give no other sign.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn forget_abandoned_errors<'a>(&self, input: &impl GrammarInput<'a>) {
        if self.log.is_in_use.get() && input.input_len() > 0 {
            self.log.forget(input.range_in(self.source));
        }
    }

    /// A fault at `input` that stands for `error`.
    #[cold]
    pub(crate) fn fault_for<'a, I: GrammarInput<'a>>(&self, input: I, error: Error) -> Fault<I> {
        self.log.detailed.replace(Some((self.offset(&input), error)));
        Fault::new(input, DETAILED)
    }

    pub(super) fn detailed<'a, I: GrammarInput<'a>>(&self, fault: &Fault<I>) -> Option<Error> {
        let detailed = self.log.detailed.borrow();
        let (offset, error) = detailed.as_ref().filter(|_| fault.cause() == DETAILED)?;
        (*offset == self.offset(&fault.input)).then(|| error.clone())
    }

    pub(super) fn explain<'a, I: GrammarInput<'a>>(&self, error: Failed<I>) -> Error {
        if let nom::Err::Error(fault) | nom::Err::Failure(fault) = &error
            && let Some(detailed) = self.detailed(fault)
        {
            let detailed = detailed.or_hint(fault.advice());
            return match fault.context() {
                Some(label) => detailed.in_context(label),
                None => detailed,
            };
        }
        let placed = error.map(|fault| fault.map_places(|input| self.place(&input)));
        Error::from_placed(placed, self.source.len() as u64)
    }

    pub(super) fn place<'a, I: GrammarInput<'a>>(&self, input: &I) -> Remainder<'_> {
        let place = Remainder::in_source(self.source, input.range_in(self.source));
        let is_token = I::IS_LEXED && input.input_len() > 0;
        let token = || self.span(input, &input.take_from(1)).range().len();
        Remainder { token_length: is_token.then(token), ..place }
    }
}
