//! Gives a value's events in the shapes that serde_json would give it.
//!
//! This file has the scalars, and `members` the containers.

mod members;

use alloc::format;
use alloc::string::String;

use serde::ser::{Error as _, Serialize, Serializer};

use self::members::Members;
use super::output::Backend;
use super::{Origin, Shape};
use crate::combinators::{NumberSyntax, scan};
use crate::model::{Edge, Kind};
use crate::serde::{packed, raw_json};
use crate::write::foreign;
use crate::{DocumentBuilder, Error, Event, Node, Number, Span};

/// What the next value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Key,
    PackedTree,
    Json,
}

pub(super) struct Recorder<O> {
    pub(super) output: O,
    pub(super) upcoming: Origin,
    pub(super) role: Role,
    /// The latest key of a map, for the path in an error.
    pub(super) key: String,
    pub(super) depth: usize,
    max_depth: usize,
    /// How many open fields could be followed by something that XML has to write before them.
    pub(super) unsettled: usize,
    /// Whether a `$value` list is open, whose scalars are written according to all of its items.
    pub(super) is_in_value: bool,
    /// Whether the latest value was a plain scalar.
    pub(super) was_scalar: bool,
}

impl<O: Backend> Recorder<O> {
    pub(super) fn new(output: O, max_depth: usize) -> Self {
        let upcoming = Origin::default();
        let key = String::new();
        Self {
            output,
            upcoming,
            role: Role::Value,
            key,
            depth: 0,
            max_depth,
            unsettled: 0,
            is_in_value: false,
            was_scalar: false,
        }
    }

    pub(super) fn run<T: Serialize + ?Sized>(mut self, value: &T) -> Result<O, Error> {
        value.serialize(&mut self)?;
        if self.depth > 0 {
            return Err(Error::custom("the value was not written whole"));
        }
        Ok(self.output)
    }

    #[inline(always)]
    fn named(&mut self, type_name: &'static str) -> &mut Self {
        if O::IS_MARKUP {
            self.upcoming.type_name.get_or_insert(type_name);
        }
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, event: Event<'_>, shape: Shape) -> Result<(), Error> {
        if event.opens() {
            if self.depth >= self.max_depth {
                return Err(Error::too_deep_for_serde(self.max_depth));
            }
            self.depth += 1;
        }
        if self.role == Role::Key {
            return self.spell_key(event);
        }
        let origin = self.origin(shape);
        self.output.event(event, origin)
    }

    /// That of the value which starts now.
    #[inline(always)]
    fn origin(&mut self, shape: Shape) -> Origin {
        if !O::IS_MARKUP {
            return Origin::default();
        }
        self.was_scalar = shape != Shape::Variant;
        Origin { shape, ..core::mem::take(&mut self.upcoming) }
    }

    #[inline(never)]
    fn spell_key(&mut self, event: Event<'_>) -> Result<(), Error> {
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
        Ok(())
    }

    /// A number in JSON's spelling.
    #[inline(always)]
    fn number(&mut self, text: &str) -> Result<(), Error> {
        if self.role == Role::Key {
            return self.spell_key(Event::Number(Number::recognised(text)));
        }
        let origin = self.origin(Shape::Plain);
        self.output.number(text, origin)
    }

