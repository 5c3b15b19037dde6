//! Elements: tags, the calls of edition 2, and the side conditions on omitted names.

use alloc::borrow::Cow;
use alloc::string::String;

use super::parse::{Due, Parser};
use super::part::Part;
use super::{Edition, grammar};
use crate::Expected::{Description, Symbol};
use crate::combinators::{is_name_start, symbol};
use crate::error::expected::A_VALUE;
use crate::model::event::Receiver;
use crate::read::engine::{GO_ON, Step, TextCursor};
use crate::read::literal::reserved;
use crate::{Error, ErrorKind, Event, Name, Span};

/// An element's start, as far as its attributes or arguments.
struct Opening<'a> {
    name: Option<Cow<'a, str>>,
    name_span: Span,
    part: Part,
    rest: &'a str,
}

#[cold]
fn misplaced(span: Span, message: &str) -> Error {
    Error::at(ErrorKind::InvalidName, span, message)
}

impl Parser {
    /// `'<' ElementName`
    #[inline(always)]
    fn tag_opening<'a>(
        &self,
        input: &'a str,
        cursor: &TextCursor<'a>,
    ) -> Result<Opening<'a>, Error> {
        let at_name = self.discard(&input[1..], cursor)?;
        let (rest, name) = cursor.check(grammar::element_name(at_name, self.edition))?;
        cursor.need(rest, "")?;
        Ok(Opening { name, name_span: cursor.span(at_name, rest), part: Part::Tag, rest })
    }

    /// `( NCName | '&' ) ( '(' | '<' )`
    fn call_opening<'a>(
        &self,
        input: &'a str,
        cursor: &TextCursor<'a>,
        expected: &[crate::Expected<'_>],
    ) -> Result<Opening<'a>, Error> {
        let refusal = || Error::unexpected(expected, input, cursor.offset(input));
        let (rest, name) = grammar::element_name(input, self.edition).map_err(|_| refusal())?;
        let next = self.look_past(rest, cursor)?;
        let part = match next.as_bytes() {
            _ if self.edition != Edition::Two || grammar::starts_string(input) => {
                return Err(refusal());
            }
            _ if name.as_deref().and_then(reserved).is_some() => return Err(refusal()),
            [b'<', b'/', b'>', ..] => Part::CallTag,
            [b'<', b'/', ..] => {
                return cursor.need_all_of(next, "</>").and_then(|()| Err(refusal()));
            }
            [b'<', ..] => Part::CallTag,
            [b'(', ..] => Part::Arguments,
            _ => return Err(refusal()),
        };
        Ok(Opening { name, name_span: cursor.span(input, rest), part, rest: &next[1..] })
    }

    /// `StartTag ::= '<' ElementName Attribute* '>'`, as far as its attributes.
    #[inline(always)]
    pub(super) fn start_tag(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step {
        let opening = self.tag_opening(cursor.rest, cursor)?;
        self.start_element(opening, cursor, out)
    }

    /// `Call ::= ( NCName | '&' ) ( '<' Attribute* '/>' | ( '<' Attribute* '>' )? '(' … ')' )`
    pub(super) fn call(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let opening = self.call_opening(cursor.rest, cursor, &[Description(A_VALUE)])?;
        self.start_element(opening, cursor, out)
    }

    /// `Entry ::= '&' ( ':' | '=' | '+:' | '+=' ) Element`
    #[inline(never)]
    pub(super) fn entry_without_key(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step {
        let span = cursor.span(cursor.rest, &cursor.rest[1..]);
        let (rest, binding) = match grammar::binding(self.look_past(&cursor.rest[1..], cursor)?) {
            Err(_) if self.nesting.innermost.part != Part::Object => {
                return self.variable_or_call(cursor, out);
            }
            result => cursor.check(result)?,
        };
        let value = self.look_past(rest, cursor)?;
        let opening = match value.as_bytes() {
            [b'<', ..] => self.tag_opening(value, cursor)?,
            _ => self.call_opening(
                value,
                cursor,
                &[Description("an element, whose name is to be the key")],
            )?,
        };
        let Some(name) = &opening.name else {
            return Err(misplaced(
                opening.name_span,
                "the key and the element's name can't both be `&`",
            ));
        };
        let key = Name::new(name, span);
        self.bind(key, binding, cursor)?;
        out.event(Event::Key(key), span);
        cursor.rest = value;
        self.start_element(opening, cursor, out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_element<'a>(
        &mut self,
        opening: Opening<'a>,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        let text = match opening.name {
            Some(name) => Some(name),
            None => self
                .omitted_name(opening.name_span, cursor.window, out.takes_late_names())?
                .map(Cow::Owned),
        };
        let name = Name::new(text.as_deref().unwrap_or("+"), opening.name_span);
        self.names.push(name, cursor);
        self.open(opening.part, cursor)?;
        self.nesting.innermost.is_unnamed = text.is_none();
        out.event(Event::StartElement(name), cursor.advance(opening.rest));
        GO_ON
    }

    /// The key of the entry that the element is the value of, or `None` to wait for its end tag.
    #[inline(never)]
    fn omitted_name(
        &self,
        span: Span,
        window: &str,
        can_wait: bool,
    ) -> Result<Option<String>, Error> {
        if self.due == Due::Value && self.nesting.depth() > 0 {
            return Ok(Some(
                self.repeated_key.as_deref().unwrap_or_else(|| self.names.last(window).text).into(),
            ));
        }
        match self.edition {
            Edition::Draft if can_wait => Ok(None),
            Edition::Draft => {
                let message = "a `<+>` that takes its end tag's name can't be given as events";
                let error = Error::at(ErrorKind::Unsupported, span, message);
                Err(error.with_hint("name the start tag, or parse the input into a `Document`"))
            }
            _ => Err(misplaced(span, "`&` takes its name from a key, and this element has none")),
        }
    }

    /// `Attribute ::= FieldPrefix String`, or the end of the tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn inside_tag(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step {
        let open = &mut self.nesting.innermost;
        open.part = match (open.part, cursor.rest.as_bytes()) {
            (Part::BeforeArguments, [b'(', ..]) => Part::Arguments,
            (Part::BeforeArguments, _) => return Err(cursor.expected(&[Symbol("(")])),
            (Part::Tag, [b'>', ..]) => Part::Body,
            (_, [b'>', ..]) => Part::BeforeArguments,
            (_, [b'/', b'>', ..]) => return self.end_element(&cursor.rest[2..], cursor, out),
            _ => return self.attribute(cursor, out),
        };
        // Attributes and entries are separate sets of keys.
        self.names.close(&open.keys);
        open.keys = self.names.scope();
        cursor.bump();
        self.due = Due::Member;
        GO_ON
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attribute(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let (rest, key) = cursor.check(grammar::key(
            cursor.rest,
            self.edition,
            &[Description("an attribute"), Symbol(">"), Symbol("/>")],
        ))?;
        let key = Name::new(&key, cursor.span(cursor.rest, rest));
        let (rest, binding) = cursor.check(grammar::binding(self.look_past(rest, cursor)?))?;
        let at_value = self.look_past(rest, cursor)?;
        let (rest, value) = cursor.check(grammar::string(at_value, self.edition))?;
        cursor.need(rest, "")?;
        if self.edition == Edition::Draft
            && (rest.starts_with(is_name_start) || grammar::starts_string(rest))
        {
            return Err(Error::unexpected(
                &[Description("whitespace between attributes")],
                rest,
                cursor.offset(rest),
            ));
        }
        self.bind(key, binding, cursor)?;
        out.event(Event::Attribute(key), key.span);
        out.event(Event::String(&value), cursor.span(at_value, rest));
        cursor.rest = rest;
        self.due = if self.edition == Edition::Two { Due::TerminatorOrMember } else { Due::Member };
        GO_ON
    }

    /// `EndTag ::= '</' ElementName '>'`, and `'</' '>'` in the draft.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_tag(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let at_name = self.discard(&cursor.rest[2..], cursor)?;
        let (after_name, name) = match at_name.as_bytes() {
            [b'>', ..] if self.edition == Edition::Draft => (at_name, None),
            _ => cursor.check(grammar::element_name(at_name, self.edition))?,
        };
        let rest = self.discard(after_name, cursor)?;
        let (rest, ()) = cursor.check(symbol(">")(rest))?;
        if let Some(name) = name {
            let closed = Name::new(&name, cursor.span(at_name, after_name));
            self.names.close(&self.nesting.innermost.keys);
            let opened = self.names.last(cursor.window);
            if core::mem::take(&mut self.nesting.innermost.is_unnamed) {
                out.name_open_element(closed);
            } else if opened.text != closed.text {
                return Err(Error::mismatched_tag(opened, closed));
            }
        }
        self.end_element(rest, cursor, out)
    }

    #[inline(always)]
    pub(super) fn end_element<'a>(
        &mut self,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Step {
        self.names.close(&self.nesting.innermost.keys);
        if self.nesting.innermost.is_unnamed {
            let message =
                "`<+>` takes its name from a key or an end tag, and this element has neither";
            return Err(misplaced(self.names.last(cursor.window).span, message));
        }
        self.names.pop();
        self.close(rest, cursor, out)
    }
}
