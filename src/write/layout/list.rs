//! Adds, removes and replaces the members of one list: an element's attributes, or any container's children.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::fresh::Place;
use super::source::extent;
use super::{Edit, Editor, Piece};
use crate::write::convert::Target;
use crate::{Error, Node};

/// A member in the source, and what becomes of it.
pub(super) struct Slot<'a> {
    pub old: Node<'a>,
    pub range: Range<usize>,
    /// Its `,` or `;`.
    separator: Option<usize>,
    /// Whether `range` holds an entity's nodes that have to be written out.
    pub is_expanded: bool,
    new: Option<Node<'a>>,
    /// The members that are added after it, and for the first that stays, before it.
    after: Vec<Node<'a>>,
    before: Vec<Node<'a>>,
}

impl<'a> Slot<'a> {
    pub fn new(old: Node<'a>) -> Self {
        Self {
            old,
            range: extent(old),
            separator: None,
            is_expanded: false,
            new: None,
            after: Vec::new(),
            before: Vec::new(),
        }
    }

    fn end(&self) -> usize {
        self.separator.map_or(self.range.end, |at| at + 1)
    }
}

/// What stands between the members of a list.
#[derive(Clone, Copy)]
pub(super) struct Spacing<'a> {
    pub separator: &'a str,
    /// Between two that share a line.
    pub gap: &'a str,
    /// Whether whitespace there is text, and so can't be added or removed.
    pub is_text: bool,
}

/// Gives each new member its own slot, or a removed one's with the same key, or puts it beside one.
fn assign<'a>(slots: &mut [Slot<'a>], members: &[Node<'a>], is_markup: bool) {
    let positions: HashMap<u32, usize> = slots
        .iter()
        .enumerate()
        .filter(|(_, slot)| !slot.is_expanded)
        .map(|(at, slot)| (slot.old.id, at))
        .collect();
    // A member keeps its slot only if that is in order: of `[a, b]` turned into `[b, a]`, only `b` does.
    let mut next = 0;
    let mut own = |member: &Node<'_>| {
        positions.get(&member.id).copied().filter(|&at| at >= next).inspect(|at| next = at + 1)
    };
    let places: Vec<Option<usize>> = members.iter().map(&mut own).collect();
    for (place, &member) in places.iter().zip(members) {
        if let Some(at) = *place {
            slots[at].new = Some(member);
        }
    }
    let mut latest = None;
    let mut leading = Vec::new();
    for (place, &member) in places.into_iter().zip(members) {
        // Only a few slots are tried, to keep time linear.
        let mut free = (latest.map_or(0, |at| at + 1)..slots.len())
            .take(8)
            .take_while(|&at| slots[at].new.is_none());
        let is_like = |slot: &Slot<'_>| {
            slot.old.key() == member.key()
                && (!is_markup || slot.old.is_text() == member.is_text())
                && member.range().is_empty()
        };
        match (place.or_else(|| free.find(|&at| is_like(&slots[at]))), latest) {
            (Some(at), _) => {
                slots[at].new = Some(member);
                latest = Some(at);
            }
            (None, Some(at)) => slots[at].after.push(member),
            (None, None) => leading.push(member),
        }
    }
    match slots.iter().position(|slot| slot.new.is_some()) {
        Some(first) => slots[first].before = leading,
        None if leading.is_empty() => {}
        None => {
            slots[0].new = Some(leading[0]);
            slots[0].after = leading.split_off(1);
        }
    }
}

