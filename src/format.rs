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

use crate::convert::Target;
use crate::decode::Detection;
pub use crate::engine::format::{Cursor, Format, Parsed};
pub use crate::engine::{Input, Resume, SyncPoints};
use crate::engine::{Runner, run_whole};
use crate::event::Receiver;
use crate::model::Conventions;
pub use crate::model::{Container, Latest};
use crate::operations::Operations;
use crate::options::{Layout, Settings};
use crate::reader::DynMachine;
use crate::write::Progress;
use crate::{Error, Tree};

/// How to read and write a [`Format`]. It has the methods of a dialect's `Options`.
#[derive(Clone, Debug)]
pub struct Options<F> {
    settings: Settings,
    format: F,
    allow_duplicate_keys: bool,
}

impl<F: Format> Options<F> {
    /// The defaults. `format` is in the state in which it starts to read.
    pub const fn new(format: F) -> Self {
        Self { settings: Settings::DEFAULT, format, allow_duplicate_keys: false }
    }

    /// Whether to keep all values of a repeated key, in order, or to refuse it. Off by default.
    #[must_use]
    pub fn allow_duplicate_keys(mut self, allow: bool) -> Self {
        self.allow_duplicate_keys = allow;
        self
    }

    options_methods!(F);

    fn runner(&self) -> Runner<F> {
        Runner::new(self.format.clone(), self.settings.max_depth, self.allow_duplicate_keys)
    }
}

impl<F: Format> Operations for Options<F> {
    const IS_BUILT_IN: bool = false;

    fn settings(&self) -> &Settings {
        &self.settings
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
        Conventions { is_all_text: F::IS_ALL_TEXT, multimaps: false, ..self.target().conventions() }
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
        _: &mut Progress,
        out: &mut String,
    ) -> Result<(), Error> {
        self.format.write(tree, layout.pretty, out)
    }
}
