//! What XML and mini-XML can express.

use crate::combinators::{MarkupSyntax, Parsed, is_space, matches_whole};

/// What one of the two dialects can express.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    #[cfg_attr(
        not(any(feature = "minixml", feature = "xml")),
        allow(dead_code, reason = "only their writer names it")
    )]
    pub dialect: &'static str,
    pub syntax: MarkupSyntax,
    pub name: fn(&str) -> Parsed<'_, &str>,
    /// Whether it has numeric references, instructions, entities and a DOCTYPE.
    pub is_full: bool,
    pub namespaces: bool,
}

impl Profile {
    pub fn is_name(&self, text: &str) -> bool {
        matches_whole(text, self.name)
    }

    /// Whether `text` can stand where there are no references.
    pub fn is_verbatim(&self, text: &str) -> bool {
        text.chars().all(|character| character != '\r' && self.syntax.allows(character))
    }

    pub fn is_comment(&self, text: &str) -> bool {
        !text.contains("--") && !text.ends_with('-') && self.is_verbatim(text)
    }

    pub fn is_instruction(&self, target: &str, data: &str) -> bool {
        let is_reserved =
            target.eq_ignore_ascii_case("xml") || (self.namespaces && target.contains(':'));
        self.is_full
            && self.is_name(target)
            && !is_reserved
            && !data.contains("?>")
            && !data.starts_with(is_space)
            && self.is_verbatim(data)
    }
}
