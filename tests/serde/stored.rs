//! Stored documents. The fixtures were made by the first release, and never change.

use rstest::rstest;
use tagnom::{Dialect, Document, json};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/fixtures/format-1/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

#[rstest]
fn what_the_first_release_wrote_opens(
    #[values("jinxml", "json", "mark", "minixml", "xml")] dialect: Dialect,
) {
    let text = fixture(&format!("written.{dialect}"));
    let document = dialect.parse(&text).unwrap();
    let stored = fixture(&format!("{dialect}.tree.json"));
    assert_eq!(json::from_str::<Document>(&stored).unwrap(), document);

    // A binary format with keys held the same map.
    let bytes =
        rmp_serde::to_vec(&serde_json::from_str::<serde_json::Value>(&stored).unwrap()).unwrap();
    assert_eq!(rmp_serde::from_slice::<Document>(&bytes).unwrap(), document);
}

#[test]
fn a_multimap_stays_one() {
    #[derive(serde::Deserialize)]
    struct Server {
        port: Vec<u16>,
    }
    let stored =
        json::to_string(&tagnom::jinxml::parse("{port: 80, port+: 443}").unwrap()).unwrap();
    let document: Document = json::from_str(&stored).unwrap();
    assert_eq!(tagnom::serde::from_node::<Server>(document.root()).unwrap().port, [80, 443]);
}

#[test]
fn an_edited_tree_can_still_be_written() {
    let mut document = tagnom::xml::parse("<a>x<b/>y</a>").unwrap();
    document.remove(document.root().element("b").unwrap().id()).unwrap();
    let loaded: Document = json::from_str(&json::to_string(&document).unwrap()).unwrap();
    assert_eq!(tagnom::xml::write(&loaded).unwrap(), "<a>xy</a>");
}

#[test]
fn binary_formats_read_what_they_write() {
    let text = fixture("written.xml");
    let document = tagnom::xml::parse(&text).unwrap();
    let bytes = postcard::to_allocvec(&(&document, 7_u8)).unwrap();
    assert_eq!(postcard::from_bytes::<(Document, u8)>(&bytes).unwrap(), (document.clone(), 7));
    for bytes in [rmp_serde::to_vec(&document), rmp_serde::to_vec_named(&document)] {
        assert_eq!(rmp_serde::from_slice::<Document>(&bytes.unwrap()).unwrap(), document);
    }
}

#[test]
fn the_packed_form_stays() {
    let packed = b"\0\0\0{\0\0:\x06format\0#\x011\0:\x05nodes\0[\0\0{\0\0:\x04kind\0s\x04null\0/\0\0/\0\0/\0\0";
    let bytes = [&[1, packed.len() as u8][..], packed].concat();
    assert_eq!(postcard::from_bytes::<Document>(&bytes).unwrap(), Document::new(()));
}
