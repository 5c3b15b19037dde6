//! Turns the kinds that only later Mark has into strings, numbers and arrays.

use alloc::vec::Vec;

use super::{Note, NoteKind, Target};
use crate::model::{Edge, Kind, Tape};
use crate::{Document, Event, Node, Sink, Span};

/// A copy with the same spans, or `None` if `target` has every kind in the document.
pub(super) fn simplified<'a>(
    document: &'a Document<'_>,
    target: Target,
    notes: &mut Vec<Note>,
) -> Option<Document<'a>> {
    let is_lacking = |node: Node<'_>| match (node.kind(), target) {
        (_, Target::Mark { has_all_kinds: true, .. })
        | (Kind::Binary, Target::Mark { has_binaries: true, .. }) => false,
        (kind, _) => matches!(
            kind,
            Kind::Binary | Kind::Symbol | Kind::Datetime | Kind::Decimal | Kind::List
        ),
    };
    document.root().subtree().find(|&node| is_lacking(node))?;
    let mut tape = Tape::new(document.source());
    for edge in document.nodes().flat_map(Node::walk) {
        let (Edge::Enter(node) | Edge::Leave(node)) = edge;
        let span = Span::from(node.range());
        let event = match (edge, node.event()) {
            (Edge::Leave(_), _) => Event::End,
            (_, event) if !is_lacking(node) => event.without_span(),
            (_, event) => {
                notes.push(Note { kind: NoteKind::KindChanged, span: node.written_at() });
                match event {
                    Event::Decimal(number) => Event::Number(number),
                    Event::StartList => Event::StartArray,
                    _ => Event::String(node.raw_text()),
                }
            }
        };
        if let (Edge::Enter(_), Some(key)) = (edge, node.key_event()) {
            tape.event(key.without_span(), span);
        }
        tape.event(event, span);
    }
    let mut copy = tape.finish().starting_at(document.origin());
    copy.conventions = document.conventions;
    Some(copy)
}
