//! From JSON, a visitor gets the calls that serde_json makes.

use std::cell::RefCell;
use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde::de::{DeserializeSeed, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer};
use tagnom::{Dialect, json};

use crate::common::seeded;

/// A method of `Deserializer`, and what is asked of each member in turn.
#[derive(Clone, Debug)]
struct Request(&'static str, Vec<Request>);

impl<'de> DeserializeSeed<'de> for &Request {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<String, D::Error> {
        match self.0 {
            "any" => input.deserialize_any(self),
            "ignored" => input.deserialize_ignored_any(self),
            "bool" => input.deserialize_bool(self),
            "i8" => input.deserialize_i8(self),
            "i64" => input.deserialize_i64(self),
            "i128" => input.deserialize_i128(self),
            "u16" => input.deserialize_u16(self),
            "u64" => input.deserialize_u64(self),
            "u128" => input.deserialize_u128(self),
            "f32" => input.deserialize_f32(self),
            "f64" => input.deserialize_f64(self),
            "char" => input.deserialize_char(self),
            "str" => input.deserialize_str(self),
            "string" => input.deserialize_string(self),
            "identifier" => input.deserialize_identifier(self),
            "bytes" => input.deserialize_bytes(self),
            "byte_buf" => input.deserialize_byte_buf(self),
            "unit" => input.deserialize_unit(self),
            "unit_struct" => input.deserialize_unit_struct("S", self),
            "option" => input.deserialize_option(self),
            "newtype" => input.deserialize_newtype_struct("S", self),
            "seq" => input.deserialize_seq(self),
            "tuple" => input.deserialize_tuple(self.1.len(), self),
            "tuple_struct" => input.deserialize_tuple_struct("S", self.1.len(), self),
            "map" => input.deserialize_map(self),
            "struct" => input.deserialize_struct("S", &["a"], self),
            _ => input.deserialize_enum("E", &["a"], self),
        }
    }
}

macro_rules! scalars {
    ($($method:ident: $kind:ty,)+) => {$(
        fn $method<E>(self, value: $kind) -> Result<String, E> {
            Ok(format!("{}({value:?})", stringify!($method)))
        }
    )+};
}

impl<'de> Visitor<'de> for &Request {
    type Value = String;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0)
    }

    scalars! {
        visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128,
        visit_f32: f32, visit_f64: f64, visit_char: char,
        visit_str: &str, visit_borrowed_str: &'de str, visit_string: String,
        visit_bytes: &[u8], visit_borrowed_bytes: &'de [u8], visit_byte_buf: Vec<u8>,
    }

    fn visit_unit<E>(self) -> Result<String, E> {
        Ok("unit".into())
    }

    fn visit_none<E>(self) -> Result<String, E> {
        Ok("none".into())
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<String, D::Error> {
        Ok(format!("some({})", self.1[0].deserialize(input)?))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, input: D) -> Result<String, D::Error> {
        Ok(format!("newtype({})", self.1[0].deserialize(input)?))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<String, A::Error> {
        let calls = self.1.iter().map(|request| items.next_element_seed(request));
        Ok(format!("seq({:?})", calls.collect::<Result<Vec<_>, _>>()?))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<String, A::Error> {
        let calls = self.1.chunks(2).map(|pair| entries.next_entry_seed(&pair[0], &pair[1]));
        Ok(format!("map({:?})", calls.collect::<Result<Vec<_>, _>>()?))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, input: A) -> Result<String, A::Error> {
        let (name, variant) = input.variant_seed(&Request("identifier", Vec::new()))?;
        let content = match &self.1[..] {
            [] => variant.unit_variant().map(|()| String::new()),
            [_, value] => variant.newtype_variant_seed(value),
            _ => Err(A::Error::custom("no variant")),
        };
        Ok(format!("enum({name}, {})", content?))
    }
}

thread_local!(static REQUEST: RefCell<Request> = const { RefCell::new(Request("any", Vec::new())) });

/// The calls that [`REQUEST`] leads to.
#[derive(Debug, PartialEq)]
struct Calls(String);

impl<'de> Deserialize<'de> for Calls {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        REQUEST.with_borrow(|request| request.deserialize(input).map(Self))
    }
}

fn leaf(
    texts: &'static [&'static str],
    methods: &'static [&'static str],
) -> impl Strategy<Value = (String, Request)> + use<> {
    (select(texts), select(methods))
        .prop_map(|(text, method)| (text.into(), Request(method, vec![])))
}

