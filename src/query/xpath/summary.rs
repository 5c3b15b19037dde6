//! What is kept of a set of nodes to compare it with many values.

use std::borrow::Cow;

use hashbrown::HashSet;

/// All that a comparison needs to know of a set.
pub(super) struct Summary<'e> {
    pub(super) texts: HashSet<Cow<'e, str>>,
    /// NaN if no text is a number.
    pub(super) least: f64,
    pub(super) greatest: f64,
}
