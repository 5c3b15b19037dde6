//! Reads one catalog.

use std::format;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use crate::Node;
use crate::xml::location::{local_path, read_regular, without_dots};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    System,
    Rewrite,
    Suffix,
    DelegateSystem,
    Public,
    DelegatePublic,
    Next,
}

/// Each element, with the attributes for what it matches and for its target.
const SORTS: [(&str, Sort, &str, &str); 7] = [
    ("system", Sort::System, "systemId", "uri"),
    ("rewriteSystem", Sort::Rewrite, "systemIdStartString", "rewritePrefix"),
    ("systemSuffix", Sort::Suffix, "systemIdSuffix", "uri"),
    ("delegateSystem", Sort::DelegateSystem, "systemIdStartString", "catalog"),
    ("public", Sort::Public, "publicId", "uri"),
    ("delegatePublic", Sort::DelegatePublic, "publicIdStartString", "catalog"),
    ("nextCatalog", Sort::Next, "", "catalog"),
];

#[derive(Debug)]
pub(super) struct Entry {
    pub sort: Sort,
    pub key: String,
    /// An absolute path, or `None` for a URL that is no local file.
    pub target: Option<String>,
    prefers_public: bool,
}

impl Entry {
    pub fn matches(&self, public: Option<&str>, system: Option<&str>) -> bool {
        let public = public.filter(|_| self.prefers_public || system.is_none());
        match self.sort {
            Sort::System => system == Some(&self.key),
            Sort::Rewrite | Sort::DelegateSystem => {
                system.is_some_and(|system| system.starts_with(&self.key))
            }
            Sort::Suffix => system.is_some_and(|system| system.ends_with(&self.key)),
            Sort::Public => public == Some(&self.key),
            Sort::DelegatePublic => public.is_some_and(|public| public.starts_with(&self.key)),
            Sort::Next => true,
        }
    }
}

pub(super) fn single_spaced(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// Section 6.3: a system identifier with an escape for each byte that a URI can't hold. Escapes that it has
/// already are put in capitals, so that two spellings of one identifier are equal.
pub(super) fn normalized(system: &str) -> String {
    let mut text = String::new();
    let mut digits_due = 0_u8;
    for byte in system.bytes() {
        match byte {
            _ if !byte.is_ascii_graphic() || b"\"<>\\^`{|}".contains(&byte) => {
                text += &format!("%{byte:02X}");
            }
            _ if digits_due > 0 => text.push(byte.to_ascii_uppercase().into()),
            _ => text.push(byte.into()),
        }
        digits_due = if byte == b'%' { 2 } else { digits_due.saturating_sub(1) };
    }
    text
}

/// Section 6.4: the public identifier in a `urn:publicid:`.
pub(super) fn public_from_urn(text: &str) -> Option<String> {
    let plain =
        text.strip_prefix("urn:publicid:")?.replace('+', " ").replace(':', "//").replace(';', "::");
    crate::xml::location::percent_decoded(&plain)
}

/// `reference` as it reads from the file or the folder `base`. A final `/` stays.
fn joined(base: Option<&str>, reference: &str) -> Option<String> {
    let local = local_path(reference)?;
    let is_absolute = Path::new(&local).is_absolute();
    let folder = base
        .map(|base| &base[..base.rfind(std::path::is_separator).map_or(0, |at| at + 1)])
        .or((is_absolute && reference.contains(':')).then_some(""))?;
    let path = without_dots(&Path::new(folder).join(&local)).to_string_lossy().into_owned();
    let is_folder =
        matches!(local.rsplit('/').next(), Some("" | "." | "..")) && !path.ends_with('/');
    Some(if is_folder { path + "/" } else { path })
}

/// The error is the end of a sentence.
pub(super) fn read(path: &Path) -> Result<Vec<Entry>, String> {
    let bytes = read_regular(path)?;
    let document = crate::xml::parse_bytes(&bytes)
        .map_err(|error| format!("is no XML: {} at line {}", error.as_reason(), error.line()))?;
    if !document.root().is_named(NAMESPACE, "catalog") {
        return Err("has no root `catalog` in the namespace of XML Catalogs".into());
    }
    let mut entries = Vec::new();
    let mut pending =
        Vec::from([(document.root(), Some(path.to_string_lossy().into_owned()), true)]);
    while let Some((element, base, prefers_public)) = pending.pop() {
        let text = |key: &str| element.attribute(key).and_then(Node::as_str);
        let base = text("xml:base").map_or(base.clone(), |own| joined(base.as_deref(), own));
        let prefers_public = text("prefer").map_or(prefers_public, |prefer| prefer != "system");
        if let Some(&(_, sort, key, target)) =
            SORTS.iter().find(|(name, ..)| element.local_name() == Some(name))
            && let Some((key, target)) =
                text(key).or((sort == Sort::Next).then_some("")).zip(text(target))
        {
            let key = if matches!(sort, Sort::Public | Sort::DelegatePublic) {
                single_spaced(key)
            } else {
                normalized(key)
            };
            entries.push(Entry {
                sort,
                key,
                target: joined(base.as_deref(), target),
                prefers_public,
            });
        }
        let children =
            element.children().rev().filter(|child| child.namespace() == Some(NAMESPACE));
        pending.extend(children.map(|child| (child, base.clone(), prefers_public)));
    }
    Ok(entries)
}
