//! What the branches of an `alt` expected at one place, kept without allocating.

use alloc::vec::Vec;

use nom::error::ErrorKind;

use crate::error::expected::Expected;

/// One thing that was expected.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Item<'t>(pub Variant, pub &'t str);

/// The variants of [`Expected`], and two more. No UTF-8 has these bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub(super) enum Variant {
    /// nom has wanted a digit. If it has found one, the number was out of range.
    Digit = 0xFB,
    /// The same, after any sign.
    SignedDigit,
    End,
    Symbol,
    Description,
}

impl Variant {
    const ALL: [Self; 5] =
        [Self::Digit, Self::SignedDigit, Self::End, Self::Symbol, Self::Description];
}

impl<'t> Item<'t> {
    /// What nom's own parsers want, for those whose kind of error tells.
    #[inline]
    pub fn wanted_by(kind: ErrorKind) -> Option<Self> {
        let description = match kind {
            ErrorKind::Eof => return Some(Self(Variant::End, "")),
            ErrorKind::Digit => return Some(Self(Variant::Digit, "")),
            ErrorKind::HexDigit => "a hexadecimal digit",
            ErrorKind::OctDigit => "an octal digit",
            ErrorKind::BinDigit => "a binary digit",
            ErrorKind::Alpha => "a letter",
            ErrorKind::AlphaNumeric => "a letter or a digit",
            ErrorKind::Space => "a space",
            ErrorKind::MultiSpace => "whitespace",
            ErrorKind::CrLf => "a line break",
            ErrorKind::Float => "a number",
            _ => return None,
        };
        Some(Self(Variant::Description, description))
    }

    #[inline]
    pub fn of(expected: Expected<'t>) -> Self {
        match expected {
            Expected::Symbol(text) => Self(Variant::Symbol, text),
            Expected::Description(text) => Self(Variant::Description, text),
            Expected::End => Self(Variant::End, ""),
        }
    }

    pub fn expected(self) -> Expected<'t> {
        match self.0 {
            Variant::Digit | Variant::SignedDigit => Expected::Description("a digit"),
            Variant::End => Expected::End,
            Variant::Symbol => Expected::Symbol(self.1),
            Variant::Description => Expected::Description(self.1),
        }
    }

    /// Whether it is a digit that `found` does start with.
    pub fn is_out_of_range(self, found: &str) -> bool {
        let digits = match self.0 {
            Variant::Digit => found,
            Variant::SignedDigit => found.strip_prefix(['+', '-']).unwrap_or(found),
            _ => "",
        };
        digits.starts_with(|first: char| first.is_ascii_digit())
    }
}

/// A short list of items. It may have one twice, since comparing texts would slow each failed branch.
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
    pub fn push(&mut self, item @ Item(variant, text): Item<'static>) {
        match self {
            // One rule that several branches start with.
            Self::Few { variants, texts, .. }
                if !text.is_empty()
                    && (0..3)
                        .any(|at| core::ptr::eq(texts[at], text) && variants[at] == variant) => {}
            Self::Few { count: count @ 0..3, variants, texts } => {
                variants[usize::from(*count)] = variant;
                texts[usize::from(*count)] = text;
                *count += 1;
            }
            _ => self.change_packed(|packed| packed.push(item)),
        }
    }

    #[inline(always)]
    pub fn extend(&mut self, more: &Self) {
        match more {
            Self::Few { .. } => more.few().for_each(|item| self.push(item)),
            Self::Packed(more) => self.change_packed(|packed| packed.extend(more)),
        }
    }

    #[inline]
    fn change_packed(&mut self, change: impl FnOnce(&mut Packed)) {
        if let Self::Few { .. } = self {
            let mut packed = Packed::EMPTY;
            self.few().for_each(|item| packed.push(item));
            *self = Self::Packed(packed);
        }
        if let Self::Packed(packed) = self {
            change(packed);
        }
    }

    /// Its items, unless it is packed.
    #[inline(always)]
    fn few(&self) -> impl Iterator<Item = Item<'static>> {
        let (variants, texts): (&[Variant], &[&str]) = match self {
            Self::Few { count, variants, texts } => {
                (&variants[..usize::from(*count).min(3)], texts)
            }
            Self::Packed(_) => (&[], &[]),
        };
        variants.iter().zip(texts).map(|(&variant, text)| Item(variant, text))
    }

    pub fn items(&self) -> Vec<Item<'_>> {
        if let Self::Packed(packed) = self {
            packed.items().collect()
        } else {
            self.few().collect()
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
    fn push(&mut self, item: Item<'_>) {
        if !self.append(item) {
            self.push_without_room(item);
        }
    }

    /// Says whether the item has fitted.
    #[inline]
    fn append(&mut self, Item(variant, text): Item<'_>) -> bool {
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
    fn push_without_room(&mut self, item: Item<'_>) {
        if self.omitted == 0 {
            let all = core::mem::replace(self, Self::EMPTY);
            for item in all.items() {
                _ = self.contains(item) || self.append(item);
            }
        }
        if !self.contains(item) && !self.append(item) {
            self.omitted = self.omitted.saturating_add(1);
        }
    }

    fn contains(&self, Item(variant, text): Item<'_>) -> bool {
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
            None => more.items().for_each(|item| self.push(item)),
        }
        self.omitted = self.omitted.saturating_add(more.omitted);
    }

    fn encoded(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes[..self.length.into()].chunk_by(|_, &next| next < Variant::Digit as u8)
    }

    fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.encoded().map(|item| {
            let variant = Variant::ALL[usize::from(item[0] - Variant::Digit as u8)];
            Item(variant, str::from_utf8(&item[1..]).unwrap_or_default())
        })
    }
}
