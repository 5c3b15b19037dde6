//! What is set for this dialect alone.

use super::Edition;

#[derive(Clone, Debug)]
pub struct Mark {
    pub(super) edition: Edition,
    pub(super) allow_duplicate_keys: bool,
}
