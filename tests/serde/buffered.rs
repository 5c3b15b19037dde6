//! Flattened and tagged content, which serde reads before it knows the types.

use std::collections::BTreeMap;

use rstest::rstest;
use serde::Deserialize;

use crate::{from_elements, refusal};

#[derive(Debug, Deserialize, PartialEq)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Debug, Deserialize, PartialEq)]
struct W<T> {
    w: T,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Mixed {
    #[serde(rename = "@count")]
    count: u32,
    code: String,
    ratio: f64,
    on: bool,
    extra: Option<u8>,
}

#[test]
fn a_flattened_field_has_its_own_type() {
    assert_eq!(from_elements::<Flat<W<u32>>>("<r w='3'/>").inner.w, 3);
    assert_eq!(from_elements::<Flat<W<u32>>>("<r w='007'/>").inner.w, 7);
    assert_eq!(from_elements::<Flat<W<u32>>>("<r><w> 3 </w></r>").inner.w, 3);
    assert_eq!(from_elements::<Flat<W<Vec<u32>>>>("<r><w>3</w></r>").inner.w, [3]);
    assert_eq!(from_elements::<Flat<W<Vec<u32>>>>("<r><w>3</w><w>4</w></r>").inner.w, [3, 4]);
    for text in ["007", "3", "true", "1.50", ""] {
        assert_eq!(from_elements::<Flat<W<String>>>(&format!("<r w='{text}'/>")).inner.w, text);
    }
    let mixed = Mixed { count: 3, code: "3".into(), ratio: 2.5, on: true, extra: Some(3) };
    assert_eq!(
        from_elements::<Flat<Mixed>>("<r code='3' count='3' ratio='2.50' on='1' extra='3'/>").inner,
        mixed
    );
}

#[test]
fn a_wrong_value_is_an_error_at_its_place() {
    assert_eq!(
        refusal::<Flat<W<Option<u32>>>>("<r\n w='x'/>"),
        "w: expected u32, found the string `x` at line 2, column 4"
    );
}

#[test]
fn a_flattened_map_has_each_attribute_once() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Open {
        id: Option<u8>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let rest = BTreeMap::from([("@a".into(), "1".into()), ("b".into(), "x".into())]);
    let expected = [Open { id: None, rest }, Open { id: Some(2), rest: BTreeMap::new() }];
    assert_eq!(from_elements::<Vec<Open>>("<rs><r a='1'><b>x</b></r><r id='2'/></rs>"), expected);
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "kind", deny_unknown_fields)]
enum Strict {
    Circle { r: f64 },
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "kind")]
enum Tagged {
    Circle { r: u32 },
    Label { text: String },
    Dot,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(untagged)]
enum Untagged {
    Square { side: f64 },
    Circle { r: u32 },
    Number(u32),
    Word(String),
}

#[rstest]
fn tags_pick_the_variant_in_any_order(
    #[values(
        "<s r='2' kind='Circle'/>",
        "<s kind='Circle' r='2'/>",
        "<s><r>2</r><kind>Circle</kind></s>"
    )]
    text: &str,
) {
    assert_eq!(from_elements::<Tagged>(text), Tagged::Circle { r: 2 });
    assert_eq!(from_elements::<Strict>(text), Strict::Circle { r: 2.0 });
    assert_eq!(from_elements::<Untagged>(text), Untagged::Circle { r: 2 });
}

#[test]
fn variants_differ_within_one_list() {
    let tagged = [Tagged::Circle { r: 2 }, Tagged::Label { text: "2".into() }, Tagged::Dot];
    assert_eq!(
        from_elements::<W<Vec<Tagged>>>(
            "<r><w kind='Circle' r='2'/><w kind='Label' text='2'/><w kind='Dot'/></r>"
        )
        .w,
        tagged
    );
    let untagged =
        [Untagged::Number(7), Untagged::Word("007".into()), Untagged::Square { side: 1.5 }];
    assert_eq!(
        from_elements::<W<Vec<Untagged>>>("<r><w>7</w><w>007</w><w side='1.5'/></r>").w,
        untagged
    );
    assert_eq!(from_elements::<Untagged>("<s side='1.50'/>"), Untagged::Square { side: 1.5 });
}

#[test]
fn the_helpers_do_what_guessing_cannot() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "kind")]
    enum Helped {
        Number {
            v: u8,
        },
        Text {
            #[serde(deserialize_with = "tagnom::serde::from_text")]
            v: String,
            #[serde(default, deserialize_with = "tagnom::serde::one_or_many")]
            p: Vec<W<u8>>,
        },
    }
    let expected = [Helped::Number { v: 1 }, Helped::Text { v: "1".into(), p: vec![W { w: 2 }] }];
    assert_eq!(
        from_elements::<W<Vec<Helped>>>(
            "<r><w kind='Number' v='1'/><w kind='Text' v='1'><p w='2'/></w></r>"
        )
        .w,
        expected
    );
    let error = tagnom::xml::from_str::<Flat<W<Vec<W<u8>>>>>("<r><w w='1'/></r>").unwrap_err();
    assert!(error.hint().unwrap().contains("one_or_many"), "{error}");
}

#[test]
fn other_types_that_take_anything_get_no_guesses() {
    let value: serde_json::Value = from_elements("<a id='1'><b>2</b><b>true</b></a>");
    assert_eq!(value, serde_json::json!({"@id": "1", "b": ["2", "true"]}));
}
