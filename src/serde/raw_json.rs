//! What serde_json passes to a serializer as text: a `RawValue`, and a `Number` of arbitrary precision.

use crate::combinators::{Fault, NumberSyntax, identifier, is_space, json_string, number};
use crate::literal::reserved;
use crate::{Error, Event, Name, Span};

/// Whether a struct of this name holds JSON in its one field.
pub(super) fn is_marker(name: &str) -> bool {
    matches!(name, "$serde_json::private::RawValue" | "$serde_json::private::Number")
}

/// Gives the events of a text that serde_json has checked. `give` must check that they form a tree.
pub(super) fn replay(
    text: &str,
    mut give: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let refusal = |error: nom::Err<Fault<&str>>| Error::from_nom(text, error);
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|next| is_space(next) || next == ',' || next == ':');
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
        give(event)?;
    }
}
