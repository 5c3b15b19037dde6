//! What the branches of an `alt` expected at one place, kept without allocating.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use nom::error::ErrorKind;

use crate::error::quote;

/// What nom's own parsers want, for those whose kind of error tells.
const NOM_WORDS: [(ErrorKind, &str); 11] = [
    (ErrorKind::Eof, "the end of the input"),
    (ErrorKind::Digit, "a digit"),
    (ErrorKind::HexDigit, "a hexadecimal digit"),
    (ErrorKind::OctDigit, "an octal digit"),
    (ErrorKind::BinDigit, "a binary digit"),
    (ErrorKind::Alpha, "a letter"),
    (ErrorKind::AlphaNumeric, "a letter or a digit"),
    (ErrorKind::Space, "a space"),
    (ErrorKind::MultiSpace, "whitespace"),
    (ErrorKind::CrLf, "a line break"),
    (ErrorKind::Float, "a number"),
];

/// One thing that was expected.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected<'a> {
    /// Exactly this text.
    Symbol(&'a [u8]),
    /// Something of this description.
    Words(&'a [u8]),
    /// What stands at this index in `NOM_WORDS`.
    Nom(u8),
}

impl Expected<'_> {
    #[inline]
    pub fn of_kind(kind: ErrorKind) -> Option<Self> {
        NOM_WORDS.iter().position(|&(known, _)| known == kind).map(|index| Self::Nom(index as u8))
    }

    fn wording(self) -> String {
        match self {
            Self::Symbol(text) => quote(&String::from_utf8_lossy(text)),
            Self::Words(text) => String::from_utf8_lossy(text).into_owned(),
            Self::Nom(index) => NOM_WORDS[usize::from(index)].1.into(),
        }
    }
}

/// A short list of [`Expected`]. Each item is a byte for its variant, and then its contents.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alternatives {
    bytes: [u8; 29],
    length: u8,
    /// How many items did not fit.
    omitted: u16,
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
        let (variant, contents) = match &item {
            Expected::Symbol(text) => (Self::SYMBOL, *text),
            Expected::Words(text) => (Self::WORDS, *text),
            Expected::Nom(index) => (Self::NOM, core::slice::from_ref(index)),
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
    fn iter(&self) -> impl Iterator<Item = Expected<'_>> {
        let items = self.bytes[..self.length.into()].chunk_by(|_, &next| next < Self::NOM);
        items.map(|item| match item[0] {
            Self::SYMBOL => Expected::Symbol(&item[1..]),
            Self::WORDS => Expected::Words(&item[1..]),
            _ => Expected::Nom(item[1]),
        })
    }

    /// These and then `last` in words, such as "`a`, `b` or 2 more". It is empty if nothing is known.
    pub fn wording<'a>(&'a self, last: impl Iterator<Item = Expected<'a>>) -> String {
        let mut all = Vec::new();
        for text in self.iter().chain(last).map(Expected::wording) {
            if !all.contains(&text) {
                all.push(text);
            }
        }
        match (self.omitted, all.is_empty()) {
            (0, _) | (_, true) => {}
            (count, false) => all.push(format!("{count} more")),
        }
        match &*all {
            [earlier @ .., last] if !earlier.is_empty() => {
                format!("{} or {last}", earlier.join(", "))
            }
            _ => all.concat(),
        }
    }
}
