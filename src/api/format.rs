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
use super::operations::{Operations, read_tree};
use super::options::{HasElements, IsJson, OptionsOf};
#[cfg(feature = "preserve")]
pub use super::preserving::write_preserving;
use crate::model::Conventions;
use crate::model::event::Receiver;
pub use crate::model::{Container, Latest};
use crate::read::decode::Detection;
pub use crate::read::engine::format::{Cursor, Format, Parsed};
pub use crate::read::engine::{EventWriter, Input, Output, Resume, SyncPoints};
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

impl<F: Format> HasElements for Own<F> {}
impl<F: Format> IsJson for Own<F> {}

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

    fn runner(&self) -> Runner<F> {
        Runner::new(
            self.syntax.format.clone(),
            self.settings.max_depth,
            self.syntax.allow_duplicate_keys,
        )
    }
}

impl<F: Format> Operations for Options<F> {
    #[cfg(any(feature = "serde", feature = "preserve"))]
    const IS_BUILT_IN: bool = false;

    fn settings(&self) -> &Settings {
        &self.settings
    }

    fn read<'src>(&self, text: &'src str) -> Result<Document<'src>, Error> {
        read_tree(self, text)
    }

    #[cfg(any(feature = "std", feature = "serde"))]
    fn takes_parts(&self) -> bool {
        self.syntax.format.writer().is_some()
    }

    fn comments(&self, document: &Document<'_>) -> Vec<Range<usize>> {
        let mut found = CommentRanges(Vec::new());
        if document.has_dropped_comments() {
            _ = self.read_into(document.source(), &mut found);
        }
        found.0
    }

    /// Its writer has no place for them.
    fn kept_comments(&self, _: &Document<'_>) -> Vec<Range<usize>> {
        Vec::new()
    }

    fn detection(&self) -> Detection {
        Detection::Json
    }

    fn target(&self) -> Target {
        if F::HAS_ELEMENTS {
            Target::Jinxml
        } else {
            Target::Json { allows_repeats: self.syntax.allow_duplicate_keys }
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

    fn read_into(&self, text: &str, out: &mut impl Receiver) -> Result<bool, Error> {
        run_whole(self.runner(), text, out)
    }

    fn boxed_machine(&self) -> Box<dyn DynMachine> {
        Box::new(self.runner())
    }

    fn write_into(
        &self,
        tree: Tree<'_>,
        layout: &Layout,
        progress: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        if let Some(mut state) =
            progress.outside.take().or_else(|| self.syntax.format.writer().map(events::State::new))
        {
            state.write(tree, layout, progress, out)?;
            progress.outside = Some(state);
            return Ok(());
        }
        let start = out.len();
        self.syntax.format.write(tree, layout.pretty, out)?;
        if layout.line_end != "\n" {
            // A line break inside a string may be a part of its value.
            let converted = out[start..].replace("\r\n", "\n").replace('\n', layout.line_end);
            if self
                .read(&converted)
                .is_ok_and(|again| self.read(&out[start..]).is_ok_and(|plain| plain == again))
            {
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
