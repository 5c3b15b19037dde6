//! What all of one reading shares.

use core::cell::RefCell;

use hashbrown::{HashMap, HashSet};
use serde::de::Visitor;

use super::buffer::Prober;
use super::calls::Calls;
use super::scalar::visit_text;
use crate::error::span::offset_in;
use crate::model::Indentation;
use crate::serde::internals;
use crate::settings::Settings;
use crate::{Error, Node};

pub(super) struct Context<'de> {
    /// The texts that outlive the result, so that it may borrow from them.
    lasting: [&'de str; 2],
    pub max_depth: usize,
    pub trims_text: bool,
    /// Whether the document has elements or multimaps. Without them each node has one meaning.
    pub is_ambiguous: bool,
    pub prober: Prober,
    pub calls: Calls,
    /// The nodes whose text was refused by a visitor that does not say what it wants.
    pub refused_texts: RefCell<HashSet<u32>>,
    /// The members that are being given to a map in the order of the text.
    pub in_order: RefCell<HashSet<u32>>,
    pub indentation: RefCell<Indentation>,
    /// For an element and a prefix, the attribute on or above it that declares the prefix.
    pub declarations: RefCell<HashMap<(u32, u64), Option<crate::NodeId>>>,
}

impl<'de> Context<'de> {
    pub fn new(top: Node<'_>, lasting: [&'de str; 2], settings: &Settings) -> Self {
        Self {
            lasting,
            max_depth: settings.max_serde_depth,
            trims_text: settings.trim_text,
            in_order: RefCell::default(),
            is_ambiguous: top.document.has_elements()
                || top.document.conventions.multimaps
                || top.document.conventions.is_all_text,
            prober: Prober::new(settings.is_single_pass),
            calls: if settings.is_single_pass { Calls::as_asked() } else { Calls::of_serde_json() },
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

    /// Reads `top`, and places the error.
    #[inline(never)]
    pub fn watch<T>(
        &self,
        top: Node<'_>,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.is_ambiguous {
            internals::check()?;
        }
        self.prober.watch(read).map_err(|error| top.document.locate(error.about(top)))
    }
}
