//! What a dialect or a format supplies to its options.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::model::event::Receiver;
use crate::model::{Conventions, Tape};
use crate::read::decode::Detection;
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::comments::{self, Token};
use crate::write::convert::Target;
use crate::{Document, Error, Tree};

/// The parameter of [`OptionsOf`](crate::OptionsOf): a dialect, one that is chosen at run time, or a
/// [`Format`](crate::format::Format) of your own. Use it as a bound, for a function that works with any of them.
///
/// ```
/// use tagnom::{Error, OptionsOf, Syntax};
///
/// fn tidy<S: Syntax>(options: &OptionsOf<S>, text: &str) -> Result<String, Error> {
///     options.write(&options.parse(text)?)
/// }
///
/// # #[cfg(all(feature = "json", feature = "xml"))] {
/// assert_eq!(tidy(&tagnom::json::Options::new(), "[1, 2]")?, "[1,2]");
/// assert_eq!(tidy(&tagnom::Dialect::Xml.options(), "<a></a>")?, "<a/>");
/// # }
/// # Ok::<(), Error>(())
/// ```
///
/// The trait is sealed. To add a syntax, implement `Format`.
#[expect(private_bounds, reason = "the supertrait seals it")]
pub trait Syntax: Clone + Send + 'static + Sealed {}

/// The methods of a [`Syntax`]. The type itself holds the options that only this syntax has.
pub(crate) trait Sealed {
    /// Whether its writer is one of the crate's own. Only those have a place for comments.
    const IS_BUILT_IN: bool = true;

    fn detection(&self) -> Detection;

    /// What its trees can hold.
    fn target(&self) -> Target;

    fn conventions(&self) -> Conventions {
        self.target().conventions()
    }

    /// Reads a whole text, and says whether comments were dropped.
    fn read_into(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error>;

    /// [`read_tree`]. Each dialect has its own, which is not generic and so is compiled with this crate.
    fn read<'src>(&self, settings: &Settings, text: &'src str) -> Result<Document<'src>, Error>;

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine>;

    /// The `T` that a tree would give, if it can be had without one.
    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(
        &self,
        _: &Settings,
        _: &'de str,
    ) -> Option<T> {
        None
    }

    /// Reads the source of a document, or a text that was written from it.
    fn read_back<'src>(
        &self,
        settings: &Settings,
        text: &'src str,
        _: &Document<'_>,
    ) -> Result<Document<'src>, Error> {
        self.read(settings, text)
    }

    /// The same, event by event.
    #[cfg(feature = "preserve")]
    fn machine_to_read_back(
        &self,
        settings: &Settings,
        _text: &str,
        _: &Document<'_>,
    ) -> Box<dyn DynMachine> {
        self.boxed_machine(settings)
    }

    /// Checks the text of a document for more than its syntax, if these options ask for that.
    fn validate(&self, _: &Settings, _text: &str, _: &Document<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// The string, or the comment that is no node, at the start of `text`.
    fn token(&self, _text: &str) -> Option<Token> {
        None
    }

    /// The comments that are no nodes, in the source of a document that has some.
    fn comments(&self, _: &Settings, document: &Document<'_>) -> Vec<Range<usize>> {
        comments::find(document, |text| self.token(text))
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error>;

    /// Whether its writer can go on where it has stopped.
    #[cfg(any(feature = "std", feature = "serde"))]
    fn takes_parts(&self) -> bool {
        true
    }

    /// Writes a key or an element's name.
    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut String) {
        out.push_str(name);
    }
}

#[inline(always)]
pub(crate) fn read_tree<'src>(
    syntax: &impl Sealed,
    settings: &Settings,
    text: &'src str,
) -> Result<Document<'src>, Error> {
    Document::check_size(text.len() as u64)?;
    let mut tape = Tape::new(text);
    let has_dropped_comments = syntax.read_into(settings, text, &mut tape)?;
    let mut document = tape.finish();
    document.conventions = syntax.conventions();
    document.has_dropped_comments = has_dropped_comments;
    Ok(document)
}
