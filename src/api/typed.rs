//! The methods that read and write users' types.

use alloc::string::String;

use super::operations::Operations;
use super::options::OptionsOf;
use crate::Error;

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S> OptionsOf<S>
where
    Self: Operations,
{
    /// Reads a text into a `T`, which may borrow the strings that have no escapes.
    pub fn from_str<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Result<T, Error> {
        self.deserialized_text(text)
    }

    /// Finds the encoding of `bytes`, and reads them into a `T`.
    pub fn from_slice<'de, T: serde::Deserialize<'de>>(
        &self,
        bytes: &'de [u8],
    ) -> Result<T, Error> {
        self.deserialized(bytes)
    }

    /// Reads a text, and gives it as a serde `Deserializer`.
    pub fn deserializer<'de>(
        &self,
        text: &'de str,
    ) -> Result<crate::serde::Deserializer<'de>, Error> {
        crate::serde::Deserializer::new(self.parse(text)?, text, &self.settings)
    }

    /// Reads all of `input` into memory, and then into a `T`.
    #[cfg(feature = "std")]
    pub fn from_reader<T: serde::de::DeserializeOwned>(
        &self,
        input: impl std::io::Read,
    ) -> Result<T, Error> {
        self.from_slice(&super::operations::read_all(input)?)
    }

    /// Writes a value as text that [`from_str`](Self::from_str) reads back.
    pub fn to_string<T: serde::Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        self.serialized(value, ())
    }

    /// [`to_string`](Self::to_string), as UTF-8 to `output`, in pieces of about 64 KiB. An error after the
    /// first piece leaves the output cut off.
    #[cfg(feature = "std")]
    pub fn to_writer<T: serde::Serialize + ?Sized>(
        &self,
        output: impl std::io::Write,
        value: &T,
    ) -> Result<(), Error> {
        self.serialized(value, crate::write::writer::Io(output)).map(drop)
    }
}
