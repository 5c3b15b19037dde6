//! A nom error that keeps all that is known, without allocating.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input, Parser};

use super::Cause;

/// A nom error that keeps its [`Cause`] and allocates nothing.
/// [`Error::from_nom`](crate::Error::from_nom) turns it into a message with a place.
///
/// It also keeps the label of nom's `context`, and what the other branches of an `alt` expected. From
/// `map_res` it keeps a `Cause` or a `&'static str`, and the reason in std's errors for numbers. Two
/// faults are equal if their inputs and causes are.
///
/// ```
/// use nom::{Parser, branch::alt, error::context};
/// use tagnom::{Error, combinators::symbol};
///
/// let fault = context("a test", alt((symbol("<"), symbol("="), symbol(">")))).parse("!").unwrap_err();
/// assert_eq!(Error::from_nom("!", fault).message(), "expected `<`, `=` or `>`, found `!` (in a test)");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Fault<I> {
    pub(crate) input: I,
    pub(crate) cause: Cause,
    pub(crate) context: Option<&'static str>,
    pub(crate) detail: Detail,
}

/// It stays so small that a `Result` with a fault in it passes clippy's `result_large_err`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail {
    None,
    Alternatives(Alternatives),
    /// `hint` may be empty. `related` is the length of the input at the related place, low byte first.
    /// That place's label takes the room of the context.
    Advice {
        hint: &'static str,
        related: Option<[u8; 6]>,
    },
}

/// What earlier branches expected at the same place, each after a byte that says if it is a symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternatives {
    bytes: [u8; 29],
    length: u8,
    has_overflowed: bool,
}

impl Alternatives {
    const EMPTY: Self = Self { bytes: [0; 29], length: 0, has_overflowed: false };
    // No UTF-8 has these bytes.
    const SYMBOL: u8 = 0xFE;
    const WORDS: u8 = 0xFF;

    fn push(&mut self, kind: u8, text: &[u8]) {
        let start = usize::from(self.length);
        match self.bytes.get_mut(start..=start + text.len()) {
            Some([first, rest @ ..]) => {
                *first = kind;
                rest.copy_from_slice(text);
                self.length += 1 + text.len() as u8;
            }
            _ => self.has_overflowed = true,
        }
    }

    fn iter(&self) -> impl Iterator<Item = (u8, &[u8])> {
        let items = self.bytes[..self.length.into()].chunk_by(|_, &next| next < Self::SYMBOL);
        items.map(|item| (item[0], &item[1..]))
    }
}

impl<I> Fault<I> {
    /// A fault at the start of `input`.
    #[inline]
    pub fn new(input: I, cause: Cause) -> Self {
        Self { input, cause, context: None, detail: Detail::None }
    }

    /// Adds advice on how to mend it.
    #[must_use]
    pub fn with_hint(mut self, hint: &'static str) -> Self {
        self.detail = match self.detail {
            Detail::Advice { related, .. } => Detail::Advice { hint, related },
            _ => Detail::Advice { hint, related: None },
        };
        self
    }

    /// Points to a second place, the start of `input`, and says in `label` what is there. The label
    /// is shown in place of any context.
    #[must_use]
    pub fn with_related(mut self, input: I, label: &'static str) -> Self
    where
        I: Input,
    {
        let hint = if let Detail::Advice { hint, .. } = self.detail { hint } else { "" };
        self.context = Some(if label.is_empty() { "related to this" } else { label });
        let [related @ .., _, _] = (input.input_len() as u64).to_le_bytes();
        self.detail = Detail::Advice { hint, related: Some(related) };
        self
    }

    /// The input from the offending text on.
    pub fn input(&self) -> &I {
        &self.input
    }

    /// What is wrong there. After an `alt`, it is the last branch's.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The label of the innermost `context` around it.
    pub fn context(&self) -> Option<&'static str> {
        self.context.filter(|_| !matches!(self.detail, Detail::Advice { related: Some(_), .. }))
    }

    pub(crate) fn at<J>(self, input: J) -> Fault<J> {
        Fault { input, cause: self.cause, context: self.context, detail: self.detail }
    }

    /// Everything that was expected, in the order of the branches.
    pub(crate) fn expected(&self) -> Vec<String> {
        let earlier = if let Detail::Alternatives(earlier) = self.detail {
            earlier
        } else {
            Alternatives::EMPTY
        };
        let mut all = Vec::new();
        for (kind, text) in earlier.iter().chain(self.own_expectation()) {
            let text = String::from_utf8_lossy(text);
            let text = if kind == Alternatives::SYMBOL {
                crate::error::quote(&text)
            } else {
                text.into_owned()
            };
            all.extend((!all.contains(&text)).then_some(text));
        }
        all.extend(earlier.has_overflowed.then(|| "something else".into()));
        all
    }

    fn own_expectation(&self) -> Option<(u8, &'static [u8])> {
        match self.cause {
            Cause::Expected(what) => Some((Alternatives::WORDS, what.as_bytes())),
            Cause::ExpectedSymbol(symbol) => Some((Alternatives::SYMBOL, symbol.as_bytes())),
            _ => None,
        }
    }

