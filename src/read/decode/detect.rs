//! Finds the encoding from the first bytes.

use alloc::format;
use alloc::string::String;

use super::{Encoding, Scheme};
use crate::error::quote;
use crate::read::xml_declaration::{declaration, starts_declaration, version_num};
use crate::{Error, ErrorKind, Span};

/// What a dialect does when there is no byte-order mark.
#[cfg_attr(
    not(all(feature = "xml", feature = "minixml")),
    allow(dead_code, reason = "each dialect has one of them")
)]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detection {
    /// UTF-8, or UTF-16 if the zero bytes say so.
    Json,
    /// As declared.
    Xml,
    /// The same, where whitespace may come before the declaration.
    LenientXml,
    /// UTF-8 if it is valid, and otherwise Latin-1.
    MiniXml,
}

const fn wide(width: usize, is_big_endian: bool) -> Scheme {
    Scheme::Wide { width, is_big_endian: Some(is_big_endian) }
}

const BYTE_ORDER_MARKS: [(&[u8], Scheme); 5] = [
    (b"\xEF\xBB\xBF", Scheme::Utf8),
    (b"\xFF\xFE\0\0", wide(4, false)),
    (b"\0\0\xFE\xFF", wide(4, true)),
    (b"\xFF\xFE", wide(2, false)),
    (b"\xFE\xFF", wide(2, true)),
];

/// How files start that are no text in any encoding known here, what they are, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 4] = [
    (b"\x1F\x8B", "compressed with gzip", "unpack it first, as with `gzip -dc`"),
    (
        b"PK\x03\x04",
        "a zip archive, as .docx, .xlsx and .odt files are",
        "take the XML out of it first, as with `unzip -p`",
    ),
    (b"bplist00", "a binary property list", "convert it first, as with `plutil -convert xml1`"),
    (
        b"\x4C\x6F\xA7\x94",
        "XML in EBCDIC",
        "convert it first, as with `iconv -f IBM037 -t UTF-8`, and mend its declaration",
    ),
];

/// How far the XML declaration is looked for, in characters.
const DECLARATION_REACH: usize = 4096;

/// Gives `None` if more bytes are needed, which `is_all` rules out.
pub(crate) fn detect(
    bytes: &[u8],
    is_all: bool,
    detection: Detection,
    forced: Option<Encoding>,
) -> Result<Option<Scheme>, Error> {
    let may_be_mark = BYTE_ORDER_MARKS
        .iter()
        .any(|(mark, _)| mark.len() > bytes.len() && mark.starts_with(bytes));
    // Outside markup, `bplist00` could be a word.
    let mut signatures =
        SIGNATURES.iter().filter(|(start, ..)| detection != Detection::Json || start[0] != b'b');
    let may_be_other =
        signatures.clone().any(|(start, ..)| start.len() > bytes.len() && start.starts_with(bytes));
    let may_be_utf32 = matches!(bytes, [_, 0] | [_, 0, 0]);
    if !is_all && (bytes.len() < 2 || may_be_mark || may_be_other || may_be_utf32) {
        return Ok(None);
    }
    if let Some((_, what, hint)) = signatures.find(|(start, ..)| bytes.starts_with(start)) {
        return Err(
            Error::plain(ErrorKind::Encoding, format!("this file is {what}")).with_hint(*hint)
        );
    }
    let mark = BYTE_ORDER_MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark));
    let by_zeros = match bytes {
        [0, 0, 0, 1..=0x7F, ..] => wide(4, true),
        [1..=0x7F, 0, 0, 0, ..] => wide(4, false),
        [0, 1..=0x7F, ..] => wide(2, true),
        [1..=0x7F, 0, ..] => wide(2, false),
        _ => Scheme::Utf8,
    };
    Ok(Some(match (mark, forced, detection) {
        (_, None, Detection::Xml | Detection::LenientXml) => {
            let (mark, layout) = mark.unwrap_or((b"", by_zeros));
            let Some(start) = ascii_start(&bytes[mark.len()..], layout, is_all, detection)? else {
                return Ok(None);
            };
            as_declared(&start, layout, !mark.is_empty())?
        }
        (Some((_, scheme)), ..) => scheme,
        (None, Some(Encoding(Scheme::Wide { width, is_big_endian: None })), _) => {
            wide(width, bytes.first() == Some(&0))
        }
        (None, Some(Encoding(scheme)), _) => scheme,
        (None, None, Detection::Json) => by_zeros,
        (None, None, Detection::MiniXml) => Scheme::Utf8OrLatin1,
    }))
}

/// The declaration at the start of `bytes`, or as much as shows that there is none.
fn ascii_start(
    bytes: &[u8],
    layout: Scheme,
    is_all: bool,
    detection: Detection,
) -> Result<Option<String>, Error> {
    let (width, low) = match layout {
        Scheme::Wide { width, is_big_endian } => {
            (width, if is_big_endian == Some(true) { width - 1 } else { 0 })
        }
        _ => (1, 0),
    };
    let mut start = String::new();
    for unit in bytes.chunks_exact(width) {
        start.push(char::from(unit[low]));
        let text =
            if detection == Detection::LenientXml { start.trim_ascii_start() } else { &start };
        if unit[low] == b'>' || !("<?xml".starts_with(text) || starts_declaration(text)) {
            return Ok(Some(start));
        }
        if start.len() > DECLARATION_REACH {
            return Err(refusal(format!(
                "the XML declaration does not end within {DECLARATION_REACH} characters"
            )));
        }
    }
    Ok(is_all.then_some(start))
}

/// Section 4.3.3 and appendix F of XML 1.0.
fn as_declared(start: &str, layout: Scheme, has_mark: bool) -> Result<Scheme, Error> {
    // A faulty declaration is left for the parser to explain.
    let Some(label) = declaration(start.trim_ascii_start(), version_num)
        .ok()
        .and_then(|(_, declaration)| declaration.encoding)
    else {
        let is_unmarked = !has_mark && layout != Scheme::Utf8;
        let message = || {
            format!(
                "this looks like {} without the byte-order mark that XML needs",
                Encoding(layout)
            )
        };
        return if is_unmarked { Err(refusal(message())) } else { Ok(layout) };
    };
    let declared = label.parse::<Encoding>().map_err(|error| {
        let span = Span::at(start.rfind(&label).unwrap_or(0) as u64, label.len());
        error
            .placed(span)
            .locate(start)
            .or_hint(Some("mend the name, or give the real one with `encoding`"))
    });
    match (layout, declared?.0) {
        (
            Scheme::Wide { width, is_big_endian },
            Scheme::Wide { width: named, is_big_endian: order },
        ) if width == named && (order.is_none() || order == is_big_endian) => {
            return Ok(layout);
        }
        (Scheme::Wide { .. }, _) | (_, Scheme::Wide { .. }) => {}
        (_, declared) if !has_mark || declared == Scheme::Utf8 => return Ok(declared),
        _ => {}
    }
    let evidence = if has_mark { "its byte-order mark says" } else { "its bytes look like" };
    Err(refusal(format!(
        "the document declares {}, but {evidence} {}",
        quote(&label),
        Encoding(layout)
    )))
}

fn refusal(message: String) -> Error {
    Error::plain(ErrorKind::Encoding, message)
        .with_hint("mend the file, or name its real encoding with `encoding`")
}
