//! What the runner knows of one open container.

use crate::model::{Container, Latest, Level};

/// What has been passed since a container's latest event.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Nothing,
    /// Padding with a line break, which a list may take for a separator.
    LineBreak,
    Separator,
    /// A bad member. A separator may follow, but need not.
    Skipped,
}

/// Which set of keys is being gathered. In `<a k="1"> k: 2 </a>` nothing repeats.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum KeySet {
    None,
    Attributes,
    Entries,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variety {
    Plain,
    /// An element whose name is not written as it is, but in quotes for example.
    Respelt,
    /// An element whose name comes with its end tag.
    Unnamed,
    List,
    /// A list whose items are those of the container around it.
    SplicedList,
}

/// It is aligned so that it is copied as one word.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(crate) struct Open {
    pub level: Level,
    pub gap: Gap,
    /// The first byte of the token that opened it.
    pub opener: u8,
    pub(super) keys: KeySet,
    pub(super) variety: Variety,
}

impl Open {
    pub(super) const TOP: Self = Self {
        level: Level::TOP,
        gap: Gap::Nothing,
        opener: 0,
        keys: KeySet::None,
        variety: Variety::Plain,
    };

    /// A copy that is made field by field. Loading all at once would wait for the stores that have just set some.
    #[inline(always)]
    pub(super) fn after_value(&self) -> Self {
        let Level { container, has_child, .. } = self.level;
        let level = Level { container, has_child, latest: Latest::Value };
        Self {
            level,
            gap: Gap::Nothing,
            opener: self.opener,
            keys: self.keys,
            variety: self.variety,
        }
    }

    /// Whether the next value is a child without a key, of an element or a list.
    #[inline(always)]
    pub(super) fn takes_contents(&self) -> bool {
        self.level.latest != Latest::Key
            && (self.level.container == Some(Container::Element)
                || matches!(self.variety, Variety::List | Variety::SplicedList))
    }

    /// Its name and its closer. One that no bracket or tag opened has no closer to miss.
    pub fn wording(&self, has_end_tags: bool) -> Option<(&'static str, &'static str)> {
        let what = match (self.level.container?, self.variety) {
            (_, Variety::List | Variety::SplicedList) => "list",
            (Container::Array, _) => "array",
            (Container::Object, _) => "object",
            (Container::Element, _) if has_end_tags => return Some(("element", "")),
            (Container::Element, _) => "element",
        };
        let closers = [(b'[', "]"), (b'{', "}"), (b'(', ")")];
        let (_, closer) = closers.into_iter().find(|&(opener, _)| opener == self.opener)?;
        Some((what, closer))
    }
}
