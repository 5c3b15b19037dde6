//! Makes messages of an error's data, and of other errors' messages. Nothing else reads a message but to show it.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::excerpt::is_unsafe;
use super::expected::{Expected, either};
use super::{Error, quote};

impl Error {
    /// Words what was expected and found. `omitted` more items were expected, and `end` names the text's end.
    pub(super) fn worded(mut self, omitted: usize, end: &str) -> Self {
        let more = (omitted > 0).then(|| format!("{omitted} more"));
        let items = either(self.expected().chain(more.as_deref().map(Expected::Description)));
        self.0.message = match (self.0.expected.is_empty(), self.found().and_then(describe)) {
            (true, None) => "the input ends too soon".into(),
            (true, Some(found)) => format!("did not expect {found} here"),
            (false, found) => {
                format!("expected {items}, found {}", found.as_deref().unwrap_or(end))
            }
        };
        self
    }

    /// The same error in a text whose end is not that of the input, such as an entity's.
    #[cfg(feature = "xml")]
    pub(crate) fn in_inner_text(self) -> Self {
        let is_at_end = self.kind() == super::ErrorKind::UnexpectedEnd && self.found() == Some("");
        if is_at_end { self.worded(0, "the end") } else { self }
    }

    /// Adds `more` to the end of the message.
    pub(crate) fn followed_by(mut self, more: impl Display) -> Self {
        self.0.message += &more.to_string();
        self
    }

    /// Adds the label of nom's `context`.
    pub(crate) fn in_context(self, label: &str) -> Self {
        self.followed_by(format_args!(" (in {label})"))
    }

    /// Whether it says the same as `other`, of the same place.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        let data =
            |error: &Self| (error.span(), error.related_span(), error.kind(), error.is_warning());
        data(self) == data(other)
            && self.code() == other.code()
            && self.0.message == other.0.message
    }

    /// The message, for another one to quote.
    #[cfg(any(feature = "preserve", feature = "serde", feature = "xml", feature = "minixml"))]
    pub(crate) fn as_reason(&self) -> impl Display {
        &self.0.message
    }
}

/// `token` in words, unless it is empty.
pub(super) fn describe(token: &str) -> Option<String> {
    let character = token.chars().next()?;
    let code = u32::from(character);
    Some(match character {
        ' ' => "a space".into(),
        '\t' => "a tab".into(),
        '\n' | '\r' => "a line break".into(),
        '\u{A0}' | '\u{202F}' => format!("a no-break space (U+{code:04X})"),
        '\u{FEFF}' => "a byte-order mark (U+FEFF)".into(),
        _ if is_unsafe(character) => format!("the control character U+{code:04X}"),
        '\u{200B}'..='\u{200D}' | '\u{2060}' => format!("an invisible character (U+{code:04X})"),
        _ if character.is_whitespace() => format!("a special space (U+{code:04X})"),
        _ if character.is_ascii() || token.len() > character.len_utf8() => quote(token),
        _ => format!("`{character}` (U+{code:04X})"),
    })
}
