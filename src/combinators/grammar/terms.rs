//! Reads an expression. The operators that wait for an operand are on a stack, so only brackets recurse.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use nom::Parser;

use super::operator::{Fixity, Operator, Term};
use super::table::{Side, Table};
use super::waiting::{Earlier, Stack, Waiting};
use super::{Failed, Parsed, State, cut};
use crate::Span;
use crate::combinators::{Cause, Fault, GrammarInput, failure};

/// How many operators may wait for their operands, as in `a ^ b ^ c ^ …`, if the limit on depth is no higher. It
/// keeps a tree that is dropped by recursion from growing without bound.
const MAX_WAITING: usize = 1 << 14;

pub(super) struct Reader<'r, 't, I, S, Padding, Operand, Trailer, Combine> {
    state: &'r State<'r>,
    operators: Table<'r, 't, S>,
    padding: Padding,
    operand: Operand,
    trailer: Trailer,
    /// It gives `None` for a term that its caller has no type for.
    combine: Combine,
    input: PhantomData<fn(I)>,
}

/// What may be absent, unless looking for it fails.
type Sought<T, I> = Result<Option<T>, Failed<I>>;

/// What has been read to be sure of an operator, and is used once its turn has come.
enum Ahead<I, T, U> {
    Operand(I, T),
    Trailer(U),
}

/// It is rare, and a box is cheap to pass around while there is none.
type MaybeAhead<I, T, U> = Option<Box<Ahead<I, T, U>>>;

/// The longest token of some operators, and the input after it.
struct Found<'t, S, I> {
    operator: &'t Operator<S>,
    rest: I,
    /// Whether a later row has that token too.
    is_shared: bool,
}

type Chosen<'t, S, I, T, U> = (Found<'t, S, I>, MaybeAhead<I, T, U>);

impl<'r, 't, 'a, I, S, Padding, Operand, Trailer, Combine, T, U>
    Reader<'r, 't, I, S, Padding, Operand, Trailer, Combine>
