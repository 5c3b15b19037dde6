//! Finds the rows of a table of operators that start with a given byte.

use alloc::boxed::Box;
use core::cell::OnceCell;

use super::operator::{Fixity, Operator};

/// Where an operator is looked for.
#[derive(Clone, Copy)]
pub(super) enum Side {
    BeforeOperand,
    AfterOperand,
}

/// For each side and class of first bytes, the first row that has it and the one after the last.
type Index = [[(u8, u8); CLASSES]; 2];

const CLASSES: usize = 64;

/// A letter has one class in both cases, and each sign of ASCII's has its own but for the few that differ as cases do.
#[inline(always)]
pub(super) const fn class(first: u8) -> usize {
    ((first & 0x1F) | ((first & 0x40) >> 1)) as usize
}

/// The indexes of the first few constant tables that a grammar has used. A table that is built at run time gets none,
/// since it may change between two expressions.
#[derive(Default)]
pub(super) struct Indexes([OnceCell<(&'static [Operator], Box<Index>)>; 4]);

pub(super) struct Table<'i, 't, S> {
    operators: &'t [Operator<S>],
    index: Option<&'i Index>,
}

impl Indexes {
    #[inline]
    pub fn table(&self, operators: &'static [Operator]) -> Table<'_, 'static, &'static str> {
        let slots = if operators.len() <= u8::MAX.into() { &self.0[..] } else { &[] };
        let mut tables =
            slots.iter().map(|slot| slot.get_or_init(|| (operators, index(operators))));
        let known = tables.find(|(known, _)| core::ptr::eq(*known, operators));
        Table { operators, index: known.map(|(_, index)| &**index) }
    }
}

#[cold]
fn index(operators: &[Operator]) -> Box<Index> {
    let mut index = Box::new([[(0, 0); CLASSES]; 2]);
    for (row, operator) in (0..u8::MAX).zip(operators) {
        let Some(first) = operator.token.bytes().next() else { continue };
        let side = if operator.fixity == Fixity::Prefix {
            Side::BeforeOperand
        } else {
            Side::AfterOperand
        };
        let (start, end) = &mut index[side as usize][class(first)];
        if *end == 0 {
            *start = row;
        }
        *end = row + 1;
    }
    index
}

impl<'t, S> Table<'_, 't, S> {
    pub fn without_index(operators: &'t [Operator<S>]) -> Self {
        Self { operators, index: None }
    }

    /// Rows among which are all those of this `side` that start with `first`, in either case.
    #[inline(always)]
    pub fn rows(&self, side: Side, first: u8) -> &'t [Operator<S>] {
        let Some(index) = self.index else { return self.operators };
        let (start, end) = index[side as usize][class(first)];
        self.operators.get(start.into()..end.into()).unwrap_or_default()
    }
}
