//! Decodes bytes that may come in pieces. Nothing is ever replaced by U+FFFD.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Encoding, Scheme};
use crate::{Error, ErrorKind};

pub(crate) struct Decoder {
    pub scheme: Scheme,
    /// The start of a character that the last piece cut.
    carry: Vec<u8>,
    #[cfg(feature = "encodings")]
    legacy: Option<encoding_rs::Decoder>,
}

/// How far a piece was decoded.
enum Reach {
    /// Up to here, where it ends or its last character is cut.
    Good(usize),
    /// Up to this faulty byte.
    Bad(usize),
}

impl Decoder {
    pub fn new(scheme: Scheme) -> Self {
        Self {
            scheme,
            carry: Vec::new(),
            #[cfg(feature = "encodings")]
            legacy: None,
        }
    }

    /// Appends to `text`. After an error, `text` ends where the fault is.
    pub fn push(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> Result<(), Error> {
        let mut joined = core::mem::take(&mut self.carry);
        let bytes = if joined.is_empty() {
            bytes
        } else {
            joined.extend_from_slice(bytes);
            &joined
        };
        match self.decode(bytes, is_last, text) {
            Reach::Good(end) if is_last && end < bytes.len() && self.scheme == Scheme::Utf8 => {
                Err(self.fault(bytes.get(end), true))
            }
            Reach::Good(end) if is_last && end < bytes.len() => Err(self.fault(None, true)),
            Reach::Good(end) => {
                self.carry = bytes[end..].to_vec();
                Ok(())
            }
            Reach::Bad(at) => Err(self.fault(bytes.get(at), false)),
        }
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> Reach {
        match self.scheme {
            Scheme::Utf8 => utf8(bytes, text),
            Scheme::Utf8OrLatin1 => {
                // A stream can't be judged whole, so the first piece that is not ASCII decides.
                let known = text.len();
                match utf8(bytes, text) {
                    Reach::Good(end) if end == bytes.len() || !is_last => {
                        self.scheme =
                            if bytes[..end].is_ascii() { self.scheme } else { Scheme::Utf8 };
                        Reach::Good(end)
                    }
                    _ => {
                        text.truncate(known);
                        self.scheme = Scheme::Latin1;
                        self.decode(bytes, is_last, text)
                    }
                }
            }
            Scheme::Latin1 => {
                text.extend(bytes.iter().copied().map(char::from));
                Reach::Good(bytes.len())
            }
            Scheme::Ascii => {
                let end = bytes.iter().position(|byte| !byte.is_ascii());
                let reach = utf8(&bytes[..end.unwrap_or(bytes.len())], text);
                end.map_or(reach, Reach::Bad)
            }
            Scheme::Wide { width, is_big_endian } => {
                wide(bytes, width, is_big_endian == Some(true), text)
            }
            #[cfg(feature = "encodings")]
            Scheme::Legacy(encoding) => {
                let decoder =
                    self.legacy.get_or_insert_with(|| encoding.new_decoder_without_bom_handling());
                legacy(decoder, bytes, is_last, text)
            }
        }
    }

    #[cold]
    fn fault(&self, byte: Option<&u8>, is_cut: bool) -> Error {
        let encoding = Encoding(self.scheme);
        let message = match (byte, self.scheme) {
            _ if is_cut => format!("the input ends inside a {encoding} character"),
            (Some(byte), Scheme::Utf8 | Scheme::Ascii) => {
                format!("the byte 0x{byte:02X} is not valid {encoding}")
            }
            _ => format!("these bytes are not valid {encoding}"),
        };
        let kind = if is_cut { ErrorKind::UnexpectedEnd } else { ErrorKind::Encoding };
        Error::plain(kind, message).with_hint(match (byte, self.scheme) {
            (Some(_), Scheme::Utf8) => {
                "it is likely a legacy code page such as windows-1252; name it with `encoding`"
            }
            (_, Scheme::Ascii) => "it is likely UTF-8 or windows-1252; name it with `encoding`",
            _ => "it is damaged, or in another encoding; name that with `encoding`",
        })
    }
}

fn utf8(bytes: &[u8], text: &mut String) -> Reach {
    let (valid, reach) = match simdutf8::compat::from_utf8(bytes) {
        Ok(valid) => (valid, Reach::Good(bytes.len())),
        Err(error) => {
            let end = error.valid_up_to();
            let reach =
                if error.error_len().is_some() { Reach::Bad(end) } else { Reach::Good(end) };
            (simdutf8::basic::from_utf8(&bytes[..end]).unwrap_or_default(), reach)
        }
    };
    text.push_str(valid);
    reach
}

fn wide(bytes: &[u8], width: usize, is_big_endian: bool, text: &mut String) -> Reach {
    let unit = |at: usize| {
        let unit = bytes.get(at..at + width)?.iter();
        let shift = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        Some(if is_big_endian { unit.fold(0, shift) } else { unit.rev().fold(0, shift) })
    };
    text.reserve(bytes.len() / width);
    let mut at = 0;
    while let Some(mut code) = unit(at) {
        let mut length = width;
        if width == 2 && (0xD800..0xDC00).contains(&code) {
            match unit(at + 2) {
                Some(low @ 0xDC00..0xE000) => {
                    code = 0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                    length = 4;
                }
                Some(_) => return Reach::Bad(at),
                None => break,
            }
        }
        let Some(character) = char::from_u32(code) else { return Reach::Bad(at) };
        text.push(character);
        at += length;
    }
    Reach::Good(at)
}

#[cfg(feature = "encodings")]
fn legacy(
    decoder: &mut encoding_rs::Decoder,
    bytes: &[u8],
    is_last: bool,
    text: &mut String,
) -> Reach {
    use encoding_rs::DecoderResult;

    // Through a buffer of its own: decoding into a `String` touches all its spare capacity.
    let mut buffer = String::with_capacity((3 * bytes.len()).clamp(16, 1 << 16));
    let mut at = 0;
    loop {
        let (result, read) =
            decoder.decode_to_string_without_replacement(&bytes[at..], &mut buffer, is_last);
        text.push_str(&buffer);
        buffer.clear();
        at += read;
        match result {
            DecoderResult::InputEmpty => return Reach::Good(at),
            DecoderResult::Malformed(..) => return Reach::Bad(at),
            DecoderResult::OutputFull => {}
        }
    }
}
