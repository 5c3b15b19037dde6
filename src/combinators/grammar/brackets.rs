//! The syntax of a list, and the brackets that are open.

use alloc::vec::Vec;

use crate::Expected;

/// The punctuation of a list, for [`State::list`](super::State::list) and
/// [`Cursor::has_member`](crate::format::Cursor::has_member). Build it in a `const`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ListSyntax {
    pub(crate) opener: &'static str,
    pub(crate) closer: &'static str,
    pub(crate) separators: &'static [&'static str],
    pub(crate) allows_last_separator: bool,
    /// Whether `""` is among the separators.
    pub(crate) may_omit_separator: bool,
    /// Whether `"\n"` is.
    pub(crate) has_line_separator: bool,
}

impl ListSyntax {
    /// Items with commas between them, and none after the last.
    ///
    /// # Panics
    /// If `closer` is empty.
    pub const fn new(opener: &'static str, closer: &'static str) -> Self {
        assert!(!closer.is_empty(), "a list needs a closer");
        Self {
            opener,
            closer,
            separators: &[","],
            allows_last_separator: false,
            may_omit_separator: false,
            has_line_separator: false,
        }
    }

    /// Takes any of these in place of a comma. The first that matches counts, so put `""` last to make the
    /// others optional, or alone for items that only padding separates. `"\n"` counts even inside the padding.
    #[inline]
    pub const fn separators(self, separators: &'static [&'static str]) -> Self {
        let mut list =
            Self { separators, may_omit_separator: false, has_line_separator: false, ..self };
        let mut rest = separators;
        while let [separator, later @ ..] = rest {
            list.may_omit_separator |= separator.is_empty();
            list.has_line_separator |= matches!(separator.as_bytes(), b"\n");
            rest = later;
        }
        list
    }

    /// Allows a separator after the last item.
    pub const fn last_separator(self) -> Self {
        Self { allows_last_separator: true, ..self }
    }

    /// What may follow an item.
    pub(crate) fn after_item(&self) -> Vec<Expected<'static>> {
        let separators = self.separators.iter().filter(|separator| !separator.is_empty());
        separators.chain([&self.closer]).map(|token| Expected::Symbol(token)).collect()
    }
}

/// What is known of the open brackets.
#[derive(Clone, Copy)]
pub(super) struct Brackets {
    /// One bit for the first byte of each closer. It is 0 outside all brackets.
    pub(super) closers: u64,
    /// The syntax of the innermost ones, if they hold a list.
    pub(super) list: Option<&'static ListSyntax>,
}

impl Brackets {
    pub const NONE: Self = Self { closers: 0, list: None };

    #[inline(always)]
    pub(super) fn bit(text: &str) -> u64 {
        text.bytes().next().map_or(0, |first| 1 << (first % 64))
    }

    #[inline(always)]
    pub(super) fn inside(self, closer: &str, list: Option<&'static ListSyntax>) -> Self {
        Self { closers: self.closers | Self::bit(closer), list }
    }

    #[inline]
    pub fn are_open(self) -> bool {
        self.closers != 0
    }

    /// Whether some open brackets wait for this closer.
    pub fn awaits(self, closer: &str) -> bool {
        self.closers & Self::bit(closer) != 0
    }

    /// Whether `text` starts with a separator or the closer of the innermost list.
    pub fn ends_item(self, text: &str) -> bool {
        let starts = |token: &&str| !token.is_empty() && text.starts_with(token);
        self.list.is_some_and(|list| list.separators.iter().chain([&list.closer]).any(starts))
    }
}
