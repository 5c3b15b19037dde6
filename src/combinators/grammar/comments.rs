//! The comments that a grammar has passed.

use alloc::vec::Vec;

use nom::Parser;

use super::{Parsed, State};
use crate::Span;
use crate::combinators::{Fault, Text};

impl<'s> State<'s> {
    /// Runs `parser`, and keeps what it has read as one of the [`comments`](Self::comments). Use it in the padding.
    ///
    /// ```
    /// use tagnom::combinators::{ListSyntax, State, line_comment, ncname, trivia};
    ///
    /// let source = "[a, # first\n b # second\n]";
    /// let state = State::new(source);
    /// let padding = trivia(state.comment(line_comment("#")));
    /// assert!(state.list(&const { ListSyntax::new("[", "]") }, padding, ncname)(source).is_ok());
    /// let texts: Vec<_> = state.comments().into_iter().map(|(text, _)| text).collect();
    /// assert_eq!(texts, ["# first", "# second"]);
    /// ```
    #[inline]
    pub fn comment<'a, I: Text<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        move |input: I| {
            let (rest, value) = parser.parse_complete(input.clone())?;
            self.keep_comment(self.span(&input, &rest));
            Ok((rest, value))
        }
    }

    fn keep_comment(&self, span: Span) {
        let core::ops::Range { start, end } = span.range();
        let mut comments = self.comments.borrow_mut();
        // What an abandoned branch took for a comment gives way to this one.
        while let Some((&other, _)) =
            comments.range(..end).next_back().filter(|&(_, &other_end)| other_end > start)
        {
            comments.remove(&other);
        }
        comments.extend((start < end).then_some((start, end)));
    }

    /// Each comment so far with its delimiters, and its span, in the order of the text. One that the parser has
    /// passed several times is there once.
    pub fn comments(&self) -> Vec<(&'s str, Span)> {
        let comments = self.comments.borrow();
        let located = |(&start, &end): (&usize, &usize)| {
            Some((self.source.get(start..end)?, Span::from(start..end)))
        };
        comments.iter().filter_map(located).collect()
    }
}
