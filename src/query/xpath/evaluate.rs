//! Evaluates an expression. It recurses on the expression, and never on the document.

use core::cell::{OnceCell, RefCell};
use std::borrow::Cow;
use std::format;
use std::rc::Rc;
use std::vec::Vec;

use hashbrown::HashMap;

use super::Options;
use super::expression::{Compiled, Expression, Operator, Predicate, Start, Step};
use super::item::{Id, Item, Value, View, in_order, index_of};
use super::number::{number_text, text_number};
use super::summary::Summary;
use crate::Error;
use crate::query::limits::{Work, refusal};

/// A value during an evaluation.
#[derive(Clone)]
pub(super) enum Operand<'e> {
    Nodes(Rc<NodeSet<'e>>),
    Boolean(bool),
    Number(f64),
    String(Cow<'e, str>),
}

pub(super) struct NodeSet<'e> {
    pub ids: Vec<Id>,
    pub summary: OnceCell<Summary<'e>>,
}

impl Operand<'_> {
    pub fn nodes(ids: Vec<Id>) -> Self {
        Self::Nodes(Rc::new(NodeSet { ids, summary: OnceCell::new() }))
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::Nodes(set) => !set.ids.is_empty(),
            Self::Boolean(value) => *value,
            Self::Number(value) => *value != 0.0 && !value.is_nan(),
            Self::String(text) => !text.is_empty(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub id: Id,
    pub position: usize,
    pub size: usize,
}

impl Context {
    fn at(id: Id) -> Self {
        Self { id, position: 1, size: 1 }
    }
}

pub(super) struct Evaluator<'e, 'a> {
    pub compiled: &'e Compiled,
    options: &'e Options,
    pub view: View<'a>,
    variables: &'e [(&'e str, Value<'a>)],
    /// For each name test, the name's index in the document.
    pub names: Vec<Option<u32>>,
    pub work: Work,
    constants: RefCell<Vec<Option<Operand<'e>>>>,
    verdicts: RefCell<HashMap<(usize, Context), bool>>,
    pub identified: OnceCell<HashMap<Cow<'a, str>, Id>>,
}

impl<'e, 'a: 'e> Evaluator<'e, 'a> {
    pub fn new(
        compiled: &'e Compiled,
        options: &'e Options,
        view: View<'a>,
        variables: &'e [(&'e str, Value<'a>)],
    ) -> Self {
        Self {
            compiled,
            options,
            view,
            variables,
            names: compiled
                .names
                .iter()
                .map(|(uri, local)| view.outline.find_name(uri.as_deref(), local))
                .collect(),
            work: Work::new(options.max_steps.unwrap_or(u64::MAX)),
            constants: std::vec![None; compiled.slots].into(),
            verdicts: RefCell::default(),
            identified: OnceCell::new(),
        }
    }

    pub fn run(&self, context: Item<'a>) -> Result<Operand<'e>, Error> {
        if index_of(context.id) == u32::MAX {
            return Err(refusal("the context has been removed, or is no node for XPath"));
        }
        self.value(&self.compiled.expression, Context::at(context.id))
    }

    pub fn export(&self, operand: Operand<'e>) -> Value<'a> {
        match operand {
            Operand::Nodes(set) => {
                Value::Nodes(set.ids.iter().map(|&id| self.view.item(id)).collect())
            }
            Operand::Boolean(value) => Value::Boolean(value),
            Operand::Number(value) => Value::Number(value),
            Operand::String(text) => Value::String(text.into_owned().into()),
        }
    }

    fn import(&self, value: Value<'a>) -> Result<Operand<'e>, Error> {
        Ok(match value {
            Value::Nodes(items)
                if items.iter().all(|item| {
                    *item == self.view.item(item.id) && index_of(item.id) != u32::MAX
                }) =>
            {
                Operand::nodes(in_order(items.iter().map(|item| item.id).collect()))
            }
            Value::Nodes(_) => {
                return Err(refusal(
                    "a variable or a function gives nodes from outside the document",
                ));
            }
            Value::Boolean(value) => Operand::Boolean(value),
            Value::Number(value) => Operand::Number(value),
            Value::String(text) => Operand::String(text),
        })
    }

    pub fn text_of(&self, id: Id) -> Result<Cow<'a, str>, Error> {
        let text = self.view.item(id).text();
        self.work
            .spend((self.view.entry(index_of(id)).end - index_of(id)) as usize + text.len() / 64)?;
        Ok(text)
    }

    pub fn text(&self, operand: Operand<'e>) -> Result<Cow<'e, str>, Error> {
        Ok(match operand {
            Operand::Nodes(set) => set.ids.first().map_or(Ok("".into()), |&id| self.text_of(id))?,
            Operand::Boolean(value) => if value { "true" } else { "false" }.into(),
            Operand::Number(value) => number_text(value).into(),
            Operand::String(text) => text,
        })
    }

    pub fn number(&self, operand: Operand<'e>) -> Result<f64, Error> {
        Ok(match operand {
            Operand::Number(value) => value,
            Operand::Boolean(value) => f64::from(u8::from(value)),
            Operand::Nodes(set) => {
                set.ids.first().map_or(Ok(f64::NAN), |&id| self.number_of(id))?
            }
            Operand::String(text) => text_number(&text),
        })
    }

    /// A number node is a number even if it has an exponent, which XPath's own numbers lack.
    pub fn number_of(&self, id: Id) -> Result<f64, Error> {
        match self.view.item(id).node().and_then(crate::Node::as_f64) {
            Some(value) => Ok(value),
            None => Ok(text_number(&self.text_of(id)?)),
        }
    }

    /// The string of an expression, without a set of nodes if it is a single step.
    pub fn string(
        &self,
        expression: &'e Expression,
        context: Context,
    ) -> Result<Cow<'e, str>, Error> {
        let Some(step) = expression.only_step().filter(|step| !step.axis.is_reverse()) else {
            return self.text(self.value(expression, context)?);
        };
        let mut text = Cow::Borrowed("");
        self.search(context.id, step, |id| {
            self.text_of(id).map(|first| text = first).map(|()| true)
        })?;
        Ok(text)
    }

    pub fn node_set(
        &self,
        expression: &'e Expression,
        context: Context,
    ) -> Result<Rc<NodeSet<'e>>, Error> {
        match self.value(expression, context)? {
            Operand::Nodes(set) => Ok(set),
            _ => Err(refusal("a variable or a function gives no nodes where they are needed")),
        }
    }

    pub fn truth(&self, expression: &'e Expression, context: Context) -> Result<bool, Error> {
        match expression.only_step() {
            Some(step) => self.search(context.id, step, |_| Ok(true)),
            None => Ok(self.value(expression, context)?.is_true()),
        }
    }

    pub fn value(
        &self,
        expression: &'e Expression,
        context: Context,
    ) -> Result<Operand<'e>, Error> {
        self.work.spend(1)?;
        Ok(match expression {
            Expression::Number(value) => Operand::Number(*value),
            Expression::Literal(text) => Operand::String(text.into()),
            Expression::Call(function, arguments) => self.call(*function, arguments, context)?,
            Expression::Chain(first, later) => self.chain(first, later, context)?,
            Expression::Negative(inner) => {
                Operand::Number(-self.number(self.value(inner, context)?)?)
            }
            Expression::Path(start, steps) => Operand::nodes(self.path(start, steps, context)?),
            _ => self.rare_value(expression, context)?,
        })
    }

    #[inline(never)]
    fn rare_value(
        &self,
        expression: &'e Expression,
        context: Context,
    ) -> Result<Operand<'e>, Error> {
        match expression {
            Expression::Variable(name) => {
                let missing = || {
                    refusal(format!("the variable `${name}` has no value"))
                        .with_hint("give it to `evaluate_with`")
                };
                let given = self.variables.iter().rfind(|(known, _)| known == name);
                let (_, value) = given.ok_or_else(missing)?;
                self.import(value.clone())
            }
            Expression::Own(index, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| Ok(self.export(self.value(argument, context)?)));
                let values = values.collect::<Result<Vec<_>, Error>>()?;
                let (_, function) = &self.options.functions[*index];
                self.import(function(self.view.item(context.id), &values)?)
            }
            Expression::Union(parts) => {
                let mut ids = Vec::new();
                for part in parts {
                    ids.extend(&self.node_set(part, context)?.ids);
                    self.work.spend(ids.len())?;
                    ids = in_order(ids);
                }
                Ok(Operand::nodes(ids))
            }
            Expression::Constant(slot, inner) => {
                if let Some(known) = &self.constants.borrow()[*slot] {
                    return Ok(known.clone());
                }
                let value = self.value(inner, context)?;
                self.constants.borrow_mut()[*slot] = Some(value.clone());
                Ok(value)
            }
            _ => self.value(expression, context),
        }
    }

    fn chain(
        &self,
        first: &'e Expression,
        later: &'e [(Operator, Expression)],
        context: Context,
    ) -> Result<Operand<'e>, Error> {
        match (later, first.only_step()) {
            ([(operator @ (Operator::Or | Operator::And), _), ..], _) => {
                let decisive = *operator == Operator::Or;
                for part in core::iter::once(first).chain(later.iter().map(|(_, part)| part)) {
                    if self.truth(part, context)? == decisive {
                        return Ok(Operand::Boolean(decisive));
                    }
                }
                return Ok(Operand::Boolean(!decisive));
            }
            // The commonest predicate, such as `@id = 'x'`, needs no set of nodes.
            (
                [(operator, other @ (Expression::Literal(_) | Expression::Number(_)))],
                Some(step),
            ) if operator.is_comparison() => {
                let other = self.value(other, context)?;
                return self
                    .search(context.id, step, |id| self.compare_node(id, *operator, &other))
                    .map(Operand::Boolean);
            }
            _ => {}
        }
        later.iter().try_fold(self.value(first, context)?, |left, (operator, right)| {
            let right = self.value(right, context)?;
            if operator.is_comparison() {
                return self.compare(left, *operator, right).map(Operand::Boolean);
            }
            let left = self.number(left)?;
            let right = self.number(right)?;
            Ok(Operand::Number(match operator {
                Operator::Plus => left + right,
                Operator::Minus => left - right,
                Operator::Times => left * right,
                Operator::Divide => left / right,
                _ => left % right,
            }))
        })
    }

    fn path(
        &self,
        start: &'e Start,
        steps: &'e [Step],
        context: Context,
    ) -> Result<Vec<Id>, Error> {
        let mut ids = match start {
            Start::Root => Vec::from([0]),
            Start::Context => Vec::from([context.id]),
            Start::Filter(inner, predicates) => self
                .node_set(inner, context)
                .map(|set| set.ids.clone())
                .and_then(|ids| self.filter(ids, predicates))?,
        };
        self.work.spend(ids.len())?;
        for step in steps {
            ids = match step.predicates.iter().position(|predicate| predicate.is_positional) {
                None => self.filter(self.union(&ids, step)?, &step.predicates)?,
                Some(first) => self.by_position(&ids, step, first)?,
            };
        }
        Ok(ids)
    }

    /// A step whose predicates are positional from `first` on. `[3]` ends each search at the third node.
    fn by_position(&self, from: &[Id], step: &'e Step, first: usize) -> Result<Vec<Id>, Error> {
        let (plain, positional) = step.predicates.split_at(first);
        let wanted = positional[0].expression.last_position().unwrap_or(f64::INFINITY);
        let mut found = Vec::new();
        let mut group = Vec::new();
        let mut tidy_at = 1 << 16;
        for &id in from {
            self.search(id, step, |id| {
                for predicate in plain {
                    if !self.holds(predicate, Context::at(id))? {
                        return Ok(false);
                    }
                }
                group.push(id);
                Ok(group.len() as f64 >= wanted)
            })?;
            group = self.filter(group, positional)?;
            found.append(&mut group);
            // Many contexts can give the same nodes.
            if found.len() > tidy_at {
                found = in_order(found);
                tidy_at = tidy_at.max(2 * found.len());
            }
        }
        Ok(in_order(found))
    }

    fn filter(&self, mut ids: Vec<Id>, predicates: &'e [Predicate]) -> Result<Vec<Id>, Error> {
        for predicate in predicates {
            let size = ids.len();
            let mut kept = 0;
            for index in 0..size {
                let id = ids[index];
                let context = if predicate.is_positional {
                    Context { id, position: index + 1, size }
                } else {
                    Context::at(id)
                };
                ids[kept] = id;
                kept += usize::from(self.holds(predicate, context)?);
            }
            ids.truncate(kept);
        }
        Ok(ids)
    }

    pub fn holds(&self, predicate: &'e Predicate, context: Context) -> Result<bool, Error> {
        if let Some(known) =
            predicate.slot.and_then(|slot| self.verdicts.borrow().get(&(slot, context)).copied())
        {
            return Ok(known);
        }
        let verdict = if predicate.is_positional {
            match self.value(&predicate.expression, context)? {
                Operand::Number(position) => position == context.position as f64,
                other => other.is_true(),
            }
        } else {
            self.truth(&predicate.expression, context)?
        };
        if let Some(slot) = predicate.slot {
            self.verdicts.borrow_mut().insert((slot, context), verdict);
        }
        Ok(verdict)
    }
}
