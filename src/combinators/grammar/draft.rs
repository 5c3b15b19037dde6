//! The nodes of a document that a recursive grammar is making.
//!
//! A rule gives a handle, and a container takes the handles of its members. Only what the root leads to
//! becomes the document, so an abandoned branch leaves no node in it.

use alloc::borrow::Cow;

use nom::Parser;

use super::content::{Content, Draft, Stored, StoredText};
use super::{Parsed, State};
use crate::Span;
use crate::combinators::{Fault, GrammarInput};
use crate::error::span::offset_in;

impl State<'_> {
    /// Whether [`finish_document`](Self::finish_document) keeps all values of a repeated key, or makes that
    /// an error. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.allows_duplicate_keys = allow;
        self
    }

    /// Makes a node of what `parser` gives, with the span of what it has read.
    #[inline]
    pub fn node<'a, I: GrammarInput<'a>>(
        &self,
        mut parser: impl Parser<I, Output = Content<'a>, Error = Fault<I>>,
    ) -> impl FnMut(I) -> Parsed<I, Draft> {
        move |input: I| {
            let (rest, content) = parser.parse_complete(input.clone())?;
            let span = self.span(&input, &rest);
            Ok((rest, self.draft(content, span)))
        }
    }

    /// Makes a node with any span, as for a placeholder or an operation.
    pub fn draft(&self, content: Content<'_>, span: Span) -> Draft {
        let text = |text: Cow<'_, str>| match offset_in(self.source, &text) {
            Some(start) => StoredText::InSource(start..start + text.len()),
            None => StoredText::Copied(text.into_owned()),
        };
        let stored = match content {
            Content::Number(number) => Stored::Number(text(number.plain())),
            Content::String(string) => Stored::String(text(string)),
            Content::Entry(key, value) => Stored::Other(Content::Entry(key, value)),
            Content::Null => Stored::Other(Content::Null),
            Content::Bool(value) => Stored::Other(Content::Bool(value)),
            Content::Array(items) => Stored::Other(Content::Array(items)),
            Content::Object(entries) => Stored::Other(Content::Object(entries)),
            Content::Element { name, attributes, children } => {
                Stored::Other(Content::Element { name, attributes, children })
            }
        };
        let mut drafts = self.drafts.borrow_mut();
        drafts.push((stored, span));
        Draft(drafts.len() - 1)
    }
}
