//! `tagnom query`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tagnom::xpath::{ItemKind, Value};
use tagnom::{Dialect, Document, Error, Node, json};

use crate::expression::Language;
use crate::failure::{Failure, Status, report};
use crate::input::{Input, or_standard};
use crate::lone::ArrayPaths;
use crate::messages::{is_standard, name, say};
use crate::pipe::Results;
use crate::reading::Reading;
use crate::selector::{Compiled, Selector, namespace_advice};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("language").required(true))]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// An expression of XPath 1.0
    #[arg(short, long, value_name = "EXPR", group = "language", allow_hyphen_values = true)]
    xpath: Option<String>,
    /// A query of JSONPath (RFC 9535)
    #[arg(short, long, value_name = "EXPR", group = "language")]
    jsonpath: Option<String>,
    #[command(flatten)]
    selector: Selector,
    /// Print strings bare, and elements as their text
    #[arg(short, long)]
    raw: bool,
    /// Put FILE:LINE:COLUMN before each result
    #[arg(short = 'n', long)]
    location: bool,
    /// Print containers and elements in indented lines
    #[arg(short, long)]
    pretty: bool,
    /// Print only how many results each file has
    #[arg(short, long)]
    count: bool,
    /// End each result with a NUL, in place of a line break
    #[arg(short = '0', long)]
    null: bool,
    /// Exit with 1 if there is no result, or only `false`
    #[arg(long)]
    exit_status: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Status {
    let mut status = Status::Fine;
    let mut is_true = false;
    for path in or_standard(&arguments.files) {
        let mut printer = Printer {
            arguments,
            file: name(&path),
            out: Results::new(io::stdout().lock()),
            count: 0,
            is_first_false: false,
        };
        let outcome = printer.query(&path).and_then(|()| printer.print_count());
        let outcome = outcome.and(printer.out.flush().map_err(Failure::output));
        is_true |= printer.count > usize::from(printer.is_first_false);
        let is_final = matches!(outcome, Err(Failure::Expression(_) | Failure::ClosedPipe));
        status = status.max(report(outcome));
        if is_final {
            break;
        }
    }
    if arguments.exit_status && !is_true { status.max(Status::BadInput) } else { status }
}

struct Printer<'a> {
    arguments: &'a Arguments,
    file: String,
    out: Results,
    count: usize,
    is_first_false: bool,
}

impl Printer<'_> {
    fn query(&mut self, path: &Path) -> Result<(), Failure> {
        let Arguments { xpath, jsonpath, selector, reading, .. } = self.arguments;
        let mut input = Input::open(path, reading)?;
        let compiled = match (xpath, jsonpath) {
            (Some(text), _) => selector.compile(Language::XPath, text, &mut input)?,
            (_, text) => selector.compile(
                Language::JsonPath,
                text.as_deref().unwrap_or_default(),
                &mut input,
            )?,
        };
        let may_stream = !input.is_in_lines() && !reading.repairs() && !reading.validates();
        let matches = match (&compiled, input.dialect) {
            (Compiled::XPath(query, _), Dialect::Xml | Dialect::Minixml)
                if may_stream && query.check_streaming().is_ok() =>
            {
                query.stream(input.reader())
            }
            (Compiled::JsonPath(query), Dialect::Json | Dialect::Jsonc)
                if may_stream && query.check_streaming().is_ok() =>
            {
                query.stream(input.reader())
            }
            _ => {
                let mut array_paths = ArrayPaths::of(
                    jsonpath.as_deref().unwrap_or_default(),
                    selector,
                    input.dialect,
                );
                return input.documents(|input, document| {
                    array_paths.warn_of(&document, selector, &self.file);
                    self.document(&compiled, input, &document)
                });
            }
        };
        for found in matches.map_err(Failure::Expression)? {
            let found = found.map_err(|error| input.failure(error))?;
            let text = if input.is_json() {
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
                other => {
                    self.is_first_false |= self.count == 0 && other == Value::Boolean(false);
                    self.print(None, &other.text())?;
                }
            },
        }
        selector.namespace_hint(compiled, document).inspect(|hint| say("hint", hint));
        Ok(())
    }

    fn element(&self, node: Node<'_>, input: &Input<'_>) -> Result<String, Error> {
        match self.arguments {
            Arguments { count: true, .. } => Ok(String::new()),
            Arguments { raw: true, .. } => Ok(node.text().into()),
            Arguments { pretty: true, .. } => input.options.clone().pretty(true).write(node),
            _ => input.options.write(node),
        }
    }

    fn json(&self, node: Node<'_>) -> Result<String, Error> {
        let options = json::Options::new().pretty(self.arguments.pretty);
        match node.as_str().filter(|_| self.arguments.raw) {
            _ if self.arguments.count => Ok(String::new()),
            Some(text) => Ok(text.into()),
            None => options.write(node).or_else(|refusal| {
                options
                    .convert(&node.into())
                    .and_then(|converted| options.write(converted.document()))
                    .or(Err(refusal))
            }),
        }
    }

    fn print(&mut self, node: Option<Node<'_>>, text: &str) -> Result<(), Failure> {
        self.is_first_false |= self.count == 0 && node.and_then(Node::as_bool) == Some(false);
        self.count += 1;
        if self.arguments.count { Ok(()) } else { self.print_line(node, text) }
    }

    fn print_count(&mut self) -> Result<(), Failure> {
        if self.arguments.count { self.print_line(None, &self.count.to_string()) } else { Ok(()) }
    }

    fn print_line(&mut self, node: Option<Node<'_>>, text: &str) -> Result<(), Failure> {
        let Arguments { location, null, .. } = self.arguments;
        if *null && text.contains('\0') {
            return Err(Failure::Refusal(
                "a result holds a NUL, which `--null` would take for its end".into(),
            ));
        }
        let end = if *null { '\0' } else { '\n' };
        let written = match node.filter(|_| *location).and_then(Node::position) {
            Some(position) => write!(self.out, "{}:{position}: {text}{end}", self.file),
            None if *location => write!(self.out, "{}: {text}{end}", self.file),
            None => write!(self.out, "{text}{end}"),
        };
        written.map_err(Failure::output)
    }
}
