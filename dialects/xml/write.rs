//! Writes XML.

use alloc::format;
use alloc::string::String;

use super::{Options, grammar};
use crate::markup::write::{self as markup, Profile};
use crate::write::unwritable;
use crate::{Document, Error, ErrorKind, Tree};

pub(super) fn profile(options: &Options) -> Profile {
    Profile {
        dialect: "XML",
        syntax: grammar::CHAR,
        name: grammar::name,
        is_full: true,
        namespaces: options.namespaces,
    }
}

pub(super) fn write(tree: Tree<'_>, options: &Options, out: &mut String) -> Result<(), Error> {
    let Some(document) = tree.whole.filter(|document| document.doctype().is_some()) else {
        return markup::write(tree, profile(options), options.settings.pretty, out);
    };
    markup::write(tree, profile(options), false, out)?;
    check_under_dtd(document, out, options)?;
    if options.settings.pretty {
        out.clear();
        markup::write(tree, profile(options), true, out)?;
    }
    Ok(())
}

/// A DTD adds defaults, normalises values and expands entities. Only reading shows whether an edited
/// tree survives all that.
fn check_under_dtd(document: &Document<'_>, text: &str, options: &Options) -> Result<(), Error> {
    let mut options = options.clone().validate(false).max_depth(usize::MAX);
    let length = text.len().max(document.source().len()) as u64;
    options.max_expansion =
        options.max_expansion.or(Some(super::budget::Budget::default_limit(length)));
    let refusal = |reason: &str| {
        Error::plain(
            ErrorKind::Unwritable,
            format!("the DOCTYPE would not read back with this tree: {reason}"),
        )
    };
    let again = options.parse(text).map_err(|error| refusal(error.message()))?;
    match document.root().first_difference(again.root()) {
        Some(node) => Err(unwritable(node, "XML", " as it is: the DTD would change it")),
        None if *document == again => Ok(()),
        None => Err(refusal("it is not one DOCTYPE")),
    }
}
