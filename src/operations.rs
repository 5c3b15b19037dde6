//! What a dialect supplies, and the operations that are built on it once for all.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

use crate::convert::Target;
use crate::decode::{Detection, decode};
use crate::event::Receiver;
use crate::model::{Conventions, Tape};
use crate::options::Settings;
use crate::reader::{DynMachine, Events};
use crate::{Conversion, Document, Error, Tree};

/// A dialect or a format, in the form of its options.
pub(crate) trait Operations: Sized {
    fn settings(&self) -> &Settings;

    fn detection(&self) -> Detection;

    /// What its trees can hold.
    fn target(&self) -> Target;

    /// Reads a whole text, and says whether comments were dropped.
    fn read_into(&self, text: &str, out: &mut impl Receiver) -> Result<bool, Error>;

    fn boxed_machine(&self) -> Box<dyn DynMachine>;

    fn write_into(&self, tree: Tree<'_>, out: &mut String) -> Result<(), Error>;

    fn conventions(&self) -> Conventions {
        self.target().conventions()
    }

    #[inline(always)]
    fn read<'src>(&self, text: &'src str) -> Result<Document<'src>, Error> {
        Document::check_size(text.len() as u64)?;
        let mut tape = Tape::new(text);
        let has_dropped_comments = self.read_into(text, &mut tape)?;
        let mut document = tape.finish();
        (document.conventions, document.has_dropped_comments) =
            (self.conventions(), has_dropped_comments);
        Ok(document)
    }

    /// `parse` is [`read`](Self::read), where that has been compiled once already.
    fn read_bytes<'src>(
        &self,
        bytes: &'src [u8],
        parse: Parse<Self>,
    ) -> Result<Document<'src>, Error> {
        match self.decoded(bytes)? {
            Cow::Borrowed(text) => parse(self, text),
            Cow::Owned(text) => Ok(parse(self, &text)?.release()(text)),
        }
    }

    /// Of a fault in the syntax and one in the bytes, the first is reported, as a reader would.
    fn decoded<'src>(&self, bytes: &'src [u8]) -> Result<Cow<'src, str>, Error> {
        Document::check_size(bytes.len() as u64)?;
        decode(bytes, self.detection(), self.settings().encoding).map_err(|failure| {
            self.events(&failure.text).certain_error().unwrap_or_else(|| failure.into_error())
        })
    }

    fn events<'a>(&self, text: &'a str) -> Events<'a> {
        Events::new(self.boxed_machine(), text, self.settings().clone(), self.conventions())
    }

    /// Events from bytes that are yet to be pushed.
    fn pushed_events<'a>(&self) -> Events<'a> {
        self.events("").fed(self.detection())
    }

    fn written(&self, tree: Tree<'_>) -> Result<String, Error> {
        let mut text = String::with_capacity(128);
        self.write_into(tree, &mut text)?;
        Ok(text)
    }

    fn converted<'a>(&self, document: &'a Document<'_>) -> Result<Conversion<'a>, Error> {
        let conversion = crate::convert::adapt(document, self.target(), self.settings().pretty)?;
        // What is left that the target can't hold is a value, and the writer knows best which.
        self.written(conversion.document().into())?;
        Ok(conversion)
    }

    #[cfg(feature = "serde")]
    fn deserialized<'de, T: serde::Deserialize<'de>>(
        &self,
        bytes: &'de [u8],
        parse: Parse<Self>,
    ) -> Result<T, Error> {
        match self.decoded(bytes)? {
            Cow::Borrowed(text) => {
                crate::serde::read(parse(self, text)?.root(), text, self.settings())
            }
            Cow::Owned(text) => crate::serde::read(parse(self, &text)?.root(), "", self.settings()),
        }
    }

    #[cfg(feature = "serde")]
    fn serialized<T: serde::Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        self.written((&crate::serde::to_document(value, self.target(), self.settings())?).into())
    }
}

type Parse<O> = for<'src> fn(&O, &'src str) -> Result<Document<'src>, Error>;

/// All of `input`, or just more than a document can hold.
#[cfg(all(feature = "serde", feature = "std"))]
pub(crate) fn read_all(input: impl std::io::Read) -> Result<alloc::vec::Vec<u8>, Error> {
    let mut bytes = alloc::vec::Vec::new();
    std::io::Read::read_to_end(&mut input.take(Document::MAX_INPUT + 1), &mut bytes)?;
    Ok(bytes)
}
