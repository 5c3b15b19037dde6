//! A whole [`Document`] in the form that `tagnom tree --json` prints.

use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::HashMap;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::packed::{self, Packed, pack};
use super::subtree::SubtreeVisitor;
use super::{Subtree, from_node, to_document};

use crate::model::{Conventions, Edge, Kind, NamespaceMode, Tape};

use crate::error::position::Locator;
use crate::{
    Declaration, Doctype, Document, DocumentBuilder, Error, ErrorKind, Event, Name, Node, Number,
    Object, Sink, Span,
};

const FORMAT: u64 = 1;

/// Writes `{"format": 1, "nodes": […]}`, with `declaration` and `doctype` where there are any. To
/// write the document's own values in a field, use a [`Subtree`]. A binary format, such as bincode,
/// postcard or CBOR, gets the same packed into bytes.
impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = store(self).map_err(ser::Error::custom)?;
        if serializer.is_human_readable() {
            return Subtree::from(stored).serialize(serializer);
        }
        let mut fields = serializer.serialize_struct("Document", BINARY_FIELDS.len())?;
        fields.serialize_field(BINARY_FIELDS[0], &FORMAT)?;
        fields.serialize_field(BINARY_FIELDS[1], &Packed(pack(stored.root())))?;
        fields.end()
    }
}

/// Reads what [`Serialize`] wrote, in this release or an earlier one. The nodes have their spans, but
/// no source for lines and columns.
impl<'de> Deserialize<'de> for Document<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = if deserializer.is_human_readable() {
            deserializer.deserialize_newtype_struct(packed::TOKEN, SubtreeVisitor)?
        } else {
            deserializer.deserialize_struct("Document", BINARY_FIELDS, BinaryVisitor)?
        };
        load(stored.root()).map_err(|error| de::Error::custom(error.as_reason()))
    }
}

/// bincode and postcard can't say what comes next, so a binary format gets the stored form packed.
const BINARY_FIELDS: &[&str] = &["format", "packed"];

struct BinaryVisitor;

impl<'de> de::DeserializeSeed<'de> for BinaryVisitor {
    type Value = Document<'static>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_byte_buf(SubtreeVisitor)
    }
}

impl<'de> de::Visitor<'de> for BinaryVisitor {
    type Value = Document<'static>;

    fn expecting(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("a stored document")
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        fields.next_element::<u64>()?;
        fields.next_element_seed(self)?.ok_or_else(|| de::Error::missing_field(BINARY_FIELDS[1]))
    }

    /// A format with keys, such as CBOR, may also hold the stored form as it is.
    fn visit_map<A: de::MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let mut entries = Object::new();
        let mut unpacked = None;
        while let Some(key) = fields.next_key::<alloc::string::String>()? {
            if key == BINARY_FIELDS[1] {
                unpacked = Some(fields.next_value_seed(Self)?);
            } else {
                entries = entries.entry(&key, fields.next_value::<Subtree>()?.into_document());
            }
        }
        Ok(unpacked.unwrap_or_else(|| entries.into()))
    }
}

