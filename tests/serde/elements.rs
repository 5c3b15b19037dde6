//! The mapping for elements.

use std::collections::BTreeMap;

use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::{jinxml, mark, xml};

use crate::{from_elements, refusal};

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct R<T> {
    x: T,
}

#[rstest]
#[case("<r><x>1</x><y/><x>2</x></r>", &[1, 2])]
#[case("<r><x>1</x></r>", &[1])]
#[case("<r x='1'/>", &[1])]
#[case("<r/>", &[])]
fn repeats_are_a_list(#[case] text: &str, #[case] expected: &[u32]) {
    assert_eq!(from_elements::<R<Vec<u32>>>(text).x, expected);
}

#[rstest]
fn so_are_a_multimaps(
    #[values(
        "{x: 1, x+: 2}",
        "<r>x: 1, y: 0, x+: 2</r>",
        "<r x='1' x+='2'/>",
        "<r>x: [1, 2]</r>",
        "<r><x>1</x><x>2</x></r>"
    )]
    text: &str,
) {
    assert_eq!(jinxml::from_str::<R<Vec<u32>>>(text).unwrap().x, [1, 2]);
}

#[test]
fn a_default_is_not_taken_for_a_list() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Both {
        list: Vec<u8>,
        #[serde(default = "seven")]
        number: u8,
    }
    fn seven() -> u8 {
        7
    }
    assert_eq!(from_elements::<Both>("<r/>"), Both { list: vec![], number: 7 });
    assert_eq!(refusal::<R<u8>>("<r/>"), "missing field `x` at line 1, column 1");
}

#[test]
fn a_path_needs_no_wrapper() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Paths {
        #[serde(rename = "xs/@n")]
        count: u8,
        #[serde(rename = "xs/x")]
        items: Vec<u32>,
    }
    let text = r#"<Paths><xs n="2"><x>1</x><x>2</x></xs></Paths>"#;
    assert_eq!(from_elements::<Paths>(text), Paths { count: 2, items: vec![1, 2] });
    assert_eq!(xml::to_string(&from_elements::<Paths>(text)).unwrap(), text);
    assert_eq!(from_elements::<Paths>("<r><xs n='0'/></r>").items, [0; 0]);
}

#[test]
fn text_is_kept_for_strings_and_trimmed_for_the_rest() {
    assert_eq!(from_elements::<String>("<sep> </sep>"), " ");
    assert_eq!(from_elements::<R<Option<String>>>("<a x=''/>").x.as_deref(), Some(""));
    assert_eq!(from_elements::<u8>("<n> 7 </n>"), 7);
    assert_eq!(
        from_elements::<R<Vec<bool>>>("<r><x>1</x><x> true </x><x>0</x></r>").x,
        [true, true, false]
    );
    assert_eq!(from_elements::<String>("<a>p<![CDATA[q]]><!--c-->r</a>"), "pqr");
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Inline {
    #[serde(rename = "$text")]
    Text(String),
    I(String),
    Br,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename = "p")]
struct Paragraph {
    #[serde(rename = "$value")]
    content: Vec<Inline>,
}

#[test]
fn value_has_the_children_in_order() {
    let paragraph = Paragraph { content: vec![Inline::Text("go ".into()), Inline::I("on".into())] };
    assert_eq!(from_elements::<Paragraph>("<p>go <i>on</i></p>"), paragraph);
    assert_eq!(from_elements::<Paragraph>("<p>g<!--c-->o <i>on</i></p>"), paragraph);
    assert_eq!(xml::to_string(&paragraph).unwrap(), "<p>go <i>on</i></p>");
    assert_eq!(
        from_elements::<Paragraph>("<p>\n <br/>\n <br/>\n</p>").content,
        [Inline::Br, Inline::Br]
    );
}

