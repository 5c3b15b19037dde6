//! The side conditions on `&`, and on the draft's `+`, which leave a name or a key out.

use alloc::string::String;

use nom::combinator::opt;

use super::{BINDING, Grammar, Place};
use crate::Expected::{Description, Symbol};
use crate::combinators::symbol;
use crate::format::{Container, Cursor};
use crate::jinxml::Edition;
use crate::{Error, ErrorKind, Event, Name, Span};

#[inline(always)]
pub(in crate::dialects::jinxml) fn sign(edition: Edition) -> &'static str {
    if edition == Edition::Draft { "+" } else { "&" }
}

#[cold]
fn misplaced(span: Span, message: &str) -> Error {
    Error::at(ErrorKind::InvalidName, span, message)
}

/// Refuses to end a `<+>` that has not been given a name.
#[inline(always)]
pub(super) fn require_name<'a>(cursor: &impl Cursor<'a>) -> Result<(), Error> {
    const MESSAGE: &str =
        "`<+>` takes its name from a key or an end tag, and this element has neither";
    cursor.missing_name().map_or(Ok(()), |span| Err(misplaced(span, MESSAGE)))
}

impl Grammar {
    /// "`&` can only be used in a StartTag when its element appears on the right of an Entry." In the draft it
    /// may wait for its end tag instead. `sign` is where the name would stand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_without_name<'a>(
        &self,
        sign: Span,
        span: Span,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<(), Error> {
        if let Some(key) = cursor.key().map(String::from) {
            return cursor.give_at(Event::StartElement(Name::new(&key, sign)), span);
        }
        if self.edition != Edition::Draft {
            return Err(misplaced(
                sign,
                "`&` takes its name from a key, and this element has none",
            ));
        }
        if cursor.start_unnamed(Name::new("+", sign), span)? {
            return Ok(());
        }
        let message = "a `<+>` that takes its end tag's name can't be given as events";
        let error = cursor.error(ErrorKind::Unsupported, message, sign);
        Err(error.with_hint("name the start tag, or parse the input into a `Document`"))
    }

    /// `Entry ::= '&' ( ':' | '=' | '+:' | '+=' ) Element`, through its element's name. In an element, anything else is
    /// left to be a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn entry_without_key<'a>(
        &mut self,
        cursor: &mut impl Cursor<'a>,
    ) -> Result<bool, Error> {
        let is_in_element = cursor.container() == Some(Container::Element);
        if self.edition == Edition::Draft || !cursor.accept("&")? {
            let no_key = || cursor.expected_any(&[Description("a key"), Symbol("}")]);
            return if is_in_element { Ok(true) } else { Err(no_key()) };
        }
        let sign = cursor.span();
        match self.binding(cursor)? {
            true => cursor.skip_padding()?,
            false if is_in_element => return cursor.rewind(sign).map(|()| true),
            false => return Err(cursor.expected_any(BINDING)),
        }
        let is_quoted = matches!(cursor.peek()?, Some(b'"' | b'\''));
        let is_tag = cursor.read(opt(symbol("<")))?.is_some();
        let element = cursor.span();
        cursor.skip_padding()?;
        let name = self.element_name(cursor);
        let name_span = cursor.span();
        let place = match &name {
            _ if is_tag => Some(Place::Tag),
            Ok(name) => self.call_opener(name.as_deref(), cursor)?.filter(|_| !is_quoted),
            Err(_) => None,
        };
        let Some(place) = place else {
            cursor.rewind(element)?;
            return Err(cursor.expected("an element, whose name is to be the key"));
        };
        let Some(name) = name? else {
            return Err(misplaced(name_span, "the key and the element's name can't both be `&`"));
        };
        let span = Span { start: element.start, end: cursor.span().end };
        cursor.give_at(Event::Key(Name::new(&name, sign)), sign)?;
        cursor.give_at(Event::StartElement(Name::new(&name, name_span)), span)?;
        self.place = place;
        Ok(false)
    }
}
