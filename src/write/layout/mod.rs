//! Writes an edited document as its source, with only the edits changed.
//!
//! The source is parsed again. A node that has not been replaced has the same index in both trees, so
//! comparing them shows the edits, and the first parse needs to keep nothing for this.
//!
//! Read `changes` first, which finds the edits. `elements` and `list` turn them into text.

mod changes;
mod elements;
mod fresh;
mod list;
mod outside;
mod source;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use changes::Changes;
pub(crate) use changes::reads_back;
pub(crate) use outside::{Outside, Rewritten};
use source::Source;

use crate::model::{Indentation, Kind};
use crate::settings::Layout;
use crate::write::convert::Target;
use crate::{Document, Encoding, Error, Node};

/// The text of an edited document.
pub(crate) struct Saved {
    pub text: String,
    pub copies: Vec<Copied>,
}

/// A range of the source that stands unchanged `at` an offset of the saved text.
pub(crate) struct Copied {
    pub source: Range<usize>,
    pub at: usize,
}

/// What a dialect supplies for new text.
pub(crate) trait Spelling {
    fn target(&self) -> Target;
    fn push_name(&self, name: &str, out: &mut String);
    fn push_value(&self, node: Node<'_>, layout: &Layout, out: &mut String) -> Result<(), Error>;

    /// Present for a format that is no dialect. New text then comes from there.
    fn outside(&self) -> Option<Outside<'_>> {
        None
    }
}

enum Piece<'a> {
    Source(Range<usize>),
    Text(String),
    /// The value of a node that was in the source, with the edits inside it.
    Edited(Node<'a>),
}

/// What takes the place of a range of the source.
struct Edit<'a> {
    range: Range<usize>,
    pieces: Vec<Piece<'a>>,
}

struct Editor<'a> {
    source: Source<'a>,
    changes: Changes<'a>,
    spelling: &'a dyn Spelling,
    /// The encoding that the text is to have, if it is to become bytes.
    encoding: Option<Encoding>,
    indentation: Indentation,
    /// Those for the container at hand.
    edits: Vec<Edit<'a>>,
}

/// `original` is the source of `document`, parsed again, and `comments` are those that are no nodes.
pub(crate) fn write<'a>(
    document: &'a Document<'a>,
    original: &'a Document<'a>,
    comments: Vec<Range<usize>>,
    spelling: &'a dyn Spelling,
    encoding: Option<Encoding>,
) -> Result<Saved, Error> {
    let source = Source::new(original, comments);
    let changes = Changes::new(document, original);
    let mut editor = Editor {
        source,
        changes,
        spelling,
        encoding,
        indentation: Indentation::default(),
        edits: Vec::new(),
    };
    let text = original.source();
    let is_markup = editor.is_markup();
    let mut out = String::with_capacity(text.len());
    let mut pending = Vec::new();
    let mut copies = Vec::new();
    editor.edit_top_level(document, original)?;
    editor.apply(0..text.len(), &mut pending);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Source(source) => {
                push_apart(&text[source.clone()], is_markup, &mut out);
                copies.push(Copied { at: out.len() - source.len(), source });
            }
            Piece::Text(text) => push_apart(&text, is_markup, &mut out),
            Piece::Edited(node) => {
                editor.edit_container(node)?;
                editor.apply(node.range(), &mut pending);
            }
        }
    }
    Ok(Saved { text: out, copies })
}

/// The indentation and the line ends of a freshly parsed document.
pub(crate) fn habits(original: &Document<'_>) -> Layout {
    Source::new(original, Vec::new()).layout
}

/// Two tokens that an edit brings together must not become one.
fn push_apart(text: &str, is_markup: bool, out: &mut String) {
    let is_word = |character: char| character.is_alphanumeric() || "_$.+-".contains(character);
    if let (false, Some(last), Some(next)) =
        (is_markup, out.chars().next_back(), text.chars().next())
        && ((is_word(last) && (is_word(next) || next == '\''))
            || (last == next && "\"'".contains(next)))
        && !text.starts_with("+:")
        && !text.starts_with("+=")
    {
        out.push(' ');
    }
    out.push_str(text);
}

impl<'a> Editor<'a> {
    fn is_markup(&self) -> bool {
        matches!(self.spelling.target(), Target::Markup(_))
    }

    fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push(Edit { range, pieces: Vec::from([Piece::Text(text.into())]) });
    }

    fn edit_container(&mut self, node: Node<'a>) -> Result<(), Error> {
        if let (Some(old), Some(outside)) = (self.changes.original(node), self.spelling.outside()) {
            return self.edit_outside(node, old, outside);
        }
        match self.changes.original(node) {
            Some(old) if node.kind() == Kind::Element => self.edit_element(node, old),
            Some(old) => self.edit_children(node, old),
            None => Ok(()),
        }
    }

    /// Puts the pieces of `whole` with the edits on `pending`, the first on top.
    fn apply(&mut self, whole: Range<usize>, pending: &mut Vec<Piece<'a>>) {
        self.edits.retain(|edit| !edit.range.is_empty() || !edit.pieces.is_empty());
        self.edits.sort_by_key(|edit| (edit.range.start, !edit.range.is_empty()));
        let first = pending.len();
        let mut done = whole.start;
        for Edit { range, pieces } in self.edits.drain(..) {
            pending.extend((done < range.start).then_some(Piece::Source(done..range.start)));
            pending.extend(pieces);
            done = done.max(range.end);
        }
        pending.extend((done < whole.end).then_some(Piece::Source(done..whole.end)));
        pending[first..].reverse();
    }
}
