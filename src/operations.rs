//! What a dialect supplies, and the operations that are built on it once for all.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

use crate::convert::Target;
use crate::decode::{Detection, decode};
use crate::event::Receiver;
use crate::model::Tape;
use crate::options::Settings;
use crate::reader::Stream;
use crate::{Conversion, Document, Error, Reader, Tree};

/// A dialect, in the form of its options.
pub(crate) trait Operations: Sized {
    fn settings(&self) -> &Settings;

    fn detection(&self) -> Detection;

    /// What its trees can hold.
    fn target(&self) -> Target;

    /// Reads a whole text, and says whether comments were dropped.
    fn read_into(&self, text: &str, out: &mut impl Receiver) -> Result<bool, Error>;

    fn boxed_machine(&self) -> Box<dyn Stream>;

    fn write_into(&self, tree: Tree<'_>, out: &mut String) -> Result<(), Error>;

    #[inline(always)]
    fn read<'src>(&self, text: &'src str) -> Result<Document<'src>, Error> {
        Document::check_size(text.len() as u64)?;
        let mut tape = Tape::new(text);
        let has_dropped_comments = self.read_into(text, &mut tape)?;
        let mut document = tape.finish();
        (document.conventions, document.has_dropped_comments) =
            (self.target().conventions(), has_dropped_comments);
        Ok(document)
    }

    /// Of a fault in the syntax and one in the bytes, the first is reported, as a reader would.
    fn decoded<'src>(&self, bytes: &'src [u8]) -> Result<Cow<'src, str>, Error> {
        Document::check_size(bytes.len() as u64)?;
        decode(bytes, self.detection(), self.settings().encoding).map_err(|failure| {
            Reader::settled_error(self, &failure.text).unwrap_or_else(|| failure.into_error())
        })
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
}
