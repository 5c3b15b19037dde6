//! Reads an expression. The operators that wait for an operand are on a stack, so only brackets recurse.

use alloc::vec::Vec;
use core::marker::PhantomData;

use nom::Parser;

use super::operator::{Fixity, Operator, Term};
use super::{Failed, Parsed, State, cut};
use crate::Span;
use crate::combinators::{Cause, Fault, GrammarInput, failure};

/// How many operators may wait for their operands, as in `a ^ b ^ c ^ …`, if the limit on depth is no higher. It
/// keeps a tree that is dropped by recursion from growing without bound.
const MAX_WAITING: usize = 1 << 14;

pub(super) struct Reader<'r, 't, I, S, Padding, Operand, Trailer, Combine> {
    state: &'r State<'r>,
    operators: &'t [Operator<S>],
    padding: Padding,
    operand: Operand,
    trailer: Trailer,
    /// It gives `None` for a term that its caller has no type for.
    combine: Combine,
    input: PhantomData<fn(I)>,
}

/// What may be absent, unless looking for it fails.
type Sought<T, I> = Result<Option<T>, Failed<I>>;

/// An operator that waits for the operand on its right.
struct Waiting<'t, S, I, T> {
    operator: &'t Operator<S>,
    /// Where its term starts.
    start: I,
    earlier: Earlier<'t, T>,
}

