//! The namespace declarations around a reader's latest event, which a record takes with it.

use alloc::string::String;
use alloc::vec::Vec;

use crate::model::scopes::Scopes;

/// This attribute holds for all below it too, so it is kept as if it declared a prefix.
pub(super) const SPACE: &str = "xml:space";

/// A declaration that is not indexed yet.
struct Recent {
    /// That of its element.
    depth: usize,
    /// Where its two texts start in `texts`.
    prefix: usize,
    uri: usize,
}

/// Most declarations end before any record asks, so they are indexed only when one does.
#[derive(Default)]
pub(super) struct Declarations {
    indexed: Scopes,
    recent: Vec<Recent>,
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
        while let Some(ended) = self.recent.pop_if(|recent| recent.depth == depth) {
            self.texts.truncate(ended.prefix);
        }
        self.indexed.close();
    }

    pub fn add_prefix(&mut self, prefix: &str) {
        let start = self.texts.len();
        self.texts.push_str(prefix);
        self.recent.push(Recent {
            depth: self.indexed.depth(),
            prefix: start,
            uri: self.texts.len(),
        });
        self.lacks_uri = true;
    }

    pub fn add_uri(&mut self, uri: &str) {
        self.texts.push_str(uri);
        self.lacks_uri = false;
    }

    pub fn scopes(&mut self) -> &Scopes {
        let ends = self.recent.iter().skip(1).map(|next| next.prefix).chain([self.texts.len()]);
        for (&Recent { depth, prefix, uri }, end) in self.recent.iter().zip(ends) {
            self.indexed.declare_at(depth, &self.texts[prefix..uri], &self.texts[uri..end]);
        }
        self.recent.clear();
        self.texts.clear();
        &self.indexed
    }
}
