//! Going on after an error in text or in a tag.

use alloc::borrow::Cow;

use hashbrown::HashSet;
use nom::Parser;
use nom::branch::alt;

use super::{Elements, StartTag};
use crate::combinators::{
    Fault, MarkupSyntax, attribute_value, doctype, is_name_start, is_space, numeric_reference,
    xml_entity, xml_name,
};
use crate::read::engine::{Mended, SyncPoints, TextCursor};
use crate::read::xml_declaration::eq;
use crate::{Error, Event, Name, Sink, Span};

/// The length of a value that its quote does not end: up to the end of the tag, or the next attribute.
fn length_of_open_value(text: &str, next_quote: Option<usize>) -> usize {
    let tag_end = text.find(['<', '>']).unwrap_or(text.len());
    match next_quote.filter(|&quote| quote < tag_end) {
        Some(quote) => text[..quote].rfind(is_space).unwrap_or(quote),
        None => text[..tag_end].trim_end().trim_end_matches('/').len(),
    }
}

/// What was most likely meant as an attribute's value, and the text after it.
fn salvage_value(text: &str) -> (&str, Cow<'_, str>) {
    let Some(quote) = text.chars().next().filter(|first| matches!(first, '"' | '\'')) else {
        let end =
            text.find(|next| is_space(next) || matches!(next, '<' | '>')).unwrap_or(text.len());
        let end = end - usize::from(end > 0 && text.as_bytes()[end - 1..].starts_with(b"/>"));
        return (&text[end..], text[..end].into());
    };
    let body = &text[1..];
    let next_quote = body.find(quote);
    let closer = next_quote.filter(|&at| {
        let ends_well =
            body[at + 1..].starts_with(|next| is_space(next) || matches!(next, '>' | '/'));
        let is_next_opener = body[..at].ends_with('=') && !ends_well;
        let has_passed_a_tag =
            body[..at].contains('<') && (body[..at].contains(['\n', '\r']) || !ends_well);
        !is_next_opener && !has_passed_a_tag
    });
    let Some(end) = closer else {
        let end = length_of_open_value(body, next_quote);
        return (&body[end..], body[..end].into());
    };
    let reference = alt((xml_entity, numeric_reference(|_| true)));
    let value = attribute_value::<_, Fault<_>>(MarkupSyntax::XML, reference)
        .parse_complete(&text[..end + 2]);
    (&body[end + 1..], value.map_or(body[..end].into(), |(_, value)| value))
}

impl Elements {
    pub const SYNC_POINTS: SyncPoints = SyncPoints::new(&[], &[("\"", "\""), ("'", "'")]);

    pub fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool {
        if self.depth() == 0 {
            return false;
        }
        self.names.pop();
        self.nesting.close();
        self.text.flush(out);
        out.event(Event::End, span);
        true
    }

    /// Reads what it can of a bad start tag, and says whether that has its `>`. It gives `None` at anything else.
    pub fn salvage_start_tag<'a>(
        &mut self,
        cursor: &TextCursor<'a>,
    ) -> Option<(StartTag<'a>, bool)> {
        let at_name = cursor.rest.strip_prefix('<')?;
        let (mut rest, name) = xml_name::<_, Fault<_>>(at_name).ok()?;
        let name = Name::new(name, cursor.span(at_name, rest));
        let mut keys = HashSet::new();
        // How much text is left at the next `<` or `>`, once that has been looked for.
        let mut left_at_bracket = usize::MAX;
        self.attributes.clear();
        loop {
            let at_key = rest.trim_start_matches(is_space);
            let tag =
                |rest, is_empty, is_whole| Some((StartTag { name, is_empty, rest }, is_whole));
            match at_key.as_bytes() {
                [b'>', ..] => return tag(&at_key[1..], false, true),
                [b'/', b'>', ..] => return tag(&at_key[2..], true, true),
                [b'/', b'<' | b' ' | b'\r' | b'\n', ..] | [b'/'] => {
                    return tag(&at_key[1..], true, false);
                }
                _ => {}
            }
            let (after_key, key) = xml_name::<_, Fault<_>>(at_key).unwrap_or((at_key, ""));
            if !key.is_empty()
                && let Ok((at_value, ())) = eq(after_key)
            {
                let value;
                (rest, value) = salvage_value(at_value);
                if keys.insert(key) {
                    let key = Name::new(key, cursor.span(at_key, after_key));
                    self.attributes.push(key, &value, cursor.span(at_value, rest), cursor.window);
                }
                continue;
            }
            // This is no attribute. If the tag has no `>`, it is the element's text.
            if left_at_bracket > at_key.len() {
                left_at_bracket = at_key.len() - at_key.find(['<', '>']).unwrap_or(at_key.len());
            }
            if !at_key[at_key.len() - left_at_bracket..].starts_with('>') {
                return tag(rest, false, false);
            }
            rest = &at_key[key.len().max(at_key.chars().next()?.len_utf8())..];
        }
    }

    /// Passes a bad comment, section or instruction, or takes a bad character of the text as it stands.
    pub fn mend_text(&mut self, error: &Error, cursor: &mut TextCursor<'_>) -> Mended {
        let rest = cursor.rest;
        let markup = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", ">"), ("<!", ">")];
        if let Ok((after, _)) = doctype::<_, Fault<_>>(rest) {
            cursor.rest = after;
        } else if let Some((opener, closer)) =
            markup.iter().find(|(opener, _)| rest.starts_with(opener))
        {
            match rest[opener.len()..].split_once(closer) {
                Some((_, after)) => cursor.rest = after,
                None if cursor.is_partial => return Mended::NeedsInput,
                None => return Mended::Impossible,
            }
        } else if self.depth() == 0 {
            let is_tag =
                |&(at, _): &(usize, _)| at > 0 && rest[at + 1..].starts_with(is_name_start);
            match rest.match_indices('<').find(is_tag) {
                Some((at, _)) => cursor.rest = &rest[at..],
                None if cursor.is_partial => return Mended::NeedsInput,
                None => return Mended::Impossible,
            }
        } else {
            let bad = if rest.starts_with(['<', '&']) {
                rest
            } else {
                cursor.text_from(error.span().start)
            };
            let mut after = bad.chars();
            after.next();
            let text = &rest[..rest.len().saturating_sub(after.as_str().len())];
            self.text.extend(cursor.advance(&rest[text.len()..])).push_str(text);
        }
        Mended::Yes
    }
}
