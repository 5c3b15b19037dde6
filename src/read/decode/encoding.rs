//! The names of encodings.

use alloc::format;
use core::fmt;
use core::str::FromStr;

use crate::error::quote;
use crate::{Error, ErrorKind};

/// A character encoding, to override what would be detected. A byte-order mark still wins.
///
/// UTF-8, UTF-16, UTF-32, ISO-8859-1 and US-ASCII are always known. The `encodings` feature adds
/// those of the WHATWG Encoding Standard.
///
/// ```
/// let encoding: tagnom::Encoding = "latin1".parse()?;
/// assert_eq!(encoding.to_string(), "ISO-8859-1");
/// # Ok::<(), tagnom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    Utf8,
    /// UTF-16 or UTF-32, by the width of a code unit. The byte order may not be known yet.
    Wide {
        width: usize,
        is_big_endian: Option<bool>,
    },
    Latin1,
    Ascii,
    Utf8OrLatin1,
    #[cfg(feature = "encodings")]
    Legacy(&'static encoding_rs::Encoding),
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let wide =
            |width: usize, is_big_endian: Option<bool>| Scheme::Wide { width, is_big_endian };
        Ok(Self(match &*label.trim().to_ascii_lowercase().replace(['-', '_'], "") {
            "utf8" => Scheme::Utf8,
            "utf16" | "ucs2" | "iso10646ucs2" | "unicode" | "csunicode" => wide(2, None),
            "utf16le" | "unicodefeff" => wide(2, Some(false)),
            "utf16be" | "unicodefffe" => wide(2, Some(true)),
            "utf32" | "ucs4" | "iso10646ucs4" => wide(4, None),
            "utf32le" => wide(4, Some(false)),
            "utf32be" => wide(4, Some(true)),
            // encoding_rs would take both of these for windows-1252, as browsers do.
            "iso88591" | "iso88591:1987" | "latin1" | "l1" | "csisolatin1" | "isoir100"
            | "ibm819" | "cp819" => Scheme::Latin1,
            "usascii" | "ascii" | "ansix3.41968" | "iso646us" | "csascii" => Scheme::Ascii,
            _ => legacy(label).ok_or_else(|| {
                let hint = cfg!(not(feature = "encodings"))
                    .then_some("legacy encodings need the `encodings` feature");
                Error::plain(ErrorKind::Encoding, format!("unknown encoding {}", quote(label)))
                    .or_hint(hint)
            })?,
        }))
    }
}

#[cfg(feature = "encodings")]
fn legacy(label: &str) -> Option<Scheme> {
    let label = match &*label.trim().to_ascii_lowercase().replace(['-', '_'], "") {
        "cp932" | "windows932" => "shift_jis",
        "cp936" | "ms936" | "windows936" => "gbk",
        "cp949" | "ms949" => "euc-kr",
        "cp950" | "ms950" | "windows950" => "big5",
        "macroman" => "macintosh",
        "maccyrillic" => "x-mac-cyrillic",
        _ => label,
    };
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
    Some(if encoding == encoding_rs::UTF_8 { Scheme::Utf8 } else { Scheme::Legacy(encoding) })
}

#[cfg(not(feature = "encodings"))]
fn legacy(_: &str) -> Option<Scheme> {
    None
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Scheme::Utf8 | Scheme::Utf8OrLatin1 => "UTF-8",
            Scheme::Wide { width, is_big_endian } => {
                let names = if width == 2 {
                    ["UTF-16", "UTF-16LE", "UTF-16BE"]
                } else {
                    ["UTF-32", "UTF-32LE", "UTF-32BE"]
                };
                names[is_big_endian.map_or(0, |is_big| 1 + usize::from(is_big))]
            }
            Scheme::Latin1 => "ISO-8859-1",
            Scheme::Ascii => "US-ASCII",
            #[cfg(feature = "encodings")]
            Scheme::Legacy(encoding) => encoding.name(),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
