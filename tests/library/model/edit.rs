//! Edits and subtrees of parsed documents.

#![cfg(all(feature = "jinxml", feature = "mark", feature = "minixml", feature = "xml"))]

use rstest::rstest;
use tagnom::Dialect::{self, Jinxml, Mark, Minixml, Xml};
use tagnom::{Document, Element, ErrorKind, Node, NodeId, xml};

fn id(document: &Document<'_>, name: &str) -> NodeId {
    document.root().descendants().find(|node| node.name() == Some(name)).unwrap().id()
}

#[rstest]
#[case(Xml, "<a>\n <b/>\n <c/>\n</a>", "<a>\n \n <c/>\n</a>")]
#[case(Xml, "<!DOCTYPE a><a>x<b/>y</a>", "<!DOCTYPE a><a>xy</a>")]
#[case(Minixml, "<a>x<b/>y</a>", "<a>xy</a>")]
#[case(Mark, "{a 'x' {b} 'y'}", r#"{a "x""y"}"#)]
#[case(Jinxml, "<a>'x' <b/> 'y'</a>", r#"<a>"x","y"</a>"#)]
fn the_texts_around_a_removed_element_are_written(
    #[case] dialect: Dialect,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let mut document = dialect.parse(text).unwrap();
    let after = document.root().element("b").unwrap().next_sibling().unwrap().id();
    document.remove(id(&document, "b")).unwrap();
    let written = dialect.write(&document).unwrap();
    assert_eq!(dialect.parse(&written).unwrap(), document);
    assert_eq!(written, expected);
    assert!(document.node(after).is_some());
}

#[test]
fn text_can_be_put_beside_text() {
    let mut document = xml::parse("<a>x<b/>y<c/></a>").unwrap();
    document.replace(id(&document, "b"), "-").unwrap();
    document.insert_before(id(&document, "c"), "").unwrap();
    document.insert_before(id(&document, "c"), "z").unwrap();
    assert_eq!(xml::write(&Document::new(document.root())).unwrap(), "<a>x-yz<c/></a>");
    assert_ne!(document, xml::parse("<a>x-y<c/>z</a>").unwrap());
}

#[test]
fn an_id_belongs_to_its_document_and_its_clones() {
    let (mut one, mut other) =
        (xml::parse("<a><b/></a>").unwrap(), xml::parse("<a><b/></a>").unwrap());
    let (root, inner) = (one.root().id(), id(&one, "b"));
    assert_eq!(other.remove(inner).unwrap_err().kind(), ErrorKind::Structure);

    let mut clone = one.clone().into_owned();
    let later = one.append(root, Element::new("c")).unwrap();
    let own = clone.append(root, Element::new("d")).unwrap();
    assert_eq!((clone.node(later), one.node(own)), (None, None));
    clone.remove(inner).unwrap();
    assert_eq!(clone.clone().node(own).and_then(Node::name), Some("d"));
}

#[test]
fn a_node_is_not_moved_into_a_removed_one() {
    let mut document = xml::parse("<a><b><c/></b><d/></a>").unwrap();
    let [root, b, c, d] = ["a", "b", "c", "d"].map(|name| id(&document, name));
    document.remove(b).unwrap();
    assert_eq!(document.move_to(d, c).unwrap_err().kind(), ErrorKind::Structure);
    document.move_to(c, root).unwrap();
    assert_eq!(xml::write(&document).unwrap(), "<a><d/><c/></a>");
}

#[test]
fn a_new_value_keeps_the_id() {
    let mut document = Jinxml.parse("<a k='1' j='2'>e: [1]</a>").unwrap();
    let root = document.root();
    let (attribute, entry, root) =
        (root.attribute("k").unwrap().id(), root.get("e").unwrap().id(), root.id());
    assert_eq!(document.set_attribute(root, "k", "3").unwrap(), attribute);
    assert_eq!(document.set_entry(root, "e", Element::new("b").child(4)).unwrap(), entry);
    assert_eq!(format!("{:?}", document.root()), r#"<a @k: "3", @j: "2", e: <b 4>>"#);
    assert_eq!(
        document.node(entry).unwrap().children().next().unwrap().parent().unwrap().id(),
        entry
    );
}

const PETS: &str = concat!(
    "<a xmlns='d' xmlns:t='T' xmlns:unused='U' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>",
    "<b xsi:type='t:Dog'>http://x</b></a>"
);
const PET: &str = r#"<b xsi:type="t:Dog" xmlns="d" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:t="T">http://x</b>"#;

#[test]
fn a_subtree_keeps_a_prefix_that_only_a_value_uses() {
    let document = xml::parse(PETS).unwrap();
    let pet = document.root().element("b").unwrap();
    assert_eq!(
        ["t", "", "x"].map(|prefix| pet.lookup_namespace(prefix)),
        [Some("T"), Some("d"), None]
    );
    assert_eq!(xml::write(pet).unwrap(), PET);
    assert_eq!(xml::write(&Document::new(pet)).unwrap(), PET);

    let mut reader = xml::reader(PETS);
    while reader.depth() < 2 {
        reader.next_event().unwrap();
    }
    assert_eq!(xml::write(&reader.take_subtree().unwrap()).unwrap(), PET);
}

#[test]
fn a_copy_stays_in_no_namespace() {
    let source = xml::parse("<s><b><c/></b><p:d xmlns:p='v'><e/></p:d></s>").unwrap();
    let mut document = xml::parse("<a xmlns='u'/>").unwrap();
    let root = document.root().id();
    for child in source.root().children() {
        document.append(root, child).unwrap();
    }
    document.append(root, Element::new("new").child(source.root().element("b").unwrap())).unwrap();
    assert_eq!(
        xml::write(&document).unwrap(),
        r#"<a xmlns="u"><b xmlns=""><c/></b><p:d xmlns:p="v"><e xmlns=""/></p:d><new><b xmlns=""><c/></b></new></a>"#
    );
    let namespaces =
        ["c", "new"].map(|name| document.node(id(&document, name)).unwrap().namespace());
    assert_eq!(namespaces, [None, Some("u")]);
}

#[rstest]
#[case(xml::Options::new().namespaces(false).into())]
#[case(Minixml.options())]
fn an_edit_does_not_turn_namespaces_on(#[case] options: tagnom::Options) {
    let mut document = options.parse("<p:a xmlns:p='u'/>").unwrap();
    document.rename(document.root().id(), "p:b").unwrap();
    assert_eq!((document.root().namespace(), document.root().local_name()), (None, Some("p:b")));
}

#[test]
fn the_doctype_stays_between_its_neighbours() {
    let mut document = xml::parse("<!--1--><!--2--><!DOCTYPE a><!--3--><a/>").unwrap();
    let ids: Vec<NodeId> = document.nodes().map(Node::id).collect();
    document.insert_before(ids[0], Document::comment("0")).unwrap();
    document.insert_after(ids[1], Document::comment("2b")).unwrap();
    document.insert_before(ids[2], Document::comment("3a")).unwrap();
    document.remove(ids[0]).unwrap();
    document.move_to(ids[1], ids[3]).unwrap();
    assert_eq!(
        xml::write(&document).unwrap(),
        "<!--0--><!--2b--><!DOCTYPE a><!--3a--><!--3--><a><!--2--></a>"
    );
}
