//! Writers and conversion, on awkward trees.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use tagnom::{Array, Document, Element, ErrorKind, Number, Object, Value};

use super::all_options;
use crate::common::{assert_reads_back, seeded};

fn text() -> impl Strategy<Value = String> + Clone {
    let parts = [
        "a", "b", "é", "€", " ", "\n", "\r", "\t", "\0", "\"", "'", "'''", "\\", "&", "<", ">",
        "]]>", "--", "?>", "{", "}", ":", ";", "/*", "*/", "//", "1", "true", "!--", "?",
    ];
    vec(select(parts.to_vec()), 0..4).prop_map(|parts| parts.concat())
}

fn name() -> impl Strategy<Value = String> + Clone {
    let names = [
        "a",
        "b",
        "c",
        "é",
        "p:a",
        "xmlns",
        "xmlns:p",
        "xml:space",
        "@a",
        "$text",
        "$value",
        "key",
        "entry",
        "null",
        "1",
    ];
    prop_oneof![9 => select(names.to_vec()).prop_map(String::from), 1 => text()]
}

pub fn tree() -> impl Strategy<Value = Document<'static>> {
    let numbers = ["0", "-1.50", "007", ".5", "5.", "+1", "1E400", "0x1F", "NaN", "-Infinity"];
    let leaves = prop_oneof![
        8 => text().prop_map(Document::from),
        3 => select(numbers.to_vec()).prop_map(|text| Number::new(text).unwrap().into()),
        1 => select(vec![().into(), true.into(), Document::variable("v"), Document::entity("e")]),
        1 => text().prop_map(|text| Document::comment(&text)),
        2 => text().prop_map(|text| Document::pragma(&text)),
        1 => (name(), text()).prop_map(|(target, data)| Document::instruction(&target, &data)),
    ];
    leaves.prop_recursive(4, 20, 4, |inner| {
        let attribute = (name(), prop_oneof![5 => text().prop_map(Document::from), 1 => inner.clone()]);
        let child = (prop::option::weighted(0.15, name()), inner.clone());
        prop_oneof![
            1 => vec(inner.clone(), 0..4).prop_map(|items| Array::from_iter(items).into()),
            1 => vec((name(), inner), 0..4).prop_map(|entries| Object::from_iter(entries).into()),
            3 => (name(), vec(attribute, 0..3), vec(child, 0..4)).prop_map(|(name, attributes, children)| {
                let element = attributes.into_iter().fold(Element::new(&name), |element, (key, value)| element.attribute(&key, value));
                Document::new(children.into_iter().fold(element, |element, (key, child)| match key {
                    Some(key) => element.entry(&key, child),
                    None => element.child(child),
                }))
            }),
        ]
    })
}

/// Whether some dialect has no form for a value in it.
fn has_rare_value(document: &Document<'_>) -> bool {
    let shown = format!("{document:?}");
    let is_remark = matches!(
        document.root().value(),
        Value::Comment(_) | Value::Pragma(_) | Value::Instruction { .. }
    );
    is_remark
        || [
            "Variable",
            "Entity",
            "NaN",
            "Infinity",
            "\\0",
            "€",
            "\\r",
            "\\n",
            "\\t",
            "Pragma",
            "Comment",
            "Instruction",
            "1: ",
        ]
        .iter()
        .any(|rare| shown.contains(rare))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn written_text_reads_back_equal(document in tree()) {
        for options in all_options() {
            match options.write(&document) {
                Ok(_) => assert_reads_back(&options, &document),
                Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Unwritable),
            }
        }
    }

    #[test]
    fn a_converted_tree_can_be_written(document in tree()) {
        for options in all_options() {
            match options.convert(&document) {
                Ok(conversion) => assert_reads_back(&options, conversion.document()),
                Err(error) => prop_assert!((has_rare_value(&document) || error.message().ends_with("name is empty")) && error.hint().is_none_or(|hint| !hint.contains("convert")), "{:?}", error),
            }
        }
    }
}
