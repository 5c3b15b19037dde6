//! The options that every dialect has.

use alloc::string::String;

use crate::Encoding;
use crate::model::DEFAULT_MAX_DEPTH;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub max_depth: usize,
    pub encoding: Option<Encoding>,
    pub pretty: bool,
    pub max_serde_depth: usize,
    pub root_name: Option<String>,
    pub expected_root: Option<String>,
    pub trim_text: bool,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        max_depth: DEFAULT_MAX_DEPTH,
        encoding: None,
        pretty: false,
        max_serde_depth: 128,
        root_name: None,
        expected_root: None,
        trim_text: false,
    };
}
