//! What XML and mini-XML have in common.

mod attributes;
mod elements;

pub(crate) mod write;

pub(crate) use attributes::{Attribute, Attributes};
pub(crate) use elements::{Elements, StartTag};
