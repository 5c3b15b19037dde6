//! The small edits that are worth trying in a stretch of text, the likeliest first.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::LOOKAHEAD;
use super::regions::{Region, is_between_tokens};
use super::repaired::Edit;
use super::skip::end_tag_length;
use crate::combinators::{block_comment, is_name_char, is_name_start, is_space, line_comment};
use crate::error::span::truncated;
use crate::read::engine::SyncPoints;

const ESCAPES: [(&str, &str); 3] = [("\\", "\\\\"), ("&", "&amp;"), ("<", "&lt;")];

/// What people write for a format's quotes.
const OTHER_QUOTES: [(char, char); 3] = [('\'', '\''), ('“', '”'), ('‘', '’')];

/// What is done at a place. Edits at one distance from the focus are tried in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    /// Or escapes, or renames an end tag.
    Remove,
    Insert,
    Replace,
}

pub(super) struct Candidates {
    points: SyncPoints,
    marks: Vec<&'static str>,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Its `<` is not to be touched, since any text does as well as a bad tag.
fn is_start_tag(text: &str) -> bool {
    let inside = truncated(text, LOOKAHEAD)
        .strip_prefix('<')
        .filter(|inside| inside.starts_with(is_name_start));
    inside.and_then(|inside| inside.split('<').next()).is_some_and(|tag| tag.contains('>'))
}

pub(super) fn opens(text: &str, edit: &Edit) -> bool {
    match (edit.parts(text), &*edit.text) {
        ((.., after), "[" | "{" | "(" | "<") => !after.starts_with('/'),
        ((before, "/", _), _) => before.ends_with('<'),
        _ => false,
    }
}

pub(super) fn changes_quote(text: &str, edit: &Edit) -> bool {
    [&text[edit.range.clone()], &edit.text].iter().any(|part| part.contains(['"', '\'']))
}

impl Candidates {
    pub fn new(points: SyncPoints) -> Self {
        let brackets = points.skip.brackets.iter().flat_map(|&(opener, closer)| [closer, opener]);
        let quotes = points.skip.opaque.iter().filter(|(opener, closer)| opener == closer);
        let all =
            points.separators.iter().chain(points.marks).chain(quotes.map(|(quote, _)| quote));
        let is_escape = |mark: &&str| ESCAPES.iter().any(|(_, escape)| escape == mark);
        Self {
            points,
            marks: all.copied().chain(brackets).filter(|mark| !is_escape(mark)).collect(),
        }
    }

    /// The places of `region`, by their distance from its focus. A mark that is missing belongs right after the token
    /// before it, so that place comes before those in the padding.
    pub fn places(&self, text: &str, region: &Region) -> Vec<(usize, Action)> {
        let Region { range, focus, token, .. } = region;
        let focus_end =
            range.start + text[range.start..*focus].trim_end_matches(is_between_tokens).len();
        let mut places = Vec::new();
        let mut token_end = range.start;
        for at in (range.start..=range.end).filter(|&at| text.is_char_boundary(at)) {
            let (before, after) = (text[..at].chars().next_back(), text[at..].chars().next());
            if !before.is_some_and(is_between_tokens) {
                token_end = at;
            }
            let are_both =
                |test: fn(char) -> bool| before.is_some_and(test) && after.is_some_and(test);
            let splits_word = are_both(is_in_word);
            let may_split = self.marks.contains(&"<") && token.contains(&at);
            if !are_both(is_space) && (may_split || !splits_word) {
                places.push((splits_word, token_end.abs_diff(focus_end), Action::Insert, at));
            }
            // A number with one point less is no likelier than any other.
            let is_mark = |next: char| match next {
                '.' => !before.is_some_and(|last| last.is_ascii_digit()),
                _ => {
                    (next.is_ascii_punctuation() && !is_in_word(next))
                        || (at == *focus && !is_space(next))
                }
            };
            if after.is_some_and(is_mark)
                && !(self.points.is_markup && at != *focus && is_start_tag(&text[at..]))
            {
                places.extend(
                    [Action::Remove, Action::Replace]
                        .map(|action| (false, at.abs_diff(*focus), action, at)),
                );
            }
        }
        places.sort_unstable();
        places.into_iter().map(|(.., action, at)| (at, action)).collect()
    }

