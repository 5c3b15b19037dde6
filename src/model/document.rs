//! A whole document.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;

use once_cell::race::OnceBox;

use super::id::Owners;
use super::store::{Kind, NONE, Store, to_index};
use super::{Conventions, Declaration, Doctype};
use crate::error::Site;
use crate::error::position::{LineIndex, Locator};
use crate::{Error, ErrorKind, Position};

/// A tree of [`Node`](super::Node)s, which borrows its text from the source where it can.
///
/// Two documents are equal if their nodes and DOCTYPEs are. Nothing about a document recurses on
/// its depth: not dropping, cloning, comparing or printing it.
///
/// To make one in code, see [`Document::new`]. It serializes in the form for storing it; for a
/// `serde_json::Value` of its data, give its root to `serde::from_node`.
pub struct Document<'src> {
    pub(super) store: Store<'src>,
    pub(super) root: u32,
    pub(super) declaration: Option<Box<Declaration>>,
    pub(super) doctype: Option<Box<Doctype>>,
    /// Where the source starts. It is not the start of the input for a record from a reader.
    origin: Locator,
    lines: OnceBox<LineIndex>,
    pub(super) owners: Owners,
    pub(crate) conventions: Conventions,
    pub(crate) has_dropped_comments: bool,
    /// The name of the encoding that its bytes were in.
    pub(crate) encoding: Option<&'static str>,
    /// Those bytes, if encoding the source again might not give them. Shift_JIS has two codes for `∵`.
    pub(crate) legacy_bytes: Option<Arc<[u8]>>,
}

impl Document<'_> {
    /// The longest input that a document can be made from: 2 GiB.
    pub const MAX_INPUT: u64 = 1 << 31;

    pub(crate) fn check_size(length: u64) -> Result<(), Error> {
        if length <= Self::MAX_INPUT {
            return Ok(());
        }
        Err(Error::plain(ErrorKind::SizeLimit, "the input is over the 2 GiB limit of a `Document`")
            .with_hint("stream it with a `Reader`, and take one record at a time"))
    }
}

impl<'src> Document<'src> {
    #[inline]
    pub(super) fn assemble(
        store: Store<'src>,
        declaration: Option<Box<Declaration>>,
        doctype: Option<Box<Doctype>>,
    ) -> Self {
        let mut root = 1;
        while let record = store.record(root)
            && matches!(record.kind, Kind::Comment | Kind::Instruction)
            && record.next != NONE
        {
            root = record.next;
        }
        let origin = Locator::START;
        let lines = OnceBox::new();
        Self {
            store,
            root,
            declaration,
            doctype,
            origin,
            lines,
            owners: Owners::new(),
            conventions: Conventions::default(),
            has_dropped_comments: false,
            encoding: None,
            legacy_bytes: None,
        }
    }

    /// The XML declaration. It is no part of equality.
    pub fn declaration(&self) -> Option<&Declaration> {
        self.declaration.as_deref()
    }

    /// The DOCTYPE.
    pub fn doctype(&self) -> Option<&Doctype> {
        self.doctype.as_deref()
    }

    /// Whether the source has comments that are no nodes, as those of JinXML and Mark are not. Pretty
    /// output in the same dialect keeps them, and so does `write_preserving`.
    pub fn has_dropped_comments(&self) -> bool {
        self.has_dropped_comments
    }

    /// The line and column of a byte offset, such as either end of a span. The first call reads the
    /// source once and later ones take constant time. Gives `None` outside the source.
    pub fn position(&self, offset: u64) -> Option<Position> {
        let source = Some(self.source().as_bytes()).filter(|source| !source.is_empty())?;
        let lines = self.lines.get_or_init(|| Box::new(LineIndex::new(source, self.origin)));
        lines.position(source, usize::try_from(offset.checked_sub(self.origin.offset)?).ok()?)
    }

    /// The same document, with its own copy of the source.
    pub fn into_owned(mut self) -> Document<'static> {
        let source = core::mem::take(&mut self.store.source).into_owned();
        self.release()(source)
    }

    /// Ends the borrow of the source. The result must be called with that same text.
    pub(crate) fn release(self) -> impl FnOnce(String) -> Document<'static> + use<> {
        let released: Document<'static> = self.with_source(Cow::Borrowed(""));
        move |source| released.with_source(Cow::Owned(source))
    }

    /// `source` must be the same text.
    pub(crate) fn with_source(self, source: Cow<'_, str>) -> Document<'_> {
        let Self {
            store,
            root,
            declaration,
            doctype,
            origin,
            lines,
            owners,
            conventions,
            has_dropped_comments,
            encoding,
            legacy_bytes,
        } = self;
        Document {
            store: store.with_source(source),
            root,
            declaration,
            doctype,
            origin,
            lines,
            owners,
            conventions,
            has_dropped_comments,
            encoding,
            legacy_bytes,
        }
    }

    /// Cuts the source down to its `start`, in which all the nodes lie.
    pub(crate) fn with_source_up_to(mut self, start: &str) -> Document<'_> {
        self.store.shorten_source(start.len());
        self.with_source(Cow::Borrowed(start))
    }

    /// Gives a source, for positions and excerpts, to a document that was built without one.
    pub(crate) fn adopt(mut self, source: &str) -> Document<'static> {
        self.store.make_room_for(source.len());
        self.release()(source.into())
    }

    /// Says where in a longer input the source starts. The stored spans count from there.
    pub(crate) fn starting_at(mut self, origin: Locator) -> Self {
        self.origin = origin;
        self.store.base = origin.offset;
        self
    }

    /// One more than the highest index.
    pub(crate) fn record_count(&self) -> usize {
        self.store.records.len()
    }

    #[cfg(any(feature = "serde", feature = "jsonpath"))]
    pub(crate) fn has_elements(&self) -> bool {
        self.store.has_elements
    }

    pub(crate) fn origin(&self) -> Locator {
        self.origin
    }

    pub(crate) fn source(&self) -> &str {
        &self.store.source
    }

    /// All that its strings are slices of.
    #[cfg(feature = "serde")]
    pub(crate) fn texts(&self) -> [&str; 2] {
        [&self.store.source, &self.store.copies]
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.locate_with(&|offset| {
            let position = self.position(offset)?;
            Site::new(self.source(), (offset - self.origin.offset) as usize, position)
        })
    }
}

impl Clone for Document<'_> {
    fn clone(&self) -> Self {
        Self {
            store: self.store.clone(),
            declaration: self.declaration.clone(),
            doctype: self.doctype.clone(),
            lines: self.lines.clone(),
            legacy_bytes: self.legacy_bytes.clone(),
            owners: self.owners.of_clone(to_index(self.store.records.len())),
            ..*self
        }
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Document")?;
        if let Some(doctype) = self.doctype() {
            write!(formatter, "(DOCTYPE {:?})", doctype.name())?;
        }
        formatter.debug_list().entries(self.nodes()).finish()
    }
}
