//! The shape of a string.

use crate::combinators::{CharSet, scan};

/// Which control characters (U+0000 to U+001F) may stand in a string unescaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controls {
    /// None, as in JSON.
    None,
    /// Tab, LF and CR.
    Whitespace,
    /// All but LF and CR, as in JavaScript.
    SingleLine,
    /// All.
    All,
}

/// The shape of a string, for [`quoted`](super::quoted) and its kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringSyntax {
    pub(super) opener: &'static str,
    pub(super) closer: &'static str,
    /// What follows the tag in a fence's closer.
    pub(super) after_tag: &'static str,
    pub(super) allowed: CharSet,
    /// The characters at which escapes start. Zero stands for none.
    pub(super) introducers: [u8; 4],
    has_default_introducer: bool,
    pub(super) doubled_quotes: bool,
    pub(super) extra_quotes: u8,
    pub(super) multi_line: bool,
    pub(super) normalizes_line_breaks: bool,
    pub(super) skips_first_line_break: bool,
    pub(super) strips_indentation: bool,
}

impl StringSyntax {
    const PLAIN: Self = Self {
        opener: "",
        closer: "",
        after_tag: "",
        allowed: CharSet::NO_CONTROLS.with("\x7F"),
        introducers: [b'\\', 0, 0, 0],
        has_default_introducer: true,
        doubled_quotes: false,
        extra_quotes: 0,
        multi_line: false,
        normalizes_line_breaks: false,
        skips_first_line_break: false,
        strips_indentation: false,
    };

    /// For [`fenced`](super::fenced): any text up to a line that holds only the tag, with the line
    /// break before that. It has no escapes unless [`escapes_at`](Self::escapes_at) adds them.
    pub const HEREDOC: Self = Self::PLAIN.no_escapes().allowing(CharSet::ALL);

    /// Strings between two `quote`s, with escapes that start at `\` and no raw control characters.
    pub const fn new(quote: &'static str) -> Self {
        Self::between(quote, quote)
    }

    /// The same, with an opener and a closer that differ.
    ///
    /// # Panics
    /// If `closer` is empty.
    pub const fn between(opener: &'static str, closer: &'static str) -> Self {
        assert!(!closer.is_empty(), "a string needs a closer");
        Self { opener, closer, ..Self::PLAIN }
    }

    /// For [`fenced`](super::fenced): any text up to `before`, the tag and `after`, without escapes.
    ///
    /// # Panics
    /// If `before` is empty.
    pub const fn fence(before: &'static str, after: &'static str) -> Self {
        Self { after_tag: after, ..Self::between("", before).no_escapes().allowing(CharSet::ALL) }
    }

    /// Lets escapes start at `introducer`. The first call takes the place of `\`, and later ones add
    /// to it. If it is the closer itself, the escape parser is asked first.
    ///
    /// # Panics
    /// If `introducer` is not ASCII, or is the fourth.
    pub const fn escapes_at(mut self, introducer: char) -> Self {
        assert!(introducer.is_ascii(), "escapes start at an ASCII character");
        if self.has_default_introducer {
            self = self.no_escapes();
        }
        assert!(self.introducers[2] == 0, "escapes start at three characters at most");
        self.stopping_at(introducer as u8)
    }

    pub(super) const fn stopping_at(self, byte: u8) -> Self {
        let [first, second, third, _] = self.introducers;
        Self { introducers: [byte, first, second, third], ..self }
    }

    /// Takes a backslash for an ordinary character, as in `'C:\x'`.
    pub const fn no_escapes(self) -> Self {
        Self { introducers: [0; 4], has_default_introducer: false, ..self }
    }

    /// Sets which control characters may stand unescaped.
    pub const fn controls(self, controls: Controls) -> Self {
        self.allowing(match controls {
            Controls::None => Self::PLAIN.allowed,
            Controls::Whitespace => Self::PLAIN.allowed.with("\t\n\r"),
            Controls::SingleLine => CharSet::ALL.without("\n\r"),
            Controls::All => CharSet::ALL,
        })
    }

    /// Sets which characters may stand unescaped.
    pub const fn allowing(self, allowed: CharSet) -> Self {
        Self { allowed, ..self }
    }

    /// Takes two closers for one that belongs to the string, as in SQL's `'it''s'` and in CSV.
    pub const fn doubled_quotes(self) -> Self {
        Self { doubled_quotes: true, ..self }
    }

    /// Allows LF and CRLF, whatever the set of characters. A lone CR must be in that set.
    pub const fn multi_line(self) -> Self {
        Self { multi_line: true, ..self }
    }

    /// Gives each line break that is allowed as LF.
    pub const fn normalize_line_breaks(self) -> Self {
        Self { normalizes_line_breaks: true, ..self }
    }

    /// Drops a line break that comes just after the opener.
    pub const fn skip_first_line_break(self) -> Self {
        Self { skips_first_line_break: true, ..self }
    }

    /// Lets up to `count` quotes just before the closer belong to the string, as in TOML's `"""a""""`.
    pub const fn extra_quotes(self, count: u8) -> Self {
        Self { extra_quotes: count, ..self }
    }

    /// Drops the spaces and tabs that all lines start with, as Java's text blocks do. Blank lines and
    /// the opener's line don't count. A closer on a line of its own does, unless it ends a heredoc.
    pub const fn strip_indentation(self) -> Self {
        Self { strips_indentation: true, ..self }
    }

    /// Whether the closer is a line of its own.
    #[inline]
    pub(super) const fn is_heredoc(&self) -> bool {
        self.closer.is_empty()
    }

    /// Whether a string without escapes and controls is just the text up to the first closer.
    #[inline(always)]
    pub(super) fn ends_at_first_closer(&self) -> bool {
        !(self.is_heredoc()
            || self.doubled_quotes
            || self.extra_quotes > 0
            || self.strips_indentation
            || !self.after_tag.is_empty()
            || self.is_introducer(self.closer.as_bytes()[0]))
    }

    #[inline(always)]
    pub(super) fn is_introducer(&self, byte: u8) -> bool {
        let [first, second, third, fourth] = self.introducers;
        byte != 0 && (byte == first || byte == second || byte == third || byte == fourth)
    }

    /// How many of `bytes` need no closer look.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_length(&self, bytes: &[u8]) -> usize {
        let closer = self.closer.as_bytes().first().copied().unwrap_or(0);
        let [first, second, third, fourth] = self.introducers;
        let allowed = &self.allowed;
        if second == 0 && allowed.has_all_printable() && allowed.has_all_others() {
            let stops_at_delete = !allowed.has_ascii(0x7F);
            return scan::until(
                bytes,
                #[inline(always)]
                move |block| {
                    (block.is(closer) | block.is(first) | block.controls())
                        .or_if(stops_at_delete, block.is(0x7F))
                },
            );
        }
        let is_plain = |&&byte: &&u8| {
            let is_allowed =
                if byte.is_ascii() { allowed.has_ascii(byte) } else { allowed.has_all_others() };
            is_allowed && byte >= b' ' && ![closer, first, second, third, fourth].contains(&byte)
        };
        bytes.iter().take_while(is_plain).count()
    }
}
