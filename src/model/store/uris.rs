//! The namespace URIs of one document.

use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::to_index;

/// Numbers URIs by their address, so that a long one costs nothing for each name that uses it.
#[derive(Clone, Default)]
pub(crate) struct Namespaces {
    pub(super) uris: Vec<Arc<str>>,
    /// Holds the URIs after the first `FEW`.
    pub(super) by_address: Option<HashMap<usize, u32>>,
    /// The number that was last asked for.
    pub(super) latest: u32,
}

impl Namespaces {
    const FEW: usize = 8;

    /// Numbers start at 1.
    #[inline]
    pub fn get(&self, number: u32) -> Option<&Arc<str>> {
        self.uris.get((number as usize).wrapping_sub(1))
    }

    /// 0 for no namespace.
    #[inline(always)]
    pub fn number(&mut self, namespace: Option<&Arc<str>>) -> u32 {
        let Some(uri) = namespace else { return 0 };
        if self.get(self.latest).is_none_or(|latest| !Arc::ptr_eq(latest, uri)) {
            self.latest = self.search(uri);
        }
        self.latest
    }

    #[inline(never)]
    fn search(&mut self, uri: &Arc<str>) -> u32 {
        match self.uris.iter().take(Self::FEW).position(|known| Arc::ptr_eq(known, uri)) {
            Some(position) => position as u32 + 1,
            None => self.intern_rare(uri),
        }
    }

    #[inline(never)]
    fn intern_rare(&mut self, uri: &Arc<str>) -> u32 {
        let fresh = to_index(self.uris.len() + 1);
        let number = if self.uris.len() < Self::FEW {
            fresh
        } else {
            *self.by_address.get_or_insert_default().entry(uri.as_ptr().addr()).or_insert(fresh)
        };
        if number == fresh {
            self.uris.push(uri.clone());
        }
        number
    }

    pub fn clear(&mut self) {
        self.uris.clear();
        self.by_address = None;
    }

    pub fn count(&self) -> usize {
        self.uris.len()
    }
}
