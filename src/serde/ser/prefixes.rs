//! Chooses the prefix for a name such as `{uri}x`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::model::scopes::XML;

/// The declarations in scope. A type's own names bound their number, so a list will do.
#[derive(Default)]
pub(super) struct Prefixes {
    /// The depth of the element, the prefix and the URI.
    declared: Vec<(usize, String, String)>,
    depth: usize,
    made_up: usize,
}

impl Prefixes {
    pub fn open(&mut self) {
        self.depth += 1;
    }

    pub fn close(&mut self) {
        while self.declared.pop_if(|(depth, ..)| *depth == self.depth).is_some() {}
        self.depth -= 1;
    }

    pub fn declare(&mut self, prefix: &str, uri: &str) {
        self.declared.push((self.depth, prefix.into(), uri.into()));
    }

    fn uri(&self, prefix: &str) -> &str {
        self.declared.iter().rfind(|(_, known, _)| known == prefix).map_or("", |(.., uri)| uri)
    }

    /// A prefix for `uri`, and whether it has yet to be declared. An attribute has no default namespace.
    pub fn of(&mut self, uri: &str, is_attribute: bool) -> (&str, bool) {
        if uri == XML {
            return ("xml", false);
        }
        if uri.is_empty() && (is_attribute || self.uri("").is_empty()) {
            return ("", false);
        }
        let fits = |prefix: &str| self.uri(prefix) == uri && !(is_attribute && prefix.is_empty());
        let known = self.declared.iter().rposition(|(_, prefix, _)| fits(prefix));
        if known.is_none() {
            let mut prefix = String::new();
            while !uri.is_empty() && (prefix.is_empty() || !self.uri(&prefix).is_empty()) {
                self.made_up += 1;
                prefix = format!("ns{}", self.made_up);
            }
            self.declare(&prefix, uri);
        }
        (&self.declared[known.unwrap_or(self.declared.len() - 1)].1, known.is_none())
    }
}
