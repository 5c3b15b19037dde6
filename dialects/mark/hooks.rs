//! What the engine asks of each edition beyond its grammar: hints, and how recovery passes a bad opener.

use super::grammar::February2018;
use super::later::lists::Lists;
use super::later::v0_11::V0_11;
use super::later::v1_0::V1_0;
use super::{Edition, hints};
use crate::Error;
use crate::read::engine::hooks::{Hooks, Open};
#[cfg(feature = "recovery")]
use crate::{
    ErrorKind, Event, Name, Span,
    combinators::{is_space, symbol},
    format::Cursor,
    read::engine::{Mended, Tags},
};

impl Hooks for February2018 {
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        matches!(rest.as_bytes().trim_ascii_start(), [b'{' | b'}' | b'<' | b'>', ..])
    }

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        hints::add(error, found, Edition::February2018, open.level)
    }

    #[cfg(feature = "recovery")]
    fn mend<'a>(
        &mut self,
        error: &Error,
        rest: &'a str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Mended, Error> {
        let Some(opener) = opener_before(error, "{", cursor)? else { return Ok(Mended::No) };
        match super::grammar::key(Edition::February2018, cursor) {
            Ok(Some(name))
                if rest[(cursor.span().end - opener.start) as usize..].starts_with(is_space) =>
            {
                let span = Span { start: opener.start, end: cursor.span().end };
                cursor.give_at(Event::StartElement(cursor.name(&name)), span)?;
            }
            _ => {
                cursor.rewind(opener)?;
                cursor.open(&super::grammar::PROPERTIES, Event::StartObject)?;
            }
        }
        Ok(Mended::Yes)
    }
}

impl Hooks for V0_11 {
    type Filter = ();

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        February2018::ends_text(rest)
    }

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        hints::add(error, found, Edition::V0_11, open.level)
    }

    #[cfg(feature = "recovery")]
    fn mend<'a>(
        &mut self,
        error: &Error,
        _: &'a str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Mended, Error> {
        match opener_before(error, "{", cursor)? {
            Some(_) => cursor.give(Event::StartObject).map(|()| Mended::Yes),
            None => Ok(Mended::No),
        }
    }
}

impl Hooks for V1_0 {
    #[cfg(feature = "recovery")]
    const TAGS: Tags = Tags::Brackets;
    type Filter = Lists;

    #[inline(always)]
    fn ends_text(rest: &str) -> bool {
        February2018::ends_text(rest)
    }

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        hints::add(error, found, Edition::V1_0, open.level)
    }

    fn wording(&self, open: Open) -> Option<(&'static str, &'static str)> {
        if open.opener == b'<' { Some(("element", ">")) } else { open.wording(false) }
    }

    #[cfg(feature = "recovery")]
    fn mend<'a>(
        &mut self,
        error: &Error,
        _: &'a str,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Mended, Error> {
        let Some(opener) = opener_before(error, "<", cursor)? else { return Ok(Mended::No) };
        cursor
            .give(Event::StartElement(Name::new("", Span::at(opener.end, 0))))
            .map(|()| Mended::Yes)
    }
}

/// An opener is given only with the name or key after it. This reads one whose name or key has the `error`.
#[cfg(feature = "recovery")]
fn opener_before<'a>(
    error: &Error,
    opener: &'static str,
    cursor: &mut impl Cursor<'a>,
) -> Result<Option<Span>, Error> {
    let is_inside = error.kind() == ErrorKind::Unclosed || error.span().start > cursor.span().start;
    Ok(if is_inside { cursor.try_read(symbol(opener))?.map(|()| cursor.span()) } else { None })
}
