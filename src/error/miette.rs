//! Errors as miette's diagnostics.

use core::fmt::Display;
use std::boxed::Box;

use miette::{Diagnostic, LabeledSpan, Severity};

use super::Error;

/// An error holds only excerpts, so give the text to miette's `Report::with_source_code`.
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        let own = || std::format!("tagnom::{:?}", self.kind());
        Some(Box::new(Error::code(self).map_or_else(own, Into::into)))
    }

    fn severity(&self) -> Option<Severity> {
        self.is_warning().then_some(Severity::Warning)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.hint().map(|hint| Box::new(hint) as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let places = self.0.place.iter().chain(self.0.related.as_deref());
        Some(Box::new(places.map(|place| {
            let label = if place.label.is_empty() { "here" } else { &place.label };
            LabeledSpan::at(place.span.range(), label)
        })))
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
        (!self.0.others.is_empty())
            .then(|| Box::new(self.0.others.iter().map(|error| error as &dyn Diagnostic)) as _)
    }
}
