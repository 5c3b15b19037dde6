//! Nesting: `[1] document` and `[43] content`.
//!
//! Read this file first, and then `start_tag` and `direct_tag`.

mod direct_tag;
mod included;
mod prolog;
#[cfg(feature = "recovery")]
mod resume;
mod start_tag;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use self::included::Included;
use super::dtd::{self, Dtd};
use super::validate::{Content, Validator};
use super::{Options, Xml, grammar};
use crate::Expected::{Description, Symbol};
use crate::combinators::inlining::rarely;
use crate::combinators::{MarkupSyntax, cdata, char_data, is_blank};
use crate::error::Problem;
use crate::model::event::Receiver;
use crate::model::scopes::Scopes;
use crate::read::engine::{Anchors, Around, GO_ON, Machine, Step, TextCursor};
use crate::settings::Settings;
use crate::xml::elements::Elements;
use crate::{Declaration, Error, ErrorKind, Event, Sink, Span};

pub(super) struct Parser {
    pub options: Options,
    /// The offset up to which repairs have been reported.
    pub reported: core::cell::Cell<u64>,
    pub elements: Elements,
    scopes: Scopes,
    is_at_start: bool,
    /// Whether it only tries repairs. It then passes a DOCTYPE unread.
    is_fork: bool,
    declaration: Declaration,
    pub dtd: Option<Box<Dtd>>,
    pub validator: Option<Box<Validator>>,
    pub included: Vec<Included>,
}

impl Parser {
    #[inline]
    pub fn new(syntax: &Xml, settings: &Settings) -> Self {
        Self {
            options: syntax.reading_options(settings),
            elements: Elements::new(settings.max_depth),
            scopes: Scopes::default(),
            is_at_start: true,
            is_fork: false,
            declaration: Declaration::default(),
            dtd: None,
            validator: None,
            included: Vec::new(),
            reported: 0.into(),
        }
    }

    /// What the DTD may add grows with the document. An entity's own text is no part of that.
    fn update_budget(&mut self, cursor: &TextCursor<'_>) {
        if let Some(dtd) = self.dtd.as_mut().filter(|_| self.included.is_empty()) {
            dtd.entities.budget.input = cursor.end;
        }
    }

    fn verdict(&mut self) -> Result<(), Error> {
        match (self.validator.take(), &mut self.dtd) {
            (Some(validator), Some(dtd)) => validator.finish(dtd),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub fn validate(&mut self, content: Content, span: Span) {
        if let (Some(validator), Some(dtd)) = (&mut self.validator, &mut self.dtd) {
            validator.content(content, span, dtd);
        }
    }

    /// `CharData?`
    #[inline(always)]
    pub fn char_data(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        if cursor.peek() == Some(b'<') {
            return Ok(());
        }
        match cursor.check(char_data(syntax)(cursor.rest))? {
            (rest, Cow::Borrowed(text))
                if self.elements.stands_alone(text, rest) && self.validator.is_none() =>
            {
                out.event(Event::String(text), cursor.advance(rest));
                Ok(())
            }
            (rest, text) => cursor.out_of_line(|cursor| self.other_text(&text, rest, cursor, out)),
        }
    }

    /// Takes character data that more text may join, or that is to be validated.
    #[inline(never)]
    fn other_text<'a>(
        &mut self,
        text: &str,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        cursor.need(rest, "<")?;
        cursor.need_all_of(rest, "<!")?;
        if text.is_empty() {
            return Ok(());
        }
        let span = cursor.advance(rest);
        self.elements.piece(text, span, rest, out);
        if self.validator.is_some() {
            self.validate(if is_blank(text) { Content::Whitespace } else { Content::Text }, span);
        }
        Ok(())
    }

    /// `element | Reference | CDSect | PI | Comment`, or an end tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn markup(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        match cursor.rest.as_bytes() {
            [b'<', b'/', ..] => {
                let span = self.elements.end_tag(cursor, out)?;
                self.end_element(span)
            }
            [b'<', b'!' | b'?', ..] => {
                cursor.out_of_line(|cursor| self.special(syntax, cursor, out))
            }
            [b'<', ..] => self.start_tag(syntax, cursor, out),
            [b'&', ..] => cursor.out_of_line(|cursor| self.reference(cursor, out)),
            _ => cursor.out_of_line(|cursor| Err(cursor.expected(&[Description("an end tag")]))),
        }
    }

    #[inline(always)]
    fn end_element(&mut self, span: Span) -> Result<(), Error> {
        self.scopes.close();
        match (&mut self.validator, &mut self.dtd) {
            (Some(validator), Some(dtd)) => {
                rarely();
                validator.end_element(span, dtd)
            }
            _ => Ok(()),
        }
    }

    /// `CDSect | PI | Comment`
    #[inline(never)]
    fn special(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        let input = cursor.rest;
        if input.starts_with("<!--") {
            let span = self.elements.comment(grammar::CHAR, cursor, out)?;
            self.validate(Content::Remark, span);
        } else if input.starts_with("<![CDATA[") && self.elements.depth() > 0 {
            let (rest, text) = cursor.check(cdata(syntax)(input))?;
            cursor.need_all_of(rest, "<!")?;
            let span = cursor.advance(rest);
            self.elements.piece(&text, span, rest, out);
            self.validate(Content::Text, span);
        } else if input.starts_with("<?") {
            let (rest, (target, data)) =
                dtd::checked_pi(input, cursor.end, self.options.syntax.namespaces)?;
            let span = cursor.advance(rest);
            self.elements.text.flush(out);
            out.event(Event::Instruction { target, data: &data }, span);
            self.validate(Content::Remark, span);
        } else {
            return Err(misplaced_markup(*cursor, self.elements.depth() > 0));
        }
        Ok(())
    }
}

