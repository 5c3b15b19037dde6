//! Follows a simple path through the events of XML.

use std::format;
use std::vec::Vec;

use super::Options;
use super::evaluate::{Context, Evaluator};
use super::expression::{Axis, Compiled, Core, Expression, Start, Step, Test};
use super::item::{Item, id_of};
use crate::model::Tape;
use crate::model::outline::Class;
use crate::query::stream::{Matcher, Verdict};
use crate::{Error, ErrorKind, Event, Name, Sink, Span};

pub(super) struct PathMatcher<'q> {
    compiled: &'q Compiled,
    options: &'q Options,
    steps: &'q [Step],
    /// For the root and each open element, one bit for each step that its children may match.
    open: Vec<u64>,
    /// The steps whose name the latest element has, and its start tag, while its attributes come.
    pending: Option<(u64, Tape<'static>)>,
    /// Whether the latest event was an attribute's key.
    is_value_due: bool,
    is_in_pieces: bool,
}

fn refusal(reason: &str) -> Error {
    Error::plain(ErrorKind::Unsupported, format!("this can't be streamed: {reason}"))
        .with_hint("parse the input, and use `select`")
}

impl<'q> PathMatcher<'q> {
    pub fn new(compiled: &'q Compiled, options: &'q Options) -> Result<Self, Error> {
        let Expression::Path(Start::Root | Start::Context, steps) = &compiled.expression else {
            return Err(refusal("it is no single path"));
        };
        let looks_further = |part: &Expression| match part {
            Expression::Path(..) => {
                part.only_step().is_none_or(|step| step.axis != Axis::Attribute)
            }
            _ => {
                part.reads_context()
                    || matches!(part, Expression::Call(Core::Id, _) | Expression::Variable(_))
            }
        };
        let problem = steps.iter().find_map(|step| match step {
            _ if step.predicates.iter().any(|predicate| predicate.is_positional) => {
                Some("a predicate counts positions")
            }
            _ if step
                .predicates
                .iter()
                .any(|predicate| predicate.expression.any(&looks_further)) =>
            {
                Some("a predicate looks at more than attributes")
            }
            Step {
                axis: Axis::Child | Axis::Descendant,
                test:
                    Test::Class(Class::Element)
                    | Test::Name(Class::Element, _)
                    | Test::Uri(Class::Element, _),
                ..
            } => None,
            _ => Some("a step selects something other than the elements below"),
        });
        match problem
            .or((!(1..64).contains(&steps.len())).then_some("it has no step, or more than 63"))
        {
            Some(reason) => Err(refusal(reason)),
            None => Ok(Self {
                compiled,
                options,
                steps,
                open: Vec::from([1]),
                pending: None,
                is_value_due: false,
                is_in_pieces: false,
            }),
        }
    }

    /// The bits of the steps that are `among` those given, and pass the test.
    fn steps_where(&self, among: u64, test: impl Fn(&'q Step) -> bool) -> u64 {
        (0..)
            .zip(self.steps)
            .filter(|&(bit, step)| among >> bit & 1 != 0 && test(step))
            .fold(0, |bits, (bit, _)| bits | 1 << bit)
    }

    fn has_name(&self, step: &Step, name: Name<'_>) -> bool {
        match &step.test {
            Test::Name(_, index) => {
                let (uri, local) = &self.compiled.names[*index];
                local == name.local_name() && uri.as_deref() == name.namespace()
            }
            Test::Uri(_, uri) => name.namespace() == Some(uri),
            _ => true,
        }
    }

    /// Takes note of the steps that the innermost element has matched, and says whether the last is among them.
    fn advance(&mut self, matched: u64) -> bool {
        if let Some(due) = self.open.last_mut() {
            *due |= matched << 1;
        }
        matched >> (self.steps.len() - 1) != 0
    }
}

impl Matcher for PathMatcher<'_> {
    fn event(&mut self, event: Event<'_>) -> Result<Verdict, Error> {
        let is_value =
            core::mem::replace(&mut self.is_value_due, matches!(event, Event::Attribute(_)));
        // An attribute with an unread entity is an array of its pieces.
        let is_piece = self.is_in_pieces || (is_value && event == Event::StartArray);
        self.is_in_pieces = is_piece && event != Event::End;
        match (event, &mut self.pending) {
            (_, None) if is_piece => {}
            (Event::StartArray | Event::StartObject | Event::StartList | Event::Key(_), _)
                if !is_piece =>
            {
                return Err(refusal("the input holds more than elements and text"));
            }
            (_, Some((_, tag))) => tag.event(event.without_span(), Span::default()),
            (Event::End, _) => _ = self.open.pop(),
            (Event::StartElement(name), _) => {
                let due = self.open.last().copied().unwrap_or(0);
                let named = self.steps_where(due, |step| self.has_name(step, name));
                self.open.push(self.steps_where(due, |step| step.axis == Axis::Descendant));
                if self.steps_where(named, |step| !step.predicates.is_empty()) == 0 {
                    return Ok(if self.advance(named) { Verdict::Yes } else { Verdict::No });
                }
                let mut tag = Tape::new("");
                tag.event(event.without_span(), Span::default());
                self.pending = Some((named, tag));
                return Ok(Verdict::Later);
            }
            _ => {}
        }
        Ok(Verdict::No)
    }

    fn decide(&mut self) -> Result<bool, Error> {
        let Some((mut matched, mut tag)) = self.pending.take() else { return Ok(false) };
        tag.event(Event::End, Span::default());
        let document = tag.finish();
        let evaluator =
            Evaluator::new(self.compiled, self.options, Item::from(&document).view, &[]);
        for (bit, step) in (0..).zip(self.steps) {
            for predicate in &step.predicates {
                if matched >> bit & 1 != 0
                    && !evaluator
                        .holds(predicate, Context { id: id_of(1), position: 1, size: 1 })?
                {
                    matched &= !(1 << bit);
                }
            }
        }
        Ok(self.advance(matched))
    }
}
