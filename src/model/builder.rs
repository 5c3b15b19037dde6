//! Builds a document from the events of any front end.

use core::fmt;

use super::{Document, Order, Tape};

use crate::{Error, ErrorKind, Event, Sink, Span};

pub(crate) const DEFAULT_MAX_DEPTH: usize = 1024;

/// Builds a [`Document`] from [`Event`]s, and checks that they form one tree.
///
/// Text that is a slice of the source is borrowed; any other is copied.
///
/// ```
/// use tagnom::{DocumentBuilder, Event, Name, Span};
///
/// let source = "host=example.org";
/// let mut builder = DocumentBuilder::new(source);
/// builder.push(Event::StartObject, Span::from(0..0))?;
/// builder.push(Event::Key(Name::new(&source[..4], Span::from(0..4))), Span::from(0..4))?;
/// builder.push(Event::String(&source[5..]), Span::from(5..16))?;
/// builder.push(Event::End, Span::from(16..16))?;
/// let document = builder.finish()?;
/// assert_eq!(document.root().get("host").and_then(|host| host.as_str()), Some("example.org"));
/// # Ok::<(), tagnom::Error>(())
/// ```
pub struct DocumentBuilder<'src> {
    source: &'src str,
    tape: Tape<'src>,
    order: Order,
    /// The first error that came through [`Sink`], which can't return it.
    deferred: Option<Error>,
}

impl<'src> DocumentBuilder<'src> {
    /// A builder for events whose spans lie in `source`.
    pub fn new(source: &'src str) -> Self {
        Self {
            source,
            tape: Tape::new(source),
            order: Order::new(DEFAULT_MAX_DEPTH),
            deferred: None,
        }
    }

    /// Sets the limit on nesting, 1,024 by default.
    #[must_use]
    pub fn max_depth(mut self, max_depth: usize) -> Self {
        self.order.max_depth = max_depth;
        self
    }

    /// Adds the next event.
    ///
    /// # Errors
    /// If it can't follow the earlier ones, or passes a limit. The event is then not added.
    pub fn push(&mut self, event: Event<'_>, span: Span) -> Result<(), Error> {
        self.check(&event, span).map_err(|error| error.locate(self.source))?;
        self.tape.event(event, span);
        Ok(())
    }

    /// Gives the document.
    ///
    /// # Errors
    /// If there is no root, a container is open, or an event given through [`Sink`] was refused.
    pub fn finish(self) -> Result<Document<'src>, Error> {
        match self.deferred {
            Some(error) => Err(error),
            None if self.order.is_whole() => Ok(self.tape.finish()),
            None => {
                let message = "the events end before a whole value";
                let end = self.source.len();
                Err(Error::new(ErrorKind::Structure, message, self.source, Span::from(end..end)))
            }
        }
    }

    /// [`finish`](Self::finish), where a comment or an instruction may be all there is.
    #[cfg(feature = "serde")]
    pub(crate) fn finish_with_any_root(mut self) -> Result<Document<'src>, Error> {
        if self.tape.count() > 0 {
            self.order.level.latest = super::Latest::Value;
        }
        self.finish()
    }

    fn check(&mut self, event: &Event<'_>, span: Span) -> Result<(), Error> {
        let name_span = match event {
            Event::Key(name) | Event::Attribute(name) | Event::StartElement(name) => name.span,
            _ => span,
        };
        Document::check_size(span.end.max(name_span.end))?;
        if span.start > span.end || name_span.start > name_span.end {
            return Err(Error::at(ErrorKind::Structure, span, "a span runs backwards"));
        }
        self.order.admit(event, span)
    }
}

/// After the first refused event the rest are ignored, and [`finish`](DocumentBuilder::finish)
/// gives the error.
impl Sink for DocumentBuilder<'_> {
    fn event(&mut self, event: Event<'_>, span: Span) {
        if self.deferred.is_none() {
            self.deferred = self.push(event, span).err();
        }
    }
}

impl fmt::Debug for DocumentBuilder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("DocumentBuilder")
            .field("depth", &self.order.depth())
            .finish_non_exhaustive()
    }
}
