//! What is set for this dialect alone.

use alloc::sync::Arc;
use core::fmt;

use super::repair::Repairs;
use super::resolver::{Resolver, Resource};
use crate::api::options::{HasElements, HasOrderedForm, IsMarkup};

#[derive(Clone)]
pub struct Xml {
    pub(super) namespaces: bool,
    pub(super) validate: bool,
    pub(super) resolver: Option<Arc<dyn Resolver>>,
    pub(super) location: Option<Arc<str>>,
    pub(super) max_expansion: Option<u64>,
    pub(super) dtd: Option<Arc<Resource>>,
    pub(super) repairs: Repairs,
}

impl HasElements for Xml {}
impl IsMarkup for Xml {}
impl HasOrderedForm for Xml {}

impl fmt::Debug for Xml {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Xml")
            .field("namespaces", &self.namespaces)
            .field("validate", &self.validate)
            .field("has_resolver", &self.resolver.is_some())
            .field("location", &self.location)
            .field("max_expansion", &self.max_expansion)
            .finish_non_exhaustive()
    }
}
