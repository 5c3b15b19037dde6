//! The functions that every dialect has, which are its `Options`' methods with the defaults. Each dialect
//! mounts this file as a module of its own, and adds the four that have examples.

use alloc::string::String;

use super::Options;
use crate::{Document, Error, Reader, Tree};

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// Finds the encoding of `bytes`, and reads them into a tree.
pub fn parse_bytes(bytes: &[u8]) -> Result<Document<'_>, Error> {
    Options::new().parse_bytes(bytes)
}

/// A reader of the events in a text.
pub fn reader(text: &str) -> Reader<'_> {
    Options::new().reader(text)
}

/// A reader of the events in input of any length.
#[cfg(feature = "std")]
pub fn stream<'a>(input: impl std::io::Read + 'a) -> Reader<'a> {
    Options::new().stream(input)
}

/// Writes a parsed document with only its edits changed. See [`Options::write_preserving`].
#[cfg(feature = "preserve")]
pub fn write_preserving(document: &Document<'_>) -> Result<String, Error> {
    Options::new().write_preserving(document)
}

/// [`write_preserving`], in the encoding that [`parse_bytes`] found.
#[cfg(feature = "preserve")]
pub fn write_preserving_bytes(document: &Document<'_>) -> Result<alloc::vec::Vec<u8>, Error> {
    Options::new().write_preserving_bytes(document)
}

/// [`write`](super::write()), in indented lines.
pub fn write_pretty<'a>(tree: impl Into<Tree<'a>>) -> Result<String, Error> {
    Options::new().pretty(true).write(tree)
}

/// [`write`](super::write()), to an `io::Write`.
#[cfg(feature = "std")]
pub fn write_to<'a>(output: impl std::io::Write, tree: impl Into<Tree<'a>>) -> Result<(), Error> {
    Options::new().write_to(output, tree)
}

/// Reads a text, and gives it as a serde `Deserializer`.
#[cfg(feature = "serde")]
pub fn deserializer(text: &str) -> Result<crate::serde::Deserializer<'_>, Error> {
    Options::new().deserializer(text)
}

/// Finds the encoding of `bytes`, and reads them into a `T`.
#[cfg(feature = "serde")]
pub fn from_slice<'de, T: serde::Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    Options::new().from_slice(bytes)
}

/// Reads all of `input` into memory, and then into a `T`.
#[cfg(all(feature = "serde", feature = "std"))]
pub fn from_reader<T: serde::de::DeserializeOwned>(input: impl std::io::Read) -> Result<T, Error> {
    Options::new().from_reader(input)
}

/// Writes a value as text that [`from_str`](super::from_str) reads back.
#[cfg(feature = "serde")]
pub fn to_string<T: serde::Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    Options::new().to_string(value)
}

/// [`to_string`], in indented lines.
#[cfg(feature = "serde")]
pub fn to_string_pretty<T: serde::Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    Options::new().pretty(true).to_string(value)
}

/// [`to_string`], to an `io::Write`.
#[cfg(all(feature = "serde", feature = "std"))]
pub fn to_writer<T: serde::Serialize + ?Sized>(
    output: impl std::io::Write,
    value: &T,
) -> Result<(), Error> {
    Options::new().to_writer(output, value)
}
