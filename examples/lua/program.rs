//! Reads a whole file, and prints it again. Only parentheses are added, so its comments and lines stay.

use tagnom::combinators::{State, Tokens, line_comment};
use tagnom::{Error, ErrorKind, Span};

use super::lexer::lexemes;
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

/// What the grammar reads.
#[derive(Clone, Copy)]
pub enum Reading {
    Characters,
    Tokens,
}

pub fn reprint(bytes: &[u8], reading: Reading) -> Result<Vec<u8>, Error> {
    if let Ok(source) = str::from_utf8(bytes) {
        return reprint_text(source, reading).map(String::into_bytes);
    }
    // Strings and comments may hold any bytes, and as Latin-1 each is a character.
    let (mark, bytes) = bytes.split_at(if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 });
    let text = reprint_text(&bytes.iter().copied().map(char::from).collect::<String>(), reading)?;
    Ok(mark.iter().copied().chain(text.chars().map(|character| character as u8)).collect())
}

/// `chunk ::= block`, after any first line that starts with `#`.
fn reprint_text(source: &str, reading: Reading) -> Result<String, Error> {
    let state = State::new(source).max_depth(MAX_DEPTH).recovering(BRACKETS, OPAQUE);
    let text = source.strip_prefix('\u{FEFF}').unwrap_or(source);
    let chunk = line_comment::<_, ()>("#")(text).map_or(text, |(rest, _)| rest);
    let outcome = match reading {
        Reading::Characters => state.finish(block(&state, chunk)),
        Reading::Tokens => {
            let lexemes = lexemes(&state, source, source.len() - chunk.len());
            state.finish(block(&state, Tokens::new(&lexemes)))
        }
    };
    Ok(with_parentheses(source, &outcome.into_result()?.spans))
}

/// The line and the column of `error`. As in `luac`, the end is that of the file, and not of its last token.
pub fn position(error: &Error, bytes: &[u8]) -> (usize, usize) {
    if error.kind() != ErrorKind::UnexpectedEnd {
        return (error.line(), error.column());
    }
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']);
    let (count, last) = lines.fold((0, ""), |(count, _), line| (count + 1, line));
    (count, last.chars().count() + 1)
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
