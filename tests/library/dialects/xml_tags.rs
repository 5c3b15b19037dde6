//! XML's start tags. A tree and a reader take their attributes at once, and a sink after the whole tag.

#![cfg(feature = "xml")]

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use tagnom::{Document, Event, Node, Span, xml};

use crate::common::{events, outcome, seeded};

/// Each element's and attribute's name with its namespace, having checked that all ways to read agree.
fn names(text: &str) -> Option<Vec<String>> {
    let mut given = Vec::new();
    let mut named = Vec::new();
    let verdict = xml::Options::new().parse_into(text, &mut |event: Event<'_>, span: Span| {
        given.push(format!("{event:?} {span:?}"));
        if let Event::StartElement(name) | Event::Attribute(name) = event {
            named.push(format!("{} {}", name.as_str(), name.namespace().unwrap_or("-")));
        }
    });
    let tree = xml::parse(text);
    assert_eq!(tree.as_ref().err().map(|e| e.to_string()), verdict.err().map(|e| e.to_string()));
    assert_eq!(events(xml::reader(text)).ok(), tree.is_ok().then_some(given));
    assert_eq!(names_in(&tree.ok()?), named);
    Some(named)
}

fn names_in(document: &Document<'_>) -> Vec<String> {
    let show = |node: Node<'_>| {
        Some(format!("{} {}", node.name().or(node.key())?, node.namespace().unwrap_or("-")))
    };
    let nodes = document.root().descendants();
    nodes.flat_map(|node| [node].into_iter().chain(node.attributes())).filter_map(show).collect()
}

type Attributes = Vec<(&'static str, &'static str)>;

/// What Namespaces in XML says of one tag, inside the tags `outer`.
fn by_the_rules(name: &str, own: &Attributes, outer: &[Attributes]) -> Option<Vec<String>> {
    let declared = |key: &str| {
        let mut all = own.iter().chain(outer.iter().rev().flatten());
        all.find(|attribute| attribute.0 == key).map(|attribute| attribute.1)
    };
    let uri = |name: &str, default: &'static str| match name.split_once(':') {
        None if name == "xmlns" => Some("http://www.w3.org/2000/xmlns/"),
        None => Some(default),
        Some((_, local)) if local.contains(':') => None,
        Some(("xmlns", _)) => Some("http://www.w3.org/2000/xmlns/"),
        Some(("xml", _)) => Some("http://www.w3.org/XML/1998/namespace"),
        Some((prefix, _)) => declared(&format!("xmlns:{prefix}")),
    };
    let mut names = vec![format!("{name} {}", uri(name, declared("xmlns").unwrap_or("-"))?)];
    let mut seen = std::collections::HashSet::new();
    for (key, _) in own {
        let uri = uri(key, "-")?;
        seen.insert((uri, key.rsplit(':').next())).then_some(())?;
        names.push(format!("{key} {uri}"));
    }
    Some(names)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn names_get_the_namespaces_that_the_rules_give(
        tags in vec(
            (
                select(&["a", "b", "p:a", "q:a"][..]),
                vec(
                    (
                        select(&["x", "y", "p:x", "q:x", "xml:x", "xmlns", "xmlns:p", "xmlns:q"][..]),
                        select(&["u", "v"][..]),
                    ),
                    0..4,
                ),
                any::<bool>(),
            ),
            0..6,
        )
    ) {
        let root = ("r", vec![("xmlns:p", "u")], false);
        let (mut text, mut end_tags) = (String::new(), String::new());
        let mut outer = Vec::new();
        let mut expected = Vec::new();
        for (name, attributes, is_empty) in [root].into_iter().chain(tags) {
            let written: String = attributes.iter().map(|(key, value)| format!(" {key}='{value}'")).collect();
            text += &format!("<{name}{written}{}>", if is_empty { "/" } else { "" });
            expected.push(by_the_rules(name, &attributes, &outer));
            if !is_empty {
                end_tags.insert_str(0, &format!("</{name}>"));
                outer.push(attributes);
            }
        }
        let expected: Option<Vec<_>> = expected.into_iter().collect();
        prop_assert_eq!(names(&(text + &end_tags)), expected.map(|tags| tags.concat()));
    }
}

