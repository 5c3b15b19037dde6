//! Turns text back into the bytes of its encoding.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Encoding, Scheme};

impl Encoding {
    /// `escape` spells, in ASCII, a character that the encoding lacks.
    pub(crate) fn encode(self, text: &str, escape: impl Fn(char) -> String) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len());
        match self.0 {
            Scheme::Utf8 | Scheme::Utf8OrLatin1 => bytes.extend(text.as_bytes()),
            Scheme::Wide { width, is_big_endian } => {
                let mut push = |unit: u32| match is_big_endian {
                    Some(true) => bytes.extend(&unit.to_be_bytes()[4 - width..]),
                    _ => bytes.extend(&unit.to_le_bytes()[..width]),
                };
                match width {
                    2 => text.encode_utf16().for_each(|unit| push(unit.into())),
                    _ => text.chars().for_each(|character| push(character.into())),
                }
            }
            Scheme::Latin1 | Scheme::Ascii => {
                for character in text.chars() {
                    match u8::try_from(character) {
                        Ok(byte) if byte.is_ascii() || self.0 == Scheme::Latin1 => bytes.push(byte),
                        _ => bytes.extend(escape(character).bytes()),
                    }
                }
            }
            #[cfg(feature = "encodings")]
            Scheme::Legacy(encoding) => {
                let mut fitting = String::with_capacity(text.len());
                for character in text.chars() {
                    if character.is_ascii()
                        || !encoding.encode(character.encode_utf8(&mut [0; 4])).2
                    {
                        fitting.push(character);
                    } else {
                        fitting += &escape(character);
                    }
                }
                bytes.extend(&*encoding.encode(&fitting).0);
            }
        }
        bytes
    }
}
