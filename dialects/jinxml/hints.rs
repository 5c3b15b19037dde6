//! Guesses what the author of a faulty text meant, such as another edition.

use super::Edition;
use super::grammar::Grammar;
use super::tokens::ELEMENT_NAME;
use crate::Expected::{Description, Symbol};
use crate::combinators::{Fault, is_name_char, ncname};
use crate::error::expected::{A_STRING, A_VALUE};
use crate::format::Latest;
use crate::read::engine::{Around, Runner};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::read::reader::attempt;
use crate::{Error, ErrorKind};

/// Where the error is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Array,
    Object,
    /// The attributes of `<a …>`.
    Tag,
    /// The attributes of `a<…>`.
    CallTag,
    /// The members of an element in tags.
    Body,
    Other,
}

pub(super) fn add(
    error: Error,
    around: Around<'_>,
    edition: Edition,
    part: Part,
    latest: Latest,
) -> Error {
    let found = around.found;
    let place = Place { error: &error, around, part, latest };
    let hint = match error.kind() {
        ErrorKind::DuplicateKey => Some(
            "write `+:` or `+=` to add another value under a key, or set `allow_duplicate_keys`",
        ),
        ErrorKind::Unexpected => place.other_edition(edition).or_else(|| place.slip()),
        ErrorKind::InvalidEscape if edition == Edition::Two && !found.starts_with("\\u") => {
            return error.with_hint(
                "a backslash is written `\\\\`; only in single quotes of edition 1 (`Edition::One`) is it itself",
            );
        }
        _ => None,
    };
    let error = error.or_hint(hint);
    if error.expects(crate::Expected::End) { explain_extra_value(error, found) } else { error }
}

struct Place<'p> {
    error: &'p Error,
    around: Around<'p>,
    part: Part,
    latest: Latest,
}

impl Place<'_> {
    /// A text after which the parser is in the same state.
    fn stand_in(&self) -> &'static str {
        match (self.part, self.latest) {
            _ if self.error.expects(ELEMENT_NAME) && self.around.before.ends_with('/') => "<a></",
            _ if self.error.expects(ELEMENT_NAME) => "{k:<",
            (Part::Tag | Part::CallTag, Latest::Value) => "<a k='v' ",
            (Part::Tag | Part::CallTag, _) => "<a ",
            (_, Latest::Key) => "{k:",
            (Part::Object, _) if self.error.expects(Symbol(":")) => "{k ",
            (Part::Object, Latest::Value) => "{k:0 ",
            (Part::Object, _) => "{",
            (Part::Body, _) => "<a>0 ",
            (_, Latest::Value) => "[0 ",
            _ => "[",
        }
    }

    fn is_read_by(&self, edition: Edition, before: &str) -> bool {
        const DEPTH: usize = 64;
        attempt::reads(
            Runner::new(Grammar::new(edition, true), DEPTH, false),
            before,
            self.around.found,
        )
    }

    /// Each hint is tried in the edition that it names.
    fn other_edition(&self, edition: Edition) -> Option<&'static str> {
        const CALLS: &str = "calls are from edition 2 (`Edition::Two`)";
        let Around { before, found } = self.around;
        let is_draft = edition == Edition::Draft;
        let after_word =
            ncname::<_, Fault<_>>(found).map(|(rest, _)| rest).ok().or(found.strip_prefix('&'));
        let is_call =
            after_word.is_some_and(|rest| rest.starts_with(['(', '<']) && !rest.starts_with("</"));
        let is_name_due = self.error.expects(ELEMENT_NAME);
        let (other, hint) = match found.as_bytes() {
            [b'(', ..] if is_draft && before.ends_with(is_name_char) => {
                return self.is_read_by(Edition::Two, "[f").then_some(CALLS);
            }
            _ if is_call && edition != Edition::Two && !is_name_due => (Edition::Two, CALLS),
            [b';', ..] if is_draft => {
                (Edition::One, "`;` is a separator from edition 1 on (`Edition::One`)")
            }
            [b'&', ..] if is_draft => (
                Edition::One,
                "the draft omits a name with `+`; `&` is from edition 1 (`Edition::One`)",
            ),
            [b'+' | b'>', ..] if is_name_due && !is_draft => (
                Edition::Draft,
                "a name is omitted with `&`; `+` and `</>` are from the draft (`Edition::Draft`)",
            ),
            [b',' | b';', ..] if self.part == Part::Tag && edition == Edition::One => {
                (Edition::Two, "separators between attributes are from edition 2 (`Edition::Two`)")
            }
            [b',', ..] if !is_draft => {
                (Edition::Draft, "only the draft (`Edition::Draft`) allows a comma anywhere")
            }
            _ => return None,
        };
        self.is_read_by(other, self.stand_in()).then_some(hint)
    }

    fn slip(&self) -> Option<&'static str> {
        const COLON: &str = "a name with a colon, such as `xml:lang`, needs quotes";
        let Self { error, around: Around { before, found }, part, latest } = *self;
        let after_word =
            ncname::<_, Fault<_>>(found).map(|(rest, _)| rest.trim_start_matches(' ')).ok();
        let is_key = after_word.unwrap_or(found).starts_with([':', '=']);
        let is_in_tag =
            matches!(part, Part::Tag | Part::CallTag) || error.expected().eq([Symbol(">")]);
        let follows_prefix =
            before.strip_suffix(':').is_some_and(|prefix| prefix.ends_with(is_name_char));
        Some(match found.as_bytes() {
            [b':', ..] if is_in_tag && before.ends_with(is_name_char) => COLON,
            [b':' | b'=', ..] | [b'a'..=b'z' | b'A'..=b'Z', ..] if is_key && part == Part::Array => {
                "an array holds no entries; use an object or an element"
            }
            _ if is_key && after_word.is_some() && follows_prefix => COLON,
            _ if error.expects(Description(A_STRING)) => "an attribute's value needs quotes",
            [b'#', b'!', ..] => "`#!` lines stand only at the very start",
            _ if error.expects(Symbol(":")) && part == Part::Object => match (after_word, latest) {
                (Some(_), _) if is_key => "a key with a space in it needs quotes",
                (None, Latest::Nothing) if found.starts_with(['"', '\'', '{', '}']) => {
                    "an object holds only entries; for `{name …}` elements use the `mark` dialect"
                }
                _ => return None,
            },
            _ if !error.expects(Description(A_VALUE)) || after_word.is_none() => return None,
            _ => foreign_word(found).unwrap_or_else(|| match part {
                _ if !self.is_read_by(Edition::Draft, self.stand_in()) => "put text in quotes",
                Part::Body => "put text in quotes, or use the `xml` dialect; a variable needs the draft (`Edition::Draft`)",
                _ => "put text in quotes; a bare word is a variable only in the draft (`Edition::Draft`)",
            }),
        })
    }
}
