//! Applies the steps of a call to one document.

use std::collections::HashSet;
use std::path::Path;

use tagnom::{Dialect, Document, Error, NodeId, Options, mark};

use super::arguments::{Action, Request};
use super::create::Creation;
use super::insert::{Fragments, Site};
use super::target::Selected;
use super::{rename, set, target};
use crate::expression::Language;
use crate::failure::Failure;
use crate::input::Input;
use crate::lone::{ArrayPaths, warn_of_lone};
use crate::messages::{Warning, name, warn};
use crate::selector::{Compiled, Selector};

pub struct Step<'r> {
    request: &'r Request,
    path: Compiled,
    creation: Creation,
    if_absent: Vec<Compiled>,
    array_paths: ArrayPaths,
    /// Whether it has warned of its action, which it does once.
    has_warned: bool,
}

impl<'r> Step<'r> {
    pub fn compile(
        request: &'r Request,
        selector: &Selector,
        input: &mut Input<'_>,
    ) -> Result<Self, Failure> {
        let conditions = request
            .if_absent
            .iter()
            .map(|(language, path)| selector.compile(*language, path, input));
        Ok(Self {
            request,
            if_absent: conditions.collect::<Result<_, _>>()?,
            path: selector.compile(request.language, &request.expression, input)?,
            creation: Creation::new(request, selector, input)?,
            array_paths: match request.language {
                Language::JsonPath => ArrayPaths::of(&request.expression, selector, input.dialect),
                Language::XPath => ArrayPaths::default(),
            },
            has_warned: false,
        })
    }

    pub fn is_conditional(&self) -> bool {
        self.request.may_match_nothing || !self.if_absent.is_empty()
    }
}

pub struct Editor<'r> {
    pub selector: &'r Selector,
    pub path: &'r Path,
    pub dialect: Dialect,
    pub edition: mark::Edition,
    pub options: Options,
    /// The options for the last result, if that is to be validated.
    pub validating: Option<Options>,
    /// Whether a document is one record of many, which need not match.
    pub has_many: bool,
}

impl Editor<'_> {
    /// The bytes of the edited document, or `None` if no step has changed one of many. Each result is saved and read
    /// again, so that the next step sees what a second call would.
    pub fn apply(
        &self,
        steps: &mut [Step<'_>],
        original: Document<'_>,
    ) -> Result<Option<Vec<u8>>, Failure> {
        let count = steps.len();
        let mut original = Some(original);
        let mut result: Option<Vec<u8>> = None;
        for (index, step) in steps.iter_mut().enumerate() {
            let mut document = match original.take() {
                Some(document) => document,
                None => self
                    .options
                    .parse_bytes(result.as_deref().unwrap_or_default())
                    .map_err(|error| self.failure(error))?
                    .into_owned(),
            };
            let is_changed = self.run(step, &mut document, count > 1)?;
            let is_last = index + 1 == count;
            if is_changed || (is_last && (result.is_some() || !self.has_many)) {
                let options = self.validating.as_ref().filter(|_| is_last).unwrap_or(&self.options);
                result = Some(
                    options
                        .write_preserving_bytes(&document)
                        .map_err(|error| self.failure(error))?,
                );
            } else {
                original = Some(document);
            }
        }
        Ok(result)
    }

    fn failure(&self, error: Error) -> Failure {
        Failure::input(self.path, error)
    }

    fn is_markup(&self) -> bool {
        matches!(self.dialect, Dialect::Xml | Dialect::Minixml)
    }

    /// Says whether the step has done anything.
    fn run(
        &self,
        step: &mut Step<'_>,
        document: &mut Document<'_>,
        is_one_of_several: bool,
    ) -> Result<bool, Failure> {
        for condition in &step.if_absent {
            if !target::select(condition, self.selector, document)?.is_empty() {
                return Ok(false);
            }
        }
        step.array_paths.warn_of(document, self.selector, &name(self.path));
        let mut targets = target::select(&step.path, self.selector, document)?;
        let lacking = step.creation.lacking(self.selector, document)?;
        let made = step.creation.make(document, &lacking).map_err(|error| self.failure(error))?;
        made.refusal(self.selector, document)?.map_or(Ok(()), |error| Err(self.failure(error)))?;
        let mut seen: HashSet<Vec<NodeId>> = HashSet::new();
        targets.extend(made.targets.into_iter().filter(|target| seen.insert(target.nodes.clone())));
        if targets.is_empty() && !self.has_many && !step.request.may_match_nothing {
            let which = if is_one_of_several {
                format!(" `{}`", step.request.expression)
            } else {
                String::new()
            };
            let hint = self
                .selector
                .namespace_hint(&step.path, document)
                .map_or(String::new(), |hint| format!("; {hint}"));
            return Err(Failure::Refusal(format!(
                "nothing in {} matches{which}{hint}",
                name(self.path)
            )));
        }
        targets.iter().try_for_each(|target| self.act(step, target, document))?;
        Ok(!targets.is_empty())
    }

    fn act(
        &self,
        step: &mut Step<'_>,
        target: &Selected,
        document: &mut Document<'_>,
    ) -> Result<(), Failure> {
        let Some(node) = target.remaining(document).first().and_then(|&id| document.node(id))
        else {
            return Ok(());
        };
        let mut warn_once = |warn: &dyn Fn(&str)| {
            if !std::mem::replace(&mut step.has_warned, true) {
                warn(&name(self.path));
            }
        };
        let outcome = match &step.request.action {
            Action::Set(text) => {
                if let Some(message) = set::doubt(node, text) {
                    warn_once(&|file| warn(&Warning::at(node, file, message.clone())));
                }
                set::to_text(document, target, text, !self.is_markup())
            }
            Action::SetString(text) => set::to_text(document, target, text, false),
            Action::SetJson(value) => {
                set::to_json(document, target, value.root(), self.is_markup())
            }
            Action::Delete => target.remove_from(document, 0),
            Action::Rename(name) => rename::to(document, target, name),
            Action::Insert(place, text) => {
                let site =
                    Site::of(document, target, *place).map_err(|error| self.failure(error))?;
                let fragments = Fragments {
                    dialect: self.dialect,
                    edition: self.edition,
                    options: &self.options,
                };
                let fragment = fragments.read_for(text, &site).map_err(Failure::Expression)?;
                if site.takes_as_text(&fragment) && fragments.is_attribute(text) {
                    let message = format!(
                        "`{text}` becomes text; for an attribute, select `@NAME` and use `--create --set`"
                    );
                    warn_once(&|file| warn(&Warning::at(node, file, message.clone())));
                } else if target.is_lone && site.would_be_item(&fragment, node) {
                    warn_once(&|file| warn_of_lone(node, "`--append` adds to what it holds", file));
                }
                site.insert(document, &fragment)
            }
        };
        outcome.map_err(|error| self.failure(error))
    }
}
