//! What a dialect supplies, and the operations that are built on it once for all.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::model::event::Receiver;
use crate::model::{Conventions, Tape};
use crate::read::decode::{Detection, decode};
use crate::read::reader::{DynMachine, Events};
use crate::settings::{Layout, Settings};
use crate::write::Progress;
use crate::write::comments::{self, Comments, Token};
use crate::write::convert::Target;
#[cfg(any(feature = "std", feature = "serde"))]
use crate::write::writer::Printer;
use crate::{Conversion, Document, Encoding, Error, Tree};

/// A dialect or a format, in the form of its options.
pub(crate) trait Operations: Clone + Send + 'static {
    /// Whether its writer is one of the crate's own.
    #[cfg(any(feature = "serde", feature = "preserve"))]
    const IS_BUILT_IN: bool = true;

    /// Whether its writer can go on where it has stopped.
    #[cfg(any(feature = "std", feature = "serde"))]
    fn takes_parts(&self) -> bool {
        true
    }

    fn settings(&self) -> &Settings;

    fn detection(&self) -> Detection;

    /// What its trees can hold.
    fn target(&self) -> Target;

    /// Reads a whole text, and says whether comments were dropped.
    fn read_into(&self, text: &str, out: &mut impl Receiver) -> Result<bool, Error>;

    fn boxed_machine(&self) -> Box<dyn DynMachine>;

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error>;

    /// Writes a key or an element's name.
    #[cfg(feature = "preserve")]
    fn write_name(&self, name: &str, out: &mut String) {
        out.push_str(name);
    }

    /// The string, or the comment that is no node, at the start of `text`.
    fn token(&self, _text: &str) -> Option<Token> {
        None
    }

    fn comments(&self, document: &Document<'_>) -> Vec<Range<usize>> {
        if document.has_dropped_comments() {
            comments::find(document, |text| self.token(text))
        } else {
            Vec::new()
        }
    }

    /// Reads the source of a document, or a text that was written from it.
    fn read_back<'src>(&self, text: &'src str, _: &Document<'_>) -> Result<Document<'src>, Error> {
        self.read(text)
    }

    /// Checks the text of a document for more than its syntax, if these options ask for that.
    fn validate(&self, _text: &str, _: &Document<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// The comments in a document's source that pretty output can keep.
    fn kept_comments(&self, document: &Document<'_>) -> Vec<Range<usize>> {
        let is_wanted = self.settings().layout.pretty && document.has_dropped_comments();
        let original =
            is_wanted.then(|| self.read_back(document.source(), document).ok()).flatten();
        let mut found = original.map_or(Vec::new(), |original| self.comments(&original));
        found.retain(|comment| !comments::is_guard(document.source(), comment));
        found
    }

    #[cfg(any(feature = "std", feature = "serde"))]
    fn printer<D>(&self, drain: D) -> Printer<D> {
        let options = self.clone();
        let write = move |tree: Tree<'_>, progress: &mut Progress, out: &mut String| {
            options.write_into(tree, &options.settings().layout, progress, out)
        };
        Printer::new(
            Box::new(write),
            self.settings().clone(),
            self.target(),
            self.takes_parts(),
            drain,
        )
    }

    fn conventions(&self) -> Conventions {
        self.target().conventions()
    }

    /// [`read_tree`]. Each dialect has its own, which is not generic and so is compiled with this crate.
    fn read<'src>(&self, text: &'src str) -> Result<Document<'src>, Error>;

    fn read_bytes<'src>(&self, bytes: &'src [u8]) -> Result<Document<'src>, Error> {
        let (text, encoding) = self.decoded(bytes)?;
        let mut document = match text {
            Cow::Borrowed(text) => self.read(text)?,
            Cow::Owned(text) => self.read(&text)?.release()(text),
        };
        document.encoding = Some(encoding.name());
        #[cfg(feature = "preserve")]
        if encoding.is_legacy() {
            document.legacy_bytes = Some(bytes.into());
        }
        Ok(document)
    }

    /// Of a fault in the syntax and one in the bytes, the first is reported, as a reader would.
    fn decoded<'src>(&self, bytes: &'src [u8]) -> Result<(Cow<'src, str>, Encoding), Error> {
        Document::check_size(bytes.len() as u64)?;
        decode(bytes, self.detection(), self.settings().encoding).map_err(|failure| {
            self.events(&failure.text).certain_error().unwrap_or_else(|| failure.into_error())
        })
    }

    fn events<'a>(&self, text: &'a str) -> Events<'a> {
        Events::new(self.boxed_machine(), text, self.settings().clone(), self.conventions())
    }

    /// Events from bytes that are yet to be pushed.
    fn pushed_events<'a>(&self) -> Events<'a> {
        self.events("").fed(self.detection())
    }

    #[cfg(feature = "std")]
    fn lines_of<'a>(&self, input: Box<dyn std::io::Read + 'a>) -> crate::Lines<'a> {
        let options = self.clone();
        crate::Lines::new(
            input,
            Box::new(move |text| options.read(text)),
            self.detection(),
            self.settings().encoding,
        )
    }

    fn written(&self, tree: Tree<'_>) -> Result<String, Error> {
        let mut text = String::with_capacity(128);
        let comments =
            Comments::new(tree.whole.map_or(Vec::new(), |document| self.kept_comments(document)));
        let layout = &self.settings().layout;
        self.write_into(
            tree,
            layout,
            &mut Progress { comments, ..Progress::default() },
            &mut text,
        )?;
        text.push_str(if layout.final_newline { layout.line_end } else { "" });
        Ok(text)
    }

    fn converted<'a>(&self, document: &'a Document<'_>) -> Result<Conversion<'a>, Error> {
        let keeps_comments = !self.kept_comments(document).is_empty();
        let conversion =
            crate::write::convert::adapt(document, self.target(), self.settings(), keeps_comments)?;
        // What is left that the target can't hold is a value, and the writer knows best which.
        self.written(conversion.document().into())?;
        Ok(conversion)
    }

    /// The `T` that a tree would give, if it can be had without one.
    #[cfg(feature = "serde")]
    fn read_directly<'de, T: serde::Deserialize<'de>>(&self, _text: &'de str) -> Option<T> {
        None
    }

    #[cfg(feature = "serde")]
    fn deserialized_text<'de, T: serde::Deserialize<'de>>(
        &self,
        text: &'de str,
    ) -> Result<T, Error> {
        // Reading without a tree starts again after an error.
        let direct = if self.settings().is_single_pass { None } else { self.read_directly(text) };
        match direct {
            Some(value) => Ok(value),
            None => crate::serde::read(self.read(text)?.root(), text, self.settings()),
        }
    }

    #[cfg(feature = "serde")]
    fn deserialized<'de, T: serde::Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T, Error> {
        match self.decoded(bytes)?.0 {
            Cow::Borrowed(text) => self.deserialized_text(text),
            Cow::Owned(text) => crate::serde::read(self.read(&text)?.root(), "", self.settings()),
        }
    }

    #[cfg(feature = "serde")]
    fn serialized<T: serde::Serialize + ?Sized>(
        &self,
        value: &T,
        mut drain: impl crate::write::writer::printer::Drain,
    ) -> Result<String, Error> {
        let Settings { layout, max_serde_depth, .. } = self.settings();
        if Self::IS_BUILT_IN
            && matches!(self.target(), Target::Json { allows_repeats: true })
            && !layout.pretty
        {
            let mut text = crate::serde::print_json(value, *max_serde_depth, &mut drain)?;
            text.push_str(if layout.final_newline { layout.line_end } else { "" });
            return drain.drain(&mut text).map(|()| text);
        }
        let mut printer = self.printer(drain);
        crate::serde::print(value, &mut printer, true)?;
        printer.finish()?;
        Ok(printer.text)
    }
}

#[inline(always)]
pub(crate) fn read_tree<'src>(
    options: &impl Operations,
    text: &'src str,
) -> Result<Document<'src>, Error> {
    Document::check_size(text.len() as u64)?;
    let mut tape = Tape::new(text);
    let has_dropped_comments = options.read_into(text, &mut tape)?;
    let mut document = tape.finish();
    document.conventions = options.conventions();
    document.has_dropped_comments = has_dropped_comments;
    Ok(document)
}

/// All of `input`, or just more than a document can hold.
#[cfg(all(feature = "serde", feature = "std"))]
pub(crate) fn read_all(input: impl std::io::Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    std::io::Read::read_to_end(&mut input.take(Document::MAX_INPUT + 1), &mut bytes)?;
    Ok(bytes)
}