/// The operands on its left.
enum Earlier<'t, T> {
    None,
    One(T),
    Two(T, T),
    Chain(T, Vec<(&'t str, T)>),
}

/// What an operand starts with.
enum Start<'t, S, T> {
    Prefix(&'t Operator<S>),
    Value(T),
}

/// An operator after an operand, with what had to be read to be sure of it.
enum Next<'t, S, I, T, U> {
    Postfix(&'t Operator<S>, I),
    Trailer(&'t Operator<S>, I, U),
    /// The input is at the operand on its right.
    Infix(&'t Operator<S>, I, Option<(I, Start<'t, S, T>)>),
}

/// The longest token of some operators, and the input after it.
struct Found<'t, S, I> {
    operator: &'t Operator<S>,
    rest: I,
    /// Whether a later row has that token too.
    is_shared: bool,
}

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
        operators: &'t [Operator<S>],
        padding: Padding,
        operand: Operand,
        trailer: Trailer,
        combine: Combine,
    ) -> Self {
        Self { state, operators, padding, operand, trailer, combine, input: PhantomData }
    }

    pub fn read(&mut self, input: I) -> Parsed<I, T> {
        self.state.forget_abandoned_errors(&input);
        self.nested(input, None)
    }

    /// `ahead` is the start of the first operand, if that has been read.
    fn nested(&mut self, input: I, ahead: Option<(I, Start<'t, S, T>)>) -> Parsed<I, T> {
        let state = self.state;
        state.one_level_deeper(input, |input| self.terms(input, ahead))
    }

    fn terms(&mut self, mut start: I, mut ahead: Option<(I, Start<'t, S, T>)>) -> Parsed<I, T> {
        let mut waiting: Vec<Waiting<'t, S, I, T>> = Vec::new();
        loop {
            let read = match ahead.take() {
                Some(read) => Ok(read),
                None => self.operand_start(start.clone()),
            };
            start = match read {
                Ok((rest, Start::Prefix(operator))) => {
                    self.push_prefix(operator, start, rest, &mut waiting)?
                }
                Ok((rest, Start::Value(value))) => {
                    match self.after_operand(start, value, rest, &mut ahead, &mut waiting)? {
                        (rest, Some(value)) => return Ok((rest, value)),
                        (right, None) => right,
                    }
                }
                Err(error) => return Err(if waiting.is_empty() { error } else { cut(error) }),
            };
        }
    }

    /// Goes on after the `value` from `start` to `rest`. It gives that of the whole expression, or else the input at
    /// the next operand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_operand(
        &mut self,
        mut start: I,
        mut value: T,
        mut rest: I,
        ahead: &mut Option<(I, Start<'t, S, T>)>,
        waiting: &mut Vec<Waiting<'t, S, I, T>>,
    ) -> Parsed<I, Option<T>> {
        // Each round ends the terms that bind tighter than the next operator, and applies a postfix one.
        loop {
            let (at_operator, _) = self.padding.parse_complete(rest.clone())?;
            let next = self.next_operator(&at_operator)?;
            let operator = next.as_ref().map(Next::operator);
            while let Some(latest) = waiting.pop() {
                if stays_open(latest.operator, operator, &at_operator)? {
                    waiting.push(latest);
                    break;
                }
                start = latest.start.clone();
                value = self.end_term(latest, value, &rest)?;
            }
            let term;
            (rest, term) = match next {
                None => return Ok((rest, Some(value))),
                Some(Next::Postfix(operator, rest)) => {
                    (rest, Term::Postfix(value, operator.token.as_ref()))
                }
                Some(Next::Trailer(_, rest, trailer)) => (rest, Term::Trailer(value, trailer)),
                Some(Next::Infix(operator, right, read)) => {
                    *ahead = read;
                    return Ok((
                        self.push_infix(operator, (start, value), right, ahead, waiting)?,
                        None,
                    ));
                }
            };
            value = self.combine(term, &start, &rest)?;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operand_start(&mut self, input: I) -> Parsed<I, Start<'t, S, T>> {
        match self.longest(&input, |fixity| fixity == Fixity::Prefix)? {
            Some(Found { operator, rest, .. }) => Ok((rest, Start::Prefix(operator))),
            None => {
                self.operand.parse_complete(input).map(|(rest, value)| (rest, Start::Value(value)))
            }
        }
    }

    /// Gives the input at the operand.
    fn push_prefix(
        &mut self,
        operator: &'t Operator<S>,
        start: I,
        rest: I,
        waiting: &mut Vec<Waiting<'t, S, I, T>>,
    ) -> Result<I, Failed<I>> {
        if waiting.last().is_some_and(|latest| operator.level < latest.operator.right_level) {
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
        operator: &'t Operator<S>,
        (start, left): (I, T),
        mut right: I,
        ahead: &mut Option<(I, Start<'t, S, T>)>,
        waiting: &mut Vec<Waiting<'t, S, I, T>>,
    ) -> Result<I, Failed<I>> {
        let earlier = match (operator.fixity, waiting.last_mut()) {
            (
                Fixity::Chained,
                Some(Waiting { operator: latest, earlier: Earlier::Chain(_, links), .. }),
            ) if latest.level == operator.level => {
                links.push((core::mem::replace(latest, operator).token.as_ref(), left));
                return Ok(right);
            }
            (Fixity::Chained, _) => Earlier::Chain(left, Vec::new()),
            (Fixity::Ternary(second), _) => {
                let (rest, middle) = self.nested(right, ahead.take()).map_err(cut)?;
                let (rest, _) = self.padding.parse_complete(rest)?;
                let Some(rest) = self.token(rest.clone(), second)? else {
                    return Err(failure(rest, Cause::ExpectedSymbol(second)));
                };
                (right, _) = self.padding.parse_complete(rest)?;
                Earlier::Two(left, middle)
            }
            _ => Earlier::One(left),
        };
        if waiting.len() >= MAX_WAITING.max(self.state.max_depth) {
            return Err(failure(right, Cause::TooDeep(waiting.len())));
        }
        waiting.push(Waiting { operator, start, earlier });
        Ok(right)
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
            Earlier::One(left) => Term::Infix(left, token, last),
            Earlier::Two(left, middle) => Term::Ternary(left, token, middle, last),
            Earlier::Chain(first, mut links) => {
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
    fn next_operator(&mut self, input: &I) -> Sought<Next<'t, S, I, T, U>, I> {
        let Some(mut found) = self.longest(input, |fixity| fixity != Fixity::Prefix)? else {
            return Ok(None);
        };
        if found.operator.fixity == Fixity::Trailer || found.is_shared {
            let trailer = self.longest(input, |fixity| fixity == Fixity::Trailer)?;
            if let Some(Found { operator, .. }) = trailer.filter(|other| other.ends_with(&found)) {
                match self.trailer.parse_complete(input.clone()) {
                    Ok((rest, value)) if rest.input_len() < input.input_len() => {
                        return Ok(Some(Next::Trailer(operator, rest, value)));
                    }
                    Ok(_) | Err(nom::Err::Error(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            match self
                .longest(input, |fixity| !matches!(fixity, Fixity::Prefix | Fixity::Trailer))?
            {
                Some(other) => found = other,
                None => return Ok(None),
            }
        }
        let length = found.operator.token.as_ref().len();
        let terminator = self.state.terminator_length(input);
        if terminator > Some(length) {
            Ok(None)
        } else if found.is_shared || terminator == Some(length) {
            self.infix_if_followed(input, &found)
        } else if found.operator.fixity == Fixity::Postfix {
            Ok(Some(Next::Postfix(found.operator, found.rest)))
        } else {
            let (right, _) = self.padding.parse_complete(found.rest)?;
            Ok(Some(Next::Infix(found.operator, right, None)))
        }
    }

    /// Decides on a token that is infix if an operand follows, and otherwise postfix or no operator.
    #[inline(never)]
    fn infix_if_followed(
        &mut self,
        input: &I,
        first: &Found<'t, S, I>,
    ) -> Sought<Next<'t, S, I, T, U>, I> {
        let postfix = self
            .longest(input, |fixity| fixity == Fixity::Postfix)?
            .filter(|other| other.ends_with(first));
        let postfix = postfix.map(|found| Next::Postfix(found.operator, found.rest));
        let Some(infix) =
            self.longest(input, Fixity::is_infix)?.filter(|other| other.ends_with(first))
        else {
            return Ok(postfix);
        };
        let (right, _) = self.padding.parse_complete(infix.rest)?;
        if first.operator.fixity == Fixity::Postfix
            && self.longest(&right, Fixity::is_infix)?.is_some()
        {
            return Ok(postfix);
        }
        match self.operand_start(right.clone()) {
            Ok(read) => Ok(Some(Next::Infix(infix.operator, right, Some(read)))),
            Err(nom::Err::Error(_)) => Ok(postfix),
            Err(error) => Err(error),
        }
    }

    /// The first of the longest operators at `input` whose fixity `is_wanted`.
    #[inline]
    fn longest(
        &mut self,
        input: &I,
        is_wanted: impl Fn(Fixity) -> bool,
    ) -> Sought<Found<'t, S, I>, I> {
        const LOWER_CASE: u8 = 0x20;
        let Some(first) = input.upcoming_bytes().first() else { return Ok(None) };
        let mut longest: Option<Found<'t, S, I>> = None;
        for operator in self.operators {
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
    #[inline]
    fn token(&mut self, mut input: I, mut token: &str) -> Sought<I, I> {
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
#[inline]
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

impl<'t, S, I, T, U> Next<'t, S, I, T, U> {
    fn operator(&self) -> &'t Operator<S> {
        let (Self::Postfix(operator, _) | Self::Trailer(operator, ..) | Self::Infix(operator, ..)) =
            self;
        operator
    }
}

impl<S, I: nom::Input> Found<'_, S, I> {
    fn ends_with(&self, other: &Self) -> bool {
        self.rest.input_len() == other.rest.input_len()
    }
}
