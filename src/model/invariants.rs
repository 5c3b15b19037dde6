//! What must hold of the store after any edit.

use alloc::vec::Vec;

use super::store::{DETACHED, NONE, Store};
use crate::{Array, Document, Element, Event, Name, Node, Object, Sink, Span};

fn members(store: &Store<'_>, parent: u32) -> Vec<u32> {
    let linked = |id: u32| Some(id).filter(|&id| id != NONE);
    let first = linked(store.first(store.record(parent)));
    core::iter::successors(first, |&id| linked(store.record(id).next)).collect()
}

fn check(document: &Document<'_>) {
    let store = &document.store;
    let mut pending = Vec::from([NONE]);
    while let Some(parent) = pending.pop() {
        let members = members(store, parent);
        for (index, &id) in members.iter().enumerate() {
            assert_eq!(store.record(id).parent, parent);
            assert_eq!(
                store.record(id).previous,
                members[index.checked_sub(1).unwrap_or(members.len() - 1)]
            );
        }
        let is_attribute = |id: &u32| store.record(*id).key().is_attribute();
        assert!(members.is_sorted_by_key(|id| !is_attribute(id)));
        if let Some(tag) = store.tag(store.record(parent)) {
            assert_eq!(
                tag.last_attribute,
                members.iter().copied().rfind(is_attribute).unwrap_or(NONE)
            );
        }
        pending.extend(members);
    }
}

fn sample() -> Document<'static> {
    let entries = Object::new().entry("k", Array::from_iter([1, 2])).entry("l", Array::new());
    Document::new(Element::new("a").attribute("x", 1).attribute("y", 2).child("t").child(entries))
}

#[test]
fn a_tape_links_its_members_in_a_ring() {
    let mut tape = super::Tape::new("");
    sample().root().emit(&mut tape);
    tape.event(Event::Comment("after"), Span::default());
    check(&tape.finish());
}

#[test]
fn links_hold_whichever_node_is_removed_or_replaced() {
    let original = sample();
    for id in original.root().subtree().skip(1).map(Node::id) {
        let mut removed = original.clone();
        let mut replaced = original.clone();
        removed.remove(id).unwrap();
        assert_eq!(removed.store.record(id.index).parent, DETACHED);
        check(&removed);
        replaced.replace(id, Element::new("b").attribute("z", 3)).unwrap();
        check(&replaced);
    }
}

#[test]
fn text_is_found_at_the_span_in_quotes_or_in_a_label() {
    let source = "1 'b' c";
    let mut tape = super::Tape::new(source);
    tape.event(Event::StartArray, Span::from(0..0));
    for (text, range) in [(&source[..1], 0..1), (&source[3..4], 2..5), ("other", 6..7)] {
        tape.event(Event::String(text), Span::from(range));
    }
    tape.event(Event::End, Span::from(7..7));
    let document = tape.finish();
    assert_eq!((&*document.root().text(), document.store.labels.len()), ("1bother", 1));
}

#[test]
fn names_and_text_in_the_source_need_only_records() {
    let source = "<a k='v'>\r\n </a>";
    let uri = alloc::sync::Arc::from("u");
    let name = |at: usize| Name {
        namespace: Some(&uri),
        ..Name::new(&source[at..=at], Span::at(at as u64, 1))
    };
    let mut tape = super::Tape::new(source);
    tape.event(Event::StartElement(name(1)), Span::from(0..9));
    tape.event(Event::Attribute(name(3)), Span::from(3..4));
    tape.event(Event::String(&source[6..7]), Span::from(5..8));
    tape.event(Event::String(&source[10..12]), Span::from(9..12));
    tape.event(Event::End, Span::from(12..16));
    let document = tape.finish();
    check(&document);
    let (root, store) = (document.root(), &document.store);
    assert_eq!((root.name(), root.namespace(), &*root.text()), (Some("a"), Some("u"), "\n "));
    assert!(root.attribute_ns("u", "k").is_some());
    assert_eq!((store.tags.len(), store.labels.len(), store.copies.len()), (0, 0, 0));
}
