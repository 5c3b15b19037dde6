//! Every shape of buffered content, with every kind of leaf, in every dialect.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tagnom::{Dialect, ErrorKind};

use crate::common::seeded;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Plain<T> {
    v: T,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Flat<T> {
    own: String,
    #[serde(flatten)]
    inner: T,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "t")]
enum Internal<T> {
    #[serde(rename = "1")]
    Leaf { v: T },
    #[serde(rename = "0")]
    Text { v: String },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent<T> {
    Leaf(T),
    Struct { v: T },
    Text(String),
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(untagged)]
enum Untagged<T> {
    Leaf { v: T, name: String },
    Text { v: String },
    Neither { other: u8 },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Shape<T> {
    Plain(Plain<T>),
    Flatten(Flat<Plain<T>>),
    Optional(Flat<Option<Plain<T>>>),
    Internal(Internal<T>),
    FlatInternal(Flat<Internal<T>>),
    Adjacent(Adjacent<T>),
    FlatAdjacent(Flat<Adjacent<T>>),
    Untagged(Untagged<T>),
    FlatUntagged(Flat<Untagged<T>>),
    Map(BTreeMap<String, T>),
    FlatMap(Flat<BTreeMap<String, T>>),
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Choice {
    #[serde(rename = "1")]
    Unit,
    Number(u8),
    Tuple(u8, String),
    Struct {
        s: String,
    },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(untagged)]
enum Scalar {
    Bool(bool),
    Number(u32),
    Text(String),
}

fn text() -> impl Strategy<Value = String> + Clone {
    let texts = ["007", "1.50", "1", "true", "1E5", "123456789012345678901234", "", " ", "x"];
    select(texts.to_vec()).prop_map(String::from)
}

fn shapes<T: Clone + Debug>(
    leaf: impl Strategy<Value = T>,
) -> impl Strategy<Value = Vec<Shape<T>>> {
    let shape = (leaf, text(), 0..11, 0..3_usize).prop_map(|(v, text, shape, variant)| {
        fn flat<T>(own: &str, inner: T) -> Flat<T> {
            Flat { own: own.into(), inner }
        }
        let internal = [Internal::Leaf { v: v.clone() }, Internal::Text { v: text.clone() }]
            [variant % 2]
            .clone();
        let adjacent = [
            Adjacent::Leaf(v.clone()),
            Adjacent::Struct { v: v.clone() },
            Adjacent::Text(text.clone()),
        ][variant]
            .clone();
        let untagged = [
            Untagged::Leaf { v: v.clone(), name: text.clone() },
            Untagged::Text { v: text.clone() },
            Untagged::Neither { other: 1 },
        ][variant]
            .clone();
        let map = BTreeMap::from([(text.clone(), v.clone()), ("k".into(), v.clone())]);
        match shape {
            0 => Shape::Plain(Plain { v }),
            1 => Shape::Flatten(flat(&text, Plain { v })),
            2 => Shape::Optional(flat(&text, Some(Plain { v }))),
            3 => Shape::Internal(internal),
            4 => Shape::FlatInternal(flat(&text, internal)),
            5 => Shape::Adjacent(adjacent),
            6 => Shape::FlatAdjacent(flat(&text, adjacent)),
            7 => Shape::Untagged(untagged),
            8 => Shape::FlatUntagged(flat(&text, untagged)),
            9 => Shape::Map(map),
            _ => Shape::FlatMap(flat(&text, map)),
        }
    });
    vec(shape, 1..8)
}

/// Each record reads back by itself, among the others, and from a reader that has seen those before it.
fn check<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned>(records: &[Shape<T>]) {
    for &dialect in Dialect::ALL {
        let options = dialect.options();
        let (mut written, mut stream) = (Vec::new(), String::new());
        for record in records {
            match options.to_string(record) {
                Ok(text) => {
                    assert_eq!(
                        options
                            .from_str::<Shape<T>>(&text)
                            .as_ref()
                            .map_err(|error| error.to_string()),
                        Ok(record),
                        "{text}"
                    );
                    written.push(record.clone());
                    stream += &(text + "\n");
                }
                Err(error) => assert!(
                    error.kind() == ErrorKind::Unwritable
                        && matches!(dialect, Dialect::Xml | Dialect::Minixml),
                    "{error}"
                ),
            }
        }
        let text = options.to_string(&written).unwrap();
        assert_eq!(options.from_str::<Vec<Shape<T>>>(&text).unwrap(), written, "{text}");
        let mut reader = options.reader(&stream).many();
        for record in &written {
            reader.next_event().unwrap();
            assert_eq!(&reader.deserialize_subtree::<Shape<T>>().unwrap(), record, "{stream}");
        }

        // With all of them in one buffer, what an untagged enum refuses can be beyond tracing.
        let nested = Flat { own: String::new(), inner: Plain { v: written } };
        let text = options.to_string(&nested).unwrap();
        match options.from_str::<Flat<Plain<Vec<Shape<T>>>>>(&text) {
            Ok(read) => assert_eq!(read, nested, "{text}"),
            Err(error) => {
                assert!(nested.inner.v.is_empty() || text.contains("Untagged"), "{error} {text}")
            }
        }
    }
}

macro_rules! leaves {
    ($($name:ident: $leaf:expr;)+) => {
        proptest! {
            #![proptest_config(seeded(50))]
            $(#[test] fn $name(records in shapes($leaf)) { check(&records); })+
        }
    };
}

leaves! {
    strings: text();
    integers: select(vec![0, 1, 7, -1, i64::MIN]);
    floats: select(vec![1.0, 1.5, -0.0, 1e5, 1e-7, 1e23]);
    booleans: any::<bool>();
    lists: vec(text(), 1..3);
    options: select(vec![Some(1_u8), Some(0)]);
    enums: prop_oneof![Just(Choice::Unit), Just(Choice::Number(1)), text().prop_map(|s| Choice::Tuple(1, s)), text().prop_map(|s| Choice::Struct { s })];
    untagged_scalars: prop_oneof![
        any::<bool>().prop_map(Scalar::Bool),
        (0..2_u32).prop_map(Scalar::Number),
        text().prop_filter("see below", |text| text != "1" && text != "true").prop_map(Scalar::Text),
    ];
}

/// The manual lists the same cases.
#[test]
fn what_no_xml_can_tell_apart() {
    fn again<T: Serialize + DeserializeOwned>(value: T) -> T {
        tagnom::xml::from_str(&tagnom::xml::to_string(&value).unwrap()).unwrap()
    }
    assert_eq!(again(Scalar::Text("1".into())), Scalar::Number(1));
    assert_eq!(again(Scalar::Text("true".into())), Scalar::Bool(true));
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    #[serde(untagged)]
    enum Items {
        Many(Vec<u8>),
        One(u8),
    }
    assert_eq!(again(Plain { v: Items::One(1) }).v, Items::Many(vec![1]));
    assert_eq!(again(serde_json::json!(1)), "1");
    assert_eq!(
        again(Flat { own: String::new(), inner: Some(Plain { v: Vec::<u8>::new() }) }).inner,
        None
    );
    assert_eq!(
        again(Flat { own: String::new(), inner: None::<Plain<Option<u8>>> }).inner,
        Some(Plain { v: None })
    );
}
