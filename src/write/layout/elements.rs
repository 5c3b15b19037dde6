//! The edits to one container: its name, its lists, and the tags around them.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashSet;

use super::fresh::Place;
use super::list::{Spacing, repeats};
use super::slots::Slot;
use super::source::extent;
use super::{Edit, Editor, Piece};
use crate::model::Kind;
use crate::write::convert::Target;
use crate::{Document, Error, Node};

const TEXT: Spacing<'_> = Spacing { separator: "", gap: "", is_text: true };

impl<'a> Editor<'a> {
    pub(super) fn edit_top_level(
        &mut self,
        document: &'a Document<'a>,
        original: &'a Document<'a>,
    ) -> Result<(), Error> {
        let members: Vec<Node<'a>> = document.nodes().collect();
        self.edit_list(
            original.nodes().map(|old| Slot::new(old, self.source)).collect(),
            &members,
            Spacing { is_text: false, ..TEXT },
        )
    }

    fn has_tags(&self) -> bool {
        matches!(self.spelling.target(), Target::Markup(_) | Target::Jinxml)
    }

    /// Where its end tag starts, if it has one.
    fn end_tag(&self, old: Node<'_>) -> Option<usize> {
        // JinXML's call `f</>` has none.
        old.name_range().filter(|name| name.start > old.range().start)?;
        let last = old
            .children()
            .next_back()
            .or(old.attributes().rfind(|attribute| !self.is_supplied(*attribute)));
        let from = last.map(Node::range).or(old.name_range())?.end;
        let tail = &self.source.text[from..old.range().end];
        let is_in_comment = |at: usize| {
            self.source.comments_in(from..at).last().is_some_and(|comment| comment.end > at)
        };
        tail.match_indices("</")
            .map(|(at, _)| from + at)
            .find(|&at| self.has_tags() && !is_in_comment(at))
    }

