//! Runs a [`Format`] as a [`Machine`], and checks its events.
//!
//! Read this file first, and then `stepper`.

mod destination;
#[cfg(feature = "recovery")]
mod resume;
mod stepper;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::destination::{Open, Real, Trial, misuse};
use self::stepper::Stepper;
use super::format::Format;
use super::reorder::Reorder;
#[cfg(feature = "serde")]
use super::tokens::Tokenizer;
use super::{Anchors, FINISHED, GO_ON, Machine, Nesting, OpenKeys, Step, TextCursor};
use crate::model::Latest;
use crate::model::event::Receiver;
use crate::{Error, Span};

#[cfg(feature = "json")]
pub(crate) type TrustedRunner<F> = Runner<F, true>;

/// The crate's own format is `TRUSTED` to keep the rules of the trait, which spares a quarter of the
/// instructions, and to be a [`Tokenizer`]. Its input gets every check.
pub(crate) struct Runner<F, const TRUSTED: bool = false> {
    format: F,
    /// The first state of a trusted format.
    #[cfg(feature = "serde")]
    initial: Option<F>,
    nesting: Nesting<Open>,
    /// The keys of the open containers, if duplicates are refused.
    keys: Option<OpenKeys>,
    /// Present if the format has late attributes.
    reorder: Option<Box<Reorder>>,
    many: bool,
    has_comments: bool,
    /// How many steps in a row have neither read nor closed anything.
    idle: u32,
}

impl<F: Format, const TRUSTED: bool> Runner<F, TRUSTED> {
    const MAX_IDLE: u32 = 1024;

    #[inline]
    pub fn new(format: F, max_depth: usize, allows_duplicates: bool) -> Self {
        let keys = (!allows_duplicates).then(OpenKeys::default);
        #[cfg(feature = "serde")]
        let initial = TRUSTED.then(|| format.clone());
        let reorder = F::HAS_LATE_ATTRIBUTES.then(Box::default);
        Self {
            format,
            #[cfg(feature = "serde")]
            initial,
            nesting: Nesting::new(max_depth),
            keys,
            reorder,
            many: false,
            has_comments: false,
            idle: 0,
        }
    }

    /// Takes the next step on a clone, and fails if that needs more text than has come.
    fn try_step(&self, mut cursor: TextCursor<'_>) -> Result<(), Error> {
        let nesting = &self.nesting;
        let trial = Trial {
            nesting,
            depth: nesting.depth(),
            level: nesting.innermost.level,
            outer: Vec::new(),
            is_reordering: F::HAS_LATE_ATTRIBUTES,
        };
        match self.format.clone().step(&mut Stepper::<_, TRUSTED>::new(
            &mut cursor,
            trial,
            self.many,
        )) {
            Err(error) if super::awaited(&error, &cursor).is_some() => Err(error),
            _ if cursor.has_seen_end() => Err(cursor.starve()),
            _ => Ok(()),
        }
    }
}

impl<F: Format, const TRUSTED: bool> Machine for Runner<F, TRUSTED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        if cursor.is_partial && !F::IS_RESUMABLE {
            self.try_step(*cursor)?;
        }
        let left = cursor.rest.len();
        let depth = self.nesting.depth();
        let reorder = self.reorder.as_deref_mut().filter(|_| F::HAS_LATE_ATTRIBUTES);
        let real = Real {
            nesting: &mut self.nesting,
            keys: &mut self.keys,
            reorder,
            has_comments: &mut self.has_comments,
            out,
        };
        let mut stepper = Stepper::<_, TRUSTED>::new(cursor, real, self.many);
        self.format.step(&mut stepper)?;
        if stepper.is_finished && (TRUSTED || stepper.output.nesting.depth() == 0) {
            return FINISHED;
        }
        if TRUSTED {
            return GO_ON;
        }
        if cursor.rest.len() < left {
            self.idle = 0;
        } else if self.nesting.depth() >= depth {
            self.idle += 1;
            if self.idle > Self::MAX_IDLE {
                return Err(misuse(
                    Span::at(cursor.offset(cursor.rest), 0),
                    "the format's steps read nothing",
                ));
            }
        }
        GO_ON
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let error = self.format.explain(error, found);
        // A container that no bracket opened has no closer to miss.
        let has_closer = super::OpenContainer::wording(&self.nesting.innermost)
            .is_none_or(|(_, closer)| !closer.is_empty());
        if has_closer { self.nesting.explain(error, found) } else { error }
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        F::FIXED_TOKENS
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.keys.as_ref().inspect(|keys| keys.anchors(anchors));
    }

    fn gathered(&self) -> usize {
        self.reorder.as_ref().map_or(0, |reorder| reorder.held.length())
    }

    fn has_dropped_comments(&self) -> bool {
        self.has_comments
    }

    #[cfg(feature = "serde")]
    fn tokenizer(&self) -> Option<Box<dyn Tokenizer>> {
        if !TRUSTED {
            return None;
        }
        let max_depth = self.nesting.room().saturating_add(1);
        Some(Box::new(Self::new(self.initial.clone()?, max_depth, self.keys.is_none())))
    }

    fn allow_many(&mut self) {
        self.many = true;
        if self.nesting.depth() == 0 {
            self.nesting.innermost.level.latest = Latest::Value;
        }
    }
}
