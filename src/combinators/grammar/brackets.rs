//! The syntax of a list, and the brackets that are open.

use alloc::vec::Vec;

use super::table::class;
use crate::Expected;

/// The punctuation of a list, for [`State::list`](super::State::list) and
/// [`Cursor::has_member`](crate::format::Cursor::has_member). Build it in a `const`.
///
/// A bracket or a separator may be a word, as `do` and `end` are. It then does not match the start of a longer
/// name. One letter alone is a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ListSyntax {
    pub(crate) opener: &'static str,
    /// It is empty in a list without brackets.
    pub(crate) closer: &'static str,
    /// What such a list stops before, if it does not simply end with its last item.
    pub(crate) ends: Option<&'static [&'static str]>,
    pub(crate) name: &'static str,
    pub(crate) separators: &'static [&'static str],
    pub(crate) allows_last_separator: bool,
    /// Whether `""` is among the separators.
    pub(crate) may_omit_separator: bool,
    /// Whether `"\n"` is.
    pub(crate) has_line_separator: bool,
    /// Whether it has a closer, and each token is a sign that need only be compared.
    pub(crate) is_plain: bool,
    /// The [`initial`] of each separator and of what ends it.
    pub(crate) initials: u64,
}

impl ListSyntax {
    /// One item or more with no brackets, as on each side of `a, b = 1, 2`. It ends with the first item that no
    /// separator follows.
    pub const BARE: Self = Self {
        opener: "",
        closer: "",
        ends: None,
        name: "list",
        separators: &[","],
        allows_last_separator: false,
        may_omit_separator: false,
        has_line_separator: false,
        is_plain: false,
        initials: initial(","),
    };

    /// Items with commas between them, and none after the last.
    ///
    /// # Panics
    /// If `closer` is empty.
    pub const fn new(opener: &'static str, closer: &'static str) -> Self {
        assert!(!closer.is_empty(), "a list needs a closer");
        Self { opener, closer, ..Self::BARE }.separators(Self::BARE.separators)
    }

    /// Any number of items with no brackets, up to the end of the input or one of `ends`, which stays unread. It is
    /// for the lines of a file, or for statements before `else` or `end`. Unlike [`BARE`](Self::BARE), it can go on
    /// after a bad item. If `"\n"` is among its separators, one may follow the last item.
    pub const fn before(ends: &'static [&'static str]) -> Self {
        Self { ends: Some(ends), ..Self::BARE }.separators(Self::BARE.separators)
    }

    /// Sets what [`State::list`](super::State::list) calls it in errors, as in "unclosed table".
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Takes any of these in place of a comma. The first that matches counts, so put `""` last to make the
    /// others optional, or alone for items that only padding separates. `"\n"` counts even inside the padding.
    #[inline]
    pub const fn separators(self, separators: &'static [&'static str]) -> Self {
        let mut list =
            Self { separators, may_omit_separator: false, has_line_separator: false, ..self };
        list.is_plain = is_sign(self.opener) && is_sign(self.closer) && !self.closer.is_empty();
        let mut rest = separators;
        while let [separator, later @ ..] = rest {
            list.may_omit_separator |= separator.is_empty();
            list.has_line_separator |= matches!(separator.as_bytes(), b"\n");
            list.is_plain &= is_sign(separator);
            rest = later;
        }
        list.initials = initial(list.closer) | initials(separators);
        if let Some(ends) = list.ends {
            list.initials |= initials(ends);
        }
        // The last line of a file ends as the others do.
        list.allows_last_separator |= list.has_line_separator && list.ends.is_some();
        list
    }

    /// Allows a separator after the last item.
    pub const fn last_separator(self) -> Self {
        Self { allows_last_separator: true, ..self }
    }

    /// The tokens that end it.
    pub(crate) fn closers(&self) -> impl Iterator<Item = &'static str> + use<> {
        let closer = Some(self.closer).filter(|closer| !closer.is_empty());
        closer.into_iter().chain(self.ends.unwrap_or_default().iter().copied())
    }

    pub(super) fn written_separators(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.separators.iter().copied().filter(|separator| !separator.is_empty())
    }

    /// What may follow an item.
    pub(crate) fn after_item(&self) -> Vec<Expected<'static>> {
        let tokens = self.written_separators().chain(self.closers()).map(Expected::Symbol);
        tokens.chain((self.ends == Some(&[])).then_some(Expected::End)).collect()
    }
}

/// Whether `token` is surely neither a word nor a line break.
const fn is_sign(token: &str) -> bool {
    !matches!(
        token.as_bytes(),
        [.., b'\n' | b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z' | 0x80..]
    )
}

/// One bit for the first byte of `token`. It is the same for a letter in either case, and for CR and LF.
#[inline(always)]
pub(super) const fn initial(token: &str) -> u64 {
    match token.as_bytes() {
        [] => 0,
        [b'\r', ..] => 1 << class(b'\n'),
        [first, ..] => 1 << class(*first),
    }
}

#[inline]
const fn initials(mut tokens: &[&str]) -> u64 {
    let mut bits = 0;
    while let [first, later @ ..] = tokens {
        bits |= initial(first);
        tokens = later;
    }
    bits
}

/// What is known of the open brackets.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Brackets {
    /// One bit for the first byte of each closer. It is 0 outside all brackets.
    closers: u64,
    /// The syntax of the innermost ones, if they hold a list.
    pub list: Option<&'static ListSyntax>,
    /// Whether an indented block has started inside those.
    pub is_in_block: bool,
}

impl Brackets {
    pub const NONE: Self = Self { closers: 0, list: None, is_in_block: false };

    #[inline(always)]
    fn bit(text: &str) -> u64 {
        text.bytes().next().map_or(0, |first| 1 << (first % 64))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inside(self, closer: &str, list: Option<&'static ListSyntax>) -> Self {
        let is_in_block = self.is_in_block && closer.is_empty();
        Self { closers: self.closers | Self::bit(closer), list, is_in_block }
    }

    pub fn in_block(self) -> Self {
        Self { is_in_block: true, ..self }
    }

    #[inline]
    pub fn are_open(self) -> bool {
        self.closers != 0
    }

    /// Whether some open brackets wait for this closer.
    pub fn awaits(self, closer: &str) -> bool {
        self.closers & Self::bit(closer) != 0
    }
}
