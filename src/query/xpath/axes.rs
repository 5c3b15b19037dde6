//! The thirteen axes.

use std::vec::Vec;

use hashbrown::HashSet;

use super::evaluate::Evaluator;
use super::expression::{Axis, Step, Test};
use super::item::{Id, id_of, in_order, index_of, is_namespace};
use crate::Error;
use crate::model::outline::{Class, Entry};

impl Evaluator<'_, '_> {
    #[inline]
    fn passes(&self, entry: &Entry, test: &Test) -> bool {
        match test {
            Test::Any => true,
            Test::Class(class) => entry.class == *class,
            Test::Name(class, name) => {
                entry.class == *class && Some(entry.name) == self.names[*name]
            }
            Test::Uri(class, uri) => {
                entry.class == *class
                    && self.view.outline.names[entry.name as usize].0.as_deref() == Some(uri)
            }
        }
    }

    /// Gives `visit` the nodes of a step's axis that pass its test, nearest first, until it answers `true`.
    /// Says whether it did.
    #[inline]
    pub fn search(
        &self,
        from: Id,
        step: &Step,
        mut visit: impl FnMut(Id) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let Step { axis, test, .. } = step;
        let entries = &self.view.outline.entries[..];
        let at = |index: u32| &entries[index as usize];
        let index = index_of(from);
        let own = at(index);
        let mut steps = 1;
        let includes_self =
            matches!(axis, Axis::Itself | Axis::AncestorOrSelf | Axis::DescendantOrSelf);
        let passes =
            if is_namespace(from) { matches!(test, Test::Any) } else { self.passes(own, test) };
        if includes_self && passes && visit(from)? {
            return Ok(true);
        }
        // A loop for each axis, so that each is simple enough to be fast.
        macro_rules! walk {
            ($first:expr, |$current:ident| $goes_on:expr, $next:expr) => {{
                let mut $current = $first;
                while $goes_on {
                    steps += 1;
                    let entry = at($current);
                    if self.passes(entry, test)
                        && (entry.class == Class::Attribute) == (*axis == Axis::Attribute)
                        && visit(id_of($current))?
                    {
                        return self.work.spend(steps).map(|()| true);
                    }
                    $current = $next;
                }
            }};
        }
        let is_child = !is_namespace(from) && !matches!(own.class, Class::Attribute | Class::Root);
        let end = if is_namespace(from) { index + 1 } else { own.end };
        // As an index, this stands for no node, and ends a walk.
        let total = entries.len() as u32;
        let parent = if is_namespace(from) {
            index
        } else if index == 0 {
            total
        } else {
            own.parent
        };
        match axis {
            Axis::Itself => {}
            Axis::Child => walk!(index + 1, |next| next < end, at(next).end),
            Axis::Attribute => {
                walk!(index + 1, |next| next < end && at(next).class == Class::Attribute, next + 1)
            }
            Axis::Descendant | Axis::DescendantOrSelf => {
                walk!(index + 1, |next| next < end, next + 1)
            }
            Axis::Following => walk!(end, |next| next < total, next + 1),
            Axis::FollowingSibling => {
                walk!(end, |next| is_child && next < at(own.parent).end, at(next).end)
            }
            Axis::PrecedingSibling => {
                walk!(own.previous, |next| is_child && next != 0, at(next).previous)
            }
            Axis::Preceding => walk!(
                own.before,
                |next| next != 0,
                if at(next - 1).end > index { at(next - 1).before } else { next - 1 }
            ),
            Axis::Parent => walk!(parent, |next| next < total, total),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                walk!(parent, |next| next < total, if next == 0 { total } else { at(next).parent })
            }
            Axis::Namespace if own.class == Class::Element && !is_namespace(from) => {
                return self.search_namespaces(index, test, &mut visit);
            }
            Axis::Namespace => {}
        }
        self.work.spend(steps).map(|()| false)
    }

    fn search_namespaces(
        &self,
        index: u32,
        test: &Test,
        visit: &mut dyn FnMut(Id) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let (ids, steps) = self.view.namespaces(index);
        self.work.spend(steps)?;
        for id in ids {
            let passes = match test {
                Test::Name(Class::Element, name) => {
                    matches!(&self.compiled.names[*name], (None, prefix) if prefix == self.view.item(id).name())
                }
                _ => matches!(test, Test::Any),
            };
            if passes && visit(id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The union of an axis over nodes in document order. No part of the tree is walked twice.
    pub fn union(&self, from: &[Id], step: &Step) -> Result<Vec<Id>, Error> {
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        let mut covered = 0;
        let entry = |id: Id| self.view.entry(index_of(id));
        let end = |id: Id| if is_namespace(id) { index_of(id) + 1 } else { entry(id).end };
        let is_child = |id: Id| {
            !is_namespace(id) && !matches!(entry(id).class, Class::Attribute | Class::Root)
        };
        let mut add = |from: Id| {
            self.search(from, step, |id| {
                found.push(id);
                Ok(false)
            })
        };
        match step.axis {
            _ if from.len() == 1 => _ = add(from[0])?,
            // The node that ends first is followed by all that follows the others.
            Axis::Following => {
                if let Some(&first) = from.iter().min_by_key(|&&id| end(id)) {
                    add(first)?;
                }
            }
            Axis::Preceding => {
                if let Some(&last) = from.last() {
                    add(last)?;
                }
            }
            Axis::Descendant | Axis::DescendantOrSelf => {
                for &id in from {
                    if index_of(id) >= covered || !is_child(id) {
                        add(id)?;
                        covered = covered.max(end(id));
                    }
                }
            }
            Axis::FollowingSibling => from
                .iter()
                .filter(|&&id| is_child(id) && seen.insert(u64::from(entry(id).parent)))
                .try_for_each(|&id| add(id).map(drop))?,
            Axis::PrecedingSibling => from
                .iter()
                .rev()
                .filter(|&&id| is_child(id) && seen.insert(u64::from(entry(id).parent)))
                .try_for_each(|&id| add(id).map(drop))?,
            Axis::Ancestor | Axis::AncestorOrSelf => {
                let every = Step { axis: step.axis, test: Test::Any, predicates: Vec::new() };
                let own =
                    Step { axis: Axis::Itself, test: step.test.clone(), predicates: Vec::new() };
                for &id in from {
                    self.search(id, &every, |above| {
                        let is_new = seen.insert(above);
                        if is_new && self.search(above, &own, |_| Ok(true))? {
                            found.push(above);
                        }
                        // All above a node that has been seen has been seen too.
                        Ok(!is_new)
                    })?;
                }
            }
            _ => from.iter().try_for_each(|&id| add(id).map(drop))?,
        }
        Ok(in_order(found))
    }
}
