//! The tasks that take more than one call.

use quick_xml::XmlVersion;
use quick_xml::events::Event as Quick;
use sonic_rs::{JsonContainerTrait, JsonValueTrait};
use tagnom::{Event, Node};

pub fn sum_of_numbers(text: &str) -> f64 {
    tagnom::json::parse(text)
        .unwrap()
        .root()
        .descendants()
        .filter_map(Node::as_f64)
        .fold(0.0, |sum, number| sum + number)
}

pub fn sonic_sum_of_numbers(text: &str) -> f64 {
    fn add(sum: f64, value: &sonic_rs::Value) -> f64 {
        if let Some(items) = value.as_array() {
            items.iter().fold(sum, add)
        } else if let Some(entries) = value.as_object() {
            entries.iter().map(|(_, value)| value).fold(sum, add)
        } else {
            value.as_f64().map_or(sum, |number| sum + number)
        }
    }
    add(0.0, &sonic_rs::from_str(text).unwrap())
}

pub fn value(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

pub fn roxmltree(text: &str) -> roxmltree::Document<'_> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).unwrap()
}

/// The length of all names, values and text inside the root.
pub fn event_bytes(text: &str) -> usize {
    let (mut reader, mut bytes) = (tagnom::xml::reader(text), 0);
    while let Some((event, _)) = reader.next_event().unwrap() {
        match event {
            Event::StartElement(name) | Event::Attribute(name) => bytes += name.as_str().len(),
            Event::String(text) => bytes += text.len(),
            _ => {}
        }
    }
    bytes
}

pub fn quick_event_bytes(text: &str) -> usize {
    let (mut reader, mut bytes, mut depth) = (quick_xml::Reader::from_str(text), 0, 0);
    loop {
        let event = reader.read_event().unwrap();
        match &event {
            Quick::Start(tag) | Quick::Empty(tag) => {
                depth += usize::from(matches!(event, Quick::Start(_)));
                bytes += tag.name().as_ref().len();
                for attribute in tag.attributes().map(Result::unwrap) {
                    bytes += attribute.key.as_ref().len()
                        + attribute.normalized_value(XmlVersion::Implicit1_0).unwrap().len();
                }
            }
            Quick::End(_) => depth -= 1,
            Quick::Text(text) if depth > 0 => bytes += text.xml10_content().len(),
            Quick::CData(text) => bytes += text.xml10_content().len(),
            Quick::GeneralRef(reference) => {
                bytes += reference.resolve_char_ref().unwrap().map_or(1, char::len_utf8)
            }
            Quick::Eof => return bytes,
            _ => {}
        }
    }
}
