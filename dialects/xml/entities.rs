//! The declared entities: finding, loading and opening them.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::budget::Budget;

use super::violations::{LOAD_EXTERNAL, Violations};
use super::{Options, Resolver, Resource, grammar};
use crate::combinators::{Cause, Fault, normalize_line_ends};
use crate::error::Problem;
use crate::error::position::{LineIndex, Locator};
use crate::error::{SharedSource, printable, quote};
use crate::read::decode::{Detection, decode};
use crate::read::xml_declaration::starts_declaration;
use crate::{Declaration, Error, ErrorKind, ExternalId, Span};

/// Stands on both sides of an unexpanded entity's name in an attribute value. XML can't hold it.
pub(super) const UNEXPANDED: char = '\0';

pub(super) enum Piece<'a> {
    Text(&'a str),
    Entity(&'a str),
}

/// The parts of an attribute's value. `a&b;c` with `b` unread is held as `a\0b\0c`.
pub(super) fn pieces(value: &str) -> impl Iterator<Item = Piece<'_>> {
    let parts = value.split(UNEXPANDED).enumerate().filter(|(_, part)| !part.is_empty());
    parts.map(|(index, part)| if index % 2 == 0 { Piece::Text(part) } else { Piece::Entity(part) })
}

#[derive(Default)]
pub(super) struct Entity {
    /// Empty for the external subset.
    pub name: String,
    pub is_parameter: bool,
    /// Absent for an external entity until it is loaded.
    pub text: Option<Arc<str>>,
    pub external_id: Option<ExternalId>,
    /// The location of the text that declared it.
    pub base: Option<Arc<str>>,
    pub is_unparsed: bool,
    /// Whether it was declared in the external subset or in a parameter entity.
    pub is_declared_outside: bool,
    pub origin: Option<Origin>,
    pub is_declined: bool,
    pub is_open: bool,
    /// The caller's own DTD, which no resolver is asked for.
    pub given: Option<Arc<Resource>>,
}

/// Where a loaded entity came from.
pub(super) struct Origin {
    pub location: Arc<str>,
    lines: LineIndex,
    /// The length of its text declaration.
    start: usize,
}

/// A place in an open entity.
#[derive(Clone)]
pub(super) struct Input {
    pub text: Arc<str>,
    pub at: usize,
    pub entity: usize,
}

pub(super) struct Entities {
    pub list: Vec<Entity>,
    pub general: HashMap<String, usize>,
    pub parameter: HashMap<String, usize>,
    pub budget: Budget,
    pub violations: Violations,
    pub is_standalone: bool,
    /// Whether a declaration could lie where a parser need not look.
    pub may_be_incomplete: bool,
    /// While the DTD is read that is not known yet, so the error for the first unknown entity waits.
    pub is_in_dtd: bool,
    pub first_unknown: Option<Error>,
    pub repairs: super::Repairs,
    validates: bool,
    version: Option<String>,
    resolver: Option<Arc<dyn Resolver>>,
    open_count: usize,
    max_depth: usize,
}

pub(super) fn misuse(span: Span, message: String) -> Error {
    Error::at(ErrorKind::InvalidReference, span, message)
}

impl Entities {
    pub fn new(options: &Options, declaration: &Declaration, budget: Budget) -> Self {
        Self {
            list: Vec::new(),
            general: HashMap::new(),
            parameter: HashMap::new(),
            budget,
            violations: Violations::new(options.syntax.validate),
            is_standalone: declaration.standalone == Some(true),
            may_be_incomplete: false,
            is_in_dtd: true,
            first_unknown: None,
            repairs: options.syntax.repairs.clone(),
            validates: options.syntax.validate,
            version: declaration.version.clone(),
            resolver: options.syntax.resolver.clone(),
            open_count: 0,
            max_depth: options.settings.max_depth,
        }
    }

    pub fn must_be_declared(&self) -> bool {
        self.is_standalone || !self.may_be_incomplete
    }

    /// WFC and VC: Entity Declared, and WFC: Parsed Entity. `None` means that it stays unexpanded.
    pub fn find_general(
        &mut self,
        name: &str,
        span: Span,
        is_outside: bool,
    ) -> Result<Option<usize>, Error> {
        let reference = || quote(&format!("&{name};"));
        let Some(&id) = self.general.get(name) else {
            let message = || format!("unknown entity {}", reference());
            let unknown = || {
                let error = misuse(span, message()).with_problem(Problem::UnknownEntity);
                error.finding(&format!("&{name};"))
            };
            if self.must_be_declared() && !is_outside {
                if !self.is_in_dtd || self.is_standalone {
                    return Err(unknown());
                }
                self.first_unknown.get_or_insert_with(unknown);
            }
            self.violations.add(span, message);
            return Ok(None);
        };
        let entity = &self.list[id];
        if entity.is_unparsed {
            return Err(misuse(span, format!("{} refers to an unparsed entity", reference())));
        }
        if self.is_standalone && entity.is_declared_outside && !is_outside {
            return Err(misuse(
                span,
                format!("{} is declared outside a standalone document", reference()),
            ));
        }
        Ok(Some(id))
    }

