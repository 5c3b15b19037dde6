//! What the branches of an `alt` expected at one place, kept without allocating.

use alloc::vec::Vec;

use nom::error::ErrorKind;

use crate::error::expected::Expected::{self, Description};

/// What nom's own parsers want, for those whose kind of error tells.
#[inline]
pub(super) fn expected_by(kind: ErrorKind) -> Option<Expected<'static>> {
    Some(match kind {
        ErrorKind::Eof => Expected::End,
        ErrorKind::Digit => Description("a digit"),
        ErrorKind::HexDigit => Description("a hexadecimal digit"),
        ErrorKind::OctDigit => Description("an octal digit"),
        ErrorKind::BinDigit => Description("a binary digit"),
        ErrorKind::Alpha => Description("a letter"),
        ErrorKind::AlphaNumeric => Description("a letter or a digit"),
        ErrorKind::Space => Description("a space"),
        ErrorKind::MultiSpace => Description("whitespace"),
        ErrorKind::CrLf => Description("a line break"),
        ErrorKind::Float => Description("a number"),
        _ => return None,
    })
}

/// The variant of an [`Expected`]. No UTF-8 has these bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub(super) enum Variant {
    End = 0xFD,
    Symbol = 0xFE,
    Description = 0xFF,
}

impl Variant {
    #[inline]
    fn split(item: Expected<'_>) -> (Self, &str) {
        match item {
            Expected::Symbol(text) => (Self::Symbol, text),
            Description(text) => (Self::Description, text),
            Expected::End => (Self::End, ""),
        }
    }

    #[inline]
    fn with(self, text: &str) -> Expected<'_> {
        match self {
            Self::Symbol => Expected::Symbol(text),
            Self::Description => Description(text),
            Self::End => Expected::End,
        }
    }
}

/// A short list of [`Expected`]. It may have an item twice, since comparing texts would slow each failed branch.
#[derive(Clone, Copy, Debug)]
pub(super) enum Alternatives {
    /// Up to three, however long they are.
    Few {
        count: u8,
        variants: [Variant; 3],
        texts: [&'static str; 3],
    },
    Packed(Packed),
}

impl Alternatives {
    pub const EMPTY: Self = Self::Few { count: 0, variants: [Variant::End; 3], texts: [""; 3] };

    /// The character that nom's `char` wants.
    #[inline]
    pub fn character(character: char) -> Self {
        let mut bytes = Packed::EMPTY.bytes;
        bytes[0] = Variant::Symbol as u8;
        let length = 1 + character.encode_utf8(&mut bytes[1..]).len() as u8;
        Self::Packed(Packed { bytes, length, omitted: 0 })
    }

    #[inline(always)]
    pub fn push(&mut self, item: Expected<'static>) {
        let (variant, text) = Variant::split(item);
        match self {
            // One rule that several branches start with.
            Self::Few { variants, texts, .. }
                if !text.is_empty()
                    && (0..3)
                        .any(|at| core::ptr::eq(texts[at], text) && variants[at] == variant) => {}
            Self::Few { count: count @ 0..3, variants, texts } => {
                let index = usize::from(*count);
                (variants[index], texts[index]) = (variant, text);
                *count += 1;
            }
            _ => self.packed().push(item),
        }
    }

    #[inline(always)]
    pub fn extend(&mut self, more: &Self) {
        match more {
            Self::Few { count, variants, texts } => {
                for (variant, text) in variants.iter().zip(texts).take(usize::from(*count)) {
                    self.push(variant.with(text));
                }
            }
            Self::Packed(more) => self.packed().extend(more),
        }
    }

    #[inline]
    fn packed(&mut self) -> &mut Packed {
        if let Self::Few { count, variants, texts } = *self {
            let mut packed = Packed::EMPTY;
            for (variant, text) in variants.iter().zip(texts).take(count.into()) {
                packed.push(variant.with(text));
            }
            *self = Self::Packed(packed);
        }
        match self {
            Self::Packed(packed) => packed,
            Self::Few { .. } => unreachable!("it has just been packed"),
        }
    }

    pub fn items(&self) -> Vec<Expected<'_>> {
        match self {
            Self::Few { count, variants, texts } => {
                let items = variants.iter().zip(texts).map(|(variant, text)| variant.with(text));
                items.take(usize::from(*count)).collect()
            }
            Self::Packed(packed) => packed.iter().collect(),
        }
    }

    /// How many items did not fit.
    pub fn omitted(&self) -> usize {
        if let Self::Packed(packed) = self { packed.omitted.into() } else { 0 }
    }
}

/// As many items as fit. Each is the byte of its variant, and then its text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed {
    bytes: [u8; 29],
    length: u8,
    omitted: u16,
}

impl Packed {
    const EMPTY: Self = Self { bytes: [0; 29], length: 0, omitted: 0 };

    #[inline]
    fn push(&mut self, item: Expected<'_>) {
        if !self.append(item) {
            self.push_without_room(item);
        }
    }

    /// Says whether `item` has fitted.
    #[inline]
    fn append(&mut self, item: Expected<'_>) -> bool {
        let (variant, text) = Variant::split(item);
        let start = usize::from(self.length);
        let Some([first, rest @ ..]) = self.bytes.get_mut(start..=start + text.len()) else {
            return false;
        };
        *first = variant as u8;
        rest.copy_from_slice(text.as_bytes());
        self.length += 1 + text.len() as u8;
        true
    }

    /// Makes room by dropping the items that are there twice.
    #[inline(never)]
    fn push_without_room(&mut self, item: Expected<'_>) {
        if self.omitted == 0 {
            let all = core::mem::replace(self, Self::EMPTY);
            for item in all.iter() {
                _ = self.contains(item) || self.append(item);
            }
        }
        if !self.contains(item) && !self.append(item) {
            self.omitted = self.omitted.saturating_add(1);
        }
    }

    fn contains(&self, item: Expected<'_>) -> bool {
        let (variant, text) = Variant::split(item);
        self.encoded().any(|known| known.split_first() == Some((&(variant as u8), text.as_bytes())))
    }

    #[inline]
    fn extend(&mut self, more: &Self) {
        let (start, added) = (usize::from(self.length), usize::from(more.length));
        match self.bytes.get_mut(start..start + added) {
            Some(room) => {
                room.copy_from_slice(&more.bytes[..added]);
                self.length += more.length;
            }
            None => more.iter().for_each(|item| self.push(item)),
        }
        self.omitted = self.omitted.saturating_add(more.omitted);
    }

    fn encoded(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes[..self.length.into()].chunk_by(|_, &next| next < Variant::End as u8)
    }

    fn iter(&self) -> impl Iterator<Item = Expected<'_>> {
        self.encoded().map(|item| {
            let variants = [Variant::End, Variant::Symbol, Variant::Description];
            let variant = variants[usize::from(item[0] - Variant::End as u8)];
            variant.with(str::from_utf8(&item[1..]).unwrap_or_default())
        })
    }
}
