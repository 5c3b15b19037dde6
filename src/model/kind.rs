//! The kinds of node.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Null,
    False,
    True,
    Number,
    String,
    Comment,
    Pragma,
    Instruction,
    Variable,
    Entity,
    Binary,
    Symbol,
    Datetime,
    Decimal,
    List,
    Array,
    Object,
    Element,
}

impl Kind {
    #[inline]
    pub fn is_container(self) -> bool {
        matches!(self, Self::List | Self::Array | Self::Object | Self::Element)
    }

    #[cfg(any(feature = "serde", feature = "xpath", feature = "jsonpath"))]
    #[inline]
    pub fn is_sequence(self) -> bool {
        matches!(self, Self::List | Self::Array)
    }

    /// Whether it annotates the data around it without being data.
    pub fn is_remark(self) -> bool {
        matches!(self, Self::Comment | Self::Instruction | Self::Pragma)
    }
}
