//! Remembers what a rule has given at each place.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use hashbrown::HashMap;
use nom::Parser;

use super::brackets::Brackets;
use super::indent::Indent;
use super::log::Shared;
use super::{Parsed, State};
use crate::Error;
use crate::combinators::{Fault, GrammarInput};

/// The results of one rule in one parse. Get it from [`State::memo`], and pass it to your rules beside the state.
///
/// ```
/// use tagnom::combinators::{Fault, Memo, State, ncname, symbol};
/// use tagnom::nom::{IResult, Parser, branch::alt, sequence::delimited};
///
/// /// Counts the parentheses in `((a)!)`. Without the memo, each level would double the time.
/// fn depth<'a>(state: &State, memo: &Memo<&'a str, usize>, input: &'a str) -> IResult<&'a str, usize, Fault<&'a str>> {
///     let inside = |closer| delimited(symbol("("), |input| depth(state, memo, input), symbol(closer));
///     let rule = alt((ncname.map(|_| 0), alt((inside(")!"), inside(")"))).map(|depth| depth + 1)));
///     memo.rule(state.nested(rule))(input)
/// }
///
/// let source = "(".repeat(50) + "a" + &")".repeat(50);
/// let state = State::new(&source);
/// assert_eq!(depth(&state, &state.memo(), &source), Ok(("", 50)));
/// ```
pub struct Memo<'m, I, T> {
    state: &'m State<'m>,
    /// By the offset and the length of the input.
    tries: RefCell<HashMap<(usize, usize), Tries<I, T>>>,
}

type Tries<I, T> = Vec<(Context, Outcome<I, T>)>;

/// All of the state that can change what a rule gives.
#[derive(PartialEq)]
struct Context {
    brackets: Brackets,
    closer: &'static str,
    stops: &'static [&'static str],
    indent: Option<Indent>,
    /// Whether an error at the rule's start would be taken for a part of the one before it.
    follows_error: bool,
}

/// What a try has given, and has done to the state.
struct Outcome<I, T> {
    result: Parsed<I, T>,
    /// How many levels it has taken.
    levels: usize,
    errors: Option<Shared>,
    reports: Option<Shared>,
    /// The error that its fault stands for.
    detailed: Option<Error>,
    block_end: Option<usize>,
}

impl State<'_> {
    /// A table for the results of one rule.
    pub fn memo<I, T>(&self) -> Memo<'_, I, T> {
        Memo { state: self, tries: RefCell::default() }
    }
}

impl<'a, I: GrammarInput<'a>, T: Clone> Memo<'_, I, T> {
    /// Runs `parser` once at each place, and gives later tries there the same value or error. Its recovered errors,
    /// reports and comments come out once. It must be the same rule in every call.
    ///
    /// - Each try gets a clone of the value, so let a tree hold its branches in `Rc`, or be made of drafts.
    /// - A place in other brackets or under other stops counts as another, since those can change the result.
    /// - It does not allow left recursion, which [`State::nested`] reports as an error.
    pub fn rule(
        &self,
        mut parser: impl Parser<I, Output = T, Error = Fault<I>>,
    ) -> impl FnMut(I) -> Parsed<I, T> {
        move |input: I| {
            let state = self.state;
            state.forget_abandoned_errors(&input);
            let place = (state.offset(&input), input.input_len());
            let context = self.context(place.0);
            if let Some(result) = self.recall(place, &context) {
                return result;
            }
            let empty_skips = state.log.empty_skips.get();
            let outcome = self.observe(|| parser.parse_complete(input));
            let result = outcome.result.clone();
            // A placeholder for nothing must be counted each time, or a loop around it would never end.
            let is_empty_placeholder = state.log.empty_skips.get() != empty_skips
                && matches!(&result, Ok((rest, _)) if rest.input_len() == place.1);
            let is_too_deep =
                matches!(&result, Err(nom::Err::Failure(fault)) if state.is_too_deep(fault));
            if !is_empty_placeholder && !is_too_deep {
                let mut tries = self.tries.borrow_mut();
                tries
                    .entry(place)
                    .or_insert_with(|| Vec::with_capacity(1))
                    .push((context, outcome));
            }
            result
        }
    }

    fn context(&self, offset: usize) -> Context {
        let state = self.state;
        let brackets = state.brackets.get();
        Context {
            brackets,
            closer: if brackets.list.is_some() { "" } else { state.closer.get() },
            stops: state.stops.get(),
            indent: state.indent.get(),
            follows_error: state
                .log
                .errors
                .borrow()
                .last()
                .is_some_and(|last| last.resumed_at >= offset),
        }
    }

    /// Runs `parse`, and notes what that does.
    #[inline]
    fn observe(&self, parse: impl FnOnce() -> Parsed<I, T>) -> Outcome<I, T> {
        let State { log, depth, known_depth, block_end, .. } = self.state;
        let first_error = log.errors.borrow().mark();
        let first_report = log.reports.borrow().mark();
        let outer_depth = known_depth.replace(depth.get());
        let outer_block_end = block_end.get();
        let result = parse();
        let levels = known_depth.get().saturating_sub(depth.get());
        known_depth.update(|deepest| deepest.max(outer_depth));
        let detailed = match &result {
            Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => self.state.detailed(fault),
            _ => None,
        };
        Outcome {
            result,
            levels,
            errors: log.errors.borrow_mut().share_from(first_error),
            reports: log.reports.borrow_mut().share_from(first_report),
            detailed,
            block_end: block_end.get().filter(|&end| Some(end) != outer_block_end),
        }
    }

    /// Does again what an earlier try has done, unless that would pass the limit on depth from here.
    #[inline(never)]
    fn recall(&self, place: (usize, usize), context: &Context) -> Option<Parsed<I, T>> {
        let state = self.state;
        let tries = self.tries.borrow();
        let (_, outcome) = tries.get(&place)?.iter().find(|(known, _)| known == context)?;
        let deepest =
            Some(state.depth.get() + outcome.levels).filter(|&level| level <= state.max_depth)?;
        state.known_depth.update(|known| known.max(deepest));
        for (entries, shared) in
            [(&state.log.errors, &outcome.errors), (&state.log.reports, &outcome.reports)]
        {
            if let Some(shared) = shared {
                entries.borrow_mut().push_shared(shared);
            }
        }
        if let (Some(error), Err(nom::Err::Error(fault) | nom::Err::Failure(fault))) =
            (&outcome.detailed, &outcome.result)
        {
            state.fault_for(fault.input.clone(), error.clone());
        }
        state.block_end.update(|latest| outcome.block_end.or(latest));
        Some(outcome.result.clone())
    }
}

impl<I, T> fmt::Debug for Memo<'_, I, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Memo")
            .field("places", &self.tries.borrow().len())
            .finish_non_exhaustive()
    }
}
