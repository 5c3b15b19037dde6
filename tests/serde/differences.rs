//! JSON beside serde_json. docs/serde.md lists the differences that this finds.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::buffered::{Day, Either, Flat, Kinded, W};

#[rustfmt::skip]
const TEXTS: [&str; 38] = [
    "null", "true", "0", "-0", "1", "-1", "256", "1.0", "1e2", "0.1", "1e39", "1e400", "18446744073709551616",
    "7.038531e-26", r#""""#, r#""a""#, r#""1""#, r#""Tue""#, r#""\ud800""#, "\u{feff}1", "[]", "[1]", "[1, 2]",
    r#"["A", 1]"#, "[0, 1]", "{}", r#"{"w": 1}"#, r#"{"w": 1, "w": 2}"#, r#"{"w": 1, "x": 1e400}"#, r#"{"w": null}"#,
    r#"{"1": 1}"#, r#"{"true": 1}"#, r#"{"Tue": null}"#, r#"{"kind": "A", "w": 1}"#, r#"{"kind": 0, "w": 1}"#,
    r#"{"w": 1, "x": "\ud800"}"#, "1 2", "",
];

/// The texts that the two read differently as a `T`.
fn differing<T: DeserializeOwned + Debug>() -> Vec<&'static str> {
    let differs = |text: &&str| {
        let ours = format!("{:?}", tagnom::json::from_str::<T>(text).ok());
        let from_tree = tagnom::Dialect::Json.options().from_str::<T>(text).ok();
        assert_eq!(ours, format!("{from_tree:?}"), "{text}");
        ours != format!("{:?}", serde_json::from_str::<T>(text).ok())
    };
    TEXTS.into_iter().filter(differs).collect()
}

#[test]
fn json_differs_from_serde_json_as_the_manual_says() {
    let mut found = BTreeSet::new();
    macro_rules! compare {
        ($($kind:ty),+) => {$(
            found.extend(differing::<$kind>());
        )+};
    }
    compare!(
        (), bool, u8, i64, u128, i128, f32, f64, char, String, Option<u8>, Vec<u8>, (u8, u8), serde_bytes::ByteBuf,
        W<u8>, W<Option<u8>>, Flat<W<u8>>, Kinded<W<u8>>, Either<u8, String>, Day, BTreeMap<String, u8>,
        BTreeMap<u8, u8>, BTreeMap<bool, u8>, Value, Box<RawValue>, serde::de::IgnoredAny
    );
    let known = [r#""\ud800""#, r#"{"w": 1, "x": "\ud800"}"#, "-0", "\u{feff}1"];
    assert_eq!(found, known.into());
}

#[test]
fn a_number_is_no_tag() {
    #[derive(Debug, Deserialize)]
    #[serde(tag = "cmd")]
    enum Command {
        Start,
        Stop,
    }
    assert!(tagnom::json::from_str::<Vec<Command>>(r#"[{"cmd":1}]"#).is_err());
    assert!(tagnom::mark::from_str::<Vec<Command>>("[{cmd:1}]").is_err());
    assert!(tagnom::jinxml::from_str::<Vec<Command>>("[{cmd:1}]").is_err());
}

#[test]
fn a_raw_value_is_its_text_if_that_is_json() {
    let text = r#"{"w": [1,  {"a" : "\n"}]}"#;
    assert_eq!(
        tagnom::json::from_str::<W<&RawValue>>(text).unwrap().w.get(),
        &text[6..text.len() - 1]
    );
    let read = tagnom::json::from_reader::<W<Box<RawValue>>>(text.as_bytes()).unwrap();
    assert_eq!(read.w.get(), &text[6..text.len() - 1]);
    for value in ["[1 2]", "[1,]", "{a: 1}", "'a'", "[1 /* c */]", "<a/>"] {
        let error =
            tagnom::jinxml::from_str::<W<Box<RawValue>>>(&format!("{{w: {value}}}")).unwrap_err();
        assert!(error.message().contains("plain JSON"), "{value}: {error}");
    }
}
