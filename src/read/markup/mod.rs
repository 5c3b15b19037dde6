//! What XML and mini-XML have in common.

mod attributes;
mod elements;

mod profile;

pub(crate) use attributes::{Attribute, Attributes};
pub(crate) use elements::{Elements, StartTag};
pub(crate) use profile::Profile;
