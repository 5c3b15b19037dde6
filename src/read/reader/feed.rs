//! Decodes pushed bytes, and decides when a machine that ran out of text should try again.

use alloc::string::String;
use alloc::vec::Vec;

use super::CHUNK;
use crate::read::decode::{Decoder, Detection, detect};
use crate::{Encoding, Error};

pub(super) struct Feed {
    bytes: Vec<u8>,
    /// How many of `bytes` have been decoded.
    decoded: usize,
    /// How many more wait for the encoding to be known.
    held: usize,
    /// Whether all bytes have been pushed.
    pub is_closed: bool,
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
fn has_closer(fresh: &[u8], awaited: &[u8]) -> bool {
    if awaited.is_empty() {
        return fresh.iter().any(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    }
    memchr::memmem::find_iter(fresh, awaited).any(|at| {
        let backslashes = fresh[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
        backslashes % 2 == 0 || !matches!(awaited, b"\"" | b"'")
    })
}

impl Feed {
    pub fn new(detection: Detection, forced: Option<Encoding>) -> Self {
        let bytes = Vec::new();
        let credit = Credit::default();
        Self {
            bytes,
            decoded: 0,
            held: 0,
            is_closed: false,
            decoder: None,
            detection,
            forced,
            undecodable: None,
            has_ended: false,
            credit,
        }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        if self.decoded >= self.bytes.len() / 2 {
            self.bytes.drain(..core::mem::take(&mut self.decoded));
        }
        self.bytes.extend_from_slice(bytes);
    }

    /// Extends `text`, whose unfinished token starts at `start`, and says whether another attempt is due.
    pub fn extend(
        &mut self,
        text: &mut String,
        start: usize,
        awaited: &[u8],
        max_token: usize,
    ) -> bool {
        loop {
            let known = text.len();
            let waiting = self.bytes.len() - self.decoded - self.held;
            if waiting == 0 && !self.is_closed {
                return false;
            }
            self.held +=
                max_token.saturating_sub(known - start).saturating_add(1).min(waiting).min(CHUNK);
            self.undecodable = self.decode(waiting == 0, text).err();
            self.has_ended = waiting == 0 && self.undecodable.is_none();
            self.credit.earn(text.len() - known);
            let pending = text.len() - start;
            let fresh = &text.as_bytes()[known.saturating_sub(awaited.len().max(1) - 1)..];
            if self.has_ended
                || self.undecodable.is_some()
                || pending > max_token
                || (text.len() > known && self.credit.pay(pending, || has_closer(fresh, awaited)))
            {
                return true;
            }
        }
    }

    fn decode(&mut self, is_last: bool, text: &mut String) -> Result<(), Error> {
        let bytes = &self.bytes[self.decoded..self.decoded + self.held];
        if self.decoder.is_none() {
            self.decoder = detect(bytes, is_last, self.detection, self.forced)?.map(Decoder::new);
        }
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        self.decoded += core::mem::take(&mut self.held);
        decoder.push(bytes, is_last, text)
    }
}
