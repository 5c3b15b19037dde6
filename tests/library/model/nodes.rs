//! Numbers, look-ups, the builder and editing, with no dialect.

use rstest::{fixture, rstest};
use tagnom::{
    Array, Document, DocumentBuilder, Element, ErrorKind, Event, Name, Node, NodeId, Number,
    Object, Span,
};

fn number(text: &str) -> Number<'_> {
    Number::new(text).unwrap()
}

#[rstest]
#[case("1.0e2", "100", true)]
#[case("0.10", ".1", true)]
#[case("-0", "0e9", true)]
#[case("0x1F", "031", true)]
#[case("NaN", "-NaN", true)]
#[case("1", "-1", false)]
#[case("0.1", "0.10000000000000000001", false)]
#[case("1e999", "Infinity", false)]
fn numbers_are_equal_by_exact_value(
    #[case] left: &str,
    #[case] right: &str,
    #[case] expected: bool,
) {
    assert_eq!(number(left) == number(right), expected);
}

#[rstest]
#[case("9223372036854775807", Some(i64::MAX), 9.223372036854776e18)]
#[case("9223372036854775808", None, 9.223372036854776e18)]
#[case("1.5e1", Some(15), 15.0)]
#[case("1.5", None, 1.5)]
#[case("-0x10", Some(-16), -16.0)]
#[case("5.", Some(5), 5.0)]
#[case("+.5", None, 0.5)]
#[case("-0", Some(0), -0.0)]
#[case("0.9100000000000001", None, 0.9100000000000001)]
#[case("1e99999999999999999999999999999999999999999", None, f64::INFINITY)]
#[case("-Infinity", None, f64::NEG_INFINITY)]
fn numbers_convert_exactly(#[case] text: &str, #[case] integer: Option<i64>, #[case] float: f64) {
    assert_eq!(
        (number(text).as_i64(), number(text).as_f64().to_bits()),
        (integer, float.to_bits())
    );
}

#[fixture]
fn document() -> Document<'static> {
    let element = Element::new("a").attribute("k", "1").attribute("k", "2").child("x");
    Document::new(
        element
            .child(Element::new("b").child("y"))
            .entry("list", Array::from_iter([1, 2]))
            .entry("map", Object::new()),
    )
}

fn id(document: &Document<'_>, name: &str) -> NodeId {
    document
        .root()
        .descendants()
        .find(|node| node.key().or(node.name()) == Some(name))
        .unwrap()
        .id()
}

#[rstest]
fn look_ups(document: Document<'static>) {
    let (root, inner) = (document.root(), document.root().element("b").unwrap());
    assert_eq!(root.attribute("k").and_then(Node::as_str), Some("2"));
    assert_eq!(
        (root.attribute_all("k").count(), root.children().count(), root.descendants().count()),
        (2, 4, 8)
    );
    assert_eq!((inner.parent().map(Node::id), root.text()), (Some(root.id()), "xy".into()));
    assert_eq!(
        (inner.previous_sibling().unwrap().as_str(), inner.next_sibling().unwrap().key()),
        (Some("x"), Some("list"))
    );
    assert_eq!((inner.previous_sibling().unwrap().previous_sibling(), root.get("k")), (None, None));
}

#[test]
fn documents_cross_threads_and_errors_are_small() {
    let document = std::sync::Arc::new(Document::new(1));
    assert_eq!(std::thread::spawn(move || document.root().as_u64()).join().unwrap(), Some(1));
    assert_eq!(size_of::<tagnom::Error>(), size_of::<usize>());
}

