//! A compiled query.

use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

use crate::Document;

#[derive(Clone)]
pub(super) struct Compiled {
    pub segments: Vec<Segment>,
    /// How many queries in filters start at the root. Each is evaluated once.
    pub slots: usize,
    /// The literal patterns that are no I-Regexp.
    pub invalid_patterns: Vec<String>,
}

/// The work that a query may do beyond what the document's size allows.
pub(super) const DEFAULT_STEPS: u64 = 16_000_000;

#[derive(Clone)]
pub(super) struct Segment {
    pub is_descendant: bool,
    pub selectors: Vec<Selector>,
}

#[derive(Clone)]
pub(super) enum Selector {
    Name(String),
    Wildcard,
    Index(i64),
    Slice(Option<i64>, Option<i64>, i64),
    Filter(Logical),
}

/// A query inside a filter.
#[derive(Clone)]
pub(super) struct Query {
    pub start: Start,
    pub segments: Vec<Segment>,
    /// Whether it has only single names and indexes.
    pub is_singular: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Start {
    Current,
    /// With its slot.
    Root(usize),
    Variable(usize),
}

#[derive(Clone)]
pub(super) enum Logical {
    Any(Vec<Logical>),
    All(Vec<Logical>),
    Not(Box<Logical>),
    Exists(Query),
    Compare(Box<Comparable>, Comparison, Box<Comparable>),
    /// `match`, which takes the whole text, or `search`. A literal pattern is compiled already.
    Pattern {
        subject: Box<Comparable>,
        pattern: Box<Comparable>,
        is_whole: bool,
        compiled: Option<regex::Regex>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone)]
pub(super) enum Comparable {
    Literal(Box<Document<'static>>),
    /// The only node of a query: a singular one, or one given to `value`.
    Value(Query),
    Length(Box<Comparable>),
    Count(Query),
}
