//! The resolver that reads files below one folder.

use std::path::{Path, PathBuf};
use std::string::String;

use std::{format, fs, io};

use super::location::{local_path, read_regular, without_dots};
use super::{ResolveError, Resolver, Resource};
use crate::ExternalId;
use crate::error::quote;

/// Reads external entities from the regular files below one folder, and refuses all else: `..` and
/// links that lead out of it, absolute paths outside it, and URLs other than `file:`.
///
/// A relative identifier starts at the file that holds it, or at the link by which that was named.
/// For the document itself that is its
/// [`location`](super::Options::location) if that is below the folder, and otherwise the folder.
/// The check assumes that nobody swaps links in the folder while it runs.
#[derive(Clone, Debug)]
pub struct FolderResolver {
    /// Without links.
    folder: PathBuf,
    /// As the caller named it, since absolute identifiers may do so too.
    named: PathBuf,
}

impl FolderResolver {
    /// A resolver for the files below `folder`.
    ///
    /// # Errors
    /// If the folder can't be found.
    pub fn new(folder: impl AsRef<Path>) -> io::Result<Self> {
        let named = without_dots(&std::path::absolute(&folder)?);
        let folder = fs::canonicalize(folder)?;
        if folder.is_dir() {
            Ok(Self { folder, named })
        } else {
            Err(io::ErrorKind::NotADirectory.into())
        }
    }

    fn read(&self, system: &str, base: Option<&str>) -> Result<Resource, String> {
        let outside = || format!("is outside the folder {}", self.folder.display());
        let unreadable = |error: io::Error| format!("can't be read: {error}");
        // Beside a link, not beside its target, as with a URL.
        let start = base
            .and_then(|base| fs::canonicalize(std::path::absolute(base).ok()?.parent()?).ok())
            .filter(|start| start.starts_with(&self.folder));
        let start = start.as_deref().unwrap_or(&self.folder);
        let path = without_dots(&start.join(local_path(system).ok_or("is not a local file")?));
        // The name is judged first, so that an error tells nothing about files outside.
        if !path.starts_with(&self.folder) && !path.starts_with(&self.named) {
            return Err(outside());
        }
        let target = fs::canonicalize(&path).map_err(unreadable)?;
        if !target.starts_with(&self.folder) {
            return Err(outside());
        }
        Ok(Resource::new(path.to_string_lossy(), read_regular(&target)?))
    }
}

impl Resolver for FolderResolver {
    fn resolve(
        &self,
        id: &ExternalId,
        base: Option<&str>,
    ) -> Result<Option<Resource>, ResolveError> {
        let system = id.system().unwrap_or_default();
        self.read(system, base)
            .map(Some)
            .map_err(|reason| format!("{} {reason}", quote(system)).into())
    }
}
