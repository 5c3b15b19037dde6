//! What a conversion reports.

use alloc::vec::Vec;
use core::fmt;

use crate::{Document, Span};

/// A converted document, and notes on how it differs from the original.
#[derive(Clone, Debug)]
pub struct Conversion<'a> {
    pub(super) document: Document<'a>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Conversion<'a> {
    /// The converted document. Its spans are those in the original.
    pub fn document(&self) -> &Document<'a> {
        &self.document
    }

    /// The converted document, without the notes.
    pub fn into_document(self) -> Document<'a> {
        self.document
    }

    /// What was reshaped or dropped.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// One thing that a conversion reshaped or dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    pub(super) kind: NoteKind,
    pub(super) span: Option<Span>,
}

impl Note {
    /// What happened.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// Where in the original, if it concerns a node that was read from text.
    pub fn span(&self) -> Option<Span> {
        self.span
    }
}

/// What a [`Note`] reports. It displays as a short sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// The source has `//` or `/* */` comments or their like, which no tree holds.
    SourceCommentsDropped,
    /// An XML comment was dropped.
    CommentDropped,
    /// A processing instruction was dropped.
    InstructionDropped,
    /// A pragma was dropped, with its key if it had one.
    PragmaDropped,
    /// The DOCTYPE was dropped. Its entities and defaults have been applied.
    DoctypeDropped,
    /// Whitespace between elements was dropped.
    IndentationDropped,
    /// A comment or an instruction became a pragma, or the reverse.
    RemarkRespelled,
    /// Strings that adjoin were joined, or an empty one vanished.
    TextJoined,
    /// An element became an object, a string or null.
    ElementToObject,
    /// Children of the same name were brought together, which changed their order.
    ChildrenReordered,
    /// The values of a repeated key became an array.
    RepeatsGrouped,
    /// Children became a list under `$value`.
    ChildrenListed,
    /// An element's entry became a property.
    EntryToProperty,
    /// An attribute that the target can't hold became an entry or a child element.
    AttributeMoved,
    /// An array, an object or an entry became elements.
    StructureToElements,
    /// A number or a boolean became text, or null an empty element.
    ValueToText,
    /// The root was wrapped in `<root>`.
    RootWrapped,
    /// A key that is no XML name became `<entry key="…">`.
    NameEscaped,
    /// A binary, symbol, datetime, decimal or list of Mark became a string, a number or an array.
    KindChanged,
}

impl fmt::Display for NoteKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::SourceCommentsDropped => "the source's comments do not reach the output",
            Self::CommentDropped => "comments were dropped",
            Self::InstructionDropped => "processing instructions were dropped",
            Self::PragmaDropped => "pragmas were dropped",
            Self::DoctypeDropped => "the DOCTYPE was dropped",
            Self::IndentationDropped => "indentation was dropped",
            Self::RemarkRespelled => "comments and instructions were exchanged with pragmas",
            Self::TextJoined => "adjacent strings were joined",
            Self::ElementToObject => "elements became objects",
            Self::ChildrenReordered => "children were grouped by name, which changed their order",
            Self::RepeatsGrouped => "repeated keys became arrays",
            Self::ChildrenListed => "children became a list under `$value`",
            Self::EntryToProperty => "entries became properties",
            Self::AttributeMoved => "attributes became children",
            Self::StructureToElements => "arrays, objects and entries became elements",
            Self::ValueToText => "numbers, booleans and nulls became text",
            Self::KindChanged => "binaries, symbols, datetimes, decimals and lists became strings, numbers and arrays",
Self::RootWrapped => "the root was wrapped in `<root>`",
            Self::NameEscaped => "keys that are no XML names became `<entry key=\"…\">`",
        })
    }
}
