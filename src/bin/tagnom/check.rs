//! `tagnom check`

use std::path::{Path, PathBuf};

use tagnom::{Dialect, Error, Event};

use crate::failure::{Failure, Status, name, report};
use crate::input::{Input, or_standard};
use crate::reading::Reading;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files or folders. None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { files, reading }: &Arguments) -> Status {
    let is_other = |path: &PathBuf| {
        reading.from.or(Dialect::from_path(path)).is_some_and(|dialect| dialect != Dialect::Xml)
    };
    let (mut pending, mut status) = (or_standard(files), Status::Fine);
    if reading.validates() && pending.iter().all(is_other) {
        return report(Err(Failure::Trouble(
            "`--validate` needs a file in the `xml` dialect".into(),
        )));
    }
    pending.reverse();
    while let Some(path) = pending.pop() {
        let outcome = if path.is_dir() {
            members(&path).map(|found| pending.extend(found))
        } else {
            check(&path, reading)
        };
        status = status.max(report(outcome));
    }
    status
}

/// The files with a known extension, and the folders, last first. Hidden ones and links to folders are left out.
fn members(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let entries: Result<Vec<_>, _> = std::fs::read_dir(folder).and_then(Iterator::collect);
    let mut paths: Vec<PathBuf> = entries
        .map_err(|error| Failure::file("read", folder, error))?
        .iter()
        .map(std::fs::DirEntry::path)
        .collect();
    paths.retain(|path| {
        let is_hidden =
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden
            && ((path.is_dir() && !path.is_symlink())
                || (path.is_file() && Dialect::from_path(path).is_some()))
    });
    paths.sort_by(|one, other| other.cmp(one));
    Ok(paths)
}

fn check(path: &Path, reading: &Reading) -> Result<(), Failure> {
    let mut input = Input::open(path, reading)?.with_progress();
    if input.is_in_lines() || reading.repairs() || (reading.validates() && !reading.many) {
        return input.documents(|_, _| Ok(()));
    }
    stream(&mut input).map_err(|error| input.failure(error))
}

fn stream(input: &mut Input<'_>) -> Result<(), Error> {
    let mut reader = input.reader();
    // Only a DOCTYPE allows unread entities, and it comes before the root.
    let (mut is_in_prolog, mut is_in_doubt) =
        (input.dialect == Dialect::Xml, input.doubts.is_mark_2018);
    while (is_in_prolog || is_in_doubt)
        && let Some((event, _)) = reader.next_event()?
    {
        match event {
            Event::Doctype(_) => is_in_doubt = true,
            Event::StartElement(_) => is_in_prolog = false,
            Event::Entity(_) | Event::Pragma(_) => {
                input.doubts.node(reader.take_subtree()?.root(), &name(input.path))
            }
            _ => {}
        }
    }
    reader.finish()
}
