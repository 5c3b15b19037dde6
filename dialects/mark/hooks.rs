//! What the engine asks of each edition beyond its grammar.

use super::grammar::February2018;
use super::later::lists::Lists;
use super::later::v0_11::V0_11;
use super::later::v1_0::V1_0;
use super::{Edition, hints};
use crate::Error;
use crate::read::engine::hooks::{Around, Hooks, Open};

impl Hooks for February2018 {
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        matches!(rest.as_bytes().trim_ascii_start(), [b'{' | b'}' | b'<' | b'>', ..])
    }

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        hints::add(error, around, Edition::February2018, open.level)
    }
}

impl Hooks for V0_11 {
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        February2018::ends_text(rest)
    }

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        hints::add(error, around, Edition::V0_11, open.level)
    }
}

impl Hooks for V1_0 {
    type Filter = Lists;

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        February2018::ends_text(rest)
    }

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        hints::add(error, around, Edition::V1_0, open.level)
    }

    fn wording(&self, open: Open) -> Option<(&'static str, &'static str)> {
        if open.opener == b'<' { Some(("element", ">")) } else { open.wording(false) }
    }
}
