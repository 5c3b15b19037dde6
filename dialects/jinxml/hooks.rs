//! What errors say of the place that they are in, and how recovery passes a bad tag.

use super::grammar::{Grammar, Place};
use super::hints::{self, Part};
use crate::Error;
use crate::format::Container;
use crate::read::engine::hooks::{Hooks, Open};
#[cfg(feature = "recovery")]
use crate::{
    Event,
    combinators::{ncname, opaque_token},
    format::Cursor,
    read::engine::{Mended, Tags, hooks::pass},
};

impl Hooks for Grammar {
    #[cfg(feature = "recovery")]
    const TAGS: Tags = Tags::AmongValues;
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        let part = match (open.level.container, self.place, open.opener) {
            (Some(Container::Array), ..) => Part::Array,
            (Some(Container::Object), ..) => Part::Object,
            (Some(_), Place::Tag, b'<') => Part::Tag,
            (Some(_), Place::Tag, _) => Part::CallTag,
            (Some(_), _, b'<') => Part::Body,
            _ => Part::Other,
        };
        hints::add(error, found, self.edition, part)
    }

    fn wording(&self, open: Open) -> Option<(&'static str, &'static str)> {
        match (open.level.container?, self.place) {
            (Container::Element, Place::Tag) => Some(("tag", ">")),
            (Container::Element, _) if open.opener != b'<' => Some(("call", ")")),
            _ => open.wording(true),
        }
    }

    /// In a tag, it is an attribute that is bad, or else the `>` is missing.
    #[cfg(feature = "recovery")]
    fn mend<'a>(
        &mut self,
        _: &Error,
        rest: &'a str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Mended, Error> {
        if self.place != Place::Tag {
            return Ok(Mended::No);
        }
        if cursor.accept("/")? {
            self.place = Place::Members;
            return cursor.give(Event::End).map(|()| Mended::Yes);
        }
        let end = end_of_attributes(rest);
        let string = opaque_token(QUOTES, rest).map(|token| &rest[token.length..]);
        let after_key = string.or(ncname::<_, ()>(rest).ok().map(|(after, _)| after));
        let has_equals = after_key.is_some_and(|after| after.starts_with('='));
        if end.len() < rest.len() && (has_equals || end.starts_with(['>', '/'])) {
            return pass(rest.len() - end.len(), cursor).map(|()| Mended::Yes);
        }
        Ok(Mended::WithGuess)
    }
}

#[cfg(feature = "recovery")]
const QUOTES: &[(&str, &str)] = &[("\"", "\""), ("'", "'")];

/// The text from the next `<`, `>`, `/>` or line break that is in no string.
#[cfg(feature = "recovery")]
fn end_of_attributes(mut text: &str) -> &str {
    while let Some(next) = text.chars().next()
        && !matches!(text.as_bytes(), [b'<' | b'>' | b'\r' | b'\n', ..] | [b'/', b'>', ..])
    {
        text = &text[opaque_token(QUOTES, text).map_or(next.len_utf8(), |token| token.length)..];
    }
    text
}
