//! Finds a file's dialect from its extension, or from its first bytes.

use std::io::{self, Cursor, Read};
use std::path::Path;

use tagnom::Dialect;

use crate::failure::Failure;
use crate::messages::name;

/// How much whitespace is looked past for the first two characters.
const MAX_HEAD: usize = 64 << 10;

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub fn dialect_of(path: &Path, bytes: &mut Box<dyn Read>) -> Result<Dialect, Failure> {
    let trouble = |advice: &str| {
        Failure::Trouble(format!("can't tell the dialect of {}; {advice}", name(path)))
    };
    if has_extension(path, &["mk"]) {
        return Err(trouble(
            "makefiles end in .mk too, so for Mark say `--from mark`, and for today's also `--edition 1.0`",
        ));
    }
    if has_extension(path, &["dtd"]) {
        return Err(trouble(
            "a .dtd file is a DTD and no document; validate a document against it with `--dtd FILE`",
        ));
    }
    if let Some(dialect) = Dialect::from_path(path) {
        return Ok(dialect);
    }
    let dialect = peek(bytes, sniff).map_err(|error| Failure::file("read", path, error))?;
    let names: Vec<&str> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
    dialect.ok_or_else(|| trouble(&format!("name it with `--from` ({})", names.join(", "))))
}

/// The dialect that the first two characters show. It reads no more than it must, since a pipe may wait.
fn sniff(bytes: &mut Recording<'_>) -> io::Result<Option<Dialect>> {
    // Whitespace, a byte-order mark, or the zeros of UTF-16 and UTF-32.
    let is_padding = |byte: &u8| b" \t\r\n\0\xEF\xBB\xBF\xFE\xFF".contains(byte);
    loop {
        let is_all = bytes.read(&mut [0; 4096])? == 0 || bytes.head.len() > MAX_HEAD;
        let mut characters = bytes.head.iter().copied().filter(|byte| !is_padding(byte));
        return Ok(match (characters.next(), characters.next()) {
            // XML's decoder names what an archive or another binary file is.
            (Some(b'<' | 0x1F), _)
            | (Some(b'P'), Some(b'K'))
            | (Some(b'b'), Some(b'p'))
            | (Some(b'L'), Some(b'o')) => Some(Dialect::Xml),
            (Some(b'[' | b'"' | b'-' | b'0'..=b'9'), _)
            | (Some(b'{'), Some(b'"' | b'}'))
            | (Some(b't'), Some(b'r'))
            | (Some(b'f'), Some(b'a'))
            | (Some(b'n'), Some(b'u')) => Some(Dialect::Json),
            (_, None) if !is_all => continue,
            _ => None,
        });
    }
}

/// Keeps what is read through it.
pub struct Recording<'a> {
    source: &'a mut dyn Read,
    head: Vec<u8>,
}

impl Read for Recording<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&count| self.head.extend(&buffer[..count]))
    }
}

/// Lets `look` read from the start, and then puts back what it has read.
pub fn peek<T>(bytes: &mut Box<dyn Read>, look: impl FnOnce(&mut Recording<'_>) -> T) -> T {
    let mut recording = Recording { source: bytes, head: Vec::new() };
    let answer = look(&mut recording);
    let head = Cursor::new(recording.head);
    let rest = std::mem::replace(bytes, Box::new(io::empty()));
    *bytes = Box::new(head.chain(rest));
    answer
}
