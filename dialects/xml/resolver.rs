//! How a caller supplies external entities.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::ExternalId;

/// Why a [`Resolver`] refuses an entity.
pub type ResolveError = Box<dyn core::error::Error + Send + Sync>;

/// Supplies the external subset and external entities. Without one, none is read.
///
/// ```
/// use tagnom::ExternalId;
/// use tagnom::xml::{Options, ResolveError, Resolver, Resource};
///
/// struct Catalog;
///
/// impl Resolver for Catalog {
///     fn resolve(&self, id: &ExternalId, _: Option<&str>) -> Result<Option<Resource>, ResolveError> {
///         Ok((id.system() == Some("a.dtd")).then(|| Resource::new("a.dtd", "<!ENTITY e 'text'>")))
///     }
/// }
///
/// let document = Options::new().resolver(Catalog).parse("<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>")?;
/// assert_eq!(document.root().text(), "text");
/// # Ok::<(), tagnom::Error>(())
/// ```
pub trait Resolver: Send + Sync {
    /// Gives the entity, or `None` to leave it unread. It is asked at most once for each entity.
    ///
    /// `base` is the location of the text that declared it: that of a [`Resource`], or the
    /// document's [`location`](super::Options::location) if one was set.
    ///
    /// # Errors
    /// An error ends the parse, with [`ErrorKind::ExternalEntity`](crate::ErrorKind::ExternalEntity).
    fn resolve(
        &self,
        id: &ExternalId,
        base: Option<&str>,
    ) -> Result<Option<Resource>, ResolveError>;
}

/// Asks the first, and the second if that gives `None`. Pairs can be nested.
impl<A: Resolver, B: Resolver> Resolver for (A, B) {
    fn resolve(
        &self,
        id: &ExternalId,
        base: Option<&str>,
    ) -> Result<Option<Resource>, ResolveError> {
        self.0
            .resolve(id, base)?
            .map_or_else(|| self.1.resolve(id, base), |resource| Ok(Some(resource)))
    }
}

/// An external entity, not yet decoded.
#[derive(Clone, Debug)]
pub struct Resource {
    pub(super) location: String,
    pub(super) bytes: Vec<u8>,
}

impl Resource {
    /// `location` is shown in errors, and is the base of the entities that this one declares.
    pub fn new(location: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { location: location.into(), bytes: bytes.into() }
    }
}
