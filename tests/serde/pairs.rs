//! Two types of field in one buffer: each reads as it does in a plain struct, or there is an error.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use tagnom::xml;

use crate::buffered::{Day, Either, Flat, Kinded, Two, W};
use crate::common::seeded;
use crate::visitors::Sku;

thread_local!(static CHOSEN: Cell<[&str; 2]> = const { Cell::new([""; 2]) });

/// A value of the type that [`CHOSEN`] names at this index, as `Debug` shows it. A type for each pair would take
/// minutes to compile.
#[derive(Debug, PartialEq)]
struct Field<const INDEX: usize>(String);

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
#[expect(dead_code, reason = "it is compared as `Debug` shows it")]
enum Holder {
    M(String),
}

macro_rules! types {
    ($($kind:ty),+) => {
        const TYPES: &[&str] = &[$(stringify!($kind)),+];

        impl<'de, const INDEX: usize> Deserialize<'de> for Field<INDEX> {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                $(if CHOSEN.get()[INDEX] == stringify!($kind) {
                    return <$kind>::deserialize(input).map(|value| Self(format!("{value:?}")));
                })+
                panic!("no such type")
            }
        }
    };
}

types!(
    u8, f32, f64, bool, char, String, (), Day, Holder, Duration, Option<u8>, Option<()>, Option<String>,
    Vec<u8>, Vec<u16>, Option<W<i8>>, Sku<1>, BTreeMap<String, String>, serde_json::Value
);

#[derive(Deserialize)]
struct V<const INDEX: usize> {
    v: Field<INDEX>,
}

#[derive(Deserialize)]
struct U {
    u: Field<1>,
}

#[derive(Deserialize)]
#[serde(untagged)]
#[expect(dead_code, reason = "`a` and `b` pick the variant")]
enum Variants {
    A { v: Field<0>, a: u8 },
    B { v: Field<1>, b: u8 },
}

/// The index of the variant, and its field.
fn variant(text: &str) -> Option<(usize, String)> {
    xml::from_str(text).ok().map(|read| match read {
        Variants::A { v, .. } => (0, v.0),
        Variants::B { v, .. } => (1, v.0),
    })
}

/// The end of a start tag and the children, with `#` for the member's name.
fn member() -> impl Strategy<Value = String> {
    let texts = &["", " ", "7", "007", "300", "0.1", "7.038531e-26", "true", "Tue", " Tue ", "1 2"];
    let forms = &[
        " #='%'>",
        "><#>%</#>",
        "><#>%</#><#>x</#>",
        "><# w='%'/>",
        "><#><w>%</w></#>",
        "><# k='a'><m>%</m></#>",
        "><#><secs>%</secs><nanos>9</nanos></#>",
    ];
    (select(&forms[..]), select(&texts[..])).prop_map(|(form, text)| form.replace('%', text))
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn each_pair_reads_as_plain_fields_or_fails(members in proptest::collection::vec(member(), TYPES.len().pow(2))) {
        // docs/serde.md has an exception for what is inside a `Value`.
        let types = || TYPES.iter().copied().filter(|&name| name != "serde_json::Value");
        let pairs = types().flat_map(|first| types().map(move |second| [first, second]));
        for (pair, member) in pairs.zip(members) {
            CHOSEN.set(pair);
            let [v, u] = ["v", "u"].map(|name| member.replace('#', name));
            let alone = format!("<r{v}</r>");
            let plain = [
                xml::from_str::<V<0>>(&alone).ok().map(|read| read.v.0),
                xml::from_str::<V<1>>(&alone).ok().map(|read| read.v.0),
            ];
            for text in [format!("<r{v}<a>1</a></r>"), format!("<r{v}<b>1</b></r>"), format!("<r a='x' b='1'{v}</r>")] {
                if let Some((index, value)) = variant(&text) {
                    prop_assert_eq!(&Some(value), &plain[index], "{} as {:?}", text, pair);
                }
            }
            let (attribute, children) = u.split_once('>').unwrap();
            let text = format!("<r{attribute}{v}{children}</r>");
            if let Ok(Two::<V<0>, U> { first, second }) = xml::from_str(&text) {
                prop_assert_eq!(&[Some(first.v.0), Some(second.u.0)], &plain, "{} as {:?}", text, pair);
            }
        }
    }
}

