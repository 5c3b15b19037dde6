//! The core functions of section 4.

use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::evaluate::{Context, Evaluator, Operand};
use super::expression::{Core, Expression};
use super::item::{Id, id_of, in_order, index_of};
use crate::combinators::is_space;
use crate::model::outline::Class;
use crate::{AttributeType, Definition, Error};

/// With the least and the most arguments.
pub(super) const CORE: [(&str, Core, usize, usize); 27] = [
    ("last", Core::Last, 0, 0),
    ("position", Core::Position, 0, 0),
    ("count", Core::Count, 1, 1),
    ("id", Core::Id, 1, 1),
    ("local-name", Core::LocalName, 0, 1),
    ("namespace-uri", Core::NamespaceUri, 0, 1),
    ("name", Core::Name, 0, 1),
    ("string", Core::String, 0, 1),
    ("concat", Core::Concat, 2, usize::MAX),
    ("starts-with", Core::StartsWith, 2, 2),
    ("contains", Core::Contains, 2, 2),
    ("substring-before", Core::SubstringBefore, 2, 2),
    ("substring-after", Core::SubstringAfter, 2, 2),
    ("substring", Core::Substring, 2, 3),
    ("string-length", Core::StringLength, 0, 1),
    ("normalize-space", Core::NormalizeSpace, 0, 1),
    ("translate", Core::Translate, 3, 3),
    ("boolean", Core::Boolean, 1, 1),
    ("not", Core::Not, 1, 1),
    ("true", Core::True, 0, 0),
    ("false", Core::False, 0, 0),
    ("lang", Core::Lang, 1, 1),
    ("number", Core::Number, 0, 1),
    ("sum", Core::Sum, 1, 1),
    ("floor", Core::Floor, 1, 1),
    ("ceiling", Core::Ceiling, 1, 1),
    ("round", Core::Round, 1, 1),
];

/// Halves go up, and what rounds to zero keeps its sign.
fn round(value: f64) -> f64 {
    let floor = value.floor();
    (if value - floor >= 0.5 { floor + 1.0 } else { floor }).copysign(value)
}