#[test]
fn any_number_of_namespaces_keep_their_uris() {
    let uri = |index: usize| format!("urn:example:{index}:{}", "x".repeat(40));
    let children: String =
        (0..600).map(|i| format!("<p{i}:e xmlns:p{i}='{}' p{i}:k='' o:k=''/>", uri(i))).collect();
    let found = names(&format!("<r xmlns:o='u'>{children}</r>")).unwrap();
    assert_eq!(found.len(), 2 + 4 * 600);
    for (i, names) in found[2..].chunks(4).enumerate() {
        assert_eq!(names[0], format!("p{i}:e {}", uri(i)));
        assert_eq!(names[2..], [format!("p{i}:k {}", uri(i)), "o:k u".into()]);
    }
    let aliased = format!("<r xmlns:o='u'>{children}<e xmlns:n='u' n:k='' o:k=''/></r>");
    assert_eq!(xml::parse(&aliased).unwrap_err().kind(), tagnom::ErrorKind::DuplicateKey);
    assert_eq!(names(&format!("<r xmlns:o='u'>{children}<p599:e/></r>")), None);
}

#[test]
fn names_of_any_length_are_kept_and_their_end_tags_matched() {
    for length in (1..40).chain(254..258) {
        let name = "n".repeat(length);
        let padding = " ".repeat(20);
        let found = names(&format!("<{name} {name}='v'>t</{name}>{padding}"));
        assert_eq!(found.unwrap(), [format!("{name} -"), format!("{name} -")]);
        for other in [format!("{}m", &name[1..]), format!("{name}n"), name[1..].into()] {
            assert_eq!(names(&format!("<{name}>t</{other}>{padding}")), None);
        }
    }
}

#[rstest]
fn a_repeated_key_is_found_among_any_number(#[values(1, 20, 127, 130, 400)] count: usize) {
    let keys: String = (0..count).map(|index| format!(" k{index}=''")).collect();
    assert_eq!(names(&format!("<a{keys}/>")).unwrap().len(), 1 + count);
    for repeated in [0, count - 1] {
        assert_eq!(names(&format!("<a{keys} k{repeated}=''/>")), None);
    }
}

#[rstest]
#[case::keys_in_an_entity(
    r#"<!DOCTYPE r [<!ENTITY e "<a k1k='' k2k=''/>">]><r>&e;</r>"#,
    r#"<r <a @k1k: "", @k2k: "">>"#
)]
#[case::defaults_of_one_type(
    "<!DOCTYPE r [<!ATTLIST k1k d CDATA 'x' t NMTOKEN #IMPLIED>]><r><k2k t=' a '/><k1k t=' a '/></r>",
    r#"<r <k2k @t: " a ">, <k1k @t: "a", @d: "x">>"#
)]
#[case::an_entity_after_a_plain_attribute(
    "<!DOCTYPE r [<!ENTITY e 'x'>]><r>t<a k='&amp;' l='&e;'/><b/></r>",
    r#"<r "t", <a @k: "&", @l: "x">, <b>>"#
)]
#[case::indentation_after_crlf("<r>\r\n <a/>\r\n</r>", r#"<r "\n ", <a>, "\n">"#)]
fn trees(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(xml::Options::new(), text), expected);
}

#[test]
fn a_parsed_element_keeps_its_name_and_members_through_edits() {
    let mut document = xml::parse("<r xmlns:p='u'><p:a k='1'>t</p:a><b l='2'/></r>").unwrap();
    let [a, b] = [0, 1].map(|index| document.root().children().nth(index).unwrap().id());
    document.set_key(a, "key").unwrap();
    document.replace(b, tagnom::Element::new("c").child("v")).unwrap();
    let keyed = document.root().get("key").unwrap();
    assert_eq!((keyed.name(), keyed.namespace(), &*keyed.text()), (Some("p:a"), Some("u"), "t"));
    assert_eq!(keyed.attribute("k").and_then(Node::as_str), Some("1"));
    let added = keyed.next_sibling().unwrap();
    assert_eq!((added.key(), added.name(), added.attributes().count()), (None, Some("c"), 0));
}