    /// `later`, with what this one expected before its own.
    #[inline(never)]
    fn followed_by(self, mut later: Self) -> Self {
        let mut all =
            if let Detail::Alternatives(own) = self.detail { own } else { Alternatives::EMPTY };
        self.own_expectation().inspect(|&(kind, text)| all.push(kind, text));
        match later.detail {
            Detail::Advice { .. } => return later,
            Detail::Alternatives(more) => {
                more.iter().for_each(|(kind, text)| all.push(kind, text));
                all.has_overflowed |= more.has_overflowed;
            }
            Detail::None => {}
        }
        later.detail = Detail::Alternatives(all);
        later.context = later.context.filter(|_| later.context == self.context);
        later
    }
}

impl<I: PartialEq> PartialEq for Fault<I> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.cause == other.cause
    }
}

impl<I: Eq> Eq for Fault<I> {}

impl<I: Input> ParseError<I> for Fault<I> {
    #[inline]
    fn from_error_kind(input: I, _: ErrorKind) -> Self {
        Self::new(input, Cause::Unexpected)
    }

    #[inline]
    fn from_char(input: I, expected: char) -> Self {
        let mut alone = Alternatives::EMPTY;
        alone.push(Alternatives::SYMBOL, expected.encode_utf8(&mut [0; 4]).as_bytes());
        Self { detail: Detail::Alternatives(alone), ..Self::new(input, Cause::Unexpected) }
    }

    #[inline]
    fn append(_: I, _: ErrorKind, other: Self) -> Self {
        other
    }

    /// The branch that came furthest is the one the author meant.
    #[inline]
    fn or(self, other: Self) -> Self {
        match self.input.input_len().cmp(&other.input.input_len()) {
            core::cmp::Ordering::Less => self,
            core::cmp::Ordering::Equal => self.followed_by(other),
            core::cmp::Ordering::Greater => other,
        }
    }
}

impl<I, X: 'static> FromExternalError<I, X> for Fault<I> {
    #[inline]
    fn from_external_error(input: I, _: ErrorKind, error: X) -> Self {
        let error: &dyn Any = &error;
        match error.downcast_ref::<Cause>() {
            Some(&cause) => Self::new(input, cause),
            None => Self::new(input, Cause::Invalid(wording(error))),
        }
    }
}

fn wording(error: &dyn Any) -> &'static str {
    match error.downcast_ref::<ParseIntError>().map(ParseIntError::kind) {
        Some(IntErrorKind::Empty | IntErrorKind::InvalidDigit) => "malformed integer",
        Some(_) => "the number is out of range",
        None if error.is::<TryFromIntError>() => "the number is out of range",
        None if error.is::<ParseFloatError>() => "malformed number",
        None => error.downcast_ref::<&str>().unwrap_or(&"invalid value"),
    }
}

impl<I> ContextError<I> for Fault<I> {
    fn add_context(_: I, label: &'static str, mut other: Self) -> Self {
        other.context.get_or_insert(label);
        other
    }
}

/// Runs `parser` with [`Fault`], and gives its cause to another error type as a context.
///
/// nom_language's `VerboseError` throws away whatever it is given by `FromExternalError`, so wrap the
/// tokens in this.
///
/// ```
/// use nom_language::error::{VerboseError, convert_error};
/// use tagnom::combinators::{cause_as_context, json_string};
///
/// let Err(nom::Err::Failure(error)) = cause_as_context::<_, VerboseError<_>, _>(json_string)("\"a") else { panic!() };
/// assert!(convert_error("\"a", error).contains("unclosed string"));
/// ```
pub fn cause_as_context<
    I: Clone,
    E: ParseError<I> + ContextError<I>,
    P: Parser<I, Error = Fault<I>>,
>(
    mut parser: P,
) -> impl FnMut(I) -> IResult<I, P::Output, E> {
    move |input: I| {
        parser.parse_complete(input).map_err(|error| {
            error.map(|Fault { input, cause, context, .. }| {
                let error = E::from_error_kind(input.clone(), ErrorKind::Verify);
                let labels = [label(cause)].into_iter().chain(context);
                labels.fold(error, |error, label| E::add_context(input.clone(), label, error))
            })
        })
    }
}

fn label(cause: Cause) -> &'static str {
    match cause {
        Cause::Expected(text) | Cause::ExpectedSymbol(text) | Cause::Invalid(text) => text,
        Cause::Unexpected => "unexpected input",
        Cause::Unclosed { what: "string", .. } => "unclosed string",
        Cause::Unclosed { what: "comment", .. } => "unclosed comment",
        Cause::Unclosed { .. } => "unclosed markup",
        Cause::UnknownEscape => "unknown escape",
        Cause::ShortUnicodeEscape | Cause::MalformedEscape => "malformed escape",
        Cause::LoneSurrogate => "lone surrogate",
        Cause::UnknownReference => "unknown or malformed reference",
        Cause::ForbiddenReference => "reference to a forbidden character",
        Cause::ForbiddenCharacter => "forbidden character",
        Cause::ForbiddenSequence { .. } => "forbidden sequence",
        Cause::MalformedNumber => "malformed number",
        Cause::LeadingZero => "leading zero in a number",
        Cause::InvalidUtf8 => "invalid UTF-8",
    }
}

const _: () = assert!(size_of::<Fault<super::Partial<&str>>>() < 128);