/// Replaces each character of `from` by that at its place in `to`, or removes it if `to` is too short.
fn translate(text: &str, from: &str, to: &str) -> String {
    let mut table = HashMap::new();
    let mut replacements = to.chars();
    for character in from.chars() {
        table.entry(character).or_insert(replacements.next());
    }
    text.chars().filter_map(|next| table.get(&next).copied().unwrap_or(Some(next))).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

impl<'e, 'a: 'e> Evaluator<'e, 'a> {
    pub fn call(
        &self,
        function: Core,
        arguments: &'e [Expression],
        context: Context,
    ) -> Result<Operand<'e>, Error> {
        let text = |at: usize| {
            let text = arguments.get(at).map_or_else(
                || self.text_of(context.id),
                |argument| self.string(argument, context),
            )?;
            self.work.spend(text.len() / 64).map(|()| text)
        };
        let number = |at: usize| {
            arguments.get(at).map_or_else(
                || self.number_of(context.id),
                |argument| self.number(self.value(argument, context)?),
            )
        };
        let owned = |text: String| Operand::String(text.into());
        Ok(match function {
            Core::Last => Operand::Number(context.size as f64),
            Core::Position => Operand::Number(context.position as f64),
            Core::Count => Operand::Number(self.count(&arguments[0], context)? as f64),
            Core::Id => self.by_id(self.value(&arguments[0], context)?)?,
            Core::LocalName | Core::NamespaceUri | Core::Name => {
                let id = arguments.first().map_or(Ok(Some(context.id)), |argument| {
                    self.node_set(argument, context).map(|set| set.ids.first().copied())
                })?;
                let name = id.map(|id| self.view.item(id)).map(|item| match function {
                    Core::Name => item.name(),
                    Core::LocalName => item.expanded_name().1,
                    _ => item.expanded_name().0,
                });
                Operand::String(name.unwrap_or_default().into())
            }
            Core::String => Operand::String(text(0)?),
            Core::Concat => owned((0..arguments.len()).map(text).collect::<Result<_, _>>()?),
            Core::StartsWith => Operand::Boolean(text(0)?.starts_with(&*text(1)?)),
            Core::Contains => Operand::Boolean(text(0)?.contains(&*text(1)?)),
            Core::SubstringBefore => {
                owned(text(0)?.split_once(&*text(1)?).unwrap_or_default().0.into())
            }
            Core::SubstringAfter => {
                owned(text(0)?.split_once(&*text(1)?).unwrap_or_default().1.into())
            }
            Core::Substring => {
                let first = round(number(1)?);
                let end =
                    if arguments.len() > 2 { first + round(number(2)?) } else { f64::INFINITY };
                owned(
                    text(0)?
                        .chars()
                        .zip(1_u32..)
                        .filter(|&(_, at)| (first..end).contains(&f64::from(at)))
                        .map(|(character, _)| character)
                        .collect(),
                )
            }
            Core::StringLength => Operand::Number(text(0)?.chars().count() as f64),
            Core::NormalizeSpace => owned(words(&text(0)?).collect::<Vec<_>>().join(" ")),
            Core::Translate => {
                let from = text(1)?;
                let to = text(2)?;
                owned(translate(&text(0)?, &from, &to))
            }
            Core::Boolean | Core::Not => {
                Operand::Boolean(self.truth(&arguments[0], context)? == (function == Core::Boolean))
            }
            Core::True | Core::False => Operand::Boolean(function == Core::True),
            Core::Lang => Operand::Boolean(self.has_language(context.id, &text(0)?)?),
            Core::Number => Operand::Number(number(0)?),
            Core::Sum => Operand::Number(
                self.node_set(&arguments[0], context)?
                    .ids
                    .iter()
                    .try_fold(0.0, |sum, &id| self.number_of(id).map(|value| sum + value))?,
            ),
            Core::Floor => Operand::Number(number(0)?.floor()),
            Core::Ceiling => Operand::Number(number(0)?.ceil()),
            Core::Round => Operand::Number(round(number(0)?)),
        })
    }

    fn count(&self, nodes: &'e Expression, context: Context) -> Result<usize, Error> {
        let Some(step) = nodes.only_step() else {
            return Ok(self.node_set(nodes, context)?.ids.len());
        };
        let mut count = 0;
        self.search(context.id, step, |_| {
            count += 1;
            Ok(false)
        })?;
        Ok(count)
    }

    fn has_language(&self, id: Id, wanted: &str) -> Result<bool, Error> {
        let node = self.view.document.at(self.view.entry(index_of(id)).node);
        let mut steps = 0;
        let scope = core::iter::once(node).chain(node.ancestors()).filter(|_| id != 0);
        let language = scope
            .inspect(|_| steps += 1)
            .find_map(|element| element.attribute("xml:lang")?.as_str());
        self.work.spend(steps)?;
        let parts = language.and_then(|language| language.split_at_checked(wanted.len()));
        Ok(parts.is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(wanted) && (rest.is_empty() || rest.starts_with('-'))
        }))
    }

    fn by_id(&self, argument: Operand<'e>) -> Result<Operand<'e>, Error> {
        let texts = match argument {
            Operand::Nodes(set) => {
                set.ids.iter().map(|&id| self.text_of(id)).collect::<Result<_, _>>()?
            }
            other => Vec::from([self.text(other)?]),
        };
        let table = self.identified.get_or_init(|| self.identifiers());
        Ok(Operand::nodes(in_order(
            texts
                .iter()
                .flat_map(|text| words(text))
                .filter_map(|word| table.get(word).copied())
                .collect(),
        )))
    }

    /// The first element with each value of an attribute that the DTD declares as an ID, or of `xml:id`.
    fn identifiers(&self) -> HashMap<Cow<'a, str>, Id> {
        let definitions =
            self.view.document.doctype().into_iter().flat_map(|doctype| doctype.definitions());
        let declared: HashSet<(&str, &str)> = definitions
            .filter_map(|definition| match definition {
                Definition::Attribute { element, name, kind: AttributeType::Id, .. } => {
                    Some((&**element, &**name))
                }
                _ => None,
            })
            .collect();
        let mut table = HashMap::new();
        for (index, entry) in (0..)
            .zip(&self.view.outline.entries)
            .filter(|(_, entry)| entry.class == Class::Attribute)
        {
            let attribute = self.view.item(id_of(index));
            let element = self.view.item(id_of(entry.parent));
            if attribute.name() == "xml:id"
                || declared.contains(&(element.name(), attribute.name()))
            {
                table.entry(attribute.text()).or_insert(element.id);
            }
        }
        table
    }
}
