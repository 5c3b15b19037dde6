//! The methods that read and write users' types.

use alloc::borrow::Cow;
use alloc::string::String;

use super::options::OptionsOf;
use super::syntax::Syntax;
use crate::Error;
use crate::settings::Settings;
use crate::write::convert::Target;
use crate::write::writer::printer::Drain;

/// # Your own types
///
/// ```
/// # #[cfg(feature = "xml")] {
/// #[derive(serde::Deserialize, serde::Serialize)]
/// struct Server { port: u16 }
///
/// let options = tagnom::xml::Options::new();
/// let server: Server = options.from_str("<server port='80'/>")?;
/// assert_eq!(options.to_string(&server)?, "<Server><port>80</port></Server>");
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl<S: Syntax> OptionsOf<S> {
    /// Reads a text into a `T`, which may borrow the strings that have no escapes.
    pub fn from_str<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Result<T, Error> {
        // Reading without a tree starts again after an error.
        if !self.settings.is_single_pass
            && let Some(value) = self.syntax.read_directly(&self.settings, text)
        {
            return Ok(value);
        }
        crate::serde::read(self.parse(text)?.root(), text, &self.settings)
    }

    /// Finds the encoding of `bytes`, and reads them into a `T`.
    pub fn from_slice<'de, T: serde::Deserialize<'de>>(
        &self,
        bytes: &'de [u8],
    ) -> Result<T, Error> {
        match self.decoded(bytes)?.0 {
            Cow::Borrowed(text) => self.from_str(text),
            Cow::Owned(text) => crate::serde::read(self.parse(&text)?.root(), "", &self.settings),
        }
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
        let mut bytes = alloc::vec::Vec::new();
        // One byte more than a document can hold is enough to refuse it.
        std::io::Read::read_to_end(&mut input.take(crate::Document::MAX_INPUT + 1), &mut bytes)?;
        self.from_slice(&bytes)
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

    fn serialized<T: serde::Serialize + ?Sized>(
        &self,
        value: &T,
        mut drain: impl Drain,
    ) -> Result<String, Error> {
        let Settings { layout, max_serde_depth, .. } = &self.settings;
        if S::IS_BUILT_IN
            && matches!(self.syntax.target(), Target::Json { allows_repeats: true })
            && !layout.pretty
        {
            let mut text = crate::serde::print_json(value, *max_serde_depth, &mut drain)?;
            text.push_str(if layout.final_newline { layout.line_end } else { "" });
            return drain.drain(&mut text).map(|()| text);
        }
        let mut printer = self.printer(drain);
        crate::serde::print(value, &mut printer, true)?;
        printer.finish()?;
        Ok(printer.text)
    }
}
