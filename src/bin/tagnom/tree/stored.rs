//! A tree in the form that serde stores a `Document` in.
//!
//! It is printed node by node, since `json::to_string` would hold many times the tree in memory.

use std::io::{self, Write};

use tagnom::{Dialect, Document, Node, Nodes, Value};

use super::{print_safely, quoted};

enum Task<'a> {
    Items { rest: Nodes<'a>, separator: &'static str },
    Text(&'static str),
}

impl<'a> Task<'a> {
    fn list(rest: Nodes<'a>) -> Self {
        Self::Items { rest, separator: "" }
    }
}

pub fn print(document: &Document<'_>, dialect: Dialect, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"format":1"#)?;
    if dialect == Dialect::Jinxml {
        print_entry("multimaps", "true", out)?;
    }
    let declaration = ("declaration", document.declaration().map(tagnom::json::to_string));
    for (key, value) in [declaration, ("doctype", document.doctype().map(tagnom::json::to_string))]
    {
        if let Some(value) = value {
            print_entry(key, &value.map_err(io::Error::other)?, out)?;
        }
    }
    let mut tasks =
        vec![Task::Text("]}\n"), Task::list(document.nodes()), Task::Text(r#","nodes":["#)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(text) => out.write_all(text.as_bytes())?,
            Task::Items { mut rest, separator } => {
                if let Some(node) = rest.next() {
                    out.write_all(separator.as_bytes())?;
                    print_head(node, out)?;
                    tasks.push(Task::Items { rest, separator: "," });
                    plan_members(node, &mut tasks);
                }
            }
        }
    }
    Ok(())
}

/// The last task is done first.
fn plan_members<'a>(node: Node<'a>, tasks: &mut Vec<Task<'a>>) {
    let list = |opening, items| [Task::Text("]"), Task::list(items), Task::Text(opening)];
    let is_element = matches!(node.value(), Value::Element { .. });
    tasks.push(Task::Text("}"));
    if is_element || matches!(node.value(), Value::List(_) | Value::Array(_) | Value::Object(_)) {
        tasks.extend(list(r#","children":["#, node.children()));
    }
    if is_element {
        tasks.extend(list(r#","attributes":["#, node.attributes()));
    }
}

/// All of a node but its members.
fn print_head(node: Node<'_>, out: &mut impl Write) -> io::Result<()> {
    let (kind, name, value) = match node.value() {
        Value::Null => ("null", None, None),
        Value::Bool(value) => ("bool", None, Some(value.to_string())),
        Value::Number(number) => ("number", None, Some(quoted(number.as_str()))),
        Value::String(text) => ("string", None, Some(quoted(text))),
        Value::Binary(binary) => ("binary", None, Some(quoted(binary.as_base64()))),
        Value::Symbol(text) => ("symbol", None, Some(quoted(text))),
        Value::Datetime(text) => ("datetime", None, Some(quoted(text))),
        Value::Decimal(number) => ("decimal", None, Some(quoted(number.as_str()))),
        Value::List(_) => ("list", None, None),
        Value::Array(_) => ("array", None, None),
        Value::Object(_) => ("object", None, None),
        Value::Element { name, .. } => ("element", Some(name), None),
        Value::Comment(text) => ("comment", None, Some(quoted(text))),
        Value::Pragma(text) => ("pragma", None, Some(quoted(text))),
        Value::Instruction { target, data } => ("instruction", Some(target), Some(quoted(data))),
        Value::Variable(name) => ("variable", Some(name), None),
        Value::Entity(name) => ("entity", Some(name), None),
        other => return Err(io::Error::other(format!("{other:?} has no stored form"))),
    };
    write!(out, r#"{{"kind":"{kind}","span":[{},{}]"#, node.span().start, node.span().end)?;
    for (key, text) in [("key", node.key()), ("name", name), ("namespace", node.namespace())] {
        text.map_or(Ok(()), |text| print_entry(key, &quoted(text), out))?;
    }
    value.map_or(Ok(()), |value| print_entry("value", &value, out))
}

fn print_entry(key: &str, json: &str, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#","{key}":"#)?;
    print_safely(json, out)
}
