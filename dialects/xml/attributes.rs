//! The attributes of one start tag, held until the whole tag has been read.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::span::offset_in;
use crate::{Name, Span};

/// Ranges from this offset on are in `copies`. No window is that long.
const COPIES: usize = usize::MAX / 2 + 1;

/// Texts are kept as ranges, in the window or in `copies`, so that the buffers can be reused.
#[derive(Default)]
pub(super) struct Attributes {
    slots: Vec<Slot>,
    copies: String,
    /// Whether a key may declare a namespace.
    pub may_declare: bool,
}

#[derive(Clone, Copy)]
struct Slot {
    key: (usize, usize),
    value: (usize, usize),
    key_span: Span,
    value_span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    pub key: Name<'a>,
    pub value: &'a str,
    pub span: Span,
}

impl Attributes {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.slots.clear();
        self.copies.clear();
        self.may_declare = false;
    }

    /// Whether any key or value differs from its text in the window.
    #[inline]
    pub fn has_copies(&self) -> bool {
        !self.copies.is_empty()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    fn keep(&mut self, text: &str, window: &str) -> (usize, usize) {
        let start = offset_in(window, text).unwrap_or_else(|| {
            self.copies.push_str(text);
            COPIES + self.copies.len() - text.len()
        });
        (start, start + text.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, key: Name<'_>, value: &str, value_span: Span, window: &str) {
        self.may_declare |= key.text.starts_with("xmlns");
        let slot = Slot {
            key: self.keep(key.text, window),
            value: self.keep(value, window),
            key_span: key.span,
            value_span,
        };
        self.slots.push(slot);
    }

    /// `indices` are in ascending order.
    pub fn remove(&mut self, indices: &[usize]) {
        let mut all = 0..;
        self.slots
            .retain(|_| all.next().is_none_or(|index| indices.binary_search(&index).is_err()));
    }

    pub fn set_value(&mut self, index: usize, value: &str, window: &str) {
        self.slots[index].value = self.keep(value, window);
    }

    #[inline]
    pub fn get<'a>(&'a self, index: usize, window: &'a str) -> Attribute<'a> {
        self.view(&self.slots[index], window)
    }

    #[inline(always)]
    pub fn iter<'a>(&'a self, window: &'a str) -> impl Iterator<Item = Attribute<'a>> {
        self.slots.iter().map(
            #[inline(always)]
            move |slot| self.view(slot, window),
        )
    }

    #[inline]
    fn view<'a>(&'a self, slot: &Slot, window: &'a str) -> Attribute<'a> {
        let key = Name::new(self.text(slot.key, window), slot.key_span);
        Attribute { key, value: self.text(slot.value, window), span: slot.value_span }
    }

    #[inline(always)]
    fn text<'a>(&'a self, (start, end): (usize, usize), window: &'a str) -> &'a str {
        match start.checked_sub(COPIES) {
            None => &window[start..end],
            Some(start) => &self.copies[start..end - COPIES],
        }
    }
}
