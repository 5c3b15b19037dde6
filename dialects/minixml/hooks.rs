//! What the engine asks beyond the grammar: hints, and how recovery passes a bad tag or text.

use super::grammar::Grammar;
use super::hints;
use crate::Error;
use crate::read::engine::hooks::{Hooks, Open};
#[cfg(feature = "recovery")]
use {
    super::grammar::{Stage, give_rest},
    crate::format::Cursor,
    crate::read::engine::{Mended, Tags, hooks::pass},
    crate::read::markup::salvage::{self, Passed},
    crate::{ErrorKind, Event},
};

impl Hooks for Grammar {
    #[cfg(feature = "recovery")]
    const TAGS: Tags = Tags::AmongText;
    const ATTRIBUTE: &str = "attribute";
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        matches!(rest.as_bytes(), [b'<', next, ..] if *next != b'!')
    }

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        hints::add(error, found, open.level.container.is_none())
    }

    #[cfg(feature = "recovery")]
    fn mend<'a>(
        &mut self,
        error: &Error,
        rest: &'a str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Mended, Error> {
        let start = cursor.span().start;
        let Some((mut tag, is_whole)) = salvage::start_tag(rest, start) else {
            let bad = error.span().start.saturating_sub(start) as usize;
            return match salvage::other(rest, bad, cursor.container().is_none()) {
                Some(Passed::Markup(length)) => pass(length, cursor).map(|()| Mended::Yes),
                Some(Passed::Text(text)) => {
                    pass(text.len(), cursor)?;
                    cursor.give(Event::String(text)).map(|()| Mended::Yes)
                }
                None => Ok(Mended::NeedsInput),
            };
        };
        self.stage = Stage::Root;
        pass(tag.span.range().len(), cursor)?;
        if error.kind() == ErrorKind::DuplicateKey {
            // All before the repeated attribute has been given.
            tag.attributes.retain(|attribute| attribute.key.span.start > error.span().start);
        } else {
            cursor.give(Event::StartElement(tag.name))?;
        }
        give_rest(&tag, cursor)?;
        Ok(if is_whole || tag.is_empty { Mended::Yes } else { Mended::WithGuess })
    }
}
