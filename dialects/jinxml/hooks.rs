//! What errors say of the place that they are in.

use super::grammar::{Grammar, Place};
use super::hints::{self, Part};
use crate::Error;
use crate::format::Container;
use crate::read::engine::hooks::{Around, Hooks, Open};

impl Hooks for Grammar {
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        let part = match (open.level.container, self.place, open.opener) {
            (Some(Container::Array), ..) => Part::Array,
            (Some(Container::Object), ..) => Part::Object,
            (Some(_), Place::Tag, b'<') => Part::Tag,
            (Some(_), Place::Tag, _) => Part::CallTag,
            (Some(_), _, b'<') => Part::Body,
            _ => Part::Other,
        };
        hints::add(error, around, self.edition, part, open.level.latest)
    }

    fn wording(&self, open: Open) -> Option<(&'static str, &'static str)> {
        match (open.level.container?, self.place) {
            (Container::Element, Place::Tag) => Some(("tag", ">")),
            (Container::Element, _) if open.opener != b'<' => Some(("call", ")")),
            _ => open.wording(true),
        }
    }
}
