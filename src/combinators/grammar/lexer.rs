//! Makes the tokens of a source, with another library's lexer or with combinators.

use alloc::vec::Vec;

use nom::Parser;

use super::{Diagnostic, State};
use crate::combinators::{Cause, Fault, Lexeme, Text};
use crate::error::syntax::Remainder;
use crate::{Error, Span};

impl<'s> State<'s> {
    /// Collects what a lexer gives, for [`Tokens`](crate::combinators::Tokens). With logos, pass
    /// `Kind::lexer(source).spanned()`.
    ///
    /// `explain` words the error for a bad token, and [`finish`](Self::finish) gives that among the grammar's. No
    /// parser takes the token, and the grammar has no second error for it.
    ///
    /// ```
    /// use tagnom::combinators::{Diagnostic, ListSyntax, State, Tokens, token};
    /// use tagnom::nom::combinator::success;
    ///
    /// let source = "[a,?]";
    /// let lexer = source.char_indices().map(|(at, next)| match next {
    ///     '?' => (Err(()), at..at + 1),
    ///     _ => (Ok(next.is_alphabetic()), at..at + 1),
    /// });
    /// let state = State::new(source);
    /// let lexemes = state.tokens(lexer, |(), span| Diagnostic::error(span, "unknown character"));
    /// let mut letters = state.list(&const { ListSyntax::new("[", "]") }, success(()), token("a letter", true));
    /// let (_, errors) = state.finish(letters(Tokens::new(&lexemes))).into_parts();
    /// assert_eq!((errors.len(), errors[0].message(), errors[0].column()), (1, "unknown character", 4));
    /// ```
    pub fn tokens<T, E>(
        &self,
        lexer: impl IntoIterator<Item = (Result<T, E>, impl Into<Span>)>,
        mut explain: impl FnMut(E, Span) -> Diagnostic,
    ) -> Vec<Lexeme<'s, T>> {
        let lexemes = lexer.into_iter().map(|(kind, span)| {
            let span = span.into();
            match (kind, self.source.get(span.range())) {
                (Ok(kind), Some(text)) => Lexeme::new(kind, text),
                (Err(error), _) => self.bad_token(span, explain(error, span).0),
                (Ok(_), None) => {
                    let message = "the lexer has given a span that is no part of the text";
                    let place = Span::at(self.remainder_in(span).start, 0);
                    self.bad_token(span, Diagnostic::error(place, message).0)
                }
            }
        });
        lexemes.collect()
    }

    /// A lexer of combinators. It reads all of `input` as `token`s with `padding` around them, and gives what
    /// [`tokens`](Self::tokens) does.
    ///
    /// A run of characters that starts no token is one bad token. So is a token that has a `Failure`. That ends as
    /// the strings and comments of [`recovering`](Self::recovering) do, or else with its word. Without recovery it
    /// ends with its line.
    ///
    /// ```
    /// use tagnom::combinators::{State, json_string, ncname, whitespace};
    /// use tagnom::nom::{Parser, branch::alt};
    ///
    /// let source = r#"say "a b" ?? now"#;
    /// let state = State::new(source);
    /// let lexemes = state.lex(source, whitespace, alt((ncname.map(|_| 'n'), json_string.map(|_| 's'))));
    /// let read: Vec<_> = lexemes.iter().map(|lexeme| (lexeme.kind(), lexeme.text())).collect();
    /// assert_eq!(read, [(Some(&'n'), "say"), (Some(&'s'), r#""a b""#), (None, "??"), (Some(&'n'), "now")]);
    /// ```
    pub fn lex<I: Text<'s>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut input: I,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut token: P,
    ) -> Vec<Lexeme<'s, P::Output>> {
        let mut lexemes = Vec::new();
        let mut junk: Option<Span> = None;
        while input.input_len() > 0 {
            let has_moved = |rest: &I| rest.input_len() < input.input_len();
            let read = match padding.parse_complete(input.clone()) {
                Ok((rest, _)) if has_moved(&rest) => Ok((rest, None)),
                Err(nom::Err::Failure(fault)) => Err(nom::Err::Failure(fault)),
                _ => token.parse_complete(input.clone()).map(|(rest, kind)| (rest, Some(kind))),
            };
            let (rest, lexeme) = match read {
                Ok((rest, kind)) if has_moved(&rest) => {
                    let text = self.remainder_in(self.span(&input, &rest)).text;
                    (rest, kind.map(|kind| Lexeme::new(kind, text)))
                }
                Err(nom::Err::Failure(fault)) => {
                    let fault = self.seen_from(&input, fault);
                    let rest = input.take_from(self.broken_token_length(&input, &fault));
                    let error = self.explain(nom::Err::Failure(fault));
                    let span = self.span(&input, &rest);
                    (rest, Some(self.bad_token(span, error)))
                }
                other => {
                    // What the token's rule has read in vain is not tried again, which keeps time linear.
                    let read = match other {
                        Err(nom::Err::Error(fault)) => {
                            self.span(&input, &fault.input).range().len()
                        }
                        _ => 0,
                    };
                    let rest = input.take_from(first_length(input.text(), read));
                    let span = self.span(&input, &rest);
                    junk.get_or_insert(span).end = span.end;
                    input = rest;
                    continue;
                }
            };
            lexemes.extend(junk.take().map(|junk| self.junk(junk)));
            lexemes.extend(lexeme);
            input = rest;
        }
        lexemes.extend(junk.map(|junk| self.junk(junk)));
        lexemes
    }

    /// How long the token at `start` is taken to be, which has `fault`.
    #[cold]
    fn broken_token_length<I: Text<'s>>(&self, start: &I, fault: &Fault<I>) -> usize {
        let text = start.text();
        let at_fault = first_length(text, self.span(start, &fault.input).range().len());
        let run_until = |is_end: &dyn Fn(&str) -> bool| {
            let mut ends = text[at_fault..].char_indices().map(|(at, _)| at_fault + at);
            ends.find(|&at| is_end(&text[at..])).unwrap_or(text.len())
        };
        match self.skip.map(|skip| skip.opaque_length(text)) {
            _ if matches!(fault.cause(), Cause::Unclosed { .. }) => text.len(),
            Some(Some(length)) => length.max(at_fault),
            Some(None) => run_until(&|rest| !self.keywords.starts_with_name(rest)),
            None => run_until(&|rest| rest.starts_with(['\n', '\r'])),
        }
    }

    #[cold]
    fn junk<T>(&self, span: Span) -> Lexeme<'s, T> {
        let whole = Remainder { token_length: Some(span.range().len()), ..self.remainder_in(span) };
        self.bad_token(span, Error::unexpected_among(&[], 0, whole))
    }

    #[cold]
    fn bad_token<T>(&self, span: Span, mut error: Error) -> Lexeme<'s, T> {
        error.0.is_warning = false;
        let Remainder { text, start, .. } = self.remainder_in(span);
        self.log.bad_tokens.borrow_mut().push((start, error));
        Lexeme::bad(text)
    }

    fn remainder_in(&self, span: Span) -> Remainder<'s> {
        Remainder::in_source(self.source, span.range())
    }
}

/// The length of the first characters of `text` that have `least` bytes or more, and of one at least.
fn first_length(text: &str, least: usize) -> usize {
    (least.max(1)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}
