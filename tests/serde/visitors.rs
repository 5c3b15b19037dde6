//! Visitors that users write themselves.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::buffered::{Flat, W};
use crate::{from_elements, refusal};

pub const WORDINGS: [&str; 8] =
    ["a SKU", "struct Sku", "string or map", "a boolean", "u8", "a sequence", "a map", "f32"];

/// A string whose visitor has the wording of that index.
#[derive(Debug, PartialEq)]
pub struct Sku<const WORDING: usize>(pub String);

impl<'de, const WORDING: usize> Deserialize<'de> for Sku<WORDING> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text<const WORDING: usize>;
        impl<const WORDING: usize> Visitor<'_> for Text<WORDING> {
            type Value = String;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(WORDINGS[WORDING])
            }
            fn visit_str<E>(self, text: &str) -> Result<String, E> {
                Ok(text.into())
            }
        }
        deserializer.deserialize_str(Text::<WORDING>).map(Self)
    }
}

#[test]
fn the_wording_of_a_visitor_changes_nothing() {
    macro_rules! check {
        ($($index:literal)+) => {$(
            for text in ["<r w='1'/>", "<r><w>1</w></r>", "<r><w a='b'>1</w></r>"] {
                assert_eq!(from_elements::<Flat<W<Sku<$index>>>>(text).inner.w.0, "1", "{}", $index);
            }
        )+};
    }
    check!(0 1 2 3 4 5 6 7);
}

#[test]
fn a_visitor_for_a_string_or_a_map_gets_the_attributes() {
    #[derive(Debug, PartialEq)]
    struct Build(BTreeMap<String, String>);
    impl<'de> Deserialize<'de> for Build {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            struct Both;
            impl<'de> Visitor<'de> for Both {
                type Value = BTreeMap<String, String>;
                fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                    formatter.write_str("string or map")
                }
                fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
                    Ok([("text".into(), text.into())].into())
                }
                fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                    Deserialize::deserialize(de::value::MapAccessDeserializer::new(map))
                }
            }
            deserializer.deserialize_any(Both).map(Self)
        }
    }
    for text in ["<r><w context='.'>x</w></r>", "<r><w>x</w></r>", "<r><w context='.'/></r>"] {
        assert_eq!(from_elements::<Flat<W<Build>>>(text).inner, from_elements(text));
    }
}

#[test]
fn a_visitor_gets_the_integer_that_it_asks_for() {
    #[derive(Debug, PartialEq)]
    struct Signed(i64);
    impl<'de> Deserialize<'de> for Signed {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            struct OnlySigned;
            impl Visitor<'_> for OnlySigned {
                type Value = i64;
                fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                    formatter.write_str("seconds")
                }
                fn visit_i64<E>(self, value: i64) -> Result<i64, E> {
                    Ok(value)
                }
            }
            deserializer.deserialize_i64(OnlySigned).map(Self)
        }
    }
    assert_eq!(from_elements::<W<Signed>>("<r w='12'/>").w, Signed(12));
    assert_eq!(from_elements::<Flat<W<Signed>>>("<r><w>12</w></r>").inner.w, Signed(12));
}

/// The entries of a map, less those whose key is `skip`.
#[derive(Debug, PartialEq)]
struct Pairs<T>(Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pairs<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Pairs<T> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("pairs")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match &*key {
                "skip" => _ = map.next_value::<IgnoredAny>()?,
                _ => self.0.push((key, map.next_value()?)),
            }
        }
        Ok(self)
    }
}

#[test]
fn a_visitor_of_a_map_gets_the_order_of_the_text() {
    let text = "<m><q>x</q><skip/><a>1</a><skip/><q>y</q></m>";
    let pairs =
        [("q", "x"), ("a", "1"), ("q", "y")].map(|(key, value)| (key.to_owned(), value.to_owned()));
    assert_eq!(from_elements::<Pairs<String>>(text).0, pairs);
    let grouped = [("q".to_owned(), vec!['x', 'y']), ("a".to_owned(), vec!['1'])];
    assert_eq!(from_elements::<Pairs<Vec<char>>>(text).0, grouped);
    assert!(refusal::<HashMap<String, String>>(text).contains("found another"));

    let nested = from_elements::<Pairs<Pairs<u8>>>("<m><d><k>1</k><k>2</k></d><d k='3'/></m>");
    assert_eq!(
        format!("{nested:?}"),
        r#"Pairs([("d", Pairs([("k", 1), ("k", 2)])), ("d", Pairs([("@k", 3)]))])"#
    );
    let mixed = from_elements::<Pairs<String>>("<m>a<b>c</b>d</m>").0;
    assert_eq!(Vec::from_iter(mixed.iter().map(|pair| &pair.1)), ["a", "c", "d"]);
}

#[test]
fn the_name_of_a_type_changes_nothing() {
    struct TimeTable(usize);
    impl<'de> Visitor<'de> for TimeTable {
        type Value = Self;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("stops")
        }

        fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
            while map.next_entry::<String, u8>()?.is_some() {
                self.0 += 1;
            }
            Ok(self)
        }
    }
    let input = tagnom::xml::deserializer("<t><a>1</a><b>2</b><a>3</a></t>").unwrap();
    assert_eq!(input.deserialize_map(TimeTable(0)).unwrap().0, 3);
}
