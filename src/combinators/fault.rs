//! A nom error that keeps all that is known, without allocating.

use alloc::vec::Vec;
use core::any::Any;
use core::panic::Location;

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input, Parser};

use super::Cause;
use super::cause::LABELLED;
use super::expected::{Alternatives, Item, Variant};
use super::partial::run_on_any;
use super::reasons::{NO_REASON, TOO_SHORT, is_signed_integer, reason_in, wants_more};
use crate::error::expected::Expected;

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
    /// The label of a `context`, or that of the related place if there is one.
    label: Option<&'static str>,
    detail: Detail<I>,
}

/// A cause that only says what was expected has a variant of its own, which leaves room for what earlier branches
/// expected at the same place. A `Result` with a fault in it is to pass clippy's `result_large_err`.
#[derive(Clone, Copy, Debug)]
enum Detail<I> {
    Unexpected(Alternatives),
    Description(&'static str, Alternatives),
    Symbol(&'static str, Alternatives),
    OneOf(&'static [&'static str], Alternatives),
    AnyOf(&'static [Expected<'static>], Alternatives),
    /// `hint` may be empty.
    Alone {
        cause: Cause,
        hint: &'static str,
        related: Option<I>,
    },
}

impl<I> Detail<I> {
    #[inline(always)]
    fn after(earlier: Alternatives, cause: Cause) -> Self {
        match cause {
            Cause::Unexpected => Self::Unexpected(earlier),
            Cause::Expected(what) => Self::Description(what, earlier),
            Cause::ExpectedSymbol(symbol) => Self::Symbol(symbol, earlier),
            Cause::ExpectedOneOf(words) => Self::OneOf(words, earlier),
            Cause::ExpectedAnyOf(items) => Self::AnyOf(items, earlier),
            _ => Self::Alone { cause, hint: "", related: None },
        }
    }

    #[inline(always)]
    fn parts(&self) -> (Cause, &Alternatives) {
        match self {
            Self::Unexpected(earlier) => (Cause::Unexpected, earlier),
            Self::Description(what, earlier) => (Cause::Expected(what), earlier),
            Self::Symbol(symbol, earlier) => (Cause::ExpectedSymbol(symbol), earlier),
            Self::OneOf(words, earlier) => (Cause::ExpectedOneOf(words), earlier),
            Self::AnyOf(items, earlier) => (Cause::ExpectedAnyOf(items), earlier),
            Self::Alone { cause, .. } => (*cause, &Alternatives::EMPTY),
        }
    }
}

impl<I> Fault<I> {
    /// A fault at the start of `input`.
    #[inline]
    pub fn new(input: I, cause: Cause) -> Self {
        Self { input, label: None, detail: Detail::Alone { cause, hint: "", related: None } }
    }

    /// Adds advice on how to mend it.
    #[must_use]
    pub fn with_hint(mut self, hint: &'static str) -> Self {
        self.detail = match self.detail {
            Detail::Alone { cause, related, .. } => Detail::Alone { cause, hint, related },
            _ => Detail::Alone { cause: self.cause(), hint, related: None },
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
        self.label = Some(if label.is_empty() { "related to this" } else { label });
        let hint = self.advice().unwrap_or("");
        self.detail = Detail::Alone { cause: self.cause(), hint, related: Some(input) };
        self
    }

    /// The input from the offending text on.
    pub fn input(&self) -> &I {
        &self.input
    }

    /// What is wrong there. After an `alt`, it is the last branch's, unless an earlier one has a reason to
    /// refuse what it has matched.
    #[inline]
    pub fn cause(&self) -> Cause {
        self.detail.parts().0
    }

    /// The label of the innermost `context` around it.
    pub fn context(&self) -> Option<&'static str> {
        self.label.filter(|_| self.related().is_none())
    }

    /// Whether it only says that something else was expected.
    pub(crate) fn is_mismatch(&self) -> bool {
        self.cause() == Cause::Unexpected || self.own_expectations().next().is_some()
    }

    /// Whether it has matched the text and says why that is wrong, which is more than any label says.
    #[inline]
    fn has_reason(&self) -> bool {
        matches!(self.cause(), Cause::Invalid(reason) if reason != NO_REASON)
    }

