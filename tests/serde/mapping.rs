//! Names, whitespace and numbers in the mapping for elements.

use std::collections::BTreeMap;

use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::{Dialect, ErrorKind, xml};

use crate::from_elements;

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct R<T> {
    v: T,
}

#[test]
fn the_root_has_its_own_name() {
    #[derive(Serialize)]
    #[serde(rename = "s:Envelope")]
    struct Prefixed {
        #[serde(rename = "@xmlns:s")]
        uri: &'static str,
        #[serde(rename = "{u}Body")]
        body: u8,
    }
    #[derive(Serialize)]
    #[serde(rename = "{u}Envelope")]
    struct Expanded {
        #[serde(rename = "@xmlns")]
        default: Option<&'static str>,
        #[serde(rename = "{u}a")]
        same: u8,
        #[serde(rename = "{}b")]
        none: u8,
    }
    assert_eq!(
        xml::to_string(&Prefixed { uri: "u", body: 1 }).unwrap(),
        r#"<s:Envelope xmlns:s="u"><s:Body>1</s:Body></s:Envelope>"#
    );
    let expanded = |default| Expanded { default, same: 1, none: 2 };
    assert_eq!(
        xml::to_string(&expanded(None)).unwrap(),
        r#"<ns1:Envelope xmlns:ns1="u"><ns1:a>1</ns1:a><b>2</b></ns1:Envelope>"#
    );
    assert_eq!(
        xml::to_string(&expanded(Some("u"))).unwrap(),
        r#"<Envelope xmlns="u"><a>1</a><b xmlns="">2</b></Envelope>"#
    );
    assert_eq!(
        tagnom::minixml::to_string(&expanded(None)).unwrap_err().kind(),
        ErrorKind::Unwritable
    );
}

#[test]
fn names_match_by_namespace() {
    #[derive(Deserialize)]
    struct Names {
        #[serde(rename = "q:w")]
        prefixed: Vec<u8>,
        #[serde(rename = "Body/n")]
        path: Option<u8>,
    }
    let text = r#"<r xmlns="u" xmlns:p="u" xmlns:o="other"><p:v>1</p:v><v>2</v><o:v>3</o:v></r>"#;
    assert_eq!(xml::from_str::<R<Vec<u8>>>(text).unwrap().v, [1, 2]);
    let names: Names = xml::from_str(
        "<r xmlns:p='u' xmlns:q='u'><p:w>1</p:w><w>0</w><p:Body><p:n>2</p:n></p:Body></r>",
    )
    .unwrap();
    assert_eq!((names.prefixed, names.path), (vec![1], Some(2)));
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Inline {
    #[serde(rename = "$text")]
    Text(String),
    B(String),
    Span(Content<Inline>),
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Content<T> {
    #[serde(rename = "$value")]
    items: Vec<T>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Block {
    B(String),
    #[serde(other)]
    Other,
}

#[test]
fn a_line_break_alone_is_no_content() {
    let text = "<properties>\n  </properties>";
    assert_eq!(from_elements::<BTreeMap<String, String>>(text), BTreeMap::new());
    assert_eq!(from_elements::<Content<Block>>(text).items, []);
    assert_eq!(from_elements::<String>(text), "\n  ");
    assert!(xml::to_string(&Content { items: vec![Inline::Text("\n".into())] }).is_err());
}

#[test]
fn a_space_between_elements_is_text() {
    let (b, text) = (|text: &str| Inline::B(text.into()), |text: &str| Inline::Text(text.into()));
    let spaced = from_elements::<Content<Inline>>("<p><b>go</b> <b>on</b></p>");
    assert_eq!(spaced.items, [b("go"), text(" "), b("on")]);
    assert_eq!(xml::to_string_pretty(&spaced).unwrap(), "<Content><b>go</b> <b>on</b></Content>");
    assert_eq!(
        from_elements::<Content<Block>>("<p><b>go</b> <c/></p>").items,
        [Block::B("go".into()), Block::Other]
    );
    assert_eq!(
        from_elements::<Content<Inline>>("<p>x<span>\n<b/></span></p>").items,
        [text("x"), Inline::Span(Content { items: vec![text("\n"), b("")] })]
    );
}

#[test]
fn a_variant_can_have_a_uri() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    enum Body {
        #[serde(rename = "{u}Fault")]
        Fault { code: u8 },
        #[serde(rename = "{v}Fault")]
        Other,
    }
    let list = Content { items: vec![Body::Fault { code: 1 }, Body::Other] };
    assert_eq!(xml::from_str::<Content<Body>>(&xml::to_string(&list).unwrap()).unwrap(), list);
    for body in list.items {
        assert_eq!(xml::from_str::<Body>(&xml::to_string(&body).unwrap()).unwrap(), body);
        let field = R { v: body };
        assert_eq!(xml::from_str::<R<Body>>(&xml::to_string(&field).unwrap()).unwrap(), field);
    }
}

#[rstest]
#[case(f64::INFINITY, "INF")]
#[case(f64::NEG_INFINITY, "-INF")]
#[case(f64::NAN, "NaN")]
#[case(1e-6, "0.000001")]
#[case(-1e21, "-1000000000000000000000.0")]
fn floats_are_spelled_as_in_xml_schema(
    #[case] value: f64,
    #[case] text: &str,
    #[values(Dialect::Xml, Dialect::Minixml)] dialect: Dialect,
) {
    let written = dialect.options().to_string(&value).unwrap();
    assert_eq!(written, format!("<root>{text}</root>"));
    assert_eq!(dialect.options().from_str::<f64>(&written).unwrap().to_bits(), value.to_bits());
}

#[test]
fn serde_jsons_raw_values_are_written_as_values() {
    /// What `serde_json::Number` is under `arbitrary_precision`.
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::Number")]
    struct Exact {
        #[serde(rename = "$serde_json::private::Number")]
        digits: &'static str,
    }
    let raw: &serde_json::value::RawValue =
        serde_json::from_str(r#"{"a" : [1.10, "x:", null], "b": true}"#).unwrap();
    assert_eq!(
        tagnom::json::to_string(&(raw, Exact { digits: "1e400" })).unwrap(),
        r#"[{"a":[1.10,"x:",null],"b":true},1e400]"#
    );
    assert_eq!(xml::to_string(&R { v: Exact { digits: "0.10" } }).unwrap(), "<R><v>0.10</v></R>");
}

#[rstest]
fn an_empty_number_is_none(#[values("<r><v/></r>", "<r v=''/>", "<r><v> </v></r>")] text: &str) {
    assert_eq!(from_elements::<R<Option<u32>>>(text).v, None);
    assert_eq!(from_elements::<R<Option<std::num::NonZeroU8>>>(text).v, None);
    assert!(from_elements::<R<Option<String>>>(text).v.is_some());
}

#[test]
fn text_can_be_trimmed_and_the_root_checked() {
    let options = xml::Options::new().trim_text(true).expect_root("{u}r");
    let value: R<Vec<String>> =
        options.from_str("<r xmlns='u'><v>\n a b\n</v><v> </v></r>").unwrap();
    assert_eq!(value.v, ["a b", ""]);
    let error = options.from_str::<R<Option<u8>>>("\n<html/>").unwrap_err();
    assert_eq!(
        error.to_string(),
        "expected the root element `{u}r`, found the element `html` at line 2, column 1"
    );
}
