//! The keys of the open containers, for a writer that must mark or refuse one that repeats.

use alloc::vec::Vec;

use crate::read::engine::{Names, Scope, TextCursor};
use crate::{Name, Span};

/// Its methods are not inlined, since most documents are written without it.
#[derive(Default)]
pub(super) struct OpenKeys {
    names: Names,
    /// With each, whether it has keys that are no attributes.
    scopes: Vec<(Scope, bool)>,
}

impl OpenKeys {
    #[inline(never)]
    pub fn open(&mut self) {
        self.scopes.push((self.names.scope(), false));
    }

    #[inline(never)]
    pub fn close(&mut self) {
        self.scopes.pop().inspect(|(scope, _)| self.names.close(scope));
    }

    /// Adds a key to the innermost container. If it is there already, gives that one's span instead.
    #[inline(never)]
    pub fn insert(
        &mut self,
        key: &str,
        span: Span,
        is_entry: bool,
        cursor: TextCursor<'_>,
    ) -> Option<Span> {
        let (scope, has_entries) = self.scopes.last_mut()?;
        // In `<a k="1"> k: 2 </a>` nothing repeats: attributes and entries are separate sets.
        if is_entry && !core::mem::replace(has_entries, true) {
            self.names.close(scope);
            *scope = self.names.scope();
        }
        self.names.insert(scope, Name::new(key, span), &cursor)
    }
}
