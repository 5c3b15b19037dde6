//! Reads one document from each line.

use core::fmt;
use std::boxed::Box;
use std::io::{self, Read};
use std::string::String;
use std::vec::Vec;

use crate::error::position::Locator;
use crate::read::decode::{Decoder, Detection, Scheme, detect};
use crate::{Document, Encoding, Error, Span};

type Parse<'a> = Box<dyn for<'t> Fn(&'t str) -> Result<Document<'t>, Error> + 'a>;

/// The documents on the lines of an `io::Read`, as in JSON Lines. Get it from `lines` on any `Options`.
///
/// A fault is blamed on its own line, and reading goes on with the next. Blank lines are skipped. Spans and
/// positions are those in the whole input. After a `TimedOut` or a `WouldBlock`, reading goes on where it
/// stopped. Any other I/O error ends it.
pub struct Lines<'a> {
    input: Option<Box<dyn Read + 'a>>,
    parse: Parse<'a>,
    detection: Detection,
    forced: Option<Encoding>,
    scheme: Option<Scheme>,
    /// UTF-16 and UTF-32 become UTF-8 before their line breaks are looked for.
    transcoder: Option<Decoder>,
    bytes: Vec<u8>,
    /// Where the next line starts in `bytes`, and how far it is known to have no end.
    start: usize,
    searched: usize,
    origin: Locator,
    max_length: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(
        input: Box<dyn Read + 'a>,
        parse: Parse<'a>,
        detection: Detection,
        forced: Option<Encoding>,
    ) -> Self {
        Self {
            input: Some(input),
            parse,
            detection,
            forced,
            scheme: None,
            transcoder: None,
            bytes: Vec::new(),
            start: 0,
            searched: 0,
            origin: Locator::START,
            max_length: 64 << 20,
        }
    }

    /// Sets the limit on a line, 64 MiB by default. A longer one ends the reading.
    #[must_use]
    pub fn max_length(mut self, bytes: usize) -> Self {
        self.max_length = bytes;
        self
    }

    fn read(&mut self) -> Result<(), Error> {
        self.bytes.drain(..self.start);
        self.searched -= self.start;
        self.start = 0;
        let mut chunk = [0; 16 << 10];
        // The bytes before this are in the encoding in which lines are looked for.
        let mut known = self.bytes.len();
        let count = match self.input.as_mut().map_or(Ok(0), |input| input.read(&mut chunk)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            result => result?,
        };
        self.input.take_if(|_| count == 0);
        self.bytes.extend(&chunk[..count]);
        if self.scheme.is_none() {
            self.scheme = detect(&self.bytes, count == 0, self.detection, self.forced)?;
            if let Some(wide @ Scheme::Wide { .. }) = self.scheme {
                self.transcoder = Some(Decoder::new(wide));
                self.scheme = Some(Scheme::Utf8);
                known = 0;
            }
        }
        let Some(transcoder) = &mut self.transcoder else { return Ok(()) };
        let mut text = String::new();
        transcoder.push(&self.bytes.split_off(known), count == 0, &mut text)?;
        self.bytes.extend(text.bytes());
        Ok(())
    }

    /// The end of the next line, before its line break. An error here is final, unless it is a time-out.
    fn line_end(&mut self) -> Result<Option<usize>, Error> {
        loop {
            let found = memchr::memchr2(b'\n', b'\r', &self.bytes[self.searched..])
                .filter(|_| self.scheme.is_some());
            if self.scheme.is_some() {
                self.searched = found.map_or(self.bytes.len(), |at| self.searched + at);
            }
            if self.searched - self.start > self.max_length {
                return Err(Error::too_long(Span::at(self.origin.offset, 0), self.max_length)
                    .locate_from("", self.origin));
            }
            if found.is_some() || self.input.is_none() {
                return Ok((self.start < self.bytes.len()).then_some(self.searched));
            }
            self.read()?;
        }
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<Document<'static>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let end = match self.line_end() {
                Ok(end) => end?,
                Err(error) if error.is_time_out() => return Some(Err(error)),
                Err(error) => {
                    self.input = None;
                    self.bytes = Vec::new();
                    self.start = 0;
                    self.searched = 0;
                    return Some(Err(error));
                }
            };
            let line = &self.bytes[self.start..end];
            let origin = self.origin;
            let mut text = String::new();
            let decoded =
                Decoder::new(self.scheme.unwrap_or(Scheme::Utf8)).push(line, true, &mut text);
            self.origin.advance(if decoded.is_ok() { text.as_bytes() } else { line });
            self.start = (end + 1).min(self.bytes.len());
            self.origin.advance(&self.bytes[end..self.start]);
            self.searched = self.start;
            if decoded.is_ok() && crate::combinators::is_blank(text.trim_start_matches('\u{FEFF}'))
            {
                continue;
            }
            let parsed = decoded
                .map_err(|error| error.placed(Span::at(text.len() as u64, 0)))
                .and_then(|()| (self.parse)(&text));
            return Some(match parsed.map(Document::release) {
                Ok(with_source) => Ok(with_source(text).starting_at(origin)),
                Err(error) => Err(error.shifted(origin.offset).locate_from(&text, origin)),
            });
        }
    }
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lines")
            .field("line", &self.origin.position.line)
            .finish_non_exhaustive()
    }
}
