//! Making documents in code.

use alloc::string::String;

use super::store::{Key, NONE};
use super::{Document, Node, Number, Tape};
use crate::{Event, Name, Sink, Span};

impl Document<'static> {
    /// A document whose root is `value`: an [`Element`], an [`Array`], an [`Object`], a string, a
    /// number, a `bool`, `()` for null, or a copy of a [`Node`] from any document.
    ///
    /// ```
    /// use tagnom::{Array, Document, Element};
    ///
    /// let document = Document::new(
    ///     Element::new("chart").attribute("size", Array::from_iter([4, 3])).child("Sales"),
    /// );
    /// assert_eq!(document.root().text(), "Sales");
    /// ```
    pub fn new(value: impl Into<Self>) -> Self {
        let mut document = value.into();
        document.resolve_inserted(document.root);
        document
    }

    /// An XML comment, to insert in another document.
    pub fn comment(text: &str) -> Self {
        Self::of(Event::Comment(text))
    }

    /// A Mark pragma.
    pub fn pragma(text: &str) -> Self {
        Self::of(Event::Pragma(text))
    }

    /// A symbol of Mark 1.0.
    pub fn symbol(text: &str) -> Self {
        Self::of(Event::Symbol(text))
    }

    /// A datetime of Mark 1.0. The writer checks its text.
    pub fn datetime(text: &str) -> Self {
        Self::of(Event::Datetime(text))
    }

    /// A decimal of Mark 1.0.
    pub fn decimal(number: Number<'_>) -> Self {
        Self::of(Event::Decimal(number))
    }

    /// An XML processing instruction, to insert in another document.
    pub fn instruction(target: &str, data: &str) -> Self {
        Self::of(Event::Instruction { target, data })
    }

    /// A variable of the JinXML draft.
    pub fn variable(name: &str) -> Self {
        Self::of(Event::Variable(name))
    }

    /// A reference to an XML entity, to insert in a document whose DOCTYPE allows it.
    pub fn entity(name: &str) -> Self {
        Self::of(Event::Entity(name))
    }

    pub(super) fn of(event: Event<'_>) -> Self {
        let mut tape = Tape::new("");
        tape.event(event, Span::default());
        if event.opens() {
            tape.event(Event::End, Span::default());
        }
        tape.finish()
    }

    fn with_member(mut self, key: Option<&str>, value: Document<'_>) -> Self {
        let key = key.map_or(Key::ABSENT, |key| self.new_key(key, false));
        let last = self.store.last(self.store.record(self.root));
        self.graft(value.root(), key, self.root, last);
        self
    }
}

/// An element under construction. See [`Document::new`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Element(Document<'static>);

impl Element {
    /// An empty element.
    pub fn new(name: &str) -> Self {
        Self(Document::of(Event::StartElement(Name::new(name, Span::default()))))
    }

    /// Adds an attribute after the others. A repeated key is kept, as JinXML allows.
    pub fn attribute<'v>(mut self, key: &str, value: impl Into<Document<'v>>) -> Self {
        self.0.add_attribute(self.0.root, key, value.into().root());
        self
    }

    /// Adds a child. Text is a string child.
    pub fn child<'v>(self, value: impl Into<Document<'v>>) -> Self {
        Self(self.0.with_member(None, value.into()))
    }

    /// Adds a child for each value.
    pub fn children<'v>(self, values: impl IntoIterator<Item: Into<Document<'v>>>) -> Self {
        values.into_iter().fold(self, Self::child)
    }

    /// Adds a child under a key, as JinXML allows.
    pub fn entry<'v>(self, key: &str, value: impl Into<Document<'v>>) -> Self {
        Self(self.0.with_member(Some(key), value.into()))
    }
}

/// An array under construction. See [`Document::new`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Array(Document<'static>);

impl Array {
    /// An empty array.
    pub fn new() -> Self {
        Self(Document::of(Event::StartArray))
    }

    /// Adds an item.
    pub fn item<'v>(self, value: impl Into<Document<'v>>) -> Self {
        Self(self.0.with_member(None, value.into()))
    }
}

impl<'v, V: Into<Document<'v>>> FromIterator<V> for Array {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        values.into_iter().fold(Self::new(), Self::item)
    }
}

/// An object under construction. See [`Document::new`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Object(Document<'static>);

impl Object {
    /// An empty object.
    pub fn new() -> Self {
        Self(Document::of(Event::StartObject))
    }

    /// Adds an entry after the others. A repeated key is kept.
    pub fn entry<'v>(self, key: &str, value: impl Into<Document<'v>>) -> Self {
        Self(self.0.with_member(Some(key), value.into()))
    }
}

impl<'v, K: AsRef<str>, V: Into<Document<'v>>> FromIterator<(K, V)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        entries
            .into_iter()
            .fold(Self::new(), |object, (key, value)| object.entry(key.as_ref(), value))
    }
}

impl Default for Array {
    fn default() -> Self {
        Self::new()
    }
}

impl Default for Object {
    fn default() -> Self {
        Self::new()
    }
}

/// Copies the subtree. An element is given the namespace declarations that it needs from above.
impl From<Node<'_>> for Document<'static> {
    fn from(node: Node<'_>) -> Self {
        let mut copy = Self::of(Event::Null);
        copy.store.unlink(copy.root);
        copy.root = copy.graft(node, Key::ABSENT, NONE, NONE);
        copy.conventions = node.document.conventions;
        copy.declare_namespaces(&node.missing_declarations());
        copy.resolve_inserted(copy.root);
        copy
    }
}

impl Document<'_> {
    /// Adds the `xmlns` attributes that a document needs because it was cut out of a larger one.
    pub(crate) fn declare_namespaces(&mut self, missing: &[(String, String)]) {
        for (key, uri) in missing {
            self.add_attribute(self.root, key, Document::from(uri).root());
        }
        if !missing.is_empty() {
            self.resolve_namespaces(self.root);
        }
    }
}

macro_rules! documents_from {
    ($value:pat => $document:expr; $($source:ty),+) => {$(
        impl From<$source> for Document<'static> {
            fn from($value: $source) -> Self {
                $document
            }
        }
    )+};
}

documents_from!(built => built.0; Element, Array, Object);
documents_from!(() => Self::of(Event::Null); ());
documents_from!(value => Self::of(Event::Bool(value)); bool);
documents_from!(text => Self::of(Event::String(text)); &str, &String);
documents_from!(text => text.as_str().into(); String);
documents_from!(number => Self::of(Event::Number(number)); Number<'_>);
documents_from!(value => Number::from_float(&mut zmij::Buffer::new(), value).into(); f32, f64);
documents_from!(
    value => Number::recognised(itoa::Buffer::new().format(value)).into();
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

#[cfg(feature = "binary")]
impl Document<'static> {
    /// A binary of Mark.
    pub fn binary(bytes: &[u8]) -> Self {
        Self::of(Event::Binary(super::Binary(&base64::Engine::encode(
            &base64::prelude::BASE64_STANDARD,
            bytes,
        ))))
    }
}
