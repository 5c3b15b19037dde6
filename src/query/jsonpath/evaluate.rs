//! Evaluates a query. It recurses on the query, and never on the document.

use core::cell::{OnceCell, RefCell};
use core::cmp::Ordering;
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

use hashbrown::HashMap;
use regex::Regex;

use super::pattern;
use super::query::{
    Comparable, Comparison, Compiled, DEFAULT_STEPS, Logical, Query, Segment, Selector, Start,
};
use crate::model::Kind;
use crate::query::limits::{Work, refusal};
use crate::{Error, Node};

struct Evaluator<'e> {
    root: Node<'e>,
    variables: &'e [Node<'e>],
    work: Work,
    from_root: Vec<OnceCell<Vec<Node<'e>>>>,
    /// The latest pattern that came from the document.
    pattern: RefCell<Option<(String, bool, Option<Regex>)>>,
}

/// The indices of the nodes that are selected.
pub(super) fn run(
    compiled: &Compiled,
    root: Node<'_>,
    variables: &[Node<'_>],
    max_steps: Option<u64>,
) -> Result<Vec<u32>, Error> {
    let work =
        Work::new(max_steps.unwrap_or(DEFAULT_STEPS + 64 * root.document.record_count() as u64));
    let evaluator = Evaluator {
        root,
        variables,
        work,
        from_root: std::vec![OnceCell::new(); compiled.slots],
        pattern: RefCell::default(),
    };
    Ok(evaluator.segments(root, &compiled.segments)?.into_iter().map(|node| node.id).collect())
}

/// Its items or entries. Mark's pragmas are none.
#[inline]
pub(super) fn members(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    node.children().filter(|child| !child.kind().is_remark())
}

fn text(node: Node<'_>) -> Option<&str> {
    matches!(node.kind(), Kind::String | Kind::Symbol | Kind::Datetime | Kind::Binary)
        .then(|| node.raw_text())
}

#[derive(Clone, Copy)]
enum Operand<'e> {
    Nothing,
    Node(Node<'e>),
    Count(usize),
}

impl<'e> Evaluator<'e> {
    fn segments(&self, start: Node<'e>, segments: &'e [Segment]) -> Result<Vec<Node<'e>>, Error> {
        let mut nodes = Vec::from([start]);
        let mut next = Vec::new();
        for Segment { is_descendant, selectors } in segments {
            for node in nodes.drain(..) {
                let mut visit = |node: Node<'e>| {
                    self.work.spend(selectors.len())?;
                    let selectors = if node.kind().is_container() { &selectors[..] } else { &[] };
                    selectors.iter().try_for_each(|selector| self.select(node, selector, &mut next))
                };
                if *is_descendant { node.descendants().try_for_each(visit)? } else { visit(node)? }
            }
            core::mem::swap(&mut nodes, &mut next);
        }
        Ok(nodes)
    }

    #[inline]
    fn item(&self, array: Node<'e>, index: i64) -> Result<Option<Node<'e>>, Error> {
        if !array.kind().is_sequence() {
            return Ok(None);
        }
        if let Some(items) = array.indexed_items() {
            let at =
                usize::try_from(if index < 0 { index + items.len() as i64 } else { index }).ok();
            // The same steps as a walk, so that a limit does not depend on earlier queries.
            let steps = (index.unsigned_abs() + u64::from(index >= 0)).min(items.len() as u64);
            self.work.spend(steps as usize)?;
            return Ok(at.and_then(|at| items.get(at)).map(|&id| array.document.at(id)));
        }
        let mut steps = 0;
        let item = match usize::try_from(index) {
            Ok(index) => members(array).inspect(|_| steps += 1).nth(index),
            Err(_) => members(array).rev().inspect(|_| steps += 1).nth((-index - 1) as usize),
        };
        array.note_walk(steps);
        self.work.spend(steps).map(|()| item)
    }

    #[inline]
    fn select(
        &self,
        node: Node<'e>,
        selector: &'e Selector,
        out: &mut Vec<Node<'e>>,
    ) -> Result<(), Error> {
        let known = out.len();
        match selector {
            Selector::Name(name) if node.kind() == Kind::Object => node
                .get_all(name)
                .filter(|entry| !entry.kind().is_remark())
                .for_each(|entry| out.push(entry)),
            Selector::Wildcard => match node.indexed_items() {
                Some(items) => out.extend(items.iter().map(|&id| node.document.at(id))),
                None => {
                    members(node).for_each(|member| out.push(member));
                    node.note_walk(if node.kind().is_sequence() { out.len() - known } else { 0 });
                }
            },
            Selector::Index(index) => out.extend(self.item(node, *index)?),
            Selector::Slice(start, end, step) if node.kind().is_sequence() && *step != 0 => {
                self.slice(node, *start, *end, *step, out)?
            }
            Selector::Filter(filter) => {
                for member in members(node) {
                    out.extend(self.test(filter, member)?.then_some(member));
                }
            }
            _ => {}
        }
        self.work.spend(out.len() - known)
    }

    /// `[start:end:step]`
    fn slice(
        &self,
        array: Node<'e>,
        start: Option<i64>,
        end: Option<i64>,
        step: i64,
        out: &mut Vec<Node<'e>>,
    ) -> Result<(), Error> {
        // Only a bound from the end needs the items after the last that is selected.
        let needed = end.filter(|_| step > 0 && start.is_none_or(|start| start >= 0));
        let needed = needed.and_then(|end| usize::try_from(end).ok()).unwrap_or(usize::MAX);
        let items: Vec<Node<'e>> = members(array).take(needed).collect();
        self.work.spend(items.len())?;
        let length = items.len() as i64;
        // `[4:1:-1]` is `[2:5]` backwards.
        let (low, high, shift) = if step > 0 { (start, end, 0) } else { (end, start, 1) };
        let bound = |index: i64| {
            let from_start = if index < 0 { index + length } else { index };
            (from_start + shift).clamp(0, length) as usize
        };
        let range = low.map_or(0, bound)..high.map_or(items.len(), bound);
        let items = items.get(range).unwrap_or_default().iter();
        let stride = usize::try_from(step.unsigned_abs()).unwrap_or(usize::MAX);
        if step > 0 {
            out.extend(items.step_by(stride));
        } else {
            out.extend(items.rev().step_by(stride));
        }
        Ok(())
    }

    fn start(&self, query: &Query, current: Node<'e>) -> Result<Node<'e>, Error> {
        match query.start {
            Start::Current => Ok(current),
            Start::Root(_) => Ok(self.root),
            Start::Variable(index) => self.variables.get(index).copied().ok_or_else(|| {
                refusal("a variable has no value").with_hint("give it to `evaluate_with`")
            }),
        }
    }

    fn nodes(&self, query: &'e Query, current: Node<'e>) -> Result<Cow<'_, [Node<'e>]>, Error> {
        let evaluate = || self.segments(self.start(query, current)?, &query.segments);
        let Start::Root(slot) = query.start else { return evaluate().map(Cow::Owned) };
        let nodes = if self.from_root[slot].get().is_none() { evaluate()? } else { Vec::new() };
        Ok(Cow::Borrowed(self.from_root[slot].get_or_init(|| nodes)))
    }

    /// Its one node, or `None` if it has none or several. Of a repeated key, a singular query takes the last.
    #[inline]
    fn only(&self, query: &'e Query, current: Node<'e>) -> Result<Option<Node<'e>>, Error> {
        if !query.is_singular || matches!(query.start, Start::Root(_)) {
            return self.nodes(query, current).map(|nodes| {
                nodes.last().copied().filter(|_| query.is_singular || nodes.len() == 1)
            });
        }
        let mut node = self.start(query, current)?;
        for selector in query.segments.iter().flat_map(|segment| &segment.selectors) {
            let next = match selector {
                Selector::Name(name) if node.kind() == Kind::Object => node.get(name),
                Selector::Index(index) => self.item(node, *index)?,
                _ => None,
            };
            let Some(next) = next else { return Ok(None) };
            node = next;
        }
        Ok(Some(node))
    }

    fn test(&self, filter: &'e Logical, current: Node<'e>) -> Result<bool, Error> {
        self.work.spend(1)?;
        Ok(match filter {
            Logical::Any(parts) => parts
                .iter()
                .try_fold(false, |any, part| Ok::<_, Error>(any || self.test(part, current)?))?,
            Logical::All(parts) => parts
                .iter()
                .try_fold(true, |all, part| Ok::<_, Error>(all && self.test(part, current)?))?,
            Logical::Not(inner) => !self.test(inner, current)?,
            Logical::Exists(query) if query.is_singular => self.only(query, current)?.is_some(),
            Logical::Exists(query) => !self.nodes(query, current)?.is_empty(),
            Logical::Compare(left, comparison, right) => {
                let left = self.operand(left, current)?;
                let right = self.operand(right, current)?;
                match comparison {
                    Comparison::Equal => self.equal(left, right)?,
                    Comparison::NotEqual => !self.equal(left, right)?,
                    Comparison::Less => order(left, right) == Some(Ordering::Less),
                    Comparison::Greater => order(left, right) == Some(Ordering::Greater),
                    Comparison::LessOrEqual => {
                        order(left, right) == Some(Ordering::Less) || self.equal(left, right)?
                    }
                    Comparison::GreaterOrEqual => {
                        order(left, right) == Some(Ordering::Greater) || self.equal(left, right)?
                    }
                }
            }
            Logical::Pattern { subject, pattern, is_whole, compiled } => {
                let string = |argument: &'e Comparable| {
                    self.operand(argument, current).map(|operand| {
                        if let Operand::Node(node) = operand { text(node) } else { None }
                    })
                };
                let (Some(subject), Some(pattern)) = (string(subject)?, string(pattern)?) else {
                    return Ok(false);
                };
                self.work.spend(subject.len() / 16)?;
                compiled.as_ref().map_or_else(
                    || self.matches(subject, pattern, *is_whole),
                    |regex| Ok(regex.is_match(subject)),
                )?
            }
        })
    }

    fn matches(&self, subject: &str, pattern: &str, is_whole: bool) -> Result<bool, Error> {
        let mut latest = self.pattern.borrow_mut();
        if latest
            .as_ref()
            .is_none_or(|(known, was_whole, _)| known != pattern || *was_whole != is_whole)
        {
            let regex = pattern::compile(pattern, is_whole, &self.work)?;
            *latest = Some((pattern.into(), is_whole, regex));
        }
        Ok(latest
            .as_ref()
            .and_then(|(.., regex)| regex.as_ref())
            .is_some_and(|regex| regex.is_match(subject)))
    }

    fn operand(&self, comparable: &'e Comparable, current: Node<'e>) -> Result<Operand<'e>, Error> {
        Ok(match comparable {
            Comparable::Literal(literal) => Operand::Node(literal.root()),
            Comparable::Value(query) => {
                self.only(query, current)?.map_or(Operand::Nothing, Operand::Node)
            }
            Comparable::Count(query) => Operand::Count(self.nodes(query, current)?.len()),
            Comparable::Length(inner) => {
                let Operand::Node(node) = self.operand(inner, current)? else {
                    return Ok(Operand::Nothing);
                };
                let length = if node.kind().is_container() {
                    Some(members(node).count())
                } else {
                    text(node).map(|text| text.chars().count())
                };
                self.work.spend(length.unwrap_or(0) / 8)?;
                length.map_or(Operand::Nothing, Operand::Count)
            }
        })
    }

    fn equal(&self, left: Operand<'e>, right: Operand<'e>) -> Result<bool, Error> {
        let (Operand::Node(left), Operand::Node(right)) = (left, right) else {
            return Ok(matches!((left, right), (Operand::Nothing, Operand::Nothing))
                || order(left, right) == Some(Ordering::Equal));
        };
        let mut pair = Some((left, right));
        let mut pending = Vec::new();
        while let Some((left, right)) = pair {
            self.work.spend(1)?;
            let is_alike = match (left.kind(), right.kind()) {
                (Kind::Object, Kind::Object) => {
                    let entries = |object: Node<'e>| {
                        members(object).map(|entry| (entry.key(), entry)).collect::<HashMap<_, _>>()
                    };
                    let ours = entries(left);
                    let theirs = entries(right);
                    ours.len() == theirs.len()
                        && ours.iter().all(|(key, &entry)| {
                            theirs
                                .get(key)
                                .inspect(|&&other| pending.push((entry, other)))
                                .is_some()
                        })
                }
                (one, other) if one.is_sequence() && other.is_sequence() => {
                    pending.extend(members(left).zip(members(right)));
                    members(left).count() == members(right).count()
                }
                (one @ (Kind::Null | Kind::True | Kind::False), other) => one == other,
                _ => {
                    text(left).is_some_and(|own| Some(own) == text(right))
                        || left.as_number().is_some_and(|own| Some(own) == right.as_number())
                }
            };
            if !is_alike {
                return Ok(false);
            }
            pair = pending.pop();
        }
        Ok(true)
    }
}

/// Only two numbers or two strings have one.
fn order(left: Operand<'_>, right: Operand<'_>) -> Option<Ordering> {
    let number = |operand: Operand<'_>| match operand {
        Operand::Node(node) => node.as_f64(),
        Operand::Count(count) => Some(count as f64),
        Operand::Nothing => None,
    };
    match (left, right, number(left).zip(number(right))) {
        // Two long integers can round to the same float.
        (Operand::Node(left), Operand::Node(right), Some((one, other))) if one == other => Some(
            left.as_number()?
                .as_i128()
                .zip(right.as_number()?.as_i128())
                .map_or(Ordering::Equal, |(one, other)| one.cmp(&other)),
        ),
        (.., Some((one, other))) => one.partial_cmp(&other),
        (Operand::Node(left), Operand::Node(right), _) => Some(text(left)?.cmp(text(right)?)),
        _ => None,
    }
}
