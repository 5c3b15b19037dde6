//! `[40] STag` and `[44] EmptyElemTag`, with what the DTD and namespaces add to them.

use super::Parser;
use super::included::mend;
use crate::combinators::{MarkupSyntax, attribute_value};
use crate::model::event::Receiver;
use crate::model::scopes::declared_prefix;
use crate::read::engine::TextCursor;
use crate::xml::elements::{Elements, StartTag};
use crate::xml::entities::{Piece, UNEXPANDED, pieces};
use crate::xml::grammar;
use crate::{Error, ErrorKind, Event, Name, Sink, Span};

impl Parser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_tag(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        match self.give_directly(syntax, cursor, out) {
            Some(()) => Ok(()),
            None => cursor.out_of_line(|cursor| self.give_from_list(syntax, cursor, out)),
        }
    }

    /// Reads the whole tag before it gives any event.
    #[inline(never)]
    fn give_from_list(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        // Entities are expanded only once the whole tag is here, so a stream never does it twice.
        let has_dtd = self.dtd.is_some();
        let options = &self.options;
        let dtd = self.dtd.as_deref();
        let included = &self.included[..];
        let reported = &self.reported;
        let mended = |input| {
            grammar::plain_reference(input)
                .or_else(|error| mend(input, cursor, options, dtd, included, reported).ok_or(error))
        };
        let reference = |input| match mended(input) {
            Err(nom::Err::Error(_)) if has_dtd => {
                grammar::entity_ref(input).map(|(rest, _)| (rest, UNEXPANDED.into()))
            }
            result => result,
        };
        let tag = self.elements.read_start_tag(
            cursor,
            #[inline(always)]
            |input| cursor.check(attribute_value(syntax, reference)(input)),
        )?;
        if self.options.syntax.validate
            || self.may_have_pieces()
            || self.dtd.as_ref().is_some_and(|dtd| dtd.alters_attributes_of(tag.name.text))
        {
            self.apply_dtd(tag.name, syntax, *cursor)?;
        }
        self.scopes.open();
        if self.options.syntax.namespaces {
            self.give_qualified(&tag, cursor, out)?;
        } else {
            self.elements.open(&tag, tag.name, cursor, out);
            for attribute in self.elements.attributes.iter(cursor.window) {
                give_attribute(
                    attribute.key,
                    attribute.value,
                    attribute.span,
                    self.may_have_pieces(),
                    out,
                );
            }
        }
        if tag.is_empty {
            Elements::close_empty(cursor, out);
            self.end_element(tag.name.span)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn apply_dtd(
        &mut self,
        name: Name<'_>,
        syntax: MarkupSyntax,
        cursor: TextCursor<'_>,
    ) -> Result<(), Error> {
        self.update_budget(&cursor);
        let Some(dtd) = &mut self.dtd else {
            return Err(Error::at(
                ErrorKind::Validation,
                name.span,
                "there is no DOCTYPE to validate against",
            )
            .with_hint("name a DTD with `dtd`"));
        };
        let attributes = &mut self.elements.attributes;
        dtd.complete_attributes(name, attributes, syntax, &cursor)?;
        match &mut self.validator {
            Some(validator) => validator.start_element(name, attributes.iter(cursor.window), dtd),
            None => Ok(()),
        }
    }

    /// Whether a value of the start tag may hold an unexpanded entity.
    #[inline]
    pub(super) fn may_have_pieces(&self) -> bool {
        self.dtd.is_some() && self.elements.attributes.has_copies()
    }

    #[inline(never)]
    fn declare_namespaces(&mut self, window: &str) -> Result<(), Error> {
        for attribute in self.elements.attributes.iter(window) {
            if let Some(prefix) = declared_prefix(attribute.key.text) {
                refuse_unexpanded(attribute.value, attribute.span)
                    .and_then(|()| {
                        self.scopes.declare_checked(prefix, attribute.value, attribute.key.span)
                    })
                    .or_else(|error| self.elements.tolerated.add(error))?;
            }
        }
        Ok(())
    }

    /// Gives a start tag's events, with their namespaces.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_qualified<'a>(
        &mut self,
        tag: &StartTag<'a>,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        let window = cursor.window;
        if self.elements.attributes.may_declare {
            self.declare_namespaces(window)?;
        }
        if self.scopes.has_aliases() && self.elements.attributes.len() > 1 {
            let keys = self.elements.attributes.iter(window).map(|attribute| attribute.key);
            self.scopes.refuse_aliased(keys).or_else(|error| self.elements.tolerated.add(error))?;
        }
        let name = match self.scopes.qualify_element(tag.name) {
            Ok(name) => name,
            Err(error) => self.elements.tolerated.add(error).map(|()| tag.name)?,
        };
        self.elements.open(tag, name, cursor, out);
        let may_have_pieces = self.may_have_pieces();
        for attribute in self.elements.attributes.iter(window) {
            let key = match self.scopes.qualify_attribute(attribute.key) {
                Ok(key) => key,
                Err(error) => self.elements.tolerated.add(error).map(|()| attribute.key)?,
            };
            give_attribute(key, attribute.value, attribute.span, may_have_pieces, out);
        }
        Ok(())
    }
}

#[inline(always)]
pub(super) fn give_attribute(
    key: Name<'_>,
    value: &str,
    span: Span,
    may_have_pieces: bool,
    out: &mut impl Sink,
) {
    out.event(Event::Attribute(key), key.span);
    if may_have_pieces && value.contains(UNEXPANDED) {
        give_pieces(value, span, out);
    } else {
        out.event(Event::String(value), span);
    }
}

/// A value with unexpanded entities is an array of those and of the strings between them.
#[cold]
fn give_pieces(value: &str, span: Span, out: &mut dyn Sink) {
    out.event(Event::StartArray, span);
    for piece in pieces(value) {
        match piece {
            Piece::Text(text) => out.event(Event::String(text), span),
            Piece::Entity(name) => out.event(Event::Entity(name), span),
        }
    }
    out.event(Event::End, span);
}

fn refuse_unexpanded(uri: &str, span: Span) -> Result<(), Error> {
    if uri.contains(UNEXPANDED) {
        let error = Error::at(
            ErrorKind::Namespace,
            span,
            "this namespace holds an entity that was not read",
        );
        return Err(error.with_hint(crate::xml::violations::LOAD_EXTERNAL));
    }
    Ok(())
}
