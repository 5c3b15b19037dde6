//! `tagnom query`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tagnom::xpath::{ItemKind, Value};
use tagnom::{Dialect, Document, Error, Node, json};

use crate::failure::{Failure, Status, report};
use crate::input::{Input, or_standard};
use crate::messages::say;
use crate::messages::{is_standard, name};
use crate::pipe::Results;
use crate::reading::Reading;
use crate::selector::{Compiled, Selector, namespace_advice};

#[derive(clap::Args)]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    selector: Selector,
    /// Print strings bare, and elements as their text
    #[arg(short, long)]
    raw: bool,
    /// Put FILE:LINE:COLUMN before each result
    #[arg(short = 'n', long)]
    location: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Status {
    let mut status = Status::Fine;
    for path in or_standard(&arguments.files) {
        let mut printer = Printer {
            arguments,
            file: name(&path),
            out: Results::new(io::stdout().lock()),
            count: 0,
        };
        let outcome = printer.query(&path).and(printer.out.flush().map_err(Failure::output));
        let is_final = matches!(outcome, Err(Failure::Expression(_) | Failure::ClosedPipe));
        status = status.max(report(outcome));
        if is_final {
            break;
        }
    }
    status
}

struct Printer<'a> {
    arguments: &'a Arguments,
    file: String,
    out: Results,
    count: usize,
}

impl Printer<'_> {
    fn query(&mut self, path: &Path) -> Result<(), Failure> {
        let Arguments { selector, reading, .. } = self.arguments;
        let mut input = Input::open(path, reading)?;
        let compiled = selector.compile(&mut input)?;
        let may_stream = !input.is_in_lines() && !reading.repairs() && !reading.validates();
        let matches = match (&compiled, input.dialect) {
            (Compiled::XPath(query, _), Dialect::Xml | Dialect::Minixml)
                if may_stream && query.check_streaming().is_ok() =>
            {
                query.stream(input.reader())
            }
            (Compiled::JsonPath(query), Dialect::Json)
                if may_stream && query.check_streaming().is_ok() =>
            {
                query.stream(input.reader())
            }
            _ => {
                return input
                    .documents(|input, document| self.document(&compiled, input, &document));
            }
        };
        for found in matches.map_err(Failure::Expression)? {
            let found = found.map_err(|error| input.failure(error))?;
            let text = if input.dialect == Dialect::Json {
                self.json(found.node())
            } else {
                self.element(found.node(), &input)
            };
            self.print(Some(found.node()), &text.map_err(|error| input.failure(error))?)?;
        }
        if let (0, Compiled::XPath(_, Some((uri, other)))) = (self.count, &compiled) {
            let would_match = || {
                Input::open(path, reading).is_ok_and(|mut again| {
                    other.stream(again.reader()).is_ok_and(|mut all| all.next().is_some())
                })
            };
            if is_standard(path) || !path.is_file() || would_match() {
                say("hint", namespace_advice(uri));
            }
        }
        Ok(())
    }

    fn document(
        &mut self,
        compiled: &Compiled,
        input: &Input<'_>,
        document: &Document<'_>,
    ) -> Result<(), Failure> {
        let selector = &self.arguments.selector;
        match compiled {
            Compiled::JsonPath(query) => {
                for value in
                    selector.jsonpath(query, document).map_err(Failure::Expression)?.values()
                {
                    self.print(
                        Some(value),
                        &self.json(value).map_err(|error| input.failure(error))?,
                    )?;
                }
            }
            Compiled::XPath(query, _) => match selector
                .xpath(query, document)
                .map_err(Failure::Expression)?
            {
                Value::Nodes(items) => items.into_iter().try_for_each(|item| {
                    match item
                        .node()
                        .filter(|_| item.kind() == ItemKind::Element && !self.arguments.raw)
                    {
                        Some(element) => self.print(
                            Some(element),
                            &self.element(element, input).map_err(|error| input.failure(error))?,
                        ),
                        None => self.print(item.node(), &item.text()),
                    }
                })?,
                other => self.print(None, &other.text())?,
            },
        }
        selector.namespace_hint(compiled, document).inspect(|hint| say("hint", hint));
        Ok(())
    }

    fn element(&self, node: Node<'_>, input: &Input<'_>) -> Result<String, Error> {
        if self.arguments.raw { Ok(node.text().into()) } else { input.options.write(node) }
    }

    fn json(&self, node: Node<'_>) -> Result<String, Error> {
        match node.as_str().filter(|_| self.arguments.raw) {
            Some(text) => Ok(text.into()),
            None => json::write(node).or_else(|refusal| {
                json::convert(&node.into())
                    .and_then(|converted| json::write(converted.document()))
                    .or(Err(refusal))
            }),
        }
    }

    fn print(&mut self, node: Option<Node<'_>>, text: &str) -> Result<(), Failure> {
        self.count += 1;
        match (
            self.arguments.location,
            node.filter(|_| self.arguments.location).and_then(Node::position),
        ) {
            (true, Some(position)) => writeln!(self.out, "{}:{position}: {text}", self.file),
            (true, None) => writeln!(self.out, "{}: {text}", self.file),
            (false, _) => writeln!(self.out, "{text}"),
        }
        .map_err(Failure::output)
    }
}
