//! `tagnom tree`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use tagnom::{Document, Node, Value};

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
        let text =
            tagnom::json::to_string(&document).map_err(|error| Failure::input(file, error))?;
        print_safely(&text, &mut out)
    } else {
        print_outline(&document, &mut out)
    };
    printed.and_then(|()| out.flush()).map_err(Failure::output)
}

/// Prints a line, with JSON's escapes for the characters that a terminal might act on.
fn print_safely(line: &str, out: &mut impl Write) -> io::Result<()> {
    let mut done = 0;
    for (at, character) in line.char_indices().filter(|&(_, character)| is_unsafe(character)) {
        write!(out, "{}\\u{:04x}", &line[done..at], u32::from(character))?;
        done = at + character.len_utf8();
    }
    writeln!(out, "{}", &line[done..])
}

fn print_outline(document: &Document<'_>, out: &mut impl Write) -> io::Result<()> {
    /// Deeper levels are numbered, as indenting them would give output of quadratic size.
    const MAX_INDENT: usize = 40;

    if let Some(declaration) = document.declaration() {
        let standalone = declaration.standalone().map(|yes| if yes { "yes" } else { "no" });
        let parts = [
            ("version", declaration.version()),
            ("encoding", declaration.encoding()),
            ("standalone", standalone),
        ];
        let parts =
            parts.into_iter().filter_map(|(name, value)| Some(format!(" {name}={}", value?)));
        print_safely(&format!("declaration{}", parts.collect::<String>()), out)?;
    }
    if let Some(doctype) = document.doctype() {
        print_safely(&format!("doctype {}", doctype.name()), out)?;
    }
    let mut due: Vec<(Node<'_>, usize)> = document.nodes().rev().map(|node| (node, 0)).collect();
    while let Some((node, level)) = due.pop() {
        write!(out, "{:1$}", "", 2 * level.min(MAX_INDENT))?;
        if level > MAX_INDENT {
            write!(out, "({level}) ")?;
        }
        print_safely(&describe(node), out)?;
        due.extend(
            node.attributes().chain(node.children()).rev().map(|member| (member, level + 1)),
        );
    }
    Ok(())
}

fn quoted(text: &str) -> String {
    let escapes = [("\\", "\\\\"), ("\"", "\\\""), ("\n", "\\n"), ("\r", "\\r"), ("\t", "\\t")];
    format!(
        "\"{}\"",
        escapes.iter().fold(text.to_owned(), |text, (raw, escape)| text.replace(raw, escape))
    )
}

/// In quotes unless it is one word.
fn word(text: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_-.:$".contains(character);
    if !text.is_empty() && text.chars().all(is_plain) { text.into() } else { quoted(text) }
}

fn describe(node: Node<'_>) -> String {
    let value = match node.value() {
        Value::Null => "null".into(),
        Value::Bool(value) => value.to_string(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => quoted(text),
        Value::Array(_) => "array".into(),
        Value::Object(_) => "object".into(),
        Value::Element { name, .. } => format!("element {}", word(name)),
        Value::Comment(text) => format!("comment {}", quoted(text)),
        Value::Pragma(text) => format!("pragma {}", quoted(text)),
        Value::Instruction { target, data } => {
            format!("instruction {} {}", word(target), quoted(data))
        }
        Value::Variable(name) => format!("variable {}", word(name)),
        Value::Entity(name) => format!("entity {}", word(name)),
        other => format!("{other:?}"),
    };
    match node.key() {
        Some(key) => {
            format!("{}{}: {value}", if node.is_attribute() { "@" } else { "" }, word(key))
        }
        None => value,
    }
}
