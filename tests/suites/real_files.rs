//! The benchmark's files.

use rstest::rstest;
use tagnom::{Dialect, Document, json, minixml, xml};

use crate::common::{assert_reads_back, assert_streams_alike};
use crate::{data, records};

fn text(name: &str) -> String {
    std::fs::read_to_string(data("bench").join(name)).unwrap()
}

fn through(document: &Document<'_>, dialect: Dialect) -> Document<'static> {
    let text = dialect.write(dialect.options().convert(document).unwrap().document()).unwrap();
    let document = dialect.parse(&text).unwrap().into_owned();
    assert_reads_back(&dialect.options(), &document);
    document
}

#[rstest]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn json_files(#[values("canada.json", "citm_catalog.json", "twitter.json")] name: &str) {
    let text = text(name);
    let tree = json::parse(&text).unwrap();
    for dialect in [Dialect::Json, Dialect::Jinxml, Dialect::Mark] {
        assert!(dialect.parse(&text).unwrap() == tree);
        assert_streams_alike(&dialect.options(), text.as_bytes(), &[4093]);
    }
    let back = through(&through(&through(&tree, Dialect::Jinxml), Dialect::Mark), Dialect::Json);
    // Equal texts have every digit in common, which equal trees need not.
    assert!(json::write(&back).unwrap() == json::write(&tree).unwrap());
}

#[rstest]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn xml_files(
    #[values(
        "huge.xml",
        "large.plist",
        "medium.svg",
        "sample_rss.xml",
        "libreoffice_document.fodt"
    )]
    name: &str,
) {
    let text = text(name);
    let tree = xml::parse(&text).unwrap();
    assert_reads_back(&Dialect::Xml.options(), &tree);
    assert_streams_alike(&Dialect::Xml.options(), text.as_bytes(), &[4093]);
    assert!(through(&through(&tree, Dialect::Mark), Dialect::Xml).root() == tree.root());
    assert!(through(&tree, Dialect::Jinxml).root().text() == tree.root().text());
}

#[rstest]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn minixml_files(#[values("large.plist", "medium.svg")] name: &str) {
    let text = text(name);
    let tree = minixml::parse(&text).unwrap();
    assert!(tree == xml::parse(&text).unwrap());
    assert_reads_back(&Dialect::Minixml.options(), &tree);
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn typed_values_equal_those_of_the_peers() {
    let (tweets, feed) = (text("twitter.json"), text("sample_rss.xml"));
    let ours: records::Twitter = json::from_str(&tweets).unwrap();
    assert!(ours == serde_json::from_str(&tweets).unwrap());
    assert_eq!(ours.statuses.len(), 100);
    let ours: records::Rss = xml::from_str(&feed).unwrap();
    assert_eq!(ours, quick_xml::de::from_str(&feed).unwrap());
    assert!(ours.channel.item.len() > 10);
}
