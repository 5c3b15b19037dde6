//! Pieces of the input, made short and safe to show.

use alloc::format;
use alloc::string::String;

use crate::Position;

/// The position of an offset, and the text around it on its line.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "diagnostics"), allow(dead_code))]
pub(crate) struct Site {
    pub position: Position,
    pub line: String,
    /// Where the offset is in `line`.
    pub at: usize,
    pub is_cut_before: bool,
    pub is_cut_after: bool,
}

impl Site {
    /// How many characters are kept on each side.
    const REACH: usize = 48;

    pub fn new(text: &str, at: usize, position: Position) -> Option<Self> {
        let (before, after) = text.split_at_checked(at)?;
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let kept = (position.column - 1).min(Self::REACH);
        let head = before.chars().rev().take(kept).take_while(in_line);
        let head_count = head.clone().count();
        let head: usize = head.map(char::len_utf8).sum();
        let tail = after.chars().take(Self::REACH).take_while(in_line).map(char::len_utf8).sum();
        Some(Self {
            position,
            line: text[at - head..at + tail].into(),
            at: head,
            is_cut_before: head_count < position.column - 1,
            is_cut_after: after[tail..].chars().next().is_some_and(|next| in_line(&next)),
        })
    }
}

/// Whether a terminal might act on `character`, or reorder the text around it.
pub(super) fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` with the characters that a terminal might act on written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// `text` for a message: printable, shortened and in backticks.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}
