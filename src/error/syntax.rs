//! Puts a combinator's [`Cause`] into words, with a hint at the likely slip.

use alloc::format;
use alloc::string::{String, ToString};
use core::ops::Range;

use super::expected::END_OF_INPUT;
use super::span::truncated;
use super::wording::describe;
use super::{Error, ErrorKind, Expected, Problem, quote};
use crate::Span;
use crate::combinators::{
    Cause, Fault, OUT_OF_RANGE, Source, is_name_char, start_in, start_in_text,
};

/// What a parser had left, and the offset at which that starts.
#[derive(Clone, Copy)]
pub(crate) struct Remainder<'a> {
    pub text: &'a str,
    pub start: u64,
    /// The length of the token there, if a lexer has made one.
    pub token_length: Option<usize>,
}

impl<'a> Remainder<'a> {
    fn new(text: &'a str, start: u64) -> Self {
        Self { text, start, token_length: None }
    }

    pub fn in_source(source: &'a str, range: Range<usize>) -> Self {
        let start = truncated(source, range.start).len();
        Self::new(&truncated(source, start.saturating_add(range.len()))[start..], start as u64)
    }

    /// What an error says was found here. Of a token with several lines it is the first.
    fn found(&self) -> &'a str {
        match self.token_length {
            None | Some(0) => word(self.text),
            Some(length) => {
                let token = truncated(self.text, length);
                token.lines().next().filter(|line| !line.is_empty()).unwrap_or(token)
            }
        }
    }
}

impl Error {
    /// Explains a nom error from parsing `source`, or any part of it.
    ///
    /// ```
    /// use tagnom::{Error, combinators::json_string};
    ///
    /// let source = r#""a\qb""#;
    /// let error = Error::from_nom(source, json_string(source).unwrap_err());
    /// assert_eq!((error.message(), error.column()), (r"unknown escape `\q`", 3));
    /// ```
    pub fn from_nom<'a, I: Source<'a>>(source: &str, error: nom::Err<Fault<I>>) -> Self {
        Self::from_nom_unlocated(source, error, |input| start_in_text(source, input)).locate(source)
    }

    /// An error without its line and column. `start` gives the offset of an input in `source`.
    fn from_nom_unlocated<'a, I: Source<'a>>(
        source: &str,
        error: nom::Err<Fault<I>>,
        start: impl Fn(&I) -> usize,
    ) -> Self {
        let place = |input: I| {
            Remainder::in_source(source, start(&input)..start(&input) + input.input_len())
        };
        Self::from_placed(error.map(|fault| fault.map_places(place)), source.len() as u64)
    }

    /// [`from_nom`](Self::from_nom) for input of bytes. The excerpt shows `?` for any that are no UTF-8.
    pub fn from_nom_bytes<'a, I: Source<'a>>(source: &[u8], error: nom::Err<Fault<I>>) -> Self {
        let pieces =
            source.utf8_chunks().flat_map(|chunk| [chunk.valid(), &"???"[..chunk.invalid().len()]]);
        let text = String::from_iter(pieces);
        Self::from_nom_unlocated(&text, error, |input| start_in(source, input)).locate(&text)
    }

    /// For the dialects, whose strings are all in quotes and have JSON's escapes if they have any.
    #[cold]
    #[inline(never)]
    pub(crate) fn from_fault(error: nom::Err<Fault<&str>>, end: u64) -> Self {
        Self::from_any_fault(error, end).with_quoting_hint()
    }

    #[cold]
    pub(crate) fn with_quoting_hint(self) -> Self {
        let hint = match self.0.problem {
            _ if self.is_cut_off() => return self,
            Problem::UnknownEscape if self.found().is_some_and(|token| token.starts_with('\\')) => {
                "a backslash itself is written `\\\\`"
            }
            Problem::MalformedNumber => "if this is text, put it in quotes",
            Problem::LeadingZero => "leave the zero out, or put the digits in quotes",
            _ => return self,
        };
        self.with_hint(hint)
    }

    /// `end` is the offset at which the parser's input ends.
    #[cold]
    pub(crate) fn from_any_fault(error: nom::Err<Fault<&str>>, end: u64) -> Self {
        let place = |text| Remainder::new(text, end.saturating_sub(str::len(text) as u64));
        Self::from_placed(error.map(|fault| fault.map_places(place)), end)
    }

