//! Writes the trees of `format.rs`, and serde's objects and arrays.
//!
//! An entry of an object is a node. An array repeats that node, once for each item.

use tagnom::format::{Container, EventWriter, Input, Output};
use tagnom::nom::{Parser, combinator::all_consuming};
use tagnom::{Document, Error, Event, Number, json};

use super::tokens::{IN_LINE, identifier_string};

fn string(text: &str) -> String {
    if all_consuming(identifier_string).parse_complete(Input::from(text)).is_ok() {
        return text.into();
    }
    let escaped = text.chars().map(|next| match "\"\\\x08\x0C\n\r\t".find(next) {
        Some(index) => format!("\\{}", &"\"\\bfnrt"[index..=index]),
        None if IN_LINE.contains(next) => next.into(),
        None => format!("\\u{{{:x}}}", u32::from(next)),
    });
    format!("\"{}\"", String::from_iter(escaped))
}

/// In decimal, and with `E+` or `E-` before an exponent.
fn number(number: Number<'_>) -> Result<String, Error> {
    let value = number.as_f64();
    if !number.is_finite() {
        return Ok(if value.is_nan() {
            "#nan"
        } else if value > 0.0 {
            "#inf"
        } else {
            "#-inf"
        }
        .into());
    }
    let decimal = json::write(&Document::new(number))?;
    Ok(match decimal.split_once(['e', 'E']) {
        Some((digits, exponent)) if exponent.starts_with(['+', '-']) => {
            format!("{digits}E{exponent}")
        }
        Some((digits, exponent)) => format!("{digits}E+{exponent}"),
        None => decimal,
    })
}

/// A node whose line has not been written yet, since its type comes after its name among the events.
#[derive(Default)]
struct Line {
    annotation: String,
    name: String,
    arguments: String,
    properties: String,
}

/// What an open container stands for.
enum Open {
    Root,
    Node {
        has_block: bool,
    },
    /// The nodes of this name.
    Repeated(String),
    /// The object or array of a type annotation.
    Annotation,
}

#[derive(Default)]
pub struct Writer {
    open: Vec<Open>,
    line: Option<Line>,
    /// The key of the entry whose value is due.
    key: Option<String>,
    /// The start of the argument or property whose value is due, and whether it is a property.
    entry: (String, bool),
    /// How many blocks are open.
    level: usize,
    has_lines: bool,
}

impl Writer {
    fn write_line(&mut self, out: &mut Output<'_>) -> bool {
        let Some(Line { annotation, name, arguments, properties }) = self.line.take() else {
            return false;
        };
        if std::mem::replace(&mut self.has_lines, true) {
            out.new_line(self.level);
        }
        [annotation, name, arguments, properties].iter().for_each(|part| out.push(part));
        true
    }

    fn start_node(&mut self, name: &str, out: &mut Output<'_>) {
        if self.write_line(out) {
            let parent = self.open.iter_mut().rfind(|open| matches!(open, Open::Node { .. }));
            parent.into_iter().for_each(|parent| *parent = Open::Node { has_block: true });
            out.push(" {");
            self.level += 1;
        }
        self.line = Some(Line { name: string(name), ..Line::default() });
    }

    /// The name of the node that the value at hand makes, if it comes from an object or an array.
    fn node_name(&mut self) -> Option<String> {
        self.key.take().or(if let Some(Open::Repeated(name)) = self.open.last() {
            Some(name.clone())
        } else {
            None
        })
    }

    fn scalar(&mut self, text: &str, out: &mut Output<'_>) -> Result<(), Error> {
        let name = self.node_name().inspect(|name| self.start_node(name, out));
        let Some(line) = &mut self.line else {
            return Err(out.refuse("in KDL a value stands in a node, before its children"));
        };
        let (start, is_property) = std::mem::take(&mut self.entry);
        if out.container() == Some(Container::Array) && name.is_none() {
            line.annotation = format!("({text})");
        } else {
            if is_property { &mut line.properties } else { &mut line.arguments }
                .extend([" ", &start, text]);
        }
        if name.is_some() {
            self.write_line(out);
        }
        Ok(())
    }

    fn start(&mut self, event: Event<'_>, out: &mut Output<'_>) -> Result<Open, Error> {
        let is_type = self.entry.0 == format!("{}=", string(super::format::TYPE));
        Ok(match (event, self.node_name()) {
            (Event::StartElement(_) | Event::StartObject, _) if self.open.is_empty() => Open::Root,
            (Event::StartElement(name), None) if !self.entry.1 => {
                self.start_node(name.as_str(), out);
                Open::Node { has_block: false }
            }
            (Event::StartObject, Some(name)) => {
                self.start_node(&name, out);
                Open::Node { has_block: false }
            }
            (Event::StartArray, Some(name)) if out.container() != Some(Container::Array) => {
                Open::Repeated(name)
            }
            (Event::StartObject, None) if out.container() == Some(Container::Element) => {
                Open::Annotation
            }
            (Event::StartArray, None) if is_type => Open::Annotation,
            _ => return Err(out.refuse("KDL has no place for this container")),
        })
    }
}

impl EventWriter for Writer {
    fn event(&mut self, event: Event<'_>, out: &mut Output<'_>) -> Result<(), Error> {
        match event {
            Event::Null => self.scalar("#null", out)?,
            Event::Bool(value) => self.scalar(&format!("#{value}"), out)?,
            Event::Number(value) => self.scalar(&number(value)?, out)?,
            Event::String(text) => self.scalar(&string(text), out)?,
            Event::Attribute(key) if self.line.is_some() => {
                self.entry = (format!("{}=", string(key.as_str())), true)
            }
            Event::Key(key) if matches!(self.open.last(), Some(Open::Annotation)) => {
                self.entry.0 += &format!("({})", string(key.as_str()))
            }
            Event::Key(key) => self.key = Some(key.as_str().into()),
            Event::StartElement(_) | Event::StartObject | Event::StartArray => {
                let open = self.start(event, out)?;
                self.open.push(open);
            }
            Event::End => match self.open.pop() {
                Some(Open::Root) => out.new_line(0),
                Some(Open::Node { has_block: true }) => {
                    self.level -= 1;
                    out.new_line(self.level);
                    out.push("}");
                }
                Some(Open::Node { .. }) => _ = self.write_line(out),
                _ => {}
            },
            _ => return Err(out.refuse("KDL can't hold this")),
        }
        Ok(())
    }
}
