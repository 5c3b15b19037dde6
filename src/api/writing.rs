//! The methods that write and convert trees.

use alloc::string::String;

use super::operations::Operations;
use super::options::OptionsOf;
use crate::{Conversion, Document, Error, Tree};

#[expect(private_bounds, reason = "only this crate supplies a syntax")]
impl<S> OptionsOf<S>
where
    Self: Operations,
{
    /// Writes a document or a node as text that these options read back as an equal tree, or
    /// else names the node that can't be written. See [`convert`](Self::convert) for those.
    pub fn write<'a>(&self, tree: impl Into<Tree<'a>>) -> Result<String, Error> {
        self.written(tree.into())
    }

    /// [`write`](Self::write), as UTF-8 to `output`. A tree that is refused leaves it untouched.
    #[cfg(feature = "std")]
    pub fn write_to<'a>(
        &self,
        mut output: impl std::io::Write,
        tree: impl Into<Tree<'a>>,
    ) -> Result<(), Error> {
        Ok(output.write_all(self.write(tree)?.as_bytes())?)
    }

    /// A writer of events, nodes and serde values, for output of any length.
    #[cfg(feature = "std")]
    pub fn writer<W: std::io::Write>(&self, output: W) -> crate::Writer<W> {
        crate::Writer(self.printer(crate::write::writer::Io(output)))
    }

    /// Reshapes a document from any dialect into one that [`write`](Self::write) accepts, with
    /// notes on what changed. A value that would be lost or altered is an error.
    pub fn convert<'a>(&self, document: &'a Document<'_>) -> Result<Conversion<'a>, Error> {
        self.converted(document)
    }

    /// Writes a document that these options parsed, and changes only what has been edited. New text
    /// looks like its neighbours. The result reads back equal, but for XML's indentation.
    #[cfg(feature = "preserve")]
    pub fn write_preserving(&self, document: &Document<'_>) -> Result<String, Error> {
        super::preserving::text(self, document)
    }

    /// [`write_preserving`](Self::write_preserving), in the encoding that `parse_bytes` found.
    #[cfg(feature = "preserve")]
    pub fn write_preserving_bytes(
        &self,
        document: &Document<'_>,
    ) -> Result<alloc::vec::Vec<u8>, Error> {
        super::preserving::bytes(self, document)
    }
}
