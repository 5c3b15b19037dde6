//! The rows of a table of operators, and what comes of applying one.

use alloc::vec::Vec;

/// Where an [`Operator`] stands, and how a row of them at one level is grouped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixity {
    /// `-a`
    Prefix,
    /// `a!`
    Postfix,
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a == b == c` is an error.
    NonAssociative,
    /// `a < b <= c` is one [`Term::Chain`].
    Chained,
    /// `a ? b : c`, with this second token. The middle is any expression, and it groups to the right.
    Ternary(&'static str),
    /// `a(b)`, `a[b]` or `a.b`. The token only says where to try the parser for trailers, which reads it too.
    Trailer,
}

impl Fixity {
    #[inline]
    pub(super) fn is_infix(self) -> bool {
        !matches!(self, Self::Prefix | Self::Postfix | Self::Trailer)
    }
}

/// One row of the table for [`State::expression`](super::State::expression) or
/// [`State::precedence`](super::State::precedence). A higher level binds tighter.
///
/// A token that ends with a letter or a digit is read as a [`keyword`](crate::combinators::keyword). A space in it
/// stands for padding, as in `is not`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator<S = &'static str> {
    pub(super) token: S,
    pub(super) fixity: Fixity,
    pub(super) level: u16,
    /// The lowest level that the operand on its right may have without parentheses.
    pub(super) right_level: u16,
}

impl<S> Operator<S> {
    /// An operator of any fixity. In a table that is built at run time, `token` may be a `String` or any `&str`. An
    /// empty one is never found.
    pub const fn new(token: S, fixity: Fixity, level: u8) -> Self {
        let groups_left = matches!(fixity, Fixity::Left | Fixity::NonAssociative | Fixity::Chained);
        Self { token, fixity, level: level as u16, right_level: level as u16 + groups_left as u16 }
    }

    /// Lets the operand on its right have operators from `level` up. With the level of `-`, that allows
    /// `2 ^ -1` while `-2 ^ 2` stays `-(2 ^ 2)`. Operators of its own level group as before.
    pub const fn right_operand_from(mut self, level: u8) -> Self {
        self.right_level = level as u16;
        self
    }

    /// Whether `next` belongs to the operand on its right.
    #[inline]
    pub(super) fn encloses(&self, next: &Self) -> bool {
        let groups_left =
            matches!(self.fixity, Fixity::Left | Fixity::NonAssociative | Fixity::Chained);
        next.level >= self.right_level
            && !(groups_left && next.level == self.level && next.fixity.is_infix())
    }
}

impl Operator {
    const fn checked(token: &'static str, fixity: Fixity, level: u8) -> Self {
        assert!(!token.is_empty(), "an operator needs a token");
        Self::new(token, fixity, level)
    }

    /// As in `-a`. It can't follow an operator of a higher level: `a + not b` is an error.
    pub const fn prefix(token: &'static str, level: u8) -> Self {
        Self::checked(token, Fixity::Prefix, level)
    }

    /// As in `a - b - c`, which is `(a - b) - c`.
    pub const fn left(token: &'static str, level: u8) -> Self {
        Self::checked(token, Fixity::Left, level)
    }

    /// As in `a ^ b ^ c`, which is `a ^ (b ^ c)`.
    pub const fn right(token: &'static str, level: u8) -> Self {
        Self::checked(token, Fixity::Right, level)
    }

    /// As in `a!`.
    pub const fn postfix(token: &'static str, level: u8) -> Self {
        Self::checked(token, Fixity::Postfix, level)
    }
}

/// An operator's token, with its operands in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation<T> {
    /// `-a`
    Prefix(&'static str, T),
    /// `a + b`
    Infix(T, &'static str, T),
    /// `a!`
    Postfix(T, &'static str),
}

/// An [`Operation`] of any [`Fixity`]. Its tokens are those of the table, and `U` is what a trailer's parser gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term<'t, T, U> {
    /// `-a`
    Prefix(&'t str, T),
    /// `a + b`
    Infix(T, &'t str, T),
    /// `a!`
    Postfix(T, &'t str),
    /// `a < b <= c`, with one operator or more.
    Chain(T, Vec<(&'t str, T)>),
    /// `a ? b : c`, with its first token.
    Ternary(T, &'t str, T, T),
    /// `a(b)`
    Trailer(T, U),
}
