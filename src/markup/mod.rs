//! What XML and mini-XML have in common.

mod attributes;
mod elements;
pub(crate) mod escape;
mod profile;

pub(crate) mod write;

pub(crate) use attributes::{Attribute, Attributes};
pub(crate) use elements::{Elements, StartTag};
pub(crate) use profile::Profile;
