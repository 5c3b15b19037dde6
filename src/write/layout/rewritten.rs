//! New text that is cut from the whole edited tree as a writer has written it.
//!
//! That text is read again, so that each node has its span there. It serves a format whose syntax is not known, and a
//! new container into which nodes have been moved.

use alloc::string::String;
use alloc::vec::Vec;

use super::source::{Family, Source};
use super::{Editor, Piece};
use crate::model::Edge;
use crate::{Document, Node};

pub(crate) struct Rewritten<'a> {
    document: &'a Document<'a>,
    pub(super) source: Source<'a>,
    /// For each index of the edited tree, that of the same node here.
    indices: Vec<u32>,
}

impl<'a> Rewritten<'a> {
    /// `None` if the two trees differ in shape.
    pub fn new(edited: &Document<'_>, document: &'a Document<'a>, family: Family) -> Option<Self> {
        let mut indices = alloc::vec![0; edited.record_count()];
        let mut again = document.nodes().flat_map(Node::subtree);
        for node in edited.nodes().flat_map(Node::subtree) {
            indices[node.id as usize] = again.next().filter(|same| same.key() == node.key())?.id;
        }
        let source = Source::new(document, family, Vec::new());
        again.next().is_none().then_some(Self { document, source, indices })
    }

    pub(super) fn same(&self, node: Node<'_>) -> Node<'a> {
        self.document.at(self.indices[node.id as usize])
    }

    pub(super) fn text(&self, start: usize, end: usize) -> &'a str {
        self.source.text.get(start..end).unwrap_or_default()
    }

    pub(super) fn key(&self, node: Node<'_>) -> &'a str {
        self.same(node).key_range().map_or("", |key| self.text(key.start, key.end))
    }

    pub(super) fn is_block(&self, node: Node<'_>) -> bool {
        self.source.is_block(self.same(node))
    }

    pub(super) fn value_start(&self, node: Node<'_>) -> usize {
        self.source.value_start(self.same(node))
    }
}

impl<'a> Editor<'a> {
    /// If `member` is written anew as a block, the end of its first line in the rewritten text. Its comments go there.
    pub(super) fn header_end(&self, member: Node<'a>) -> Option<usize> {
        let rewritten = self.rewritten.filter(|rewritten| rewritten.is_block(member))?;
        let same = rewritten.same(member);
        let end = rewritten.source.line_break_in(rewritten.source.start(same)..same.range().end);
        end.filter(|_| self.kept_value(member).is_none())
    }

    /// The rewritten text of `node` from `start` on, with its later lines at `margin`. In it, the members that come
    /// from the source have their own text and comments.
    pub(super) fn spliced(
        &self,
        node: Node<'a>,
        start: usize,
        margin: Option<&str>,
        rewritten: &Rewritten<'_>,
    ) -> Vec<Piece<'a>> {
        let text = &rewritten.source;
        let mut pieces = Vec::new();
        let mut done = start;
        let mut header = self.header_end(node).map(|at| (at, self.own_comments(node, false)));
        let mut copy_until = |end: usize, done: usize, pieces: &mut Vec<Piece<'a>>| {
            let mut start = done;
            if let Some((at, comments)) = header.take_if(|(at, _)| *at < end) {
                start = at.max(done);
                pieces.push(Piece::Text(rewritten.text(done, start).into()));
                pieces.extend(comments);
            }
            pieces.push(Piece::Text(rewritten.text(start, end).into()));
        };
        let mut walk = node.walk();
        while let Some(edge) = walk.next().filter(|_| self.carries_comments) {
            let Edge::Enter(member) = edge else { continue };
            let same = rewritten.same(member);
            if member.id == node.id
                || self.changes.first_form(member).is_none()
                || text.start(same) < done
            {
                continue;
            }
            walk.skip_over(member);
            let start = text.start(same);
            copy_until(start, done, &mut pieces);
            let margin = text.column(start);
            let is_repeat =
                same.key_range().is_some_and(|key| text.text[key.end..].starts_with('+'));
            pieces.push(Piece::Member {
                node: member,
                margin: margin.clone(),
                marker: text.marker(same),
                is_repeat,
            });
            done = text.value_end(same);
            let comments = self.comments_after(member, false);
            if !comments.is_empty() {
                let separator = usize::from(text.text[done..].starts_with([',', ';']));
                pieces.push(Piece::Text(rewritten.text(done, done + separator).into()));
                pieces.extend(comments);
                done = text.after_spaces(done + separator);
                if !text.is_at_line_end(done) {
                    pieces.push(Piece::Text([self.source.layout.line_end, &margin].concat()));
                }
            }
        }
        copy_until(text.value_end(rewritten.same(node)), done, &mut pieces);
        shifted(pieces, text.column(start), margin)
    }
}

/// `pieces`, with their later lines moved `from` their indentation to `margin`.
pub(super) fn shifted<'a>(
    mut pieces: Vec<Piece<'a>>,
    from: String,
    margin: Option<&str>,
) -> Vec<Piece<'a>> {
    if let Some(to) = margin.filter(|to| *to != from) {
        pieces.insert(0, Piece::StartShift);
        pieces.push(Piece::EndShift { from, to: to.into() });
    }
    pieces
}
