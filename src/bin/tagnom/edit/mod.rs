//! `tagnom edit`

mod set;
mod target;

use std::path::{Path, PathBuf};

use tagnom::json;

use crate::failure::{Failure, Status, report};
use crate::input::{Input, or_standard};
use crate::messages::{is_standard, name};
use crate::output;
use crate::reading::Reading;
use crate::selector::Selector;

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
        let targets = target::select(&compiled, selector, &document)?;
        if targets.is_empty() {
            let hint = selector
                .namespace_hint(&compiled, &document)
                .map_or(String::new(), |hint| format!("; {hint}"));
            return Err(Failure::Refusal(format!("nothing in {} matches{hint}", name(path))));
        }
        let is_markup = input.is_markup();
        let outcome = targets.iter().try_for_each(|target| match (&arguments.set, &typed) {
            (Some(text), _) => set::to_text(&mut document, target, text, is_markup),
            (_, Some(value)) => set::to_json(&mut document, target, value.root(), is_markup),
            _ => target.remove_from(&mut document, 0),
        });
        let bytes = outcome
            .and_then(|()| input.options.write_preserving_bytes(&document))
            .map_err(|error| input.failure(error))?;
        output::write(arguments.output.as_deref().or(arguments.in_place.then_some(path)), |out| {
            out.write_all(&bytes).map_err(Failure::output)
        })
    })
}
