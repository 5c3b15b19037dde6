//! Writes the result to a file or to standard output.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::messages::is_standard;
use crate::pipe::Results;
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
            // A new file is made as any other is. The text of an old one stays private until it has that
            // file's permissions.
            let mut builder = tempfile::Builder::new();
            let builder = builder.prefix(".tagnom-");
            let folder = folder_of(&path);
            let new = match old {
                Some(_) => builder.tempfile_in(folder),
                None => builder.make_in(folder, |path: &Path| File::create_new(path)),
            };
            let new = new.map_err(trouble)?;
            buffered(new.as_file().try_clone().map_err(trouble)?, produce)?;
            replace(&path, new, old).map_err(trouble)
        }
    }
}

fn buffered(
    out: impl Write + 'static,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut out = Results::new(out);
    produce(&mut out).and(out.flush().map_err(Failure::output))
}

fn replace(path: &Path, new: tempfile::NamedTempFile, old: Option<Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        if !can_stand_in_for(new.as_file(), path, &old) {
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
