//! Which part of a document the parser is in.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Top,
    Array,
    Object,
    /// The attributes of `<a …>`.
    Tag,
    /// The attributes of `a<…>`.
    CallTag,
    /// Between `a<…>` and its `(`.
    BeforeArguments,
    Body,
    Arguments,
}
