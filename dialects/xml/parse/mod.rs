//! Nesting: `[1] document`, `[22] prolog`, `[27] Misc` and `[43] content`.

mod included;
#[cfg(feature = "recovery")]
mod resume;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use self::included::{Included, mend};
use super::dtd::{self, Dtd};
use super::entities::UNEXPANDED;
use super::validate::{Content, Validator};
use super::{Options, Repair, grammar};
use crate::combinators::{MarkupSyntax, attribute_value, cdata, doctype, is_blank, is_space};
use crate::model::event::Receiver;
use crate::model::scopes::{Scopes, declared_prefix};
use crate::read::engine::{Anchors, GO_ON, Machine, Step, TextCursor};
use crate::read::markup::{Elements, StartTag};
use crate::read::xml_declaration::starts_declaration;
use crate::{Declaration, Encoding, Error, ErrorKind, Event, Name, Sink, Span};

pub(super) struct Parser {
    pub options: Options,
    /// The offset up to which repairs have been reported.
    pub reported: core::cell::Cell<u64>,
    pub elements: Elements,
    scopes: Scopes,
    is_at_start: bool,
    declaration: Declaration,
    pub dtd: Option<Box<Dtd>>,
    pub validator: Option<Box<Validator>>,
    pub included: Vec<Included>,
}

