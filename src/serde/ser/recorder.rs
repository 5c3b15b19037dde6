//! Records a value as the tree that serde_json would make of it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde::ser::{self, Error as _, Serialize, Serializer};

use super::{Origin, Shape};
use crate::model::Tape;
use crate::serde::{raw_json, subtree};
use crate::{Document, DocumentBuilder, Error, Event, Name, Number, Sink, Span};

/// What the next value is.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Value,
    Key,
    PackedTree,
    Json,
}

pub(crate) struct Recorder {
    tape: Tape<'static>,
    /// One for each node, if the tree is to become elements.
    origins: Option<Vec<Origin>>,
    upcoming: Origin,
    role: Role,
    /// The latest key of a map, for the path in an error.
    key: String,
    depth: usize,
    max_depth: usize,
    /// Whether a subtree has been edited. See `Conventions`.
    joins_text: bool,
}

impl Recorder {
    pub(super) fn new(max_depth: usize, keeps_origins: bool) -> Self {
        let (origins, upcoming) = (keeps_origins.then(Vec::new), Origin::default());
        Self {
            tape: Tape::new(""),
            origins,
            upcoming,
            role: Role::Value,
            key: String::new(),
            depth: 0,
            joins_text: false,
            max_depth,
        }
    }

    pub(super) fn finish(self) -> Result<(Document<'static>, Vec<Origin>), Error> {
        if self.tape.count() == 0 || self.depth > 0 {
            return Err(Error::custom("the value was not written whole"));
        }
        let mut document = self.tape.finish();
        document.conventions.joins_text = self.joins_text;
        Ok((document, self.origins.unwrap_or_default()))
    }

    fn named(&mut self, type_name: &'static str) -> &mut Self {
        self.upcoming.type_name.get_or_insert(type_name);
        self
    }

    fn key(&mut self, key: &str) {
        self.tape.event(Event::Key(Name::new(key, Span::default())), Span::default());
    }

    fn value(&mut self, event: Event<'_>, shape: Shape) -> Result<(), Error> {
        let origin = Origin { shape, ..core::mem::take(&mut self.upcoming) };
        if self.role == Role::Key {
            self.key.clear();
            self.key.push_str(match event {
                Event::String(text) => text,
                Event::Number(number) if number.is_finite() => number.as_str(),
                Event::Bool(true) => "true",
                Event::Bool(false) => "false",
                _ => {
                    return Err(Error::custom(
                        "a key must be a string, a finite number, a boolean or a unit variant",
                    ));
                }
            });
            return Ok(());
        }
        if event.opens() {
            if self.depth >= self.max_depth {
                return Err(Error::too_deep_for_serde(self.max_depth));
            }
            self.depth += 1;
        }
        self.note(origin);
        self.tape.event(event, Span::default());
        Ok(())
    }

    /// Keeps the origin of the next node.
    fn note(&mut self, origin: Origin) {
        if let Some(origins) = &mut self.origins {
            origins.resize(self.tape.count() + 1, Origin::default());
            origins.push(origin);
        }
    }

    fn open(
        &mut self,
        event: Event<'_>,
        shape: Shape,
        variant: Option<&'static str>,
    ) -> Result<Members<'_>, Error> {
        if let Some(variant) = variant {
            self.value(Event::StartObject, Shape::Variant)?;
            self.key(variant);
        }
        self.value(event, shape)?;
        Ok(Members { recorder: self, variant, count: 0, key: None, is_json: false })
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.tape.event(Event::End, Span::default());
    }

    /// XML Schema's `double` has `INF` for infinity, and its `decimal` has no exponents.
    fn float(&mut self, value: impl zmij::Float + core::fmt::Display) -> Result<(), Error> {
        let mut buffer = zmij::Buffer::new();
        let number = Number::from_float(&mut buffer, value);
        let plain = match number.as_str() {
            _ if self.origins.is_none() => None,
            text if text.ends_with("Infinity") && self.role != Role::Key => {
                Some(text.replace("Infinity", "INF"))
            }
            text if text.contains('e') => Some(format!("{value}"))
                .map(|plain| if plain.contains('.') { plain } else { plain + ".0" }),
            _ => None,
        };
        self.value(plain.as_deref().map_or(Event::Number(number), Event::String), Shape::Plain)
    }

    fn json(&mut self, text: &str) -> Result<(), Error> {
        let mut builder = DocumentBuilder::new("").max_depth(self.max_depth);
        raw_json::replay(text, |event| builder.push(event, Span::default()))?;
        self.role = Role::Value;
        let mut result = Ok(());
        builder.finish()?.root().emit(&mut |event: Event<'_>, _| match event {
            _ if result.is_err() => {}
            Event::Key(key) => self.key(key.text),
            Event::End => self.close(),
            _ => result = self.value(event, Shape::Plain),
        });
        result
    }
}

macro_rules! integers {
    ($($method:ident: $kind:ty),+) => {$(
        fn $method(self, value: $kind) -> Result<(), Error> {
            self.value(Event::Number(Number::recognised(itoa::Buffer::new().format(value))), Shape::Plain)
        }
    )+};
}

impl<'r> Serializer for &'r mut Recorder {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Members<'r>;
    type SerializeTuple = Members<'r>;
    type SerializeTupleStruct = Members<'r>;
    type SerializeTupleVariant = Members<'r>;
    type SerializeMap = Members<'r>;
    type SerializeStruct = Members<'r>;
    type SerializeStructVariant = Members<'r>;

