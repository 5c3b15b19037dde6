//! A tree as flat bytes, the form in which it passes through serde.

use alloc::vec::Vec;

use serde::{Serialize, Serializer};

use crate::model::{Conventions, NamespaceMode};
use crate::{Document, DocumentBuilder, Event, Name, Node, Number, Span};

/// The name of a newtype that holds a packed tree.
pub(super) const TOKEN: &str = "$tagnom::Subtree";

/// What a `Subtree` says that it wants from another deserializer, and for each of its members.
pub(super) const EXPECTED: &str = "a tree of values that JSON could hold";
pub(super) const EXPECTED_INSIDE: &str = "a value that JSON could hold";

const MODES: [NamespaceMode; 3] =
    [NamespaceMode::Inherited, NamespaceMode::Resolved, NamespaceMode::Off];

/// Three bytes of conventions, and for each event a letter and two texts, each after its length in
/// LEB128. Binary formats store a [`Document`] so, and the layout must therefore stay.
pub(super) fn pack(node: Node<'_>) -> Vec<u8> {
    let Conventions { multimaps, namespaces, joins_text, is_all_text, .. } =
        node.document.conventions;
    let mut bytes = alloc::vec![
        u8::from(multimaps) | u8::from(is_all_text) << 1,
        MODES.iter().position(|&mode| mode == namespaces).unwrap_or(0) as u8,
        u8::from(joins_text)
    ];
    let standing_alone = (!node.missing_declarations().is_empty()).then(|| Document::from(node));
    standing_alone.as_ref().map_or(node, Document::root).emit(&mut |event: Event<'_>, _| {
        let (letter, first, second) = match event {
            Event::Bool(value) => (if value { b't' } else { b'f' }, "", ""),
            Event::Number(number) => (b'#', number.as_str(), ""),
            Event::String(text) => (b's', text, ""),
            Event::Comment(text) => (b'c', text, ""),
            Event::Pragma(text) => (b'p', text, ""),
            Event::Instruction { target, data } => (b'?', target, data),
            Event::Variable(name) => (b'v', name, ""),
            Event::Entity(name) => (b'&', name, ""),
            Event::Binary(binary) => (b'b', binary.0, ""),
            Event::Symbol(text) => (b'y', text, ""),
            Event::Datetime(text) => (b'd', text, ""),
            Event::Decimal(number) => (b'm', number.as_str(), ""),
            Event::StartList => (b'(', "", ""),
            Event::StartArray => (b'[', "", ""),
            Event::StartObject => (b'{', "", ""),
            Event::StartElement(name) => (b'<', name.text, ""),
            Event::End => (b'/', "", ""),
            Event::Key(name) => (b':', name.text, ""),
            Event::Attribute(name) => (b'@', name.text, ""),
            Event::Null | Event::Declaration(_) | Event::Doctype(_) => (b'n', "", ""),
        };
        bytes.push(letter);
        for text in [first, second] {
            let mut length = text.len();
            while length >= 0x80 {
                bytes.push(length as u8 | 0x80);
                length >>= 7;
            }
            bytes.extend([length as u8].into_iter().chain(text.bytes()));
        }
    });
    bytes
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let (digits, rest) = bytes.split_at(bytes.iter().take(10).position(|&byte| byte < 0x80)? + 1);
    let add =
        |length: usize, &byte: &u8| length.checked_mul(0x80)?.checked_add((byte & 0x7F).into());
    let text;
    (text, *bytes) = rest.split_at_checked(digits.iter().rev().try_fold(0, add)?)?;
    core::str::from_utf8(text).ok()
}

/// Gives `None` for bytes that did not come from [`pack`].
pub(super) fn unpack(mut bytes: &[u8]) -> Option<Document<'static>> {
    let (&[flags, namespaces, joins_text], rest) = bytes.split_first_chunk()?;
    let namespaces = *MODES.get(usize::from(namespaces))?;
    bytes = rest;
    let mut builder = DocumentBuilder::new("").max_depth(usize::MAX);
    while let Some(&letter) = bytes.split_off_first() {
        let text = take_text(&mut bytes)?;
        let data = take_text(&mut bytes)?;
        let name = Name::new(text, Span::default());
        let event = match letter {
            b'n' => Event::Null,
            b't' | b'f' => Event::Bool(letter == b't'),
            b'#' => Event::Number(Number::new(text)?),
            b's' => Event::String(text),
            b'c' => Event::Comment(text),
            b'p' => Event::Pragma(text),
            b'?' => Event::Instruction { target: text, data },
            b'v' => Event::Variable(text),
            b'&' => Event::Entity(text),
            b'b' => Event::Binary(crate::Binary::new(text)?),
            b'y' => Event::Symbol(text),
            b'd' => Event::Datetime(text),
            b'm' => Event::Decimal(Number::new(text)?),
            b'(' => Event::StartList,
            b'[' => Event::StartArray,
            b'{' => Event::StartObject,
            b'<' => Event::StartElement(name),
            b'/' => Event::End,
            b':' => Event::Key(name),
            b'@' => Event::Attribute(name),
            _ => return None,
        };
        builder.push(event, Span::default()).ok()?;
    }
    let mut document = builder.finish_with_any_root().ok()?;
    document.conventions = Conventions {
        keeps_strings_apart: false,
        multimaps: flags & 1 != 0,
        is_all_text: flags & 2 != 0,
        namespaces,
        joins_text: joins_text != 0,
    };
    Some(Document::new(document))
}

pub(super) struct Packed(pub Vec<u8>);

impl Serialize for Packed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}
