//! Follows a simple query through the events of JSON.

use std::format;
use std::vec::Vec;

use super::query::{Compiled, Selector};
use crate::query::stream::{Matcher, Verdict};
use crate::{Error, ErrorKind, Event};

pub(super) struct PathMatcher<'q> {
    selectors: Vec<&'q Selector>,
    /// For each open container, whether it is on the path, and how many members it has had.
    open: Vec<(bool, i64)>,
    /// Whether the latest key is the one that is looked for, until its value starts.
    key_matches: Option<bool>,
}

fn refusal(reason: &str) -> Error {
    Error::plain(ErrorKind::Unsupported, format!("this can't be streamed: {reason}"))
        .with_hint("parse the input, and use `select`")
}

impl<'q> PathMatcher<'q> {
    pub fn new(compiled: &'q Compiled) -> Result<Self, Error> {
        let selectors = compiled.segments.iter().map(|segment| match &segment.selectors[..] {
            _ if segment.is_descendant => {
                Err(refusal("`..` gives its matches in another order than the input's"))
            }
            [only @ (Selector::Name(_) | Selector::Wildcard | Selector::Index(0..))] => Ok(only),
            _ => Err(refusal(
                "a segment has a filter, a slice, an index from the end or several selectors",
            )),
        });
        Ok(Self {
            selectors: selectors.collect::<Result<_, _>>()?,
            open: Vec::new(),
            key_matches: None,
        })
    }
}

impl Matcher for PathMatcher<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<Verdict, Error> {
        let depth = self.open.len();
        let selector = depth.checked_sub(1).and_then(|level| self.selectors.get(level));
        match event {
            Event::StartElement(_) => return Err(refusal("the input has elements")),
            Event::End => _ = self.open.pop(),
            Event::Key(key) => {
                self.key_matches =
                    Some(matches!(selector, Some(Selector::Name(name)) if name == key.text))
            }
            Event::Pragma(_)
            | Event::Comment(_)
            | Event::Instruction { .. }
            | Event::Declaration(_)
            | Event::Doctype(_) => self.key_matches = None,
            _ => {
                let key_matches = self.key_matches.take();
                let is_on_path = self.open.last_mut().is_none_or(|(is_on_path, count)| {
                    *count += 1;
                    let is_at_index =
                        matches!(selector, Some(Selector::Index(index)) if index + 1 == *count);
                    *is_on_path
                        && (matches!(selector, Some(Selector::Wildcard))
                            || key_matches.unwrap_or(is_at_index))
                });
                self.open.extend(event.opens().then_some((is_on_path, 0)));
                return Ok(if is_on_path && depth == self.selectors.len() {
                    Verdict::Yes
                } else {
                    Verdict::No
                });
            }
        }
        Ok(Verdict::No)
    }
}
