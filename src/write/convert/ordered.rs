//! XML as JSON that loses nothing. An element is `[name, {attributes}, children…]`, as in JsonML. Other
//! nodes have the same shape, with a name that starts with `#`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::model::{Edge, Kind, Tape};
use crate::{
    Declaration, Doctype, Document, DocumentBuilder, Error, ErrorKind, Event, ExternalId, Name,
    Node, Sink, Span,
};

struct Out<'a> {
    tape: Tape<'a>,
    /// That of the node from which the next events stem.
    span: Span,
}

impl Out<'_> {
    fn give(&mut self, event: Event<'_>) {
        self.tape.event(event, self.span);
    }

    /// Leaves the object of attributes open.
    fn start<'t>(
        &mut self,
        name: &str,
        attributes: impl IntoIterator<Item = (&'t str, Option<&'t str>)>,
    ) {
        self.give(Event::StartArray);
        self.give(Event::String(name));
        self.give(Event::StartObject);
        for (key, value) in attributes.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            self.give(Event::Key(Name::new(key, self.span)));
            self.give(Event::String(value));
        }
    }

    fn leaf<'t>(
        &mut self,
        name: &str,
        attributes: impl IntoIterator<Item = (&'t str, Option<&'t str>)>,
        text: Option<&str>,
    ) {
        self.start(name, attributes);
        self.give(Event::End);
        if let Some(text) = text {
            self.give(Event::String(text));
        }
        self.give(Event::End);
    }

    fn subtree(&mut self, top: Node<'_>) -> Result<(), Error> {
        for edge in top.walk() {
            let (Edge::Enter(node) | Edge::Leave(node)) = edge;
            self.span = node.range().into();
            if let (Edge::Enter(_), Some(key)) = (edge, node.key().filter(|_| node.is_attribute()))
            {
                self.give(Event::Key(Name::new(key, self.span)));
            }
            match (edge, node.kind()) {
                (Edge::Leave(_), _) => self.give(Event::End),
                (_, kind)
                    if node.has_key() != node.is_attribute()
                        || (node.is_attribute()
                            && kind != Kind::String
                            && !node.has_unexpanded_entities()) =>
                {
                    return Err(no_xml(node));
                }
                (_, Kind::Element) if !node.raw_name().starts_with('#') => {
                    self.start(node.raw_name(), [])
                }
                (_, Kind::String) => self.give(node.event()),
                (_, Kind::Array) if node.is_attribute() => self.give(Event::StartArray),
                (_, Kind::Comment) => self.leaf("#comment", [], Some(node.raw_text())),
                (_, Kind::Instruction) => {
                    self.leaf("#instruction", [("target", node.name())], Some(node.raw_text()))
                }
                (_, Kind::Entity) => self.leaf("#entity", [], Some(node.raw_text())),
                _ => return Err(no_xml(node)),
            }
            // The object of attributes ends after the last of them, or at once if there is none.
            let is_bare_start = matches!(edge, Edge::Enter(_))
                && node.kind() == Kind::Element
                && node.attributes().is_empty();
            let is_whole = matches!(edge, Edge::Leave(_)) || !node.kind().is_container();
            if is_bare_start || (is_whole && node.is_attribute() && node.next_sibling().is_none()) {
                self.give(Event::End);
            }
        }
        Ok(())
    }
}

fn no_xml(node: Node<'_>) -> Error {
    node.error(
        ErrorKind::Unwritable,
        format!("the ordered form is for XML, which can't hold {} here", node.describe()),
    )
}

pub(super) fn from_xml<'a>(document: &'a Document<'_>) -> Result<Document<'a>, Error> {
    let mut out = Out { tape: Tape::new(document.source()), span: Span::default() };
    let mut doctype = document.doctype();
    let has_prolog =
        doctype.is_some() || document.declaration().is_some() || document.nodes().nth(1).is_some();
    if has_prolog {
        let declaration = document.declaration().cloned().unwrap_or_default();
        let standalone = declaration.standalone().map(|yes| if yes { "yes" } else { "no" });
        out.start("#document", [("version", declaration.version()), ("standalone", standalone)]);
        out.give(Event::End);
    }
    for (position, node) in document.nodes().enumerate() {
        if let Some(doctype) =
            doctype.take_if(|doctype| doctype.position <= position || node.id == document.root().id)
        {
            let id = doctype.external_id();
            out.leaf(
                "#doctype",
                [
                    ("name", Some(doctype.name())),
                    ("public", id.and_then(ExternalId::public)),
                    ("system", id.and_then(ExternalId::system)),
                ],
                doctype.internal_subset(),
            );
        }
        out.subtree(node)?;
    }
    if has_prolog {
        out.give(Event::End);
    }
    Ok(out.tape.finish().starting_at(document.origin()))
}

