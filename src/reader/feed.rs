//! Gets more text from an `io::Read`, and decides when a starved machine should try again.

use std::boxed::Box;
use std::io::{ErrorKind, Read};
use std::string::String;
use std::vec::Vec;

use crate::decode::{Decoder, Detection, detect};
use crate::{Encoding, Error};

pub(super) struct Feed<'a> {
    input: Box<dyn Read + 'a>,
    bytes: Vec<u8>,
    /// How many of `bytes` wait for the encoding to be known.
    held: usize,
    decoder: Option<Decoder>,
    detection: Detection,
    forced: Option<Encoding>,
    /// The error in the bytes that follow the text given so far.
    pub undecodable: Option<Error>,
    pub has_ended: bool,
    credit: Credit,
}

/// Each attempt reads an unfinished token from its start, so attempts must be paid for by input if
/// time is to stay linear. Short tokens can always afford one. A long one is tried again when it has
/// grown by a quarter, or, from a second account, as soon as its closer seems to have come.
#[derive(Default)]
struct Credit {
    routine: usize,
    reserve: usize,
}

impl Credit {
    fn earn(&mut self, length: usize) {
        let income = (16 << 10) + 4 * length;
        self.routine = self.routine.saturating_add(income);
        self.reserve = self.reserve.saturating_add(income);
    }

    fn pay(&mut self, cost: usize, seems_complete: impl FnOnce() -> bool) -> bool {
        let account = match self {
            Self { routine, .. } if *routine >= cost => routine,
            Self { reserve, .. } if *reserve >= cost && seems_complete() => reserve,
            _ => return false,
        };
        *account -= cost;
        true
    }
}

/// Whether `fresh` has the `awaited` text, or for none, anything that ends a word.
fn has_closer(fresh: &[u8], awaited: &str) -> bool {
    if awaited.is_empty() {
        return fresh.iter().any(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    }
    memchr::memmem::find_iter(fresh, awaited).any(|at| {
        let backslashes = fresh[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
        backslashes % 2 == 0 || !matches!(awaited, "\"" | "'")
    })
}

impl<'a> Feed<'a> {
    const CHUNK: usize = 64 << 10;

    pub fn new(input: Box<dyn Read + 'a>, detection: Detection, forced: Option<Encoding>) -> Self {
        let (bytes, credit) = (std::vec![0; Self::CHUNK], Credit::default());
        Self {
            input,
            bytes,
            held: 0,
            decoder: None,
            detection,
            forced,
            undecodable: None,
            has_ended: false,
            credit,
        }
    }

    /// Extends `text`, whose unfinished token starts at `start`, until another attempt is due.
    pub fn extend(
        &mut self,
        text: &mut String,
        start: usize,
        awaited: &str,
        max_token: usize,
    ) -> Result<(), Error> {
        loop {
            let known = text.len();
            let room = max_token.saturating_sub(known - start).saturating_add(1);
            self.read(text, room)?;
            self.credit.earn(text.len() - known);
            let pending = text.len() - start;
            let fresh = &text.as_bytes()[known.saturating_sub(awaited.len().max(1) - 1)..];
            if self.has_ended
                || self.undecodable.is_some()
                || pending > max_token
                || (text.len() > known && self.credit.pay(pending, || has_closer(fresh, awaited)))
            {
                return Ok(());
            }
        }
    }

    /// One successful `read`, so that nothing waits for a buffer to fill.
    fn read(&mut self, text: &mut String, room: usize) -> Result<(), Error> {
        let end = self.held.saturating_add(room).min(Self::CHUNK);
        let count = loop {
            match self.input.read(&mut self.bytes[self.held..end]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.held += count;
        self.undecodable = self.decode(count == 0, text).err();
        self.has_ended = count == 0 && self.undecodable.is_none();
        Ok(())
    }

    fn decode(&mut self, is_last: bool, text: &mut String) -> Result<(), Error> {
        let bytes = &self.bytes[..self.held];
        if self.decoder.is_none() {
            self.decoder = detect(bytes, is_last, self.detection, self.forced)?.map(Decoder::new);
        }
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        self.held = 0;
        decoder.push(bytes, is_last, text)
    }
}
