//! The faults of feeds and scraped XML that can be mended on request.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;

use super::grammar;
use crate::Span;
use crate::combinators::{Unescaped, is_name_char};

/// Something that is no XML, and was read all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repair {
    /// An entity that no DTD declares was taken from HTML, or from the caller's table.
    UndeclaredEntity,
    /// A `&` that starts no reference was taken as itself.
    BareAmpersand,
    /// Whitespace before the XML declaration was skipped.
    LeadingWhitespace,
}

impl fmt::Display for Repair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::UndeclaredEntity => "an undeclared entity was replaced",
            Self::BareAmpersand => "a bare `&` was taken as text",
            Self::LeadingWhitespace => "whitespace before `<?xml` was skipped",
        })
    }
}

#[derive(Clone)]
pub(super) struct Repairs {
    pub is_lenient: bool,
    /// Whether there is a DTD that has not been read, and may declare anything.
    pub knows_any_entity: bool,
    #[cfg(feature = "html")]
    pub knows_html: bool,
    pub table: Option<Arc<BTreeMap<String, String>>>,
    pub listener: Option<Arc<dyn Fn(Repair, Span) + Send + Sync>>,
}

impl Repairs {
    pub const NONE: Self = Self {
        is_lenient: false,
        knows_any_entity: false,
        #[cfg(feature = "html")]
        knows_html: false,
        table: None,
        listener: None,
    };

    /// Reads the `&` at `input`, which starts none of XML's own references. `is_partial` says that the
    /// input may go on.
    #[cold]
    pub fn mend<'a>(
        &self,
        input: &'a str,
        is_partial: bool,
        is_declared: impl Fn(&str) -> bool,
    ) -> Option<(&'a str, Unescaped, Repair)> {
        let Ok((rest, name)) = grammar::entity_ref(input) else {
            let after = input[1..]
                .trim_start_matches(|character| is_name_char(character) || character == '#');
            let is_numeric = input.starts_with("&#") && after.starts_with(';');
            let is_bare = self.is_lenient && !is_numeric && !(is_partial && after.is_empty());
            return is_bare.then(|| (&input[1..], Unescaped::Char('&'), Repair::BareAmpersand));
        };
        let own = self
            .table
            .as_ref()
            .and_then(|table| table.get(name))
            .map(|text| Unescaped::Text(text.clone().into()));
        #[cfg(feature = "html")]
        let own = own.or_else(|| {
            Some(
                crate::combinators::html_entity::<_, ()>(input).ok().filter(|_| self.knows_html)?.1,
            )
        });
        let own = own.or(self.knows_any_entity.then(|| "".into()));
        Some((rest, own.filter(|_| !is_declared(name))?, Repair::UndeclaredEntity))
    }

    /// A stream may read a tag twice, so what lies before `reported` is not told again.
    pub fn report(&self, repair: Repair, span: Span, reported: &core::cell::Cell<u64>) {
        if span.start >= reported.get() {
            reported.set(span.end);
            self.listener.as_ref().inspect(|listener| listener(repair, span));
        }
    }
}
