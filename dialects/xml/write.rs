//! Writes XML.

use alloc::format;
use alloc::string::String;

use super::{Options, Xml, grammar};
use crate::read::markup::Profile;
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::markup;
use crate::write::unwritable;
use crate::{Document, Error, ErrorKind, Tree};

pub(super) fn profile(syntax: &Xml) -> Profile {
    Profile {
        dialect: "XML",
        syntax: grammar::CHAR,
        name: grammar::name,
        is_full: true,
        namespaces: syntax.namespaces,
    }
}

pub(super) fn write(
    tree: Tree<'_>,
    syntax: &Xml,
    layout: &Layout,
    progress: &mut Progress,
    out: &mut String,
) -> Result<(), Error> {
    // A part of a stream can't be read back.
    if let Some(document) =
        tree.whole.filter(|document| document.doctype().is_some() && progress.until.is_none())
    {
        let compact = Layout { pretty: false, ..layout.clone() };
        let mut text = String::new();
        markup::write(tree, profile(syntax), &compact, &mut Progress::default(), &mut text)?;
        check_under_dtd(document, &text, syntax)?;
    }
    markup::write(tree, profile(syntax), layout, progress, out)
}

impl Xml {
    /// The options under which a `text` that was written from `document` reads back if anything can.
    pub(super) fn without_limits(
        &self,
        settings: &Settings,
        text: &str,
        document: &Document<'_>,
    ) -> Options {
        let length = text.len().max(document.source().len()) as u64;
        let limit = self.max_expansion.unwrap_or(super::budget::Budget::default_limit(length));
        let mut options = self.reading_options(settings);
        options.syntax.repairs.listener = None;
        options.validate(false).max_depth(usize::MAX).max_expansion(limit)
    }
}

/// A DTD adds defaults, normalises values and expands entities. Only reading shows whether an edited
/// tree survives all that.
fn check_under_dtd(document: &Document<'_>, text: &str, syntax: &Xml) -> Result<(), Error> {
    let options = syntax.without_limits(&Settings::DEFAULT, text, document);
    let refusal = |reason: &dyn core::fmt::Display| {
        Error::plain(
            ErrorKind::Unwritable,
            format!("the DOCTYPE would not read back with this tree: {reason}"),
        )
    };
    let again = options.parse(text).map_err(|error| refusal(&error.as_reason()))?;
    match document.root().first_difference(again.root()) {
        Some(node) => Err(unwritable(node, "XML", " as it is: the DTD would change it")),
        None if *document == again => Ok(()),
        None => Err(refusal(&"it is not one DOCTYPE")),
    }
}