struct Storer(Tape<'static>);

impl Storer {
    fn give(&mut self, event: Event<'_>) {
        self.0.event(event, Span::default());
    }

    fn entry(&mut self, key: &str, event: Event<'_>) {
        self.give(Event::Key(Name::new(key, Span::default())));
        self.give(event);
    }

    fn typed_entry(&mut self, key: &str, value: Option<&impl Serialize>) -> Result<(), Error> {
        if let Some(value) = value {
            self.give(Event::Key(Name::new(key, Span::default())));
            to_document(value)?.root().emit(&mut self.0);
        }
        Ok(())
    }

    /// Leaves a container's first list open.
    fn start(&mut self, node: Node<'_>) {
        let text = || Some(Event::String(node.raw_text()));
        let (kind, name, value) = match node.kind() {
            Kind::Null => ("null", None, None),
            Kind::False | Kind::True => ("bool", None, Some(node.event())),
            Kind::Number => ("number", None, text()),
            Kind::String => ("string", None, text()),
            Kind::Comment => ("comment", None, text()),
            Kind::Pragma => ("pragma", None, text()),
            Kind::Instruction => ("instruction", node.name(), text()),
            Kind::Variable => ("variable", Some(node.raw_text()), None),
            Kind::Entity => ("entity", Some(node.raw_text()), None),
            Kind::Binary => ("binary", None, text()),
            Kind::Symbol => ("symbol", None, text()),
            Kind::Datetime => ("datetime", None, text()),
            Kind::Decimal => ("decimal", None, text()),
            Kind::List => ("list", None, None),
            Kind::Array => ("array", None, None),
            Kind::Object => ("object", None, None),
            Kind::Element => ("element", node.name(), None),
        };
        self.give(Event::StartObject);
        self.entry("kind", Event::String(kind));
        self.entry("span", Event::StartArray);
        for offset in [node.span().start, node.span().end] {
            self.give(Event::Number(Number::recognised(itoa::Buffer::new().format(offset))));
        }
        self.give(Event::End);
        for (key, text) in [("key", node.key()), ("name", name), ("namespace", node.namespace())] {
            text.inspect(|text| self.entry(key, Event::String(text)));
        }
        value.inspect(|&value| self.entry("value", value));
        match node.kind() {
            Kind::Element => self.entry("attributes", Event::StartArray),
            Kind::List | Kind::Array | Kind::Object => self.entry("children", Event::StartArray),
            _ => self.give(Event::End),
        }
    }

    fn turn_to_children(&mut self) {
        self.give(Event::End);
        self.entry("children", Event::StartArray);
    }
}

fn store(document: &Document<'_>) -> Result<Document<'static>, Error> {
    let mut out = Storer(Tape::new(""));
    out.give(Event::StartObject);
    out.typed_entry("format", Some(&FORMAT))?;
    let Conventions { multimaps, joins_text, is_all_text, .. } = document.conventions;
    out.typed_entry("all_text", Some(&true).filter(|_| is_all_text))?;
    out.typed_entry("multimaps", Some(&true).filter(|_| multimaps))?;
    let is_loose = |node: Node<'_>| {
        node.is_text()
            && (node.raw_text().is_empty() || node.previous_sibling().is_some_and(Node::is_text))
    };
    out.typed_entry(
        "joins_text",
        Some(&true).filter(|_| joins_text && document.root().subtree().any(is_loose)),
    )?;
    out.typed_entry("declaration", document.declaration())?;
    out.typed_entry("doctype", document.doctype())?;
    out.entry("nodes", Event::StartArray);
    for edge in document.nodes().flat_map(Node::walk) {
        match edge {
            Edge::Enter(node) => {
                let is_in_element =
                    node.parent().is_some_and(|parent| parent.kind() == Kind::Element);
                if is_in_element && !node.is_attribute() && node.previous_sibling().is_none() {
                    out.turn_to_children();
                }
                out.start(node);
            }
            Edge::Leave(node) => {
                if node.kind() == Kind::Element && node.children().is_empty() {
                    out.turn_to_children();
                }
                out.give(Event::End);
                out.give(Event::End);
            }
        }
    }
    out.give(Event::End);
    out.give(Event::End);
    Ok(out.0.finish())
}

fn damaged(what: &str) -> Error {
    Error::plain(ErrorKind::Data, format!("a stored document needs {what}"))
}

fn field<'a>(node: Node<'a>, key: &str) -> Option<Node<'a>> {
    node.get(key).filter(|value| !value.is_null())
}

fn text<'a>(node: Node<'a>, key: &str) -> Result<Option<&'a str>, Error> {
    field(node, key)
        .map(|value| value.as_str().ok_or_else(|| damaged(&format!("a string under `{key}`"))))
        .transpose()
}

fn list<'a>(
    node: Node<'a>,
    key: &str,
) -> Result<impl DoubleEndedIterator<Item = Node<'a>> + use<'a>, Error> {
    match field(node, key) {
        Some(list) if list.kind() != Kind::Array => Err(damaged(&format!("a list under `{key}`"))),
        list => Ok(list.into_iter().flat_map(Node::children)),
    }
}

fn span(node: Node<'_>) -> Result<Span, Error> {
    let (start, end) = field(node, "span").map(from_node).transpose()?.unwrap_or_default();
    Ok(Span { start, end })
}

enum Task<'a> {
    Node { stored: Node<'a>, is_attribute: bool },
    End(Span),
}

struct Loader<'a> {
    builder: DocumentBuilder<'static>,
    namespaces: HashMap<&'a str, Arc<str>>,
    /// What the spans are made relative to.
    base: u64,
}

