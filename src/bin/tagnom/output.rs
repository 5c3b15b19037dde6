//! Writes the result to a file or to standard output.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::input::{folder_of, is_standard};

pub fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| !is_standard(path)) else {
        return io::stdout().write_all(bytes).map_err(Failure::output);
    };
    match descriptor_behind(path).as_deref() {
        Some("1") => return write(None, bytes),
        Some("2") => io::stderr().write_all(bytes),
        Some(_) => {
            File::options().append(true).open(path).and_then(|mut file| file.write_all(bytes))
        }
        None => replace(path, bytes),
    }
    .map_err(|error| Failure::file("write", path, error))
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

/// Writes beside the file and then renames, so that a failure leaves the old one whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().map_or(path.is_symlink(), |old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let path = if old.is_some() { fs::canonicalize(path)? } else { path.into() };
    // Made as any new file is, whereas tempfile's own are private.
    let create = |path: &Path| File::create_new(path);
    let mut new = tempfile::Builder::new().prefix(".tagnom-").make_in(folder_of(&path), create)?;
    if let Some(old) = old {
        if !can_stand_in_for(new.as_file(), &old) {
            return overwrite(&path, bytes, old.len());
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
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

/// The part that makes the file grow goes first, so that a full disk leaves the old text whole.
fn overwrite(path: &Path, bytes: &[u8], old_length: u64) -> io::Result<()> {
    let (head, tail) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    let mut end = File::options().append(true).open(path)?;
    end.write_all(tail).inspect_err(|_| _ = end.set_len(old_length))?;
    let mut file = File::options().write(true).open(path)?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
