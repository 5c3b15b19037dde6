//! The errors and hints for tags, and for what stands outside the root element.

use crate::Expected::{self, Description, End, Symbol};
use crate::combinators::is_name_start;
use crate::error::Problem;
use crate::error::expected::A_QUOTED_VALUE;
use crate::{Error, ErrorKind, Span};

pub(crate) const ROOT: Expected<'static> = Description("the root element");

/// `found` is the text from the error on.
pub(crate) fn add_hint(error: Error, found: &str, is_outside_root: bool) -> Error {
    let is_outside = is_outside_root && (error.expects(End) || error.expects(ROOT));
    let hint = match found.as_bytes() {
        [b'{' | b'[', ..] if is_outside && error.expects(ROOT) => {
            Some("this looks like the `json`, `jinxml` or `mark` dialect")
        }
        [b'<', ..] if is_outside && found[1..].starts_with(is_name_start) => {
            Some("a document has one root element; a `Reader` with `many` reads a sequence")
        }
        [_, ..] if is_outside => Some("text can stand only inside the root element"),
        _ if error.expects(Description(A_QUOTED_VALUE)) => Some("put the value in quotes"),
        _ if error.expects(Symbol("=")) => Some("every attribute needs a value"),
        _ => None,
    };
    error.or_hint_if(ErrorKind::Unexpected, hint)
}

/// For the error in the name after a `<`.
#[cold]
pub(crate) fn bare_bracket(error: Error) -> Error {
    error.or_hint_if(ErrorKind::Unexpected, Some("a `<` in text is written `&lt;`"))
}

/// What should stand in a tag in place of `next`.
pub(crate) fn expected_in_tag(next: char) -> &'static [Expected<'static>] {
    if is_name_start(next) {
        &[Description("whitespace before an attribute")]
    } else {
        &[Description("an attribute"), Symbol(">"), Symbol("/>")]
    }
}

#[cold]
pub(crate) fn stray_end_tag(start: u64) -> Error {
    Error::at(ErrorKind::Unexpected, Span::at(start, 2), "an end tag, but no element is open")
}

/// An XML declaration anywhere but at the very start.
#[cold]
pub(crate) fn late_declaration(start: u64) -> Error {
    Error::at(
        ErrorKind::Unexpected,
        Span::at(start, 5),
        "`<?xml` is allowed only at the very start",
    )
    .with_problem(Problem::LateDeclaration)
    .with_hint("remove what comes before it, even a blank line or a comment")
}
