//! The members of a value that is being serialized.

use alloc::string::String;

use serde::ser::{self, Error as _, Serialize};

use super::{Recorder, Role};
use crate::Error;
use crate::serde::names::{TEXT, VALUE};
use crate::serde::ser::Origin;
use crate::serde::ser::output::{Backend, Checkpoint};

/// An open array or object, inside its variant's object if it has one.
pub(in crate::serde::ser) struct Members<'r, O> {
    recorder: &'r mut Recorder<O>,
    /// Absent if it only wraps a text of JSON.
    closer: Option<char>,
    variant: Option<&'static str>,
    count: usize,
    /// The number of a struct's fields.
    length: usize,
    /// Where it is in a recording for XML.
    position: Checkpoint,
    /// A map's key that waits for its value.
    key: Option<String>,
}

impl<'r, O: Backend> Members<'r, O> {
    #[inline(always)]
    pub(super) fn new(
        recorder: &'r mut Recorder<O>,
        closer: char,
        variant: Option<&'static str>,
        length: usize,
    ) -> Self {
        let position = recorder.output.position();
        Self { recorder, closer: Some(closer), variant, count: 0, length, position, key: None }
    }

    pub(super) fn around_json(recorder: &'r mut Recorder<O>) -> Self {
        Self { closer: None, ..Self::new(recorder, '}', None, 0) }
    }

    #[cold]
    fn within(&self, error: Error) -> Error {
        self.variant.into_iter().fold(error, Error::under_key)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        // In XML, nothing that comes later may change how the items so far are written.
        let Recorder { output, depth, unsettled, is_in_value, was_scalar, .. } =
            &mut *self.recorder;
        if !O::IS_MARKUP || (*unsettled == 0 && !(*is_in_value && *was_scalar)) {
            output.pass_on(self.position, self.count, *depth)?;
        }
        self.count += 1;
        value
            .serialize(&mut *self.recorder)
            .map_err(|error| self.within(error.under_index(self.count - 1)))
    }

    #[inline(always)]
    pub(super) fn field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        match self.closer {
            Some(_) => self.recorder.output.field(name)?,
            None => self.recorder.role = Role::Json,
        }
        self.value(name, value)
    }

    /// The value after `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        let recorder = &mut *self.recorder;
        let outer = (recorder.unsettled, recorder.is_in_value);
        if O::IS_MARKUP {
            self.count += 1;
            recorder.is_in_value = key.ends_with(VALUE);
            // A later field could be an attribute, and later text would forbid indentation.
            let is_unsettled = self.count != self.length
                || key.bytes().any(|byte| byte == b'@')
                || key.ends_with(TEXT)
                || (recorder.is_in_value && recorder.output.is_pretty());
            recorder.unsettled += usize::from(is_unsettled);
        }
        let result = value.serialize(&mut *recorder);
        if O::IS_MARKUP {
            (recorder.unsettled, recorder.is_in_value) = outer;
        }
        result.map_err(|error| self.within(error.under_key(key)))
    }

    #[inline(always)]
    pub(super) fn finish(self) -> Result<(), Error> {
        let Some(closer) = self.closer else { return Ok(()) };
        if self.key.is_some() {
            return Err(Error::custom("a key was written without a value"));
        }
        self.recorder.close(closer)?;
        if self.variant.is_some() { self.recorder.close('}') } else { Ok(()) }
    }
}

macro_rules! members {
    ($($kind:ident::$method:ident($($key:ident)?) => $target:ident;)+) => {$(
        impl<O: Backend> ser::$kind for Members<'_, O> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                self.$target($($key,)? value)
            }

            #[inline]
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

impl<O: Backend> ser::SerializeMap for Members<'_, O> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.recorder.role = Role::Key;
        let result = key.serialize(&mut *self.recorder);
        self.recorder.upcoming = Origin { is_map_entry: true, ..Origin::default() };
        self.recorder.role = Role::Value;
        self.key = Some(core::mem::take(&mut self.recorder.key));
        result
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let key =
            self.key.take().ok_or_else(|| Error::custom("a value was written without a key"))?;
        if O::IS_JSON {
            self.recorder.output.pass_on(self.position, self.count, self.recorder.depth)?;
        }
        self.recorder.output.key(&key)?;
        self.value(&key, value)?;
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
