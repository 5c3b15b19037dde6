//! What serde_json passes as text: a `RawValue`, and a `Number` of arbitrary precision.

use super::internals::{PRECISE_NUMBER, RAW_VALUE};
use crate::combinators::{Fault, NumberSyntax, identifier, is_space, json_string, number};
use crate::read::literal::reserved;
use crate::{DocumentBuilder, Error, ErrorKind, Event, Name, Node, Sink, Span};

/// Whether a struct of this name holds JSON in its one field.
pub(super) fn is_marker(name: &str) -> bool {
    matches!(name, RAW_VALUE | PRECISE_NUMBER)
}

/// The text of a node, for a `RawValue`. That trusts it, so it must be plain JSON, and still what the
/// node holds.
pub(super) fn text_of(node: Node<'_>) -> Result<&str, Error> {
    let is_same = |text: &&str| {
        let mut builder = DocumentBuilder::new(text);
        let give = |event: Event<'_>| {
            builder.event(event, Span::default());
            Ok(())
        };
        replay(text, give).is_ok() && builder.finish().is_ok_and(|copy| copy.root() == node)
    };
    let text = node.written_at().and_then(|span| node.document.source().get(span.range()));
    text.filter(is_same).ok_or_else(not_json)
}

fn not_json() -> Error {
    Error::plain(ErrorKind::Data, "a `RawValue` needs text that is plain JSON")
        .with_hint("a `tagnom::serde::Subtree` holds any node")
}

/// Gives the events of a text of JSON. `give` must check that they form a tree.
pub(super) fn replay(
    text: &str,
    mut give: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let refusal = |error: nom::Err<Fault<&str>>| Error::from_nom(text, error);
    let mut rest = text;
    // What must stand before the next value or key.
    let mut separator = "";
    loop {
        rest = rest.trim_start_matches(is_space);
        if !rest.is_empty() && !rest.starts_with([']', '}']) {
            rest = rest.strip_prefix(separator).ok_or_else(not_json)?.trim_start_matches(is_space);
            if rest.starts_with([']', '}']) {
                return Err(not_json());
            }
        }
        let (string, event);
        (rest, event) = match rest.as_bytes().first() {
            None => return Ok(()),
            Some(b'[') => (&rest[1..], Event::StartArray),
            Some(b'{') => (&rest[1..], Event::StartObject),
            Some(b']' | b'}') => (&rest[1..], Event::End),
            Some(b'"') => {
                (rest, string) = json_string(rest).map_err(refusal)?;
                let is_key = rest.trim_start_matches(is_space).starts_with(':');
                (
                    rest,
                    if is_key {
                        Event::Key(Name::new(&string, Span::default()))
                    } else {
                        Event::String(&string)
                    },
                )
            }
            _ => match identifier::<_, Fault<_>>(char::is_alphabetic, char::is_alphabetic)(rest)
                .ok()
                .and_then(|(after, word)| Some((after, reserved(word)?)))
            {
                Some(literal) => literal,
                None => number(NumberSyntax::JSON)(rest)
                    .map(|(after, number)| (after, Event::Number(number)))
                    .map_err(refusal)?,
            },
        };
        separator = match event {
            Event::Key(_) => ":",
            Event::StartArray | Event::StartObject => "",
            _ => ",",
        };
        give(event)?;
    }
}
