//! What is set for this dialect alone.

use super::grammar::Lenient;

#[derive(Clone, Debug)]
pub struct Json {
    pub(super) allow_duplicate_keys: bool,
    pub(super) extensions: Lenient,
}
