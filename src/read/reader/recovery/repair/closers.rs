//! Judges a closer that does not match: is it misspelt, stray, or that of a container further out?

use super::{Repair, near};
use crate::combinators::is_blank;
use crate::read::engine::Resume;
use crate::read::reader::recovery::Verdict;
use crate::read::reader::recovery::closer::Closer;
use crate::read::reader::recovery::outline::Slip;
use crate::read::reader::recovery::skip::{line_length, surplus_closers};
use crate::{Error, ErrorKind, Span};

/// How many containers outwards a closer's own is looked for.
const MAX_MISSING_CLOSERS: usize = 16;

/// What a closer is that does not match.
enum WrongCloser {
    Misspelt,
    Stray,
    /// It belongs to a container further out.
    Early,
}

impl Repair<'_, '_> {
    pub(super) fn at_closer(&mut self, closer: &Closer, length: usize, error: Error) -> Verdict {
        let innermost = self.recovery.outline.innermost_mut();
        if let Some(suspect) =
            innermost.suspect.take_if(|suspect| matches!(suspect.slip, Slip::StrayCloser(_)))
            && suspect.slip == Slip::StrayCloser(closer.clone())
        {
            return self.blame(suspect, error);
        }
        let is_known =
            self.recovery.outline.innermost().is_guess && error.kind() == ErrorKind::MismatchedTag;
        let rest = &self.cursor.rest[length..];
        match self.judge(closer, rest) {
            WrongCloser::Early => {
                let outline = &mut self.recovery.outline;
                if let Some(suspect) =
                    outline.innermost_mut().suspect.take().or(outline.missing_closer())
                {
                    return self.blame(suspect, error);
                }
                self.close(Span::at(self.offset(), 0));
            }
            WrongCloser::Misspelt => {
                let span = self.cursor.advance(rest);
                self.close(span);
                if is_known {
                    return Verdict::Known;
                }
            }
            WrongCloser::Stray => self.go_on_at(rest, Resume::AfterMember),
        }
        Verdict::Slip(error)
    }

    /// Judges a closer that does not match, given the text `after` it.
    fn judge(&self, closer: &Closer, after: &str) -> WrongCloser {
        let outline = &self.recovery.outline;
        let innermost = outline.innermost();
        let parent = outline.parent();
        let line = outline.line;
        if outline.depth() == 0 {
            return WrongCloser::Stray;
        }
        if *closer == innermost.closer {
            return WrongCloser::Misspelt;
        }
        let owner =
            outline.open.iter().rev().take(MAX_MISSING_CLOSERS).find(|open| open.closer == *closer);
        let next = Closer::next_in(near(after), self.tags());
        let is_own_next = next.as_ref() == Some(&innermost.closer);
        let is_tag = matches!(closer, Closer::EndTag(_));
        if owner.is_none() && !is_own_next && closer.resembles(&innermost.closer) {
            return WrongCloser::Misspelt;
        }
        if line.starts_with(self.offset()) {
            return match line.indent.cmp(&innermost.line.indent) {
                core::cmp::Ordering::Greater if innermost.line != line => WrongCloser::Stray,
                core::cmp::Ordering::Less if owner.is_some() => WrongCloser::Early,
                _ if owner.is_some_and(|owner| owner.line.indent == line.indent)
                    && next.as_ref() != Some(closer) =>
                {
                    WrongCloser::Early
                }
                _ if is_own_next && parent.closer != innermost.closer => WrongCloser::Stray,
                _ => WrongCloser::Misspelt,
            };
        }
        if !is_tag {
            return if owner.is_some_and(|owner| owner.line == line) && self.line_lacks_closer(after)
            {
                WrongCloser::Early
            } else {
                WrongCloser::Misspelt
            };
        }
        let is_own_on_line =
            is_own_next && line_length(near(after).split('<').next().unwrap_or_default()).is_none();
        let is_after_element = outline.follows_end && outline.end == self.offset();
        match owner {
            None if is_own_on_line && parent.closer != innermost.closer => WrongCloser::Stray,
            Some(_) if !is_own_on_line && next.as_ref() != Some(closer) => WrongCloser::Early,
            Some(_)
                if parent.closer == *closer
                    && outline
                        .open
                        .iter()
                        .rev()
                        .nth(2)
                        .is_some_and(|outer| outer.closer == *closer) =>
            {
                WrongCloser::Early
            }
            _ if is_after_element
                && (innermost.line != line || next.is_none())
                && !innermost.is_guess
                && !is_blank(near(after)) =>
            {
                WrongCloser::Stray
            }
            _ => WrongCloser::Misspelt,
        }
    }

    /// Whether the line opens more brackets than the closer at hand and those `after` it close.
    fn line_lacks_closer(&self, after: &str) -> bool {
        const MAX_LINE: usize = 512;
        let outline = &self.recovery.outline;
        let open = outline.open[1..].iter().rev().take(MAX_MISSING_CLOSERS);
        let opened_here = open.take_while(|open| open.line == outline.line).count();
        let length = line_length(near(after)).unwrap_or(after.len());
        // The root is not closed while there is more to come.
        let would_end_root = outline.depth() == 2 && !is_blank(near(after));
        !would_end_root
            && length <= MAX_LINE
            && 1 + surplus_closers(&after[..length], self.points, self.tags()) < opened_here
    }
}
