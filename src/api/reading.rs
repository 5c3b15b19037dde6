//! The methods that read trees and events.

use alloc::borrow::Cow;
#[cfg(feature = "std")]
use alloc::boxed::Box;

use super::options::OptionsOf;
use super::syntax::Syntax;
use crate::read::decode::decode;
use crate::read::reader::Events;
use crate::{Document, Encoding, Error, PushReader, Reader, Sink};

/// # Reading a tree
///
/// ```
/// # #[cfg(feature = "json")] {
/// let document = tagnom::json::Options::new().parse_bytes(br#"{"port": 80}"#)?;
/// assert_eq!(document.root().get("port").and_then(|port| port.as_u64()), Some(80));
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl<S: Syntax> OptionsOf<S> {
    /// Reads a text into a tree that borrows from it.
    pub fn parse<'src>(&self, text: &'src str) -> Result<Document<'src>, Error> {
        self.syntax.read(&self.settings, text)
    }

    /// Finds the encoding of `bytes`, and reads them. UTF-8 is borrowed.
    pub fn parse_bytes<'src>(&self, bytes: &'src [u8]) -> Result<Document<'src>, Error> {
        let (text, encoding) = self.decoded(bytes)?;
        let mut document = match text {
            Cow::Borrowed(text) => self.parse(text)?,
            Cow::Owned(text) => self.parse(&text)?.release()(text),
        };
        document.encoding = Some(encoding.name());
        #[cfg(feature = "preserve")]
        if encoding.is_legacy() {
            document.legacy_bytes = Some(bytes.into());
        }
        Ok(document)
    }

    /// Of a fault in the syntax and one in the bytes, the first is reported, as a reader would.
    pub(super) fn decoded<'src>(
        &self,
        bytes: &'src [u8],
    ) -> Result<(Cow<'src, str>, Encoding), Error> {
        Document::check_size(bytes.len() as u64)?;
        decode(bytes, self.syntax.detection(), self.settings.encoding).map_err(|failure| {
            self.events(&failure.text).certain_error().unwrap_or_else(|| failure.into_error())
        })
    }

    /// [`parse`](Self::parse), but it goes on after errors. It gives all of them in order, and the tree of all
    /// that could be read. A key whose value is bad has `null`.
    #[cfg(feature = "recovery")]
    pub fn parse_recovering<'src>(&self, text: &'src str) -> crate::Recovered<Document<'src>> {
        super::recovering::text(self, text, self.parse(text))
    }

    /// The same for [`parse_bytes`](Self::parse_bytes). Bytes that can't be decoded end the input.
    #[cfg(feature = "recovery")]
    pub fn parse_bytes_recovering<'src>(
        &self,
        bytes: &'src [u8],
    ) -> crate::Recovered<Document<'src>> {
        super::recovering::bytes(self, bytes, self.parse_bytes(bytes))
    }

    /// A nom parser for one value, on `&str` or a `LocatedSpan` of one. It leaves all that follows the
    /// value, and gives `Error` if none starts there and `Failure` inside one.
    ///
    /// The error type is given the whole [`Error`], and the input at its place. Spans count
    /// from the value's start. [`State::embed`](crate::combinators::State::embed) keeps that error, and
    /// makes the spans those of the outer text.
    pub fn parser<'a, I, E>(
        &self,
    ) -> impl Fn(I) -> nom::IResult<I, Document<'a>, E> + use<'a, I, E, S>
    where
        I: crate::combinators::Text<'a>,
        E: nom::error::FromExternalError<I, Error>,
    {
        let options = self.clone();
        move |input: I| super::embed::parse_value(&options, input)
    }

    /// The documents on the lines of `input`, as in JSON Lines. A bad line is an error of its own.
    #[cfg(feature = "std")]
    pub fn lines<'a>(&self, input: impl std::io::Read + 'a) -> crate::Lines<'a> {
        let options = self.clone();
        crate::Lines::new(
            Box::new(input),
            Box::new(move |text| options.parse(text)),
            self.syntax.detection(),
            self.settings.encoding,
        )
    }
}

/// # Reading events
///
/// ```
/// # #[cfg(feature = "json")] {
/// let mut reader = tagnom::json::Options::new().reader(r#"["a", ["b"]]"#);
/// let mut strings = String::new();
/// while let Some((event, _span)) = reader.next_event()? {
///     if let tagnom::Event::String(text) = event {
///         strings.push_str(text);
///     }
/// }
/// assert_eq!(strings, "ab");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl<S: Syntax> OptionsOf<S> {
    /// Reads a text and gives its events to `sink`, building no tree.
    pub fn parse_into(&self, text: &str, sink: &mut impl Sink) -> Result<(), Error> {
        self.syntax
            .read_into(&self.settings, text, &mut crate::model::event::UserSink(sink))
            .map(drop)
    }

    /// A reader of the events in a text, which is not copied.
    pub fn reader<'a>(&self, text: &'a str) -> Reader<'a> {
        Reader::new(self.events(text))
    }

    /// A reader of the events in input of any length. It has a buffer of its own.
    #[cfg(feature = "std")]
    pub fn stream<'a>(&self, input: impl std::io::Read + 'a) -> Reader<'a> {
        Reader::streaming(self.pushed_events(), Box::new(input))
    }

    /// A reader that is fed its bytes, and does no I/O.
    pub fn push_reader(&self) -> PushReader {
        PushReader { events: self.pushed_events() }
    }

    /// A reader of the events in input from tokio.
    #[cfg(feature = "tokio")]
    pub fn async_stream<R: tokio::io::AsyncRead + Unpin>(&self, input: R) -> crate::AsyncReader<R> {
        crate::AsyncReader::new(self.pushed_events(), input)
    }

    fn events<'a>(&self, text: &'a str) -> Events<'a> {
        let machine = self.syntax.boxed_machine(&self.settings);
        Events::new(machine, text, self.settings.clone(), self.syntax.conventions())
    }

    /// Events from bytes that are yet to be pushed.
    fn pushed_events<'a>(&self) -> Events<'a> {
        self.events("").fed(self.syntax.detection())
    }
}
