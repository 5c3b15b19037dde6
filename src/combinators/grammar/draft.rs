//! The nodes of a document that a recursive grammar is making.
//!
//! A rule gives a handle, and a container takes the handles of its members. Only what the root leads to
//! becomes the document, so an abandoned branch leaves no node in it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use nom::Parser;

use super::{Parsed, State};
use crate::combinators::{Fault, Text};
use crate::error::span::offset_in;
use crate::{Number, Span};

/// A node that is not in a document yet. Get one from [`State::node`], and use it with that state only.
#[derive(Debug)]
pub struct Draft(pub(crate) usize);

/// What a [`Draft`] holds. A key or a name is a draft too, so that it has a span. It must be a string or a
/// number.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number<'a>),
    /// A string.
    String(Cow<'a, str>),
    /// The items of an array.
    Array(Vec<Draft>),
    /// The keys and values of an object.
    Object(Vec<(Draft, Draft)>),
    /// An element.
    Element {
        /// Its name.
        name: Draft,
        /// The keys and values of its attributes.
        attributes: Vec<(Draft, Draft)>,
        /// Its children.
        children: Vec<Draft>,
    },
}

/// A [`Content`] that borrows nothing. With a lifetime inside a cell, a `State` could not be borrowed for
/// less than its source lives, as it is in a `LocatedSpan`.
pub(crate) enum Stored {
    Number(StoredText),
    String(StoredText),
    Other(Content<'static>),
}

pub(crate) enum StoredText {
    InSource(Range<usize>),
    Copied(String),
}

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
    pub fn node<'a, I: Text<'a>>(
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
