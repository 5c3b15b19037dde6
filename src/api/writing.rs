//! The methods that write and convert trees.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::options::OptionsOf;
use super::syntax::Syntax;
use crate::write::Progress;
use crate::write::comments::{Comments, is_guard};
use crate::write::convert::adapt;
#[cfg(any(feature = "std", feature = "serde"))]
use crate::write::writer::Printer;
use crate::{Conversion, Document, Error, Tree};

/// # Writing
///
/// ```
/// # #[cfg(all(feature = "json", feature = "xml"))] {
/// let document = tagnom::xml::parse("<a id='1'/>")?;
/// let json = tagnom::json::Options::new();
/// assert!(json.write(&document).is_err(), "JSON has no elements");
/// assert_eq!(json.write(json.convert(&document)?.document())?, r#"{"a":{"@id":"1"}}"#);
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
impl<S: Syntax> OptionsOf<S> {
    /// Writes a document or a node as text that these options read back as an equal tree, or
    /// else names the node that can't be written. See [`convert`](Self::convert) for those.
    pub fn write<'a>(&self, tree: impl Into<Tree<'a>>) -> Result<String, Error> {
        self.written(tree.into())
    }

    fn written(&self, tree: Tree<'_>) -> Result<String, Error> {
        let mut text = String::with_capacity(128);
        let comments =
            Comments::new(tree.whole.map_or(Vec::new(), |document| self.kept_comments(document)));
        let layout = &self.settings.layout;
        let mut progress = Progress { comments, ..Progress::default() };
        self.syntax.write_into(tree, layout, &mut progress, &mut text)?;
        text.push_str(if layout.final_newline { layout.line_end } else { "" });
        Ok(text)
    }

    /// The comments in a document's source that pretty output can keep.
    fn kept_comments(&self, document: &Document<'_>) -> Vec<Range<usize>> {
        let is_wanted =
            S::IS_BUILT_IN && self.settings.layout.pretty && document.has_dropped_comments();
        let original =
            is_wanted.then(|| self.read_back(document.source(), document).ok()).flatten();
        let mut found = original.map_or(Vec::new(), |original| self.comments(&original));
        found.retain(|comment| !is_guard(document.source(), comment));
        found
    }

    pub(super) fn comments(&self, document: &Document<'_>) -> Vec<Range<usize>> {
        if document.has_dropped_comments() {
            self.syntax.comments(&self.settings, document)
        } else {
            Vec::new()
        }
    }

    pub(super) fn read_back<'src>(
        &self,
        text: &'src str,
        document: &Document<'_>,
    ) -> Result<Document<'src>, Error> {
        self.syntax.read_back(&self.settings, text, document)
    }

    #[cfg(any(feature = "std", feature = "serde"))]
    pub(super) fn printer<D>(&self, drain: D) -> Printer<D> {
        let Self { settings, syntax } = self;
        let (writer, layout) = (syntax.clone(), settings.layout.clone());
        let write = move |tree: Tree<'_>, progress: &mut Progress, out: &mut String| {
            writer.write_into(tree, &layout, progress, out)
        };
        let write = alloc::boxed::Box::new(write);
        Printer::new(write, settings.clone(), syntax.target(), syntax.takes_parts(), drain)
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
        let keeps_comments = !self.kept_comments(document).is_empty();
        let conversion = adapt(document, self.syntax.target(), &self.settings, keeps_comments)?;
        // What is left that the target can't hold is a value, and the writer knows best which.
        self.write(conversion.document())?;
        Ok(conversion)
    }

    /// Writes a document that these options parsed, and changes only what has been edited. New text
    /// looks like its neighbours. The result reads back equal, but for XML's indentation.
    #[cfg(feature = "preserve")]
    pub fn write_preserving(&self, document: &Document<'_>) -> Result<String, Error> {
        super::preserving::text(self, document)
    }

    /// [`write_preserving`](Self::write_preserving), in the encoding that `parse_bytes` found.
    #[cfg(feature = "preserve")]
    pub fn write_preserving_bytes(&self, document: &Document<'_>) -> Result<Vec<u8>, Error> {
        super::preserving::bytes(self, document)
    }
}
