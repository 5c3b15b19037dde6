//! Comparisons with other crates.

use litrs::Literal;

use super::{NUMBER, rust, texts, whole};
use crate::toml_example::parse::{Value, parse};

const STRING: &[&str] = &[
    "a", "é", " ", "\t", "\n", "\x7F", "\"", "'", "#", "\\", "\\n", "\\0", "\\e", "\\\n", "\\x",
    "\\u", "\\U0001", "{", "}", "41", "ff", "D800", "F600", "_",
];

#[test]
fn rust_strings_are_those_of_litrs() {
    for text in texts(&["\"@\"", "\"\\u{@}\"", "r\"@\"", "r##\"@\"##", "b\"@\""], STRING) {
        let theirs = match Literal::parse(&*text) {
            Ok(Literal::String(string)) if string.suffix().is_empty() => {
                Some(string.value().as_bytes().to_vec())
            }
            Ok(Literal::ByteString(bytes)) if bytes.suffix().is_empty() => {
                Some(bytes.value().to_vec())
            }
            _ => None,
        };
        let string = whole(rust::string(&text)).map(|text| text.as_bytes().to_vec());
        assert_eq!(string.or(whole(rust::bytes(&text)).map(Vec::from)), theirs, "{text:?}");
    }
}

#[test]
fn rust_numbers_are_those_of_litrs() {
    for text in texts(&["@", "1@", "@u8", "1@f64"], NUMBER) {
        // litrs takes any name for a suffix.
        let is_known = |suffix: &str| ["", "u8", "f64"].contains(&suffix);
        let theirs = match Literal::parse(&*text) {
            Ok(Literal::Integer(integer)) if is_known(integer.suffix()) => {
                integer.value::<u128>().map(|value| value as f64)
            }
            Ok(Literal::Float(float)) if is_known(float.suffix()) => {
                float.number_part().replace('_', "").parse().ok()
            }
            _ => None,
        };
        assert_eq!(whole(rust::numeral(&text)).map(|number| number.as_f64()), theirs, "{text}");
    }
}

#[test]
fn toml_values_are_those_of_the_toml_crate() {
    let strings = texts(&["\"@\"", "'@'", "\"\"\"@\"\"\"", "'''@'''"], STRING);
    let times = texts(
        &["@", "2023-02-2@", "2024-12-31T@", "2024-01-01 23:59@"],
        &["8", "9", "07:32", "24:00", ":59", ".5", "Z", "-07:00", " ", "T"],
    );
    for text in strings.into_iter().chain(texts(&["@", "1@", "-@", "@inf"], NUMBER)).chain(times) {
        let line = format!("k = {text}");
        let theirs = line.parse::<toml::Table>().ok().map(|table| table["k"].clone());
        let ours = parse(&line).ok().map(|table| match &table["k"].0 {
            Value::String(text) => toml::Value::from(&**text),
            Value::Integer(number) => (*number).into(),
            Value::Float(number) => (*number).into(),
            Value::DateTime(moment) => toml::Value::Datetime(moment.text.parse().unwrap()),
            other => panic!("{other:?}"),
        });
        // The crate refuses a float that is too large, which the specification leaves open.
        let is_infinite =
            ours.as_ref().and_then(toml::Value::as_float).is_some_and(f64::is_infinite);
        assert!(
            ours == theirs || (is_infinite && theirs.is_none()),
            "{text:?}: {ours:?}, not {theirs:?}"
        );
    }
}
