//! `tagnom edit`. `arguments.rs` turns the call into steps, and `step.rs` applies one to a document.

mod arguments;
mod create;
mod insert;
mod records;
mod rename;
mod set;
mod step;
mod target;

use std::path::Path;

pub use arguments::Arguments;
use arguments::Request;
use step::{Editor, Step};

use crate::failure::{Failure, Status, report};
use crate::input::{Input, or_standard};
use crate::messages::is_standard;
use crate::output;

/// `matches` are those of `arguments`, which know the order of the flags.
pub fn run(arguments: &Arguments, matches: &clap::ArgMatches) -> Status {
    let files = or_standard(&arguments.files);
    let problem = match arguments.in_place {
        true => files.iter().any(|path| is_standard(path)).then_some("`--in-place` needs a file"),
        false => (files.len() > 1).then_some("several files need `--in-place`"),
    };
    let requests = problem.map_or_else(
        || arguments.requests(matches),
        |problem| Err(Failure::Trouble(problem.into())),
    );
    match requests {
        Ok(requests) => files
            .iter()
            .map(|path| report(edit(path, &requests, arguments)))
            .max()
            .unwrap_or(Status::Fine),
        Err(failure) => report(Err(failure)),
    }
}

fn edit(path: &Path, requests: &[Request], arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { selector, reading, .. } = arguments;
    let mut input = Input::open(path, reading)?;
    let steps = requests.iter().map(|request| Step::compile(request, selector, &mut input));
    let editor = Editor {
        steps: steps.collect::<Result<_, _>>()?,
        selector,
        path,
        dialect: input.dialect,
        edition: reading.mark_edition(),
        // Only the last result has to be valid.
        options: reading.options(input.dialect, None, path, |xml| xml.validate(false))?,
        validating: reading.validates().then(|| input.options.clone()),
        has_many: input.has_many(),
    };
    let destination = arguments.output.as_deref().or(arguments.in_place.then_some(path));
    if editor.has_many {
        return output::write(destination, |out| records::edit_each(&mut input, &editor, out));
    }
    input.documents(|_, document| {
        let bytes = editor.apply(document)?.unwrap_or_default();
        output::write(destination, |out| out.write_all(&bytes).map_err(Failure::output))
    })
}