    /// `end` is the offset at which the whole input ends.
    pub(crate) fn from_placed(error: nom::Err<Fault<Remainder<'_>>>, end: u64) -> Self {
        let fault = match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => {
                Fault::new(Remainder::new("", end), Cause::Expected("more input"))
            }
        };
        let mut error = Self::from_cause(&fault);
        if let Some(label) = fault.context() {
            error = error.in_context(label);
        }
        if let Some(hint) = fault.advice() {
            error = error.with_hint(hint);
        }
        match fault.related() {
            Some((place, label)) => error.related(Span::at(place.start, 0), label),
            None => error,
        }
    }

    fn from_cause(fault: &Fault<Remainder<'_>>) -> Self {
        let place @ Remainder { text, start, .. } = fault.input;
        let cause = fault.cause();
        let about = |kind: ErrorKind, token: &str, what: &str| {
            Self::at(kind, Span::at(start, token.len()), format!("{what} {}", quote(token)))
                .finding(token)
        };
        match cause {
            _ if fault.is_out_of_range(text) => {
                let digits = run(text, 1, |character| character.is_ascii_digit());
                Self::at(ErrorKind::Unexpected, Span::at(start, digits.len()), OUT_OF_RANGE)
                    .finding(digits)
            }
            Cause::Expected(_)
            | Cause::ExpectedSymbol(_)
            | Cause::ExpectedOneOf(_)
            | Cause::ExpectedAnyOf(_)
            | Cause::Unexpected => {
                Self::unexpected_among(&fault.expected(), fault.omitted(), place)
            }
            Cause::TooDeep(limit) => {
                Self::too_deep(Span::at(start, first(text, 1).len()), "nesting", limit)
            }
            Cause::LeftRecursion => Self::at(
                ErrorKind::DepthLimit,
                Span::at(start, first(text, 1).len()),
                cause.to_string(),
            )
            .with_hint("write such left recursion as a loop, or with `State::expression`"),
            Cause::Invalid(message) => {
                Self::at(ErrorKind::Unexpected, Span::at(start, place.found().len()), message)
            }
            Cause::InvalidUtf8 => Self::at(
                ErrorKind::Encoding,
                Span::at(start, first(text, 1).len()),
                cause.to_string(),
            ),
            Cause::MalformedEscape => {
                let digits = run(first(text, 16), 2, |character| {
                    character.is_ascii_hexdigit() || "{}_%".contains(character)
                });
                about(ErrorKind::InvalidEscape, digits, "malformed escape")
            }
            Cause::Unclosed { what, closer } => {
                let opener = Span::at(start, first(text, 1).len());
                Self::unclosed(what, closer, opener, start + text.len() as u64)
            }
            Cause::UnknownEscape => {
                about(ErrorKind::InvalidEscape, first(text, 2), "unknown escape")
                    .with_problem(Problem::UnknownEscape)
            }
            Cause::ShortUnicodeEscape => {
                let token = run(text, 2, |character| character.is_ascii_hexdigit());
                about(ErrorKind::InvalidEscape, token, "incomplete escape")
                    .with_hint(cause.to_string())
            }
            Cause::LoneSurrogate => {
                about(ErrorKind::InvalidEscape, first(text, 6), "lone surrogate").with_hint(
                    "a `\\uD800` to `\\uDBFF` must be followed by a `\\uDC00` to `\\uDFFF`",
                )
            }
            Cause::UnknownReference => match reference(text) {
                token if token.starts_with("&#") => {
                    about(ErrorKind::InvalidReference, token, "malformed reference")
                        .with_hint("a character reference looks like `&#169;` or `&#xA9;`")
                }
                token if token.len() > 2 && token.ends_with(';') => {
                    about(ErrorKind::InvalidReference, token, "unknown entity")
                        .with_problem(Problem::UnknownEntity)
                }
                token => about(ErrorKind::InvalidReference, token, "unescaped")
                    .with_problem(Problem::BareAmpersand)
                    .with_hint("an ampersand itself is written `&amp;`; a reference ends with `;`"),
            },
            Cause::ForbiddenReference => {
                about(ErrorKind::InvalidReference, reference(text), "no allowed character is")
            }
            Cause::ForbiddenCharacter => {
                let token = first(text, 1);
                let message = format!(
                    "{} is not allowed here",
                    describe(token).as_deref().unwrap_or(END_OF_INPUT)
                );
                Self::at(ErrorKind::InvalidCharacter, Span::at(start, token.len()), message)
                    .finding(token)
                    .or_hint(slip(text))
            }
            Cause::ForbiddenSequence { text: sequence, .. } => {
                Self::at(ErrorKind::Unexpected, Span::at(start, sequence.len()), cause.to_string())
                    .finding(sequence)
                    .or_hint(match sequence {
                        "<" => Some("write it as `&lt;`, or close the value's quote before it"),
                        "]]>" => Some("write it as `]]&gt;`"),
                        _ => None,
                    })
            }
            Cause::MalformedNumber => {
                about(ErrorKind::InvalidNumber, numeral(text), "malformed number")
                    .with_problem(Problem::MalformedNumber)
            }
            Cause::LeadingZero => about(ErrorKind::InvalidNumber, numeral(text), "leading zero in")
                .with_problem(Problem::LeadingZero)
                .with_hint("leave the zero out"),
        }
    }

    /// One of `items` should stand at the start of `text`, which is at `start`. There are none if that is not known.
    #[cold]
    #[inline(never)]
    pub(crate) fn unexpected(items: &[Expected<'_>], text: &str, start: u64) -> Self {
        Self::unexpected_among(items, 0, Remainder::new(text, start))
    }

    pub(crate) fn unexpected_among(
        items: &[Expected<'_>],
        omitted: usize,
        place: Remainder<'_>,
    ) -> Self {
        let Remainder { text, start, .. } = place;
        let token = place.found();
        let kind = if text.is_empty() { ErrorKind::UnexpectedEnd } else { ErrorKind::Unexpected };
        Self::at(kind, Span::at(start, token.len()), "")
            .expecting(items.iter().copied())
            .finding(token)
            .worded(omitted, END_OF_INPUT)
            .or_hint(slip(text))
    }

    #[cold]
    pub(crate) fn unclosed(what: &str, closer: &'static str, opener: Span, end: u64) -> Self {
        let ending = match closer {
            "" => "the input ends here".into(),
            _ => format!("the input ends here, without {}", quote(closer)),
        };
        Self::at(ErrorKind::Unclosed, opener, format!("unclosed {what}"))
            .expecting((!closer.is_empty()).then_some(Expected::Symbol(closer)))
            .finding("")
            .labelled("opened here")
            .related(Span::at(end, 0), ending)
            .lacking(closer)
    }

    /// This error at the input's end, as one of the container that `opener` has left open. What it expected stays.
    #[cold]
    pub(crate) fn blaming_opener(self, what: &str, closer: &'static str, opener: Span) -> Self {
        let mut error = Self::unclosed(what, closer, opener, self.span().end);
        error.0.found = self.0.found.or(error.0.found);
        if !self.0.expected.is_empty() {
            error.0.expected = self.0.expected;
        }
        error
    }
}

/// The first `count` characters.
fn first(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// The first `count` characters, and those after them that `belong`.
fn run(text: &str, count: usize, belong: impl Fn(char) -> bool) -> &str {
    let rest = text[first(text, count).len()..].trim_start_matches(belong);
    &text[..text.len() - rest.len()]
}

/// The word at the start of `text`, or else its first character.
fn word(text: &str) -> &str {
    let word = run(first(text, 24), 0, |character| character.is_alphanumeric() || character == '_');
    if word.is_empty() { first(text, 1) } else { word }
}

fn reference(text: &str) -> &str {
    let name = run(text, 1, |character| is_name_char(character) || character == '#');
    &text[..name.len() + usize::from(text[name.len()..].starts_with(';'))]
}

fn numeral(text: &str) -> &str {
    run(text, 1, |character| character.is_ascii_alphanumeric() || "_$.+-".contains(character))
}

/// The slips that word processors and other tools make, in any format.
fn slip(text: &str) -> Option<&'static str> {
    Some(match text.chars().next()? {
        '“' | '”' | '„' | '‘' | '’' => "this is a curly quote; use a straight one",
        '−' | '–' | '—' => "this is a typographic dash; use `-`",
        '\u{FEFF}' => "a byte-order mark belongs only at the very start; were two files joined?",
        '\0' => {
            "is this a binary file, or UTF-16 without a byte-order mark? Name that with `encoding`"
        }
        '\x1B' => "this starts a terminal's colour code; save the output without colours",
        '`' if text.starts_with("```") => "this is a Markdown fence; delete it",
        '\x1A' => "this is an old end-of-file mark (Ctrl-Z); delete it",
        '\u{200B}'..='\u{200D}' | '\u{2060}' => "delete it",
        other if other.is_whitespace() && !other.is_ascii() => "replace it with an ordinary space",
        _ => return None,
    })
}
