//! What is set for this dialect alone.

use super::Edition;

#[derive(Clone, Debug)]
pub struct Jinxml {
    pub(super) edition: Edition,
    pub(super) allow_duplicate_keys: bool,
}
