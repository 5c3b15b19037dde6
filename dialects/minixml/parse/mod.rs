//! Nesting: `[1] Document`, `[8] Prolog`, `[13] Misc` and `[22] Content`.
//!
//! Read this file first; `resume` is only for recovery.

#[cfg(feature = "recovery")]
mod resume;

use alloc::format;

use super::grammar;
use crate::Expected::{Description, Symbol};
use crate::model::event::Receiver;
use crate::read::engine::{Anchors, GO_ON, Machine, Step, TextCursor};
use crate::read::markup::{Elements, StartTag};
use crate::read::xml_declaration::starts_declaration;
use crate::settings::Settings;
use crate::{Error, ErrorKind, Event, Span};

const USE_XML: &str = "use the `xml` dialect";

pub(super) struct Parser {
    elements: Elements,
    is_at_start: bool,
}

impl Parser {
    #[inline]
    pub fn new(settings: &Settings) -> Self {
        Self { elements: Elements::new(settings.max_depth), is_at_start: true }
    }

    #[inline(never)]
    fn xml_decl(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        cursor.need_all_of(cursor.rest, "<?xml ")?;
        if starts_declaration(cursor.rest) {
            let (rest, declaration) = cursor.check(grammar::xml_decl(cursor.rest))?;
            out.event(Event::Declaration(&declaration), cursor.advance(rest));
        }
        self.is_at_start = false;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_tag(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        let tag = self.elements.read_start_tag(
            cursor,
            grammar::name,
            #[inline(always)]
            |input| cursor.check(grammar::att_value(input)),
        )?;
        self.give_start_tag(&tag, cursor, out)
    }

    #[inline(always)]
    fn give_start_tag<'a>(
        &mut self,
        tag: &StartTag<'a>,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        self.elements.open(tag, tag.name, cursor, out)?;
        for attribute in self.elements.attributes.iter(cursor.window) {
            out.event(Event::Attribute(attribute.key), attribute.key.span);
            out.event(Event::String(attribute.value), attribute.span);
        }
        if tag.is_empty {
            Elements::close_empty(cursor, out);
        }
        Ok(())
    }
}

/// Names the part of XML that `cursor` is at.
#[cold]
fn unsupported(cursor: TextCursor<'_>) -> Error {
    let start = cursor.offset(cursor.rest);
    if starts_declaration(cursor.rest) {
        return Error::late_declaration(start);
    }
    [("<![CDATA[", "CDATA sections"), ("<!DOCTYPE", "DOCTYPE"), ("<?", "processing instructions")]
        .into_iter()
        .find(|(opener, _)| cursor.rest.starts_with(opener))
        .map_or_else(
            || Error::unexpected(&[Symbol("--")], &cursor.rest[2..], start + 2),
            |(opener, what)| lacks(what, Span::at(start, opener.len())),
        )
}

fn lacks(what: &str, span: Span) -> Error {
    Error::at(ErrorKind::Unsupported, span, format!("mini-XML has no {what}")).with_hint(USE_XML)
}

impl Machine for Parser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if self.elements.depth() > 0 {
            self.elements.char_data(grammar::CHAR, cursor, out)?;
        } else {
            if self.is_at_start {
                cursor.out_of_line(|cursor| self.xml_decl(cursor, out))?;
            }
            if let Some(outcome) = cursor.out_of_line(|cursor| self.elements.outside_root(cursor)) {
                return outcome;
            }
        }
        match cursor.rest.as_bytes() {
            [b'<', b'/', ..] => _ = self.elements.end_tag(grammar::name, cursor, out)?,
            [b'<', b'!', b'-', b'-', ..] => {
                cursor.out_of_line(|cursor| self.elements.comment(grammar::CHAR, cursor, out))?;
            }
            [b'<', b'?', ..] if self.elements.starts_next_document(cursor.rest) => {
                cursor.out_of_line(|cursor| self.xml_decl(cursor, out))?;
            }
            [b'<', b'!' | b'?', ..] => return Err(unsupported(*cursor)),
            [b'<', ..] => self.start_tag(cursor, out)?,
            [b'&', ..] => {
                let (rest, unescaped) = cursor.check(grammar::escape(cursor.rest))?;
                cursor.out_of_line(|cursor| self.elements.unescaped(&unescaped, rest, cursor));
            }
            _ => return Err(cursor.expected(&[Description("an end tag")])),
        }
        GO_ON
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let token = found.get(..error.span().range().len()).unwrap_or_default();
        match error.kind() {
            ErrorKind::InvalidReference if token.starts_with("&#") => {
                lacks("numeric references", error.span())
            }
            ErrorKind::InvalidReference if token.len() > 2 && token.ends_with(';') => {
                let what =
                    format!("entities such as {}, only XML's five", crate::error::quote(token));
                lacks(&what, error.span())
            }
            ErrorKind::InvalidCharacter if token >= "\u{100}" => {
                error.followed_by(": mini-XML has no characters above U+00FF").with_hint(USE_XML)
            }
            _ => self.elements.explain(error, found),
        }
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        &["<!--", "/>", "<?xml ", "version", "1.0", "encoding", "standalone", "yes", "no", "?>"]
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.elements.anchors(anchors);
    }

    fn allow_many(&mut self) {
        self.elements.many = true;
    }

    fn gathered(&self) -> usize {
        self.elements.text.len()
    }
}
