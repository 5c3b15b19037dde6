//! A copied, moved or printed node means what it meant.

#![cfg(all(feature = "xml", feature = "jinxml", feature = "preserve", feature = "std"))]

use rstest::rstest;
use tagnom::{Document, Element, Node, jinxml, xml};

fn named<'a>(document: &'a Document<'_>, name: &str) -> Node<'a> {
    document.root().descendants().find(|node| node.name() == Some(name)).unwrap()
}

#[rstest]
#[case::list_of_prefixes(
    "<r xmlns:m='M' xmlns:v2='V' xmlns:o='O'><e m:Ignorable='v2'/></r>",
    "e",
    r#"<e m:Ignorable="v2" xmlns:m="M" xmlns:v2="V"/>"#
)]
#[case::name_in_the_default(
    "<r xmlns='D' xmlns:s='S'><s:e type='Id'/></r>",
    "s:e",
    r#"<s:e type="Id" xmlns:s="S" xmlns="D"/>"#
)]
fn a_copy_has_the_declarations_that_its_values_need(
    #[case] text: &str,
    #[case] name: &str,
    #[case] expected: &str,
) {
    let document = xml::parse(text).unwrap();
    assert_eq!(xml::write(named(&document, name)).unwrap(), expected);
    assert_eq!(xml::write(&Document::from(named(&document, name))).unwrap(), expected);
    let mut reader = xml::reader(text);
    while !matches!(reader.next_event().unwrap(), Some((tagnom::Event::StartElement(own), _)) if own.as_str() == name)
    {
    }
    assert_eq!(xml::write(&reader.take_subtree().unwrap()).unwrap(), expected);
}

#[rstest]
#[case::prefix("<r><a xmlns:q='1'><q:k/></a><to xmlns:q='2'/></r>", "q:k", "q", Some("1"))]
#[case::prefix_in_a_value("<r><a xmlns:q='1'><k t='q:x'/></a><to/></r>", "k", "q", Some("1"))]
#[case::default("<r><a xmlns='1'><k/></a><to xmlns='2'/></r>", "k", "", Some("1"))]
#[case::no_default("<r><k/><to xmlns='2'/></r>", "k", "", None)]
#[case::no_default_for_a_value("<r xmlns:s='S'><s:k t='Id'/><to xmlns='2'/></r>", "s:k", "", None)]
fn a_prefix_keeps_its_meaning(
    #[case] text: &str,
    #[case] name: &str,
    #[case] prefix: &str,
    #[case] uri: Option<&str>,
) {
    let original = xml::parse(text).unwrap();
    let (node, to) = (named(&original, name), named(&original, "to").id());
    let (mut moved, mut copied) = (original.clone(), original.clone());
    moved.move_to(node.id(), to).unwrap();
    copied.append(to, node).unwrap();
    for document in [moved, copied] {
        let saved = xml::write_preserving(&document).unwrap();
        let again = xml::parse(&saved).unwrap();
        assert_eq!(named(&again, "to").child(0).unwrap().lookup_namespace(prefix), uri, "{saved}");
    }
}

#[test]
fn a_writer_keeps_a_node_out_of_its_default_namespace() {
    let (outer, node) = (xml::parse("<t xmlns='urn:t'/>").unwrap(), xml::parse("<e/>").unwrap());
    let mut writer = xml::Options::new().writer(Vec::new());
    outer.root().emit(&mut |event: tagnom::Event<'_>, _| {
        if event == tagnom::Event::End {
            writer.node(node.root()).unwrap();
        }
        writer.event(event).unwrap();
    });
    assert_eq!(writer.finish().unwrap(), br#"<t xmlns="urn:t"><e xmlns=""/></t>"#);
}

#[rstest]
#[case::mixed("<p>to <b><i>re</i><i>do</i></b></p>")]
#[case::preserved("<p xml:space='preserve'><q><b><i>re</i><i>do</i></b></q></p>")]
fn a_copy_from_prose_is_not_indented(#[case] text: &str) {
    let (source, mut document) =
        (xml::parse(text).unwrap(), xml::parse("<d>\n  <e/>\n</d>").unwrap());
    document.append(document.root().id(), named(&source, "b")).unwrap();
    assert_eq!(
        xml::write_preserving(&document).unwrap(),
        "<d>\n  <e/>\n  <b><i>re</i><i>do</i></b>\n</d>"
    );
    assert_eq!(xml::write_pretty(named(&source, "b")).unwrap(), "<b><i>re</i><i>do</i></b>");
}

#[test]
fn a_copy_from_under_xml_space_keeps_its_text_by_any_way() {
    const COPY: &str = "<b>\n<i/></b>";
    let text = format!("<p xml:space='preserve'>{COPY}</p>");
    let source = xml::parse(&text).unwrap();
    let mut reader = xml::reader(&text);
    while reader.depth() < 2 {
        reader.next_event().unwrap();
    }
    let record = reader.take_subtree().unwrap();
    for copy in [named(&source, "b"), record.root()] {
        let mut document = xml::parse("<d>\n  <e/>\n</d>").unwrap();
        document.append(document.root().id(), copy).unwrap();
        let expected = format!("<d>\n  <e/>\n  {COPY}\n</d>");
        assert_eq!(xml::write_preserving(&document).unwrap(), expected);
        assert_eq!(xml::write_pretty(&document.compacted()).unwrap(), expected);
        assert_eq!(
            xml::write_pretty(xml::convert(&document).unwrap().document()).unwrap(),
            expected
        );
    }
}

#[rstest]
#[case::to_lines(
    "{\n a: {\n  k: 5, // ms\n  l: 6\n },\n b: {\n  m: 7\n }\n}",
    "{\n a: {\n  l: 6\n },\n b: {\n  m: 7,\n  k: 5 // ms\n }\n}"
)]
#[case::to_one_line(
    "{a: {\n  k: 5, // ms\n  l: 6\n}, b: {m: 7}}",
    "{a: {\n  l: 6\n}, b: {m: 7, k: 5 // ms\n}}"
)]
#[case::to_an_empty_object(
    "{\n a: {\n  k /*a*/: 5, /*b*/\n  l: 6\n },\n b: {}\n}",
    "{\n a: {\n  l: 6\n },\n b: {\n  k /*a*/: 5 /*b*/\n }\n}"
)]
fn a_comment_moves_with_its_member(#[case] text: &str, #[case] expected: &str) {
    let mut document = jinxml::parse(text).unwrap();
    let id = |pointer| document.root().pointer(pointer).unwrap().id();
    document.move_to(id("/a/k"), id("/b")).unwrap();
    assert_eq!(jinxml::write_preserving(&document).unwrap(), expected);
}

#[test]
fn an_element_after_a_line_with_a_comment_gets_its_own() {
    let mut document = xml::parse("<d>\n <e/> <!--n-->\n <f/>\n</d>").unwrap();
    document.insert_before(named(&document, "f").id(), Element::new("new")).unwrap();
    assert_eq!(
        xml::write_preserving(&document).unwrap(),
        "<d>\n <e/> <!--n-->\n <new/>\n <f/>\n</d>"
    );
}
