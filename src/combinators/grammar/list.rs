//! Brackets, and lists with or without them.

use alloc::vec::Vec;

use nom::Parser;

use super::brackets::{Brackets, ListSyntax, initial};
use super::skip::Stop;
use super::{Failed, Parsed, State, cut};
use crate::combinators::keyword::is_word;
use crate::combinators::{Cause, Fault, GrammarInput, mismatch};
use crate::{Error, Span};

#[inline(always)]
fn after_sign<'a, I: GrammarInput<'a>>(input: &I, sign: &'static str) -> Option<I> {
    input.after_symbol::<()>(sign).ok().flatten()
}

/// What comes at a place in a list.
enum Next<I> {
    Item(I),
    ItemOrCloser(I),
    /// The list has ended before it.
    End(I),
}

impl State<'_> {
    /// Reads the items of a list, with `padding` around each. Once the opener has matched, any error is a
    /// `Failure`: `[1,2,x]` expects an item at the `x`, and `[1,2` points to the `[`.
    ///
    /// When [`recovering`](Self::recovering), a bad item is left out and the list goes on. To have a
    /// placeholder for it, wrap the item in `cut` and [`recover`](Self::recover).
    ///
    /// ```
    /// use tagnom::combinators::{ListSyntax, State, ncname, whitespace};
    ///
    /// const NAMES: ListSyntax = ListSyntax::new("(", ")").separators(&[",", ";"]).last_separator();
    /// let source = "(a, b;) c, d = e";
    /// let state = State::new(source);
    /// assert_eq!(state.list(&NAMES, whitespace, ncname)(source), Ok((" c, d = e", vec!["a", "b"])));
    /// assert_eq!(state.list(&ListSyntax::BARE, whitespace, ncname)(&source[8..]), Ok((" = e", vec!["c", "d"])));
    /// ```
    #[inline(always)]
    pub fn list<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &'static ListSyntax,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut item: P,
    ) -> impl FnMut(I) -> Parsed<I, Vec<P::Output>> {
        #[inline(always)]
        move |input: I| self.read_list(syntax, input, &mut padding, &mut item, &mut |_| ())
    }

    /// [`list`](Self::list), which also says whether a separator follows the last item. That tells the tuple `(a,)`
    /// from the group `(a)`.
    #[inline]
    pub fn punctuated<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &'static ListSyntax,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut item: P,
    ) -> impl FnMut(I) -> Parsed<I, (Vec<P::Output>, bool)> {
        move |input: I| {
            let mut has_last_separator = false;
            let (rest, items) =
                self.read_list(syntax, input, &mut padding, &mut item, &mut |is_there| {
                    has_last_separator = is_there
                })?;
            Ok((rest, (items, has_last_separator)))
        }
    }

    /// After each item, `note_separator` is told whether a separator has been written since.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_list<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &'static ListSyntax,
        opener: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
        item: &mut P,
        note_separator: &mut impl FnMut(bool),
    ) -> Parsed<I, Vec<P::Output>> {
        if !syntax.is_plain && syntax.closer.is_empty() && syntax.ends.is_none() {
            return self.bare_items(syntax, opener, padding, item, note_separator);
        }
        let inside = if syntax.is_plain {
            after_sign(&opener, syntax.opener)
        } else {
            self.after(&opener.clone(), syntax.opener)
        };
        let Some(inside) = inside else {
            return mismatch(opener, Cause::ExpectedSymbol(syntax.opener));
        };
        self.forget_abandoned_errors(&opener);
        let outer = self.brackets.get();
        self.brackets.set(outer.inside(syntax.closer, Some(syntax)));
        let list = OpenList { state: self, syntax, outer, opener };
        let result = list.items(inside, padding, item, note_separator);
        self.brackets.set(outer);
        result
    }

    /// The items of a [`ListSyntax::BARE`].
    fn bare_items<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        syntax: &ListSyntax,
        input: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
        item: &mut P,
        note_separator: &mut impl FnMut(bool),
    ) -> Parsed<I, Vec<P::Output>> {
        let (mut end, first) = item.parse_complete(input)?;
        let mut items = alloc::vec![first];
        loop {
            let (next, _) = padding.parse_complete(end.clone())?;
            let after = match self.after_separator(&next, syntax) {
                Some(after) => after,
                None if self.has_passed_a_line_break(&end, &next, syntax) => next.clone(),
                None => return Ok((end, items)),
            };
            let is_written = after.input_len() < next.input_len();
            let (start, _) = padding.parse_complete(after.clone())?;
            match item.parse_complete(start) {
                Ok((rest, value)) if rest.input_len() < end.input_len() => {
                    items.push(value);
                    end = rest;
                }
                Err(nom::Err::Error(_)) if is_written && syntax.allows_last_separator => {
                    note_separator(true);
                    return Ok((after, items));
                }
                Err(nom::Err::Error(_)) if !is_written => return Ok((end, items)),
                Ok(_) => return Ok((end, items)),
                Err(error) => return Err(cut(error)),
            }
        }
    }

    /// Reads `parser` in brackets, with `padding` around it. Once the opener has matched, any error is a
    /// `Failure`, and a missing closer points to the opener. The brackets may be words, as in a [`ListSyntax`].
    #[inline]
    pub fn enclosed<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        opener: &'static str,
        closer: &'static str,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        move |start: I| {
            let Some(inside) = self.after(&start, opener) else {
                return mismatch(start, Cause::ExpectedSymbol(opener));
            };
            let outer = self.brackets.replace(self.brackets.get().inside(closer, None));
            let outer_closer = self.closer.replace(closer);
            let result = padding.parse_complete(inside).and_then(|(input, _)| {
                let (input, value) = parser.parse_complete(input)?;
                let (input, _) = padding.parse_complete(input)?;
                let Some(rest) = self.after(&input, closer) else {
                    let syntax =
                        ListSyntax { opener, closer, ..const { ListSyntax::BARE.separators(&[]) } };
                    return Err(self.lacks_closer(&start, input, &syntax));
                };
                Ok((rest, value))
            });
            self.brackets.set(outer);
            self.closer.set(outer_closer);
            result.map_err(|error| self.committed(error, &start, closer, "bracket"))
        }
    }

    /// Whether a line break is a separator, and the padding from `start` to `rest` has taken one.
    #[cold]
    fn has_passed_a_line_break<'a, I: GrammarInput<'a>>(
        &self,
        start: &I,
        rest: &I,
        syntax: &ListSyntax,
    ) -> bool {
        let passed = || match I::IS_LEXED {
            true => {
                let first = self.offset(start) - start.padding_before(self.source).len();
                self.source.get(first..self.offset(rest)).unwrap_or_default()
            }
            false => &start.upcoming_text()[..start.input_len() - rest.input_len()],
        };
        syntax.has_line_separator && passed().contains(['\n', '\r'])
    }

    /// The input after a bracket or a separator, if that comes next.
    #[inline]
    fn after<'a, I: GrammarInput<'a>>(&self, input: &I, token: &'static str) -> Option<I> {
        match token {
            "\n" => {
                self.keywords.length_of(token, input).map(|length| input.after_upcoming(length))
            }
            _ if is_word(token) => self.after_word(input, token),
            _ => after_sign(input, token),
        }
    }

    fn after_word<'a, I: GrammarInput<'a>>(&self, input: &I, word: &str) -> Option<I> {
        let text = input.upcoming_text();
        // Where the token before it ends inside a name, as in `1to5`, the language does not part its words.
        let is_joined = || {
            self.keywords.ends_with_name(self.source.get(..self.offset(input)).unwrap_or_default())
        };
        let is_there = self.keywords.starts(input, word)
            && (!self.keywords.starts_with_name(&text[word.len()..]) || is_joined());
        is_there.then(|| input.after_upcoming(word.len()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_separator<'a, I: GrammarInput<'a>>(
        &self,
        input: &I,
        syntax: &ListSyntax,
    ) -> Option<I> {
        match syntax.is_plain {
            true => syntax.separators.iter().find_map(|separator| after_sign(input, separator)),
            false => self.after_other_separator(input.clone(), syntax),
        }
    }

    #[inline(never)]
    fn after_other_separator<'a, I: GrammarInput<'a>>(
        &self,
        input: I,
        syntax: &ListSyntax,
    ) -> Option<I> {
        syntax.separators.iter().find_map(|separator| self.after(&input, separator))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_closer<'a, I: GrammarInput<'a>>(&self, input: &I, syntax: &ListSyntax) -> Option<I> {
        if syntax.is_plain {
            after_sign(input, syntax.closer)
        } else {
            self.after_other_closer(input.clone(), syntax)
        }
    }

    #[inline(never)]
    fn after_other_closer<'a, I: GrammarInput<'a>>(
        &self,
        input: I,
        syntax: &ListSyntax,
    ) -> Option<I> {
        let Some(ends) = syntax.ends else { return self.after(&input, syntax.closer) };
        let is_end = |end: &&'static str| self.after(&input, end).is_some();
        (input.input_len() == 0 || ends.iter().any(is_end)).then_some(input)
    }

    /// The tokens that close the innermost brackets or list.
    pub(super) fn closers(&self) -> impl Iterator<Item = &'static str> {
        let list = self.brackets.get().list;
        let enclosing =
            Some(self.closer.get()).filter(|closer| list.is_none() && !closer.is_empty());
        list.into_iter().flat_map(ListSyntax::closers).chain(enclosing)
    }

    /// Those, and the separators of that list.
    pub(super) fn terminators(&self) -> impl Iterator<Item = &'static str> {
        self.closers()
            .chain(self.brackets.get().list.into_iter().flat_map(ListSyntax::written_separators))
    }

    /// Whether the next byte could start one of those.
    #[inline(always)]
    pub(super) fn may_be_at_terminator<'a>(&self, input: &impl GrammarInput<'a>) -> bool {
        let list = self.brackets.get().list;
        let initials = list.map_or_else(|| initial(self.closer.get()), |list| list.initials);
        initials & initial(input.upcoming_text()) != 0
    }

    /// The length of the longest of them that comes next.
    pub(super) fn terminator_length<'a>(&self, input: &impl GrammarInput<'a>) -> Option<usize> {
        let length = |token: &str| self.keywords.length_of(token, input);
        match self.brackets.get().list {
            Some(list) => {
                let others = list.separators.iter().chain(list.ends.unwrap_or_default());
                others.fold(length(list.closer), |longest, token| longest.max(length(token)))
            }
            None => length(self.closer.get()),
        }
    }

    /// The error for `found`, where a separator or the closer is due.
    #[cold]
    #[inline(never)]
    fn lacks_closer<'a, I: GrammarInput<'a>>(
        &self,
        opener: &I,
        found: I,
        syntax: &ListSyntax,
    ) -> Failed<I> {
        if found.input_len() == 0 {
            return nom::Err::Error(Fault::new(found, Cause::ExpectedSymbol(syntax.closer)));
        }
        let mut error = Error::unexpected_among(&syntax.after_item(), 0, self.place(&found));
        if !syntax.closer.is_empty() {
            let opened = Span::at(self.offset(opener) as u64, syntax.opener.len());
            error = match syntax.name {
                name if name == ListSyntax::BARE.name => error.related(opened, "opened here"),
                name => error.related(opened, alloc::format!("the {name} opens here")),
            };
        }
        nom::Err::Failure(self.fault_for(found, error))
    }

    /// An error after an opener, as a `Failure`. If something was expected at the end of the input, the opener
    /// is to blame.
    #[cold]
    fn committed<'a, I: GrammarInput<'a>>(
        &self,
        error: Failed<I>,
        opener: &I,
        closer: &'static str,
        what: &'static str,
    ) -> Failed<I> {
        cut(error).map(|fault| match self.seen_from(opener, fault) {
            fault if fault.input.input_len() == 0 && fault.is_mismatch() && !closer.is_empty() => {
                Fault::new(opener.clone(), Cause::Unclosed { what, closer })
            }
            fault => fault,
        })
    }
}

