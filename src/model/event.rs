//! The events that front ends give and that builders and readers pass on.

use alloc::borrow::Cow;
use alloc::sync::Arc;
use core::fmt;

use crate::{Binary, Declaration, Doctype, Number, Span};

/// One step through a document.
///
/// A value is one event, or a start event, the contents and an [`End`](Self::End). A
/// [`Key`](Self::Key) or an [`Attribute`](Self::Attribute) comes just before the value it labels,
/// and an element's attributes come before its children.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number<'a>),
    /// A string or a run of text, with its escapes resolved.
    String(&'a str),
    /// The text of an XML comment.
    Comment(&'a str),
    /// The text of a Mark pragma.
    Pragma(&'a str),
    /// An XML processing instruction.
    Instruction {
        /// The name after `<?`.
        target: &'a str,
        /// What follows the name and the whitespace after it.
        data: &'a str,
    },
    /// The name of a variable, in the JinXML draft.
    Variable(&'a str),
    /// The name of an XML entity that was left unexpanded.
    Entity(&'a str),
    /// An array opens.
    StartArray,
    /// An object opens.
    StartObject,
    /// An element opens.
    StartElement(Name<'a>),
    /// The innermost array, object or element closes.
    End,
    /// The next value is an entry under this key.
    Key(Name<'a>),
    /// The next value is an attribute under this key.
    Attribute(Name<'a>),
    /// The XML declaration.
    Declaration(&'a Declaration),
    /// The DOCTYPE.
    Doctype(&'a Doctype),
    /// Bytes, in Mark from 0.11 on.
    Binary(Binary<'a>),
    /// A symbol of Mark 1.0.
    Symbol(&'a str),
    /// A date, a time or both in Mark 1.0, as the text in its quotes.
    Datetime(&'a str),
    /// A number that Mark 1.0 writes with `n`.
    Decimal(Number<'a>),
    /// A list of Mark 1.0 opens.
    StartList,
}

impl Event<'_> {
    pub(crate) fn name(&self) -> Option<&Name<'_>> {
        if let Self::StartElement(name) | Self::Key(name) | Self::Attribute(name) = self {
            Some(name)
        } else {
            None
        }
    }

    /// Its text, if it has just one.
    pub(crate) fn text(&self) -> Cow<'_, str> {
        match *self {
            Self::Number(number) | Self::Decimal(number) => number.plain(),
            Self::String(text)
            | Self::Symbol(text)
            | Self::Datetime(text)
            | Self::Comment(text)
            | Self::Pragma(text)
            | Self::Variable(text)
            | Self::Entity(text)
            | Self::Binary(Binary(text)) => text.into(),
            _ => self.name().map_or("", |name| name.text).into(),
        }
    }

    /// The same event, with `name` as its text.
    pub(crate) fn with_name<'t>(&self, name: Name<'t>) -> Event<'t> {
        match *self {
            Self::Bool(value) => Event::Bool(value),
            Self::Number(_) => Event::Number(Number::recognised(name.text)),
            Self::Decimal(_) => Event::Decimal(Number::recognised(name.text)),
            Self::String(_) => Event::String(name.text),
            Self::Symbol(_) => Event::Symbol(name.text),
            Self::Datetime(_) => Event::Datetime(name.text),
            Self::Comment(_) => Event::Comment(name.text),
            Self::Pragma(_) => Event::Pragma(name.text),
            Self::Variable(_) => Event::Variable(name.text),
            Self::Entity(_) => Event::Entity(name.text),
            Self::Binary(_) => Event::Binary(Binary(name.text)),
            Self::StartArray => Event::StartArray,
            Self::StartList => Event::StartList,
            Self::StartObject => Event::StartObject,
            Self::StartElement(_) => Event::StartElement(name),
            Self::Key(_) => Event::Key(name),
            Self::Attribute(_) => Event::Attribute(name),
            Self::End => Event::End,
            _ => Event::Null,
        }
    }

    /// The same, with no place for its name.
    pub(crate) fn without_span(self) -> Self {
        let span = Span::default();
        match self {
            Self::StartElement(name) => Self::StartElement(Name { span, ..name }),
            Self::Key(name) => Self::Key(Name { span, ..name }),
            Self::Attribute(name) => Self::Attribute(Name { span, ..name }),
            other => other,
        }
    }

    /// Whether an [`End`](Self::End) will match it.
    #[inline(always)]
    pub(crate) fn opens(&self) -> bool {
        matches!(
            self,
            Self::StartList | Self::StartArray | Self::StartObject | Self::StartElement(_)
        )
    }
}

/// An element's name, or a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
    /// Shared, so that a long URI costs nothing for each name in it.
    pub(crate) namespace: Option<&'a Arc<str>>,
}

impl<'a> Name<'a> {
    /// A name in no namespace, which was written at `span`.
    #[inline]
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text, span, namespace: None }
    }

    /// The name as written, with any prefix.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    /// Where it was written, with any quotes.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The URI of its namespace.
    #[inline]
    pub fn namespace(&self) -> Option<&'a str> {
        self.namespace.map(|uri| &**uri)
    }

    /// The prefix that chose its namespace.
    pub fn prefix(&self) -> Option<&'a str> {
        self.namespace.and(self.text.split_once(':')).map(|(prefix, _)| prefix)
    }

    /// The name without its [`prefix`](Self::prefix).
    pub fn local_name(&self) -> &'a str {
        self.prefix().map_or(self.text, |prefix| &self.text[prefix.len() + 1..])
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} at {:?}", self.text, self.span)?;
        self.namespace.map_or(Ok(()), |uri| write!(formatter, " in {uri:?}"))
    }
}

/// Receives a document as events. Closures do, and [`DocumentBuilder`](crate::DocumentBuilder).
pub trait Sink {
    /// Takes the next event. The span of a start event begins at the opener, and that of an
    /// [`Event::End`] ends after the closer.
    fn event(&mut self, event: Event<'_>, span: Span);
}

impl<F: FnMut(Event<'_>, Span)> Sink for F {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>, span: Span) {
        self(event, span);
    }
}

/// A [`Sink`] that can also talk back to the machine.
#[cfg_attr(
    not(all(feature = "jinxml", feature = "xml")),
    allow(dead_code, reason = "each dialect asks its own questions")
)]
pub(crate) trait Receiver: Sink {
    /// Whether the machine should pause before its next step.
    #[inline]
    fn is_full(&self) -> bool {
        false
    }

