//! The resolver that reads files below one folder.

use std::path::{Component, Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{format, fs, io};

use super::{ResolveError, Resolver, Resource};
use crate::error::quote;
use crate::{Document, ExternalId};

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
        let (named, folder) =
            (without_dots(&std::path::absolute(&folder)?), fs::canonicalize(folder)?);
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
        let metadata = fs::metadata(&target).map_err(unreadable)?;
        if !metadata.is_file() || metadata.len() > Document::MAX_INPUT {
            return Err("is not a regular file of at most 2 GiB".into());
        }
        Ok(Resource::new(path.to_string_lossy(), fs::read(&target).map_err(unreadable)?))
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

/// The path in a relative reference or a `file:` URL without a foreign host.
fn local_path(system: &str) -> Option<String> {
    let is_scheme = |scheme: &str| scheme.len() > 1 && !scheme.contains(['/', '\\']);
    let path = match system.split_once(':') {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
            match rest.strip_prefix("//") {
                Some(rest) => Some(rest.strip_prefix("localhost").unwrap_or(rest))
                    .filter(|path| path.starts_with('/'))?,
                None => rest,
            }
        }
        Some((scheme, _)) if is_scheme(scheme) => return None,
        _ => system,
    };
    let has_drive = cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]);
    percent_decoded(&path[usize::from(has_drive)..])
        .filter(|path| !path.starts_with("//") && !path.starts_with("\\\\"))
}

fn percent_decoded(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let digits =
            piece.get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let (byte, rest) = match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => (byte, &piece[2..]),
            None => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// Resolves `..` by name alone, as URLs do.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
