//! What is set for this dialect alone.

use super::lenient::Extensions;
use crate::api::options::{HasOrderedForm, IsJson};

#[derive(Clone, Debug)]
pub struct Json {
    pub(super) allow_duplicate_keys: bool,
    pub(super) extensions: Extensions,
}

impl IsJson for Json {}
impl HasOrderedForm for Json {}
