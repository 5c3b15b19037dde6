//! What XML and mini-XML have in common, beside the combinators.

#[cfg(any(feature = "xml", feature = "minixml"))]
mod errors;
mod profile;
#[cfg(all(feature = "recovery", any(feature = "xml", feature = "minixml")))]
pub(crate) mod salvage;
#[cfg(any(all(feature = "recovery", feature = "xml"), feature = "minixml"))]
mod tag;

#[cfg(any(feature = "xml", feature = "minixml"))]
pub(crate) use errors::{
    ROOT, add_hint, bare_bracket, expected_in_tag, late_declaration, stray_end_tag,
};
pub(crate) use profile::Profile;
#[cfg(any(all(feature = "recovery", feature = "xml"), feature = "minixml"))]
pub(crate) use tag::SYNC_POINTS;
#[cfg(feature = "minixml")]
pub(crate) use tag::{Tag, TagAttribute};
