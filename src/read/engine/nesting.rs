//! The explicit stack of open containers.

use alloc::vec::Vec;

use crate::{Error, ErrorKind, Span};

#[derive(Clone)]
pub(crate) struct Nesting<C> {
    pub innermost: C,
    /// For each open container, the offset of its opener and the container around it.
    outer: Vec<(u64, C)>,
    max_depth: usize,
}

impl<C: Copy> Nesting<C> {
    /// `top` stands for the top level, so that there always is an innermost container.
    #[inline]
    pub fn new(top: C, max_depth: usize) -> Self {
        Self { innermost: top, outer: Vec::new(), max_depth }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The offset at which the innermost container opens.
    pub fn opener(&self) -> Option<u64> {
        self.outer.last().map(|&(start, _)| start)
    }

    /// The open containers, from the innermost on.
    #[cfg(feature = "recovery")]
    pub fn outwards(&self) -> impl Iterator<Item = C> {
        let outer = self.outer.iter().rev().map(|&(_, container)| container);
        core::iter::once(self.innermost).chain(outer).take(self.depth())
    }

    /// How many more containers may open.
    #[cfg(feature = "serde")]
    pub fn room(&self) -> usize {
        self.max_depth - self.depth()
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.depth() >= self.max_depth
    }

    /// Fails if a container that opens at `start` would be too deep.
    #[inline(always)]
    pub fn admit(&self, start: u64) -> Result<(), Error> {
        if self.is_full() {
            return Err(Error::too_deep(Span::at(start, 1), "nesting", self.max_depth));
        }
        Ok(())
    }

    /// `outer` will be the innermost container once this one closes.
    #[inline(always)]
    pub fn open(&mut self, container: C, outer: C, start: u64) -> Result<(), Error> {
        self.admit(start)?;
        self.open_admitted(container, outer, start);
        Ok(())
    }

    #[inline(always)]
    pub fn open_admitted(&mut self, container: C, outer: C, start: u64) {
        self.outer.push((start, outer));
        self.innermost = container;
    }

    #[inline(always)]
    pub fn close(&mut self) {
        if let Some((_, container)) = self.outer.pop() {
            self.innermost = container;
        }
    }

    /// Points an error at the open container's opener if the input ends inside it, and mentions the
    /// opener if the error is a wrong closer.
    ///
    /// `wording` is what the container is called, and what closes it.
    pub fn explain(
        &self,
        error: Error,
        found: &str,
        wording: Option<(&str, &'static str)>,
    ) -> Error {
        let Some(start) = self.opener() else {
            let is_empty = error.kind() == ErrorKind::UnexpectedEnd && error.span().end == 0;
            return error.or_hint(is_empty.then_some("the input is empty"));
        };
        let Some((what, closer)) = wording else { return error };
        match error.kind() {
            ErrorKind::UnexpectedEnd => error.blaming_opener(what, closer, Span::at(start, 1)),
            ErrorKind::Unexpected
                if found.starts_with([']', '}', ')']) && !found.starts_with(closer) =>
            {
                error.related(Span::at(start, 1), alloc::format!("this {what} is open"))
            }
            _ => error,
        }
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        anchors.add(self.outer.iter().map(|&(start, _)| start));
    }
}

/// Gathers the offsets whose lines and columns a reader must save before it drops their text.
pub(crate) struct Anchors {
    /// Those before this offset were gathered earlier.
    pub from: u64,
    pub fresh: Vec<u64>,
    /// The last of the earlier ones that is still in use.
    pub last_kept: Option<u64>,
}

impl Anchors {
    /// Takes the ascending offsets of one stack.
    pub fn add(&mut self, offsets: impl DoubleEndedIterator<Item = u64>) {
        for offset in offsets.rev() {
            if offset < self.from {
                self.last_kept = self.last_kept.max(Some(offset));
                break;
            }
            self.fresh.push(offset);
        }
    }
}
