//! Lines and columns, worked out from offsets on request.
//!
//! nom_locate would not do: it ends no line at CR, and its columns take quadratic time on one long line.

use alloc::vec::Vec;
use core::fmt;

/// A line and a column, both from 1. Columns count characters; CR, LF and CRLF each end a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// An offset together with its position, which can be moved forward over text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Locator {
    pub offset: u64,
    pub position: Position,
    after_return: bool,
}

impl Locator {
    pub const START: Self =
        Self { offset: 0, position: Position { line: 1, column: 1 }, after_return: false };

    /// Moves over `bytes`, which may end inside a character or a CRLF.
    pub fn advance(&mut self, bytes: &[u8]) {
        let is_start = self.offset == 0;
        self.offset += bytes.len() as u64;
        let Some(&last) = bytes.last() else { return };
        let mut line = bytes;
        if is_start {
            line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
        }
        if let Some(last_break) = memchr::memrchr2(b'\n', b'\r', line) {
            let feeds = memchr::memchr_iter(b'\n', line).count();
            let returns = memchr::memchr_iter(b'\r', line);
            let lone_returns = returns.filter(|&at| line.get(at + 1) != Some(&b'\n')).count();
            let counted_before = usize::from(self.after_return && bytes[0] == b'\n');
            let breaks = feeds + lone_returns - counted_before;
            self.position = Position { line: self.position.line.saturating_add(breaks), column: 1 };
            line = &line[last_break + 1..];
        }
        let characters = line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        self.position.column = self.position.column.saturating_add(characters);
        self.after_return = last == b'\r';
    }
}

/// Locators at even steps through a text, so that any look-up takes constant time.
#[derive(Clone, Debug)]
pub(crate) struct LineIndex(Vec<Locator>);

impl LineIndex {
    const STRIDE: usize = 512;

    pub fn new(text: &[u8], mut locator: Locator) -> Self {
        let mut stops = Vec::with_capacity(text.len() / Self::STRIDE + 1);
        stops.push(locator);
        for chunk in text.chunks_exact(Self::STRIDE) {
            locator.advance(chunk);
            stops.push(locator);
        }
        Self(stops)
    }

    /// The position of `text[index]`.
    pub fn position(&self, text: &[u8], index: usize) -> Option<Position> {
        self.locator(text, index).map(|locator| locator.position)
    }

    pub fn locator(&self, text: &[u8], index: usize) -> Option<Locator> {
        let mut locator = *self.0.get(index / Self::STRIDE)?;
        locator.advance(text.get(index - index % Self::STRIDE..index)?);
        Some(locator)
    }
}
