//! A tree as indented lines, one for each node.

use std::io::{self, Write};

use tagnom::{Document, Node, Value};

use super::{print_safely, quoted};

pub fn print(document: &Document<'_>, out: &mut impl Write) -> io::Result<()> {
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
        print_line(&format!("declaration{}", parts.collect::<String>()), out)?;
    }
    if let Some(doctype) = document.doctype() {
        print_line(&format!("doctype {}", doctype.name()), out)?;
    }
    let mut due: Vec<(Node<'_>, usize)> = document.nodes().rev().map(|node| (node, 0)).collect();
    while let Some((node, level)) = due.pop() {
        write!(out, "{:1$}", "", 2 * level.min(MAX_INDENT))?;
        if level > MAX_INDENT {
            write!(out, "({level}) ")?;
        }
        print_line(&describe(node), out)?;
        due.extend(
            node.attributes().chain(node.children()).rev().map(|member| (member, level + 1)),
        );
    }
    Ok(())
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
        Value::Binary(binary) => format!("binary {}", binary.as_base64()),
        Value::Symbol(text) => format!("symbol {}", word(text)),
        Value::Datetime(text) => format!("datetime {}", quoted(text)),
        Value::Decimal(number) => format!("decimal {number}"),
        Value::List(_) => "list".into(),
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

fn print_line(line: &str, out: &mut impl Write) -> io::Result<()> {
    print_safely(line, out)?;
    writeln!(out)
}
