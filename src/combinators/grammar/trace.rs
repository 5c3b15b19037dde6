//! A record of the named rules that were tried. Without the feature `trace`, naming a rule compiles to nothing.

use nom::Parser;

use super::{Parsed, State};
use crate::combinators::{Fault, GrammarInput};

impl State<'_> {
    /// Names a rule for the trace. With the feature `trace`, `tracing` turns that on and `trace` gives it.
    /// Without the feature, this is `parser` itself.
    #[inline(always)]
    pub fn rule<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        #[cfg_attr(not(feature = "trace"), expect(unused_variables))] name: &'static str,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, P::Output> {
        #[inline(always)]
        move |input: I| {
            #[cfg(feature = "trace")]
            let entry = self
                .trace
                .as_ref()
                .map(|trace| trace.borrow_mut().enter(name, self.offset(&input)));
            let result = parser.parse_complete(input);
            #[cfg(feature = "trace")]
            if let Some(entry) = entry {
                self.note_result(entry, &result);
            }
            result
        }
    }
}

#[cfg(feature = "trace")]
mod recording {
    use alloc::string::String;
    use core::fmt::Write;

    use super::{GrammarInput, Parsed, State};
    use crate::combinators::grammar::tried::Entry;

    impl State<'_> {
        /// Records each [`rule`](Self::rule) that is tried.
        #[must_use]
        pub fn tracing(mut self) -> Self {
            self.trace = Some(Default::default());
            self
        }

        #[cold]
        pub(super) fn note_result<'a, I: GrammarInput<'a>, T>(
            &self,
            entry: usize,
            result: &Parsed<I, T>,
        ) {
            let Some(mut trace) = self.trace.as_ref().map(|trace| trace.borrow_mut()) else {
                return;
            };
            trace.depth -= 1;
            trace.entries[entry].result = match result {
                Ok((rest, _)) => ("read up to", self.offset(rest)),
                Err(nom::Err::Error(fault)) => ("no match at", self.offset(&fault.input)),
                Err(nom::Err::Failure(fault)) => ("failed at", self.offset(&fault.input)),
                Err(nom::Err::Incomplete(_)) => ("needs more input at", self.source.len()),
            };
        }

        /// One line for each rule that was tried, indented under the rule that tried it.
        ///
        /// ```
        /// use tagnom::combinators::{State, json_string, ncname};
        /// use tagnom::nom::{Parser, branch::alt};
        ///
        /// let state = State::new("ab").tracing();
        /// let (string, name) = (state.rule("string", json_string), state.rule("name", ncname.map(Into::into)));
        /// assert!(state.rule("key", alt((string, name))).parse("ab").is_ok());
        /// assert_eq!(
        ///     state.trace(),
        ///     "key at 1:1: read up to 1:3\n  string at 1:1: no match at 1:1\n  name at 1:1: read up to 1:3\n"
        /// );
        /// ```
        pub fn trace(&self) -> String {
            let mut text = String::new();
            let Some(trace) = self.trace.as_ref().map(|trace| trace.borrow()) else { return text };
            let position = |offset| self.line_index().position(self.source.as_bytes(), offset);
            for &Entry { name, depth, start, result: (verdict, at) } in &trace.entries {
                if let (Some(start), Some(at)) = (position(start), position(at)) {
                    _ = writeln!(text, "{:1$}{name} at {start}: {verdict} {at}", "", 2 * depth);
                }
            }
            text
        }
    }
}
