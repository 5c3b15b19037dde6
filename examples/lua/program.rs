//! Reads a whole file, and prints it again. Only parentheses are added, so its comments and lines stay.

use tagnom::combinators::{State, line_comment, symbol};
use tagnom::nom::Parser;
use tagnom::nom::combinator::opt;
use tagnom::nom::sequence::preceded;
use tagnom::{Error, Span};

use super::statement::block;

/// Lua allows 200 levels. Each can take a few of ours, and in a debug build the stack of several.
const MAX_DEPTH: usize = 4000;
pub const STACK: usize = 64 << 20;

/// `while` and `for` are closed by way of their `do`.
const BRACKETS: &[(&str, &str)] = &[
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("do", "end"),
    ("if", "end"),
    ("function", "end"),
    ("repeat", "until"),
];

const OPAQUE: &[(&str, &str)] = &[
    ("--[[", "]]"),
    ("--[=[", "]=]"),
    ("--", "\n"),
    ("[[", "]]"),
    ("[=[", "]=]"),
    ("\"", "\""),
    ("'", "'"),
];

pub fn reprint(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    if let Ok(source) = str::from_utf8(bytes) {
        return reprint_text(source).map(String::into_bytes);
    }
    // Strings and comments may hold any bytes, and as Latin-1 each is a character.
    let (mark, bytes) = bytes.split_at(if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 });
    let text = reprint_text(&bytes.iter().copied().map(char::from).collect::<String>())?;
    Ok(mark.iter().copied().chain(text.chars().map(|character| character as u8)).collect())
}

/// `chunk ::= block`, after any first line that starts with `#`.
fn reprint_text(source: &str) -> Result<String, Error> {
    let state = State::new(source).max_depth(MAX_DEPTH).recovering(BRACKETS, OPAQUE);
    let mut chunk =
        preceded((opt(symbol("\u{FEFF}")), opt(line_comment("#"))), |input| block(&state, input));
    let operations = state.finish(chunk.parse(source)).into_result()?;
    Ok(with_parentheses(source, &operations.spans))
}

fn with_parentheses(source: &str, spans: &[Span]) -> String {
    let mut marks: Vec<(usize, char)> = spans
        .iter()
        .map(|span| span.range())
        .flat_map(|range| [(range.start, '('), (range.end, ')')])
        .collect();
    marks.sort_unstable();
    let mut text = String::with_capacity(source.len() + marks.len());
    let mut copied = 0;
    for (offset, mark) in marks {
        text.push_str(&source[copied..offset]);
        text.push(mark);
        copied = offset;
    }
    text + &source[copied..]
}
