//! What is set for this dialect alone.

use crate::api::options::{HasElements, HasOrderedForm, IsMarkup};

#[derive(Clone, Debug)]
pub struct Minixml;

impl HasElements for Minixml {}
impl IsMarkup for Minixml {}
impl HasOrderedForm for Minixml {}
