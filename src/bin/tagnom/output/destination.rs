//! What a path to write stands for.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::messages::is_standard;
use crate::reading::folder_of;

/// Linux follows no more.
const MAX_LINKS: usize = 40;

pub enum Destination {
    /// What is written to it can't be taken back.
    Stream(Box<dyn Write>),
    /// A regular file at the end of any links. It need not exist.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        if is_standard(path) {
            return Ok(Self::Stream(Box::new(io::stdout().lock())));
        }
        let target = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
        let steps =
            Vec::from_iter(std::iter::successors(Some(path.to_owned()), target).take(MAX_LINKS));
        if let Some(descriptor) = steps.iter().find_map(|step| Descriptor::at(step)) {
            return Ok(Self::Stream(match descriptor {
                Descriptor::Output => Box::new(io::stdout().lock()),
                Descriptor::Errors => Box::new(io::stderr()),
                // Whoever opened it has chosen between truncating and appending.
                Descriptor::Other => Box::new(File::options().append(true).open(path)?),
            }));
        }
        match fs::metadata(path) {
            Ok(old) if !old.is_file() => Ok(Self::Stream(Box::new(File::create(path)?))),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(Self::File(steps.into_iter().next_back().unwrap_or_default())),
        }
    }
}

/// An open file that a path such as `/dev/fd/3` or `/proc/7/fd/1` stands for.
enum Descriptor {
    Output,
    Errors,
    /// Any other of this process, and any of another.
    Other,
}

impl Descriptor {
    fn at(path: &Path) -> Option<Self> {
        let folder = fs::canonicalize(folder_of(path)).ok()?;
        let is_own = if folder.starts_with("/proc") && folder.ends_with("fd") {
            fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own))
        } else if folder == Path::new("/dev/fd") {
            true
        } else {
            return None;
        };
        Some(match path.file_name()?.to_str() {
            Some("1") if is_own => Self::Output,
            Some("2") if is_own => Self::Errors,
            _ => Self::Other,
        })
    }
}
