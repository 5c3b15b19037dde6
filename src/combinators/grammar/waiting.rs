//! The operators of an expression that wait for the operand on their right.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::operator::Operator;

pub(super) struct Waiting<'t, S, I, T> {
    pub operator: &'t Operator<S>,
    /// Where its term starts.
    pub start: I,
    pub earlier: Earlier<'t, T>,
}

/// The operands on its left. The rare kinds are boxed, since each entry is moved twice.
pub(super) enum Earlier<'t, T> {
    None,
    One(T),
    Two(Box<(T, T)>),
    Chain(Box<(T, Vec<(&'t str, T)>)>),
}

/// How many entries need no allocation. Few expressions have more.
const INLINE: usize = 4;

pub(super) struct Stack<E> {
    first: [Option<E>; INLINE],
    later: Vec<E>,
    length: usize,
}

impl<E> Stack<E> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { first: [None, None, None, None], later: Vec::new(), length: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn push(&mut self, entry: E) {
        match self.first.get_mut(self.length) {
            Some(slot) => *slot = Some(entry),
            None => self.later.push(entry),
        }
        self.length += 1;
    }

    #[inline(always)]
    pub fn last_mut(&mut self) -> Option<&mut E> {
        match self.first.get_mut(self.length.checked_sub(1)?) {
            Some(slot) => slot.as_mut(),
            None => self.later.last_mut(),
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<E> {
        self.length = self.length.checked_sub(1)?;
        match self.first.get_mut(self.length) {
            Some(slot) => slot.take(),
            None => self.later.pop(),
        }
    }
}
