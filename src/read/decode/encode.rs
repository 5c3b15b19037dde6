//! Turns text back into the bytes of its encoding.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Decoder, Encoding, Scheme};

impl Encoding {
    /// Whether it is one of those in which a text can have several spellings.
    pub(crate) fn is_legacy(self) -> bool {
        #[cfg(feature = "encodings")]
        if let Scheme::Legacy(_) = self.0 {
            return true;
        }
        false
    }

    /// Whether `character` can be written, and reads back as itself.
    pub(crate) fn has(self, character: char) -> bool {
        match self.0 {
            Scheme::Utf8 | Scheme::Utf8OrLatin1 | Scheme::Wide { .. } => true,
            _ if character.is_ascii() => true,
            Scheme::Ascii => false,
            Scheme::Latin1 => character <= '\u{FF}',
            #[cfg(feature = "encodings")]
            Scheme::Legacy(encoding) => {
                // Shift_JIS writes `¥` as the byte of a backslash.
                let mut buffer = [0; 4];
                let text = &*character.encode_utf8(&mut buffer);
                encoding.decode_without_bom_handling(&encoding.encode(text).0).0 == text
            }
        }
    }

    /// For each of the ascending `offsets` in the text of `bytes`, the offset in `bytes`.
    pub(crate) fn byte_offsets(self, bytes: &[u8], offsets: &[usize]) -> Vec<usize> {
        let mut decoder = Decoder::new(self.0);
        let mut found = Vec::with_capacity(offsets.len());
        let mut character = String::new();
        let mut text_length = 0;
        let mut previous_end = 0;
        for (at, byte) in bytes.iter().enumerate() {
            character.clear();
            // These bytes have been decoded before, without an error.
            _ = decoder.push(&[*byte], false, &mut character);
            if character.is_empty() {
                continue;
            }
            // The shifts of ISO-2022-JP stay with the characters beyond ASCII that they enclose.
            let start = if character.is_ascii() { at } else { previous_end };
            text_length += character.len();
            previous_end = at + 1;
            while offsets.get(found.len()).is_some_and(|&offset| offset < text_length) {
                found.push(start);
            }
        }
        found.resize(offsets.len(), bytes.len());
        found
    }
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
                    if self.has(character) {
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
