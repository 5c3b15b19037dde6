//! Adds and replaces the members of one list: an element's attributes, or any container's children.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashSet;

use super::fresh::Place;
use super::members::LineEnd;
use super::removal::Removal;
use super::slots::{Slot, assign};
use super::{Edit, Editor, Piece};
use crate::write::convert::Target;
use crate::{Error, Node};

/// What stands between the members of a list.
#[derive(Clone, Copy)]
pub(super) struct Spacing<'a> {
    pub separator: &'a str,
    /// Between two that share a line.
    pub gap: &'a str,
    /// Whether whitespace there is text, and so can't be added or removed.
    pub is_text: bool,
}

/// What holds for all of one list.
struct List<'a> {
    spacing: Spacing<'a>,
    ends_with_separator: bool,
    repeats: HashSet<u32>,
    /// The same in the source.
    old_repeats: HashSet<u32>,
}

/// How new members stand beside one slot.
struct Style<'a> {
    /// The indentation of their lines, if they get any.
    margin: Option<String>,
    /// Whether the slot's own member has that indentation too.
    starts_line: bool,
    /// That for a line that a comment forces.
    forced_margin: String,
    marker: String,
    /// What starts each line, in a list that has its separators there.
    lead: Option<&'a str>,
}

impl Style<'_> {
    fn place<'a>(&self, model: Node<'a>, member: Node<'_>, list: &List<'_>) -> Place<'a, '_> {
        let is_repeat = list.repeats.contains(&member.id);
        Place {
            model: Some(model),
            margin: self.margin.as_deref(),
            marker: &self.marker,
            is_repeat,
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
        spacing: Spacing<'a>,
    ) -> Result<(), Error> {
        self.find_separators(&mut slots);
        let list = List {
            spacing: self.spacing_of(&slots, spacing),
            ends_with_separator: slots.last().is_some_and(|slot| slot.separator.is_some()),
            repeats: repeats(members),
            old_repeats: repeats(&Vec::from_iter(slots.iter().map(|slot| slot.old))),
        };
        assign(&mut slots, members, self.changes, self.is_markup());
        let mut removal = Removal::new(self.source, slots[0].old.parent(), spacing.is_text);
        let mut latest_margin = None;
        let mut left = slots.len();
        // Each run is a slot that stays, if there is one yet, with the removed ones after it.
        for run in slots.chunk_by(|_, next| next.new.is_none()) {
            let index = slots.len() - left;
            left -= run.len();
            let slot = &run[0];
            let Some(member) = slot.new else {
                latest_margin = self.source.margin(slot.range.start);
                removal.remove_first(run, left > 0);
                continue;
            };
            latest_margin = self.source.margin(slot.range.start).or(latest_margin);
            let previous = slots[..index].last().filter(|_| slot.separator.is_none());
            let style = self.style_beside(slot, previous, latest_margin, &list);
            self.add_before(slot, &style, &list)?;
            let place = style.place(slot.old, member, &list);
            let margin = place.margin.filter(|_| style.starts_line || self.is_markup());
            let is_same = self.is_same(slot, member)
                && (!place.is_repeat || list.old_repeats.contains(&slot.old.id));
            let keeps_comments = is_same || self.change(slot, member, Place { margin, ..place })?;
            if !keeps_comments {
                removal.remove_comments(slot);
            }
            let is_followed = left > 0;
            let ends_with_separator = is_followed || list.ends_with_separator;
            let comments = self.comments_after(member, keeps_comments);
            let ends_with_comment =
                self.add_after(slot, comments, &style, &list, ends_with_separator)?;
            let kept_separator = match style.lead {
                Some(_) => {
                    run.iter().rev().find_map(|slot| slot.separator).filter(|_| ends_with_separator)
                }
                None => slot.separator.filter(|_| ends_with_separator || !slot.after.is_empty()),
            };
            removal.remove_after(run, kept_separator, is_followed, ends_with_comment);
        }
        removal.ranges().into_iter().for_each(|range| self.replace(range, ""));
        Ok(())
    }

    fn find_separators(&self, slots: &mut [Slot<'a>]) {
        for slot in slots.iter_mut().filter(|_| !self.is_markup()) {
            // In Mark 1.0 a `;` ends the properties, and belongs to none of them.
            let is_property =
                slot.old.is_attribute() && !matches!(self.spelling.target(), Target::Jinxml);
            let separators: &[char] = if is_property { &[','] } else { &[',', ';'] };
            let end = slot.old.parent().map_or(usize::MAX, |parent| self.source.value_end(parent));
            slot.separator = Some(self.source.after_trivia(slot.range.end))
                .filter(|&at| at < end && self.source.text[at..].starts_with(separators));
        }
    }

    fn spacing_of(&self, slots: &[Slot<'a>], usual: Spacing<'a>) -> Spacing<'a> {
        let separator =
            slots.iter().find_map(|slot| slot.separator).map(|at| &self.source.text[at..=at]);
        let needs_none = slots.len() > 1
            || slots[0].old.parent().is_some_and(|parent| self.source.is_block(parent));
        let gap = slots.windows(2).find_map(|pair| {
            self.source.spaces(
                pair[0].separator.map_or(pair[0].range.end, |at| at + 1)..pair[1].range.start,
            )
        });
        // Among the children of XML, a space without a line break would be text.
        let gap = gap
            .filter(|gap| !self.is_content(&slots[0]) && (!gap.is_empty() || separator.is_some()));
        Spacing {
            separator: separator.unwrap_or(if needs_none { "" } else { usual.separator }),
            gap: gap.unwrap_or(usual.gap),
            ..usual
        }
    }

    fn is_content(&self, slot: &Slot<'_>) -> bool {
        self.is_markup() && !slot.old.is_attribute()
    }

    /// If the separator after `slot` is on a later line, the start of that line.
    fn lead_after(&self, slot: &Slot<'_>) -> Option<&'a str> {
        let separator = slot.separator?;
        if self.source.after_comments(slot.range.end) == separator {
            return None;
        }
        let start = separator - self.source.margin(separator).map_or(0, str::len);
        Some(&self.source.text[start..self.source.after_spaces(separator + 1)])
    }

    /// `previous` is the slot before the last one of a list.
    fn style_beside(
        &self,
        slot: &Slot<'a>,
        previous: Option<&Slot<'a>>,
        latest_margin: Option<&str>,
        list: &List<'_>,
    ) -> Style<'a> {
        let source = self.source;
        let start = slot.range.start;
        let lead = self.lead_after(previous.unwrap_or(slot));
        let line_end = source.line_end_of(slot.old);
        let has_comment = slot.old.kind().is_remark() && self.is_markup()
            || line_end.is_some_and(|line_end| !line_end.comments.is_empty());
        let is_in_block = slot.old.parent().is_some_and(|parent| source.is_block(parent));
        // It is looked up only where it can be needed, since that is slow on a long line.
        let forced_margin = || match latest_margin {
            _ if !source.has_comments() && !has_comment => String::new(),
            Some(margin) => margin.into(),
            None => [source.indentation(start), &source.layout.indent].concat(),
        };
        let margin = match (source.margin(start), lead) {
            _ if list.spacing.is_text => None,
            (Some(margin), _) => Some(margin.into()),
            (_, Some(lead)) => Some(lead.replace([',', ';'], " ")),
            _ if is_in_block && source.lead(start).is_some() => Some(source.column(start)),
            _ if line_end.is_some() && has_comment => Some(forced_margin()),
            // After `<a/><b/>` on one line, a new element starts the next.
            _ => latest_margin
                .filter(|_| line_end.is_some() && self.is_content(slot))
                .map(String::from),
        };
        Style {
            forced_margin: margin.clone().unwrap_or_else(forced_margin),
            margin,
            starts_line: source.margin(start).is_some() || lead.is_some() || is_in_block,
            marker: source.marker(slot.old),
            lead,
        }
    }

    /// What comes between two members, after any separator at the end of the first.
    fn gap(&self, style: &Style<'_>, list: &List<'_>, is_after_comment: bool) -> Piece<'a> {
        let line_end = self.source.layout.line_end;
        Piece::Text(match style.lead {
            Some(lead) => [line_end, lead].concat(),
            None if style.margin.is_some() || is_after_comment => {
                [line_end, &style.forced_margin].concat()
            }
            None => list.spacing.gap.into(),
        })
    }

    /// They go above the comments that stand right before the slot.
    fn add_before(
        &mut self,
        slot: &Slot<'a>,
        style: &Style<'a>,
        list: &List<'_>,
    ) -> Result<(), Error> {
        if slot.before.is_empty() {
            return Ok(());
        }
        let at = self.source.before_comments(slot.range.start);
        let own_margin = self.source.margin(at).filter(|_| !list.spacing.is_text).map(String::from);
        let is_in_block = slot.old.parent().is_some_and(|parent| self.source.is_block(parent));
        let lead = style.lead.filter(|_| at == slot.range.start);
        let margin = own_margin.or(style.margin.clone().filter(|_| is_in_block || lead.is_some()));
        let forced_margin = margin.as_ref().unwrap_or(&style.forced_margin).clone();
        let style = Style {
            starts_line: style.starts_line,
            margin,
            forced_margin,
            marker: style.marker.clone(),
            lead,
        };
        let mut pieces = Vec::new();
        for &added in &slot.before {
            pieces.extend(self.member(added, style.place(slot.old, added, list))?);
            pieces.extend(lead.is_none().then(|| Piece::Text(list.spacing.separator.into())));
            let comments = self.comments_after(added, false);
            let gap = self.gap(&style, list, !comments.is_empty());
            pieces.extend(comments.into_iter().chain([gap]));
        }
        self.edits.push(Edit { range: at..at, pieces });
        Ok(())
    }

    /// `pieces` are the comments that the slot's own member brings. It says whether the new text ends with a comment.
    fn add_after(
        &mut self,
        slot: &Slot<'a>,
        mut pieces: Vec<Piece<'a>>,
        style: &Style<'_>,
        list: &List<'_>,
        ends_with_separator: bool,
    ) -> Result<bool, Error> {
        if slot.after.is_empty() && pieces.is_empty() {
            return Ok(false);
        }
        let separator = if style.lead.is_some() { "" } else { list.spacing.separator };
        if slot.separator.is_none() && !slot.after.is_empty() {
            self.replace(slot.range.end..slot.range.end, separator);
        }
        let mut is_after_comment = !pieces.is_empty();
        let line_end = self
            .source
            .line_end_of(slot.old)
            .filter(|_| style.margin.is_some() || is_after_comment);
        for (count, &added) in (1..).zip(&slot.after) {
            pieces.push(self.gap(style, list, is_after_comment));
            pieces.extend(self.member(added, style.place(slot.old, added, list))?);
            if count < slot.after.len() || ends_with_separator {
                pieces.push(Piece::Text(separator.into()));
            }
            let comments = self.comments_after(added, false);
            is_after_comment = !comments.is_empty();
            pieces.extend(comments);
        }
        let at = match (line_end, slot.separator) {
            (Some(LineEnd { at, .. }), _) => at,
            (None, Some(separator)) if style.lead.is_none() => separator + 1,
            (None, _) => slot.range.end,
        };
        if is_after_comment && !self.source.is_at_line_end(at) {
            pieces.push(Piece::Text(
                [self.source.layout.line_end, self.source.indentation(at)].concat(),
            ));
        }
        self.edits.push(Edit { range: at..at, pieces });
        Ok(is_after_comment)
    }

    fn is_same(&self, slot: &Slot<'_>, member: Node<'_>) -> bool {
        !slot.is_expanded && self.changes.is_kept(slot.old, member)
    }

    /// Puts `member` in the slot, and says whether the comments at the end of that line stay where they are.
    fn change(
        &mut self,
        slot: &Slot<'a>,
        member: Node<'a>,
        place: Place<'a, '_>,
    ) -> Result<bool, Error> {
        let old = slot.old;
        let text = self.source.text;
        let is_own = self.changes.first_form(member).is_some_and(|first| first.id == old.id);
        let needs_plus = |key: &Range<usize>| {
            place.is_repeat
                && matches!(self.spelling.target(), Target::Jinxml)
                && !text[self.source.after_trivia(key.end)..].starts_with('+')
        };
        let is_reshaped = self.is_reshaped(member, old);
        // A moved member brings any comment between its key and its value.
        let keeps_label = !is_reshaped && (is_own || self.changes.first_form(member).is_none());
        let value_range = if old.has_key() || !place.marker.is_empty() || self.source.is_block(old)
        {
            self.source.value_range(old)
        } else {
            slot.range.clone()
        };
        let edit = match (old.key_range(), member.key()) {
            (Some(range), Some(key))
                if keeps_label && !needs_plus(&range) && !self.is_omitted(old.key_range()) =>
            {
                if old.key() != Some(key) {
                    self.replace(range.clone(), self.key_like(member, &text[range]));
                }
                Edit { range: value_range, pieces: self.value(member, place)? }
            }
            (None, None) if keeps_label => {
                Edit { range: value_range, pieces: self.value(member, place)? }
            }
            _ => Edit { range: slot.range.clone(), pieces: self.member(member, place)? },
        };
        self.edits.push(edit);
        Ok(is_own && !is_reshaped)
    }
}
