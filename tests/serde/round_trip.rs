//! What is written reads back, over all of serde's data model.

use std::collections::BTreeMap;

use proptest::collection::{btree_map, vec};
use proptest::option::of;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};
use tagnom::{Dialect, ErrorKind};

use crate::common::seeded;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Unit;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Newtype(i128);

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Tuple(u128, char);

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "type")]
enum Internal {
    Unit,
    Struct { count: u32, label: String },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Unit,
    List(Vec<i8>),
    Tuple(u8, String),
    Struct { a: Option<i16>, b: Option<String> },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(untagged)]
enum Untagged {
    Number(i64),
    Flag(bool),
    Struct { inner: u16 },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Flattened {
    size: u64,
    note: Option<String>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Any {
    Unit,
    Units((), Unit),
    Scalars(bool, i32, f32, f64),
    Newtypes(Newtype, Tuple),
    Text(String),
    Bytes(serde_bytes::ByteBuf),
    Internal(Internal),
    Adjacent(Adjacent),
    Untagged(Untagged),
    Option(Option<Box<Any>>),
    List(Vec<Option<Any>>),
    Numbered(BTreeMap<i32, Any>),
    Named(BTreeMap<String, Vec<Any>>),
    Struct {
        #[serde(rename = "@id")]
        id: Option<String>,
        rows: Vec<Vec<String>>,
        maybe: Option<Vec<Option<u8>>>,
        #[serde(rename = "$value")]
        rest: Vec<Any>,
    },
    Prose {
        #[serde(rename = "$text")]
        text: String,
        next: Option<Box<Any>>,
    },
    Flatten {
        own: Vec<u8>,
        #[serde(flatten)]
        more: Flattened,
    },
}

fn text() -> impl Strategy<Value = String> + Clone {
    let known = prop::sample::select(
        &["", " ", "7", "007", "true", "Unit", "entry", "@key", "$text", "a b", "<&\"'\r\n"][..],
    );
    prop_oneof![4 => known.prop_map(String::from), 1 => any::<String>()]
}

fn values() -> impl Strategy<Value = Any> {
    let finite = (any::<bool>(), any::<i32>(), -1e30_f32..1e30, prop::num::f64::NORMAL);
    let leaves = prop_oneof![
        prop::sample::select(vec![
            Any::Unit,
            Any::Units((), Unit),
            Any::Internal(Internal::Unit),
            Any::Adjacent(Adjacent::Unit)
        ]),
        finite.prop_map(|(a, b, c, d)| Any::Scalars(a, b, c, d)),
        any::<(i128, u128, char)>().prop_map(|(a, b, c)| Any::Newtypes(Newtype(a), Tuple(b, c))),
        text().prop_map(Any::Text),
        vec(any::<u8>(), 0..3).prop_map(|bytes| Any::Bytes(bytes.into())),
        (any::<u32>(), text())
            .prop_map(|(count, label)| Any::Internal(Internal::Struct { count, label })),
        vec(any::<i8>(), 0..3).prop_map(|list| Any::Adjacent(Adjacent::List(list))),
        (any::<u8>(), text()).prop_map(|(a, b)| Any::Adjacent(Adjacent::Tuple(a, b))),
        (any::<Option<i16>>(), of(text()))
            .prop_map(|(a, b)| Any::Adjacent(Adjacent::Struct { a, b })),
        any::<i64>().prop_map(|number| Any::Untagged(Untagged::Number(number))),
        any::<bool>().prop_map(|flag| Any::Untagged(Untagged::Flag(flag))),
        any::<u16>().prop_map(|inner| Any::Untagged(Untagged::Struct { inner })),
        (vec(any::<u8>(), 0..3), any::<u64>(), of(text()))
            .prop_map(|(own, size, note)| Any::Flatten { own, more: Flattened { size, note } }),
    ];
    leaves.prop_recursive(3, 16, 3, |inner| {
        let fields = (
            of(text()),
            vec(vec(text(), 0..3), 0..3),
            of(vec(any::<Option<u8>>(), 0..3)),
            vec(inner.clone(), 0..3),
        );
        prop_oneof![
            of(inner.clone().prop_map(Box::new)).prop_map(Any::Option),
            vec(of(inner.clone()), 0..3).prop_map(Any::List),
            btree_map(any::<i32>(), inner.clone(), 0..3).prop_map(Any::Numbered),
            btree_map(text(), vec(inner.clone(), 0..3), 0..3).prop_map(Any::Named),
            fields.prop_map(|(id, rows, maybe, rest)| Any::Struct { id, rows, maybe, rest }),
            (text(), of(inner.prop_map(Box::new)))
                .prop_map(|(text, next)| Any::Prose { text, next }),
        ]
    })
}

#[test]
fn an_empty_list_does_not_upset_a_unit_variant() {
    let value = vec![Adjacent::List(vec![]), Adjacent::Unit];
    assert_eq!(
        crate::from_elements::<Vec<Adjacent>>(&tagnom::xml::to_string(&value).unwrap()),
        value
    );
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reads_back_or_is_refused(value in values(), pretty in any::<bool>()) {
        prop_assert_eq!(tagnom::json::from_str::<serde_json::Value>(&tagnom::json::to_string(&value).unwrap()).unwrap(), serde_json::from_str::<serde_json::Value>(&serde_json::to_string(&value).unwrap()).unwrap());
        for &dialect in Dialect::ALL {
            let options = dialect.options().pretty(pretty);
            match options.to_string(&value) {
                Ok(text) => prop_assert_eq!(options.from_str(&text).map_err(|error| error.to_string()), Ok(value.clone()), "{}", text),
                Err(error) => prop_assert!(matches!(dialect, Dialect::Xml | Dialect::Minixml) && error.kind() == ErrorKind::Unwritable, "{}", error),
            }
        }
    }
}
