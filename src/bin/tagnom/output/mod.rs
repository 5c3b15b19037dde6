//! Writes the result to a file or to standard output. A file is old or new, and never between.

mod destination;
mod interrupts;
mod staged;

use std::io::Write;
use std::path::Path;

use destination::Destination;
pub use staged::{Staged, commit};

use crate::failure::Failure;
use crate::pipe::Results;

/// `produce` writes the result. If it fails, a regular file stays as it was.
pub fn write(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    commit(Vec::from_iter(stage(path, produce)?))
}

/// The same, but a regular file is changed only by [`commit`].
pub fn stage(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<Option<Staged>, Failure> {
    let path = path.unwrap_or(Path::new("-"));
    let trouble = |error| Failure::file("write", path, error);
    let (out, staged) = match Destination::of(path).map_err(trouble)? {
        Destination::Stream(out) => (out, None),
        Destination::File(target) => {
            let (file, staged) = Staged::new(path, target).map_err(trouble)?;
            (Box::new(file) as Box<dyn Write>, Some(staged))
        }
    };
    let mut out = Results::new(out);
    produce(&mut out).and(out.flush().map_err(Failure::output))?;
    Ok(staged)
}
