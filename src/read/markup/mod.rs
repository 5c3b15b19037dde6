//! What XML and mini-XML have in common.
//!
//! Read `elements` first.

#[cfg(any(feature = "xml", feature = "minixml"))]
mod attributes;
#[cfg(any(feature = "xml", feature = "minixml"))]
mod elements;
mod profile;

#[cfg(feature = "xml")]
pub(crate) use attributes::Attribute;
#[cfg(any(feature = "xml", feature = "minixml"))]
pub(crate) use attributes::Attributes;
#[cfg(any(feature = "xml", feature = "minixml"))]
pub(crate) use elements::{Elements, StartTag};
pub(crate) use profile::Profile;
