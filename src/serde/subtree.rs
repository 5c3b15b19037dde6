//! A field that holds a tree.
//!
//! To and from tagnom's own deserializers and serializers a tree passes as flat bytes, so that it
//! may hold any node and be of any depth. Other formats see arrays, objects and scalars.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::packed::{EXPECTED, EXPECTED_INSIDE, Packed, TOKEN, pack, unpack};
use super::ser::is_own;
use crate::model::{Kind, Tape};
use crate::{Document, Error, Event, Name, Node, Number, Sink, Span, Value};

/// How deep a tree may be for another format, which recurses. A stored [`Document`] takes two
/// levels for each of serde's 128, and three around them.
const MAX_FOREIGN_DEPTH: usize = 2 * 128 + 3;

/// A field that keeps its part of the input as a tree, to look at or to read into a type later.
///
/// It is written as it is, so a dialect that can't hold it gives an error. Its nodes have no spans;
/// a [`Spanned`](super::Spanned) around it has the root's.
///
/// ```
/// # #[cfg(feature = "xml")] {
/// #[derive(serde::Deserialize)]
/// struct Post {
///     body: tagnom::serde::Subtree,
/// }
///
/// let post: Post = tagnom::xml::from_str("<post><body>Go <i>on</i></body></post>")?;
/// assert_eq!(tagnom::xml::write(post.body.root())?, "<body>Go <i>on</i></body>");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subtree(Document<'static>);

impl Subtree {
    /// The node that the field matched.
    pub fn root(&self) -> Node<'_> {
        self.0.root()
    }

    /// The same, as a document to edit.
    pub fn into_document(self) -> Document<'static> {
        self.0
    }
}

impl From<Document<'static>> for Subtree {
    fn from(document: Document<'static>) -> Self {
        Self(document)
    }
}

impl Serialize for Subtree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if is_own::<S>() {
            return serializer.serialize_newtype_struct(TOKEN, &Packed(pack(self.root())));
        }
        Foreign { node: self.root(), depth: 0 }.serialize(serializer)
    }
}

fn too_deep() -> String {
    Error::too_deep_for_serde(128).as_reason().to_string()
}

/// A node on its way to another format.
struct Foreign<'a> {
    node: Node<'a>,
    depth: usize,
}

impl Serialize for Foreign<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inner = |node| Self { node, depth: self.depth + 1 };
        if self.depth >= MAX_FOREIGN_DEPTH && matches!(self.node.kind(), Kind::Array | Kind::Object)
        {
            return Err(ser::Error::custom(too_deep()));
        }
        match self.node.value() {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(value) => serializer.serialize_bool(value),
            Value::Number(number) => match (number.as_str().parse(), number.as_str().parse()) {
                (Ok(value), _) => serializer.serialize_u64(value),
                (_, Ok(value @ ..0)) => serializer.serialize_i64(value),
                _ => serializer.serialize_f64(number.as_f64()),
            },
            Value::String(text) => serializer.serialize_str(text),
            Value::Array(items) => serializer.collect_seq(items.map(inner).collect::<Vec<_>>()),
            Value::Object(entries) => serializer.collect_map(
                entries
                    .map(|entry| (entry.key().unwrap_or_default(), inner(entry)))
                    .collect::<Vec<_>>(),
            ),
            _ => Err(ser::Error::custom(format_args!(
                "serde has no form for {}; convert the tree to JSON first",
                self.node.describe()
            ))),
        }
    }
}

impl<'de> Deserialize<'de> for Subtree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TOKEN, SubtreeVisitor).map(Self)
    }
}

pub(super) struct SubtreeVisitor;

impl<'de> Visitor<'de> for SubtreeVisitor {
    type Value = Document<'static>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a tree")
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        unpack(bytes).ok_or_else(|| E::invalid_type(de::Unexpected::Bytes(bytes), &self))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        let mut tape = Tape::new("");
        let unpacked = Copier { tape: &mut tape, depth: 0 }.deserialize(deserializer)?;
        Ok(unpacked.unwrap_or_else(|| tape.finish()))
    }
}

/// Copies one value from another format. From serde's buffer a packed tree may come, which it gives.
struct Copier<'t> {
    tape: &'t mut Tape<'static>,
    depth: usize,
}

type Unpacked = Option<Document<'static>>;

impl Copier<'_> {
    fn give<E: de::Error>(&mut self, event: Event<'_>) -> Result<Unpacked, E> {
        if event.opens() && self.depth >= MAX_FOREIGN_DEPTH {
            return Err(E::custom(too_deep()));
        }
        self.tape.event(event, Span::default());
        Ok(None)
    }

    fn inner(&mut self) -> Copier<'_> {
        Copier { tape: self.tape, depth: self.depth + 1 }
    }
}

impl<'de> DeserializeSeed<'de> for Copier<'_> {
    type Value = Unpacked;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Unpacked, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! copy_scalars {
    ($($method:ident($($value:ident: $kind:ty)?) => $event:expr;)+) => {$(
        fn $method<E: de::Error>(mut self $(, $value: $kind)?) -> Result<Unpacked, E> {
            self.give($event)
        }
    )+};
}

impl<'de> Visitor<'de> for Copier<'_> {
    type Value = Unpacked;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.depth == 0 { EXPECTED } else { EXPECTED_INSIDE })
    }

    copy_scalars! {
        visit_unit() => Event::Null;
        visit_none() => Event::Null;
        visit_bool(value: bool) => Event::Bool(value);
        visit_i64(value: i64) => Event::Number(Number::recognised(itoa::Buffer::new().format(value)));
        visit_u64(value: u64) => Event::Number(Number::recognised(itoa::Buffer::new().format(value)));
        visit_f64(value: f64) => Event::Number(Number::from_float(&mut zmij::Buffer::new(), value));
        visit_str(text: &str) => Event::String(text);
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Unpacked, E> {
        let tree = unpack(bytes).filter(|_| self.depth == 0).map(Some);
        tree.ok_or_else(|| E::invalid_type(de::Unexpected::Bytes(bytes), &self))
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Unpacked, D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Unpacked, A::Error> {
        self.give(Event::StartArray)?;
        while items.next_element_seed(self.inner())?.is_some() {}
        self.give(Event::End)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Unpacked, A::Error> {
        self.give(Event::StartObject)?;
        while let Some(key) = entries.next_key::<String>()? {
            self.give(Event::Key(Name::new(&key, Span::default())))?;
            entries.next_value_seed(self.inner())?;
        }
        self.give(Event::End)
    }
}
