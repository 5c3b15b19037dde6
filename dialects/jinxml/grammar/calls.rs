//! The values that start with a word: the calls of edition 2, and the draft's variables.

use nom::branch::alt;
use nom::combinator::{eof, opt};

use super::{Grammar, Place, omitted};
use crate::combinators::{Fault, matches_whole, symbol};
use crate::error::expected::A_VALUE;
use crate::format::{Container, Cursor, Latest};
use crate::jinxml::{Edition, tokens};
use crate::read::literal::reserved;
use crate::{Error, Event, Name, Span};

/// Whether the innermost element is written as a call.
#[inline(always)]
pub(super) fn is_call<'a>(cursor: &impl Cursor<'a>) -> bool {
    cursor.opener() != Some(b'<')
}

#[inline(always)]
pub(super) fn end<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    cursor.read_with(symbol(")"))?;
    cursor.give(Event::End)
}

impl Grammar {
    /// ```text
    /// Variable ::= Identifier - Reserved
    /// Call     ::= ( NCName | '&' ) ( '<' Attribute* '/>' | ( '<' Attribute* '>' )? '(' … ')' )
    /// ```
    ///
    /// Any `word` has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn variable_or_call<'a>(
        &mut self,
        word: Option<&str>,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        if word.is_none() && !cursor.accept(omitted::sign(self.edition))? {
            return Err(cursor.expected(A_VALUE));
        }
        let span = cursor.span();
        let may_be_key =
            cursor.container() == Some(Container::Element) && cursor.latest() != Latest::Key;
        if may_be_key || self.edition == Edition::Two {
            // The input may have been cut off before the word's `:` or `(`.
            cursor.skip_padding()?;
            let last = opt(alt((symbol("</"), symbol("<"), symbol("/"), symbol("+"))));
            if cursor.read(opt((last, eof)))?.is_some() {
                let end = cursor.span().end;
                cursor.rewind(span)?;
                return Err(cursor.expected(A_VALUE).cut_off_at(end));
            }
        }
        let is_identifier = |word: &&str| matches_whole(word, tokens::identifier::<_, Fault<_>>);
        if let (Edition::Draft, Some(name)) = (self.edition, word.filter(is_identifier)) {
            return cursor.give_at(Event::Variable(name), span);
        }
        let opener =
            if self.edition == Edition::Two { self.call_opener(word, cursor)? } else { None };
        let Some(place) = opener else {
            cursor.rewind(span)?;
            return Err(cursor.expected(A_VALUE));
        };
        let whole = Span { start: span.start, end: cursor.span().end };
        match word {
            Some(name) => cursor.give_at(Event::StartElement(Name::new(name, span)), whole)?,
            None => self.start_without_name(span, whole, cursor)?,
        }
        self.place = place;
        Ok(())
    }

    /// Reads the `(` or `<` that makes a call of `name`, if there is one, and says what follows it.
    #[inline(always)]
    pub(super) fn call_opener<'a>(
        &self,
        name: Option<&str>,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<Option<Place>, Error> {
        cursor.skip_padding()?;
        if self.edition != Edition::Two || name.and_then(reserved).is_some() {
            return Ok(None);
        }
        let is_end_tag = cursor.is_at("</")? && !cursor.is_at("</>")?;
        if !is_end_tag && cursor.accept("<")? {
            return Ok(Some(Place::Tag));
        }
        Ok(cursor.accept("(")?.then_some(Place::Members))
    }

    #[inline(always)]
    pub(super) fn start_arguments<'a>(
        &mut self,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        cursor.read_with(symbol("("))?;
        self.place = Place::Members;
        Ok(())
    }
}
