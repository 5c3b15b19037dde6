//! What must hold for any bytes in any dialect.

#[path = "../../tests/common/mod.rs"]
mod common;

use std::collections::BTreeMap;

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

fn check_error(error: &Error) {
    for error in error.all().take(3) {
        let shown = error.render("file") + &error.to_string();
        assert!(
            !shown.contains(|character: char| character.is_control() && character != '\n'),
            "{shown:?}"
        );
    }
}

/// No panic; a reader agrees with `parse`; what is written, converted or stored reads back equal.
pub fn check(options: impl Into<Options>, bytes: &[u8]) -> Result<Document<'_>, Error> {
    let options = options.into();
    common::assert_streams_alike(&options, bytes, &[1 + bytes.len() % 7]);
    _ = options.stream(bytes).many().finish().inspect_err(check_error);
    let document = options.parse_bytes(bytes).inspect_err(check_error)?;
    common::assert_reads_back(&options, &document);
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
