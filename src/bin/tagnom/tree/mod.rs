//! `tagnom tree`

mod outline;
mod stored;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::failure::{Failure, is_unsafe};
use crate::input::{self, Reading};

#[derive(clap::Args)]
pub struct Arguments {
    /// `-` is standard input
    file: PathBuf,
    /// Print the form that serde stores a `Document` in
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, json, reading }: &Arguments) -> Result<(), Failure> {
    let input = input::open(file)?;
    let options = reading.options(file)?;
    let bytes = input::read_whole(file, input)?;
    let document = options.parse_bytes(&bytes).map_err(|error| Failure::input(file, error))?;
    let mut out = BufWriter::new(io::stdout().lock());
    let printed = if *json {
        stored::print(&document, reading.dialect(file)?, &mut out)
    } else {
        outline::print(&document, &mut out)
    };
    printed.and_then(|()| out.flush()).map_err(Failure::output)
}

/// Prints a text, with JSON's escapes for the characters that a terminal might act on.
fn print_safely(text: &str, out: &mut impl Write) -> io::Result<()> {
    let mut done = 0;
    for (at, character) in text.char_indices().filter(|&(_, character)| is_unsafe(character)) {
        write!(out, "{}\\u{:04x}", &text[done..at], u32::from(character))?;
        done = at + character.len_utf8();
    }
    out.write_all(&text.as_bytes()[done..])
}

fn quoted(text: &str) -> String {
    let escapes = [("\\", "\\\\"), ("\"", "\\\""), ("\n", "\\n"), ("\r", "\\r"), ("\t", "\\t")];
    format!(
        "\"{}\"",
        escapes.iter().fold(text.to_owned(), |text, (raw, escape)| text.replace(raw, escape))
    )
}