#[rstest]
#[case(["f32", "f64"], "<v>0.1</v>", "0.1")]
#[case(["f64", "f32"], "<v>7.038531e-26</v>", "7.038531e-26")]
#[case(["Holder", "BTreeMap<String, String>"], "<v k='a'><m>b</m></v>", r#"{"@k": "a", "m": "b"}"#)]
#[case(["Option<W<i8>>", "BTreeMap<String, String>"], "<v w='7'/>", r#"{"@w": "7"}"#)]
#[case(["()", "Option<String>"], "<v/>", r#"Some("")"#)]
#[case(["Vec<u8>", "Duration"], "<v><secs>1</secs><nanos>9</nanos></v>", "1.000000009s")]
#[case(["u8", "serde_json::Value"], "<v>7</v>", r#"String("7")"#)]
fn a_later_variant_gets_its_own_form(
    #[case] pair: [&'static str; 2],
    #[case] v: &str,
    #[case] expected: &str,
) {
    CHOSEN.set(pair);
    assert_eq!(variant(&format!("<r>{v}<b>1</b></r>")), Some((1, expected.into())));
}

#[test]
fn so_do_the_items_of_a_list() {
    CHOSEN.set(["()", "Option<String>"]);
    let items = "<w><v/><a>1</a></w><w><v/><b>1</b></w>".repeat(200);
    let list = xml::from_str::<Flat<W<Vec<Variants>>>>(&format!("<r>{items}</r>")).unwrap().inner.w;
    let fields = list.iter().map(|item| match item {
        Variants::A { v, .. } => &*v.0,
        Variants::B { v, .. } => &*v.0,
    });
    assert_eq!(Vec::from_iter(fields), ["()", r#"Some("")"#].repeat(200));
}

#[test]
fn a_list_of_structs_with_a_map_to_fall_back_on_keeps_its_attributes() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Known {
        name: String,
        lang: Option<String>,
    }
    type Item = Either<Known, BTreeMap<String, String>>;
    let text = "<r><w lang='en'><name>a</name></w><w><x>1</x></w></r>";
    let plain = xml::from_str::<W<Vec<Item>>>(text).unwrap();
    assert_eq!(plain.w[0], Either::First(Known { name: "a".into(), lang: Some("en".into()) }));
    assert_eq!(xml::from_str::<Flat<W<Vec<Item>>>>(text).unwrap().inner, plain);
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Text<T> {
    #[serde(rename = "$text")]
    text: T,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "kind")]
enum Tagged<T> {
    A(T),
}

fn comes_back<T: Serialize + DeserializeOwned + Debug + PartialEq>(value: impl Fn() -> T) {
    fn check<T: Serialize + DeserializeOwned + Debug + PartialEq>(value: T) {
        let text = xml::to_string(&value).unwrap();
        assert_eq!(xml::from_str::<T>(&text).unwrap(), value, "{text}");
    }
    check(value());
    check(Flat { inner: value() });
    check(Tagged::A(value()));
}

#[test]
fn buffered_content_comes_back_as_it_was_written() {
    comes_back(|| W { w: vec![None, Some(vec![1_u8])] });
    comes_back(|| W { w: BTreeMap::from([("$text".to_owned(), " ".to_owned())]) });
    comes_back(|| Text { text: String::new() });
    comes_back(|| W { w: Text { text: () } });
    comes_back(|| Text { text: None::<String> });
    comes_back(|| W { w: BTreeSet::from([1_u8]) });
    comes_back(|| W { w: BTreeMap::from([(-1, "1".to_owned()), (5, "x".to_owned())]) });
    comes_back(|| BTreeMap::from([(true, 1_u8)]));
}

#[test]
fn a_list_of_one_needs_no_known_wording() {
    #[derive(Debug, PartialEq)]
    struct Set(Vec<u8>);
    impl<'de> serde::de::Visitor<'de> for Set {
        type Value = Self;

        fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            out.write_str("a set")
        }

        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, items: A) -> Result<Self, A::Error> {
            Deserialize::deserialize(serde::de::value::SeqAccessDeserializer::new(items)).map(Self)
        }
    }
    impl<'de> Deserialize<'de> for Set {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_seq(Self(Vec::new()))
        }
    }
    assert_eq!(xml::from_str::<Flat<W<Set>>>("<r><w>7</w></r>").unwrap().inner.w, Set(vec![7]));
}

#[test]
fn through_an_adapter_a_refused_text_says_why() {
    fn hint<T: DeserializeOwned + Debug>(text: &str) -> String {
        let input = xml::deserializer(text).unwrap();
        let error = serde_ignored::deserialize::<_, _, T>(&input, |_| {}).unwrap_err();
        let other = serde_path_to_error::deserialize::<_, T>(&input).unwrap_err();
        assert_eq!(error.hint(), other.inner().hint());
        error.hint().unwrap_or_default().into()
    }
    assert!(hint::<Flat<W<u8>>>("<r w='1'/>").contains("adapter"));
    assert!(hint::<Flat<Option<W<u8>>>>("<r w='1'/>").contains("adapter"));
    assert!(hint::<Kinded<W<u8>>>("<r><kind>A</kind><w>1</w></r>").contains("adapter"));
    assert!(hint::<W<Kinded<W<u8>>>>("<r><w><kind>A</kind><w>1</w></w></r>").contains("adapter"));
}
