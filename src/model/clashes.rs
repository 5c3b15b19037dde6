//! The errors for two names that clash.

use alloc::format;

use crate::error::quote;
use crate::{Error, ErrorKind, Name, Span};

impl Error {
    #[cold]
    pub(crate) fn duplicate(what: &str, key: Name<'_>, first: Span) -> Self {
        Self::at(ErrorKind::DuplicateKey, key.span, format!("duplicate {what} {}", quote(key.text)))
            .finding(key.text)
            .related(first, "first given here")
    }

    #[cold]
    pub(crate) fn mismatched_tag(opened: Name<'_>, closed: Name<'_>) -> Self {
        let [expected, found] = [opened, closed].map(|name| format!("</{}>", name.text));
        let message = format!("expected {}, found {}", quote(&expected), quote(&found));
        let differs_in_case = opened.text.eq_ignore_ascii_case(closed.text);
        Self::at(ErrorKind::MismatchedTag, closed.span, message)
            .expecting([crate::Expected::Symbol(&expected)])
            .finding(&found)
            .labelled("this end tag does not match")
            .related(opened.span, "this element is open")
            .or_hint(differs_in_case.then_some("names are case-sensitive"))
    }
}