    /// Starts to read an entity, or gives `None` if it is external and not to be loaded.
    pub fn open(&mut self, id: usize, span: Span) -> Result<Option<Input>, Error> {
        if self.list[id].is_open {
            return Err(misuse(span, format!("{} refers to itself", self.describe(id))));
        }
        if self.open_count >= self.max_depth {
            return Err(Error::too_deep(span, "entities nest", self.max_depth));
        }
        if self.list[id].text.is_none() && !self.list[id].is_declined {
            self.load(id, span)?;
        }
        let Some(text) = self.list[id].text.clone() else { return Ok(None) };
        self.budget.spend_on_expansion(text.len(), span)?;
        self.list[id].is_open = true;
        self.open_count += 1;
        Ok(Some(Input {
            text,
            at: self.list[id].origin.as_ref().map_or(0, |origin| origin.start),
            entity: id,
        }))
    }

    pub fn close(&mut self, id: usize) {
        self.list[id].is_open = false;
        self.open_count -= 1;
    }

    fn load(&mut self, id: usize, span: Span) -> Result<(), Error> {
        let entity = &self.list[id];
        let what = self.describe(id);
        let answer = match (&self.resolver, &entity.external_id) {
            _ if entity.given.is_some() => Ok(entity.given.as_deref().cloned()),
            (Some(resolver), Some(external_id)) => {
                resolver.resolve(external_id, entity.base.as_deref())
            }
            _ => Ok(None),
        };
        let answer = answer.map_err(|cause| {
            let message = format!("can't load {what}: {}", printable(&cause.to_string()));
            let mut error = Error::at(ErrorKind::ExternalEntity, span, message);
            error.0.source = Some(SharedSource(cause.into()));
            error
        })?;
        let Some(Resource { location, bytes }) = answer else {
            // Without it, every element would be a violation too.
            if self.validates {
                let is_remote = entity.external_id.as_ref().is_some_and(ExternalId::is_remote);
                let hint = if is_remote {
                    "it is at a URL; map it to a local file with a `CatalogResolver`, or name a copy with `dtd`"
                } else {
                    LOAD_EXTERNAL
                };
                return Err(Error::at(
                    ErrorKind::Validation,
                    span,
                    format!("validation needs {what}, which was not loaded"),
                )
                .with_hint(hint));
            }
            self.list[id].is_declined = true;
            return Ok(());
        };
        let (text, start) = self.prepare(&bytes).map_err(|error| {
            let place = format!("{}:{}:{}", printable(&location), error.line(), error.column());
            at_reference(error.followed_by(format_args!(", in {what} ({place})")), span)
        })?;
        self.budget.loaded += text.len() as u64;
        let lines = LineIndex::new(text.as_bytes(), Locator::START);
        self.list[id].origin = Some(Origin { location: location.into(), lines, start });
        self.list[id].text = Some(text);
        Ok(())
    }

    /// `[78] extParsedEnt ::= TextDecl? content`: the text, and where its content starts.
    fn prepare(&self, bytes: &[u8]) -> Result<(Arc<str>, usize), Error> {
        let (decoded, _) =
            decode(bytes, Detection::Xml, None).map_err(|failure| failure.into_error())?;
        let text = normalize_line_ends(decoded.strip_prefix('\u{FEFF}').unwrap_or(&decoded));
        let text: &str = &text;
        let refusal = |input: &str, cause: Cause| {
            Error::from_nom(text, nom::Err::Failure(Fault::new(input, cause)))
        };
        if let Some(at) = text.find(|character| !grammar::CHAR.allows(character)) {
            return Err(refusal(&text[at..], Cause::ForbiddenCharacter));
        }
        if !starts_declaration(text) {
            return Ok((text.into(), 0));
        }
        let (rest, declaration) =
            grammar::text_decl(text).map_err(|error| Error::from_nom(text, error))?;
        if declaration.version().is_some_and(|version| version != "1.0")
            && declaration.version != self.version
        {
            return Err(refusal(text, Cause::Expected("the document's version of XML")));
        }
        Ok((text.into(), text.len() - rest.len()))
    }

    pub fn describe(&self, id: usize) -> String {
        match &self.list[id] {
            Entity { name, .. } if name.is_empty() => "the external subset".into(),
            Entity { name, is_parameter: true, .. } => {
                format!("the parameter entity {}", quote(name))
            }
            Entity { name, .. } => format!("the entity {}", quote(name)),
        }
    }

    /// Moves an error whose span lies in an entity's text to the reference, and names the entity.
    #[cold]
    pub fn relocate(&self, error: Error, id: usize, reference: Span) -> Error {
        let entity = &self.list[id];
        let mut error =
            error.in_inner_text().followed_by(format_args!(", in {}", self.describe(id)));
        if let (Some(origin), Some(text)) = (&entity.origin, &entity.text)
            && let Some(position) =
                origin.lines.position(text.as_bytes(), error.span().range().start)
        {
            error =
                error.followed_by(format_args!(" ({}:{position})", printable(&origin.location)));
        }
        at_reference(error, reference)
    }

    /// Does the same for all violations after the first `known`.
    pub fn relocate_violations(&mut self, known: usize, id: usize, reference: Span) {
        if self.violations.len() > known {
            for violation in self.violations.errors.split_off(known) {
                let violation = self.relocate(violation, id, reference);
                self.violations.errors.push(violation);
            }
        }
    }
}

fn at_reference(mut error: Error, reference: Span) -> Error {
    error.0.related = None;
    if error.kind() == ErrorKind::UnexpectedEnd {
        error.0.kind = ErrorKind::Unexpected;
    }
    error.placed(reference)
}
