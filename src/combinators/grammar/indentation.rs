//! Blocks that are made by indentation.

use alloc::vec::Vec;
use core::cmp::Ordering;

use nom::Parser;

use super::indent::Indent;
use super::{Failed, Parsed, State};
use crate::combinators::{Cause, Fault, Text, mismatch};

fn is_at_line_end<'a>(input: &impl Text<'a>) -> bool {
    matches!(input.text().as_bytes(), [] | [b'\n' | b'\r', ..])
}

/// Skips spaces, tabs, form feeds and comments, and line breaks too if they `are_space`.
fn skip_space<'a, I: Text<'a>>(
    mut input: I,
    comment: &mut impl Parser<I, Error = Fault<I>>,
    line_breaks_are_space: bool,
) -> Result<I, Failed<I>> {
    let is_space = |&byte: &u8| {
        matches!(byte, b' ' | b'\t' | b'\x0C')
            || (line_breaks_are_space && matches!(byte, b'\n' | b'\r'))
    };
    loop {
        input = input.take_from(input.text().bytes().take_while(is_space).count());
        match comment.parse_complete(input.clone()) {
            Ok((rest, _)) if rest.input_len() < input.input_len() => input = rest,
            Ok(_) | Err(nom::Err::Error(_)) => return Ok(input),
            Err(other) => return Err(other),
        }
    }
}

