//! Turns bytes into text, once, at the entrance.
//!
//! Read `detect` first, and then `decoder`.

mod decoder;
mod detect;
#[cfg(feature = "preserve")]
mod encode;
mod encoding;

use alloc::borrow::Cow;
use alloc::string::String;

pub(crate) use decoder::Decoder;
pub(crate) use detect::{Detection, detect};
pub use encoding::Encoding;
pub(crate) use encoding::Scheme;

use crate::{Error, Span};

/// An error in the bytes, and the text before it.
pub(crate) struct Undecodable {
    pub text: String,
    error: Error,
}

impl Undecodable {
    pub fn into_error(self) -> Error {
        self.error.or_placed(Span::at(self.text.len() as u64, 0)).locate(&self.text)
    }
}

/// The text of a whole input. A byte-order mark stays, as U+FEFF.
pub(crate) fn decode(
    bytes: &[u8],
    detection: Detection,
    forced: Option<Encoding>,
) -> Result<(Cow<'_, str>, Encoding), Undecodable> {
    let mut text = String::new();
    let scheme = match detect(bytes, true, detection, forced) {
        Ok(scheme) => scheme.unwrap_or(Scheme::Utf8),
        Err(error) => return Err(Undecodable { text, error }),
    };
    let is_borrowable = match scheme {
        Scheme::Utf8 | Scheme::Utf8OrLatin1 => true,
        Scheme::Ascii | Scheme::Latin1 => bytes.is_ascii(),
        _ => false,
    };
    if is_borrowable && let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return Ok((Cow::Borrowed(text), Encoding(scheme)));
    }
    let mut decoder = Decoder::new(scheme);
    match decoder.push(bytes, true, &mut text) {
        Ok(()) => Ok((Cow::Owned(text), Encoding(decoder.scheme))),
        Err(error) => Err(Undecodable { text, error }),
    }
}
