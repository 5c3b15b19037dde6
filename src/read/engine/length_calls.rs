//! Which of nom's parsers is asking for the length of its input.
//!
//! Most ask only to see whether they have moved, and must not wait for the end of a stream. A few decide by the
//! length, and only the place of their call tells them from the others. A trial on a `Probe` finds those places.

use alloc::boxed::Box;
use core::cell::Cell;
use core::iter::{Empty, empty};
use core::panic::Location;

use nom::combinator::{fail, rest_len, success};
use nom::{Needed, Parser};
use once_cell::race::OnceBox;

type Caller = &'static Location<'static>;

pub(super) enum LengthCall {
    /// `rest_len` gives the length away.
    RestLen,
    /// `length_value` compares it with one that it has read.
    LengthValue,
    /// `escaped` and `escaped_transform` refuse a control character that is the last.
    Escaped,
    Other,
}

impl LengthCall {
    #[inline]
    pub fn at(caller: Caller, text: &str) -> Self {
        static KNOWN: OnceBox<[Option<Caller>; 3]> = OnceBox::new();
        let &[rest_len, length_value, escaped] = KNOWN.get_or_init(|| Box::new(find_callers()));
        let is = |known: Option<Caller>| {
            known.is_some_and(|known| known.line() == caller.line() && known == caller)
        };
        let is_last_character = text.len() <= 4 && text.chars().count() == 1;
        if is(rest_len) {
            Self::RestLen
        } else if is(length_value) {
            Self::LengthValue
        } else if is_last_character && escaped.is_some_and(|known| known.file() == caller.file()) {
            Self::Escaped
        } else {
            Self::Other
        }
    }
}

#[cold]
fn find_callers() -> [Option<Caller>; 3] {
    let callers = [const { Cell::new(None) }; 3];
    let [first, second, third] = callers.each_ref().map(Probe);
    _ = rest_len::<_, ()>(first);
    _ = nom::multi::length_value(success::<_, _, ()>(1_u8), success(())).parse(second);
    _ = nom::bytes::escaped(fail::<_, (), ()>(), '%', success(())).parse(third);
    callers.map(Cell::into_inner)
}

/// An empty input that notes who asks for its length first.
#[derive(Clone, Copy)]
struct Probe<'c>(&'c Cell<Option<Caller>>);

impl nom::Input for Probe<'_> {
    type Item = char;
    type Iter = Empty<char>;
    type IterIndices = Empty<(usize, char)>;

    #[track_caller]
    fn input_len(&self) -> usize {
        self.0.set(self.0.get().or(Some(Location::caller())));
        0
    }

    fn take(&self, _: usize) -> Self {
        *self
    }

    fn take_from(&self, _: usize) -> Self {
        *self
    }

    fn take_split(&self, _: usize) -> (Self, Self) {
        (*self, *self)
    }

    fn position<P>(&self, _: P) -> Option<usize> {
        None
    }

    fn iter_elements(&self) -> Self::Iter {
        empty()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        empty()
    }

    fn slice_index(&self, _: usize) -> Result<usize, Needed> {
        Ok(0)
    }
}

impl nom::Offset for Probe<'_> {
    fn offset(&self, _: &Self) -> usize {
        0
    }
}
