//! The loop that reads a value again, for as long as that shows more of its type.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::RefCell;

use super::attempt::Overrides;
use super::schema::{Schema, TypePart};
use super::search::{ONE_ATTEMPT, Search, Verdict};
use crate::model::Kind;
use crate::serde::refusal::Log;
use crate::{Error, Node};

/// All that one reading knows of its types, and the attempt at hand.
pub(in crate::serde::de) struct Prober {
    is_single_pass: bool,
    pub(super) frame: RefCell<Frame>,
    pub(super) schema: RefCell<Schema>,
    pub(super) overrides: RefCell<Overrides>,
}

/// The innermost value that is being read and is no part of a buffer.
pub(super) struct Frame {
    pub owner: TypeId,
    pub target: TypePart,
    pub can_retry: bool,
    /// Made when first needed, as most values take one attempt.
    search: Option<Box<Search>>,
}

impl Prober {
    pub fn new(is_single_pass: bool) -> Self {
        let frame = Frame {
            owner: TypeId::of::<()>(),
            target: TypePart::Top,
            can_retry: false,
            search: None,
        };
        Self {
            is_single_pass,
            frame: frame.into(),
            schema: RefCell::default(),
            overrides: RefCell::default(),
        }
    }

    /// Reads one of many records, with what the earlier ones have shown about the types.
    pub fn with_schema<T>(&self, schema: &mut Schema, read: impl FnOnce() -> T) -> T {
        self.schema.replace(core::mem::take(schema));
        let result = read();
        *schema = self.schema.take();
        schema.limit_size();
        result
    }

    fn log(&self, keeps_all: bool) -> Log {
        Log::open(core::ptr::from_ref(self).addr(), keeps_all)
    }

    pub(super) fn search<R>(&self, act: impl FnOnce(&mut Search) -> R) -> R {
        let mut frame = self.frame.borrow_mut();
        act(frame
            .search
            .get_or_insert_with(|| Box::new(Search::new(self.log(true), &self.schema.borrow()))))
    }

    /// Asks for another attempt at the value at hand.
    pub fn retry(&self) {
        self.search(|search| search.needs_retry = true);
    }

    /// Runs a whole reading. A type that no buffer can serve is an error even if serde swallows that.
    #[inline]
    pub fn watch<T>(&self, read: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let log = self.log(false);
        let result = read();
        match log.take().first() {
            Some(refusal) if result.is_ok() => Err(Error::unbufferable(refusal)),
            _ => result,
        }
    }

    /// Reads `top` for a visitor, which can be used only once.
    pub fn once<T>(
        &self,
        top: Node<'_>,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let result = read();
        let Some(mut search) = self.frame.borrow_mut().search.take() else { return result };
        search.judge_guesses(top, result, &mut self.schema.borrow_mut())
    }

    /// Reads `node` into an `owner`, for as long as an attempt shows something new about that type.
    #[inline(never)]
    pub fn retrying<T>(
        &self,
        node: Node<'_>,
        owner: TypeId,
        read: impl Fn() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let can_retry = !self.is_single_pass;
        let mut search = None;
        loop {
            let outer =
                self.frame.replace(Frame { owner, target: TypePart::Top, can_retry, search });
            let result = read();
            let Some(mut current) = self.frame.replace(outer).search else { return result };
            if !can_retry {
                return current.judge_guesses(node, result, &mut self.schema.borrow_mut());
            }
            let (value, error) =
                result.map_or_else(|error| (None, Some(error)), |value| (Some(value), None));
            match (self.judge(&mut current, node, error), value) {
                (Verdict::Fail(error), _) => return Err(error),
                (Verdict::Accept, Some(value)) => return Ok(value),
                _ => search = Some(current),
            }
        }
    }

    fn judge(&self, search: &mut Search, node: Node<'_>, error: Option<Error>) -> Verdict {
        search.judge(node, error, &mut self.schema.borrow_mut(), &mut self.overrides.borrow_mut())
    }

    /// Reads for a seed. Another attempt falls to the value around it.
    #[inline]
    pub fn seeded<T>(
        &self,
        owner: TypeId,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let swap = |owner: TypeId, target: TypePart| {
            let mut frame = self.frame.borrow_mut();
            (
                core::mem::replace(&mut frame.owner, owner),
                core::mem::replace(&mut frame.target, target),
            )
        };
        let (outer_owner, outer_target) = swap(owner, TypePart::Top);
        let result = read();
        swap(outer_owner, outer_target);
        if result.as_ref().is_err_and(|error| error.path().is_none())
            && let Some(search) = &mut self.frame.borrow_mut().search
        {
            search.has_failed_in_seed = true;
        }
        result
    }

    /// The fields that the visitor `V` must be offered even when nothing matches them.
    pub fn required<V>(&self) -> Vec<Arc<str>> {
        self.schema.borrow().required(typeid::of::<V>())
    }

    /// Notes a field that `V` missed in an element, as it may be a list without members.
    #[cold]
    pub fn learn_required<V>(&self, node: Node<'_>, error: Error, offered: &[Arc<str>]) -> Error {
        if !self.frame.borrow().can_retry {
            return self.note_one_attempt(node, error);
        }
        if let Some(field) = error.lacking_field().filter(|_| node.kind() == Kind::Element)
            && offered.iter().all(|known| **known != *field)
        {
            self.schema.borrow_mut().add_required(typeid::of::<V>(), field);
            self.retry();
        }
        error
    }

    /// Adds a hint if a field is missing that a second attempt might have found.
    #[cold]
    pub fn note_one_attempt(&self, node: Node<'_>, error: Error) -> Error {
        let is_missed = error.lacking_field().is_some() && node.kind() == Kind::Element;
        if is_missed && !self.frame.borrow().can_retry {
            error.with_hint(ONE_ATTEMPT)
        } else {
            error
        }
    }
}