#[test]
fn namespaces_tell_fields_apart() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct ByUri {
        id: u8,
        #[serde(rename = "{http://u/}id")]
        other: u8,
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct ByPrefix {
        id: u8,
        #[serde(rename = "m:id")]
        other: u8,
    }
    let (text, by_uri) =
        ("<c xmlns:m='http://u/'><id>1</id><m:id>2</m:id></c>", ByUri { id: 1, other: 2 });
    assert_eq!(xml::from_str::<ByUri>(text).unwrap(), by_uri);
    assert_eq!(xml::from_str::<ByUri>(&xml::to_string(&by_uri).unwrap()).unwrap(), by_uri);
    assert_eq!(from_elements::<ByPrefix>(text), ByPrefix { id: 1, other: 2 });
    assert_eq!(from_elements::<R<u8>>("<c xmlns:m='u'><m:x>2</m:x><x>1</x></c>").x, 1);
}

#[test]
fn nil_is_none_and_none_is_nothing() {
    let text = "<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><x xsi:nil='true'/></r>";
    assert_eq!(from_elements::<R<Option<u8>>>(text).x, None);
    assert_eq!(xml::to_string(&R { x: None::<u8> }).unwrap(), "<R/>");
    assert_eq!(
        xml::Options::new().root_name("named").to_string(&R { x: Some(1) }).unwrap(),
        "<named><x>1</x></named>"
    );
}

#[test]
fn a_struct_for_quick_xml_works_unchanged() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    enum Step {
        Wait,
        Go {
            #[serde(rename = "@to")]
            to: String,
        },
    }
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Label {
        #[serde(rename = "@size")]
        size: Vec<u8>,
        #[serde(rename = "$text")]
        text: String,
    }
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Plan {
        #[serde(rename = "@name")]
        id: u8,
        name: Label,
        first: Step,
        #[serde(rename = "$value")]
        steps: Vec<Step>,
    }
    let text = r#"<Plan name="1"><name size="4 3">a &amp; b</name><first>Wait</first><Go to="x"/><Wait/></Plan>"#;
    let plan: Plan = quick_xml::de::from_str(text).unwrap();
    assert_eq!(xml::from_str::<Plan>(text).unwrap(), plan);
    assert_eq!(xml::to_string(&plan).unwrap(), quick_xml::se::to_string(&plan).unwrap());
}

#[test]
fn a_name_picks_the_variant() {
    assert_eq!(from_elements::<Inline>("<i>x</i>"), Inline::I("x".into()));
    assert_eq!(from_elements::<R<Inline>>("<r><x> <i>x</i> </x></r>").x, Inline::I("x".into()));
    assert_eq!(
        mark::from_str::<R<Vec<Inline>>>("{x:[{br} {i 'x'}]}").unwrap().x,
        [Inline::Br, Inline::I("x".into())]
    );
}

#[test]
fn a_key_that_is_no_name_is_escaped() {
    let map = BTreeMap::from([(1, 'a')]);
    let text = xml::to_string(&map).unwrap();
    assert_eq!(
        (&*text, from_elements::<BTreeMap<u8, char>>(&text)),
        (r#"<root><entry key="1">a</entry></root>"#, map)
    );
}

#[rstest]
#[case(
    "<r><x>1</x>\n<x>2</x></r>",
    "x: expected one value, found another: `x` at line 2, column 1"
)]
#[case("<r><x>1<b/></x></r>", "x: expected text, found the element `b` at line 1, column 8")]
#[case("<r x='300'/>", "x: expected u8, found integer `300` at line 1, column 6")]
#[case(
    "<!DOCTYPE r SYSTEM 'd'><r><x>1&e;</x></r>",
    "x: expected a value, found the unexpanded entity `e` at line 1, column 31"
)]
fn nothing_is_lost_in_silence(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(refusal::<R<u8>>(text), expected);
}

#[test]
fn unknown_fields_can_be_denied() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        x: u8,
    }
    assert_eq!(from_elements::<Strict>("<r xmlns='u'>\n <x>1</x> <!--c--></r>").x, 1);
    assert_eq!(
        refusal::<Strict>("<r x='1' y='2'/>"),
        "unknown field `@y`, expected one of `x` at line 1, column 10"
    );
}
