//! What must hold for any bytes in any dialect.

#[path = "../../tests/common/mod.rs"]
mod common;
mod saving;

use std::collections::BTreeMap;
use std::task::Poll;

use serde::Deserialize;
use tagnom::{Dialect, Document, Error, Options};

/// A type that takes most paths through the deserializer.
#[derive(Deserialize)]
#[allow(dead_code)]
struct Typed {
    a: Vec<Typed>,
    #[serde(rename = "b/@c")]
    path: Option<Vec<f32>>,
    d: Option<(i8, tagnom::serde::Subtree)>,
    e: Option<Flattened>,
    #[serde(rename = "$value")]
    rest: Vec<Choice>,
}

#[derive(Deserialize)]
#[allow(dead_code)]
struct Flattened {
    a: Option<u8>,
    #[serde(flatten)]
    rest: BTreeMap<String, bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(dead_code)]
enum Choice {
    #[serde(rename = "$text")]
    Text(String),
    F(Box<Choice>),
    G(Vec<Vec<char>>),
    #[serde(other)]
    Other,
}

/// An error can be shown, and holds no control character.
pub fn check_error(error: &Error) {
    for error in error.all().take(3) {
        let shown = error.render("file") + &error.to_string();
        assert!(
            !shown.contains(|character: char| character.is_control() && character != '\n'),
            "{shown:?}"
        );
    }
}

/// A reader that is fed gives the events of one that pulls.
fn check_pushing(options: &Options, bytes: &[u8]) {
    let (mut pushed, mut pieces) = (options.push_reader(), bytes.chunks(1 + bytes.len() % 5));
    let mut pulled = options.stream(common::Pieces(bytes, 1 + bytes.len() % 5));
    loop {
        match pushed.next_event() {
            Ok(Poll::Pending) => match pieces.next() {
                Some(piece) => pushed.feed(piece),
                None => pushed.end(),
            },
            Ok(Poll::Ready(None)) => return assert_eq!(pulled.next_event().unwrap(), None),
            Ok(Poll::Ready(event)) => assert_eq!(pulled.next_event().unwrap(), event),
            Err(error) => return assert_eq!(pulled.next_event().unwrap_err().span(), error.span()),
        }
    }
}

/// No panic; a reader agrees with `parse`; what is written, converted or stored reads back equal.
pub fn check(options: impl Into<Options>, bytes: &[u8]) -> Result<Document<'_>, Error> {
    let options = options.into();
    common::assert_streams_alike(&options, bytes, &[1 + bytes.len() % 7]);
    check_pushing(&options, bytes);
    _ = options.stream(bytes).many().finish().inspect_err(check_error);
    let document = options.parse_bytes(bytes).inspect_err(check_error)?;
    common::assert_reads_back(&options, &document);
    saving::check_layout(&options, bytes, &document);
    saving::check_writer(&options, bytes, &document);
    let target = Dialect::ALL[bytes.len() % Dialect::ALL.len()].options().max_depth(usize::MAX);
    match target.convert(&document) {
        Ok(conversion) => common::assert_reads_back(&target, conversion.document()),
        Err(error) => check_error(&error),
    }
    let json = tagnom::json::Options::new().max_depth(usize::MAX);
    assert_eq!(json.from_str::<Document>(&json.to_string(&document).unwrap()).unwrap(), document);
    _ = tagnom::serde::from_node::<Typed>(document.root()).inspect_err(check_error);
    _ = tagnom::serde::from_node::<serde_json::Value>(document.root()).inspect_err(check_error);
    Ok(document)
}
