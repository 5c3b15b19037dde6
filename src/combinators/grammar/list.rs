//! Brackets, and lists in them.

use alloc::vec::Vec;

use nom::Parser;

use super::brackets::{Brackets, ListSyntax};
use super::skip::Stop;
use super::{Failed, Parsed, State};
use crate::combinators::{Cause, Fault, Text, symbol};
use crate::{Error, Span};

#[inline(always)]
fn after<'a, I: Text<'a>>(input: &I, token: &'static str) -> Option<I> {
    symbol::<_, Fault<_>>(token)(input.clone()).ok().map(|(rest, ())| rest)
}

#[inline(always)]
fn after_separator<'a, I: Text<'a>>(input: &I, syntax: &ListSyntax) -> Option<I> {
    syntax.separators.iter().find_map(|separator| after(input, separator))
}

/// Whether a line break is a separator, and the padding from `start` to `rest` has taken one.
#[cold]
fn has_passed_a_line_break<'a, I: Text<'a>>(start: &I, rest: &I, syntax: &ListSyntax) -> bool {
    syntax.has_line_separator && start.text()[..start.input_len() - rest.input_len()].contains('\n')
}

/// Where a list stands after an error.
enum Resumed<I> {
    BeforeItem(I),
    AfterList(I),
}

impl State<'_> {
    /// Reads items in brackets, with `padding` around each. Once the opener has matched, any error is a
    /// `Failure`: `[1,2,x]` expects an item at the `x`, and `[1,2` points to the `[`.
    ///
    /// When [`recovering`](Self::recovering), a bad item is left out and the list goes on. To have a
    /// placeholder for it, wrap the item in `cut` and [`recover`](Self::recover).
    ///
    /// ```
    /// use tagnom::combinators::{ListSyntax, State, ncname, whitespace};
    ///
    /// const NAMES: ListSyntax = ListSyntax::new("(", ")").separators(&[",", ";"]).last_separator();
    /// let source = "(a, b;)";
    /// assert_eq!(State::new(source).list(&NAMES, whitespace, ncname)(source), Ok(("", vec!["a", "b"])));
    /// ```
    #[inline(always)]
    pub fn list<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &'static ListSyntax,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut item: P,
    ) -> impl FnMut(I) -> Parsed<I, Vec<P::Output>> {
        #[inline(always)]
        move |opener: I| {
            let (inside, ()) = symbol(syntax.opener)(opener.clone())?;
            self.forget_abandoned_errors(&opener);
            let outer = self.brackets.get();
            self.brackets.set(outer.inside(syntax.closer, Some(syntax)));
            let result = self.items(syntax, outer, &opener, inside, &mut padding, &mut item);
            self.brackets.set(outer);
            result
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &'static ListSyntax,
        outer: Brackets,
        opener: &I,
        mut input: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
        item: &mut P,
    ) -> Parsed<I, Vec<P::Output>> {
        let mut items = Vec::new();
        let mut may_close = true;
        loop {
            (input, _) = padding.parse_complete(input)?;
            if may_close && let Some(rest) = after(&input, syntax.closer) {
                return Ok((rest, items));
            }
            let (start, error) = match item.parse_complete(input.clone()) {
                Ok((end, value)) => {
                    items.push(value);
                    let (rest, _) = padding.parse_complete(end.clone())?;
                    if let Some(rest) = after(&rest, syntax.closer) {
                        return Ok((rest, items));
                    }
                    // An empty item with an empty separator would repeat for ever.
                    match after_separator(&rest, syntax) {
                        Some(next) if next.input_len() < input.input_len() => {
                            input = next;
                            may_close = syntax.allows_last_separator;
                            continue;
                        }
                        _ if has_passed_a_line_break(&end, &rest, syntax) => {
                            input = rest;
                            continue;
                        }
                        _ => (rest.clone(), self.lacks_closer(opener, rest, syntax)),
                    }
                }
                Err(error) => (input, error),
            };
            match self.resume_list(syntax, outer, opener, start, error)? {
                Resumed::BeforeItem(next) => input = next,
                Resumed::AfterList(rest) => return Ok((rest, items)),
            }
            may_close = syntax.allows_last_separator;
        }
    }

    /// Records an error in the item or the separator at `start` and skips past it, or passes it on.
    #[cold]
    #[inline(never)]
    fn resume_list<'a, I: Text<'a>>(
        &self,
        syntax: &ListSyntax,
        outer: Brackets,
        opener: &I,
        start: I,
        error: Failed<I>,
    ) -> Result<Resumed<I>, Failed<I>> {
        let fault = match committed(error, opener, syntax.closer, "list") {
            nom::Err::Failure(fault) => fault,
            other => return Err(other),
        };
        let Some((rest, stop)) = self.skip_past(&start, &fault, &[]) else {
            return Err(nom::Err::Failure(fault));
        };
        let resumed = match stop {
            // Its closer is missing, and a rule further out knows better where to go on.
            Stop::End if start.input_len() > 0 => return Err(nom::Err::Failure(fault)),
            Stop::End => Resumed::AfterList(rest.clone()),
            _ if rest.text().starts_with(syntax.closer) => {
                Resumed::AfterList(rest.take_from(syntax.closer.len()))
            }
            // The `}` of `{"a": [1}` is the object's, and that of `[1}` is a slip.
            Stop::Closer(closer) if outer.awaits(closer) => Resumed::AfterList(rest.clone()),
            Stop::Closer(closer) => Resumed::AfterList(rest.take_from(closer.len())),
            Stop::Named => {
                Resumed::BeforeItem(after_separator(&rest, syntax).unwrap_or(rest.clone()))
            }
        };
        self.record(fault, &rest);
        Ok(resumed)
    }

    /// The error for `found`, where a separator or the closer is due.
    #[cold]
    #[inline(never)]
    fn lacks_closer<'a, I: Text<'a>>(
        &self,
        opener: &I,
        found: I,
        syntax: &ListSyntax,
    ) -> Failed<I> {
        if found.input_len() == 0 {
            return nom::Err::Error(Fault::new(found, Cause::ExpectedSymbol(syntax.closer)));
        }
        let opened = Span::at(self.offset(opener) as u64, syntax.opener.len());
        let error =
            Error::unexpected(&syntax.after_item(), found.text(), self.offset(&found) as u64);
        nom::Err::Failure(self.fault_for(found, error.related(opened, "opened here")))
    }

    /// Reads `parser` in brackets, with `padding` around it. Once the opener has matched, any error is a
    /// `Failure`, and a missing closer points to the opener.
    #[inline]
    pub fn enclosed<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        opener: &'static str,
        closer: &'static str,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        move |start: I| {
            let (inside, ()) = symbol(opener)(start.clone())?;
            let outer = self.brackets.get();
            self.brackets.set(outer.inside(closer, None));
            let result = padding.parse_complete(inside).and_then(|(input, _)| {
                let (input, value) = parser.parse_complete(input)?;
                let (input, _) = padding.parse_complete(input)?;
                let Some(rest) = after(&input, closer) else {
                    let syntax = ListSyntax {
                        opener,
                        closer,
                        ..const { ListSyntax::new("(", ")").separators(&[]) }
                    };
                    return Err(self.lacks_closer(&start, input, &syntax));
                };
                Ok((rest, value))
            });
            self.brackets.set(outer);
            result.map_err(|error| committed(error, &start, closer, "bracket"))
        }
    }
}

/// An error after an opener, as a `Failure`. If something was expected at the end of the input, the opener
/// is to blame.
#[cold]
fn committed<'a, I: Text<'a>>(
    error: Failed<I>,
    opener: &I,
    closer: &'static str,
    what: &'static str,
) -> Failed<I> {
    match error {
        nom::Err::Error(fault) | nom::Err::Failure(fault) => {
            let is_unclosed = fault.input.input_len() == 0 && fault.is_mismatch();
            let unclosed = || Fault::new(opener.clone(), Cause::Unclosed { what, closer });
            nom::Err::Failure(if is_unclosed { unclosed() } else { fault })
        }
        incomplete => incomplete,
    }
}
