//! The traits between a format and the engine.

use alloc::boxed::Box;
use alloc::string::String;

use nom::{IResult, Parser};

use super::{EventWriter, Input, Resume, SyncPoints};
use crate::combinators::Fault;
use crate::model::{Container, Latest};
use crate::{Error, ErrorKind, Event, Expected, Name, Span, Tree};

/// What a format's parsers return.
pub type Parsed<'a, T> = IResult<Input<'a>, T, Fault<Input<'a>>>;

/// A text format, as the state that its reader keeps between steps. The engine keeps the open
/// containers, so many formats need no state at all.
pub trait Format: Clone + Send + 'static {
    /// Whether its trees can hold elements, as JinXML's can. If not, `convert` gives them JSON's shapes.
    const HAS_ELEMENTS: bool = false;

    /// Whether its values are all text, as in INI or CSV. serde then reads `"5432"` into a `u16`.
    const IS_ALL_TEXT: bool = false;

    /// Whether it may give an attribute after children that are no elements, as for KDL's `node 1 key=2`. The
    /// engine then holds those children back, so that trees and readers have the attributes first.
    const HAS_LATE_ATTRIBUTES: bool = false;

    /// Makes streams faster. In a stream each step is first tried on a clone, to see if its text is all
    /// there. Set this to spare that, if a step passes on every error and its state always says which
    /// token is next.
    const IS_RESUMABLE: bool = false;

    /// Its keywords and punctuation of more than one character. Input that ends inside one is then reported as
    /// cut off, and not as misspelt.
    const FIXED_TOKENS: &[&str] = &[];

    /// Reads a token or two, and gives their events. It is called until it has called
    /// [`Cursor::finish`] at the end of the input. A stream holds all the text of one step.
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error>;

    /// Adds a hint to a final error. `found` is the text from the error on; a stream may have only a
    /// little of it.
    fn explain(&self, error: Error, found: &str) -> Error {
        let _ = found;
        error
    }

    /// Lets `parse_recovering` and a recovering reader go on after an error. It forgets the token at hand, makes
    /// ready to read from `place`, and says where the engine may stop skipping. By default the first error ends
    /// the input.
    fn resume(&mut self, place: Resume) -> Option<SyncPoints> {
        let _ = place;
        None
    }

    /// A writer for one document. With it, output of any length takes bounded memory, and `indent` applies.
    fn writer(&self) -> Option<Box<dyn EventWriter>> {
        None
    }

    /// Adds `tree` to `out`, or refuses a node with [`Node::error`](crate::Node::error). It is for a format that
    /// has no [`writer`](Self::writer) because it must see the whole tree. Its line breaks are LF, and become the
    /// options' `line_end` if the text then reads back the same.
    fn write(&self, tree: Tree<'_>, pretty: bool, out: &mut String) -> Result<(), Error> {
        let _ = (tree, pretty, out);
        Err(Error::plain(ErrorKind::Unsupported, "this format has no writer"))
    }
}

pub trait Sealed {}

/// Where a [`Format`] reads its tokens and gives its events.
pub trait Cursor<'a>: Sealed {
    /// Reads a token. For one that may be absent, use nom's `opt`.
    #[inline]
    fn read<P: Parser<Input<'a>, Error = Fault<Input<'a>>>>(
        &mut self,
        mut parser: P,
    ) -> Result<P::Output, Error> {
        self.read_with(|input| parser.parse_complete(input))
    }

    /// The same for a plain function. It is faster, since nom's `Parser` often keeps one from being inlined.
    fn read_with<T>(&mut self, parser: impl FnMut(Input<'a>) -> Parsed<'a, T>) -> Result<T, Error>;

    /// The next byte, or `None` at the end of the input.
    fn peek(&self) -> Result<Option<u8>, Error>;

    /// Passes spaces, tabs and line breaks.
    fn skip_whitespace(&mut self);

    /// Where the latest token of this step is.
    fn span(&self) -> Span;

    /// `text` as a key or a name, at the latest token.
    #[inline]
    fn name<'t>(&self, text: &'t str) -> Name<'t> {
        Name::new(text, self.span())
    }

    /// Gives an event, at the latest token.
    ///
    /// # Errors
    /// If it can't follow the earlier ones, repeats a key, or nests too deep.
    fn give(&mut self, event: Event<'_>) -> Result<(), Error>;

    /// The same, at any span that has been read. A container starts at that of its first event, and ends with that
    /// of its `End`.
    fn give_at(&mut self, event: Event<'_>, span: Span) -> Result<(), Error>;

    /// Says that the latest token is a comment, which is no node. Saving an edit then keeps it in its place.
    fn note_comment(&mut self);

    /// The innermost open container.
    fn container(&self) -> Option<Container>;

    /// What came last in that container, or at the top level.
    fn latest(&self) -> Latest;

    /// The error for a text where `what` should come next.
    #[inline]
    fn expected(&self, what: &str) -> Error {
        let item = (!what.is_empty()).then_some(Expected::Description(what));
        self.expected_any(item.as_slice())
    }

    /// The same, where one of several things should. [`Error::expected`] gives them one by one.
    fn expected_any(&self, items: &[Expected<'_>]) -> Error;

    /// An error of the format's own, at a span of this step.
    fn error(&self, kind: ErrorKind, message: impl Into<String>, span: Span) -> Error {
        Error::at(kind, span, message)
    }

    /// The error for a text where the innermost container's `closer` should come next. It names the opener, and
    /// calls the container `what`.
    fn unclosed(&self, what: &str, closer: &'static str) -> Error;

    /// Says that the input should end here. For a reader of `many` values it may go on, and
    /// [`latest`](Self::latest) is then `Nothing` again.
    fn finish(&mut self) -> Result<(), Error>;
}
