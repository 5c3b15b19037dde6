//! `parse_recovering`, for any dialect.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::options::OptionsOf;
use super::syntax::Syntax;
use crate::read::decode::decode;
use crate::read::reader::recovery::read_all;
use crate::{Document, Error, Recovered};

/// `parsed` is what `parse` has made of `text`, so that good input pays nothing.
pub(crate) fn text<'src>(
    options: &OptionsOf<impl Syntax>,
    text: &'src str,
    parsed: Result<Document<'src>, Error>,
) -> Recovered<Document<'src>> {
    let first = match parsed {
        Ok(document) => return Recovered::new(Some(document), Vec::new()),
        Err(error) if Document::check_size(text.len() as u64).is_err() => {
            return Recovered::new(None, Vec::from([error]));
        }
        Err(error) => error,
    };
    let (mut document, mut errors) = read_all(
        text,
        options.settings.max_errors,
        options.syntax.boxed_machine(&options.settings),
    );
    if errors.is_empty() {
        errors.push(first);
    }
    if let Some(document) = &mut document {
        document.conventions = options.syntax.conventions();
    }
    Recovered::located(document, errors, text)
}

pub(crate) fn bytes<'src>(
    options: &OptionsOf<impl Syntax>,
    bytes: &'src [u8],
    parsed: Result<Document<'src>, Error>,
) -> Recovered<Document<'src>> {
    let first = match parsed {
        Ok(document) => return Recovered::new(Some(document), Vec::new()),
        Err(error) => error,
    };
    let owned = |source: &str, first: Error| {
        let (document, errors) = text(options, source, Err(first)).into_parts();
        (document.map(Document::into_owned), errors)
    };
    match decode(bytes, options.syntax.detection(), options.settings.encoding) {
        Ok((Cow::Borrowed(source), _)) => text(options, source, Err(first)),
        Ok((Cow::Owned(source), _)) => {
            let (document, errors) = owned(&source, first);
            Recovered::new(document, errors)
        }
        Err(failure) => {
            let (document, mut errors) = owned(&failure.text, first);
            // The text ends at the bad bytes, but the input does not.
            errors
                .retain(|error| !error.is_cut_off() && error.kind() != crate::ErrorKind::Encoding);
            errors.push(failure.into_error());
            Recovered::new(document, errors)
        }
    }
}
