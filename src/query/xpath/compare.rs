//! Comparisons, as in section 3.4. Those of two sets take linear time.

use hashbrown::HashSet;

use super::evaluate::{Evaluator, NodeSet, Operand};
use super::expression::Operator;
use super::item::Id;
use super::number::text_number;
use super::summary::Summary;
use crate::Error;

fn numbers(left: f64, operator: Operator, right: f64) -> bool {
    match operator {
        Operator::Equal => left == right,
        Operator::NotEqual => left != right,
        Operator::Less => left < right,
        Operator::LessOrEqual => left <= right,
        Operator::Greater => left > right,
        _ => left >= right,
    }
}

fn mirrored(operator: Operator) -> Operator {
    match operator {
        Operator::Less => Operator::Greater,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        other => other,
    }
}

impl<'e, 'a: 'e> Evaluator<'e, 'a> {
    fn summary<'s>(&self, set: &'s NodeSet<'e>) -> Result<&'s Summary<'e>, Error> {
        if let Some(summary) = set.summary.get() {
            return Ok(summary);
        }
        let mut summary = Summary { texts: HashSet::new(), least: f64::NAN, greatest: f64::NAN };
        for &id in &set.ids {
            summary.texts.insert(self.text_of(id)?);
            let number = self.number_of(id)?;
            summary.least = summary.least.min(number);
            summary.greatest = summary.greatest.max(number);
        }
        Ok(set.summary.get_or_init(|| summary))
    }

    /// `other` is no boolean.
    #[inline]
    pub fn compare_node(
        &self,
        id: Id,
        operator: Operator,
        other: &Operand<'e>,
    ) -> Result<bool, Error> {
        let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        let bound = match other {
            Operand::String(text) if is_equality => {
                return Ok((self.text_of(id)? == *text) == (operator == Operator::Equal));
            }
            Operand::Nodes(set) if is_equality => {
                let texts = &self.summary(set)?.texts;
                let is_there = texts.contains(&*self.text_of(id)?);
                return Ok(if operator == Operator::Equal {
                    is_there
                } else {
                    texts.len() > usize::from(is_there)
                });
            }
            Operand::Nodes(set) if matches!(operator, Operator::Less | Operator::LessOrEqual) => {
                self.summary(set)?.greatest
            }
            Operand::Nodes(set) => self.summary(set)?.least,
            Operand::String(text) => text_number(text),
            Operand::Number(value) => *value,
            Operand::Boolean(_) => f64::NAN,
        };
        Ok(numbers(self.number_of(id)?, operator, bound))
    }

    pub fn compare(
        &self,
        left: Operand<'e>,
        operator: Operator,
        right: Operand<'e>,
    ) -> Result<bool, Error> {
        let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        let as_number = |operand: &Operand<'_>| f64::from(u8::from(operand.is_true()));
        let size = |operand: &Operand<'_>| match operand {
            Operand::Nodes(set) => set.ids.len(),
            _ => usize::MAX,
        };
        Ok(match (&left, &right) {
            (Operand::Nodes(_), Operand::Boolean(_)) | (Operand::Boolean(_), Operand::Nodes(_)) => {
                numbers(as_number(&left), operator, as_number(&right))
            }
            // The larger set is the one to summarise, as that may be used again.
            (Operand::Nodes(set), other) if set.ids.len() <= size(other) => {
                for &id in &set.ids {
                    if self.compare_node(id, operator, other)? {
                        return Ok(true);
                    }
                }
                false
            }
            (_, Operand::Nodes(_)) => self.compare(right, mirrored(operator), left)?,
            (Operand::Boolean(_), _) | (_, Operand::Boolean(_)) if is_equality => {
                numbers(as_number(&left), operator, as_number(&right))
            }
            (Operand::String(left), Operand::String(right)) if is_equality => {
                (left == right) == (operator == Operator::Equal)
            }
            _ => numbers(self.number(left)?, operator, self.number(right)?),
        })
    }
}
