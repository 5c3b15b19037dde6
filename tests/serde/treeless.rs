//! The ways that build no tree give what a tree gives.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use serde::de::{DeserializeOwned, IgnoredAny, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tagnom::serde::{Spanned, from_node};
use tagnom::{EmptyElements, Error, json, minixml, xml};

use crate::common::seeded;

/// Any value of serde's data model.
#[derive(Clone, Debug)]
enum Value {
    Unit,
    None,
    Float(f64),
    Text(&'static str),
    Variant(&'static str),
    Some(Box<Value>),
    Holding(&'static str, Box<Value>),
    List(Vec<Value>),
    Map(Vec<(&'static str, Value)>),
    Struct(&'static str, Vec<(&'static str, Value)>),
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unit => out.serialize_unit(),
            Self::None => out.serialize_none(),
            Self::Float(value) => out.serialize_f64(*value),
            Self::Text(text) => out.serialize_str(text),
            Self::Variant(name) => out.serialize_unit_variant("E", 0, name),
            Self::Some(value) => out.serialize_some(value),
            Self::Holding(name, value) => out.serialize_newtype_variant("E", 0, name, value),
            Self::List(items) => out.collect_seq(items),
            Self::Map(entries) => out.collect_map(entries.iter().map(|(key, value)| (key, value))),
            Self::Struct(name, fields) => {
                let mut out = out.serialize_struct(name, fields.len())?;
                fields.iter().try_for_each(|(key, value)| out.serialize_field(key, value))?;
                out.end()
            }
        }
    }
}

fn value() -> impl Strategy<Value = Value> {
    let odd =
        &["$value", "@xmlns", "p:a", "a/b", "{u}a", "1", "", "@", "entry", "@key", "λ", "xmlns"];
    let name = move || prop_oneof![8 => select(&["a", "b", "@a", "@b", "$text"][..]), 1 => select(&odd[..])];
    let texts = &[
        "x",
        "",
        " ",
        "\n",
        "a b",
        "<&>",
        "\"",
        "'\"",
        "\r\t",
        "é",
        "λ",
        "\0",
        "longer than a block >",
    ];
    let leaf = prop_oneof![
        1 => select(vec![Value::Unit, Value::None]),
        1 => select(&[1.5, 1e30, f64::INFINITY][..]).prop_map(Value::Float),
        5 => select(&texts[..]).prop_map(Value::Text),
        1 => name().prop_map(Value::Variant),
    ];
    leaf.prop_recursive(4, 12, 3, move |inner| {
        let fields = || vec((name(), inner.clone()), 0..4);
        prop_oneof![
            2 => inner.clone().prop_map(|value| Value::Some(value.into())),
            1 => (name(), inner.clone()).prop_map(|(name, value)| Value::Holding(name, value.into())),
            3 => vec(inner.clone(), 0..3).prop_map(Value::List),
            1 => fields().prop_map(Value::Map),
            9 => (select(&["S", "T", "no name"][..]), fields()).prop_map(|(name, fields)| Value::Struct(name, fields)),
        ]
    })
}

fn outcome<T>(result: Result<T, Error>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

/// Naming an element for CDATA makes the writer go by way of a tree.
fn assert_written_alike(value: &Value) {
    let spaced = xml::Options::new().empty_elements(EmptyElements::Spaced).root_name("r");
    for options in [xml::Options::new(), spaced.declaration(true).final_newline(true)] {
        let by_tree = options.clone().cdata(["absent"]);
        assert_eq!(outcome(options.to_string(value)), outcome(by_tree.to_string(value)));
    }
    let by_tree = minixml::Options::new().cdata(["absent"]);
    assert_eq!(outcome(minixml::to_string(value)), outcome(by_tree.to_string(value)));
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn xml_is_written_alike(value in value()) {
        assert_written_alike(&value);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_long_list_is_written_alike(odd in value(), at in 0..1500_usize, key in select(&["a", "$value", "a/b", ""][..])) {
        let mut items = vec![Value::Struct("S", vec![("a", Value::Text("<")), ("@b", Value::Float(1.5))]); 1500];
        items[at] = odd;
        let list = Value::List(items);
        assert_written_alike(&if key.is_empty() { list } else { Value::Struct("T", vec![(key, list)]) });
    }
}

#[derive(Debug, Deserialize, PartialEq)]
enum Choice {
    #[serde(rename = "a")]
    Unit,
    #[serde(rename = "b")]
    Pair(u8, Option<i8>),
    #[serde(rename = "c")]
    Fields { a: Option<f32> },
}

#[derive(Debug, Deserialize, PartialEq)]
struct Record {
    a: Option<Box<Record>>,
    #[serde(default)]
    b: Vec<Tolerant<Choice>>,
    c: Option<Tolerant<(i64, String)>>,
}

/// Keeps the message of an error.
#[derive(Debug, PartialEq)]
struct Tolerant<T>(Result<T, String>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Tolerant<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(input).map_err(|error| error.to_string())))
    }
}

/// Passes over the items that are no numbers.
#[derive(Debug, PartialEq)]
struct Numbers(Vec<u8>);

impl<'de> Visitor<'de> for Numbers {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element::<u8>().transpose() {
            self.0.extend(item.ok());
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Self(Vec::new()))
    }
}

