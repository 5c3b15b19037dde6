//! The outcome of a parse that goes on after errors.

use alloc::vec::Vec;

use super::Error;

/// What could be read, and all the errors in the order of the input.
///
/// The value comes only with its errors, so that it can't be mistaken for a good one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Recovered<T> {
    value: Option<T>,
    errors: Vec<Error>,
    warnings: Vec<Error>,
}

impl<T> Recovered<T> {
    /// Without a value there must be an error.
    pub(crate) fn new(value: Option<T>, errors: Vec<Error>) -> Self {
        Self { value, errors, warnings: Vec::new() }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<Error>) -> Self {
        Self { warnings, ..self }
    }

    /// Looks up the lines and columns of the errors in `source`.
    #[cfg(feature = "recovery")]
    pub(crate) fn located(value: Option<T>, errors: Vec<Error>, source: &str) -> Self {
        let lines = crate::error::position::LineIndex::new(
            source.as_bytes(),
            crate::error::position::Locator::START,
        );
        let site = |offset: u64| {
            let at = usize::try_from(offset).ok()?;
            super::Site::new(source, at, lines.position(source.as_bytes(), at)?)
        };
        Self::new(value, errors.into_iter().map(|error| error.locate_with(&site)).collect())
    }

    /// The errors. There are none exactly if the input is good.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The warnings that a grammar has [reported](crate::combinators::State::report), in the order of the input.
    /// Look at them before you take the value.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// The value of good input, or else the first error, with the others in [`Error::all`].
    pub fn into_result(self) -> Result<T, Error> {
        let mut errors = self.errors.into_iter();
        match (errors.next(), self.value) {
            (Some(mut first), _) => {
                first.0.others.extend(errors);
                Err(first)
            }
            (None, Some(value)) => Ok(value),
            (None, None) => Err(Error::plain(super::ErrorKind::UnexpectedEnd, "nothing was read")),
        }
    }

    /// What could be read, if anything, and the errors.
    pub fn into_parts(self) -> (Option<T>, Vec<Error>) {
        (self.value, self.errors)
    }
}
