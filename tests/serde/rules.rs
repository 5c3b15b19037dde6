//! The three rules of docs/serde.md, on generated records.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, TestRunner};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tagnom::xml;

use crate::buffered::{Day, Either, Flat, Kinded, Two, W};
use crate::visitors::Sku;

const TEXTS: [&str; 12] =
    ["", "7", "007", "300", "-1", "2.10", "2.5", "true", "Tue", " Tue ", "?", "\u{F0001}"];

/// A record with the members `v`, `w` and `x`, each as an attribute, as children or not at all.
fn record() -> impl Strategy<Value = String> {
    let member = |name: &'static str| {
        (0..6, select(&TEXTS[..]), select(&TEXTS[..])).prop_map(move |(form, text, other)| {
            match form {
                0 => (String::new(), String::new()),
                1 | 2 => (format!(" {name}='{text}'"), String::new()),
                3 => (String::new(), format!("<{name}>{text}</{name}>")),
                4 => (String::new(), format!("<{name}>{text}</{name}><{name}>{other}</{name}>")),
                _ => (String::new(), format!("<{name} w='{text}'/>")),
            }
        })
    };
    [member("v"), member("w"), member("x")].prop_shuffle().prop_map(|members| {
        let (attributes, children): (String, String) = members.into_iter().unzip();
        format!("<r kind='A'{attributes}>{children}</r>")
    })
}

fn for_records(check: impl Fn(&[String])) {
    let config = Config { cases: 40, failure_persistence: None, ..Config::default() };
    let generator = proptest::test_runner::TestRng::deterministic_rng(config.rng_algorithm);
    let records = proptest::collection::vec(record(), 1..8);
    let result = TestRunner::new_with_rng(config, generator).run(&records, |records| {
        check(&records);
        Ok(())
    });
    result.unwrap();
}

fn shown<T: Debug>(result: Result<T, tagnom::Error>) -> Option<String> {
    result.ok().map(|value| format!("{value:?}"))
}

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "it is compared as `Debug` shows it")]
struct Pair<V, W> {
    v: V,
    w: W,
}

fn ignores_earlier_records<T: DeserializeOwned + Debug>() {
    for_records(|records| {
        let text = records.concat();
        let mut reader = xml::reader(&text).many();
        for record in records {
            reader.next_event().unwrap();
            let alone = shown(xml::from_str::<T>(record));
            assert_eq!(
                shown(reader.deserialize_subtree::<T>()),
                alone,
                "{record} as {}",
                std::any::type_name::<T>()
            );
        }
    });
}

fn reads_as_in_a_plain_struct<T: DeserializeOwned + Debug>() {
    for_records(|records| {
        for record in records {
            let Some(plain) = shown(xml::from_str::<T>(record)) else { continue };
            let flattened = shown(xml::from_str::<Flat<T>>(record).map(|flat| flat.inner));
            let tagged = shown(xml::from_str(record).map(|Kinded::<T>::A(inner)| inner));
            for buffered in [flattened, tagged].into_iter().flatten() {
                assert_eq!(buffered, plain, "{record} as {}", std::any::type_name::<T>());
            }
        }
    });
}

/// Runs a check on a struct of each type of field.
macro_rules! for_fields {
    ($check:ident, $shape:ident) => {
        for_fields!(
            $check, $shape: u8, f32, bool, char, String, Day, Option<u8>, Option<()>, Option<String>, Vec<u16>,
            Option<W<i8>>, Sku<1>, BTreeMap<String, String>
        );
    };
    ($check:ident, $shape:ident: $($field:ty),+) => { $($check::<$shape<$field>>();)+ };
}

type Plain<T> = Pair<Option<String>, T>;
type Flattened<T> = Two<Option<Pair<f32, T>>, Pair<Option<String>, Option<String>>>;
type Untagged<T> = Either<Pair<u8, T>, W<String>>;
type Tagged<T> = Kinded<Plain<T>>;

#[test]
fn a_record_reads_the_same_after_any_others() {
    for_fields!(ignores_earlier_records, Flattened);
    for_fields!(ignores_earlier_records, Untagged);
    for_fields!(ignores_earlier_records, Tagged);
}

#[test]
fn a_buffered_field_reads_as_a_plain_one_or_fails() {
    for_fields!(reads_as_in_a_plain_struct, Plain);
    for_fields!(reads_as_in_a_plain_struct, W);
}

thread_local!(static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

/// Notes each value that its type is given.
#[derive(Debug)]
struct Spy<T>(T);

impl<'de, T: Deserialize<'de> + Debug> Deserialize<'de> for Spy<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = T::deserialize(deserializer)?;
        SEEN.with_borrow_mut(|seen| seen.push(format!("{value:?}")));
        Ok(Self(value))
    }
}

fn sees_only_the_input<T: DeserializeOwned + Debug>() {
    for_records(|records| {
        for record in records {
            let texts = TEXTS.iter().filter(|text| record.contains(**text));
            let possible = texts.filter_map(|text| {
                shown(xml::from_str::<W<T>>(&format!("<r w='{text}'/>")).map(|read| read.w))
            });
            let possible = Vec::from_iter(possible);
            _ = xml::from_str::<Flattened<Spy<T>>>(record);
            _ = xml::from_str::<Untagged<Spy<T>>>(record);
            _ = xml::from_str::<Tagged<Vec<Spy<T>>>>(record);
            for seen in SEEN.take() {
                assert!(possible.contains(&seen), "{seen} from {record}");
            }
        }
    });
}

#[test]
fn a_type_is_handed_only_what_the_input_has() {
    type Itself<T> = T;
    for_fields!(sees_only_the_input, Itself: u8, i64, f32, f64, bool, char, String, Day, Sku<0>, Sku<4>);
}

#[test]
fn a_form_that_was_chosen_in_ignorance_is_not_kept() {
    let last = "<r w='007'><x>true</x><v>-1</v></r>";
    let text = format!("<r v=''><w>7</w><w>007</w></r>{last}");
    let mut reader = xml::reader(&text).many();
    let mut next = || {
        reader.next_event().unwrap();
        shown(reader.deserialize_subtree::<Flattened<Vec<u16>>>())
    };
    next();
    assert_eq!(next(), shown(xml::from_str::<Flattened<Vec<u16>>>(last)));
}

#[test]
fn a_nil_element_teaches_nothing_about_a_type() {
    type Record = Flat<Option<W<(u8, u8)>>>;
    let text = "<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><w xsi:nil='true'/></r><r><w>1 2</w></r>";
    let mut reader = xml::reader(text).many();
    let mut next = || {
        reader.next_event().unwrap();
        reader.deserialize_subtree::<Record>().unwrap().inner
    };
    assert_eq!([next(), next()], [None, Some(W { w: (1, 2) })]);
}
