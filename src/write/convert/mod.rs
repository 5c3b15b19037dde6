//! Reshapes a tree for another dialect.
//!
//! A node's conversion is a short plan of events to give and of nodes to convert next. Plans go on a
//! stack, so nothing recurses.
//!
//! Read this file first, which runs the plans; `brackets` and `markup` make them.

mod brackets;
mod kinds;
mod markup;
mod note;
mod ordered;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use note::{Conversion, Note, NoteKind};

use crate::model::scopes::Scopes;
use crate::model::{Conventions, Indentation, Kind, NamespaceMode, Tape};
use crate::read::engine::PendingText;
use crate::read::markup::Profile;
use crate::settings::Settings;
use crate::{Document, Error, ErrorKind, Event, Name, Node, Sink, Span};

/// The shapes that a dialect's trees can have.
#[cfg_attr(
    not(all(feature = "mark", feature = "xml")),
    allow(dead_code, reason = "each dialect is one of them")
)]
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Json {
        allows_repeats: bool,
    },
    Jinxml,
    /// 0.11 has binaries. 1.0 has all kinds but remarks, and takes them as contents.
    Mark {
        allows_repeats: bool,
        has_binaries: bool,
        has_all_kinds: bool,
    },
    Markup(Profile),
}

impl Target {
    /// What stands between an element's attributes, or else between its children.
    #[cfg(feature = "preserve")]
    pub fn separator(self, of_attributes: bool) -> &'static str {
        match (self, of_attributes) {
            (Self::Jinxml, false) | (Self::Mark { has_all_kinds: true, .. }, true) => ",",
            (Self::Mark { has_all_kinds: true, .. }, false) => ";",
            _ => "",
        }
    }

    fn has_pragmas(self) -> bool {
        matches!(self, Self::Mark { has_all_kinds: false, .. })
    }

    pub fn conventions(self) -> Conventions {
        let namespaces = match self {
            Self::Markup(Profile { namespaces: true, .. }) => NamespaceMode::Resolved,
            _ => NamespaceMode::Off,
        };
        Conventions {
            multimaps: matches!(self, Self::Jinxml),
            namespaces,
            ..Conventions::default()
        }
    }
}

/// The node in each is the one that it stems from.
enum Task<'a> {
    Give(Event<'a>, Node<'a>),
    Key(Cow<'a, str>, Node<'a>),
    Attribute(Cow<'a, str>, Node<'a>),
    /// Text that joins any text just before it.
    Text(Cow<'a, str>, Node<'a>),
    EndText,
    /// Any value, for JSON, JinXML or Mark.
    Value(Node<'a>),
    /// What an element's name stands for in JSON.
    Body(Node<'a>),
    /// An XML element of this name that holds the node.
    Named(&'a str, Node<'a>),
    /// An XML element from an element.
    Element(Node<'a>),
    EndElement(Node<'a>),
}

struct Converter<'a> {
    target: Target,
    /// Whether the writer will indent, so that XML's own indentation would be in the way.
    is_for_pretty: bool,
    tape: Tape<'a>,
    base: u64,
    text: PendingText,
    scopes: Scopes,
    indentation: Indentation,
    plan: Vec<Task<'a>>,
    notes: Vec<Note>,
    origins: Option<Vec<u32>>,
    /// The elements that become an array in JSON even if there is one.
    arrays: Vec<alloc::string::String>,
}

pub(crate) fn adapt<'a>(
    document: &'a Document<'_>,
    target: Target,
    settings: &Settings,
    keeps_comments: bool,
) -> Result<Conversion<'a>, Error> {
    if settings.is_ordered {
        let mut converted = match target {
            Target::Json { .. } => ordered::from_xml(document)?,
            Target::Markup(_) => ordered::to_xml(document)?,
            _ => {
                return Err(Error::plain(
                    ErrorKind::Unsupported,
                    "the ordered form is between XML and JSON",
                ));
            }
        };
        converted.conventions = target.conventions();
        converted.resolve_namespaces(converted.root().id);
        return Ok(Conversion { document: converted, notes: Vec::new() });
    }
    let mut notes = Vec::new();
    if document.has_dropped_comments() && !keeps_comments {
        notes.push(Note { kind: NoteKind::SourceCommentsDropped, span: None });
    }
    let simplified = kinds::simplified(document, target, &mut notes);
    let source = document.source();
    let document = simplified.as_ref().unwrap_or(document);
    let root = document.root();
    if root.kind().is_remark() && !target.has_pragmas() {
        return Err(root.error(
            ErrorKind::Unwritable,
            alloc::format!("the document is only {}", root.describe()),
        ));
    }
    let mut converter = Converter {
        notes,
        arrays: settings.arrays.clone(),
        ..Converter::new(document, target, settings.layout.pretty)
    };
    converter.top_level(document);
    let mut converted = converter.tape.finish().starting_at(document.origin());
    converted.conventions = target.conventions();
    converted.has_dropped_comments = keeps_comments;
    converted.resolve_namespaces(converted.root().id);
    Ok(Conversion { document: converted.with_source(source.into()), notes: converter.notes })
}

