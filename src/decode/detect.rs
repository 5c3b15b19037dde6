//! Finds the encoding from the first bytes.

use alloc::format;
use alloc::string::String;

use super::{Encoding, Scheme};
use crate::error::quote;
use crate::xml_declaration::{declaration, starts_declaration, version_num};
use crate::{Error, ErrorKind};

/// What a dialect does when there is no byte-order mark.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detection {
    /// UTF-8, or UTF-16 if the zero bytes say so.
    Json,
    /// As declared.
    Xml,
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
    if !is_all && (bytes.len() < 2 || may_be_mark) {
        return Ok(None);
    }
    let mark = BYTE_ORDER_MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark));
    let by_zeros = match bytes {
        [0, 1..=0x7F, ..] => wide(2, true),
        [1..=0x7F, 0, ..] => wide(2, false),
        _ => Scheme::Utf8,
    };
    Ok(Some(match (mark, forced, detection) {
        (_, None, Detection::Xml) => {
            let (mark, layout) = mark.unwrap_or((b"", by_zeros));
            let Some(start) = ascii_start(&bytes[mark.len()..], layout, is_all)? else {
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
fn ascii_start(bytes: &[u8], layout: Scheme, is_all: bool) -> Result<Option<String>, Error> {
    let (width, low) = match layout {
        Scheme::Wide { width, is_big_endian } => {
            (width, if is_big_endian == Some(true) { width - 1 } else { 0 })
        }
        _ => (1, 0),
    };
    let mut start = String::new();
    for unit in bytes.chunks_exact(width) {
        start.push(char::from(unit[low]));
        if unit[low] == b'>' || !("<?xml".starts_with(&start) || starts_declaration(&start)) {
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
    let Some(label) =
        declaration(start, version_num).ok().and_then(|(_, declaration)| declaration.encoding)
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
    match (layout, label.parse::<Encoding>()?.0) {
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
        .with_hint("mend the file, or name its real encoding with `encoding` (`--encoding`)")
}
