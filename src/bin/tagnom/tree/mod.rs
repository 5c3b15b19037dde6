//! `tagnom tree`
//!
//! This file reads the documents, and `outline` or `stored` prints them.

mod outline;
mod stored;

use std::io::{self, Write};
use std::path::PathBuf;

use tagnom::{Document, Node, NodeId};

use crate::failure::Failure;
use crate::input::Input;
use crate::messages::is_unsafe;
use crate::pipe::Results;
use crate::reading::Reading;

#[derive(clap::Args)]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(default_value = "-", hide_default_value = true)]
    file: PathBuf,
    /// Print the form that serde stores a `Document` in, one line for each value
    #[arg(short, long)]
    json: bool,
    /// Leave out the whitespace that only indents elements
    #[arg(short = 'w', long)]
    no_indentation: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, json, no_indentation, reading }: &Arguments) -> Result<(), Failure> {
    let mut out = Results::new(io::stdout().lock());
    let outcome = Input::open(file, reading)?.documents(|input, mut document| {
        if *no_indentation {
            indentation(&document)
                .into_iter()
                .try_for_each(|id| document.remove(id))
                .map_err(|error| input.failure(error))?;
        }
        if *json {
            stored::print(&document, input.dialect, &mut out)
        } else {
            outline::print(&document, &mut out)
        }
        .map_err(Failure::output)
    });
    outcome.and(out.flush().map_err(Failure::output))
}

/// The blank texts with a line break, outside mixed content.
fn indentation(document: &Document<'_>) -> Vec<NodeId> {
    let mut found = Vec::new();
    let mut pending = Vec::from([document.root()]);
    while let Some(element) = pending.pop() {
        let texts =
            element.children().filter(|child| child.key().is_none() && child.as_str().is_some());
        let texts: Vec<Node<'_>> = texts.collect();
        let is_kept =
            element.attribute("xml:space").is_some_and(|space| space.as_str() == Some("preserve"));
        if !is_kept && texts.iter().all(|text| text.text().trim_ascii().is_empty()) {
            let has_elements =
                element.name().is_some() && element.children().any(|child| child.name().is_some());
            found.extend(
                texts
                    .iter()
                    .filter(|text| has_elements && text.text().contains(['\n', '\r']))
                    .map(|text| text.id()),
            );
            pending.extend(element.children());
        }
    }
    found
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