/// A text, and requests that mostly fit it.
fn case() -> impl Strategy<Value = (String, Request)> {
    #[rustfmt::skip]
    const NUMBERS: &[&str] = &[
        "0", "-0", "5", "-5", "1.0", "0.1", "1e2", "-0.0", "1e39", "9007199254740993", "18446744073709551615",
        "18446744073709551616", "-9223372036854775809", "340282366920938463463374607431768211456",
    ];
    const OF_NUMBERS: &[&str] =
        &["any", "ignored", "i8", "i64", "i128", "u16", "u64", "u128", "f32", "f64"];
    const STRINGS: &[&str] = &[r#""a""#, r#""""#, r#""é\n""#, r#""\u0061""#];
    const OF_STRINGS: &[&str] =
        &["any", "ignored", "char", "str", "string", "identifier", "bytes", "byte_buf", "enum"];
    let key = || {
        let quoted =
            leaf(NUMBERS, OF_NUMBERS).prop_map(|(text, request)| (format!("\"{text}\""), request));
        prop_oneof![leaf(STRINGS, OF_STRINGS), quoted, leaf(&[r#""true""#], &["bool"])]
    };
    let scalar = prop_oneof![
        4 => leaf(NUMBERS, OF_NUMBERS),
        2 => leaf(STRINGS, OF_STRINGS),
        1 => leaf(&["true", "false"], &["any", "ignored", "bool"]),
        1 => leaf(&["null"], &["any", "ignored", "unit", "unit_struct", "option"]),
    ];
    scalar.prop_recursive(3, 10, 3, move |inner| {
        let of_arrays = &["any", "ignored", "seq", "tuple", "tuple_struct", "struct", "bytes"][..];
        let array = (vec(inner.clone(), 0..3), select(of_arrays)).prop_map(|(items, method)| {
            let (texts, requests): (Vec<_>, _) = items.into_iter().unzip();
            (format!("[{}]", texts.join(", ")), Request(method, requests))
        });
        let of_objects = &["any", "ignored", "map", "struct", "enum"][..];
        let object = (vec((key(), inner.clone()), 0..3), select(of_objects)).prop_map(
            |(entries, method)| {
                let texts = entries.iter().map(|(key, value)| format!("{}: {}", key.0, value.0));
                let text = format!("{{{}}}", Vec::from_iter(texts).join(","));
                let requests = entries.into_iter().flat_map(|(key, value)| [key.1, value.1]);
                (text, Request(method, requests.collect()))
            },
        );
        let wrapped = (inner, select(&["option", "newtype"][..]))
            .prop_map(|((text, request), method)| (text, Request(method, vec![request])));
        prop_oneof![array, object, wrapped]
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_calls_are_those_of_serde_json((text, request) in case()) {
        REQUEST.set(request);
        let ours = json::from_str::<Calls>(&text).ok();
        prop_assert_eq!(&ours, &Dialect::Json.options().from_str(&text).ok());
        // Where serde_json refuses a value without asking the visitor, we ask it.
        if let Ok(theirs) = serde_json::from_str(&text) {
            prop_assert_eq!(ours, Some(theirs));
        }
    }
}

/// Asks with one method, and has one.
macro_rules! narrow {
    ($name:ident, $asks:ident, $has:ident: $kind:ty) => {
        #[derive(Debug, PartialEq)]
        struct $name($kind);

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                input.$asks(Self(Default::default()))
            }
        }

        impl Visitor<'_> for $name {
            type Value = Self;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a narrow number")
            }

            fn $has<E>(self, value: $kind) -> Result<Self, E> {
                Ok(Self(value))
            }
        }
    };
}

narrow!(Wide, deserialize_i128, visit_i128: i128);
narrow!(Short, deserialize_i128, visit_u64: u64);
narrow!(Double, deserialize_f64, visit_f64: f64);
narrow!(Single, deserialize_f32, visit_f32: f32);

#[test]
fn a_visitor_without_the_method_of_serde_json_gets_what_it_asks_for() {
    type All = (Wide, Short, Double, Single);
    let all = (Wide(5), Short(5), Double(5.0), Single(0.1));
    assert_eq!(json::from_str::<All>("[5, 5, 5, 0.1]").unwrap(), all);
    assert_eq!(tagnom::jinxml::from_str::<All>("[5, 5, 5, 0.1]").unwrap(), all);

    let error = json::from_str::<All>("[5, 5, 5, true]").unwrap_err();
    assert_eq!(error.path(), Some("[3]"));
    let once = json::Options::new().single_pass(true);
    assert_eq!(once.from_str::<Double>("5").unwrap(), Double(5.0));
    assert_eq!(Single::deserialize(json::deserializer("0.1").unwrap()).unwrap(), Single(0.1));
}

#[test]
fn what_a_visitor_leaves_unread_is_checked() {
    struct Keys;
    impl<'de> Visitor<'de> for Keys {
        type Value = Self;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("keys")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
            while entries.next_key::<String>()?.is_some() {}
            Ok(self)
        }
    }
    impl<'de> Deserialize<'de> for Keys {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_map(Self)
        }
    }
    struct Nothing;
    impl<'de> Deserialize<'de> for Nothing {
        fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            Ok(Self)
        }
    }

    assert!(json::from_str::<Keys>(r#"{"a": 1, "b": [2]}"#).is_ok());
    assert!(json::from_str::<Keys>(r#"{"a": , "b": }"#).is_err());
    assert_eq!(json::from_str::<Vec<Nothing>>(r#"[1, {"a": []}]"#).unwrap().len(), 2);
    assert!(json::from_str::<Vec<Nothing>>("[,]").is_err());
}
