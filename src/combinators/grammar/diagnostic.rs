//! The errors and warnings of a language's own checks.

use alloc::borrow::Cow;
use alloc::string::String;

use super::State;
use super::log::Entry;
use crate::{Error, ErrorKind, Span};

/// An error or a warning for [`State::report`]. It becomes an [`Error`] of the kind `Data`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Diagnostic(pub(super) Error);

impl Diagnostic {
    /// It makes the input bad.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self(Error::at(ErrorKind::Data, span, message))
    }

    /// It leaves the input good, and comes in [`Recovered::warnings`](crate::Recovered::warnings).
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        let mut warning = Self::error(span, message);
        warning.0.0.is_warning = true;
        warning
    }

    /// Adds a name by which programs and manuals know it, such as `E0412`.
    pub fn with_code(mut self, code: impl Into<Cow<'static, str>>) -> Self {
        self.0.0.code = Some(code.into());
        self
    }

    /// Adds advice on how to mend it.
    pub fn with_hint(self, hint: impl Into<Cow<'static, str>>) -> Self {
        Self(self.0.with_hint(hint))
    }

    /// Points to a second place, and says in `label` what is there.
    pub fn with_related(self, span: Span, label: impl Into<Cow<'static, str>>) -> Self {
        Self(self.0.related(span, label))
    }
}

impl State<'_> {
    /// Records `diagnostic` for [`finish`](Self::finish), while the parse goes on. It needs no
    /// [`recovering`](Self::recovering).
    ///
    /// It is dropped if the parser goes back over it, which shows when [`spanned`](Self::spanned),
    /// [`nested`](Self::nested), a list, a block or a memoized rule starts before the end of its span. The same one is never
    /// given twice.
    ///
    /// ```
    /// use tagnom::combinators::{Diagnostic, State, ncname, whitespace};
    /// use tagnom::nom::{Parser, multi::many1};
    ///
    /// let source = "red Green";
    /// let state = State::new(source);
    /// let word = state.spanned(whitespace, ncname).map(|(word, span)| {
    ///     if word.contains(char::is_uppercase) {
    ///         state.report(Diagnostic::warning(span, "a colour has capitals").with_code("W1"));
    ///     }
    /// });
    /// let outcome = state.finish(many1(word).parse(source));
    /// let [warning] = outcome.warnings() else { panic!() };
    /// assert_eq!((warning.code(), warning.column()), (Some("W1"), 5));
    /// assert!(outcome.into_result().is_ok());
    /// ```
    pub fn report(&self, Diagnostic(error): Diagnostic) {
        let end = error.span().range().end;
        self.log.is_in_use.set(true);
        self.log.reports.borrow_mut().push(Entry { error, resumed_at: end, input_end: end });
    }
}
