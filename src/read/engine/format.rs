//! The traits between a format and the engine.

use alloc::boxed::Box;
use alloc::string::String;
use core::any::Any;

use nom::{IResult, Parser};

use super::{EventWriter, Input, Padding, Resume, SyncPoints};
use crate::combinators::{Fault, ListSyntax, punctuation};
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

    /// Whether its elements end with their names, which the engine then keeps for [`Cursor::match_end_tag`].
    const HAS_END_TAGS: bool = false;

    /// Whether strings side by side in an element are one text, as in XML. The engine then joins them, and drops
    /// empty ones. The items of a [list](Event::StartList) there count as the element's own.
    const JOINS_TEXT: bool = false;

    /// Spares a stream the clone that it makes before each step, to go back to if the step's text runs out. Set it
    /// only if a step passes on every error, and its state always says which token is next.
    const IS_RESUMABLE: bool = false;

    /// Its keywords and punctuation of more than one character. Input that ends inside one is then reported as
    /// cut off, and not as misspelt.
    const FIXED_TOKENS: &[&str] = &[];

    /// What may stand between its tokens. The engine skips that before each step, and
    /// [`Cursor::skip_padding`] inside one.
    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        &Padding::NONE
    }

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

/// Seals [`Cursor`], and has what two of the crate's own dialects need beyond it.
#[cfg_attr(
    not(all(feature = "jinxml", feature = "mark")),
    allow(dead_code, reason = "each has its own method or two")
)]
pub(crate) trait Sealed {
    /// The key whose value is due, from which JinXML's `<&>` takes its name.
    fn key(&self) -> Option<&str>;

    /// Starts an element that takes its name from its end tag, as `<+>` does in JinXML's draft. It gives `false` if
    /// the events go to someone who needs the name now.
    fn start_unnamed(&mut self, name: Name<'_>, span: Span) -> Result<bool, Error>;

    /// Where the innermost element's name was left out, if it still has none.
    fn missing_name(&self) -> Option<Span>;

    /// What outlasts the steps and is never cloned, as Mark's dead ends must.
    fn memory(&mut self) -> &mut Option<Box<dyn Any + Send>>;
}

/// Where a [`Format`] reads its tokens and gives its events.
#[expect(private_bounds, reason = "the supertrait seals it")]
pub trait Cursor<'a>: Sealed {
    /// Reads a token.
    #[inline(always)]
    fn read<P: Parser<Input<'a>, Error = Fault<Input<'a>>>>(
        &mut self,
        mut parser: P,
    ) -> Result<P::Output, Error> {
        self.read_with(|input| parser.parse_complete(input))
    }

    /// The same for a plain function. It is faster, since nom's `Parser` often keeps one from being inlined.
    fn read_with<T>(&mut self, parser: impl FnMut(Input<'a>) -> Parsed<'a, T>) -> Result<T, Error>;

    /// The same for a token that may be absent. It gives `None` where `parser` has an `Error` and no `Failure`.
    #[inline(always)]
    fn try_read<T>(
        &mut self,
        mut parser: impl FnMut(Input<'a>) -> Parsed<'a, T>,
    ) -> Result<Option<T>, Error> {
        self.read_with(
            #[inline(always)]
            |input| match parser(input) {
                Ok((rest, token)) => Ok((rest, Some(token))),
                Err(nom::Err::Error(_)) => Ok((input, None)),
                Err(failure) => Err(failure),
            },
        )
    }

    /// The next byte, or `None` at the end of the input.
    fn peek(&self) -> Result<Option<u8>, Error>;

    /// Whether `text` comes next.
    fn is_at(&self, text: &'static str) -> Result<bool, Error>;

    /// Reads `text` if it comes next, and says whether it did. A word of two letters or more is read as a
    /// keyword.
    fn accept(&mut self, text: &'static str) -> Result<bool, Error>;

    /// Goes back to the start of `span`, which this step has read. The events that it has given stay.
    fn rewind(&mut self, span: Span) -> Result<(), Error>;

    /// Passes spaces, tabs and line breaks.
    fn skip_whitespace(&mut self);

    /// Passes the format's [`padding`](Format::padding).
    fn skip_padding(&mut self) -> Result<(), Error>;

    /// Reads the opener of `list`, and gives `event` for it.
    #[inline(always)]
    fn open(&mut self, list: &ListSyntax, event: Event<'_>) -> Result<(), Error> {
        self.read_with(
            #[inline(always)]
            |input| punctuation(list.opener, input),
        )?;
        self.give(event)
    }

    /// Takes one step through `list`, which is the innermost container. It passes any padding and separator, and
    /// says that a member is due. Or it reads the closer, gives [`Event::End`], and says that none is.
    ///
    /// # Errors
    /// If a member is followed by neither a separator nor the closer.
    fn has_member(&mut self, list: &ListSyntax) -> Result<bool, Error>;

    /// Passes one of `separators` with its padding, unless one has been passed since the latest event. It says
    /// whether one has by now.
    fn separator(&mut self, separators: &[&'static str]) -> Result<bool, Error>;

    /// Where the latest token of this step is.
    fn span(&self) -> Span;

    /// `text` as a key or a name, at the latest token.
    #[inline(always)]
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

    /// Lets the next key or attribute of this step be one that its container has already.
    fn allow_repeat(&mut self);

    /// Refuses an end tag's `name` if the innermost element has another. The format needs
    /// [`HAS_END_TAGS`](Format::HAS_END_TAGS).
    fn match_end_tag(&mut self, name: Name<'_>) -> Result<(), Error>;

    /// Reads `</name>` and gives [`Event::End`], if that comes next with the name just as the innermost element's
    /// start tag spelt it. It is a short cut, to be tried before the rule for any end tag.
    fn accept_end_tag(&mut self) -> Result<bool, Error>;

    /// Says that the latest token is a comment, which is no node. Saving an edit then keeps it in its place.
    fn note_comment(&mut self);

    /// The innermost open container.
    fn container(&self) -> Option<Container>;

    /// The first byte of the token that opened it, which tells two sorts of brackets apart.
    fn opener(&self) -> Option<u8>;

    /// Whether it has a member that is no attribute.
    fn has_children(&self) -> bool;

    /// What came last in that container, or at the top level.
    fn latest(&self) -> Latest;

    /// The error for a text where `what` should come next.
    #[inline(always)]
    fn expected(&self, what: &str) -> Error {
        let item = (!what.is_empty()).then_some(Expected::Description(what));
        self.expected_any(item.as_slice())
    }

    /// The same, where one of several things should. [`Error::expected`] gives them one by one.
    fn expected_any(&self, items: &[Expected<'_>]) -> Error;

    /// An error of the format's own, at a span of this step.
    #[inline(always)]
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