pub(super) fn to_xml<'a>(document: &'a Document<'_>) -> Result<Document<'a>, Error> {
    let mut builder = DocumentBuilder::new(document.source()).max_depth(usize::MAX);
    // With each, whether its end is due.
    let mut pending = Vec::from([(document.root(), false)]);
    while let Some((node, is_end)) = pending.pop() {
        let span = Span::from(node.range());
        let mut parts = node.children().peekable();
        let name = parts.next().and_then(Node::as_str).filter(|_| node.kind() == Kind::Array);
        let attributes = parts.next_if(|part| part.kind() == Kind::Object);
        let attribute = |key: &str| attributes.and_then(|all| all.get(key)?.as_str());
        let text =
            parts.clone().next().and_then(Node::as_str).filter(|_| parts.clone().nth(1).is_none());
        let doctype;
        let event = match (name, node.kind(), text) {
            _ if is_end => Event::End,
            (_, Kind::String, _) => node.event(),
            (Some("#comment"), _, Some(text)) => Event::Comment(text),
            (Some("#entity"), _, Some(name)) => Event::Entity(name),
            (Some("#instruction"), _, Some(data)) => {
                Event::Instruction { target: attribute("target").unwrap_or_default(), data }
            }
            (Some("#doctype"), ..) => {
                let owned = |key: &str| attribute(key).map(String::from);
                let external_id = attribute("system")
                    .map(|_| ExternalId { public: owned("public"), system: owned("system") });
                doctype = Doctype {
                    name: owned("name").unwrap_or_default(),
                    external_id,
                    internal_subset: text.map(String::from),
                    ..Doctype::default()
                };
                Event::Doctype(&doctype)
            }
            (Some("#document"), ..) if node.parent().is_none() => {
                let declaration = Declaration {
                    version: attribute("version").map(String::from),
                    encoding: None,
                    standalone: attribute("standalone").map(|yes| yes == "yes"),
                };
                declaration
                    .version
                    .iter()
                    .try_for_each(|_| builder.push(Event::Declaration(&declaration), span))?;
                pending.extend(parts.rev().map(|part| (part, false)));
                continue;
            }
            (Some(name), ..) if !name.starts_with('#') => {
                builder.push(Event::StartElement(Name::new(name, span)), span)?;
                attributes
                    .into_iter()
                    .flat_map(Node::children)
                    .try_for_each(|value| attribute_to_xml(value, &mut builder))?;
                pending.extend(
                    [(node, true)].into_iter().chain(parts.rev().map(|part| (part, false))),
                );
                continue;
            }
            _ => return Err(not_ordered(node)),
        };
        builder.push(event, span)?;
    }
    Ok(builder.finish()?.starting_at(document.origin()))
}

fn not_ordered(node: Node<'_>) -> Error {
    node.error(
        ErrorKind::Unwritable,
        format!(
            "expected a string or `[name, {{attributes}}, children…]`, found {}",
            node.describe()
        ),
    )
}

fn attribute_to_xml(value: Node<'_>, builder: &mut DocumentBuilder<'_>) -> Result<(), Error> {
    let span = Span::from(value.range());
    builder.push(Event::Attribute(Name::new(value.key().unwrap_or_default(), span)), span)?;
    if !matches!(value.kind(), Kind::String | Kind::Array) {
        return Err(not_ordered(value));
    }
    builder.push(value.event(), span)?;
    for piece in value.children() {
        let entity = || {
            piece
                .child(2)?
                .as_str()
                .filter(|_| piece.child(0).and_then(Node::as_str) == Some("#entity"))
        };
        builder.push(
            piece
                .as_str()
                .map(Event::String)
                .or(entity().map(Event::Entity))
                .ok_or_else(|| not_ordered(piece))?,
            span,
        )?;
    }
    if value.kind() == Kind::Array { builder.push(Event::End, span) } else { Ok(()) }
}
