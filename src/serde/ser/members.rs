//! The members of a value that is being serialized.

use alloc::string::String;

use serde::ser::{self, Error as _, Serialize};

use super::Origin;
use super::output::Output;
use super::recorder::{Recorder, Role};
use crate::Error;
use crate::serde::names::{TEXT, VALUE};
use crate::writer::BATCH;

/// An open array or object, inside its variant's object if it has one.
pub(crate) struct Members<'r, 'w> {
    recorder: &'r mut Recorder<'w>,
    /// Absent if it only wraps a text of JSON.
    closer: Option<char>,
    variant: Option<&'static str>,
    count: usize,
    /// The number of a struct's fields.
    length: usize,
    /// Where it is in a recording for XML.
    position: (u32, usize),
    /// A map's key that waits for its value.
    key: Option<String>,
}

impl<'r, 'w> Members<'r, 'w> {
    #[inline(always)]
    pub(super) fn new(
        recorder: &'r mut Recorder<'w>,
        closer: char,
        variant: Option<&'static str>,
        length: usize,
    ) -> Self {
        let position = if let Output::Elements(recording) = &recorder.output {
            recording.position()
        } else {
            (0, 0)
        };
        Self { recorder, closer: Some(closer), variant, count: 0, length, position, key: None }
    }

    pub(super) fn around_json(recorder: &'r mut Recorder<'w>) -> Self {
        Self { closer: None, ..Self::new(recorder, '}', None, 0) }
    }

    #[cold]
    fn within(&self, error: Error) -> Error {
        self.variant.into_iter().fold(error, Error::under_key)
    }

    #[inline(always)]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        if !matches!(&self.recorder.output, Output::Json(json) if json.text.len() < BATCH) {
            self.pass_on()?;
        }
        self.count += 1;
        value
            .serialize(&mut *self.recorder)
            .map_err(|error| self.within(error.under_index(self.count - 1)))
    }

    /// Writes what has been gathered of a long list, if nothing later can change it.
    #[inline(never)]
    fn pass_on(&mut self) -> Result<(), Error> {
        let Recorder { output, depth, unsettled, is_in_value, was_scalar, .. } =
            &mut *self.recorder;
        match output {
            Output::Json(json) => json.drain.drain(&mut json.text),
            Output::Elements(recording)
                if *unsettled == 0
                    && !(*is_in_value && *was_scalar)
                    && recording.position().1 > BATCH + 2 * self.position.1 =>
            {
                recording.write_items(self.position, self.count, *depth)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn field<T: Serialize + ?Sized>(
        &mut self,
        key: &str,
        value: &T,
    ) -> Result<(), Error> {
        let outer = match (&mut self.recorder.output, self.closer) {
            (Output::Json(json), Some(_)) => {
                json.key(key);
                None
            }
            _ => Some(self.start_field(key)?),
        };
        let result = value.serialize(&mut *self.recorder);
        if let Some(outer) = outer {
            (self.recorder.unsettled, self.recorder.is_in_value) = outer;
        }
        result.map_err(|error| self.within(error.under_key(key)))
    }

    /// Gives the recorder's `unsettled` and `is_in_value` from before.
    #[inline(never)]
    fn start_field(&mut self, key: &str) -> Result<(usize, bool), Error> {
        let recorder = &mut *self.recorder;
        let outer = (recorder.unsettled, recorder.is_in_value);
        self.count += 1;
        if let Output::Elements(recording) = &recorder.output {
            // A later field could be an attribute, and later text would forbid indentation.
            let is_unsettled = self.count != self.length
                || key.contains('@')
                || key.ends_with(TEXT)
                || (key.ends_with(VALUE) && recording.is_pretty());
            recorder.unsettled += usize::from(is_unsettled);
            recorder.is_in_value = key.ends_with(VALUE);
        }
        match self.closer {
            Some(_) => recorder.output.key(key)?,
            None => recorder.role = Role::Json,
        }
        Ok(outer)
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
        impl ser::$kind for Members<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline]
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

impl ser::SerializeMap for Members<'_, '_> {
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
        if matches!(&self.recorder.output, Output::Json(json) if json.text.len() >= BATCH) {
            self.pass_on()?;
        }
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