    /// `length` is the number of a struct's fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(
        &mut self,
        event: Event<'_>,
        shape: Shape,
        variant: Option<&'static str>,
        length: usize,
    ) -> Result<Members<'_, O>, Error> {
        if let Some(variant) = variant {
            self.value(Event::StartObject, Shape::Variant)?;
            self.output.field(variant)?;
        }
        self.value(event, shape)?;
        Ok(Members::new(
            self,
            if matches!(event, Event::StartArray) { ']' } else { '}' },
            variant,
            length,
        ))
    }

    #[inline(always)]
    pub(super) fn close(&mut self, closer: char) -> Result<(), Error> {
        self.depth -= 1;
        self.was_scalar = false;
        self.output.close(closer)
    }

    #[inline]
    fn float(
        &mut self,
        value: impl zmij::Float + core::fmt::Display,
        is_finite: bool,
    ) -> Result<(), Error> {
        let mut buffer = zmij::Buffer::new();
        if is_finite {
            let text = buffer.format_finite(value);
            if !(O::IS_MARKUP && scan::has(text.as_bytes(), |block| block.is(b'e'))) {
                return self.number(text);
            }
        }
        self.rare_float(value)
    }

    /// XML Schema's `double` has `INF` for infinity, and its `decimal` has no exponents.
    #[inline(never)]
    fn rare_float(&mut self, value: impl zmij::Float + core::fmt::Display) -> Result<(), Error> {
        let mut buffer = zmij::Buffer::new();
        let number = Number::from_float(&mut buffer, value);
        let plain = match number.as_str() {
            _ if !O::IS_MARKUP => None,
            text if text.ends_with("Infinity") && self.role != Role::Key => {
                Some(text.replace("Infinity", "INF"))
            }
            text if text.contains('e') => Some(format!("{value}"))
                .map(|plain| if plain.contains('.') { plain } else { plain + ".0" }),
            _ => None,
        };
        self.value(plain.as_deref().map_or(Event::Number(number), Event::String), Shape::Plain)
    }

    #[inline(never)]
    fn json(&mut self, text: &str) -> Result<(), Error> {
        let mut builder = DocumentBuilder::new("").max_depth(self.max_depth);
        raw_json::replay(text, |event| builder.push(event, Span::default()))?;
        self.role = Role::Value;
        self.tree(builder.finish()?.root())
    }

    fn tree(&mut self, top: Node<'_>) -> Result<(), Error> {
        let mut origin = core::mem::take(&mut self.upcoming);
        for edge in top.walk() {
            let node = match edge {
                Edge::Enter(node) => node,
                Edge::Leave(node) => {
                    self.output.close(if node.kind() == Kind::Array { ']' } else { '}' })?;
                    continue;
                }
            };
            let is_json = node.kind() == Kind::Array
                || node.kind() == Kind::Object
                || node.is_null()
                || node.as_bool().is_some()
                || node.kind() == Kind::String
                || node
                    .as_number()
                    .filter(|_| node.kind() == Kind::Number)
                    .is_some_and(|number| number.spelled_for(NumberSyntax::JSON).is_some());
            if !is_json && O::IS_JSON {
                return Err(foreign(node, "JSON"));
            }
            match node.key_event().filter(|_| node.id != top.id) {
                Some(Event::Key(key)) => self.output.key(key.text)?,
                Some(attribute) => self.output.event(attribute, Origin::default())?,
                None => {}
            }
            self.output.event(node.event(), core::mem::take(&mut origin))?;
        }
        Ok(())
    }
}

macro_rules! integers {
    ($($method:ident: $kind:ty),+) => {$(
        #[inline]
        fn $method(self, value: $kind) -> Result<(), Error> {
            self.number(itoa::Buffer::new().format(value))
        }
    )+};
}

impl<'r, O: Backend> Serializer for &'r mut Recorder<O> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Members<'r, O>;
    type SerializeTuple = Members<'r, O>;
    type SerializeTupleStruct = Members<'r, O>;
    type SerializeTupleVariant = Members<'r, O>;
    type SerializeMap = Members<'r, O>;
    type SerializeStruct = Members<'r, O>;
    type SerializeStructVariant = Members<'r, O>;

    integers! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<(), Error> {
        self.value(Event::Bool(value), Shape::Plain)
    }

    fn serialize_f32(self, value: f32) -> Result<(), Error> {
        self.float(value, value.is_finite())
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<(), Error> {
        self.float(value, value.is_finite())
    }

    fn serialize_char(self, value: char) -> Result<(), Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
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
                packed::unpack(bytes).ok_or_else(|| Error::custom("these bytes are no tree"))?;
            self.upcoming =
                Origin { is_map_entry: self.upcoming.is_map_entry, ..Origin::default() };
            return self.tree(tree.root());
        }
        self.value(Event::StartArray, Shape::Bytes)?;
        bytes.iter().try_for_each(|&byte| self.serialize_u8(byte))?;
        self.close(']')
    }

    #[inline]
    fn serialize_none(self) -> Result<(), Error> {
        self.value(Event::Null, Shape::None)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        self.upcoming.is_some |= O::IS_MARKUP;
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<(), Error> {
        self.value(Event::Null, Shape::Plain)
    }

    fn serialize_unit_struct(self, name: &'static str) -> Result<(), Error> {
        self.named(name).serialize_unit()
    }

    #[inline]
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
        if name != packed::TOKEN || self.role == Role::Key {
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
        let mut wrapper = self.open(Event::StartObject, Shape::Variant, None, 1)?;
        wrapper.field(variant, value)?;
        wrapper.finish()
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Members<'r, O>, Error> {
        self.open(Event::StartArray, Shape::Plain, None, 0)
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Result<Members<'r, O>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Members<'r, O>, Error> {
        self.named(name).serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Members<'r, O>, Error> {
        self.open(Event::StartArray, Shape::Plain, Some(variant), 0)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Members<'r, O>, Error> {
        self.open(
            Event::StartObject,
            if length.is_some() { Shape::Plain } else { Shape::Struct },
            None,
            0,
        )
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, length: usize) -> Result<Members<'r, O>, Error> {
        if raw_json::is_marker(name) && self.role == Role::Value {
            return Ok(Members::around_json(self));
        }
        self.named(name).open(Event::StartObject, Shape::Struct, None, length)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Members<'r, O>, Error> {
        self.open(Event::StartObject, Shape::Struct, Some(variant), length)
    }

    fn collect_str<T: core::fmt::Display + ?Sized>(self, value: &T) -> Result<(), Error> {
        self.serialize_str(&format!("{value}"))
    }
}