impl Parser {
    #[inline]
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            elements: Elements::new(options.settings.max_depth),
            scopes: Scopes::default(),
            is_at_start: true,
            declaration: Declaration::default(),
            dtd: None,
            validator: None,
            included: Vec::new(),
            reported: 0.into(),
        }
    }

    /// One step of `prolog`, or of the `Misc*` after the root. Gives `None` at a tag or a remark.
    #[inline(never)]
    fn outside_root(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<Option<ControlFlow<()>>, Error> {
        if self.is_at_start {
            let text = if self.options.syntax.repairs.is_lenient {
                cursor.rest.trim_start_matches(is_space)
            } else {
                cursor.rest
            };
            cursor.need_all_of(text, "<?xml ")?;
            if starts_declaration(text) && text.len() < cursor.rest.len() {
                self.options.syntax.repairs.report(
                    Repair::LeadingWhitespace,
                    cursor.advance(text),
                    &self.reported,
                );
            }
            if starts_declaration(cursor.rest) {
                let (rest, declaration) = cursor.check(grammar::xml_decl(cursor.rest))?;
                out.event(Event::Declaration(&declaration), cursor.advance(rest));
                self.declaration = declaration;
            }
            self.is_at_start = false;
        }
        if let Some(outcome) = self.elements.outside_root(cursor) {
            let flow = outcome?;
            return self.verdict().map(|()| Some(flow));
        }
        if self.elements.starts_next_document(cursor.rest) {
            let (rest, declaration) = cursor.check(grammar::xml_decl(cursor.rest))?;
            self.refuse_other_encoding(&declaration, cursor.span(cursor.rest, rest))?;
            self.end_document()?;
            out.event(Event::Declaration(&declaration), cursor.advance(rest));
            self.declaration = declaration;
            return GO_ON.map(Some);
        }
        if cursor.rest.starts_with("<!DOCTYPE") && self.elements.is_between_documents() {
            self.end_document()?;
        }
        if cursor.rest.starts_with("<!DOCTYPE") && self.dtd.is_none() && !self.elements.has_root {
            if cursor.is_partial {
                // Reading it may load files, so it is not begun until all of it is here.
                cursor.check(doctype(cursor.rest))?;
            }
            let (rest, doctype) = self
                .read_dtd(cursor, out.max_token())
                .map_err(|error| in_doctype(error, cursor))?;
            out.event(Event::Doctype(&doctype), cursor.advance(rest));
            return GO_ON.map(Some);
        }
        if self.options.syntax.dtd.is_some() && self.dtd.is_none() {
            cursor.need_all_of(cursor.rest, "<!")?;
            if !cursor.rest.starts_with("<!") && !cursor.rest.starts_with("<?") {
                self.read_dtd(
                    &TextCursor::new("<!DOCTYPE a>", cursor.offset(cursor.rest), false),
                    out.max_token(),
                )?;
            }
        }
        Ok(None)
    }

    fn read_dtd<'a>(
        &mut self,
        cursor: &TextCursor<'a>,
        max_token: usize,
    ) -> Result<(&'a str, crate::Doctype), Error> {
        let (rest, doctype, dtd) = dtd::read(cursor, &self.options, &self.declaration, max_token)?;
        let root = if self.options.syntax.dtd.is_some() { "" } else { doctype.name() };
        self.validator = self
            .options
            .syntax
            .validate
            .then(|| Box::new(Validator::new(root, self.options.syntax.namespaces)));
        self.dtd = Some(Box::new(dtd));
        Ok((rest, doctype))
    }

    /// Forgets the DTD of one of many documents, when the prolog of the next begins.
    fn end_document(&mut self) -> Result<(), Error> {
        self.verdict()?;
        self.dtd = None;
        self.elements.has_root = false;
        Ok(())
    }

    /// A stream has one encoding, so a later document in another one would be misread.
    fn refuse_other_encoding(&self, next: &Declaration, span: Span) -> Result<(), Error> {
        let legacy = |declaration: &Declaration| {
            let name = declaration.encoding()?.parse().map_or("unknown", Encoding::name);
            Some(name).filter(|name| !name.starts_with("UTF") && *name != "US-ASCII")
        };
        if self.options.settings.encoding.is_some() || legacy(next) == legacy(&self.declaration) {
            return Ok(());
        }
        let message = "this document is in another encoding than the one before it";
        Err(Error::at(ErrorKind::Encoding, span, message).with_hint("read it on its own"))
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
        if let Some((text, span)) = self.elements.char_data(syntax, cursor, out)?
            && self.validator.is_some()
        {
            self.validate(if is_blank(&text) { Content::Whitespace } else { Content::Text }, span);
        }
        Ok(())
    }

    /// `element | Reference | CDSect | PI | Comment`, or an end tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn markup(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        match cursor.rest.as_bytes() {
            [b'<', b'/', ..] => {
                let span = self.elements.end_tag(grammar::name, cursor, out)?;
                self.end_element(span)
            }
            [b'<', b'!' | b'?', ..] => {
                cursor.out_of_line(|cursor| self.special(syntax, cursor, out))
            }
            [b'<', ..] => self.start_tag(syntax, cursor, out),
            [b'&', ..] => cursor.out_of_line(|cursor| self.reference(cursor, out)),
            _ => Err(cursor.expected("an end tag")),
        }
    }

    #[inline(always)]
    fn end_element(&mut self, span: Span) -> Result<(), Error> {
        self.scopes.close();
        match (&mut self.validator, &mut self.dtd) {
            (Some(validator), Some(dtd)) => validator.end_element(span, dtd),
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

    #[inline(always)]
    fn start_tag(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        // Entities are expanded only once the whole tag is here, so a stream never does it twice.
        let has_dtd = self.dtd.is_some();
        let options = &self.options;
        let dtd = self.dtd.as_deref();
        let progress = (&self.included[..], &self.reported);
        let mended = |input| {
            grammar::plain_reference(input)
                .or_else(|error| mend(input, cursor, options, dtd, progress).ok_or(error))
        };
        let reference = |input| match mended(input) {
            Err(nom::Err::Error(_)) if has_dtd => {
                grammar::entity_ref(input).map(|(rest, _)| (rest, UNEXPANDED.into()))
            }
            result => result,
        };
        let tag = self.elements.read_start_tag(
            cursor,
            // A function that is passed by name is not inlined.
            #[inline(always)]
            |input| grammar::name(input),
            #[inline(always)]
            |input| cursor.check(attribute_value(syntax, reference)(input)),
        )?;
        if self.options.syntax.validate
            || self.may_have_pieces()
            || self.dtd.as_ref().is_some_and(|dtd| dtd.alters_attributes)
        {
            self.apply_dtd(tag.name, syntax, *cursor)?;
        }
        self.scopes.open();
        if self.options.syntax.namespaces {
            self.give_qualified(&tag, cursor, out)?;
        } else {
            self.elements.open(&tag, tag.name, cursor, out)?;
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
    fn may_have_pieces(&self) -> bool {
        self.dtd.is_some() && self.elements.attributes.has_copies()
    }

    #[inline(never)]
    fn declare_namespaces(&mut self, window: &str) -> Result<(), Error> {
        for attribute in self.elements.attributes.iter(window) {
            if let Some(prefix) = declared_prefix(attribute.key.text) {
                refuse_unexpanded(attribute.value, attribute.span)?;
                self.scopes.declare_checked(prefix, attribute.value, attribute.key.span)?;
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
            self.scopes.refuse_aliased(
                self.elements.attributes.iter(window).map(|attribute| attribute.key),
            )?;
        }
        self.elements.open(tag, self.scopes.qualify_element(tag.name)?, cursor, out)?;
        let may_have_pieces = self.may_have_pieces();
        for attribute in self.elements.attributes.iter(window) {
            let key = self.scopes.qualify_attribute(attribute.key)?;
            give_attribute(key, attribute.value, attribute.span, may_have_pieces, out);
        }
        Ok(())
    }
}

#[inline(always)]
fn give_attribute(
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
    for (piece, is_entity) in value.split(UNEXPANDED).zip([false, true].into_iter().cycle()) {
        if !piece.is_empty() {
            out.event(if is_entity { Event::Entity(piece) } else { Event::String(piece) }, span);
        }
    }
    out.event(Event::End, span);
}

/// A fault in the last word of an unclosed DOCTYPE, as in `<!DOCTYPE a SYS`, comes of the cut.
#[cold]
fn in_doctype(error: Error, cursor: &TextCursor<'_>) -> Error {
    let is_in_last_word = !cursor.text_from(error.span().end).contains('>');
    match cursor.check(doctype(cursor.rest)) {
        Err(unclosed) if is_in_last_word && !error.is_cut_off() => unclosed,
        _ => error,
    }
}

fn refuse_unexpanded(uri: &str, span: Span) -> Result<(), Error> {
    if uri.contains(UNEXPANDED) {
        let error = Error::at(
            ErrorKind::Namespace,
            span,
            "this namespace holds an entity that was not read",
        );
        return Err(error.with_hint(super::violations::LOAD_EXTERNAL));
    }
    Ok(())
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
        let expected = if is_in_root { "`--` or `[CDATA[`" } else { "`--` or `DOCTYPE`" };
        let hint = found[2..]
            .starts_with("doctype")
            .then_some("XML needs `DOCTYPE` in capitals; is this HTML?");
        let is_declaration = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"]
            .iter()
            .any(|keyword| found[2..].starts_with(keyword));
        let hint = hint.or((is_declaration && !is_in_root)
            .then_some("this is a DTD and no document; validate a document against it with `dtd`"));
        Error::expected(expected, &found[2..], start + 2).or_hint(hint)
    }
}

impl Machine for Parser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if !self.included.is_empty() {
            return self.step_in_entity(out);
        }
        if self.elements.depth() > 0 {
            self.char_data(grammar::CHAR, cursor, out)?;
        } else if let Some(flow) = cursor.out_of_line(|cursor| self.outside_root(cursor, out))? {
            return Ok(flow);
        }
        if let Some(dtd) = &mut self.dtd {
            dtd.entities.budget.input = cursor.end;
        }
        self.markup(grammar::CHAR, cursor, out)?;
        GO_ON
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let error = match error.message() {
            message if message.starts_with("unknown entity") => error.or_hint(Some(
                "XML has only `&lt;` `&gt;` `&amp;` `&apos;` `&quot;`; write a number (`&#160;` for `&nbsp;`), \
                 read HTML's entities with `html_entities`, or give one with `entity`",
            )),
            message if message.starts_with("unescaped") => error.with_hint("an ampersand itself is written `&amp;`; `lenient` accepts a bare one"),
            message if message.starts_with("`<?xml` is allowed only") => error.with_hint("remove what comes before it, even a blank line or a comment; `lenient` accepts whitespace there"),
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
