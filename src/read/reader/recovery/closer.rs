//! The tokens that end containers.

use alloc::string::String;

use crate::Event;
use crate::combinators::{Fault, is_space, xml_name};
use crate::read::engine::Tags;

/// What ends a container.
#[derive(Clone, PartialEq)]
pub(super) enum Closer {
    Bracket(char),
    EndTag(String),
    /// Nothing that the engine can tell, as for a section of an INI file.
    Unknown,
}

impl Closer {
    /// The one for the container that `event` opens, which was `written` so.
    pub fn of(event: &Event<'_>, written: &str, tags: Tags) -> Self {
        match (written.as_bytes(), event) {
            ([b'[', ..], _) => Self::Bracket(']'),
            ([b'{', ..], _) => Self::Bracket('}'),
            ([b'<', ..], _) if tags == Tags::Brackets => Self::Bracket('>'),
            ([b'<', ..], Event::StartElement(name)) if tags != Tags::None => {
                Self::EndTag(name.text.into())
            }
            ([b'('] | [.., b'(' | b'<'], _) => Self::Bracket(')'),
            _ => Self::Unknown,
        }
    }

    /// The one at the start of `text`, and its length. An end tag may lack its `>`.
    pub fn at(text: &str, tags: Tags) -> Option<(Self, usize)> {
        match (text.as_bytes(), tags) {
            ([b'<', b'/', ..], Tags::AmongText | Tags::AmongValues) => {
                let at_name = text[2..].trim_start_matches([' ', '"', '\'']);
                let (rest, name) = xml_name::<_, Fault<_>>(at_name).unwrap_or((at_name, ""));
                let end =
                    rest.find(['<', '>', '\r', '\n']).filter(|&at| rest[at..].starts_with('>'));
                let length = text.len() - rest.len() + end.map_or(0, |at| at + 1);
                Some((Self::EndTag(name.into()), length))
            }
            // Where this is an error, it is JinXML's `</&>` without its slash.
            ([b'<', b'&', b'>', ..], Tags::AmongValues) => Some((Self::EndTag(String::new()), 3)),
            (_, Tags::AmongText) => None,
            ([bracket @ (b']' | b'}' | b')'), ..], _) | ([bracket @ b'>', ..], Tags::Brackets) => {
                Some((Self::Bracket(char::from(*bracket)), 1))
            }
            _ => None,
        }
    }

    /// Whether both are end tags whose names differ by one character, or in case.
    pub fn resembles(&self, other: &Self) -> bool {
        let (Self::EndTag(one), Self::EndTag(other)) = (self, other) else { return false };
        let is_same = |(one, other): &(u8, u8)| one.eq_ignore_ascii_case(other);
        let head = one.bytes().zip(other.bytes()).take_while(is_same).count();
        let tail = one.bytes().rev().zip(other.bytes().rev()).take_while(is_same).count();
        head + tail > 0 && head + tail + 1 >= one.len().max(other.len())
    }

    /// The one that comes next in `text`, after whitespace or, in XML, any text.
    pub fn next_in(text: &str, tags: Tags) -> Option<Self> {
        let next = text
            .trim_start_matches(|next| is_space(next) || (tags == Tags::AmongText && next != '<'));
        Self::at(next, tags).map(|(closer, _)| closer)
    }
}