    integers! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128
    }

    fn serialize_bool(self, value: bool) -> Result<(), Error> {
        self.value(Event::Bool(value), Shape::Plain)
    }

    fn serialize_f32(self, value: f32) -> Result<(), Error> {
        self.float(value)
    }

    fn serialize_f64(self, value: f64) -> Result<(), Error> {
        self.float(value)
    }

    fn serialize_char(self, value: char) -> Result<(), Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Result<(), Error> {
        if self.role == Role::Json {
            self.json(text)
        } else {
            self.value(Event::String(text), Shape::Plain)
        }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Error> {
        if self.role == Role::PackedTree {
            let tree =
                subtree::unpack(bytes).ok_or_else(|| Error::custom("these bytes are no tree"))?;
            let is_map_entry = core::mem::take(&mut self.upcoming).is_map_entry;
            self.note(Origin { is_map_entry, ..Origin::default() });
            self.joins_text |= tree.conventions.joins_text;
            tree.root().emit(&mut self.tape);
            return Ok(());
        }
        self.value(Event::StartArray, Shape::Bytes)?;
        bytes.iter().try_for_each(|&byte| self.serialize_u8(byte))?;
        self.close();
        Ok(())
    }

    fn serialize_none(self) -> Result<(), Error> {
        self.value(Event::Null, Shape::None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        self.upcoming.is_some = true;
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<(), Error> {
        self.value(Event::Null, Shape::Plain)
    }

    fn serialize_unit_struct(self, name: &'static str) -> Result<(), Error> {
        self.named(name).serialize_unit()
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<(), Error> {
        self.value(Event::String(variant), Shape::Variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        if name != subtree::TOKEN || self.role == Role::Key {
            return value.serialize(self.named(name));
        }
        self.role = Role::PackedTree;
        let result = value.serialize(&mut *self);
        self.role = Role::Value;
        result
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        let mut wrapper = self.open(Event::StartObject, Shape::Variant, None)?;
        wrapper.field(variant, value)?;
        wrapper.finish()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Members<'r>, Error> {
        self.open(Event::StartArray, Shape::Plain, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Members<'r>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Members<'r>, Error> {
        self.named(name).serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Members<'r>, Error> {
        self.open(Event::StartArray, Shape::Plain, Some(variant))
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Members<'r>, Error> {
        self.open(
            Event::StartObject,
            if length.is_some() { Shape::Plain } else { Shape::Struct },
            None,
        )
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Members<'r>, Error> {
        if raw_json::is_marker(name) && self.role == Role::Value {
            return Ok(Members {
                recorder: self,
                variant: None,
                count: 0,
                key: None,
                is_json: true,
            });
        }
        self.named(name).open(Event::StartObject, Shape::Struct, None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Members<'r>, Error> {
        self.open(Event::StartObject, Shape::Struct, Some(variant))
    }

    fn collect_str<T: core::fmt::Display + ?Sized>(self, value: &T) -> Result<(), Error> {
        self.serialize_str(&format!("{value}"))
    }
}

/// An open array or object, inside its variant's object if it has one.
pub(crate) struct Members<'r> {
    recorder: &'r mut Recorder,
    variant: Option<&'static str>,
    count: usize,
    /// A map's key that waits for its value.
    key: Option<String>,
    /// Whether it only wraps a text of JSON.
    is_json: bool,
}

impl Members<'_> {
    fn within(&self, error: Error) -> Error {
        self.variant.into_iter().fold(error, Error::under_key)
    }

    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.count += 1;
        value
            .serialize(&mut *self.recorder)
            .map_err(|error| self.within(error.under_index(self.count - 1)))
    }

    fn field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        if self.is_json {
            self.recorder.role = Role::Json;
            return value.serialize(&mut *self.recorder);
        }
        self.recorder.key(key);
        value.serialize(&mut *self.recorder).map_err(|error| self.within(error.under_key(key)))
    }

    fn finish(self) -> Result<(), Error> {
        if self.is_json {
            return Ok(());
        }
        if self.recorder.tape.has_key() {
            return Err(Error::custom("a key was written without a value"));
        }
        self.recorder.close();
        self.variant.inspect(|_| self.recorder.close());
        Ok(())
    }
}

macro_rules! members {
    ($($kind:ident::$method:ident($($key:ident)?) => $target:ident;)+) => {$(
        impl ser::$kind for Members<'_> {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                self.$target($($key,)? value)
            }

            fn end(self) -> Result<(), Error> {
                self.finish()
            }
        }
    )+};
}

members! {
    SerializeSeq::serialize_element() => item;
    SerializeTuple::serialize_element() => item;
    SerializeTupleStruct::serialize_field() => item;
    SerializeTupleVariant::serialize_field() => item;
    SerializeStruct::serialize_field(key) => field;
    SerializeStructVariant::serialize_field(key) => field;
}

impl ser::SerializeMap for Members<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.recorder.role = Role::Key;
        let result = key.serialize(&mut *self.recorder);
        self.recorder.upcoming = Origin { is_map_entry: true, ..Origin::default() };
        (self.recorder.role, self.key) =
            (Role::Value, Some(core::mem::take(&mut self.recorder.key)));
        result
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let key =
            self.key.take().ok_or_else(|| Error::custom("a value was written without a key"))?;
        self.field(&key, value)?;
        self.recorder.key = key;
        Ok(())
    }

    /// A struct with a flattened field comes as a map. Its fields' names are `str`, and no map's keys are.
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &T,
    ) -> Result<(), Error> {
        self.serialize_key(key)?;
        self.recorder.upcoming.is_map_entry = typeid::of::<K>() != typeid::of::<str>();
        self.serialize_value(value)
    }

    fn end(self) -> Result<(), Error> {
        self.finish()
    }
}
