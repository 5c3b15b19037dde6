//! The one error type, and the places that it names. This file has the type; `syntax` makes one of a
//! combinator's fault, and `wording` has all that is done with a message.

mod excerpt;
pub(crate) mod expected;
mod kind;
#[cfg(feature = "miette")]
mod miette;
pub(crate) mod position;
mod recovered;
#[cfg(feature = "diagnostics")]
mod render;
pub(crate) mod span;
pub(crate) mod syntax;
mod wording;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

pub(crate) use excerpt::{Site, printable, quote};
pub use expected::Expected;
pub use kind::ErrorKind;
pub(crate) use kind::Problem;
pub use recovered::Recovered;

use self::expected::OwnedExpected;
use crate::Span;
use crate::error::position::{LineIndex, Locator};

/// What went wrong, and where.
///
/// It displays as one line, followed by a line for its hint if it has one. With the `diagnostics`
/// feature, `render` adds excerpts of the source.
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) Box<Detail>);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) struct Detail {
    pub kind: ErrorKind,
    pub problem: Problem,
    expected: Vec<OwnedExpected>,
    found: Option<Box<str>>,
    message: String,
    pub place: Option<Place>,
    pub related: Option<Box<Place>>,
    /// Its label is the new text.
    pub repair: Option<Box<Place>>,
    hint: Option<Cow<'static, str>>,
    pub code: Option<Cow<'static, str>>,
    pub is_warning: bool,
    pub path: String,
    pub others: Vec<Error>,
    /// The closer that the input ended without.
    pub lacking: &'static str,
    pub source: Option<SharedSource>,
}

/// The error behind an [`Error`] and its clones. A bare `Arc` is an error itself, so `source` would give
/// that, and a downcast to `io::Error` would fail.
#[derive(Clone, Debug)]
pub(crate) struct SharedSource(pub Arc<dyn core::error::Error + Send + Sync>);

impl Deref for SharedSource {
    type Target = dyn core::error::Error + Send + Sync;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

/// A span, what to say of it, and its surroundings once they have been looked up.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub span: Span,
    pub label: Cow<'static, str>,
    pub site: Option<Site>,
}

impl Error {
    /// An error at `span` in `source`, for a front end of your own.
    pub fn new(kind: ErrorKind, message: impl Into<String>, source: &str, span: Span) -> Self {
        Self::at(kind, span, message).locate(source)
    }

    /// Adds advice on how to mend it.
    #[cold]
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Points to a second place in `source`, and says in `label` what is there.
    #[cold]
    #[must_use]
    pub fn with_related(
        self,
        label: impl Into<Cow<'static, str>>,
        source: &str,
        span: Span,
    ) -> Self {
        self.related(span, label).locate(source)
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place or the hint. The wording may change, so let programs go by
    /// [`kind`](Self::kind), [`expected`](Self::expected) and [`found`](Self::found).
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What could have stood in the place of what was [`found`](Self::found), for an editor to complete from. There
    /// are none if the error is of another sort, such as a bad escape or a repeated key.
    ///
    /// ```
    /// # #[cfg(feature = "json")] {
    /// use tagnom::Expected::Symbol;
    ///
    /// let error = tagnom::json::parse("[1 two]").unwrap_err();
    /// assert_eq!(error.expected().collect::<Vec<_>>(), [Symbol(","), Symbol("]")]);
    /// assert_eq!(error.found(), Some("two"));
    /// # }
    /// ```
    pub fn expected(&self) -> impl Iterator<Item = Expected<'_>> {
        self.0.expected.iter().map(OwnedExpected::borrowed)
    }

