//! What the engine asks beyond the grammar.

use super::grammar::Grammar;
use super::hints;
use crate::Error;
use crate::read::engine::hooks::{Around, Hooks, Open};

impl Hooks for Grammar {
    const ATTRIBUTE: &str = "attribute";
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        matches!(rest.as_bytes(), [b'<', next, ..] if *next != b'!')
    }

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        hints::add(error, around.found, open.level.container.is_none())
    }
}