impl<'a> Loader<'a> {
    fn subtree(&mut self, top: Node<'a>) -> Result<(), Error> {
        let mut tasks = alloc::vec![Task::Node { stored: top, is_attribute: false }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Node { stored, is_attribute } => {
                    self.start(stored, is_attribute, &mut tasks)?
                }
                Task::End(span) => self.builder.push(Event::End, span)?,
            }
        }
        Ok(())
    }

    fn start(
        &mut self,
        stored: Node<'a>,
        is_attribute: bool,
        tasks: &mut Vec<Task<'a>>,
    ) -> Result<(), Error> {
        let needed =
            |key: &str| text(stored, key)?.ok_or_else(|| damaged(&format!("`{key}` in this node")));
        let span = span(stored).map(|span| Span {
            start: span.start.saturating_sub(self.base),
            end: span.end.saturating_sub(self.base),
        })?;
        let namespace = text(stored, "namespace")?
            .map(|uri| &*self.namespaces.entry(uri).or_insert_with(|| uri.into()));
        let name = |text| Name { text, span: Span::default(), namespace };
        let event = match needed("kind")? {
            "null" => Event::Null,
            "bool" => Event::Bool(
                stored
                    .get("value")
                    .and_then(Node::as_bool)
                    .ok_or_else(|| damaged("a boolean `value`"))?,
            ),
            "number" => Event::Number(
                Number::new(needed("value")?)
                    .ok_or_else(|| damaged("a number's text in `value`"))?,
            ),
            "string" => Event::String(needed("value")?),
            "comment" => Event::Comment(needed("value")?),
            "pragma" => Event::Pragma(needed("value")?),
            "instruction" => Event::Instruction { target: needed("name")?, data: needed("value")? },
            "variable" => Event::Variable(needed("name")?),
            "entity" => Event::Entity(needed("name")?),
            "binary" => Event::Binary(
                crate::Binary::new(needed("value")?)
                    .ok_or_else(|| damaged("padded base64 in `value`"))?,
            ),
            "symbol" => Event::Symbol(needed("value")?),
            "datetime" => Event::Datetime(needed("value")?),
            "decimal" => Event::Decimal(
                Number::new(needed("value")?)
                    .ok_or_else(|| damaged("a number's text in `value`"))?,
            ),
            "list" => Event::StartList,
            "array" => Event::StartArray,
            "object" => Event::StartObject,
            "element" => Event::StartElement(name(needed("name")?)),
            _ => return Err(damaged("a known `kind`")),
        };
        if is_attribute {
            let key = name(needed("key")?);
            let namespace = key.namespace.filter(|_| !matches!(event, Event::StartElement(_)));
            self.builder.push(Event::Attribute(Name { namespace, ..key }), span)?;
        } else if let Some(key) = text(stored, "key")? {
            self.builder.push(Event::Key(Name::new(key, Span::default())), span)?;
        }
        self.builder.push(event, span)?;
        let known = tasks.len();
        tasks.extend(event.opens().then_some(Task::End(span)));
        for (key, is_attribute) in [("children", false), ("attributes", true)] {
            tasks
                .extend(list(stored, key)?.rev().map(|stored| Task::Node { stored, is_attribute }));
        }
        if event.opens() || tasks.len() == known {
            Ok(())
        } else {
            Err(damaged("a container for its `children`"))
        }
    }
}

fn load(stored: Node<'_>) -> Result<Document<'static>, Error> {
    match stored.get("format").and_then(Node::as_u64) {
        Some(FORMAT) => {}
        Some(other) => {
            return Err(Error::plain(
                ErrorKind::Unsupported,
                format!("this release reads format {FORMAT} of stored documents, not {other}"),
            ));
        }
        None => return Err(damaged("a `format`; to read any text into a tree, use `parse`")),
    }
    // A record from far into a stream has spans that a document can only hold as relative ones.
    let first = list(stored, "nodes")?.next().map(span).transpose()?.unwrap_or_default();
    let base = if first.end > Document::MAX_INPUT { first.start } else { 0 };
    let builder = DocumentBuilder::new("").max_depth(usize::MAX);
    let mut loader = Loader { builder, namespaces: HashMap::new(), base };
    if let Some(declaration) = field(stored, "declaration") {
        loader
            .builder
            .push(Event::Declaration(&from_node::<Declaration>(declaration)?), Span::default())?;
    }
    let mut doctype = field(stored, "doctype").map(from_node::<Doctype>).transpose()?;
    for (position, node) in list(stored, "nodes")?.enumerate() {
        let is_remark = matches!(text(node, "kind")?, Some("comment" | "instruction"));
        if let Some(doctype) = doctype.take_if(|doctype| doctype.position <= position || !is_remark)
        {
            loader.builder.push(Event::Doctype(&doctype), Span::default())?;
        }
        loader.subtree(node)?;
    }
    let mut origin = Locator::START;
    origin.offset = base.min(u64::MAX - Document::MAX_INPUT);
    let mut document = loader.builder.finish_with_any_root()?.starting_at(origin);
    let is_set = |key: &str| stored.get(key).and_then(Node::as_bool) == Some(true);
    let namespaces =
        match document.root().subtree().find(|node| node.declarations().next().is_some()) {
            Some(element) if element.attributes().all(|key| key.namespace().is_none()) => {
                NamespaceMode::Off
            }
            Some(_) => NamespaceMode::Resolved,
            None => NamespaceMode::Inherited,
        };
    document.conventions = Conventions {
        keeps_strings_apart: false,
        multimaps: is_set("multimaps"),
        namespaces,
        joins_text: is_set("joins_text"),
        is_all_text: is_set("all_text"),
    };
    Ok(document)
}
