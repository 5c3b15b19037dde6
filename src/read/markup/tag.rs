//! A start tag that has been read whole.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::read::engine::SyncPoints;
use crate::{Name, Span};

pub(crate) struct Tag<'a> {
    pub name: Name<'a>,
    pub attributes: Vec<TagAttribute<'a>>,
    pub is_empty: bool,
    pub span: Span,
}

pub(crate) struct TagAttribute<'a> {
    pub key: Name<'a>,
    pub value: Cow<'a, str>,
    /// That of the value.
    pub span: Span,
}

pub(crate) const SYNC_POINTS: SyncPoints = SyncPoints::new(&[], &[("\"", "\""), ("'", "'")]);