impl State<'_> {
    /// The padding for a grammar in which lines count: spaces, tabs and what `comment` reads. Inside a
    /// [`list`](Self::list) or [`enclosed`](Self::enclosed) it skips line breaks too.
    #[inline]
    pub fn space<'a, I: Text<'a>>(
        &self,
        mut comment: impl Parser<I, Error = Fault<I>>,
    ) -> impl FnMut(I) -> Parsed<I, ()> {
        move |input: I| {
            let brackets = self.brackets.get();
            Ok((skip_space(input, &mut comment, brackets.are_open() && !brackets.is_in_block)?, ()))
        }
    }

    /// Reads one `item` from each line of an indented block. An item ends before its line break, and may
    /// hold further blocks. Blank lines, and those with only a `comment`, close nothing.
    ///
    /// The outermost block has no indentation, and may be empty. Any other starts at the next token, on this
    /// line or a later one, and is an `Error` unless that is further in than the block around it. A line
    /// that is indented like no open block is a `Failure`.
    ///
    /// In a [`list`](Self::list) or [`enclosed`](Self::enclosed), their closer or separator ends the block too.
    ///
    /// Tabs have Python's rule: two lines must compare the same whether a tab is 1 or 8 wide.
    ///
    /// It counts as one level of [`nested`](Self::nested). When [`recovering`](Self::recovering), a bad line
    /// is left out and the block goes on.
    ///
    /// ```
    /// use tagnom::combinators::{Fault, State, line_comment, ncname};
    /// use tagnom::nom::{IResult, Parser, combinator::opt, sequence::preceded};
    ///
    /// fn count<'a>(state: &State, input: &'a str) -> IResult<&'a str, usize, Fault<&'a str>> {
    ///     let entry = preceded(ncname, opt(|input| count(state, input))).map(|below| 1 + below.unwrap_or(0));
    ///     state.block(line_comment("#"), entry).map(|counts| counts.iter().sum()).parse(input)
    /// }
    ///
    /// let source = "a\n  b\n# c\n    d\ne\n";
    /// assert_eq!(count(&State::new(source), source), Ok(("", 4)));
    /// ```
    pub fn block<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut comment: impl Parser<I, Error = Fault<I>>,
        mut item: P,
    ) -> impl FnMut(I) -> Parsed<I, Vec<P::Output>> {
        move |input: I| {
            self.forget_abandoned_errors(&input);
            let (outer, brackets) = (self.indent.get(), self.brackets.get());
            let (first, level) = self.block_start(input, &mut comment)?;
            self.brackets.set(brackets.in_block());
            let result = self.one_level_deeper(first, |first| {
                self.block_lines(first, level, outer.is_none(), &mut comment, &mut item)
            });
            self.brackets.set(brackets);
            self.indent.set(outer);
            result
        }
    }

    /// Moves to a block's first token, and gives its indentation.
    fn block_start<'a, I: Text<'a>>(
        &self,
        input: I,
        comment: &mut impl Parser<I, Error = Fault<I>>,
    ) -> Parsed<I, Indent> {
        let first = skip_space(input.clone(), comment, true)?;
        let (outer, brackets) = (self.indent.get(), self.brackets.get());
        let level = match outer {
            None if !brackets.are_open()
                && self.margin(&first).trim_start_matches([' ', '\t', '\u{FEFF}']).is_empty() =>
            {
                Indent::default()
            }
            _ => self.indent_at(&first),
        };
        let is_no_deeper =
            |outer| matches!(level.compare(outer), Some(Ordering::Less | Ordering::Equal));
        if outer.is_some_and(|outer| first.input_len() == 0 || is_no_deeper(outer)) {
            let line_end = skip_space(input, comment, false)?;
            return mismatch(line_end, Cause::Expected("an indented block"));
        }
        if outer.is_some_and(|outer| level.compare(outer).is_none()) {
            self.bad_indentation(&first, MIXED_TABS)?;
        }
        Ok((first, level))
    }

    fn block_lines<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut line: I,
        level: Indent,
        is_outermost: bool,
        comment: &mut impl Parser<I, Error = Fault<I>>,
        item: &mut P,
    ) -> Parsed<I, Vec<P::Output>> {
        let mut items = Vec::new();
        let mut end = line.clone();
        // After an error, the deeper lines that follow are part of the same mistake.
        let mut is_after_error = false;
        while line.input_len() > 0 {
            let indent = self.indent_at(&line);
            let may_end = self.ends_block(&line);
            match indent.compare(level) {
                Some(Ordering::Equal) => is_after_error = false,
                Some(Ordering::Less) => break,
                _ if may_end => break,
                _ if is_after_error => {}
                order => {
                    let is_dedent = self.block_end.get() == Some(self.offset(&end));
                    let problem = match order {
                        None => MIXED_TABS,
                        Some(_) if is_dedent => {
                            "this line is indented like none of the blocks around it"
                        }
                        Some(_) => "unexpected indentation",
                    };
                    self.bad_indentation(&line, problem)?;
                    is_after_error = true;
                }
            }
            self.indent.set(Some(indent));
            let parsed = self.with_stops(LINE_END, || item.parse_complete(line.clone()));
            if may_end && matches!(parsed, Err(nom::Err::Error(_))) {
                break;
            }
            let parsed =
                parsed.and_then(|(rest, value)| match skip_space(rest.clone(), comment, false)? {
                    after if is_at_line_end(&after) || self.ends_block(&after) => Ok((rest, value)),
                    after => mismatch(after, Cause::Expected("the end of the line")),
                });
            match parsed {
                Ok((rest, value)) => {
                    items.push(value);
                    end = rest;
                }
                Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => {
                    end = self.go_on_after(&line, fault, LINE_END)?;
                    is_after_error = true;
                }
                Err(incomplete) => return Err(incomplete),
            }
            if self.ends_block(&skip_space(end.clone(), comment, false)?) {
                break;
            }
            line = skip_space(end.clone(), comment, true)?;
        }
        self.block_end.set(Some(self.offset(&end)));
        Ok((if is_outermost && line.input_len() == 0 { line } else { end }, items))
    }

    /// Whether `input` is at a closer or a separator of what the block is in.
    fn ends_block<'a>(&self, input: &impl Text<'a>) -> bool {
        self.terminators()
            .any(|token| token != "\n" && self.keywords.length_of(token, input).is_some())
    }

    /// Moves from the end of a line to the next one, if that belongs to the same block. It is for an item
    /// that goes on over several lines, as `if` does with `else`.
    pub fn next_line<'a, I: Text<'a>>(
        &self,
        mut comment: impl Parser<I, Error = Fault<I>>,
    ) -> impl FnMut(I) -> Parsed<I, ()> {
        move |input: I| {
            let line_end = skip_space(input.clone(), &mut comment, false)?;
            if is_at_line_end(&line_end) {
                let line = skip_space(line_end, &mut comment, true)?;
                if line.input_len() > 0
                    && self.indent_at(&line) == self.indent.get().unwrap_or_default()
                {
                    return Ok((line, ()));
                }
            }
            mismatch(input, Cause::Expected("another line of this block"))
        }
    }

    /// All that comes before `input` on its line.
    fn margin<'a>(&self, input: &impl Text<'a>) -> &str {
        let before = self.source.get(..self.offset(input)).unwrap_or_default();
        // A form feed starts the count again, as in Python.
        before.rsplit(['\n', '\r', '\x0C']).next().unwrap_or_default()
    }

    fn indent_at<'a>(&self, input: &impl Text<'a>) -> Indent {
        Indent::of(self.margin(input))
    }

    /// Fails, or when recovering, records the error and lets the line be read all the same.
    fn bad_indentation<'a, I: Text<'a>>(
        &self,
        line: &I,
        problem: &'static str,
    ) -> Result<(), Failed<I>> {
        let fault = Fault::new(line.clone(), Cause::Invalid(problem));
        if self.skip.is_none() {
            return Err(nom::Err::Failure(fault));
        }
        self.record(fault, line);
        Ok(())
    }
}

const LINE_END: &[&str] = &["\n"];

const MIXED_TABS: &str =
    "tabs and spaces are mixed, so the indentation depends on the width of a tab";
