//! Applies the steps of a call to one document.

use std::path::Path;

use tagnom::{Dialect, Document, Error, Options, mark};

use super::arguments::{Action, Request};
use super::create::Creation;
use super::insert::Fragments;
use super::{insert, rename, set, target};
use crate::failure::Failure;
use crate::input::Input;
use crate::messages::name;
use crate::selector::{Compiled, Selector};

/// A change whose result is saved and read again before the next, so that each sees what a second call would.
pub enum Stage<'r> {
    Create(Box<Creation>),
    Act(Box<Compiled>, &'r Action),
}

pub struct Step<'r> {
    expression: &'r str,
    stages: Vec<Stage<'r>>,
}

impl<'r> Step<'r> {
    pub fn compile(
        request: &'r Request,
        selector: &Selector,
        input: &mut Input<'_>,
    ) -> Result<Self, Failure> {
        let whole = selector.compile(request.language, &request.expression, input)?;
        let creations =
            if request.creates { Creation::all(request, selector, input)? } else { Vec::new() };
        let stages = creations
            .into_iter()
            .map(Box::new)
            .map(Stage::Create)
            .chain([Stage::Act(Box::new(whole), &request.action)]);
        Ok(Self { expression: &request.expression, stages: stages.collect() })
    }
}

pub struct Editor<'r> {
    pub steps: Vec<Step<'r>>,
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
    /// The bytes of the edited document, or `None` if no step has matched in one of many.
    pub fn apply(&self, original: Document<'_>) -> Result<Option<Vec<u8>>, Failure> {
        let mut original = Some(original);
        let mut result: Option<Vec<u8>> = None;
        for (index, step) in self.steps.iter().enumerate() {
            // What has been created counts only if the step then matches.
            let mut created: Option<Vec<u8>> = None;
            for stage in &step.stages {
                let is_last = index + 1 == self.steps.len() && matches!(stage, Stage::Act(..));
                let options = self.validating.as_ref().filter(|_| is_last).unwrap_or(&self.options);
                let saved = match (created.as_ref().or(result.as_ref()), &mut original) {
                    (Some(bytes), _) => {
                        let mut document =
                            self.options.parse_bytes(bytes).map_err(|error| self.failure(error))?;
                        self.run(step, stage, &mut document, options)?
                    }
                    // A record is kept as it was, in case it is to be passed on after all.
                    (None, Some(record)) if self.has_many => {
                        self.run(step, stage, &mut record.clone(), options)?
                    }
                    (None, Some(document)) => self.run(step, stage, document, options)?,
                    (None, None) => None,
                };
                if saved.is_some() {
                    original.take_if(|_| !self.has_many);
                    match stage {
                        Stage::Act(..) => result = saved,
                        _ => created = saved,
                    }
                }
            }
        }
        Ok(result)
    }

    fn failure(&self, error: Error) -> Failure {
        Failure::input(self.path, error)
    }

    /// The saved document, if the stage has changed it.
    fn run(
        &self,
        step: &Step<'_>,
        stage: &Stage<'_>,
        document: &mut Document<'_>,
        options: &Options,
    ) -> Result<Option<Vec<u8>>, Failure> {
        let is_changed = match stage {
            Stage::Create(creation) => {
                let parents = creation.lacking_parents(self.selector, document)?;
                creation
                    .add_to(document, &parents, self.dialect, self.selector)
                    .map_err(|error| self.failure(error))?
            }
            Stage::Act(compiled, action) => self.act(step, compiled, action, document)?,
        };
        let saved = is_changed.then(|| options.write_preserving_bytes(document));
        saved.transpose().map_err(|error| self.failure(error))
    }

    fn act(
        &self,
        step: &Step<'_>,
        compiled: &Compiled,
        action: &Action,
        document: &mut Document<'_>,
    ) -> Result<bool, Failure> {
        let targets = target::select(compiled, self.selector, document)?;
        if targets.is_empty() && !self.has_many {
            let which = if self.steps.len() > 1 {
                format!(" `{}`", step.expression)
            } else {
                String::new()
            };
            let hint = self
                .selector
                .namespace_hint(compiled, document)
                .map_or(String::new(), |hint| format!("; {hint}"));
            return Err(Failure::Refusal(format!(
                "nothing in {} matches{which}{hint}",
                name(self.path)
            )));
        }
        let is_markup = matches!(self.dialect, Dialect::Xml | Dialect::Minixml);
        let fragments =
            Fragments { dialect: self.dialect, edition: self.edition, options: &self.options };
        for target in &targets {
            let outcome = match action {
                Action::Set(text) => set::to_text(document, target, text, is_markup),
                Action::SetJson(value) => set::to_json(document, target, value.root(), is_markup),
                Action::Delete => target.remove_from(document, 0),
                Action::Rename(name) => rename::to(document, target, name),
                Action::Insert(place, text) => match insert::Site::of(document, target, *place) {
                    Ok(site) => site.insert(
                        document,
                        &fragments.read(text, site.holds).map_err(Failure::Expression)?,
                    ),
                    Err(error) => Err(error),
                },
            };
            outcome.map_err(|error| self.failure(error))?;
        }
        Ok(!targets.is_empty())
    }
}
