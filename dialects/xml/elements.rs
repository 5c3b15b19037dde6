//! Tags and text: `[39] element`, `[40] STag`, `[42] ETag`, `[43] content` and `[44] EmptyElemTag`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::attributes::Attributes;
use super::grammar::{Prefix, q_name};
use super::keys::Keys;
use crate::combinators::{
    Fault, MarkupSyntax, Unescaped, symbol, whitespace, xml_comment, xml_name,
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
    pub rest: &'a str,
}

/// What follows the name of a start tag, or one of its attributes.
pub(super) enum InTag<'a> {
    Attribute { key: Name<'a>, prefix: Prefix<'a>, value: Cow<'a, str>, span: Span },
    End { is_empty: bool },
}

/// `S Attribute | S? ('>' | '/>')`, where `[41] Attribute ::= Name Eq AttValue`. The cursor is at the tag's `<`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn next_in_tag<'a>(
    input: &'a str,
    cursor: &TextCursor<'a>,
    mut att_value: impl FnMut(&'a str) -> Result<(&'a str, Cow<'a, str>), Error>,
) -> Result<(&'a str, InTag<'a>), Error> {
    let (at_key, gap) = cursor.check(whitespace::<_, Fault<_>>(input))?;
    if let Some(rest) = at_key.strip_prefix('>') {
        return Ok((rest, InTag::End { is_empty: false }));
    }
    if let Some(rest) = at_key.strip_prefix("/>") {
        return Ok((rest, InTag::End { is_empty: true }));
    }
    let (after_key, (key, prefix)) = match q_name(at_key) {
        Ok(key) if !gap.is_empty() => key,
        _ => return Err(unfinished_tag(cursor.offset(cursor.rest), at_key, cursor.end)),
    };
    let (at_value, ()) = cursor.check(eq(after_key))?;
    let (rest, value) = att_value(at_value)?;
    let key = Name::new(key, cursor.span(at_key, after_key));
    Ok((rest, InTag::Attribute { key, prefix, value, span: cursor.span(at_value, rest) }))
}

pub(super) struct Elements {
    pub nesting: Nesting<()>,
    pub names: Names,
    pub attributes: Attributes,
    pub keys: Keys,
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
            keys: Keys::default(),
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
            keys: Keys::default(),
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

    /// Whether `text`, which `rest` follows, is all the text between two pieces of markup.
    #[inline(always)]
    pub fn stands_alone(&self, text: &str, rest: &str) -> bool {
        matches!(rest.as_bytes(), [b'<', next, ..] if *next != b'!')
            && self.text.is_empty()
            && !text.is_empty()
    }

    /// Takes text that `rest` follows. It is passed on at once, without a copy, if it stands alone.
    pub fn piece(&mut self, text: &str, span: Span, rest: &str, out: &mut impl Sink) {
        if self.stands_alone(text, rest) {
            out.event(Event::String(text), span);
        } else {
            self.text.extend(span).push_str(text);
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

    /// `'<' Name (S Attribute)* S? ('>' | '/>')`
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
        self.keys.clear();
        let mut may_repeat = false;
        let is_empty = loop {
            let part;
            (rest, part) = next_in_tag(rest, cursor, &mut att_value)?;
            match part {
                InTag::Attribute { key, value, span, .. } => {
                    may_repeat = may_repeat || !self.keys.insert(key, cursor);
                    self.attributes.push(key, &value, span, cursor.window);
                }
                InTag::End { is_empty } => break is_empty,
            }
        };
        self.nesting.admit(cursor.offset(cursor.rest))?;
        if may_repeat {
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
    ) {
        self.text.flush(out);
        out.event(Event::StartElement(name), self.commit(tag, cursor));
    }

    /// Commits a start tag that has been admitted, and gives its span.
    #[inline(always)]
    pub fn commit<'a>(&mut self, tag: &StartTag<'a>, cursor: &mut TextCursor<'a>) -> Span {
        if !tag.is_empty {
            self.nesting.open_admitted((), (), cursor.offset(cursor.rest));
            self.names.push(tag.name, cursor);
        }
        self.has_root = true;
        cursor.advance(tag.rest)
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
        let rest = match self.names.after_last(&cursor.rest[2..], cursor.window) {
            Some(rest) => rest,
            None => cursor.out_of_line(|cursor| self.irregular_end_tag(cursor))?,
        };
        let span = cursor.advance(rest);
        self.close(span, out);
        Ok(span)
    }

    /// What follows an end tag that has whitespace in it, unless it is a bad one.
    #[inline(never)]
    fn irregular_end_tag<'a>(&self, cursor: &TextCursor<'a>) -> Result<&'a str, Error> {
        let at_name = &cursor.rest[2..];
        let (after_name, text) = cursor.check(xml_name(at_name))?;
        let (rest, _) = cursor.check(whitespace(after_name))?;
        let (rest, ()) = cursor.check(symbol(">")(rest))?;
        let opened = self.names.last(cursor.window);
        if text != opened.text {
            let closed = Name::new(text, cursor.span(at_name, after_name));
            return Err(Error::mismatched_tag(opened, closed));
        }
        Ok(rest)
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
fn unfinished_tag(start: u64, found: &str, end: u64) -> Error {
    match found.chars().next() {
        Some(next) => Error::unexpected(expected_in_tag(next), found, end - found.len() as u64),
        None => Error::unclosed("tag", ">", Span::at(start, 1), end),
    }
}
