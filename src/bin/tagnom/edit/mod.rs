//! `tagnom edit`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use tagnom::xpath::{self, ItemKind};
use tagnom::{Dialect, Document, Error, Node, NodeId, Value, json};

use crate::failure::{Failure, Status, name, report};
use crate::input::{Input, is_standard, or_standard};
use crate::output;
use crate::reading::Reading;
use crate::selector::{Compiled, Selector};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("change").required(true))]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    selector: Selector,
    /// The new text. For a value that is no string or element, it is JSON if it reads as that
    #[arg(short, long, value_name = "VALUE", group = "change", allow_hyphen_values = true)]
    set: Option<String>,
    /// The new value, as JSON
    #[arg(long, value_name = "JSON", group = "change", allow_hyphen_values = true)]
    set_json: Option<String>,
    /// Remove what is selected
    #[arg(short, long, group = "change")]
    delete: bool,
    /// Write each file itself, in place of standard output
    #[arg(short, long, conflicts_with = "output")]
    in_place: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> Status {
    let files = or_standard(&arguments.files);
    let problem = match arguments.in_place {
        true => files.iter().any(|path| is_standard(path)).then_some("`--in-place` needs a file"),
        false => (files.len() > 1).then_some("several files need `--in-place`"),
    };
    match problem {
        Some(problem) => report(Err(Failure::Trouble(problem.into()))),
        None => {
            files.iter().map(|path| report(edit(path, arguments))).max().unwrap_or(Status::Fine)
        }
    }
}

fn edit(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let (mut input, selector) = (Input::open(path, &arguments.reading)?, &arguments.selector);
    if input.has_many() {
        return Err(Failure::Trouble("`edit` takes one document, not a sequence of values".into()));
    }
    let compiled = selector.compile(&mut input)?;
    let typed =
        arguments.set_json.as_deref().map(json::parse).transpose().map_err(Failure::Expression)?;
    input.documents(|input, mut document| {
        let ids = select(&compiled, selector, &document)?;
        if ids.is_empty() {
            let hint = selector
                .namespace_hint(&compiled, &document)
                .map_or(String::new(), |hint| format!("; {hint}"));
            return Err(Failure::Refusal(format!("nothing in {} matches{hint}", name(path))));
        }
        let is_markup = matches!(input.dialect, Dialect::Xml | Dialect::Minixml);
        let outcome = ids.into_iter().try_for_each(|id| match (&arguments.set, &typed) {
            _ if document.node(id).is_none() => Ok(()),
            (Some(text), _) => set(&mut document, id, text, is_markup),
            (_, Some(value)) => document.replace(id, value.root()).map(drop),
            _ => document.remove(id),
        });
        let bytes = outcome
            .and_then(|()| input.options.write_preserving_bytes(&document))
            .map_err(|error| input.failure(error))?;
        output::write(arguments.output.as_deref().or(arguments.in_place.then_some(path)), |out| {
            out.write_all(&bytes).map_err(Failure::output)
        })
    })
}

fn select(
    compiled: &Compiled,
    selector: &Selector,
    document: &Document<'_>,
) -> Result<Vec<NodeId>, Failure> {
    let nodes: Vec<Node<'_>> = match compiled {
        Compiled::JsonPath(query) => {
            selector.jsonpath(query, document).map_err(Failure::Expression)?.nodes()
        }
        Compiled::XPath(query, _) => {
            match selector.xpath(query, document).map_err(Failure::Expression)? {
                xpath::Value::Nodes(items)
                    if items.iter().all(|item| item.kind() != ItemKind::Namespace) =>
                {
                    items.into_iter().filter_map(xpath::Item::node).collect()
                }
                _ => {
                    return Err(Failure::Trouble(
                        "`edit` needs an expression that selects elements, attributes or text"
                            .into(),
                    ));
                }
            }
        }
    };
    let mut seen = HashSet::new();
    Ok(nodes.into_iter().map(Node::id).filter(|id| seen.insert(*id)).collect())
}

/// Text stays text, so that the version `1.10` is not taken for a number.
fn set(document: &mut Document<'_>, id: NodeId, text: &str, is_markup: bool) -> Result<(), Error> {
    let value = document.node(id).map(Node::value);
    if let (Some(Value::Decimal(_)), Some(number)) = (&value, tagnom::Number::new(text)) {
        return document.replace(id, Document::decimal(number)).map(drop);
    }
    let is_typed = !is_markup
        && matches!(
            value,
            Some(
                Value::Null
                    | Value::Bool(_)
                    | Value::Number(_)
                    | Value::Array(_)
                    | Value::Object(_)
                    | Value::List(_)
            )
        );
    match json::parse(text) {
        Ok(new) if is_typed => document.replace(id, new.root()).map(drop),
        _ if is_typed => document.replace(id, text).map(drop),
        _ => document.set_text(id, text),
    }
}