#[rstest]
fn edits(mut document: Document<'static>) {
    let [root, inner, list, map] = ["a", "b", "list", "map"].map(|name| id(&document, name));
    document.set_attribute(root, "k", "3").unwrap();
    document.set_attribute(inner, "j", true).unwrap();
    document.rename(inner, "c").unwrap();
    document.insert_before(inner, ()).unwrap();
    document.insert_after(inner, 0.5).unwrap();
    document.move_to(inner, list).unwrap();
    document.set_entry(map, "e", "old").unwrap();
    let entry =
        document.set_entry(map, "e", Document::new(Array::new().item("copied")).root()).unwrap();
    document.set_key(entry, "f").unwrap();
    let first = document.root().children().next().unwrap().id();
    document.remove(first).unwrap();
    document.insert_before(root, Document::comment("top")).unwrap();
    assert_eq!(
        format!("{document:?}"),
        r#"Document[Comment("top"), <a @k: "3", null, 0.5, list: [1, 2, <c @j: true, "y">], map: {f: ["copied"]}>]"#
    );
    assert_eq!(document.node(first), None);
    assert!(
        document.remove_attribute(root, "k").unwrap()
            && document.remove_entry(root, "list").unwrap()
    );
    document.replace(map, "flat").unwrap();
    assert_eq!(format!("{:?}", document.root()), r#"<a null, 0.5, map: "flat">"#);
}

#[rstest]
fn edits_that_would_break_the_tree_change_nothing(mut document: Document<'static>) {
    let ([root, inner, list, map], before) =
        (["a", "b", "list", "map"].map(|name| id(&document, name)), document.clone());
    let attribute = document.root().attribute("k").unwrap().id();
    let errors = [
        document.move_to(root, inner).err(),
        document.move_to(inner, inner).err(),
        document.move_to(map, list).err(),
        document.append_entry(list, "k", 1).err(),
        document.append(map, 1).err(),
        document.append(attribute, 1).err(),
        document.insert_after(attribute, 1).err(),
        document.insert_after(root, 1).err(),
        document.set_attribute(list, "k", 1).err(),
        document.rename(map, "x").err(),
        document.remove(root).err(),
    ];
    assert_eq!(
        errors.map(|error| error.map(|error| error.kind())),
        [Some(ErrorKind::Structure); 11]
    );
    assert_eq!(document, before);
}

#[test]
fn namespaces_follow_edits_and_copies() {
    let mut document =
        Document::new(Element::new("a").attribute("xmlns:p", "u").child(Element::new("p:b")));
    let inner = id(&document, "p:b");
    assert_eq!(
        format!("{:?}", Document::new(document.node(inner).unwrap()).root()),
        r#"<p:b @xmlns:p: "u">"#
    );
    document.set_attribute(document.root().id(), "xmlns:p", "v").unwrap();
    assert_eq!(document.node(inner).unwrap().namespace(), Some("v"));
}

fn key() -> Event<'static> {
    Event::Key(Name::new("k", Span::default()))
}

#[rstest]
#[case::nothing(&[])]
#[case::unclosed(&[Event::StartArray])]
#[case::stray_end(&[Event::End])]
#[case::two_roots(&[Event::Null, Event::Null])]
#[case::key_in_array(&[Event::StartArray, key(), Event::Null, Event::End])]
#[case::no_key_in_object(&[Event::StartObject, Event::Null, Event::End])]
#[case::key_without_value(&[Event::StartObject, key(), Event::End])]
fn the_builder_refuses_what_is_no_tree(#[case] events: &[Event<'static>]) {
    let mut builder = DocumentBuilder::new("");
    events.iter().for_each(|&event| tagnom::Sink::event(&mut builder, event, Span::default()));
    assert_eq!(builder.finish().unwrap_err().kind(), ErrorKind::Structure);
}

#[cfg(feature = "jinxml")]
#[test]
fn spans_and_positions_outlive_the_source() {
    let text = String::from("<é k='v'>\r\n  \"a\\n\": [1]</é>");
    let document = tagnom::jinxml::parse(&text).unwrap().into_owned();
    let (root, entry) = (document.root(), document.root().get("a\n").unwrap());
    let spans = [
        root.span(),
        root.name_span().unwrap(),
        root.attribute("k").unwrap().span(),
        entry.key_span().unwrap(),
        entry.span(),
    ];
    assert_eq!(spans.map(|span| &text.as_str()[span]), [&text, "é", "'v'", "\"a\\n\"", "[1]"]);
    drop(text);
    assert_eq!(entry.position().unwrap().to_string(), "2:10");
}

#[test]
#[cfg(feature = "std")]
fn a_cloned_error_keeps_its_source() {
    let error = tagnom::Error::from(std::io::Error::from(std::io::ErrorKind::TimedOut)).clone();
    let source = std::error::Error::source(&error).unwrap().downcast_ref::<std::io::Error>();
    assert_eq!(source.map(std::io::Error::kind), Some(std::io::ErrorKind::TimedOut));
}