/// The members whose key an earlier one has.
pub(super) fn repeats(members: &[Node<'_>]) -> HashSet<u32> {
    let mut keys = HashSet::new();
    members
        .iter()
        .filter(|member| member.key().is_some_and(|key| !keys.insert(key)))
        .map(|member| member.id)
        .collect()
}

impl<'a> Editor<'a> {
    /// `slots` is not empty, and `spacing` holds where the list itself shows nothing else.
    pub(super) fn edit_list(
        &mut self,
        mut slots: Vec<Slot<'a>>,
        members: &[Node<'a>],
        mut spacing: Spacing<'a>,
    ) -> Result<(), Error> {
        let text = self.source.text;
        for slot in slots.iter_mut().filter(|_| !self.is_markup()) {
            // In Mark 1.0 a `;` ends the properties, and belongs to none of them.
            let separators: &[char] =
                if slot.old.is_attribute() && !matches!(self.spelling.target(), Target::Jinxml) {
                    &[',']
                } else {
                    &[',', ';']
                };
            slot.separator = Some(self.source.after_trivia(slot.range.end))
                .filter(|&at| text[at..].starts_with(separators));
        }
        let separator = slots.iter().find_map(|slot| slot.separator).map(|at| &text[at..=at]);
        spacing.separator =
            separator.unwrap_or(if slots.len() > 1 { "" } else { spacing.separator });
        // Among the children of XML, a space without a line break would be text.
        let is_content = self.is_markup() && !slots[0].old.is_attribute();
        let gap = slots
            .windows(2)
            .find_map(|pair| self.source.spaces(pair[0].end()..pair[1].range.start));
        spacing.gap = gap
            .filter(|gap| !is_content && (!gap.is_empty() || separator.is_some()))
            .unwrap_or(spacing.gap);
        let ends_with_separator = slots.last().is_some_and(|slot| slot.separator.is_some());
        assign(&mut slots, members, self.is_markup());
        let repeats = repeats(members);
        let last = slots.iter().rposition(|slot| slot.new.is_some());
        let mut latest_margin = None;
        for (index, slot) in slots.iter().enumerate() {
            let own_margin = self.source.margin(slot.range.start);
            latest_margin = own_margin.or(latest_margin);
            let is_followed = Some(index) < last;
            let Some(member) = slot.new else {
                self.remove(slot, is_followed, spacing);
                continue;
            };
            // After `<e/> <!--n-->` on one line, a new element starts the next.
            let ends_line = is_content && self.source.line_break_after(slot.end()).is_some();
            let margin = if ends_line { latest_margin } else { own_margin };
            let margin = margin.filter(|_| !spacing.is_text);
            let place = |member: &Node<'_>| Place {
                model: Some(slot.old),
                margin,
                is_repeat: repeats.contains(&member.id),
            };
            let line = margin.map_or(spacing.gap.into(), |margin| {
                [self.source.layout.line_end, margin].concat()
            });
            let mut pieces = Vec::new();
            for added in &slot.before {
                pieces.extend(self.member(*added, place(added))?);
                pieces.push(Piece::Text(spacing.separator.into()));
                pieces.extend(self.comment_of(*added, margin.is_some()));
                pieces.push(Piece::Text(line.clone()));
            }
            self.edits.push(Edit { range: slot.range.start..slot.range.start, pieces });
            self.change(slot, member, place(&member))?;
            match (slot.separator, slot.after.is_empty()) {
                (Some(at), true) if !is_followed && !ends_with_separator => {
                    self.replace(at..at + 1, "")
                }
                (None, false) => self.replace(slot.range.end..slot.range.end, spacing.separator),
                _ => {}
            }
            let line_break = margin.and_then(|_| self.source.line_break_after(slot.end()));
            let mut pieces = Vec::new();
            if member.id != slot.old.id {
                let ends_line =
                    line_break.is_some() || (margin.is_some() && !slot.after.is_empty());
                pieces.extend(self.comment_of(member, ends_line));
            }
            for (count, added) in (1..).zip(&slot.after) {
                pieces.push(Piece::Text(line.clone()));
                pieces.extend(self.member(*added, place(added))?);
                let needs_separator =
                    count < slot.after.len() || is_followed || ends_with_separator;
                pieces.extend(needs_separator.then(|| Piece::Text(spacing.separator.into())));
                let ends_line =
                    line_break.is_some() || (margin.is_some() && count < slot.after.len());
                pieces.extend(self.comment_of(*added, ends_line));
            }
            let at = line_break.map_or(slot.end(), |line_break| line_break.start);
            self.edits.push(Edit { range: at..at, pieces });
        }
        Ok(())
    }

    fn change(
        &mut self,
        slot: &Slot<'a>,
        member: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<(), Error> {
        let old = slot.old;
        let text = self.source.text;
        let is_untouched =
            !slot.is_expanded && old.id == member.id && self.changes.is_untouched(member);
        let needs_plus = |key: &Range<usize>| {
            place.is_repeat
                && matches!(self.spelling.target(), Target::Jinxml)
                && !text[key.end..old.range().start].contains('+')
        };
        match (old.key_range(), member.key()) {
            _ if is_untouched && old.key() == member.key() => Ok(()),
            (Some(range), Some(key))
                if !needs_plus(&range) && !self.is_omitted(old.key_range()) =>
            {
                if old.key() != Some(key) {
                    let outside =
                        self.spelling.outside().map(|outside| outside.rewritten.key(member));
                    self.replace(
                        range.clone(),
                        outside.unwrap_or_else(|| self.key(key, &text[range])),
                    );
                }
                self.replace_value(old.range(), member, place)
            }
            (None, None) => self.replace_value(slot.range.clone(), member, place),
            _ => {
                let pieces = self.member(member, place)?;
                self.edits.push(Edit { range: slot.range.clone(), pieces });
                Ok(())
            }
        }
    }

    fn replace_value(
        &mut self,
        range: Range<usize>,
        member: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<(), Error> {
        let pieces = Vec::from([self.value(member, place)?]);
        self.edits.push(Edit { range, pieces });
        Ok(())
    }

    /// A member that has a line to itself takes that line along, with any comment at its end.
    fn remove(&mut self, slot: &Slot<'a>, is_followed: bool, spacing: Spacing<'_>) {
        let source = &self.source;
        let Range { start, mut end } = slot.range;
        let mut separator = slot.separator;
        if let Some(at) = separator.take_if(|at| source.spaces(end..*at).is_some()) {
            end = at + 1;
        }
        let range = match (source.margin(start), source.line_break_after(end)) {
            _ if spacing.is_text => start..end,
            (Some(margin), Some(line_break)) => start - margin.len()..line_break.end,
            (_, None) if is_followed => start..source.after_spaces(end),
            (Some(_), None) if !source.has_line_comment_before(start) => {
                source.before_whitespace(start)..end
            }
            _ => source.before_spaces(start)..end,
        };
        self.replace(range, String::new());
        separator.inspect(|&at| self.replace(at..at + 1, ""));
    }
}
