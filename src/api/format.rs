//! A format of your own, with all that the dialects have.
//!
//! Implement [`Format`], and [`Options`] gives `parse`, the readers, limits, checks for duplicate keys,
//! serde and conversion.
//!
//! ```
//! use tagnom::combinators::{NumberSyntax, expect, number, symbol};
//! use tagnom::format::{Cursor, Format, Latest, Options};
//! use tagnom::nom::{Parser, branch::alt, combinator::value};
//! use tagnom::{Error, Event};
//!
//! /// Numbers in nested parentheses.
//! #[derive(Clone)]
//! struct Lists;
//!
//! impl Format for Lists {
//!     fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
//!         cursor.skip_whitespace();
//!         if cursor.container().is_none() && cursor.latest() == Latest::Value {
//!             return cursor.finish();
//!         }
//!         let bracket = alt((value(Event::StartArray, symbol("(")), value(Event::End, symbol(")"))));
//!         let event = cursor.read(expect("a value", alt((bracket, number(NumberSyntax::JSON).map(Event::Number)))))?;
//!         cursor.give(event)
//!     }
//! }
//!
//! assert_eq!(format!("{:?}", Options::new(Lists).parse("(1 (2 3))")?.root()), "[1, [2, 3]]");
//! # Ok::<(), Error>(())
//! ```

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use self::syntax::Own;
use super::options::OptionsOf;
#[cfg(feature = "preserve")]
pub use super::preserving::write_preserving;
use super::special::arrays_option;
use super::syntax::{Sealed, Syntax, read_tree};
use crate::model::Conventions;
use crate::model::event::Receiver;
pub use crate::model::{Container, Latest};
use crate::read::decode::Detection;
pub use crate::read::engine::format::{Cursor, Format, Parsed};
use crate::read::engine::hooks::Outside;
pub use crate::read::engine::{EventWriter, Input, Output, Padding, Resume, SyncPoints};
use crate::read::engine::{Runner, run_whole};
use crate::read::reader::DynMachine;
use crate::settings::{Layout, Settings};
use crate::write::convert::Target;
use crate::write::{Progress, events};
use crate::{Document, Error, Event, Sink, Span, Tree};

/// How to read and write a [`Format`]. It has the methods of a dialect's `Options`.
pub type Options<F> = OptionsOf<Own<F>>;

/// In a module of its own, so that users can't name it.
mod syntax {
    #[derive(Clone, Debug)]
    pub struct Own<F> {
        pub(super) format: F,
        pub(super) allow_duplicate_keys: bool,
    }
}

/// # A format's own options
///
/// The [module](self) has an example.
impl<F: Format> Options<F> {
    /// The defaults. `format` is in the state in which it starts to read.
    pub const fn new(format: F) -> Self {
        Self::with(Own { format, allow_duplicate_keys: false })
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.syntax.allow_duplicate_keys = allow;
        self
    }

    arrays_option!();
}

impl<F: Format> Own<F> {
    fn runner(&self, settings: &Settings) -> Runner<Outside<F>> {
        Runner::new(Outside(self.format.clone()), settings.max_depth, self.allow_duplicate_keys)
    }
}

impl<F: Format> Syntax for Own<F> {}

impl<F: Format> Sealed for Own<F> {
    const IS_BUILT_IN: bool = false;

    fn read<'src>(&self, settings: &Settings, text: &'src str) -> Result<Document<'src>, Error> {
        read_tree(self, settings, text)
    }

    #[cfg(any(feature = "std", feature = "serde"))]
    fn takes_parts(&self) -> bool {
        self.format.writer().is_some()
    }

    fn comments(&self, settings: &Settings, document: &Document<'_>) -> Vec<Range<usize>> {
        let mut found = CommentRanges(Vec::new());
        _ = self.read_into(settings, document.source(), &mut found);
        found.0
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        if F::HAS_ELEMENTS {
            Target::Jinxml
        } else {
            Target::Json { allows_repeats: self.allow_duplicate_keys }
        }
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            is_all_text: F::IS_ALL_TEXT,
            multimaps: false,
            keeps_strings_apart: true,
            ..self.target().conventions()
        }
    }

    fn read_into(
        &self,
        settings: &Settings,
        text: &str,
        out: &mut impl Receiver,
    ) -> Result<bool, Error> {
        run_whole(self.runner(settings), text, out)
    }

    fn boxed_machine(&self, settings: &Settings) -> Box<dyn DynMachine> {
        Box::new(self.runner(settings))
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        if let Some(mut state) =
            progress.outside.take().or_else(|| self.format.writer().map(events::State::new))
        {
            state.write(tree, layout, progress, out)?;
            progress.outside = Some(state);
            return Ok(());
        }
        let start = out.len();
        self.format.write(tree, layout.pretty, out)?;
        if layout.line_end != "\n" {
            // A line break inside a string may be a part of its value.
            let converted = out[start..].replace("\r\n", "\n").replace('\n', layout.line_end);
            let settings = Settings { max_depth: usize::MAX, ..Settings::DEFAULT };
            let [again, plain] = [&converted, &out[start..]].map(|text| self.read(&settings, text));
            if again.is_ok_and(|again| plain.is_ok_and(|plain| plain == again)) {
                out.replace_range(start.., &converted);
            }
        }
        Ok(())
    }
}

struct CommentRanges(Vec<Range<usize>>);

impl Sink for CommentRanges {
    fn event(&mut self, _: Event<'_>, _: Span) {}
}

impl Receiver for CommentRanges {
    fn comment(&mut self, span: Span) {
        self.0.push(span.range());
    }
}
