//! What the branches of an `alt` expected at one place, kept without allocating.

use nom::error::ErrorKind;

use crate::error::expected::Expected::{self, Description};

/// What nom's own parsers want, for those whose kind of error tells.
const NOM_WORDS: [(ErrorKind, Expected<'static>); 11] = [
    (ErrorKind::Eof, Expected::End),
    (ErrorKind::Digit, Description("a digit")),
    (ErrorKind::HexDigit, Description("a hexadecimal digit")),
    (ErrorKind::OctDigit, Description("an octal digit")),
    (ErrorKind::BinDigit, Description("a binary digit")),
    (ErrorKind::Alpha, Description("a letter")),
    (ErrorKind::AlphaNumeric, Description("a letter or a digit")),
    (ErrorKind::Space, Description("a space")),
    (ErrorKind::MultiSpace, Description("whitespace")),
    (ErrorKind::CrLf, Description("a line break")),
    (ErrorKind::Float, Description("a number")),
];

#[inline]
pub(super) fn expected_by(kind: ErrorKind) -> Option<Expected<'static>> {
    NOM_WORDS.iter().find(|&&(known, _)| known == kind).map(|&(_, item)| item)
}

/// A short list of [`Expected`]. Each item is a byte for its variant, and then its contents.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alternatives {
    bytes: [u8; 29],
    length: u8,
    /// How many items did not fit.
    pub omitted: u16,
}

impl Alternatives {
    pub const EMPTY: Self = Self { bytes: [0; 29], length: 0, omitted: 0 };
    // No UTF-8 has these bytes.
    const NOM: u8 = 0xFD;
    const SYMBOL: u8 = 0xFE;
    const WORDS: u8 = 0xFF;

    #[inline]
    pub fn push(&mut self, item: Expected<'_>) {
        if self.iter().any(|known| known == item) {
            return;
        }
        let index = NOM_WORDS.iter().position(|&(_, known)| known == item).map(|at| at as u8);
        let (variant, contents) = match (item, index.as_slice()) {
            (Expected::Symbol(text), _) => (Self::SYMBOL, text.as_bytes()),
            (Description(text), []) => (Self::WORDS, text.as_bytes()),
            (_, index) => (Self::NOM, index),
        };
        let start = usize::from(self.length);
        match self.bytes.get_mut(start..=start + contents.len()) {
            Some([first, rest @ ..]) => {
                *first = variant;
                rest.copy_from_slice(contents);
                self.length += 1 + contents.len() as u8;
            }
            _ => self.omitted = self.omitted.saturating_add(1),
        }
    }

    pub fn extend(&mut self, more: &Self) {
        more.iter().for_each(|item| self.push(item));
        self.omitted = self.omitted.saturating_add(more.omitted);
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Expected<'_>> {
        let items = self.bytes[..self.length.into()].chunk_by(|_, &next| next < Self::NOM);
        items.map(|item| match (item[0], str::from_utf8(&item[1..]).unwrap_or_default()) {
            (Self::SYMBOL, text) => Expected::Symbol(text),
            (Self::WORDS, text) => Description(text),
            _ => NOM_WORDS[usize::from(item[1])].1,
        })
    }
}
