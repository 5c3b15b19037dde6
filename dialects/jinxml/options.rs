//! What is set for this dialect alone.

use super::Edition;
use crate::api::options::HasElements;

#[derive(Clone, Debug)]
pub struct Jinxml {
    pub(super) edition: Edition,
    pub(super) allow_duplicate_keys: bool,
}

impl HasElements for Jinxml {}
