//! The resolver for OASIS XML Catalogs 1.1.
//!
//! Read `entries` first; this file looks identifiers up in them.

mod entries;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::vec::Vec;
use std::{format, fs};

use entries::{Entry, Sort, normalized, public_from_urn, single_spaced};

use super::location::{local_path, read_regular, without_dots};
use super::{ResolveError, Resolver, Resource};
use crate::error::{printable, quote};
use crate::{Error, ErrorKind, ExternalId};

/// Reads the local files that XML catalogs map, and those that such a file itself names. It leaves all else
/// to the next resolver of a pair, and never opens a socket.
///
/// ```no_run
/// use tagnom::xml::{CatalogResolver, FolderResolver, Options};
///
/// let options = Options::new().resolver((CatalogResolver::system()?, FolderResolver::new("book")?));
/// # Ok::<(), tagnom::Error>(())
/// ```
#[derive(Debug)]
pub struct CatalogResolver {
    first: Vec<PathBuf>,
    missing: Vec<PathBuf>,
    loaded: Mutex<HashMap<PathBuf, Arc<[Entry]>>>,
    /// The locations of the files that it has given.
    given: Mutex<HashSet<String>>,
    /// Every file that some entry maps to, without links.
    targets: OnceLock<HashSet<PathBuf>>,
}

enum Answer {
    /// Absent if the target is no local file.
    Target(Option<PathBuf>),
    /// A rewritten identifier leads out of its prefix's folder.
    Outside,
    Unknown,
}

impl CatalogResolver {
    /// A resolver for these catalogs, in order.
    ///
    /// # Errors
    /// If one of them can't be read. A catalog that they refer to is skipped if it can't.
    pub fn new(catalogs: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        let mut first = Vec::new();
        let mut loaded = HashMap::new();
        for path in catalogs {
            let path = without_dots(&std::path::absolute(path)?);
            let refusal = |reason: String| {
                Error::plain(
                    ErrorKind::ExternalEntity,
                    printable(&format!("the catalog {} {reason}", path.display())),
                )
            };
            loaded.insert(path.clone(), entries::read(&path).map_err(refusal)?.into());
            first.push(path);
        }
        Ok(Self {
            first,
            missing: Vec::new(),
            loaded: loaded.into(),
            given: Mutex::default(),
            targets: OnceLock::new(),
        })
    }

    /// A resolver for the catalogs in `XML_CATALOG_FILES`, or else for `/etc/xml/catalog`, as in libxml2.
    /// Those that don't exist are skipped, and [`missing`](Self::missing) lists them.
    pub fn system() -> Result<Self, Error> {
        let list = std::env::var("XML_CATALOG_FILES").unwrap_or_else(|_| "/etc/xml/catalog".into());
        let paths =
            list.split_whitespace().map(|name| local_path(name).unwrap_or_else(|| name.into()));
        let (present, missing): (Vec<_>, _) =
            paths.map(PathBuf::from).partition(|path| path.exists());
        Ok(Self { missing, ..Self::new(present)? })
    }

    /// The catalogs that [`system`](Self::system) has skipped.
    pub fn missing(&self) -> impl Iterator<Item = &Path> {
        self.missing.iter().map(PathBuf::as_path)
    }

    fn entries(&self, catalog: &Path) -> Arc<[Entry]> {
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        loaded
            .entry(catalog.into())
            .or_insert_with(|| entries::read(catalog).unwrap_or_default().into())
            .clone()
    }

    /// Section 7.1.2. No catalog is asked the same twice, so a ring of them ends.
    fn look_up(&self, mut public: Option<&str>, mut system: Option<&str>) -> Answer {
        let mut pending: Vec<PathBuf> = self.first.iter().rev().cloned().collect();
        let mut asked = HashSet::new();
        while let Some(catalog) = pending.pop() {
            if !asked.insert((fs::canonicalize(&catalog).ok(), public.is_some(), system.is_some()))
            {
                continue;
            }
            let entries = self.entries(&catalog);
            // The longest match comes last, and among equals the first in the catalog.
            let matching = |sort: Sort| {
                let mut found: Vec<&Entry> = entries
                    .iter()
                    .rev()
                    .filter(|entry| entry.sort == sort && entry.matches(public, system))
                    .collect();
                found.sort_by_key(|entry| entry.key.len());
                found
            };
            let sorts = [
                Sort::System,
                Sort::Rewrite,
                Sort::Suffix,
                Sort::DelegateSystem,
                Sort::Public,
                Sort::DelegatePublic,
                Sort::Next,
            ];
            let found =
                sorts.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
            let Some(best) = found.last() else { continue };
            match best.sort {
                Sort::System | Sort::Suffix | Sort::Public => {
                    return Answer::Target(best.target.as_ref().map(PathBuf::from));
                }
                Sort::Rewrite => return best.rewrite(system.unwrap_or_default()),
                Sort::DelegateSystem => {
                    pending.clear();
                    public = None;
                }
                Sort::DelegatePublic => {
                    pending.clear();
                    system = None;
                }
                Sort::Next => {}
            }
            pending
                .extend(found.iter().filter_map(|entry| entry.target.as_ref().map(PathBuf::from)));
        }
        Answer::Unknown
    }

