//! The new text of a file waits in a temporary one, until all files of the call are ready.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::interrupts::{temporary_files, watch};
use crate::failure::Failure;
use crate::reading::folder_of;

pub struct Staged {
    /// As the user has given it.
    path: PathBuf,
    target: PathBuf,
    temporary: PathBuf,
    /// Whether that is in the target's folder.
    is_beside: bool,
}

/// How a staged file gets to its place.
#[derive(Clone, Copy)]
enum Way {
    Rename,
    /// Into the old file, which has this length.
    Overwrite(u64),
}

impl Staged {
    pub(super) fn new(path: &Path, target: PathBuf) -> io::Result<(File, Self)> {
        watch()?;
        let mut files = temporary_files();
        let mut builder = tempfile::Builder::new();
        let builder = builder.prefix(".tagnom-");
        let folder = folder_of(&target);
        // A new file is made as any other is. The text of an old one stays private until it has that file's
        // permissions, and its folder need not be writable.
        let (new, is_beside) = match target.exists().then(|| builder.tempfile_in(folder)) {
            None => (builder.make_in(folder, |path: &Path| File::create_new(path))?, true),
            Some(Ok(new)) => (new, true),
            Some(Err(_)) => (builder.tempfile()?, false),
        };
        let (file, temporary) = new.keep().map_err(|failure| failure.error)?;
        files.insert(temporary.clone());
        Ok((file, Self { path: path.into(), target, temporary, is_beside }))
    }

    /// Whether the target has these bytes already.
    pub fn is_same(&self) -> bool {
        let compare = || -> io::Result<bool> {
            let mut old = BufReader::new(File::open(&self.target)?);
            let mut new = BufReader::new(File::open(&self.temporary)?);
            loop {
                let (ours, theirs) = (old.fill_buf()?, new.fill_buf()?);
                let length = ours.len().min(theirs.len());
                if length == 0 || ours[..length] != theirs[..length] {
                    return Ok(ours.is_empty() && theirs.is_empty());
                }
                old.consume(length);
                new.consume(length);
            }
        };
        compare().unwrap_or(false)
    }

    /// Does all that may fail and that changes no file of the user's.
    fn prepare(&self) -> io::Result<Way> {
        let new = File::options().write(true).open(&self.temporary)?;
        if let Ok(old) = fs::metadata(&self.target) {
            if old.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            if !self.is_beside || !can_stand_in_for(&new, &self.target, &old) {
                File::options().write(true).open(&self.target)?;
                return Ok(Way::Overwrite(old.len()));
            }
            // A change of owner clears some bits.
            new.set_permissions(old.permissions())?;
        }
        new.sync_all().map(|()| Way::Rename)
    }

    /// Adds the part that makes the file longer.
    fn grow(&self, old_length: u64) -> io::Result<()> {
        let mut new = File::open(&self.temporary)?;
        new.seek(SeekFrom::Start(old_length))?;
        io::copy(&mut new, &mut File::options().append(true).open(&self.target)?).map(drop)
    }

    fn finish(&self, way: Way) -> io::Result<()> {
        let Way::Overwrite(old_length) = way else {
            return fs::rename(&self.temporary, &self.target);
        };
        let new = File::open(&self.temporary)?;
        let mut file = File::options().write(true).open(&self.target)?;
        io::copy(&mut (&new).take(old_length), &mut file)?;
        file.set_len(new.metadata()?.len())?;
        file.sync_all()
    }

    fn trouble(&self, error: io::Error) -> Failure {
        Failure::file("write", &self.path, error)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        let mut files = temporary_files();
        // It is gone already if it has been renamed.
        _ = fs::remove_file(&self.temporary);
        files.remove(&self.temporary);
    }
}

/// Changes all the files, or none. No two of them may be the same.
pub fn commit(files: Vec<Staged>) -> Result<(), Failure> {
    let prepared = files
        .iter()
        .map(|file| file.prepare().map(|way| (file, way)).map_err(|error| file.trouble(error)));
    let prepared: Vec<(&Staged, Way)> = prepared.collect::<Result<_, _>>()?;
    let _no_signals = temporary_files();
    let overwritten = || {
        prepared.iter().filter_map(|&(file, way)| match way {
            Way::Overwrite(old_length) => Some((file, old_length)),
            Way::Rename => None,
        })
    };
    // All that needs room goes first, so that a full disk leaves the old texts whole.
    let grown = overwritten()
        .try_for_each(|(file, length)| file.grow(length).map_err(|error| file.trouble(error)));
    if grown.is_err() {
        for (file, length) in overwritten() {
            _ = File::options().write(true).open(&file.target).and_then(|old| old.set_len(length));
        }
        return grown;
    }
    prepared
        .iter()
        .try_for_each(|&(file, way)| file.finish(way).map_err(|error| file.trouble(error)))
}

/// Gives `new` the old file's owner and extended attributes. No new file can take over hard links.
#[cfg(unix)]
fn can_stand_in_for(new: &File, path: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1
        && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
        && copy_attributes(path, new).is_ok()
}

/// On Linux an ACL is one of them. Without it, the ACL's mask would become the group's permissions.
#[cfg(unix)]
fn copy_attributes(old: &Path, new: &File) -> io::Result<()> {
    use xattr::FileExt;
    let names: Vec<_> = match xattr::list(old) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?.collect(),
    };
    // The folder's default ACL may have given the new file one that the old one lacks.
    for inherited in new.list_xattr()?.filter(|name| !names.contains(name)) {
        new.remove_xattr(inherited)?;
    }
    for name in names {
        let value = xattr::get(old, &name)?;
        if new.get_xattr(&name)? != value {
            new.set_xattr(&name, &value.unwrap_or_default())?;
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn can_stand_in_for(_: &File, _: &Path, _: &Metadata) -> bool {
    true
}