    /// `closer` is that of the innermost container there.
    pub fn edits(&self, text: &str, at: usize, action: Action, closer: Option<&str>) -> Vec<Edit> {
        let edit = |length: usize, new: &str| Edit { range: at..at + length, text: new.into() };
        let own_closer = closer.filter(|closer| !closer.is_empty() && !self.marks.contains(closer));
        let marks = self.marks.iter().copied();
        let rest = &text[at..];
        let mark = rest
            .chars()
            .next()
            .filter(|first| !first.is_alphanumeric())
            .map(|first| &rest[..first.len_utf8()]);
        match (action, mark) {
            (Action::Insert, _) => marks.chain(own_closer).map(|new| edit(0, new)).collect(),
            (Action::Replace, Some(old)) => {
                marks.filter(|new| *new != old).map(|new| edit(old.len(), new)).collect()
            }
            (Action::Remove, Some(old)) => {
                let end_tag = end_tag_length(rest).filter(|_| self.marks.contains(&"<"));
                let end_tags = end_tag.into_iter().flat_map(|length| {
                    own_closer.into_iter().chain([""]).map(move |new| edit(length, new))
                });
                let escape = ESCAPES
                    .iter()
                    .find(|(plain, escape)| *plain == old && self.points.marks.contains(escape));
                let escape = escape.map(|(_, escape)| *escape);
                end_tags
                    .chain(escape.into_iter().chain([""]).map(|new| edit(old.len(), new)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether `edit` may do harm that a trial can't see: it opens a container, joins two words, makes up an end tag, or
    /// makes text of a part of a tag. Of two edits that do equally well, the other is taken.
    pub fn is_risky(&self, text: &str, edit: &Edit) -> bool {
        let (before, old, after) = edit.parts(text);
        let new = &*edit.text;
        let joins = new.is_empty() && before.ends_with(is_in_word) && after.starts_with(is_in_word);
        let guesses_name = old.starts_with("</")
            || (new.starts_with("</") && before.trim_ascii_end().ends_with('>'));
        let empties =
            new == "/" && after.strip_prefix('>').is_some_and(|rest| !rest.starts_with(is_space));
        let breaks_tag =
            new == ">" || old == "<" || (matches!(old, "\"" | "'") && before.ends_with('='));
        opens(text, edit)
            || guesses_name
            || empties
            || if self.points.is_markup { breaks_tag } else { joins }
    }

    /// The edits of a whole token at the error: it is a comment of another format, or lacks the right quotes.
    pub fn for_token(&self, text: &str, at: usize) -> Option<Edit> {
        let rest = truncated(&text[at..], LOOKAHEAD);
        let edit = |length: usize, text: String| Some(Edit { range: at..at + length, text });
        let comment =
            line_comment::<_, ()>("//")(rest).or_else(|_| block_comment::<_, ()>("/*", "*/")(rest));
        if let Ok((after, _)) = comment {
            return edit(rest.len() - after.len(), String::new());
        }
        let quote = self.marks.contains(&"\"").then_some('"')?;
        if let Some((opener, closer)) =
            OTHER_QUOTES.into_iter().find(|(opener, _)| rest.starts_with(*opener))
        {
            let (inside, _) = rest[opener.len_utf8()..].lines().next()?.split_once(closer)?;
            return edit(
                opener.len_utf8() + inside.len() + closer.len_utf8(),
                format!("{quote}{inside}{quote}"),
            );
        }
        // Only a key or an attribute's value is surely a string. Any other word may be a misspelt literal.
        let length = if text[..at].ends_with('=') {
            let ends = if self.points.is_markup { "<>\"'" } else { "<>\"',;" };
            let end = rest.find(|next| is_space(next) || ends.contains(next))?;
            end - usize::from(rest[..=end].ends_with("/>"))
        } else {
            rest.find(|next| !is_name_char(next) || next == ':')
                .filter(|&end| rest[end..].starts_with(':') && !self.points.is_markup)?
        };
        edit(length, format!("{quote}{}{quote}", &rest[..length])).filter(|_| length > 0)
    }
}
