//! `tagnom edit`. `arguments.rs` turns the call into steps, and `step.rs` applies one to a document.

mod arguments;
mod comments;
mod create;
mod insert;
mod last_step;
mod records;
mod rename;
mod set;
mod step;
mod target;

use std::collections::HashSet;
use std::path::Path;

pub use arguments::Arguments;
use arguments::Request;
use step::{Editor, Step};

use crate::failure::{Failure, Status, report};
use crate::input::{Input, or_standard};
use crate::messages::is_standard;
use crate::output::{self, Staged};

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
    let requests = match requests {
        Ok(requests) => requests,
        Err(failure) => return report(Err(failure)),
    };
    let mut status = Status::Fine;
    let mut staged = Vec::new();
    let mut seen = HashSet::new();
    // A file that has two names is edited once.
    for path in files.iter().filter(|path| identity(path).is_none_or(|file| seen.insert(file))) {
        status =
            status.max(report(edit(path, &requests, arguments).map(|file| staged.extend(file))));
    }
    if status == Status::Fine { report(output::commit(staged)) } else { status }
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<std::path::PathBuf> {
    path.canonicalize().ok()
}

/// Gives the file that is to be written, unless that is the input and would stay the same.
fn edit(
    path: &Path,
    requests: &[Request],
    arguments: &Arguments,
) -> Result<Option<Staged>, Failure> {
    let Arguments { selector, reading, .. } = arguments;
    let mut input = Input::open(path, reading)?;
    let steps = requests.iter().map(|request| Step::compile(request, selector, &mut input));
    let mut steps: Vec<Step<'_>> = steps.collect::<Result<_, _>>()?;
    let editor = Editor {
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
    let mut staged = None;
    if editor.has_many {
        staged = output::stage(destination, |out| {
            records::edit_each(&mut input, &editor, &mut steps, out)
        })?;
    } else {
        input.documents(|_, document| {
            let bytes = editor.apply(&mut steps, document)?.unwrap_or_default();
            staged =
                output::stage(destination, |out| out.write_all(&bytes).map_err(Failure::output))?;
            Ok(())
        })?;
    }
    let is_input = destination.is_some_and(|destination| identity(destination) == identity(path));
    Ok(staged.filter(|file| !(is_input && file.is_same())))
}
