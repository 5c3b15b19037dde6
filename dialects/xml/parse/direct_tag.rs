//! Gives a start tag's attributes as they are read, with no list between.
//!
//! That is right for nearly every tag. At any doubt the events are taken back, and `start_tag` reads the tag
//! again, so all errors come from there.

use super::Parser;
use crate::combinators::inlining::rarely;
use crate::combinators::{MarkupSyntax, attribute_value};
use crate::model::event::Receiver;
use crate::read::engine::TextCursor;
use crate::xml::elements::{Elements, InTag, StartTag, next_in_tag};
use crate::xml::grammar::{self, Prefix};
use crate::{Event, Name};

impl Parser {
    /// Reads the start tag at the cursor, or gives `None` and changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn give_directly(
        &mut self,
        syntax: MarkupSyntax,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Option<()> {
        if !out.takes_unfinished_tags()
            || !self.elements.text.is_empty()
            || self.options.syntax.validate
            || self.elements.nesting.is_full()
        {
            return None;
        }
        let at_name = &cursor.rest[1..];
        let (rest, (text, prefix)) = grammar::q_name(at_name).ok()?;
        if self.dtd.as_ref().is_some_and(|dtd| dtd.alters_attributes_of(text)) {
            return None;
        }
        let name = Name::new(text, cursor.span(at_name, rest));
        out.event(Event::StartElement(name), cursor.span(cursor.rest, rest));
        self.scopes.open();

        let Some(tag) = self.give_rest(name, prefix, rest, syntax, cursor, out) else {
            rarely();
            self.scopes.close();
            out.retract_tag();
            return None;
        };
        self.elements.commit(&tag, cursor);
        if tag.is_empty {
            Elements::close_empty(cursor, out);
            self.scopes.close();
        }
        Some(())
    }

    /// Gives the attributes, and then the element's namespace, which they may declare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_rest<'a>(
        &mut self,
        name: Name<'a>,
        prefix: Prefix<'_>,
        mut rest: &'a str,
        syntax: MarkupSyntax,
        cursor: &TextCursor<'a>,
        out: &mut impl Receiver,
    ) -> Option<StartTag<'a>> {
        let has_namespaces = self.options.syntax.namespaces;
        self.elements.keys.clear();
        let mut prefixed = 0;
        let is_empty = loop {
            let part;
            (rest, part) = next_in_tag(
                rest,
                cursor,
                #[inline(always)]
                |input| cursor.check(attribute_value(syntax, grammar::plain_reference)(input)),
            )
            .ok()?;
            let (key, prefix, value, span) = match part {
                InTag::Attribute { key, prefix, value, span } => (key, prefix, value, span),
                InTag::End { is_empty } => break is_empty,
            };
            if !self.elements.keys.insert(key, cursor) {
                return None;
            }
            let namespace = match (prefix, key.text) {
                _ if !has_namespaces => None,
                // A declaration also holds for the keys before it.
                (Prefix::Absent, "xmlns") | (Prefix::Is("xmlns"), _) if prefixed == 0 => {
                    Some(self.scopes.take_declaration(key, &value)?)
                }
                (Prefix::Absent, "xmlns") | (Prefix::Is("xmlns"), _) | (Prefix::Malformed, _) => {
                    return None;
                }
                (Prefix::Absent, _) => None,
                (Prefix::Is(prefix), _) => {
                    prefixed += 1;
                    Some(self.scopes.look_up(prefix)?)
                }
            };
            out.event(Event::Attribute(Name { namespace, ..key }), key.span);
            out.event(Event::String(&value), span);
        };
        if prefixed > 1 && self.scopes.has_aliases() {
            return None;
        }
        let namespace = match prefix {
            _ if !has_namespaces => None,
            Prefix::Absent => self.scopes.default_namespace(),
            Prefix::Is("xmlns") | Prefix::Malformed => return None,
            Prefix::Is(prefix) => Some(self.scopes.look_up(prefix)?),
        };
        out.finish_tag(namespace, self.elements.keys.len(), cursor.offset(rest));
        Some(StartTag { name, is_empty, rest })
    }
}