#[cold]
fn misplaced_markup(cursor: TextCursor<'_>, is_in_root: bool) -> Error {
    let found = cursor.rest;
    let start = cursor.offset(cursor.rest);
    let at = |length: usize, message: &str| {
        Error::at(ErrorKind::Unexpected, Span::at(start, length), message)
    };
    if found.starts_with("<!DOCTYPE") {
        at(9, "a DOCTYPE stands once, before the root element")
    } else if found.starts_with("<![CDATA[") {
        at(9, "a CDATA section stands inside the root element")
    } else {
        let expected = &[Symbol("--"), Symbol(if is_in_root { "[CDATA[" } else { "DOCTYPE" })];
        let hint = found[2..]
            .starts_with("doctype")
            .then_some("XML needs `DOCTYPE` in capitals; is this HTML?");
        let is_declaration = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"]
            .iter()
            .any(|keyword| found[2..].starts_with(keyword));
        let hint = hint.or((is_declaration && !is_in_root)
            .then_some("this is a DTD and no document; validate a document against it with `dtd`"));
        Error::unexpected(expected, &found[2..], start + 2).or_hint(hint)
    }
}

impl Machine for Parser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if !self.included.is_empty() {
            rarely();
            return self.step_in_entity(out);
        }
        if self.elements.depth() > 0 {
            self.char_data(grammar::CHAR, cursor, out)?;
        } else if let Some(flow) = cursor.out_of_line(|cursor| self.outside_root(cursor, out))? {
            return Ok(flow);
        }
        self.markup(grammar::CHAR, cursor, out)?;
        GO_ON
    }

    fn explain(&self, error: Error, Around { found, .. }: Around<'_>) -> Error {
        let error = match error.0.problem {
            Problem::UnknownEntity => error.or_hint(Some(
                "XML has only `&lt;` `&gt;` `&amp;` `&apos;` `&quot;`; write a number (`&#160;` for `&nbsp;`), \
                 read HTML's entities with `html_entities`, or give one with `entity`",
            )),
            Problem::BareAmpersand => error
                .with_hint("an ampersand itself is written `&amp;`; `lenient` accepts a bare one"),
            Problem::LateDeclaration => error.with_hint(
                "remove what comes before it, even a blank line or a comment; \
                 `lenient` accepts whitespace there",
            ),
            _ => error,
        };
        self.elements.explain(error, found)
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        &[
            "<!--",
            "<![CDATA[",
            "<!DOCTYPE ",
            "/>",
            "<?xml-",
            "version",
            "1.0",
            "encoding",
            "standalone",
            "yes",
            "no",
            "?>",
        ]
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.elements.anchors(anchors);
    }

    fn allow_many(&mut self) {
        self.elements.many = true;
    }

    fn looks_back(&self) -> bool {
        self.options.syntax.validate
    }

    fn gathered(&self) -> usize {
        self.elements.text.len()
    }
}
