//! The explicit stack of open containers.

use alloc::vec::Vec;

use crate::{Error, ErrorKind, Span};

/// What a dialect keeps for one open container.
pub(crate) trait OpenContainer: Copy {
    /// Stands for the top level, so that there always is an innermost container.
    const TOP: Self;

    /// What it is called and what closes it, or `None` for the top level.
    fn wording(&self) -> Option<(&'static str, &'static str)>;
}

pub(crate) struct Nesting<C> {
    pub innermost: C,
    /// For each open container, the offset of its opener and the container around it.
    outer: Vec<(u64, C)>,
    max_depth: usize,
}

impl<C: OpenContainer> Nesting<C> {
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self { innermost: C::TOP, outer: Vec::new(), max_depth }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The offset at which the innermost container opens.
    pub fn opener(&self) -> Option<u64> {
        self.outer.last().map(|&(start, _)| start)
    }

    /// How many more containers may open.
    #[cfg(feature = "serde")]
    pub fn room(&self) -> usize {
        self.max_depth - self.depth()
    }

    /// The container with `depth` others around it, which is not the innermost.
    pub fn at(&self, depth: usize) -> C {
        self.outer[depth].1
    }

    /// Fails if a container that opens at `start` would be too deep.
    #[inline]
    pub fn admit(&self, start: u64) -> Result<(), Error> {
        self.admit_at(self.depth(), start)
    }

    #[inline(always)]
    pub fn admit_at(&self, depth: usize, start: u64) -> Result<(), Error> {
        if depth >= self.max_depth {
            return Err(Error::too_deep(Span::at(start, 1), "nesting", self.max_depth));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn open(&mut self, container: C, start: u64) -> Result<(), Error> {
        self.admit(start)?;
        self.outer.push((start, self.innermost));
        self.innermost = container;
        Ok(())
    }

    #[inline(always)]
    pub fn close(&mut self) {
        if let Some((_, container)) = self.outer.pop() {
            self.innermost = container;
        }
    }

    /// Points an error at the open container's opener if the input ends inside it, and mentions the
    /// opener if the error is a wrong closer.
    pub fn explain(&self, error: Error, found: &str) -> Error {
        let (Some(&(start, _)), Some((what, closer))) =
            (self.outer.last(), self.innermost.wording())
        else {
            let is_empty = error.kind() == ErrorKind::UnexpectedEnd && error.span().end == 0;
            return error.or_hint(is_empty.then_some("the input is empty"));
        };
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
