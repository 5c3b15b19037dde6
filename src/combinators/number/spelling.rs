//! The ways in which a number can be written.

/// What the text alone does not tell, or only a slower path needs to look for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// One of `NumberSyntax::ANY`. The others may have separators and a suffix.
    Plain,
    Decimal,
    Hexadecimal,
    HexadecimalFloat,
    Octal,
    Binary,
    Infinity,
    NaN,
}
