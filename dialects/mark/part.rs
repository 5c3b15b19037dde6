//! Which part of a document a parser is in. Only Mark 1.0 has lists.

use crate::read::engine::{OpenContainer, Scope};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Top,
    Array,
    Object,
    Properties,
    Contents,
    List,
    /// A list among contents, or in another list. Its items are those of the outer one.
    SplicedInContents,
    SplicedInList,
}

impl Part {
    /// Whether nulls vanish there and strings merge.
    #[inline]
    pub fn is_normalised(self) -> bool {
        matches!(self, Self::Contents | Self::List | Self::SplicedInContents | Self::SplicedInList)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub part: Part,
    pub closer: u8,
    pub keys: Scope,
}

impl OpenContainer for Open {
    const TOP: Self = Self { part: Part::Top, closer: 0, keys: Scope::EMPTY };

    fn wording(&self) -> Option<(&'static str, &'static str)> {
        Some(match (self.part, self.closer) {
            (Part::Top, _) => return None,
            (Part::Array, _) => ("array", "]"),
            (Part::Object, _) => ("object", "}"),
            (_, b')') => ("list", ")"),
            (_, b'>') => ("element", ">"),
            _ => ("element", "}"),
        })
    }
}