    pub(crate) fn advice(&self) -> Option<&'static str> {
        match self.detail {
            Detail::Alone { hint, .. } if !hint.is_empty() => Some(hint),
            _ => None,
        }
    }

    pub(crate) fn related(&self) -> Option<(&I, &'static str)> {
        match &self.detail {
            Detail::Alone { related, .. } => related.as_ref().zip(self.label),
            _ => None,
        }
    }

    /// The same fault, with each of its places in another type.
    pub(crate) fn map_places<J>(self, convert: impl Fn(I) -> J) -> Fault<J> {
        let detail = match self.detail {
            Detail::Alone { cause, hint, related } => {
                Detail::Alone { cause, hint, related: related.map(&convert) }
            }
            _ => Detail::after(*self.alternatives(), self.cause()),
        };
        Fault { input: convert(self.input), label: self.label, detail }
    }

    /// Everything that was expected, in the order of the branches.
    pub(crate) fn expected(&self) -> Vec<Expected<'_>> {
        let mut all = Vec::new();
        for item in self
            .alternatives()
            .items()
            .into_iter()
            .map(Item::expected)
            .chain(self.own_expectations())
        {
            if !all.contains(&item) {
                all.push(item);
            }
        }
        all
    }

    /// Whether one of nom's parsers for integers has refused the number that `found` starts with.
    pub(crate) fn is_out_of_range(&self, found: &str) -> bool {
        self.alternatives().items().iter().any(|item| item.is_out_of_range(found))
    }

    /// How many more things were expected than it has room for.
    pub(crate) fn omitted(&self) -> usize {
        self.alternatives().omitted()
    }

    #[inline]
    fn alternatives(&self) -> &Alternatives {
        self.detail.parts().1
    }

    fn own_expectations<'a>(&self) -> impl Iterator<Item = Expected<'a>> + use<'a, I> {
        let (one, words, items): (_, &[&str], &[Expected<'_>]) = match self.cause() {
            Cause::Expected(what) => (Some(Expected::Description(what)), &[], &[]),
            Cause::ExpectedSymbol(symbol) => (Some(Expected::Symbol(symbol)), &[], &[]),
            Cause::ExpectedOneOf(words) => (None, words, &[]),
            Cause::ExpectedAnyOf(items) => (None, &[], items),
            _ => (None, &[], &[]),
        };
        let words = words.iter().map(|word| Expected::Symbol(word));
        one.into_iter().chain(words).chain(items.iter().copied())
    }

    /// The fault of one of nom's own parsers.
    #[inline]
    fn unexpected(input: I, expected: Alternatives) -> Self {
        Self { input, label: None, detail: Detail::Unexpected(expected) }
    }

    /// `later`, with what this one expected before its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn followed_by(self, mut later: Self) -> Self {
        if later.advice().is_some() || later.related().is_some() {
            return later;
        }
        if self.has_reason() && later.is_mismatch() {
            return self;
        }
        let mut all = *self.alternatives();
        match self.cause() {
            Cause::Expected(what) => all.push(Item(Variant::Description, what)),
            Cause::ExpectedSymbol(symbol) => all.push(Item(Variant::Symbol, symbol)),
            Cause::Unexpected => {}
            _ => self.own_expectations().for_each(|item| all.push(Item::of(item))),
        }
        all.extend(later.alternatives());
        later.detail = Detail::after(all, later.cause());
        later.label = later.label.filter(|_| later.label == self.label);
        later
    }
}

impl<I: PartialEq> PartialEq for Fault<I> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.cause() == other.cause()
    }
}

impl<I: Eq> Eq for Fault<I> {}

impl<I: Input> ParseError<I> for Fault<I> {
    #[inline]
    #[track_caller]
    fn from_error_kind(input: I, kind: ErrorKind) -> Self {
        let wanted = match kind {
            // `Eof` is also the kind of a `take` or an `anychar` that finds too little.
            ErrorKind::Eof if input.input_len() == 0 => None,
            ErrorKind::Eof if wants_more(Location::caller()) => {
                return Self::new(input, Cause::Invalid(TOO_SHORT));
            }
            ErrorKind::Digit if is_signed_integer(Location::caller()) => {
                Some(Item(Variant::SignedDigit, ""))
            }
            _ => Item::wanted_by(kind),
        };
        let mut expected = Alternatives::EMPTY;
        if let Some(item) = wanted {
            expected.push(item);
        }
        Self::unexpected(input, expected)
    }

    #[inline]
    fn from_char(input: I, expected: char) -> Self {
        Self::unexpected(input, Alternatives::character(expected))
    }

    /// A label takes the place of all that was expected where it starts.
    #[inline]
    fn append(input: I, kind: ErrorKind, other: Self) -> Self {
        if kind == LABELLED && input.input_len() == other.input.input_len() && !other.has_reason() {
            Self::new(input, Cause::Unexpected)
        } else {
            other
        }
    }

    /// The branch that came furthest is the one the author meant.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            None => Self::new(input, Cause::Invalid(reason_in(error))),
        }
    }
}

impl<I> ContextError<I> for Fault<I> {
    fn add_context(_: I, label: &'static str, mut other: Self) -> Self {
        other.label.get_or_insert(label);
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
        run_on_any(&mut parser, input).map_err(|error| {
            error.map(|fault| {
                let (cause, Fault { input, label: context, .. }) = (fault.cause(), fault);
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
        Cause::Unexpected | Cause::ExpectedAnyOf(_) => "unexpected input",
        Cause::ExpectedOneOf(_) => "a keyword",
        Cause::TooDeep(_) => "nesting too deep",
        Cause::LeftRecursion => "left recursion",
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
