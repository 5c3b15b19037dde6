//! Writes an edited document as its source, with only the edits changed.
//!
//! The source is parsed again. A node that has not been replaced has the same index in both trees, so
//! comparing them shows the edits, and the first parse needs to keep nothing for this.
//!
//! Read `changes` first, which finds the edits. `elements` and `list` turn them into text, and `members` says whose a
//! comment is.

mod changes;
mod comments;
mod elements;
mod fresh;
mod line_comments;
mod list;
mod members;
mod original;
mod outside;
mod read_back;
mod removal;
mod rewritten;
mod slots;
mod source;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use changes::Changes;
use fresh::Place;
pub(crate) use line_comments::line_comments;
pub(crate) use original::Original;
pub(crate) use outside::Outside;
pub(crate) use read_back::reads_back;
pub(crate) use rewritten::Rewritten;
pub(crate) use source::Family;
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

    /// Present for a format that is no dialect. All new text then comes from a [`Rewritten`].
    fn outside(&self) -> Option<Outside> {
        None
    }
}

enum Piece<'a> {
    Source(Range<usize>),
    Text(String),
    /// The value of a node that was in the source, with the edits inside it.
    Edited(Node<'a>),
    /// A member inside new text. It is spelled only when its turn comes, so that nothing recurses.
    Member {
        node: Node<'a>,
        margin: String,
        marker: String,
        is_repeat: bool,
    },
    StartShift,
    /// Moves the lines since the start from one indentation to another.
    EndShift {
        from: String,
        to: String,
    },
}

/// What takes the place of a range of the source.
struct Edit<'a> {
    range: Range<usize>,
    pieces: Vec<Piece<'a>>,
}

struct Editor<'a> {
    source: &'a Source<'a>,
    changes: &'a Changes<'a>,
    spelling: &'a dyn Spelling,
    rewritten: Option<&'a Rewritten<'a>>,
    /// Whether moved members have comments to bring.
    carries_comments: bool,
    /// The encoding that the text is to have, if it is to become bytes.
    encoding: Option<Encoding>,
    indentation: Indentation,
    /// Those for the container at hand.
    edits: Vec<Edit<'a>>,
}

/// An edited document beside its source.
pub(crate) struct Comparison<'a> {
    document: &'a Document<'a>,
    original: &'a Document<'a>,
    source: Source<'a>,
    changes: Changes<'a>,
}

impl<'a> Comparison<'a> {
    /// `comments` are those that are no nodes.
    pub fn new(
        document: &'a Document<'a>,
        original: &'a Original<'a>,
        family: Family,
        comments: Vec<Range<usize>>,
    ) -> Self {
        let source = Source::new(&original.document, family, comments);
        Self {
            document,
            original: &original.document,
            source,
            changes: Changes::new(document, original),
        }
    }

    /// The indentation and the line ends of the source.
    pub fn habits(&self) -> &Layout {
        &self.source.layout
    }

    /// Whether a dialect needs a [`Rewritten`], to keep the comments of nodes that were moved into new ones.
    pub fn needs_rewritten(&self) -> bool {
        self.source.has_comments() && self.changes.has_node_in_new(self.document)
    }

    pub fn write(
        &self,
        spelling: &dyn Spelling,
        rewritten: Option<&Rewritten<'_>>,
        encoding: Option<Encoding>,
    ) -> Result<Saved, Error> {
        let mut editor = Editor {
            source: &self.source,
            changes: &self.changes,
            spelling,
            rewritten,
            carries_comments: self.source.has_comments()
                && spelling.outside().is_none_or(|outside| outside.carries_comments),
            encoding,
            indentation: Indentation::default(),
            edits: Vec::new(),
        };
        let text = self.source.text;
        let is_markup = editor.is_markup();
        let mut out = String::with_capacity(text.len());
        let mut pending = Vec::new();
        let mut copies = Vec::new();
        let mut shifts = Vec::new();
        editor.edit_top_level(self.document, self.original)?;
        editor.apply(0..text.len(), &mut pending);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Source(source) => {
                    push_apart(&text[source.clone()], is_markup, &mut out);
                    copies.extend(
                        shifts.is_empty().then(|| Copied { at: out.len() - source.len(), source }),
                    );
                }
                Piece::Text(text) => push_apart(&text, is_markup, &mut out),
                Piece::Edited(node) => editor.edit_container(node, &mut pending)?,
                Piece::Member { node, margin, marker, is_repeat } => {
                    let place =
                        Place { model: None, margin: Some(&margin), marker: &marker, is_repeat };
                    pending.extend(editor.member(node, place)?.into_iter().rev());
                }
                Piece::StartShift => shifts.push(out.len()),
                Piece::EndShift { from, to } => {
                    shift(shifts.pop().unwrap_or_default(), &from, &to, &mut out)
                }
            }
        }
        Ok(Saved { text: out, copies })
    }
}

/// Gives the lines after the offset `start` the indentation `to` in place of `from`.
fn shift(start: usize, from: &str, to: &str, out: &mut String) {
    let text = out.split_off(start);
    let mut lines = text.split_inclusive('\n');
    out.extend(lines.next());
    for line in lines {
        match line.strip_prefix(from).filter(|rest| !rest.starts_with(['\n', '\r'])) {
            Some(rest) => out.extend([to, rest]),
            None => out.push_str(line),
        }
    }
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
        self.source.family == Family::Markup
    }

    fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push(Edit { range, pieces: Vec::from([Piece::Text(text.into())]) });
    }

    fn edit_container(
        &mut self,
        node: Node<'a>,
        pending: &mut Vec<Piece<'a>>,
    ) -> Result<(), Error> {
        let Some(old) = self.changes.original(node) else { return Ok(()) };
        match self.spelling.outside().zip(self.rewritten) {
            Some((outside, rewritten)) => self.edit_outside(node, old, outside, rewritten)?,
            None if node.kind() == Kind::Element => self.edit_element(node, old)?,
            None => self.edit_children(node, old)?,
        }
        self.apply(self.source.value_range(old), pending);
        Ok(())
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
