//! Runs a [`Format`](super::format::Format) as a [`Machine`], and checks its events.
//!
//! In a stream each step is taken for real. If its text runs out, the format and the place go back to where the
//! step started, but its events stay given. When it is taken again with more text, it gives the same events first,
//! and those are passed over. A resumable or a trusted format needs none of that: it goes on where it stopped.
//!
//! Read this file first, and then `stepper`.

#[cfg(feature = "recovery")]
mod resume;
mod stepper;
mod structure;
mod text;
mod tokens;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use self::stepper::Stepper;
use self::structure::{Structure, misuse};
use super::hooks::{Filter, Hooks};
use super::open::{Gap, Open};
use super::{Anchors, Around, FINISHED, GO_ON, Machine, Step, TextCursor};
use crate::model::Latest;
use crate::model::event::Receiver;
use crate::{Error, Span};

pub(crate) struct Runner<F: Hooks> {
    format: F,
    state: State<F>,
    /// How many steps in a row have neither read nor closed anything.
    idle: u32,
}

/// All that a step's cursor works on, beside the text.
struct State<F: Hooks> {
    structure: Structure<F>,
    /// In a stream, the innermost container after each event of the step at hand.
    given: Vec<Open>,
    many: bool,
    has_comments: bool,
    memory: Option<Box<dyn Any + Send>>,
}

impl<F: Hooks> Runner<F> {
    const MAX_IDLE: u32 = 1024;

    #[inline]
    pub fn new(format: F, max_depth: usize, allows_duplicates: bool) -> Self {
        let structure = Structure::new(max_depth, !allows_duplicates);
        let state =
            State { structure, given: Vec::new(), many: false, has_comments: false, memory: None };
        Self { format, state, idle: 0 }
    }

    /// Deals with a step that has failed, and says whether it is to be taken again from its start. It started
    /// with what is `saved`.
    #[cold]
    #[inline(never)]
    fn go_back(&mut self, error: &Error, saved: Option<(F, Open)>, cursor: TextCursor<'_>) -> bool {
        let structure = &mut self.state.structure;
        if let Some((format, open)) = saved.filter(|_| super::awaited(error, &cursor).is_some()) {
            self.format = format;
            structure.nesting.innermost = open;
            return true;
        }
        // The containers must be those after the last event that was really given.
        if let Some(&latest) = self.state.given.last() {
            structure.nesting.innermost = latest;
        }
        self.state.given.clear();
        F::IS_TRUSTED
    }

    /// Refuses a format that would never end.
    fn check_progress(&mut self, has_read: bool, depth: usize, offset: u64) -> Result<(), Error> {
        if has_read {
            self.idle = 0;
        } else if self.state.structure.nesting.depth() >= depth {
            self.idle += 1;
            if self.idle > Self::MAX_IDLE {
                return Err(misuse(Span::at(offset, 0), "the format's steps read nothing"));
            }
        }
        Ok(())
    }
}

impl<F: Hooks> Machine for Runner<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        let left = cursor.rest.len();
        let depth = self.state.structure.nesting.depth();
        let mut stepper = Stepper::new(*cursor, self.format.padding(), &mut self.state, out);
        let format = (stepper.is_logged() && stepper.is_partial()).then(|| self.format.clone());
        if let Err(error) = stepper.run(&mut self.format) {
            let (start, rest) = (stepper.start, stepper.text.rest);
            let saved = format.zip(stepper.start_open);
            let is_undone = self.go_back(&error, saved, TextCursor { rest, ..*cursor });
            cursor.rest = if is_undone { start } else { rest };
            return Err(error);
        }
        cursor.rest = stepper.text.rest;
        if stepper.is_finished && (F::IS_TRUSTED || self.state.structure.nesting.depth() == 0) {
            return FINISHED;
        }
        if !F::IS_TRUSTED {
            self.check_progress(cursor.rest.len() < left, depth, cursor.offset(cursor.rest))?;
        }
        GO_ON
    }

    fn explain(&self, error: Error, around: Around<'_>) -> Error {
        let nesting = &self.state.structure.nesting;
        let error = self.format.explain_in(nesting.innermost, error, around);
        nesting.explain(error, around.found, self.format.wording(nesting.innermost))
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        F::FIXED_TOKENS
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.state.structure.anchors(anchors);
    }

    fn gathered(&self) -> usize {
        let Structure { text, filter, .. } = &self.state.structure;
        text.len().max(filter.held_length())
    }

    fn has_dropped_comments(&self) -> bool {
        self.state.has_comments
    }

    #[cfg(feature = "serde")]
    fn plain_json_depth(&self) -> Option<usize> {
        let Structure { nesting, refuses_duplicates, .. } = &self.state.structure;
        (F::IS_PLAIN_JSON && !refuses_duplicates).then(|| nesting.room().saturating_add(1))
    }

    fn allow_many(&mut self) {
        self.state.many = true;
        let nesting = &mut self.state.structure.nesting;
        if nesting.depth() == 0 {
            nesting.innermost.level.latest = Latest::Value;
            nesting.innermost.gap = Gap::Separator;
        }
    }
}