fn json_text() -> impl Strategy<Value = String> {
    let leaves = &["null", "true", "1", "-1", "-0", "1.5", "300", "1e999", r#""a""#, r#""b\n""#];
    let whole = select(&leaves[..]).prop_map(String::from).prop_recursive(4, 16, 3, |inner| {
        let entry = (select(&["a", "b", "c", "1", r"\u0061"][..]), inner.clone());
        let entry = entry.prop_map(|(key, value)| format!(r#""{key}": {value}"#));
        prop_oneof![
            vec(inner, 0..3).prop_map(|items| format!("[{}]", items.join(","))),
            vec(entry, 0..3).prop_map(|entries| format!("{{{}}}", entries.join(","))),
        ]
    });
    (whole, 0..200_usize, select(&["", "]", " 1"][..])).prop_map(|(text, cut, tail)| {
        text.get(..cut).map_or(text.clone(), |start| format!("{start}{tail}"))
    })
}

fn assert_read_alike<T: DeserializeOwned + Debug + PartialEq>(text: &str) {
    let expected = outcome(json::parse(text).and_then(|tree| from_node::<T>(tree.root())));
    assert_eq!(outcome(json::from_str(text)), expected);
    if json::parse(text).is_ok() {
        let lines = format!("{text}\n7");
        let mut reader = json::reader(&lines).many();
        reader.next_event().unwrap();
        assert_eq!(outcome(reader.deserialize_subtree()), expected);
        reader.next_event().unwrap();
        assert_eq!((reader.deserialize_subtree::<u8>().unwrap(), reader.depth()), (7, 0));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn json_is_read_alike(text in json_text()) {
        assert_read_alike::<serde_json::Value>(&text);
        assert_read_alike::<Record>(&text);
        assert_read_alike::<Choice>(&text);
        assert_read_alike::<Numbers>(&text);
        assert_read_alike::<Vec<Tolerant<Numbers>>>(&text);
        assert_read_alike::<BTreeMap<NumericKey, Tolerant<serde_bytes::ByteBuf>>>(&text);
        assert_read_alike::<(IgnoredAny, Spanned<Option<f64>>)>(&text);
    }
}

/// A key, which is `None` if it is no number.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NumericKey(Option<u8>);

impl<'de> Deserialize<'de> for NumericKey {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Ok(Self(u8::deserialize(input).ok()))
    }
}

#[rstest]
fn records_of_any_length_are_read_from_a_stream(#[values(0, 1, 63, 200, 5000)] length: usize) {
    let record = |index: usize| vec![format!("\"{index}\"\n"); length];
    let records: Vec<Vec<String>> = (0..20_000 / (length + 10)).map(record).collect();
    let text = json::to_string(&records).unwrap();
    for mut reader in [json::reader(&text), json::stream(text.as_bytes())] {
        reader.next_event().unwrap();
        for record in &records {
            reader.next_event().unwrap();
            assert_eq!(&reader.deserialize_subtree::<Vec<String>>().unwrap(), record);
            assert_eq!(reader.depth(), 1);
        }
        assert!(matches!(reader.next_event(), Ok(Some((tagnom::Event::End, _)))));
    }
}
