//! Writes the result to a file or to standard output.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::input::is_standard;
use crate::reading::folder_of;

/// `produce` writes the result. If it fails, a regular file stays as it was.
pub fn write(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| !is_standard(path)) else {
        return buffered(io::stdout().lock(), produce);
    };
    let trouble = |error: io::Error| Failure::file("write", path, error);
    let old = fs::metadata(path).ok();
    match descriptor_behind(path).as_deref() {
        Some("1") => buffered(io::stdout().lock(), produce),
        Some("2") => buffered(io::stderr(), produce),
        Some(_) => buffered(File::options().append(true).open(path).map_err(trouble)?, produce),
        None if old.as_ref().map_or(path.is_symlink(), |old| !old.is_file()) => {
            buffered(File::create(path).map_err(trouble)?, produce)
        }
        None if old.as_ref().is_some_and(|old| old.permissions().readonly()) => {
            Err(trouble(io::ErrorKind::PermissionDenied.into()))
        }
        None => {
            // Beside the file and then renamed, so that a failure leaves the old one whole.
            let path =
                if old.is_some() { fs::canonicalize(path).map_err(trouble)? } else { path.into() };
            // Made as any new file is, whereas tempfile's own are private.
            let new = tempfile::Builder::new()
                .prefix(".tagnom-")
                .make_in(folder_of(&path), |path: &Path| File::create_new(path))
                .map_err(trouble)?;
            old.iter()
                .try_for_each(|old| new.as_file().set_permissions(old.permissions()))
                .map_err(trouble)?;
            buffered(new.as_file(), produce)?;
            replace(&path, new, old).map_err(trouble)
        }
    }
}

fn buffered(
    out: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(out);
    produce(&mut out).and(out.flush().map_err(Failure::output))
}

fn replace(path: &Path, new: tempfile::NamedTempFile, old: Option<Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        if !can_stand_in_for(new.as_file(), &old) {
            return overwrite(path, new.as_file(), old.len());
        }
        // A change of owner clears some bits.
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// The part that makes the file grow goes first, so that a full disk leaves the old text whole.
fn overwrite(path: &Path, mut new: &File, old_length: u64) -> io::Result<()> {
    let length = new.metadata()?.len();
    let mut end = File::options().append(true).open(path)?;
    new.seek(SeekFrom::Start(old_length.min(length)))?;
    io::copy(&mut new, &mut end).inspect_err(|_| _ = end.set_len(old_length))?;
    let mut file = File::options().write(true).open(path)?;
    new.rewind()?;
    io::copy(&mut new.take(old_length), &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

/// The number of the open file that a path such as `/dev/stdout` or `/dev/fd/3` stands for. Whoever
/// opened it has chosen between truncating and appending.
fn descriptor_behind(path: &Path) -> Option<String> {
    let target = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    // Linux follows 40 links at most.
    std::iter::successors(Some(path.to_owned()), target).take(40).find_map(|step| {
        let folder = fs::canonicalize(folder_of(&step)).ok()?;
        let is_table = folder == Path::new("/dev/fd")
            || (folder.starts_with("/proc") && folder.ends_with("fd"));
        Some(step.file_name().filter(|_| is_table)?.to_str()?.into())
    })
}

/// Gives `new` the old file's owner. No new file can take over hard links.
#[cfg(unix)]
fn can_stand_in_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in_for(_: &File, _: &Metadata) -> bool {
    true
}
