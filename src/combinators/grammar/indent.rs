//! The width of one line's indentation.

use core::cmp::Ordering;

/// The width of what comes before a line's first token, for two widths of a tab.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Indent {
    pub(super) with_tabs_of_1: usize,
    pub(super) with_tabs_of_8: usize,
}

impl Indent {
    pub(super) fn of(margin: &str) -> Self {
        margin.trim_start_matches('\u{FEFF}').chars().fold(Self::default(), |width, next| Self {
            with_tabs_of_1: width.with_tabs_of_1 + 1,
            with_tabs_of_8: (width.with_tabs_of_8 + 1).next_multiple_of(if next == '\t' {
                8
            } else {
                1
            }),
        })
    }

    /// `None` if the answer depends on the width of a tab.
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        let order = self.with_tabs_of_1.cmp(&other.with_tabs_of_1);
        (order == self.with_tabs_of_8.cmp(&other.with_tabs_of_8)).then_some(order)
    }
}
