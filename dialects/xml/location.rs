//! System identifiers as local files.

use std::path::{Component, Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{format, fs, io};

use crate::Document;

/// The error is the end of a sentence.
pub(super) fn read_regular(path: &Path) -> Result<Vec<u8>, String> {
    let unreadable = |error: io::Error| format!("can't be read: {error}");
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() || metadata.len() > Document::MAX_INPUT {
        return Err("is not a regular file of at most 2 GiB".into());
    }
    fs::read(path).map_err(unreadable)
}

/// The path in a relative reference or a `file:` URL without a foreign host.
pub(super) fn local_path(system: &str) -> Option<String> {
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

pub(super) fn percent_decoded(text: &str) -> Option<String> {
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
pub(super) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
