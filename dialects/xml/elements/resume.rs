//! Going on after an error in text or in a tag.

use super::{Elements, StartTag};
use crate::read::engine::{Mended, TextCursor};
use crate::read::markup::salvage::{self, Passed};
use crate::{Error, Event, Sink, Span};

impl Elements {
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
        let (tag, is_whole) = salvage::start_tag(cursor.rest, cursor.offset(cursor.rest))?;
        self.attributes.clear();
        for attribute in &tag.attributes {
            self.attributes.push(attribute.key, &attribute.value, attribute.span, cursor.window);
        }
        let rest = cursor.text_from(tag.span.end);
        Some((StartTag { name: tag.name, is_empty: tag.is_empty, rest }, is_whole))
    }

    pub fn mend_text(&mut self, error: &Error, cursor: &mut TextCursor<'_>) -> Mended {
        let rest = cursor.rest;
        let bad = error.span().start.saturating_sub(cursor.offset(rest)) as usize;
        match salvage::other(rest, bad, self.depth() == 0) {
            Some(Passed::Markup(length)) => cursor.rest = &rest[length..],
            Some(Passed::Text(text)) => {
                self.text.extend(cursor.advance(&rest[text.len()..])).push_str(text)
            }
            None if cursor.is_partial => return Mended::NeedsInput,
            None => return Mended::Impossible,
        }
        Mended::Yes
    }
}