/// `root` as JSON has it, and for each of those nodes the index of the one that it stems from.
#[cfg(feature = "jsonpath")]
pub(crate) fn json_shape<'a>(
    root: Node<'a>,
    arrays: &[alloc::string::String],
) -> (Document<'a>, Vec<u32>) {
    let mut converter = Converter::new(root.document, Target::Json { allows_repeats: true }, false);
    converter.origins = Some(Vec::new());
    converter.arrays = arrays.into();
    converter.plan.push(Task::Value(root));
    converter.run();
    (
        converter.tape.finish().starting_at(root.document.origin()),
        converter.origins.unwrap_or_default(),
    )
}

impl<'a> Converter<'a> {
    fn new(document: &'a Document<'_>, target: Target, is_for_pretty: bool) -> Self {
        Self {
            target,
            is_for_pretty,
            tape: Tape::new(document.source()),
            base: document.origin().offset,
            text: PendingText::default(),
            scopes: Scopes::default(),
            indentation: Indentation::default(),
            plan: Vec::new(),
            notes: Vec::new(),
            origins: None,
            arrays: Vec::new(),
        }
    }

    /// Says where the next node stems from, or the latest if it has been given.
    fn note_origin(&mut self, node: Node<'_>, is_given: bool) {
        let count = self.tape.count() + 2 - usize::from(is_given);
        self.origins
            .iter_mut()
            .filter(|origins| origins.len() < count)
            .for_each(|origins| origins.resize(count, node.id));
    }

    fn top_level(&mut self, document: &'a Document<'_>) {
        let profile = if let Target::Markup(profile) = self.target { Some(profile) } else { None };
        let mut doctype = document.doctype();

        if doctype.take_if(|_| !profile.is_some_and(|profile| profile.is_full)).is_some() {
            self.notes.push(Note { kind: NoteKind::DoctypeDropped, span: None });
        }
        if let (Some(declaration), Some(_)) = (document.declaration(), profile) {
            self.tape.event(Event::Declaration(declaration), Span::default());
        }
        for (position, node) in document.nodes().enumerate() {
            let is_root = node.id() == document.root().id();
            if let Some(doctype) =
                doctype.take_if(|doctype| doctype.position <= position || is_root)
            {
                self.tape.event(Event::Doctype(doctype), Span::default());
            }
            match (profile, is_root) {
                (Some(profile), true) => self.xml_root(node, profile),
                (Some(profile), false) => self.xml_remark(node, profile),
                (None, true) => self.plan.push(Task::Value(node)),
                (None, false) => self.drop_remark(node),
            }
            self.run();
        }
    }

    fn run(&mut self) {
        let mut stack = Vec::new();
        loop {
            stack.extend(self.plan.drain(..).rev());
            let Some(task) = stack.pop() else { return };
            match (task, self.target) {
                (Task::Give(event, node), _) => self.give(event, node),
                (Task::Key(key, node), _) => {
                    self.give(Event::Key(Name::new(&key, self.key_span(node))), node)
                }
                (Task::Attribute(key, node), _) => {
                    self.give(Event::Attribute(Name::new(&key, self.key_span(node))), node)
                }
                (Task::Text(text, node), _) => {
                    if text.is_empty() || !self.text.is_empty() {
                        self.note(NoteKind::TextJoined, node);
                    }
                    self.note_origin(node, text.is_empty());
                    self.text.extend(self.span(node)).push_str(&text);
                }
                (Task::EndText, _) => self.text.flush(&mut self.tape),
                (Task::Named(name, node), Target::Markup(profile)) => {
                    self.xml_named(name, node, profile)
                }
                (Task::Element(node), Target::Markup(profile)) => self.xml_element(node, profile),
                (Task::Body(node), _) => self.json_body(node),
                (Task::Value(node) | Task::Named(_, node) | Task::Element(node), _) => {
                    self.value(node)
                }
                (Task::EndElement(node), _) => {
                    self.scopes.close();
                    self.give(Event::End, node);
                }
            }
        }
    }

    fn span(&self, node: Node<'_>) -> Span {
        Span { start: node.span().start - self.base, end: node.span().end - self.base }
    }

    /// Pretty output needs it to tell the comments before a key from those after it.
    fn key_span(&self, node: Node<'_>) -> Span {
        let Span { start, end } = node.key_span().or(node.name_span()).unwrap_or(node.span());
        Span { start: start - self.base, end: end - self.base }
    }

    fn give(&mut self, event: Event<'_>, node: Node<'_>) {
        self.text.flush(&mut self.tape);
        self.tape.event(event, self.span(node));
        self.note_origin(node, true);
    }

    fn name(&self, text: &'a str, node: Node<'_>) -> Name<'a> {
        Name::new(text, self.span(node))
    }

    fn note(&mut self, kind: NoteKind, node: Node<'_>) {
        self.notes.push(Note { kind, span: node.written_at() });
    }

    fn drop_remark(&mut self, node: Node<'_>) {
        let kind = match node.kind() {
            Kind::Comment => NoteKind::CommentDropped,
            Kind::Instruction => NoteKind::InstructionDropped,
            _ => NoteKind::PragmaDropped,
        };
        self.note(kind, node);
    }

    /// `nodes` less the remarks among them, which are noted as dropped.
    fn without_remarks(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<Node<'a>> {
        let (remarks, data): (Vec<_>, Vec<_>) = nodes.partition(|node| node.kind().is_remark());
        remarks.into_iter().for_each(|remark| self.drop_remark(remark));
        data
    }
}
