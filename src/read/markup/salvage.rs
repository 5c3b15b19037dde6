//! What can be made of a bad tag, section or text, so that reading goes on after it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use hashbrown::HashSet;
use nom::Parser;
use nom::branch::alt;

use super::tag::{Tag, TagAttribute};
use crate::combinators::{
    Fault, MarkupSyntax, attribute_value, doctype, is_name_start, is_space, numeric_reference,
    xml_entity, xml_name,
};
use crate::read::xml_declaration::eq;
use crate::{Name, Span};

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

/// Reads what it can of a bad start tag, and says whether that has its `>`. It gives `None` at anything else.
/// `text` is at the offset `start`.
pub(crate) fn start_tag(text: &str, start: u64) -> Option<(Tag<'_>, bool)> {
    let offset = |rest: &str| start + (text.len() - rest.len()) as u64;
    let span = |from: &str, to: &str| Span { start: offset(from), end: offset(to) };
    let at_name = text.strip_prefix('<')?;
    let (mut rest, name) = xml_name::<_, Fault<_>>(at_name).ok()?;
    let name = Name::new(name, span(at_name, rest));
    let mut attributes = Vec::new();
    let mut keys = HashSet::new();
    // How much text is left at the next `<` or `>`, once that has been looked for.
    let mut left_at_bracket = usize::MAX;
    let (rest, is_empty, is_whole) = loop {
        let at_key = rest.trim_start_matches(is_space);
        match at_key.as_bytes() {
            [b'>', ..] => break (&at_key[1..], false, true),
            [b'/', b'>', ..] => break (&at_key[2..], true, true),
            [b'/', b'<' | b' ' | b'\r' | b'\n', ..] | [b'/'] => break (&at_key[1..], true, false),
            _ => {}
        }
        let (after_key, key) = xml_name::<_, Fault<_>>(at_key).unwrap_or((at_key, ""));
        if !key.is_empty()
            && let Ok((at_value, ())) = eq(after_key)
        {
            let value;
            (rest, value) = salvage_value(at_value);
            if keys.insert(key) {
                let key = Name::new(key, span(at_key, after_key));
                attributes.push(TagAttribute { key, value, span: span(at_value, rest) });
            }
            continue;
        }
        // This is no attribute. If the tag has no `>`, it is the element's text.
        if left_at_bracket > at_key.len() {
            left_at_bracket = at_key.len() - at_key.find(['<', '>']).unwrap_or(at_key.len());
        }
        if !at_key[at_key.len() - left_at_bracket..].starts_with('>') {
            break (rest, false, false);
        }
        rest = &at_key[key.len().max(at_key.chars().next()?.len_utf8())..];
    };
    Some((Tag { name, attributes, is_empty, span: span(text, rest) }, is_whole))
}

pub(crate) enum Passed<'a> {
    /// This many bytes are left out.
    Markup(usize),
    /// It is taken as it stands.
    Text(&'a str),
}

/// Passes a bad comment, section or instruction, or text through its bad character, which is at `bad`. It gives
/// `None` if `text` ends too early.
pub(crate) fn other(text: &str, bad: usize, is_outside_root: bool) -> Option<Passed<'_>> {
    let markup = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", ">"), ("<!", ">")];
    if let Ok((_, doctype)) = doctype::<_, Fault<_>>(text) {
        Some(Passed::Markup(doctype.len()))
    } else if let Some((opener, closer)) =
        markup.iter().find(|(opener, _)| text.starts_with(opener))
    {
        let inside = text[opener.len()..].find(closer)?;
        Some(Passed::Markup(opener.len() + inside + closer.len()))
    } else if is_outside_root {
        let is_tag = |&(at, _): &(usize, _)| at > 0 && text[at + 1..].starts_with(is_name_start);
        text.match_indices('<').find(is_tag).map(|(at, _)| Passed::Markup(at))
    } else {
        let bad = if text.starts_with(['<', '&']) { 0 } else { bad };
        let mut after = text.get(bad..).unwrap_or_default().chars();
        after.next();
        Some(Passed::Text(&text[..text.len() - after.as_str().len()]))
    }
}
