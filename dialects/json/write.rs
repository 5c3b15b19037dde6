//! Writes JSON.

use alloc::string::String;

use super::{Json, grammar};
use crate::combinators::NumberSyntax;
use crate::write::brackets::Notation;
use crate::write::needs_conversion;
use crate::write::string::push_string;
use crate::{Error, Node};

impl Notation for Json {
    const NAME: &'static str = "JSON";
    const NUMBER: NumberSyntax = grammar::NUMBER;
    const HAS_ELEMENTS: bool = false;

    fn minds_repeats(&self) -> bool {
        !self.allow_duplicate_keys
    }

    #[inline(always)]
    fn key(
        &self,
        node: Node<'_>,
        key: &str,
        is_repeat: bool,
        out: &mut String,
    ) -> Result<(), Error> {
        if is_repeat {
            return Err(needs_conversion(node, Self::NAME, ": the key repeats"));
        }
        push_string(key, out);
        out.push(':');
        Ok(())
    }

    #[inline(always)]
    fn string(&self, text: &str, out: &mut String) {
        push_string(text, out);
    }
}