    fn is_target(&self, path: &Path) -> bool {
        let targets = self.targets.get_or_init(|| {
            let mut pending = self.first.clone();
            let mut seen = HashSet::new();
            let mut targets = HashSet::new();
            while let Some(catalog) = pending.pop() {
                let entries = if seen.insert(fs::canonicalize(&catalog).ok()) {
                    self.entries(&catalog)
                } else {
                    Arc::default()
                };
                for (sort, target) in
                    entries.iter().filter_map(|entry| Some((entry.sort, entry.target.as_ref()?)))
                {
                    match sort {
                        Sort::System | Sort::Suffix | Sort::Public => {
                            targets.extend(fs::canonicalize(target))
                        }
                        Sort::Rewrite => {}
                        _ => pending.push(target.into()),
                    }
                }
            }
            targets
        });
        fs::canonicalize(path).is_ok_and(|path| targets.contains(&path))
    }

    /// A document can have its own declarations read as a part of the DTD, by overriding a parameter
    /// entity. So the identifier must stand in the file itself, after a keyword or a public identifier.
    fn is_named_in(&self, base: &str, system: &str) -> bool {
        let is_given = self.given.lock().unwrap_or_else(PoisonError::into_inner).contains(base);
        let bytes = if is_given { fs::read(base).unwrap_or_default() } else { Vec::new() };
        let Ok((text, _)) =
            crate::read::decode::decode(&bytes, crate::read::decode::Detection::MiniXml, None)
        else {
            return false;
        };
        let is_declared = |at: usize| {
            ["SYSTEM", "\"", "'", ";", ".sysid"]
                .iter()
                .any(|end| text[..at].trim_end().ends_with(end))
        };
        ['"', '\''].into_iter().any(|quote| {
            text.match_indices(&format!("{quote}{system}{quote}")).any(|(at, _)| is_declared(at))
        })
    }
}

impl Entry {
    fn rewrite(&self, system: &str) -> Answer {
        let (Some(prefix), Some(rest)) =
            (&self.target, super::location::percent_decoded(&system[self.key.len()..]))
        else {
            return Answer::Target(None);
        };
        let path = without_dots(Path::new(&format!("{prefix}{rest}")));
        let is_inside = path.to_string_lossy().starts_with(prefix)
            && !rest.split(['/', '\\']).any(|step| step == "..");
        if is_inside { Answer::Target(Some(path)) } else { Answer::Outside }
    }
}

impl Resolver for CatalogResolver {
    fn resolve(
        &self,
        id: &ExternalId,
        base: Option<&str>,
    ) -> Result<Option<Resource>, ResolveError> {
        let written = id.system().unwrap_or_default();
        let public = id
            .public()
            .map(|public| public_from_urn(public).unwrap_or_else(|| single_spaced(public)))
            .or_else(|| public_from_urn(written));
        let system = Some(normalized(written)).filter(|_| public_from_urn(written).is_none());
        let path = match (self.look_up(public.as_deref(), system.as_deref()), local_path(written)) {
            (Answer::Target(Some(path)), _) => path,
            (Answer::Outside, _) => {
                return Err(format!(
                    "{} leads out of the folder that the catalog maps",
                    quote(written)
                )
                .into());
            }
            (Answer::Unknown, Some(local)) => {
                let path = without_dots(&std::path::absolute(
                    base.and_then(|base| Path::new(base).parent())
                        .unwrap_or(Path::new(""))
                        .join(".")
                        .join(local),
                )?);
                if !base.is_some_and(|base| self.is_named_in(base, written))
                    && !self.is_target(&path)
                {
                    return Ok(None);
                }
                path
            }
            _ => return Ok(None),
        };
        let bytes = read_regular(&path).map_err(|reason| format!("{} {reason}", path.display()))?;
        let location = path.to_string_lossy().to_string();
        self.given.lock().unwrap_or_else(PoisonError::into_inner).insert(location.clone());
        Ok(Some(Resource::new(location, bytes)))
    }
}
