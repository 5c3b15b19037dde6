//! What all of one reading shares, and the loop that reads a value again.

use alloc::boxed::Box;
use core::any::TypeId;
use core::cell::RefCell;

use hashbrown::{HashMap, HashSet};
use serde::de::Visitor;

use super::buffer::{Overrides, Schema, Search, TypePart, Verdict};
use super::scalar::visit_text;
use crate::error::span::offset_in;
use crate::model::Indentation;
use crate::serde::internals;
use crate::serde::refusal::Log;
use crate::settings::Settings;
use crate::{Error, Node};

pub(super) struct Context<'de> {
    /// The texts that outlive the result, so that it may borrow from them.
    lasting: [&'de str; 2],
    pub max_depth: usize,
    pub trims_text: bool,
    is_single_pass: bool,
    /// Whether the document has elements or multimaps. Without them each node has one meaning.
    pub is_ambiguous: bool,
    pub frame: RefCell<Frame>,
    pub schema: RefCell<Schema>,
    pub overrides: RefCell<Overrides>,
    /// The nodes whose text was refused by a visitor that does not say what it wants.
    pub refused_texts: RefCell<HashSet<u32>>,
    /// The members that are being given to a map in the order of the text.
    pub in_order: RefCell<HashSet<u32>>,
    pub indentation: RefCell<Indentation>,
    /// For an element and a prefix, the attribute on or above it that declares the prefix.
    pub declarations: RefCell<HashMap<(u32, u64), Option<crate::NodeId>>>,
}

/// The innermost value that is being read and is no part of a buffer.
pub(super) struct Frame {
    pub owner: TypeId,
    pub target: TypePart,
    pub can_retry: bool,
    /// Made when first needed, as most values take one attempt.
    search: Option<Box<Search>>,
}

impl<'de> Context<'de> {
    pub fn new(top: Node<'_>, lasting: [&'de str; 2], settings: &Settings) -> Self {
        let frame = Frame {
            owner: TypeId::of::<()>(),
            target: TypePart::Top,
            can_retry: false,
            search: None,
        };
        Self {
            lasting,
            max_depth: settings.max_serde_depth,
            trims_text: settings.trim_text,
            is_single_pass: settings.is_single_pass,
            in_order: RefCell::default(),
            is_ambiguous: top.document.has_elements()
                || top.document.conventions.multimaps
                || top.document.conventions.is_all_text,
            frame: frame.into(),
            schema: RefCell::default(),
            overrides: RefCell::default(),
            refused_texts: RefCell::default(),
            indentation: RefCell::default(),
            declarations: RefCell::default(),
        }
    }

    #[inline(always)]
    pub fn borrow(&self, text: &str) -> Option<&'de str> {
        let within =
            |whole: &'de str| offset_in(whole, text).and_then(|at| whole.get(at..at + text.len()));
        within(self.lasting[0]).or_else(|| within(self.lasting[1]))
    }

    #[inline(always)]
    pub fn visit_str<V: Visitor<'de>>(&self, text: &str, visitor: V) -> Result<V::Value, Error> {
        visit_text((text, self.borrow(text)), visitor)
    }

    fn log(&self, keeps_all: bool) -> Log {
        Log::open(core::ptr::from_ref(self).addr(), keeps_all)
    }

    pub fn search<R>(&self, act: impl FnOnce(&mut Search) -> R) -> R {
        let mut frame = self.frame.borrow_mut();
        act(frame
            .search
            .get_or_insert_with(|| Box::new(Search::new(self.log(true), &self.schema.borrow()))))
    }

    /// Reads `top`. A type that no buffer can serve is an error even if serde swallows that.
    #[inline(never)]
    pub fn watch<T>(
        &self,
        top: Node<'_>,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.is_ambiguous {
            internals::check()?;
        }
        let log = self.log(false);
        let result = read();
        let result = match log.take().first() {
            Some(refusal) if result.is_ok() => Err(Error::unbufferable(refusal)),
            _ => result,
        };
        result.map_err(|error| top.document.locate(error.about(top)))
    }

    /// Reads `top` for a visitor, which can be used only once.
    pub fn once<T>(
        &self,
        top: Node<'_>,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.watch(top, || {
            let result = read();
            let Some(mut search) = self.frame.borrow_mut().search.take() else { return result };
            search.judge_guesses(top, result, &mut self.schema.borrow_mut())
        })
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
}
