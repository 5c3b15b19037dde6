//! What is set for this dialect alone.

use alloc::sync::Arc;
use core::fmt;

use super::repair::Repairs;
use super::resolver::{Resolver, Resource};
use crate::OptionsOf;
use crate::settings::Settings;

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

impl Xml {
    /// These options, with those of `settings` that bear on reading. It allocates nothing.
    pub(super) fn reading_options(&self, settings: &Settings) -> OptionsOf<Self> {
        let Settings { max_depth, encoding, .. } = *settings;
        OptionsOf {
            settings: Settings { max_depth, encoding, ..Settings::DEFAULT },
            syntax: self.clone(),
        }
    }
}
