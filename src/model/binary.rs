//! Bytes as a value.

/// Bytes, held as padded base64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binary<'a>(pub(crate) &'a str);

impl<'a> Binary<'a> {
    /// Gives `None` unless `text` is padded base64 without whitespace or spare bits.
    pub fn new(text: &'a str) -> Option<Self> {
        let digits = text.trim_end_matches('=');
        let is_exact = match text.len() - digits.len() {
            0 => true,
            1 => digits.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
            2 => digits.ends_with(['A', 'Q', 'g', 'w']),
            _ => false,
        };
        let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || b"+/".contains(&byte);
        (is_exact && text.len().is_multiple_of(4) && digits.bytes().all(is_digit))
            .then_some(Self(text))
    }

    /// Its text.
    pub fn as_base64(self) -> &'a str {
        self.0
    }

    /// The bytes.
    #[cfg(feature = "binary")]
    pub fn to_bytes(self) -> alloc::vec::Vec<u8> {
        base64::Engine::decode(&base64::prelude::BASE64_STANDARD, self.0).unwrap_or_default()
    }
}
