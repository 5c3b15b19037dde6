//! Follows the events with their indentation, and notes the places where a slip may have passed unnoticed.
//!
//! In `{"a": {"x": 1, "b": 2}` nothing is wrong until the input ends. But if `"b"` starts a line that is no
//! further in than `"a"`, the closer was most likely due before it. That place is a suspect. It counts for
//! nothing until an error comes that it would explain.

use alloc::vec::Vec;

use super::closer::Closer;
use crate::combinators::{is_blank, is_space, opaque_token};
use crate::read::engine::{Anchors, Tags, TextCursor};
use crate::{Event, Span};

#[derive(Clone, PartialEq)]
pub(super) enum Slip {
    /// The closer of this sort of container.
    MissingCloser(&'static str),
    /// An end tag without its slash, which has opened an element.
    MissingSlash,
    StrayCloser(Closer),
    OpenString,
}

#[derive(Clone)]
pub(super) struct Suspect {
    pub slip: Slip,
    /// The opener, or the token that is wrong.
    pub token: Span,
    /// The offset up to which the input was read as it was meant.
    pub good_until: u64,
    /// Whether it follows from an error that has been reported.
    pub is_known: bool,
}

pub(super) struct Open {
    pub opener: Span,
    what: &'static str,
    pub closer: Closer,
    /// The line of its opener.
    pub line: Line,
    has_members: bool,
    has_deeper_lines: bool,
    pub is_guess: bool,
    pub suspect: Option<Suspect>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Line {
    pub start: u64,
    pub indent: usize,
}

impl Line {
    pub fn starts_with(self, offset: u64) -> bool {
        offset == self.start + self.indent as u64
    }
}

pub(super) fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

pub(super) struct Outline {
    tags: Tags,
    /// The top level, and then the open containers.
    pub open: Vec<Open>,
    /// The line of the latest token.
    pub line: Line,
    /// The offset up to which line breaks have been looked for.
    scanned: u64,
    /// The offset at which the latest token ends.
    pub end: u64,
    /// Whether that token has ended a container.
    pub follows_end: bool,
    /// A string over several lines that seems to end at the opening quote of another.
    pub open_string: Option<Suspect>,
    /// Whether text follows that quote at once. If not, the suspect lasts only until a key or a closer is read.
    is_string_certain: bool,
}

impl Outline {
    pub fn new(tags: Tags) -> Self {
        let mut outline = Self {
            tags,
            open: Vec::new(),
            line: Line::default(),
            scanned: 0,
            end: 0,
            follows_end: false,
            open_string: None,
            is_string_certain: false,
        };
        outline.push(Span::default(), "", Closer::Unknown);
        outline
    }

    pub fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub fn innermost(&self) -> &Open {
        &self.open[self.depth()]
    }

    pub fn innermost_mut(&mut self) -> &mut Open {
        let depth = self.depth();
        &mut self.open[depth]
    }

    /// The container around the innermost, or the top level.
    pub fn parent(&self) -> &Open {
        &self.open[self.depth().saturating_sub(1)]
    }

    fn push(&mut self, opener: Span, what: &'static str, closer: Closer) {
        let line = self.line;
        self.open.push(Open {
            opener,
            what,
            closer,
            line,
            has_members: false,
            has_deeper_lines: false,
            is_guess: false,
            suspect: None,
        });
    }

    /// Moves [`line`](Self::line) on to that of `offset`.
    pub fn reach(&mut self, offset: u64, cursor: &TextCursor<'_>) {
        let from = self.scanned.max(cursor.start());
        let passed = cursor.text_in(Span { start: from, end: offset });
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', passed.as_bytes()) {
            self.line = Line { start: from + at as u64 + 1, indent: indent_of(&passed[at + 1..]) };
        } else if self.scanned == 0 {
            self.line.indent = indent_of(passed);
        }
        self.scanned = self.scanned.max(offset);
    }

    pub fn follow(&mut self, event: &Event<'_>, span: Span, cursor: &TextCursor<'_>) {
        let mut written = cursor.text_in(span);
        let is_text = self.tags == Tags::AmongText && matches!(event, Event::String(_));
        if is_text {
            written = written.trim_end_matches(is_space);
        }
        // XML's attributes lie inside their tag, and all that an entity gives lies at its reference.
        let is_token = span.start >= self.end && !is_blank(written);
        if is_token {
            self.reach(span.start, cursor);
        }
        if !self.is_string_certain && matches!(event, Event::Key(_) | Event::End) {
            self.open_string = None;
        }
        if let Event::End = event {
            self.close(span, is_token);
        } else if is_token {
            if self.line.starts_with(span.start) {
                self.note_line();
            }
            self.innermost_mut().has_members = true;
            if !is_text && memchr::memchr2(b'\n', b'\r', written.as_bytes()).is_some() {
                self.note_long_token(event, span, cursor);
            }
        }
        if event.opens() {
            let what = match event {
                Event::StartArray => "array",
                Event::StartObject => "object",
                Event::StartList => "list",
                _ => "element",
            };
            self.push(span, what, Closer::of(event, written, self.tags));
        }
        if is_token {
            self.end = span.start + written.len() as u64;
        }
        if is_token || matches!(event, Event::End) {
            self.follows_end = matches!(event, Event::End);
        }
    }