    /// The token that is wrong, if the error is about one. It is empty if the input has ended instead.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    pub(crate) fn expects(&self, item: Expected<'_>) -> bool {
        self.expected().any(|known| known == item)
    }

    pub(crate) fn expecting<'e>(mut self, items: impl IntoIterator<Item = Expected<'e>>) -> Self {
        self.0.expected = items.into_iter().map(OwnedExpected::from).collect();
        self
    }

    pub(crate) fn finding(mut self, token: &str) -> Self {
        self.0.found = Some(token.into());
        self
    }

    pub(crate) fn with_problem(mut self, problem: Problem) -> Self {
        self.0.problem = problem;
        self
    }

    /// The offending bytes, or `0..0` for an error that has no place in any input.
    pub fn span(&self) -> Span {
        self.0.place.as_ref().map(|place| place.span).unwrap_or_default()
    }

    /// The line of the span's start, from 1, or 0 for an error without a place. CR, LF and CRLF
    /// each end a line.
    pub fn line(&self) -> usize {
        self.site().map_or(0, |site| site.position.line)
    }

    /// The column of the span's start, in characters from 1, or 0 for an error without a place.
    pub fn column(&self) -> usize {
        self.site().map_or(0, |site| site.position.column)
    }

    /// A second span that explains the first: the start tag of a mismatched end tag, the first of
    /// two duplicates, or the end of a cut-off input.
    pub fn related_span(&self) -> Option<Span> {
        self.0.related.as_ref().map(|place| place.span)
    }

    /// Advice on how to mend it, where the likely cause is known.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// A span of the input and a text to put in its place, after which the parser gets past this error. Only
    /// `parse_recovering` looks for one, and it is the likeliest of those that it has tried.
    ///
    /// ```
    /// # #[cfg(all(feature = "json", feature = "recovery"))] {
    /// let outcome = tagnom::json::Options::new().parse_recovering("[1 2]");
    /// assert_eq!(outcome.errors()[0].repair(), Some(((2..2).into(), ",")));
    /// # }
    /// ```
    pub fn repair(&self) -> Option<(Span, &str)> {
        self.0.repair.as_ref().map(|place| (place.span, &*place.label))
    }

    #[cfg(feature = "recovery")]
    pub(crate) fn with_repair(mut self, span: Span, text: String) -> Self {
        self.0.repair = Some(Box::new(Place { span, label: text.into(), site: None }));
        self
    }

    /// The code that a grammar has given to its own [`Diagnostic`](crate::combinators::Diagnostic).
    pub fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// Whether it is one of the [`warnings`](Recovered::warnings), which leave the input good.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// The way to the value that serde refused, such as `servers[2].port`.
    pub fn path(&self) -> Option<&str> {
        let path = &self.0.path;
        (!path.is_empty()).then(|| path.strip_prefix('.').unwrap_or(path))
    }

    /// This error and any found with it. Validation finds every violation, in the input's order.
    pub fn all(&self) -> impl Iterator<Item = &Error> {
        core::iter::once(self).chain(&self.0.others)
    }

    /// [`all`](Self::all), each on its own.
    #[cfg(feature = "recovery")]
    pub(crate) fn into_all(mut self) -> impl Iterator<Item = Error> {
        let others = core::mem::take(&mut self.0.others);
        core::iter::once(self).chain(others)
    }

    /// Whether it is an I/O error that only says that no input has come yet.
    #[cfg(feature = "std")]
    pub(crate) fn is_time_out(&self) -> bool {
        use std::io::ErrorKind::{TimedOut, WouldBlock};
        let cause = self.0.source.as_ref().and_then(|cause| cause.downcast_ref::<std::io::Error>());
        self.kind() == ErrorKind::Io
            && cause.is_some_and(|cause| matches!(cause.kind(), TimedOut | WouldBlock))
    }

    /// Whether the input ended too soon. An entity that does so has no place where the input ends.
    pub(crate) fn is_cut_off(&self) -> bool {
        self.kind() == ErrorKind::UnexpectedEnd
            || (self.kind() == ErrorKind::Unclosed && self.0.related.is_some())
    }

    /// Says that the offending text is only cut short by the input's `end`.
    pub(crate) fn cut_off_at(mut self, end: u64) -> Self {
        self.0.kind = ErrorKind::UnexpectedEnd;
        self.0.hint = None;
        let start = self.span().start;
        self.placed(Span { start, end })
    }

    fn site(&self) -> Option<&Site> {
        self.0.place.as_ref()?.site.as_ref()
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn plain(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Detail {
            kind,
            problem: Problem::Other,
            expected: Vec::new(),
            found: None,
            message: message.into(),
            place: None,
            related: None,
            repair: None,
            hint: None,
            code: None,
            is_warning: false,
            path: String::new(),
            others: Vec::new(),
            lacking: "",
            source: None,
        }))
    }

    /// An error whose line and column are looked up later, by whoever holds the text.
    #[cold]
    #[inline(never)]
    pub(crate) fn at(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self::plain(kind, message).placed(span)
    }

    pub(crate) fn or_placed(self, span: Span) -> Self {
        if self.0.place.is_some() { self } else { self.placed(span) }
    }

    #[cfg(any(feature = "std", feature = "serde"))]
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Moves its places, which must then be looked up again.
    pub(crate) fn moved(mut self, move_span: &dyn Fn(Span) -> Span) -> Self {
        for place in self.0.places() {
            place.span = move_span(place.span);
            place.site = None;
        }
        self.0.others = self.0.others.drain(..).map(|other| other.moved(move_span)).collect();
        self
    }

    pub(crate) fn shifted(self, distance: u64) -> Self {
        self.moved(&|span| Span { start: span.start + distance, end: span.end + distance })
    }

    pub(crate) fn placed(mut self, span: Span) -> Self {
        self.0.place = Some(Place { span, label: Cow::Borrowed(""), site: None });
        self
    }

    #[cold]
    pub(crate) fn labelled(mut self, label: impl Into<Cow<'static, str>>) -> Self {
        if let Some(place) = &mut self.0.place {
            place.label = label.into();
        }
        self
    }

    #[cold]
    pub(crate) fn related(mut self, span: Span, label: impl Into<Cow<'static, str>>) -> Self {
        self.0.related = Some(Box::new(Place { span, label: label.into(), site: None }));
        self
    }

    #[cold]
    pub(crate) fn lacking(mut self, closer: &'static str) -> Self {
        self.0.lacking = closer;
        self
    }

    /// Sets the hint, unless there is none to set or a more exact one is there.
    pub(crate) fn or_hint(mut self, hint: Option<&'static str>) -> Self {
        self.0.hint = self.0.hint.take().or(hint.map(Cow::Borrowed));
        self
    }

    #[cfg_attr(
        not(any(
            feature = "jinxml",
            feature = "mark",
            feature = "json",
            feature = "minixml",
            feature = "xml"
        )),
        allow(dead_code, reason = "only dialects add hints so")
    )]
    pub(crate) fn or_hint_if(self, kind: ErrorKind, hint: Option<&'static str>) -> Self {
        let applies = self.kind() == kind;
        self.or_hint(hint.filter(|_| applies))
    }

    #[cold]
    pub(crate) fn too_deep(span: Span, what: &str, limit: usize) -> Self {
        let message = alloc::format!("{what} deeper than the limit of {limit}");
        Self::at(ErrorKind::DepthLimit, span, message).with_hint("raise the limit with `max_depth`")
    }

    #[cold]
    pub(crate) fn too_long(span: Span, limit: usize) -> Self {
        let message = alloc::format!("a token is longer than the limit of {limit} bytes");
        Self::at(ErrorKind::TokenLimit, span, message)
            .with_hint("if it is not a missing closer, raise the limit with `max_token`")
    }

    /// Looks up lines, columns and excerpts in the whole input.
    #[cold]
    pub(crate) fn locate(self, source: &str) -> Self {
        self.locate_from(source, Locator::START)
    }

    /// The same, for the places that lie in `text`, which starts at `origin`.
    pub(crate) fn locate_from(self, text: &str, origin: Locator) -> Self {
        let places =
            self.all().flat_map(|error| error.0.place.iter().chain(error.0.related.as_deref()));
        let last = places.map(|place| place.span.start.saturating_sub(origin.offset)).max();
        let reach = last.unwrap_or(0).min(text.len() as u64) as usize;
        let index = LineIndex::new(&text.as_bytes()[..reach], origin);
        self.locate_with(&|offset| {
            let at = usize::try_from(offset.checked_sub(origin.offset)?).ok()?;
            Site::new(text, at, index.position(text.as_bytes(), at)?)
        })
    }

    pub(crate) fn locate_with(mut self, find: &dyn Fn(u64) -> Option<Site>) -> Self {
        let detail = &mut *self.0;
        for place in detail.places() {
            place.site = place.site.take().or_else(|| find(place.span.start));
            // Of an opener only the offset is kept, and it may start with a long character, as the call `é(` does.
            let first = place.site.as_ref().and_then(|site| site.line[site.at..].chars().next());
            if let Some(first) = first.filter(|_| place.span.end == place.span.start + 1) {
                place.span = Span::at(place.span.start, first.len_utf8());
            }
        }
        detail.others = detail.others.drain(..).map(|other| other.locate_with(find)).collect();
        self
    }
}

impl Detail {
    fn places(&mut self) -> impl Iterator<Item = &mut Place> {
        self.place.iter_mut().chain(self.related.as_deref_mut()).chain(self.repair.as_deref_mut())
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(formatter, "{}: ", self.path.strip_prefix('.').unwrap_or(&self.path))?;
        }
        formatter.write_str(&self.message)?;
        if let Some(Place { site: Some(Site { position, .. }), .. }) = &self.place {
            write!(formatter, " at line {}, column {}", position.line, position.column)?;
        }
        if !self.others.is_empty() {
            write!(formatter, " (and {} more)", self.others.len())?;
        }
        self.hint.as_ref().map_or(Ok(()), |hint| write!(formatter, "\nhint: {hint}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}: {self}", self.kind())
    }
}

/// The I/O error stays reachable as the [`source`](core::error::Error::source).
#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        let mut error = Self::plain(ErrorKind::Io, alloc::format!("{cause}"));
        error.0.source = Some(SharedSource(Arc::new(cause)));
        error
    }
}
