//! The namespace declarations around a reader's latest event, which a record takes with it.

use alloc::string::String;
use alloc::vec::Vec;

use crate::model::scopes::Scopes;

/// Most declarations end before any record asks, so they are indexed only when one does.
#[derive(Default)]
pub(super) struct Declarations {
    indexed: Scopes,
    /// For each of the others, the depth of its element and where its prefix and URI start in `texts`.
    latest: Vec<(usize, usize, usize)>,
    texts: String,
    /// Whether the last of them waits for its URI.
    pub lacks_uri: bool,
}

impl Declarations {
    #[inline(always)]
    pub fn open(&mut self) {
        self.indexed.open();
    }

    #[inline(always)]
    pub fn close(&mut self) {
        let depth = self.indexed.depth();
        while let Some((_, start, _)) = self.latest.pop_if(|(own, ..)| *own == depth) {
            self.texts.truncate(start);
        }
        self.indexed.close();
    }

    pub fn add_prefix(&mut self, prefix: &str) {
        let start = self.texts.len();
        self.texts.push_str(prefix);
        self.latest.push((self.indexed.depth(), start, self.texts.len()));
        self.lacks_uri = true;
    }

    pub fn add_uri(&mut self, uri: &str) {
        self.texts.push_str(uri);
        self.lacks_uri = false;
    }

    pub fn scopes(&mut self) -> &Scopes {
        let ends = self.latest.iter().skip(1).map(|&(_, start, _)| start).chain([self.texts.len()]);
        for (&(depth, prefix, uri), end) in self.latest.iter().zip(ends) {
            self.indexed.declare_at(depth, &self.texts[prefix..uri], &self.texts[uri..end]);
        }
        self.latest.clear();
        self.texts.clear();
        &self.indexed
    }
}
