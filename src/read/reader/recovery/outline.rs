//! Compares the nesting that a machine finds with the indentation.
//!
//! In `{"a": {"x": 1, "b": 2}` nothing is wrong until the input ends. But if `"b"` starts a line that is no
//! further in than `"a"`, the closer was most likely due before it. Such a mismatch is no error. It proposes a place
//! for a repair once there is one, and of two repairs the better leaves fewer.

use alloc::vec::Vec;

use crate::Span;
use crate::read::engine::{Anchors, Resumable, TextCursor};

/// A line that is not indented as its container would have it.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    pub opener: u64,
    /// From the end of the token before that line to the end of the line's first step.
    pub span: Span,
    /// Whether it is further out, as after a missing closer.
    pub is_dedent: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub number: u64,
    pub indent: usize,
}

/// An open container.
#[derive(Clone, Copy, Default)]
struct Block {
    opener: u64,
    line: Line,
    /// That of its first member that starts a line.
    member_indent: Option<usize>,
    suspect: Option<Suspect>,
}

#[derive(Clone, Default)]
pub(super) struct Outline {
    is_markup: bool,
    innermost: Block,
    outer: Vec<Block>,
    line: Line,
    is_past_margin: bool,
    /// How many lines have started with a token since the latest step, and the indent of the last.
    started_lines: (usize, usize),
    /// The offset at which that step has ended.
    step_end: u64,
    pub mismatches: usize,
    /// The start of the latest steps that each went over several lines, as they do once a string is left open.
    pub long_steps: Option<u64>,
    is_in_long_steps: bool,
}

impl Outline {
    pub fn new(is_markup: bool) -> Self {
        Self { is_markup, ..Self::default() }
    }

    fn outwards(&self) -> impl Iterator<Item = &Block> {
        [&self.innermost].into_iter().chain(self.outer.iter().rev())
    }

    /// That of the innermost container, or else of the nearest one that has any.
    pub fn suspect(&self) -> Option<Suspect> {
        self.outwards().find_map(|block| block.suspect)
    }

    /// The opener of what should have ended before the innermost container does, by the indentation.
    pub fn unclosed(&self) -> Option<u64> {
        self.innermost.suspect.filter(|suspect| suspect.is_dedent).map(|suspect| suspect.opener)
    }

    /// The line of the opener of the container that is `count` levels further out than the innermost.
    pub fn opener_line(&self, count: usize) -> Line {
        self.outwards().nth(count).map(|block| block.line).unwrap_or_default()
    }

    /// The line of the token after `space`, and whether that is the first on it.
    pub fn line_after(&self, space: &str) -> (Line, bool) {
        let mut ahead =
            Self { line: self.line, is_past_margin: self.is_past_margin, ..Self::default() };
        ahead.pass(space.as_bytes());
        (ahead.line, !ahead.is_past_margin)
    }

    /// Follows `machine`, which has read from `start` to `cursor`. A stream may come here with a part of a step.
    pub fn follow(
        &mut self,
        start: &TextCursor<'_>,
        cursor: &TextCursor<'_>,
        machine: &dyn Resumable,
        is_whole_step: bool,
    ) {
        let mut passed =
            &start.rest.as_bytes()[..start.rest.len().saturating_sub(cursor.rest.len())];
        let end = cursor.offset(cursor.rest);
        let depth = machine.depth();
        let has_opened = depth > self.outer.len();
        if let Some(opener) = machine.opener().filter(|_| has_opened) {
            let through_opener = (opener + 1).saturating_sub(start.offset(start.rest)) as usize;
            let head;
            (head, passed) = passed.split_at(through_opener.min(passed.len()));
            self.pass(head);
            self.judge_member(opener + 1);
            while self.outer.len() < depth {
                let block = Block { opener, line: self.line, ..Block::default() };
                self.outer.push(core::mem::replace(&mut self.innermost, block));
            }
        }
        self.pass(passed);
        while self.outer.len() > depth {
            self.close(end);
        }
        // A step that runs out of input after its opener does not say that it has ended.
        if is_whole_step || has_opened {
            self.judge_member(end);
        }
    }

    fn pass(&mut self, text: &[u8]) {
        for &byte in text {
            match byte {
                b'\n' | b'\r' => {
                    self.line = Line { number: self.line.number + 1, indent: 0 };
                    self.is_past_margin = false;
                }
                _ if self.is_past_margin => {}
                b' ' | b'\t' => self.line.indent += 1,
                b',' if !self.is_markup => self.line.indent += 1,
                _ => {
                    self.is_past_margin = true;
                    // Text is indented in too many ways.
                    if !self.is_markup || byte == b'<' {
                        self.started_lines = (self.started_lines.0 + 1, self.line.indent);
                    }
                }
            }
        }
    }

    /// Ends a step at `end`, and gives the indent of the last line that it has started.
    fn end_step(&mut self, end: u64) -> (Span, Option<usize>) {
        let span = Span { start: core::mem::replace(&mut self.step_end, end), end };
        let (count, indent) = core::mem::take(&mut self.started_lines);
        if count > 1 && !self.is_markup {
            self.mismatches += count - 1;
            if !core::mem::replace(&mut self.is_in_long_steps, true) {
                self.long_steps = Some(span.start);
            }
        }
        (span, (count > 0).then_some(indent))
    }

    fn judge_member(&mut self, end: u64) {
        let is_short = self.started_lines.0 == 1;
        let (span, Some(indent)) = self.end_step(end) else { return };
        let Block { line, member_indent, .. } = self.innermost;
        let is_dedent = indent <= line.indent;
        // In a text without indentation, no line is to count as a mismatch but a container's first.
        if !is_dedent || indent == 0 {
            self.innermost.member_indent.get_or_insert(indent);
        }
        if !self.outer.is_empty() && member_indent.map_or(is_dedent, |usual| usual != indent) {
            self.mismatch(span, is_dedent);
        } else if is_short {
            self.is_in_long_steps = false;
        }
    }

    /// Once a closer is missing, each later one ends the container inside its own. So the suspect is handed
    /// outwards, until a closer stands right under its opener.
    fn close(&mut self, end: u64) {
        let (span, indent) = self.end_step(end);
        let own = self.innermost.line.indent;
        match indent {
            Some(indent) if indent == own => self.innermost.suspect = None,
            Some(indent) => self.mismatch(span, indent < own),
            None => {}
        }
        let suspect = self.innermost.suspect;
        self.innermost = self.outer.pop().unwrap_or_default();
        self.innermost.suspect = suspect.or(self.innermost.suspect);
    }

    fn mismatch(&mut self, span: Span, is_dedent: bool) {
        self.mismatches += 1;
        let opener = self.innermost.opener;
        self.innermost.suspect.get_or_insert(Suspect { opener, span, is_dedent });
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        let suspects = self.outwards().flat_map(|block| block.suspect);
        suspects.for_each(|suspect| anchors.add([suspect.opener].into_iter()));
    }
}