    pub(super) fn edit_element(&mut self, node: Node<'a>, old: Node<'a>) -> Result<(), Error> {
        let text = self.source.text;
        let name = old.name_range().unwrap_or_default();
        // JinXML's `f(1)` starts with its name.
        let is_call = name.start == old.range().start;

        if node.name() != old.name() || self.is_omitted(old.name_range()) {
            self.replace(name.clone(), self.key(node.raw_name(), &text[name.clone()]));
            if let Some(start) = self.end_tag(old).map(|start| self.source.after_trivia(start + 2))
            {
                let end = self.source.before_whitespace(old.range().end - 1).max(start);
                if !matches!(&text[start..end], "&" | "+" | "") {
                    self.replace(start..end, self.key(node.raw_name(), &text[name.clone()]));
                }
            }
        }
        let mut attributes: Vec<Node<'a>> = node.attributes().collect();
        let is_unwritten = |attribute: &mut Node<'_>| {
            let old = self.changes.original(*attribute).filter(|_| node.name() == old.name());
            old.is_some_and(|old| old.is_default_attribute() && old.key() == attribute.key())
                && self.changes.is_untouched(*attribute)
        };
        while attributes.pop_if(is_unwritten).is_some() {}
        let slots: Vec<Slot<'a>> = old
            .attributes()
            .filter(|old| !self.is_supplied(*old))
            .map(|old| Slot::new(old, self.source))
            .collect();
        let spacing =
            Spacing { separator: self.spelling.target().separator(true), gap: " ", is_text: false };
        if !slots.is_empty() {
            self.edit_list(slots, &attributes, spacing)?;
        } else if !attributes.is_empty() {
            let next = self.source.after_trivia(name.end);
            let (at, opener, closer) = match (is_call, text[next..].starts_with('(')) {
                (true, true) => (name.end, "<", ">"),
                (true, false) => (next + 1, "", ""),
                (false, _) => (name.end, " ", ""),
            };
            self.insert(at..at, (opener.into(), closer.into()), &attributes, spacing, None)?;
        }
        self.edit_children(node, old)
    }

    pub(super) fn edit_children(&mut self, node: Node<'a>, old: Node<'a>) -> Result<(), Error> {
        let is_element = node.kind() == Kind::Element;
        let is_laid_out = !self.is_markup()
            || (!node.children().is_empty()
                && old.has_only_indentation()
                && self.indentation.is_all_text_in(node));
        let (old_members, mut members) = self.changes.changed_children(node, old);
        let mut slots: Vec<Slot<'a>> =
            old_members.into_iter().map(|old| Slot::new(old, self.source)).collect();
        let separator = if is_element { self.spelling.target().separator(false) } else { "," };
        let gap = if self.is_markup() || (!self.source.is_spaced && !separator.is_empty()) {
            ""
        } else {
            " "
        };
        let mut spacing = Spacing { separator, gap, is_text: false };
        if self.is_markup() {
            let has_entities = self.group_entities(&mut slots, &mut members);
            let has_markup = members.iter().any(|member| !member.is_text())
                || slots.iter().any(|slot| !slot.old.is_text());
            // Whitespace that has itself been edited is saved as it is, like any other text.
            let old_texts = slots
                .iter()
                .filter(|slot| slot.old.is_text())
                .map(|slot| Some(self.changes.id_of(slot.old)));
            let texts = members.iter().filter(|member| member.is_text());
            let keeps_whitespace =
                texts.map(|text| self.changes.is_untouched(*text).then_some(text.id)).eq(old_texts);
            if self.is_refilled(node)
                && let Some((first, last)) = slots.first().zip(slots.last())
            {
                self.replace(first.range.start..last.range.end, "");
                slots.clear();
            } else if is_laid_out && has_markup && keeps_whitespace && !has_entities {
                slots.retain(|slot| !slot.old.is_text());
                members.retain(|member| !member.is_text());
            } else {
                spacing = TEXT;
            }
        } else if is_element
            && members.iter().all(|member| member.kind() == Kind::Element && !member.has_key())
        {
            spacing = Spacing { separator: "", gap: " ", ..spacing };
        }
        if !slots.is_empty() {
            self.edit_list(slots, &members, spacing)
        } else if members.is_empty() {
            Ok(())
        } else {
            self.fill(node, old, &members, spacing)
        }
    }

    /// Whether all that an element held has made way for new elements, which can be laid out freely.
    fn is_refilled(&mut self, node: Node<'_>) -> bool {
        let is_new_element = |child: Node<'_>| {
            child.kind() == Kind::Element && self.changes.first_form(child).is_none()
        };
        !node.children().is_empty()
            && node.children().all(is_new_element)
            && self.indentation.is_all_text_in(node)
    }

    /// Makes one slot of all the nodes that share a reference, and says whether there are any. If those
    /// are as they were, the first stands for them all.
    fn group_entities(&self, slots: &mut Vec<Slot<'a>>, members: &mut Vec<Node<'a>>) -> bool {
        // With each slot, the number of its nodes.
        let mut groups: Vec<(Slot<'a>, usize)> = Vec::new();
        let mut hidden = HashSet::new();
        for slot in slots.drain(..) {
            match groups.last_mut() {
                Some((group, count)) if slot.range.start < group.range.end => {
                    group.range.end = group.range.end.max(slot.range.end);
                    *count += 1;
                }
                _ => groups.push((slot, 1)),
            }
        }
        let present: HashSet<u32> = members.iter().map(|member| member.id).collect();
        let mut has_entities = false;
        for (slot, count) in
            groups.iter_mut().filter(|(slot, count)| *count > 1 || self.is_supplied(slot.old))
        {
            let siblings = |first: Node<'a>| {
                core::iter::successors(Some(first), |node| node.next_sibling()).take(*count)
            };
            let id = self.changes.id_of(slot.old);
            let old_ids = || siblings(slot.old).map(|old| self.changes.id_of(old));
            let first = present.contains(&id).then(|| members[0].document.at(id));
            let kept = first
                .into_iter()
                .flat_map(siblings)
                .filter(|node| self.changes.is_untouched(*node));
            slot.is_expanded = !kept.map(|node| node.id).eq(old_ids());
            hidden.extend(old_ids().skip(1).filter(|_| !slot.is_expanded));
            has_entities = true;
        }
        members.retain(|member| !hidden.contains(&member.id));
        slots.extend(groups.into_iter().map(|(slot, _)| slot));
        has_entities
    }

    /// Gives children to a container that had none.
    pub(super) fn fill(
        &mut self,
        node: Node<'a>,
        old: Node<'a>,
        members: &[Node<'a>],
        spacing: Spacing<'a>,
    ) -> Result<(), Error> {
        let text = self.source.text;
        let whole = old.range();
        let mut opener = String::new();
        let mut closer = String::new();
        let end = match self.end_tag(old) {
            Some(start) => start..start,
            None if self.has_tags() && text[whole.clone()].ends_with("/>") => {
                let is_call = !text[whole.clone()].starts_with('<');
                opener.push_str(if is_call { ">(" } else { ">" });
                closer = if is_call {
                    ")".into()
                } else {
                    ["</", &self.key(node.raw_name(), ""), ">"].concat()
                };
                whole.end - 2..whole.end
            }
            None => whole.end - 1..whole.end - 1,
        };
        let start = if spacing.is_text && end.is_empty() {
            end.start
        } else {
            self.source.before_whitespace(end.start)
        };
        let is_after_comment = self.source.has_line_comment_before(end.start);
        let wants_line = |member: &Node<'_>| {
            member.has_key() || member.kind().is_container() || member.kind().is_remark()
        };
        let wants_lines = !spacing.is_text
            && (text[start..end.start].contains(['\n', '\r'])
                || (self.source.layout.pretty && members.iter().all(wants_line)));
        let margin = self
            .source
            .margin(extent(old).start)
            .or(self.source.margin(end.start))
            .filter(|_| wants_lines || is_after_comment);
        let line_end = self.source.layout.line_end;
        let inner = margin.map(|margin| [margin, &self.source.layout.indent].concat());
        if is_after_comment && !opener.is_empty() {
            opener.insert_str(0, &text[start..end.start]);
        }
        match (margin, &inner) {
            (Some(margin), Some(inner)) => {
                opener.extend([line_end, inner]);
                closer.insert_str(0, &[line_end, margin].concat());
            }
            _ if node.kind() == Kind::Element && !self.has_tags() => opener.extend([
                if node.attributes().is_empty() || text[..start].ends_with([';', ',']) {
                    ""
                } else {
                    self.spelling.target().separator(false)
                },
                " ",
            ]),
            _ => {}
        }
        self.insert(start..end.end, (opener, closer), members, spacing, inner.as_deref())
    }

    fn insert(
        &mut self,
        range: Range<usize>,
        (opener, closer): (String, String),
        members: &[Node<'a>],
        spacing: Spacing<'_>,
        margin: Option<&str>,
    ) -> Result<(), Error> {
        let line = [self.source.layout.line_end, margin.unwrap_or_default()].concat();
        let mut pieces = Vec::from([Piece::Text(opener)]);
        let repeats = repeats(members);
        for (index, &member) in members.iter().enumerate() {
            let is_repeat = repeats.contains(&member.id);
            pieces.extend(self.member(member, Place { margin, is_repeat, ..Place::default() })?);
            let is_followed = index + 1 < members.len();
            pieces.extend(is_followed.then(|| Piece::Text(spacing.separator.into())));
            let comments = self.comments_after(member, false);
            let gap = match (is_followed, margin) {
                (true, Some(_)) => &line,
                (_, None) if !comments.is_empty() => &line,
                (true, None) => spacing.gap,
                (false, _) => "",
            };
            pieces.extend(comments.into_iter().chain([Piece::Text(gap.into())]));
        }
        pieces.push(Piece::Text(closer));
        self.edits.push(Edit { range, pieces });
        Ok(())
    }
}
