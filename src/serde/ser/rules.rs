//! What a struct's field becomes in XML, and which values would not read back from there.

use alloc::format;

use super::{Origin, Shape};
use crate::combinators::is_blank;
use crate::serde::names::{TEXT, VALUE};
use crate::{Error, ErrorKind};

/// A value that XML has no form for, in words.
pub(super) struct Ambiguous(pub &'static str);

impl Ambiguous {
    /// It would read back as `None`.
    pub const SOME_NONE: Self = Self("`Some(None)`");
    /// It would be taken for indentation.
    pub const BLANK_TEXT: Self = Self("blank text beside elements");

    pub fn error(self) -> Error {
        let message = format!("XML has no form for {} that would read back", self.0);
        Error::plain(ErrorKind::Unwritable, message)
    }
}

pub(super) enum Role<'n> {
    /// The field is `None`.
    Nothing,
    /// With its name, less the `@`.
    Attribute(&'n str),
    /// `$text`
    Text,
    /// `$value`
    Content,
    /// One child element of this name, or one for each item of a list.
    Elements(&'n str),
}

#[inline(always)]
pub(super) fn role(name: &str, origin: Origin) -> Result<Role<'_>, Ambiguous> {
    Ok(match name.as_bytes().first() {
        _ if origin.shape == Shape::None && origin.is_some => return Err(Ambiguous::SOME_NONE),
        _ if origin.shape == Shape::None => Role::Nothing,
        Some(b'@') => Role::Attribute(&name[1..]),
        Some(b'$') if name == TEXT => Role::Text,
        Some(b'$') if name == VALUE => Role::Content,
        _ => Role::Elements(name),
    })
}

/// Whether a value becomes one element for each of its items. Bytes are the words of one text.
#[inline(always)]
pub(super) fn is_repeated(is_array: bool, origin: Origin) -> bool {
    is_array && origin.shape != Shape::Bytes
}

/// `is_alone` says whether the element has no other content.
#[inline(always)]
pub(super) fn check_text(
    text: &str,
    origin: Origin,
    is_alone: impl FnOnce() -> bool,
) -> Result<(), Ambiguous> {
    match text {
        "" if origin.is_some => Err(Ambiguous("`Some` of empty text")),
        "" => Ok(()),
        _ if is_blank(text) && !is_alone() => Err(Ambiguous::BLANK_TEXT),
        _ => Ok(()),
    }
}

/// An empty list leaves nothing in the text. So if it `may_be_absent`, as under an option or a map's key, it
/// would read back as absent.
#[inline(always)]
pub(super) fn check_list(is_empty: bool, may_be_absent: bool) -> Result<(), Ambiguous> {
    if is_empty && may_be_absent {
        Err(Ambiguous("an empty list in an option or a map"))
    } else {
        Ok(())
    }
}