    /// The most text that may be gathered for one event.
    fn max_token(&self) -> usize {
        usize::MAX
    }

    /// Whether it takes the events of a stream. For any other, the code that waits for input is left out.
    #[inline(always)]
    fn is_for_streams(&self) -> bool {
        false
    }

    /// Whether an element's name may come after its contents.
    fn takes_late_names(&self) -> bool {
        false
    }

    fn name_open_element(&mut self, _: Name<'_>) {}

    /// Whether a start tag's events may come while it is still being read. The element then has no namespace
    /// at first, its attributes are strings, and one of the next two methods follows them.
    #[inline(always)]
    fn takes_unfinished_tags(&self) -> bool {
        false
    }

    /// Gives the latest element its namespace, and the offset at which its start tag ends.
    fn finish_tag(&mut self, _namespace: Option<&Arc<str>>, _attributes: usize, _end: u64) {}

    /// Takes back the latest element, with its attributes.
    fn retract_tag(&mut self) {}

    /// Takes note of a format's comment that is no node.
    fn comment(&mut self, _: Span) {}
}

/// A user's sink as a [`Receiver`].
pub(crate) struct UserSink<'s, S: ?Sized>(pub &'s mut S);

impl<S: Sink + ?Sized> Sink for UserSink<'_, S> {
    #[inline(always)]
    fn event(&mut self, event: Event<'_>, span: Span) {
        self.0.event(event, span);
    }
}

impl<S: Sink + ?Sized> Receiver for UserSink<'_, S> {}
