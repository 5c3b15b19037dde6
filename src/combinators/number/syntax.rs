//! Which spellings of a number are accepted.

/// Where a digit separator may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separators {
    /// One between two digits, as in TOML, C and JavaScript: `1_000`.
    BetweenDigits,
    /// One there, or after a prefix, as in Python: `0x_FF`.
    BeforeDigits,
    /// Any number after a digit, a prefix or an exponent's `e`, as in Rust: `1__u8`.
    Anywhere,
    /// Any number after a digit, but none before the first, as in KDL: `1__0_`.
    AfterDigits,
}

/// Which spellings [`number`](super::number) accepts. Start from [`JSON`](Self::JSON) and change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberSyntax {
    pub(super) plus_sign: bool,
    pub(super) minus_sign: bool,
    pub(super) leading_point: bool,
    pub(super) trailing_point: bool,
    pub(super) point_must_end: bool,
    pub(super) leading_zeros: bool,
    pub(super) boundary: bool,
    pub(super) integers_only: bool,
    pub(super) hexadecimal: bool,
    pub(super) hexadecimal_floats: bool,
    pub(super) needs_binary_exponent: bool,
    pub(super) octal: bool,
    pub(super) binary: bool,
    pub(super) zero_octal: bool,
    pub(super) upper_case_prefixes: bool,
    pub(super) signed_prefixes: bool,
    pub(super) separator: Option<(u8, Separators)>,
    /// For infinity and NaN. An empty one is not accepted.
    pub(super) words: [&'static str; 2],
    pub(super) has_own_words: bool,
    pub(super) suffixes: &'static [&'static str],
}

impl NumberSyntax {
    /// The numbers of RFC 8259.
    pub const JSON: Self = Self {
        plus_sign: false,
        minus_sign: true,
        leading_point: false,
        trailing_point: false,
        point_must_end: false,
        leading_zeros: false,
        boundary: false,
        integers_only: false,
        hexadecimal: false,
        hexadecimal_floats: false,
        needs_binary_exponent: false,
        octal: false,
        binary: false,
        zero_octal: false,
        upper_case_prefixes: true,
        signed_prefixes: true,
        separator: None,
        words: ["", ""],
        has_own_words: false,
        suffixes: &[],
    };

    /// Every spelling that a tree holds as it is.
    pub(crate) const ANY: Self =
        Self::JSON.plus_sign().bare_point().leading_zeros().non_finite().hexadecimal();

    /// Also accepts `+1`.
    pub const fn plus_sign(self) -> Self {
        Self { plus_sign: true, ..self }
    }

    /// Accepts no sign, for a language in which `-` is an operator.
    pub const fn unsigned(self) -> Self {
        Self { plus_sign: false, minus_sign: false, ..self }
    }

    /// Also accepts `.5` and `5.`.
    pub const fn bare_point(self) -> Self {
        self.leading_point().trailing_point()
    }

    /// Also accepts `.5`.
    pub const fn leading_point(self) -> Self {
        Self { leading_point: true, ..self }
    }

    /// Also accepts `5.` and `5.e1`.
    pub const fn trailing_point(self) -> Self {
        Self { trailing_point: true, point_must_end: false, ..self }
    }

    /// Also accepts `5.`, but as Rust does: `5..6` and `5.max(6)` start with the number 5.
    pub const fn final_point(self) -> Self {
        Self { trailing_point: true, point_must_end: true, ..self }
    }

    /// Reads no fraction and no exponent. With [`boundary`](Self::boundary), one is an error.
    pub const fn integers_only(self) -> Self {
        Self { integers_only: true, ..self }
    }

    /// Also accepts `007`, as a decimal number.
    pub const fn leading_zeros(self) -> Self {
        Self { leading_zeros: true, ..self }
    }

    /// Also accepts `017`, as C's octal number. `017.5` is decimal.
    pub const fn zero_octal(self) -> Self {
        Self { leading_zeros: true, zero_octal: true, ..self }
    }

    /// Also accepts `Infinity` and `NaN` as whole words, with any sign that is allowed.
    pub const fn non_finite(self) -> Self {
        Self { words: ["Infinity", "NaN"], has_own_words: false, ..self }
    }

    /// The same with other words, such as `inf` and `nan`. An empty one is not accepted.
    pub const fn non_finite_words(self, infinity: &'static str, nan: &'static str) -> Self {
        Self { words: [infinity, nan], has_own_words: true, ..self }
    }

    /// Also accepts `0x1F` and `0X1f`.
    pub const fn hexadecimal(self) -> Self {
        Self { hexadecimal: true, ..self }
    }

    /// Also accepts `0x1F`, and `0x1.8p3` as C does. An exponent or a number of digits beyond 20,000
    /// is a `Failure`, since the exact value would take too long to work out.
    pub const fn hexadecimal_floats(self) -> Self {
        Self { hexadecimal: true, hexadecimal_floats: true, needs_binary_exponent: true, ..self }
    }

    /// The same, and `0x1.8` without an exponent, as Lua does.
    pub const fn hexadecimal_fractions(self) -> Self {
        Self { needs_binary_exponent: false, ..self.hexadecimal_floats() }
    }

    /// Also accepts `0o17`.
    pub const fn octal(self) -> Self {
        Self { octal: true, ..self }
    }

    /// Also accepts `0b101`.
    pub const fn binary(self) -> Self {
        Self { binary: true, ..self }
    }

    /// Does not take `0X`, `0O` and `0B` for prefixes.
    pub const fn lower_case_prefixes(self) -> Self {
        Self { upper_case_prefixes: false, ..self }
    }

    /// Refuses a sign before a prefix, as in `-0x1`.
    pub const fn unsigned_prefixes(self) -> Self {
        Self { signed_prefixes: false, ..self }
    }

    /// Also accepts `separator` among the digits, where `rule` allows it.
    ///
    /// # Panics
    /// If it is a letter, a digit, a sign or a point, or is not ASCII.
    pub const fn separator(self, separator: char, rule: Separators) -> Self {
        let has_a_meaning =
            separator.is_ascii_alphanumeric() || matches!(separator, '+' | '-' | '.');
        assert!(
            separator.is_ascii() && !has_a_meaning,
            "a separator is ASCII, and no other part of a number"
        );
        Self { separator: Some((separator as u8, rule)), ..self }
    }

    /// Also reads one of `suffixes`, such as `u8`, unless a letter, a digit or `_` follows it. See
    /// [`Number::suffix`](super::Number::suffix).
    pub const fn suffixes(self, suffixes: &'static [&'static str]) -> Self {
        Self { suffixes, ..self }
    }

    /// Refuses a number that an ASCII letter, `_`, `$`, `.`, `+` or `-` follows. Without this,
    /// `10px` is the number 10 and leaves `px`.
    pub const fn boundary(self) -> Self {
        Self { boundary: true, ..self }
    }

    /// Whether its plain decimals are JSON's, with at most a trailing point, and all its other
    /// spellings are words or among [`ANY`](Self::ANY).
    #[inline(always)]
    pub(super) const fn is_basic(&self) -> bool {
        self.minus_sign
            && self.separator.is_none()
            && self.suffixes.is_empty()
            && !(self.point_must_end || self.integers_only || self.hexadecimal_floats)
            && !(starts_like_a_number(self.words[0]) || starts_like_a_number(self.words[1]))
            && !(self.octal || self.binary || self.zero_octal)
    }
}

/// As in `1.#INF`.
const fn starts_like_a_number(word: &str) -> bool {
    matches!(word.as_bytes(), [b'0'..=b'9', ..])
}