    /// Judges the latest line, which starts with a member of the innermost container.
    pub fn note_line(&mut self) {
        if self.line.indent > self.innermost().line.indent {
            self.innermost_mut().has_deeper_lines = true;
        } else if self.depth() > 1
            && self.is_in_indented_text()
            && self.innermost().suspect.is_none()
        {
            self.innermost_mut().suspect = self.missing_closer();
        }
    }

    /// Whether indentation means something here. In a plist, the root's child is not indented.
    pub fn is_in_indented_text(&self) -> bool {
        let innermost = self.innermost();
        innermost.has_deeper_lines
            || self.parent().has_deeper_lines
            || innermost.line == self.parent().line
    }

    /// The innermost container, as one that should have ended with the latest token.
    pub fn missing_closer(&self) -> Option<Suspect> {
        let innermost = self.innermost();
        let parent = self.parent();
        // The draft of JinXML may omit the name, as in `</+>`.
        let lacks_slash = matches!(&innermost.closer, Closer::EndTag(name) if name == "+" || innermost.closer == parent.closer)
            && innermost.line.indent == parent.line.indent
            && !innermost.has_members;
        (innermost.closer != Closer::Unknown).then(|| Suspect {
            slip: if lacks_slash {
                Slip::MissingSlash
            } else {
                Slip::MissingCloser(innermost.what)
            },
            token: if lacks_slash { innermost.opener } else { Span::at(innermost.opener.start, 1) },
            good_until: if lacks_slash { innermost.opener.start } else { self.end },
            is_known: innermost.is_guess,
        })
    }

    /// Once a closer is missing, each later one ends the container inside its own. So the suspect is handed
    /// outwards, until a closer stands right under its opener.
    fn close(&mut self, span: Span, is_token: bool) {
        let indent =
            Some(self.line.indent).filter(|_| is_token && self.line.starts_with(span.start));
        // After `{"a": {` and a line break, a closer that is further out is that of the outer one.
        let is_further_out = indent.is_some_and(|indent| indent < self.innermost().line.indent);
        if is_further_out && self.innermost().suspect.is_none() {
            self.innermost_mut().suspect = self.missing_closer();
        }
        let depth = self.depth();
        let Some(closed) = self.open.pop_if(|_| depth > 0) else { return };
        if !is_token || indent == Some(closed.line.indent) {
            return;
        }
        let parent = self.innermost_mut();
        match closed.suspect {
            Some(suspect @ Suspect { slip: Slip::MissingSlash, .. }) => {
                parent.suspect = Some(suspect)
            }
            Some(suspect)
                if parent.closer == closed.closer
                    || matches!(suspect.slip, Slip::StrayCloser(_)) =>
            {
                parent.suspect.get_or_insert(suspect);
            }
            _ if indent.is_some_and(|indent| indent > closed.line.indent) => {
                let slip = Slip::StrayCloser(closed.closer);
                parent.suspect.get_or_insert(Suspect {
                    slip,
                    token: span,
                    good_until: span.start,
                    is_known: false,
                });
            }
            _ => {}
        }
    }

    /// Judges a token that goes over several lines.
    fn note_long_token(&mut self, event: &Event<'_>, span: Span, cursor: &TextCursor<'_>) {
        let written = cursor.text_in(span);
        // In the Mark of 2018, `{b "x"]` and the parent's `}` make a pragma.
        if let (Event::Pragma(_), Some(first_line)) = (event, written.find(['\n', '\r'])) {
            let last_line = written.rsplit(['\n', '\r']).next().unwrap_or_default();
            if indent_of(last_line) < self.line.indent {
                let slip = Slip::MissingCloser("element");
                let token = Span::at(span.start, 1);
                let good_until = span.start + first_line as u64;
                self.innermost_mut().suspect.get_or_insert(Suspect {
                    slip,
                    token,
                    good_until,
                    is_known: false,
                });
            }
            return;
        }
        let quotes = [("\"", "\""), ("'", "'")];
        let is_left_open = opaque_token(&quotes, written).is_some_and(|token| token.is_left_open);
        let before_closer = written.as_bytes()[written.len().saturating_sub(2)];
        if is_left_open && self.open_string.is_none() && b" \t\r\n:=,([{<>".contains(&before_closer)
        {
            let token = Span::at(span.start, 1);
            self.open_string = Some(Suspect {
                slip: Slip::OpenString,
                token,
                good_until: span.start,
                is_known: false,
            });
            self.is_string_certain = cursor
                .text_from(span.end)
                .starts_with(|next| !is_space(next) && !",;:=)]}>/<".contains(next));
        }
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        let suspects = self.open.iter().flat_map(|open| &open.suspect).chain(&self.open_string);
        suspects.for_each(|suspect| anchors.add([suspect.token.start].into_iter()));
    }
}
