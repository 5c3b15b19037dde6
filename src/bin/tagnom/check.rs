//! `tagnom check`

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::thread;

use tagnom::{Dialect, Error, ErrorKind, Event, Reader};

use crate::failure::{Failure, Status, report};
use crate::input::{Input, MAX_ERRORS, or_standard};
use crate::messages::{holding_messages, is_standard, name, print, show_errors, warn};
use crate::reading::Reading;
use crate::warnings::Slips;

/// Bad input up to these sizes is held whole, since only then can recovery try repairs. A pipe must be held before
/// it is known to be bad.
const HELD_FILE: u64 = 64 << 20;
const HELD_PIPE: u64 = 2 << 20;

/// Files up to this size are checked side by side.
const SMALL_FILE: u64 = 16 << 20;

/// How many files are checked side by side before any message about them is shown.
const BATCH: usize = 256;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files or folders. None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Stop a file after this many errors
    #[arg(long, value_name = "COUNT", default_value_t = MAX_ERRORS, value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    max_errors: usize,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { files, max_errors, reading }: &Arguments) -> Status {
    let is_other = |path: &PathBuf| {
        reading.from.or(Dialect::from_path(path)).is_some_and(|dialect| dialect != Dialect::Xml)
    };
    let mut pending = or_standard(files);
    let mut status = Status::Fine;
    if reading.validates() && pending.iter().all(is_other) {
        return report(Err(Failure::Trouble(
            "`--validate` needs a file in the `xml` dialect".into(),
        )));
    }
    // Its notes must not go with whichever file happens to need it first. An error comes again for each file.
    _ = reading.catalog();
    let check_file = |path: &Path| report(check(path, *max_errors, reading));
    pending.reverse();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            status = status.max(report(members(&path).map(|found| pending.extend(found))));
            continue;
        }
        let mut batch = Vec::from([path]);
        while let Some(next) = pending.pop_if(|next| batch.len() < BATCH && !next.is_dir()) {
            batch.push(next);
        }
        for (path, outcome) in batch.iter().zip(check_small_files(&batch, check_file)) {
            let (own, messages) = outcome.unwrap_or_else(|| (check_file(path), String::new()));
            print(&messages);
            status = status.max(own);
        }
    }
    status
}

/// Checks the small files among `paths` on all cores, and gives the status and the messages of each. The others
/// are left to the caller, since they may show progress or wait for input.
fn check_small_files(
    paths: &[PathBuf],
    check_file: impl Fn(&Path) -> Status + Sync,
) -> Vec<Option<(Status, String)>> {
    let outcomes: Vec<OnceLock<_>> = paths.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(path) = paths.get(index) else { return };
            let is_small = |file: std::fs::Metadata| file.is_file() && file.len() <= SMALL_FILE;
            if !is_standard(path) && path.metadata().is_ok_and(is_small) {
                outcomes[index].get_or_init(|| holding_messages(|| check_file(path)));
            }
        }
    };
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if paths.len() > 1 && *CORES > 1 {
        thread::scope(|scope| {
            for _ in 1..paths.len().min(*CORES) {
                // If no thread can be had, this one does the work.
                _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
    outcomes.into_iter().map(OnceLock::into_inner).collect()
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

fn check(path: &Path, max_errors: usize, reading: &Reading) -> Result<(), Failure> {
    let open = || {
        let mut input = Input::open(path, reading)?.with_progress();
        input.max_errors = max_errors;
        // One more shows whether there are more.
        input.options = input.options.max_errors(max_errors.saturating_add(1));
        Ok(input)
    };
    let mut input: Input<'_> = open()?;
    if input.has_only_comments() {
        return Ok(());
    }
    // Only these let values stand without a separator.
    let may_hide_slips = matches!(input.dialect, Dialect::Jinxml | Dialect::Mark);
    let needs_tree = reading.repairs() || (reading.validates() && !reading.many);
    if input.is_in_lines() || (needs_tree && reading.many) {
        return input.documents(|_, _| Ok(()));
    }
    let mut errors = Errors { input_name: name(path), left: max_errors, max_errors };
    // Most files are good, and the quickest way to know is without recovery.
    if input.is_file() && !needs_tree {
        let reader = input.reader();
        input.doubts.slips = may_hide_slips.then(Slips::default);
        match stream(&mut input, reader, false, &mut |error| Err(Failure::input(path, error))) {
            Err(Failure::Input(..)) => input = open()?.with_doubts(input.doubts),
            outcome => return outcome.map(|()| tell_slips(&input)),
        }
    }
    let may_hold = !reading.many && reading.max_token.is_none();
    if needs_tree
        || (may_hold && input.fits(if input.is_file() { HELD_FILE } else { HELD_PIPE })?)
    {
        let bytes = input.read_whole()?;
        input.doubts.slips = may_hide_slips.then(Slips::default);
        match input.options.parse_bytes_recovering(&bytes).into_result() {
            Ok(document) => input.warn_of(&document),
            Err(error) => errors.show(&error)?,
        }
    } else {
        let reader = input.reader().recovering();
        // JinXML's `<+>` can be checked, but not given as an event.
        let is_live = reading.many && input.dialect != Dialect::Jinxml;
        input.doubts.slips = (input.dialect == Dialect::Mark).then(Slips::default);
        stream(&mut input, reader, is_live, &mut |error| match error.kind() {
            ErrorKind::Io => Err(Failure::input(path, error)),
            _ => errors.show(&error),
        })?;
    }
    if errors.left < max_errors {
        return Err(Failure::Reported);
    }
    tell_slips(&input);
    Ok(())
}

fn tell_slips(input: &Input<'_>) {
    input.doubts.slips.iter().flat_map(|slips| &slips.warnings).for_each(warn);
}

/// The errors of one file.
struct Errors {
    input_name: String,
    /// How many more may be shown.
    left: usize,
    max_errors: usize,
}

impl Errors {
    fn show(&mut self, error: &Error) -> Result<(), Failure> {
        show_errors(error.all().take(self.left), &self.input_name);
        let too_many = || {
            Failure::Stopped(format!(
                "{} has more than {} errors",
                self.input_name, self.max_errors
            ))
        };
        self.left = self.left.checked_sub(error.all().count()).ok_or_else(too_many)?;
        Ok(())
    }
}

/// Reads all of `reader`. If it `is_live`, each error is given as soon as it is found.
fn stream(
    input: &mut Input<'_>,
    mut reader: Reader<'_>,
    is_live: bool,
    on_error: &mut dyn FnMut(Error) -> Result<(), Failure>,
) -> Result<(), Failure> {
    // Only a DOCTYPE allows unread entities, and it comes before the root.
    let mut is_in_prolog = input.dialect == Dialect::Xml;
    let mut is_in_doubt = input.doubts.slips.is_some();
    while is_live || is_in_prolog || is_in_doubt {
        match reader.next_event() {
            Ok(Some((Event::Doctype(_), _))) => is_in_doubt = true,
            Ok(Some((Event::StartElement(_), _))) => is_in_prolog = false,
            Ok(Some((event, span))) => {
                let Some(doubt) = input.doubts.of(event, span) else { continue };
                match reader.take_subtree() {
                    Ok(value) => input.doubts.tell(doubt, &value, &name(input.path)),
                    Err(error) => on_error(error)?,
                }
            }
            Ok(None) => break,
            Err(error) => on_error(error)?,
        }
    }
    reader.finish().or_else(on_error)
}
