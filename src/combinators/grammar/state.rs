//! What one parse shares, and the limit on its depth.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::fmt;

use nom::Parser;

use super::brackets::Brackets;
use super::content::Stored;
use super::indent::Indent;
use super::log::Log;
use super::skip::Skip;
use super::stack::Stack;
use super::table::Indexes;
use super::{Failed, Parsed};
use crate::Span;
use crate::combinators::{Cause, Fault, GrammarInput, KeywordSyntax};
use crate::error::position::LineIndex;

/// What one parse shares: its source, its depth, the open brackets and indents, and its errors. Its methods
/// are the combinators that need those. The [tutorial](crate::tutorial) introduces them one by one.
///
/// Pass it to your rules by reference, or put that reference in a `LocatedSpan`'s `extra`.
///
/// ```
/// use tagnom::combinators::{Fault, ListSyntax, State, ncname, whitespace};
/// use tagnom::nom::{IResult, Parser, branch::alt};
///
/// /// Counts the words in nested lists.
/// fn words<'a>(state: &State, input: &'a str) -> IResult<&'a str, usize, Fault<&'a str>> {
///     let list = state.list(&const { ListSyntax::new("[", "]") }, whitespace, |input| words(state, input));
///     alt((ncname.map(|_| 1), state.nested(list).map(|counts| counts.iter().sum()))).parse(input)
/// }
///
/// let source = "[a, [b, c]]";
/// let state = State::new(source);
/// assert_eq!(state.finish(words(&state, source)).into_result()?, 3);
/// # Ok::<(), tagnom::Error>(())
/// ```
///
/// | For | Use |
/// |---|---|
/// | A recursive rule | [`nested`](Self::nested) |
/// | A value's place, or a check of your own | [`spanned`](Self::spanned), [`check`](Self::check) |
/// | An error or a warning that does not stop the parse | [`report`](Self::report) |
/// | Lists and brackets | [`list`](Self::list), [`punctuated`](Self::punctuated), [`enclosed`](Self::enclosed) |
/// | Keywords in any case | [`keywords`](Self::keywords) |
/// | The comments, for a formatter | [`comment`](Self::comment), [`comments`](Self::comments) |
/// | Several errors | [`recovering`](Self::recovering), [`recover`](Self::recover) |
/// | Indentation | [`block`](Self::block), [`next_line`](Self::next_line), [`space`](Self::space) |
/// | Operators | [`expression`](Self::expression), [`precedence`](Self::precedence) |
/// | A lexer first | [`tokens`](Self::tokens), [`lex`](Self::lex) |
/// | A rule that is tried twice at one place | [`memo`](Self::memo) |
/// | Debugging | [`rule`](Self::rule) |
/// | A [`Document`](crate::Document) | [`node`](Self::node), [`finish_document`](Self::finish_document) |
/// | JSON or XML inside your format | [`embed`](Self::embed) |
/// | The result and all errors | [`finish`](Self::finish) |
pub struct State<'s> {
    pub(crate) source: &'s str,
    pub(crate) lines: OnceCell<LineIndex>,
    pub(super) depth: Cell<usize>,
    /// The limit, or while a memoized rule runs, the deepest level that it has reached.
    pub(super) known_depth: Cell<usize>,
    pub(super) max_depth: usize,
    stack: Stack,
    /// For each power of two from `WATCHED_DEPTH` on, how much input was left at the latest level below the next.
    entry_lengths: [Cell<usize>; 16],
    pub(super) brackets: Cell<Brackets>,
    /// The closer of the innermost `enclosed`.
    pub(super) closer: Cell<&'static str>,
    /// The stops of the innermost rule that would recover from a `Failure` and has any.
    pub(super) stops: Cell<&'static [&'static str]>,
    pub(super) keywords: KeywordSyntax,
    pub(super) indexes: Indexes,
    /// The end of each comment, by its start.
    pub(super) comments: RefCell<BTreeMap<usize, usize>>,
    /// The indentation of the innermost block.
    pub(super) indent: Cell<Option<Indent>>,
    /// The offset at which the latest block ended.
    pub(super) block_end: Cell<Option<usize>>,
    /// Present if errors are recovered from.
    pub(super) skip: Option<Skip>,
    pub(super) log: Log,
    pub(crate) drafts: RefCell<Vec<(Stored, Span)>>,
    pub(crate) allows_duplicate_keys: bool,
    #[cfg(feature = "trace")]
    pub(super) trace: Option<RefCell<super::tried::Trace>>,
}

/// Ends a level when it is dropped, so that the level's result need not be copied.
struct Level<'l> {
    depth: &'l Cell<usize>,
    outer: usize,
}

impl Drop for Level<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.depth.set(self.outer);
    }
}

const DEFAULT_MAX_DEPTH: usize = 128;

/// With the default depth this is 1.5 MiB, which leaves a quarter of a thread's usual 2 MiB for the caller
/// and the innermost rule.
const STACK_PER_LEVEL: usize = 12 << 10;

/// From this depth on it is noted whether the levels read anything.
const WATCHED_DEPTH: usize = 8;

