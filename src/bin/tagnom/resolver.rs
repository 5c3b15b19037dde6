//! Where the program finds external entities.

use std::sync::Arc;

use tagnom::ExternalId;
use tagnom::xml::{CatalogResolver, FolderResolver, ResolveError, Resolver, Resource};

use crate::messages::say;

pub struct Sources {
    pub catalog: Option<Arc<CatalogResolver>>,
    /// From `--load-external`.
    pub own: Option<FolderResolver>,
    /// The folder of `--dtd`, which is closed to what the document itself declares.
    pub of_dtd: Option<FolderResolver>,
    /// The document's location.
    pub document: String,
    pub validates: bool,
}

impl Resolver for Sources {
    fn resolve(
        &self,
        id: &ExternalId,
        base: Option<&str>,
    ) -> Result<Option<Resource>, ResolveError> {
        if let Some(mapped) =
            self.catalog.as_ref().map(|catalog| catalog.resolve(id, base)).transpose()?.flatten()
        {
            return Ok(Some(mapped));
        }
        if id.is_remote() {
            // When validating, the parser gives the error.
            if !self.validates {
                say(
                    "note",
                    format_args!(
                        "{} was not read, since no catalog maps it to a file",
                        id.system().unwrap_or_default()
                    ),
                );
            }
            return Ok(None);
        }
        let mut answer = Ok(None);
        for folder in self.of_dtd.iter().filter(|_| base != Some(&self.document)).chain(&self.own) {
            answer = folder.resolve(id, base);
            if answer.is_ok() {
                break;
            }
        }
        answer
    }
}