/// A list that has a known end. Its rare paths take a clone, so that its syntax stays a constant in the others.
#[derive(Clone)]
struct OpenList<'l, 's, I> {
    state: &'l State<'s>,
    syntax: &'static ListSyntax,
    outer: Brackets,
    opener: I,
}

impl<'a, I: GrammarInput<'a>> OpenList<'_, '_, I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items<P: Parser<I, Error = Fault<I>>>(
        &self,
        mut input: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
        item: &mut P,
        note_separator: &mut impl FnMut(bool),
    ) -> Parsed<I, Vec<P::Output>> {
        let mut items = Vec::new();
        let mut may_close = true;
        loop {
            (input, _) = padding.parse_complete(input)?;
            if may_close && let Some(rest) = self.state.after_closer(&input, self.syntax) {
                return Ok((rest, items));
            }
            let next = match item.parse_complete(input.clone()) {
                Ok((end, value)) => {
                    items.push(value);
                    self.after_item(&input, end, padding, note_separator)
                }
                Err(error) => Ok(self.clone().after_error(input, error, padding)?),
            };
            match next? {
                Next::Item(start) => (input, may_close) = (start, false),
                Next::ItemOrCloser(start) => (input, may_close) = (start, true),
                Next::End(rest) => return Ok((rest, items)),
            }
        }
    }

    /// Reads what follows the item from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_item(
        &self,
        start: &I,
        end: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
        note_separator: &mut impl FnMut(bool),
    ) -> Result<Next<I>, Failed<I>> {
        let Self { state, syntax, .. } = *self;
        note_separator(false);
        let (rest, _) = padding.parse_complete(end.clone())?;
        if let Some(rest) = state.after_closer(&rest, syntax) {
            return Ok(Next::End(rest));
        }
        match state.after_separator(&rest, syntax) {
            // An empty item with an empty separator would repeat for ever.
            Some(next) if next.input_len() < start.input_len() => {
                note_separator(next.input_len() < rest.input_len());
                Ok(if syntax.allows_last_separator {
                    Next::ItemOrCloser(next)
                } else {
                    Next::Item(next)
                })
            }
            _ => Ok(self.clone().without_separator(end, rest, padding)?),
        }
    }

    #[cold]
    #[inline(never)]
    fn without_separator(
        self,
        end: I,
        found: I,
        padding: &mut impl Parser<I, Error = Fault<I>>,
    ) -> Result<Next<I>, Failed<I>> {
        if self.state.has_passed_a_line_break(&end, &found, self.syntax) {
            return Ok(Next::Item(found));
        }
        self.resume(
            found.clone(),
            self.state.lacks_closer(&self.opener, found, self.syntax),
            padding,
        )
    }

    #[cold]
    #[inline(never)]
    fn after_error(
        self,
        start: I,
        error: Failed<I>,
        padding: &mut impl Parser<I, Error = Fault<I>>,
    ) -> Result<Next<I>, Failed<I>> {
        match (self.state.after(&start, "\n"), &error) {
            // A blank line, where the padding leaves line breaks to the list.
            (Some(rest), nom::Err::Error(_)) if self.syntax.has_line_separator => {
                Ok(Next::ItemOrCloser(rest))
            }
            _ => self.resume(start, error, padding),
        }
    }

    /// Records an error in the item or the separator at `start` and skips past it, or passes it on.
    #[cold]
    #[inline(never)]
    fn resume(
        &self,
        start: I,
        error: Failed<I>,
        padding: &mut impl Parser<I, Error = Fault<I>>,
    ) -> Result<Next<I>, Failed<I>> {
        let Self { state, syntax, outer, .. } = *self;
        let fault = match state.committed(error, &self.opener, syntax.closer, syntax.name) {
            nom::Err::Failure(fault) => fault,
            other => return Err(other),
        };
        let Some((rest, stop)) = state.skip_past(&start, &fault, &[]) else {
            return Err(nom::Err::Failure(fault));
        };
        // Its closer is missing, and a rule further out knows better where to go on.
        if stop == Stop::End && syntax.ends.is_none() && state.has_stop_in(&start) {
            return Err(nom::Err::Failure(fault));
        }
        state.record(fault, &rest);
        let end = match stop {
            Stop::End => return Ok(Next::End(rest)),
            Stop::Closer(closer) if state.after_closer(&rest, syntax).is_none() => {
                match syntax.ends {
                    // The `}` of `{"a": [1}` is the object's, and that of `[1}` is a slip.
                    _ if outer.awaits(closer) => return Ok(Next::End(rest)),
                    None => return Ok(Next::End(rest.after_upcoming(closer.len()))),
                    Some(_) => rest.after_upcoming(closer.len()),
                }
            }
            _ => rest,
        };
        let (rest, _) = padding.parse_complete(end)?;
        if let Some(rest) = state.after_closer(&rest, syntax) {
            return Ok(Next::End(rest));
        }
        let next = state.after_separator(&rest, syntax).unwrap_or(rest);
        let may_close =
            syntax.allows_last_separator || syntax.may_omit_separator || syntax.has_line_separator;
        Ok(if may_close { Next::ItemOrCloser(next) } else { Next::Item(next) })
    }
}
