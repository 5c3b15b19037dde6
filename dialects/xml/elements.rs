//! Tags and text: `[39] element`, `[40] STag`, `[42] ETag`, `[43] content` and `[44] EmptyElemTag`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::attributes::Attributes;
use crate::combinators::{
    Fault, MarkupSyntax, Unescaped, char_data, symbol, whitespace, xml_comment, xml_name,
};
use crate::read::engine::{Anchors, Names, Nesting, PendingText, Step, TextCursor, Tolerated};
use crate::read::markup::{ROOT, add_hint, bare_bracket, expected_in_tag, stray_end_tag};
use crate::read::xml_declaration::{eq, starts_declaration};
use crate::{Error, Event, Name, Sink, Span};

/// A start tag that has been read but not committed. Its attributes are in [`Elements`].
#[derive(Clone, Copy)]
pub(super) struct StartTag<'a> {
    pub name: Name<'a>,
    pub is_empty: bool,
    rest: &'a str,
}

pub(super) struct Elements {
    pub nesting: Nesting<()>,
    pub names: Names,
    pub attributes: Attributes,
    pub text: PendingText,
    pub has_root: bool,
    pub many: bool,
    pub tolerated: Tolerated,
}

impl Elements {
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self {
            nesting: Nesting::new((), max_depth),
            names: Names::default(),
            attributes: Attributes::default(),
            text: PendingText::default(),
            has_root: false,
            many: false,
            tolerated: Tolerated::default(),
        }
    }

    #[cfg(feature = "recovery")]
    pub fn fork(&self) -> Self {
        Self {
            nesting: self.nesting.clone(),
            names: self.names.clone(),
            attributes: Attributes::default(),
            text: PendingText::default(),
            tolerated: Tolerated(Some(Vec::new())),
            ..*self
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.nesting.depth()
    }

    /// Whether, among many documents, the declaration of a further one stands at `rest`.
    pub fn starts_next_document(&self, rest: &str) -> bool {
        self.is_between_documents() && starts_declaration(rest)
    }

    pub fn is_between_documents(&self) -> bool {
        self.many && self.has_root && self.depth() == 0
    }

    /// Skips the whitespace around the root. Gives the outcome unless markup is to be read next.
    pub fn outside_root(&self, cursor: &mut TextCursor<'_>) -> Option<Step> {
        cursor.skip_whitespace();
        if self.is_between_documents() {
            // Each of the files that were joined may have had a byte-order mark.
            cursor.rest = cursor.rest.strip_prefix('\u{FEFF}').unwrap_or(cursor.rest);
            cursor.skip_whitespace();
            if let Err(error) = cursor.need_all_of(cursor.rest, "<?xml ") {
                return Some(Err(error));
            }
        }
        let is_root_due = !self.has_root || self.many;
        match cursor.rest.as_bytes() {
            [] if self.has_root || self.many => Some(cursor.finish()),
            [b'<', b'!' | b'?', ..] => None,
            [b'<', b'/', ..] => Some(Err(stray_end_tag(cursor.offset(cursor.rest)))),
            [b'<', ..] if is_root_due => None,
            _ if is_root_due => Some(Err(cursor.expected(&[ROOT]))),
            _ => Some(cursor.finish()),
        }
    }

    /// Reads any character data, and gives it with its span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn char_data<'a>(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Sink,
    ) -> Result<Option<(Cow<'a, str>, Span)>, Error> {
        if cursor.peek() == Some(b'<') {
            return Ok(None);
        }
        let (rest, text) = cursor.check(char_data(syntax)(cursor.rest))?;
        cursor.need(rest, "<")?;
        cursor.need_all_of(rest, "<!")?;
        if text.is_empty() {
            return Ok(None);
        }
        let span = cursor.advance(rest);
        self.piece(&text, span, rest, out);
        Ok(Some((text, span)))
    }

    /// Takes text that `rest` follows. It is passed on at once, without a copy, if it stands alone.
    #[inline(always)]
    pub fn piece(&mut self, text: &str, span: Span, rest: &str, out: &mut impl Sink) {
        match rest.as_bytes() {
            [b'<', next, ..] if *next != b'!' && self.text.is_empty() && !text.is_empty() => {
                out.event(Event::String(text), span);
            }
            _ => self.text.extend(span).push_str(text),
        }
    }

    /// Adds what a reference that ends at `rest` stands for.
    pub fn unescaped<'a>(
        &mut self,
        unescaped: &Unescaped,
        rest: &'a str,
        cursor: &mut TextCursor<'a>,
    ) -> Span {
        let span = cursor.advance(rest);
        unescaped.push_to(self.text.extend(span));
        span
    }

    pub fn comment(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Sink,
    ) -> Result<Span, Error> {
        let (rest, text) = cursor.check(xml_comment(syntax)(cursor.rest))?;
        let span = cursor.advance(rest);
        self.text.flush(out);
        out.event(Event::Comment(&text), span);
        Ok(span)
    }

    /// `'<' Name (S Attribute)* S? ('>' | '/>')`, where `[41] Attribute ::= Name Eq AttValue`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_start_tag<'a>(
        &mut self,
        cursor: &TextCursor<'a>,
        mut att_value: impl FnMut(&'a str) -> Result<(&'a str, Cow<'a, str>), Error>,
    ) -> Result<StartTag<'a>, Error> {
        let at_name = &cursor.rest[1..];
        let (mut rest, text) = cursor.check(xml_name(at_name)).map_err(bare_bracket)?;
        let element = Name::new(text, cursor.span(at_name, rest));
        self.attributes.clear();
        let (rest, is_empty) = loop {
            let (at_key, gap) = cursor.check(whitespace::<_, Fault<_>>(rest))?;
            match at_key.as_bytes() {
                [b'>', ..] => break (&at_key[1..], false),
                [b'/', b'>', ..] => break (&at_key[2..], true),
                _ => {}
            }
            let (after_key, key) = match xml_name::<_, Fault<_>>(at_key) {
                Ok(key) if !gap.is_empty() => key,
                _ => return Err(unfinished_tag(*cursor, at_key)),
            };
            let (at_value, ()) = cursor.check(eq(after_key))?;
            let value;
            (rest, value) = att_value(at_value)?;
            let key = Name::new(key, cursor.span(at_key, after_key));
            self.attributes.push(key, &value, cursor.span(at_value, rest), cursor.window);
        };
        self.nesting.admit(cursor.offset(cursor.rest))?;
        if self.attributes.may_repeat {
            self.refuse_duplicates(cursor.window)?;
        }
        Ok(StartTag { name: element, is_empty, rest })
    }

    /// WFC: Unique Att Spec
    #[inline(never)]
    fn refuse_duplicates(&mut self, window: &str) -> Result<(), Error> {
        // The keys are dropped again at once, so they need no copy even in a stream.
        let cursor = TextCursor::new(window, 0, false);
        let mut scope = self.names.scope();
        let mut repeats = Vec::new();
        let outcome =
            self.attributes.iter(window).enumerate().try_for_each(|(index, attribute)| {
                let Some(first) = self.names.insert(&mut scope, attribute.key, &cursor) else {
                    return Ok(());
                };
                repeats.push(index);
                self.tolerated.add(Error::duplicate("attribute", attribute.key, first))
            });
        self.names.close(&scope);
        self.attributes.remove(&repeats);
        outcome
    }

    /// Commits a start tag and gives its event. The caller gives the attributes.
    #[inline(always)]
    pub fn open<'a>(
        &mut self,
        tag: &StartTag<'a>,
        name: Name<'_>,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Sink,
    ) -> Result<(), Error> {
        if !tag.is_empty {
            self.nesting.open((), (), cursor.offset(cursor.rest))?;
            self.names.push(tag.name, cursor);
        }
        self.has_root = true;
        self.text.flush(out);
        out.event(Event::StartElement(name), cursor.advance(tag.rest));
        Ok(())
    }

    /// Ends the element of the `/>` that was just committed.
    #[inline(always)]
    pub fn close_empty(cursor: &TextCursor<'_>, out: &mut impl Sink) {
        out.event(Event::End, Span::at(cursor.offset(cursor.rest) - 2, 2));
    }

    /// `'</' Name S? '>'`, with WFC: Element Type Match
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_tag<'a>(
        &mut self,
        cursor: &mut TextCursor<'a>,
        out: &mut impl Sink,
    ) -> Result<Span, Error> {
        let at_name = &cursor.rest[2..];
        let opened = self.names.last(cursor.window);
        let rest = match at_name.strip_prefix(opened.text).and_then(|rest| rest.strip_prefix('>')) {
            Some(rest) => rest,
            None => {
                let (after_name, text) = cursor.check(xml_name(at_name))?;
                let (rest, _) = cursor.check(whitespace(after_name))?;
                let (rest, ()) = cursor.check(symbol(">")(rest))?;
                if text != opened.text {
                    return Err(Error::mismatched_tag(
                        opened,
                        Name::new(text, cursor.span(at_name, after_name)),
                    ));
                }
                rest
            }
        };
        let span = cursor.advance(rest);
        self.close(span, out);
        Ok(span)
    }

    #[inline(always)]
    pub fn close(&mut self, span: Span, out: &mut (impl Sink + ?Sized)) {
        self.names.pop();
        self.nesting.close();
        self.text.flush(out);
        out.event(Event::End, span);
    }

    pub fn explain(&self, error: Error, found: &str) -> Error {
        self.nesting.explain(add_hint(error, found, self.depth() == 0), "", Some(("element", "")))
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.names.anchors(anchors);
    }
}

#[cold]
#[inline(never)]
fn unfinished_tag(cursor: TextCursor<'_>, found: &str) -> Error {
    match found.chars().next() {
        Some(next) => Error::unexpected(expected_in_tag(next), found, cursor.offset(found)),
        None => Error::unclosed("tag", ">", Span::at(cursor.offset(cursor.rest), 1), cursor.end),
    }
}