impl<'s> State<'s> {
    /// The state for one parse of `source`. The rules may run on all of it, or on any part.
    pub fn new(source: &'s str) -> Self {
        Self {
            source,
            lines: OnceCell::new(),
            depth: Cell::new(0),
            known_depth: Cell::new(DEFAULT_MAX_DEPTH),
            max_depth: DEFAULT_MAX_DEPTH,
            stack: Stack::default(),
            entry_lengths: Default::default(),
            brackets: Cell::new(Brackets::NONE),
            closer: Cell::new(""),
            stops: Cell::new(&[]),
            keywords: KeywordSyntax::UNICODE,
            indexes: Indexes::default(),
            comments: RefCell::default(),
            indent: Cell::new(None),
            block_end: Cell::new(None),
            skip: None,
            log: Log::default(),
            drafts: RefCell::default(),
            allows_duplicate_keys: false,
            #[cfg(feature = "trace")]
            trace: None,
        }
    }

    /// Sets the limit of [`nested`](Self::nested), 128 by default. For a higher one, the thread needs 12 KiB
    /// of stack for each level, and some to spare.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self.known_depth.set(depth);
        self
    }

    /// Sets how the words among its brackets, separators, operators and stops are read.
    #[must_use]
    pub fn keywords(mut self, syntax: KeywordSyntax) -> Self {
        self.keywords = syntax;
        self
    }

    /// Runs `parser` one level deeper. Wrap one rule of each cycle in it.
    ///
    /// Past the limit it fails, and that is never recovered from. It also fails once the levels have taken
    /// 1.5 MiB of stack, as large rules can in a debug build, so the default is safe on a 2 MB thread. With `std` it
    /// stops short of the end of a smaller stack too: that of any thread on Linux, and the main one on Windows.
    #[inline(always)]
    pub fn nested<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        #[inline(always)]
        move |input: I| {
            self.forget_abandoned_errors(&input);
            self.one_level_deeper(input, |input| parser.parse_complete(input))
        }
    }

    #[inline(always)]
    pub(super) fn one_level_deeper<'a, I: GrammarInput<'a>, T>(
        &self,
        input: I,
        parse: impl FnOnce(I) -> Parsed<I, T>,
    ) -> Parsed<I, T> {
        let _level = Level { depth: &self.depth, outer: self.depth.get() };
        self.descend(&input)?;
        parse(input)
    }

    /// Starts a level at `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn descend<'a, I: GrammarInput<'a>>(&self, input: &I) -> Result<(), Failed<I>> {
        let depth = self.depth.get();
        if depth == 0 {
            self.stack.start();
        }
        let max_stack = || self.max_depth.max(DEFAULT_MAX_DEPTH).saturating_mul(STACK_PER_LEVEL);
        if (depth >= self.known_depth.get() && !self.may_go_deeper())
            || !self.stack.has_room(max_stack, self.max_depth <= DEFAULT_MAX_DEPTH)
        {
            return Err(nom::Err::Failure(Fault::new(
                input.clone(),
                self.too_deep(input.input_len()),
            )));
        }
        if depth >= WATCHED_DEPTH
            && let Some(length) = self.entry_length(depth)
        {
            length.set(input.input_len());
        }
        self.depth.set(depth + 1);
        Ok(())
    }

    #[cold]
    fn may_go_deeper(&self) -> bool {
        self.known_depth.set(self.max_depth.min(self.depth.get() + 1));
        self.depth.get() < self.max_depth
    }

    #[inline(always)]
    pub(super) fn ascend(&self) {
        self.depth.update(|depth| depth - 1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_length(&self, depth: usize) -> Option<&Cell<usize>> {
        self.entry_lengths.get((depth / WATCHED_DEPTH).checked_ilog2()? as usize)
    }

    /// If at least the last half of the levels have read nothing, a higher limit would not help.
    #[cold]
    fn too_deep(&self, input_length: usize) -> Cause {
        let depth = self.depth.get();
        match self.entry_length(depth / 4) {
            Some(length) if length.get() == input_length => Cause::LeftRecursion,
            _ => Cause::TooDeep(depth),
        }
    }

    /// Where `input` starts in the source.
    #[inline]
    pub(crate) fn offset<'a>(&self, input: &impl GrammarInput<'a>) -> usize {
        input.range_in(self.source).start
    }

    /// `fault`, as if it came from `input` itself. That of a parser inside `and_then` has only a part of the text.
    #[cold]
    pub(super) fn seen_from<'a, I: GrammarInput<'a>>(
        &self,
        input: &I,
        mut fault: Fault<I>,
    ) -> Fault<I> {
        if let Some(moved) = input.moved_to(&fault.input, self.source)
            && fault.input.input_len() < moved.input_len()
        {
            fault.input = moved;
        }
        fault
    }

    /// The span of what was read, given a parser's input and what it left.
    #[inline]
    pub fn span<'a, I: GrammarInput<'a>>(&self, input: &I, rest: &I) -> Span {
        input.range_before(rest, self.source).into()
    }

    /// The lines of the source, which are indexed when they are first needed.
    pub(crate) fn line_index(&self) -> &LineIndex {
        let start = crate::error::position::Locator::START;
        self.lines.get_or_init(|| LineIndex::new(self.source.as_bytes(), start))
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("State").field("depth", &self.depth.get()).finish_non_exhaustive()
    }
}
