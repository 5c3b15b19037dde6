//! A dialect as a nom parser for one value, inside another grammar.

use nom::error::{ErrorKind as NomKind, FromExternalError, ParseError};
use nom::{IResult, Parser};

use super::options::OptionsOf;
use super::syntax::Syntax;
use crate::Expected::Description;
use crate::combinators::{Cause, Fault, State, Text};
use crate::error::expected::A_VALUE;
use crate::error::span::truncated;
use crate::model::Tape;
use crate::model::event::Receiver;
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};

/// Builds a tree, and stops the machine once that has a whole root.
struct OneValue<'src> {
    tape: Tape<'src>,
    depth: usize,
    has_started: bool,
    /// Where the root ends, once it has.
    end: Option<u64>,
}

impl Sink for OneValue<'_> {
    #[inline]
    fn event(&mut self, event: Event<'_>, span: Span) {
        if self.end.is_some() {
            return;
        }
        self.has_started = true;
        self.tape.event(event, span);
        match event {
            Event::Declaration(_)
            | Event::Doctype(_)
            | Event::Comment(_)
            | Event::Instruction { .. } => return,
            Event::End => self.depth -= 1,
            _ => self.depth += usize::from(event.opens()),
        }
        self.end = (self.depth == 0).then_some(span.end);
    }
}

impl Receiver for OneValue<'_> {
    #[inline]
    fn is_full(&self) -> bool {
        self.end.is_some()
    }

    fn takes_late_names(&self) -> bool {
        true
    }

    fn name_open_element(&mut self, name: Name<'_>) {
        self.tape.name_open_element(name);
    }
}

/// The value at the start of `text`. An `Error` says that none starts there.
fn first_value<'a>(
    options: &OptionsOf<impl Syntax>,
    text: &'a str,
) -> Result<Document<'a>, nom::Err<Error>> {
    let text = truncated(text, usize::try_from(Document::MAX_INPUT).unwrap_or(usize::MAX));
    let mut out = OneValue { tape: Tape::new(text), depth: 0, has_started: false, end: None };
    let outcome = options.syntax.read_into(&options.settings, text, &mut out);
    let start = text.len() - text.trim_ascii_start().len();
    let length = match (out.end, &outcome) {
        // In Mark 1.0 an empty text is null, but a parser that reads nothing has not matched.
        (Some(end), _) if end as usize > start => end as usize,
        (_, Err(error)) => {
            let is_at_start = !out.has_started && error.span().range().start <= start;
            let is_mismatch =
                matches!(error.kind(), ErrorKind::Unexpected | ErrorKind::UnexpectedEnd);
            let variant =
                if is_at_start && is_mismatch { nom::Err::Error } else { nom::Err::Failure };
            return Err(variant(error.clone()));
        }
        _ => {
            return Err(nom::Err::Error(Error::unexpected(
                &[Description(A_VALUE)],
                "",
                start as u64,
            )));
        }
    };
    let mut document = out.tape.finish().with_source_up_to(&text[..length]);
    document.conventions = options.syntax.conventions();
    document.has_dropped_comments = outcome.unwrap_or_default();
    options
        .syntax
        .validate(&options.settings, &text[..length], &document)
        .map_err(nom::Err::Failure)?;
    Ok(document)
}

pub(crate) fn parse_value<'a, I: Text<'a>, E: FromExternalError<I, Error>>(
    options: &OptionsOf<impl Syntax>,
    input: I,
) -> IResult<I, Document<'a>, E> {
    match first_value(options, input.text()) {
        Ok(document) => Ok((input.take_from(document.source().len()), document)),
        Err(error) => Err(error.map(|error| {
            let text = input.text();
            let at = Some(error.span().range().start).filter(|&at| text.is_char_boundary(at));
            E::from_external_error(input.take_from(at.unwrap_or(0)), NomKind::Verify, error)
        })),
    }
}

/// The error type in which a dialect's parser gives its whole error to [`State::embed`].
pub struct Embedded<I> {
    input: I,
    error: Option<Error>,
}

impl<I> ParseError<I> for Embedded<I> {
    fn from_error_kind(input: I, _: NomKind) -> Self {
        Self { input, error: None }
    }

    fn append(_: I, _: NomKind, other: Self) -> Self {
        other
    }
}

impl<I> FromExternalError<I, Error> for Embedded<I> {
    fn from_external_error(input: I, _: NomKind, error: Error) -> Self {
        Self { input, error: Some(error) }
    }
}

impl State<'_> {
    /// Runs the `parser()` of any `Options`, so that its errors keep their messages and hints. The spans and
    /// positions of those, and of the document, are those in the whole source.
    ///
    /// ```
    /// # #[cfg(feature = "json")] {
    /// use tagnom::combinators::{State, symbol};
    /// use tagnom::nom::{Parser, sequence::preceded};
    ///
    /// let source = "INFO [1, 2,]";
    /// let state = State::new(source);
    /// let mut line = preceded(symbol("INFO "), state.embed(tagnom::json::Options::new().parser()));
    /// let error = state.finish(line.parse(source)).into_result().unwrap_err();
    /// assert_eq!((error.column(), error.hint()), (12, Some("JSON allows no trailing comma; remove it")));
    /// # }
    /// ```
    pub fn embed<'a, I: Text<'a>>(
        &self,
        mut parser: impl Parser<I, Output = Document<'a>, Error = Embedded<I>>,
    ) -> impl FnMut(I) -> IResult<I, Document<'a>, Fault<I>> {
        move |input: I| {
            let start = self.offset(&input);
            match parser.parse_complete(input) {
                Ok((rest, document)) => {
                    let origin = self.line_index().locator(self.source.as_bytes(), start);
                    Ok((
                        rest,
                        document
                            .starting_at(origin.unwrap_or(crate::error::position::Locator::START)),
                    ))
                }
                Err(nom::Err::Failure(Embedded { input, error: Some(error) })) => {
                    Err(nom::Err::Failure(self.fault_for(input, error.shifted(start as u64))))
                }
                Err(other) => {
                    Err(other
                        .map(|Embedded { input, .. }| Fault::new(input, Cause::Expected(A_VALUE))))
                }
            }
        }
    }
}