where
    I: GrammarInput<'a>,
    S: AsRef<str>,
    Padding: Parser<I, Error = Fault<I>>,
    Operand: Parser<I, Output = T, Error = Fault<I>>,
    Trailer: Parser<I, Output = U, Error = Fault<I>>,
    Combine: FnMut(Term<'t, T, U>, Span) -> Option<T>,
{
    pub fn new(
        state: &'r State<'r>,
        operators: Table<'r, 't, S>,
        padding: Padding,
        operand: Operand,
        trailer: Trailer,
        combine: Combine,
    ) -> Self {
        Self { state, operators, padding, operand, trailer, combine, input: PhantomData }
    }

    #[inline]
    pub fn read(&mut self, input: I) -> Parsed<I, T> {
        self.state.forget_abandoned_errors(&input);
        self.nested(input, None)
    }

    #[inline(always)]
    fn nested(&mut self, input: I, ahead: MaybeAhead<I, T, U>) -> Parsed<I, T> {
        let state = self.state;
        state.one_level_deeper(input, |input| self.terms(input, ahead))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn terms(&mut self, mut start: I, mut ahead: MaybeAhead<I, T, U>) -> Parsed<I, T> {
        let mut waiting: Stack<Waiting<'t, S, I, T>> = Stack::new();
        loop {
            while let Some(prefix) = self.longest(&start, |fixity| fixity == Fixity::Prefix)? {
                start = self.push_prefix(prefix.operator, start, prefix.rest, &mut waiting)?;
            }
            let (mut rest, mut value) = match ahead.take().map(|ahead| *ahead) {
                Some(Ahead::Operand(rest, value)) => (rest, value),
                _ => match self.operand.parse_complete(start.clone()) {
                    Ok(read) => read,
                    Err(error) => return Err(if waiting.len() == 0 { error } else { cut(error) }),
                },
            };
            // Each round ends the terms that bind tighter than the next operator, and applies a postfix one.
            let infix = loop {
                let (at_operator, _) = self.padding.parse_complete(rest.clone())?;
                let next = self.next_operator(&at_operator, &mut ahead)?;
                let operator = next.as_ref().map(|found| found.operator);
                while let Some(latest) = waiting.last_mut()
                    && !stays_open(latest.operator, operator, &at_operator)?
                    && let Some(latest) = waiting.pop()
                {
                    start = latest.start.clone();
                    value = self.end_term(latest, value, &rest)?;
                }
                let Some(found) = next else { return Ok((rest, value)) };
                if found.operator.fixity.is_infix() {
                    break found;
                }
                let term = match ahead.take().map(|ahead| *ahead) {
                    Some(Ahead::Trailer(trailer)) => Term::Trailer(value, trailer),
                    _ => Term::Postfix(value, found.operator.token.as_ref()),
                };
                rest = found.rest;
                value = self.combine(term, &start, &rest)?;
            };
            start = self.push_infix(infix, start, value, &mut ahead, &mut waiting)?;
        }
    }

    /// Gives the input at the operand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_prefix(
        &mut self,
        operator: &'t Operator<S>,
        start: I,
        rest: I,
        waiting: &mut Stack<Waiting<'t, S, I, T>>,
    ) -> Result<I, Failed<I>> {
        if waiting.last_mut().is_some_and(|latest| operator.level < latest.operator.right_level) {
            return Err(failure(start, Cause::Invalid("this operator needs parentheses here")));
        }
        let (operand, _) = self.padding.parse_complete(rest)?;
        self.state.descend(&operand)?;
        waiting.push(Waiting { operator, start, earlier: Earlier::None });
        Ok(operand)
    }

    /// Takes the operand on the left with its start, and gives the input at the one that is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_infix(
        &mut self,
        Found { operator, rest, .. }: Found<'t, S, I>,
        start: I,
        left: T,
        ahead: &mut MaybeAhead<I, T, U>,
        waiting: &mut Stack<Waiting<'t, S, I, T>>,
    ) -> Result<I, Failed<I>> {
        let (mut right, _) = self.padding.parse_complete(rest)?;
        let earlier = match (operator.fixity, waiting.last_mut()) {
            (
                Fixity::Chained,
                Some(Waiting { operator: latest, earlier: Earlier::Chain(chain), .. }),
            ) if latest.level == operator.level => {
                chain.1.push((core::mem::replace(latest, operator).token.as_ref(), left));
                return Ok(right);
            }
            (Fixity::Chained, _) => Earlier::Chain(Box::new((left, Vec::new()))),
            (Fixity::Ternary(second), _) => {
                let middle;
                (right, middle) = self.middle(right, second, ahead.take())?;
                Earlier::Two(Box::new((left, middle)))
            }
            _ => Earlier::One(left),
        };
        if waiting.len() >= MAX_WAITING.max(self.state.max_depth) {
            return Err(failure(right, Cause::TooDeep(waiting.len())));
        }
        waiting.push(Waiting { operator, start, earlier });
        Ok(right)
    }

    /// Reads the middle of a ternary operator, and its `second` token.
    #[inline(never)]
    fn middle(
        &mut self,
        input: I,
        second: &'static str,
        ahead: MaybeAhead<I, T, U>,
    ) -> Parsed<I, T> {
        let (rest, middle) = self.nested(input, ahead).map_err(cut)?;
        let (rest, _) = self.padding.parse_complete(rest)?;
        let Some(rest) = self.token(rest.clone(), second)? else {
            return Err(failure(rest, Cause::ExpectedSymbol(second)));
        };
        Ok((self.padding.parse_complete(rest)?.0, middle))
    }

    /// `last` is its last operand, which ends at `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_term(
        &mut self,
        waiting: Waiting<'t, S, I, T>,
        last: T,
        rest: &I,
    ) -> Result<T, Failed<I>> {
        let token = waiting.operator.token.as_ref();
        let term = match waiting.earlier {
            Earlier::None => {
                self.state.ascend();
                Term::Prefix(token, last)
            }
            // The usual kind has a call of its own, which spares building a whole `Term`.
            Earlier::One(left) => {
                return self.combine(Term::Infix(left, token, last), &waiting.start, rest);
            }
            Earlier::Two(two) => Term::Ternary(two.0, token, two.1, last),
            Earlier::Chain(chain) => {
                let (first, mut links) = *chain;
                links.push((token, last));
                Term::Chain(first, links)
            }
        };
        self.combine(term, &waiting.start, rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn combine(&mut self, term: Term<'t, T, U>, start: &I, rest: &I) -> Result<T, Failed<I>> {
        const NO_TYPE: Cause = Cause::Invalid("this operator needs `State::precedence`");
        (self.combine)(term, self.state.span(start, rest))
            .ok_or_else(|| failure(start.clone(), NO_TYPE))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_operator(
        &mut self,
        input: &I,
        ahead: &mut MaybeAhead<I, T, U>,
    ) -> Sought<Found<'t, S, I>, I> {
        let Some(found) = self.longest(input, |fixity| fixity != Fixity::Prefix)? else {
            return Ok(None);
        };
        if found.operator.fixity != Fixity::Trailer
            && !found.is_shared
            && !self.state.may_be_at_terminator(input)
        {
            return Ok(Some(found));
        }
        let Some((found, read)) = self.choose_operator(input.clone(), found)? else {
            return Ok(None);
        };
        *ahead = read;
        Ok(Some(found))
    }

    /// Decides on a token that has several meanings, or that starts a trailer.
    #[inline(never)]
    fn choose_operator(
        &mut self,
        input: I,
        mut found: Found<'t, S, I>,
    ) -> Sought<Chosen<'t, S, I, T, U>, I> {
        if found.operator.fixity == Fixity::Trailer || found.is_shared {
            let trailer = self.longest(&input, |fixity| fixity == Fixity::Trailer)?;
            if let Some(trailer) = trailer.filter(|other| other.ends_with(&found)) {
                match self.trailer.parse_complete(input.clone()) {
                    Ok((rest, value)) if rest.input_len() < input.input_len() => {
                        return Ok(Some((
                            Found { rest, ..trailer },
                            Some(Box::new(Ahead::Trailer(value))),
                        )));
                    }
                    Ok(_) | Err(nom::Err::Error(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            match self
                .longest(&input, |fixity| !matches!(fixity, Fixity::Prefix | Fixity::Trailer))?
            {
                Some(other) => found = other,
                None => return Ok(None),
            }
        }
        let length = Some(found.operator.token.as_ref().len());
        let terminator = self.state.terminator_length(&input);
        if terminator > length {
            Ok(None)
        } else if found.is_shared || terminator == length {
            self.infix_if_followed(&input, &found)
        } else {
            Ok(Some((found, None)))
        }
    }

    /// Decides on a token that is infix if an operand follows, and otherwise postfix or no operator.
    fn infix_if_followed(
        &mut self,
        input: &I,
        first: &Found<'t, S, I>,
    ) -> Sought<Chosen<'t, S, I, T, U>, I> {
        let postfix = self
            .longest(input, |fixity| fixity == Fixity::Postfix)?
            .filter(|other| other.ends_with(first))
            .map(|found| (found, None));
        let Some(infix) =
            self.longest(input, Fixity::is_infix)?.filter(|other| other.ends_with(first))
        else {
            return Ok(postfix);
        };
        let (right, _) = self.padding.parse_complete(infix.rest.clone())?;
        if first.operator.fixity == Fixity::Postfix
            && self.longest(&right, Fixity::is_infix)?.is_some()
        {
            return Ok(postfix);
        }
        if self.longest(&right, |fixity| fixity == Fixity::Prefix)?.is_some() {
            return Ok(Some((infix, None)));
        }
        match self.operand.parse_complete(right) {
            Ok((rest, value)) => Ok(Some((infix, Some(Box::new(Ahead::Operand(rest, value)))))),
            Err(nom::Err::Error(_)) => Ok(postfix),
            Err(error) => Err(error),
        }
    }

    /// The first of the longest operators at `input` whose fixity `is_wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest(
        &mut self,
        input: &I,
        is_wanted: impl Fn(Fixity) -> bool,
    ) -> Sought<Found<'t, S, I>, I> {
        const LOWER_CASE: u8 = 0x20;
        let Some(first) = input.upcoming_bytes().first() else { return Ok(None) };
        let side = if is_wanted(Fixity::Prefix) { Side::BeforeOperand } else { Side::AfterOperand };
        let mut longest: Option<Found<'t, S, I>> = None;
        for operator in self.operators.rows(side, *first) {
            let token = operator.token.as_ref();
            if token.as_bytes().first().is_some_and(|own| own | LOWER_CASE == first | LOWER_CASE)
                && is_wanted(operator.fixity)
                && let Some(rest) = self.token(input.clone(), token)?
            {
                match &mut longest {
                    Some(known) if known.rest.input_len() == rest.input_len() => {
                        known.is_shared = true
                    }
                    Some(known) if known.rest.input_len() < rest.input_len() => {}
                    _ => longest = Some(Found { operator, rest, is_shared: false }),
                }
            }
        }
        Ok(longest)
    }

    /// The input after `token`, if that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, input: I, token: &str) -> Sought<I, I> {
        // With its length known, a sign is compared without a call.
        match token.as_bytes() {
            [only] if only.is_ascii_punctuation() => input.after_symbol(token),
            [first, last] if first.is_ascii_punctuation() && last.is_ascii_punctuation() => {
                input.after_symbol(token)
            }
            _ => self.words(input, token),
        }
    }

    #[inline(never)]
    fn words(&mut self, mut input: I, mut token: &str) -> Sought<I, I> {
        let keywords = self.state.keywords;
        loop {
            let (word, later) =
                token.split_at(token.bytes().position(|byte| byte == b' ').unwrap_or(token.len()));
            let text = input.upcoming_text();
            if !keywords.starts(&input, word)
                || (word.ends_with(char::is_alphanumeric)
                    && keywords.starts_with_name(&text[word.len()..]))
            {
                return Ok(None);
            }
            input = input.after_upcoming(word.len());
            let Some(later) = later.strip_prefix(' ') else { return Ok(Some(input)) };
            (input, _) = self.padding.parse_complete(input)?;
            token = later;
        }
    }
}

/// Whether the term of `latest` goes on over `next`, which is at `input`.
#[inline(always)]
fn stays_open<'a, S, I: GrammarInput<'a>>(
    latest: &Operator<S>,
    next: Option<&Operator<S>>,
    input: &I,
) -> Result<bool, Failed<I>> {
    const UNCHAINED: Cause = Cause::Invalid("these operators can't be chained; use parentheses");
    let Some(next) = next else { return Ok(false) };
    match (latest.fixity, next.fixity) {
        _ if latest.level != next.level => Ok(latest.encloses(next)),
        (Fixity::Chained, Fixity::Chained) => Ok(true),
        (Fixity::NonAssociative, other) | (other, Fixity::NonAssociative) if other.is_infix() => {
            Err(failure(input.clone(), UNCHAINED))
        }
        _ => Ok(latest.encloses(next)),
    }
}

impl<S, I: nom::Input> Found<'_, S, I> {
    fn ends_with(&self, other: &Self) -> bool {
        self.rest.input_len() == other.rest.input_len()
    }
}
