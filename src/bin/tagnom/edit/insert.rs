//! `--append`, `--before` and `--after`

use tagnom::{Dialect, Document, Error, ErrorKind, Node, NodeId, Options, Span, Value, mark, xml};

use super::arguments::Place;
use super::target::Selected;
use crate::messages::moved;

/// What sort of member may stand at a place.
#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Items,
    Entries,
    Attributes,
    Children,
}

/// Reads the text of new members, in a container that is put around it.
pub struct Fragments<'o> {
    pub dialect: Dialect,
    pub edition: mark::Edition,
    pub options: &'o Options,
}

/// A container with the new members.
pub struct Fragment {
    container: Document<'static>,
    /// Whether it asks for another value under a key, as JinXML's `+:` does.
    may_repeat: bool,
}

impl Fragments<'_> {
    fn wrapping(&self, holds: Holds) -> (&'static str, &'static str) {
        match (holds, self.dialect, self.edition) {
            (Holds::Items, ..) => ("[ ", " ]"),
            (Holds::Entries, ..) => ("{ ", " }"),
            (_, Dialect::Mark, mark::Edition::V1_0) => ("<_ ", " >"),
            (_, Dialect::Mark, _) => ("{_ ", " }"),
            (Holds::Attributes, ..) => ("<_ ", " />"),
            (Holds::Children, ..) => ("<_>", "</_>"),
        }
    }

    pub fn read(&self, text: &str, holds: Holds) -> Result<Fragment, Error> {
        // Prefixes get their meaning where the text is put.
        let bare: Options = xml::Options::new().namespaces(false).into();
        let options = if self.dialect == Dialect::Xml { &bare } else { self.options };
        let (opener, closer) = self.wrapping(holds);
        let wrapped = [opener, text, closer].concat();
        let whole_object = || {
            options.parse(text).ok().filter(|value| {
                holds == Holds::Entries && matches!(value.root().value(), Value::Object(_))
            })
        };
        let container = options
            .parse(&wrapped)
            .or_else(|error| whole_object().ok_or(error))
            .map_err(|error| {
                let inside = |offset: u64| {
                    offset.saturating_sub(opener.len() as u64).min(text.len() as u64) as usize
                };
                let span = Span::from(inside(error.span().start)..inside(error.span().end));
                let usual = (holds == Holds::Entries)
                    .then_some("a member of an object has a key, as in `\"key\": 1`");
                moved(&error, text, span, usual)
            })?;
        let root = container.root();
        let problem = match (root.attributes().count(), root.child_count()) {
            _ if container.has_dropped_comments() => "a comment can't be inserted in this dialect",
            (0, 0) => "this is no member that can stand here",
            _ if (root.name() == Some("_"))
                != matches!(holds, Holds::Attributes | Holds::Children) =>
            {
                "this is no member that can stand here"
            }
            (_, 1..) if holds == Holds::Attributes => {
                "only an attribute can stand beside an attribute"
            }
            _ => {
                return Ok(Fragment {
                    may_repeat: self.dialect == Dialect::Jinxml
                        && (text.contains("+:") || text.contains("+=")),
                    container: container.into_owned(),
                });
            }
        };
        Err(Error::new(ErrorKind::Structure, problem, text, Span::from(0..text.len())))
    }
}

/// Where new members go.
#[derive(Clone, Copy)]
pub struct Site {
    place: Place,
    /// The container for `Last`, and otherwise the sibling.
    anchor: NodeId,
    pub holds: Holds,
}

impl Site {
    pub fn of(document: &Document<'_>, target: &Selected, place: Place) -> Result<Self, Error> {
        // The last of the elements that make an array has the array's end after it.
        let place = if target.is_group && place == Place::Last { Place::After } else { place };
        let id = if place == Place::Before { target.nodes.first() } else { target.nodes.last() };
        let node = id.and_then(|&id| document.node(id)).unwrap_or(document.root());
        let container = if place == Place::Last { Some(node) } else { node.parent() };
        let holds = match container.map(Node::value) {
            _ if place != Place::Last && node.is_attribute() => Holds::Attributes,
            Some(Value::Array(_) | Value::List(_)) => Holds::Items,
            Some(Value::Object(_)) => Holds::Entries,
            Some(Value::Element { .. }) => Holds::Children,
            Some(_) => {
                return Err(node.error(
                    ErrorKind::Structure,
                    "only an array, an object or an element has members",
                ));
            }
            None if document.root().name().is_some() => Holds::Children,
            None => {
                return Err(node.error(ErrorKind::Structure, "nothing can stand beside the root"));
            }
        };
        Ok(Self { place, anchor: node.id(), holds })
    }

    pub fn insert(mut self, document: &mut Document<'_>, fragment: &Fragment) -> Result<(), Error> {
        let root = fragment.container.root();
        // The space around elements is layout, and that is taken from their neighbours.
        let is_layout = |member: &Node<'_>| {
            member.key().is_none()
                && member.as_str().is_some_and(|text| text.trim_ascii().is_empty())
        };
        let has_prose = self.holds != Holds::Children
            || root.children().all(|child| child.as_str().is_some())
            || root.children().any(|child| child.as_str().is_some() && !is_layout(&child));
        for member in root
            .attributes()
            .chain(root.children())
            .filter(|member| has_prose || !is_layout(member))
        {
            if !fragment.may_repeat {
                self.refuse_clash(document, member)?;
            }
            let id = match (self.place, member.key()) {
                (Place::Last, Some(key)) if member.is_attribute() => {
                    document.set_attribute(self.anchor, key, member)?
                }
                (Place::Last, Some(key)) => document.append_entry(self.anchor, key, member)?,
                (Place::Last, None) => document.append(self.anchor, member)?,
                (_, Some(_)) if member.is_attribute() != (self.holds == Holds::Attributes) => {
                    let anchor = document.node(self.anchor).unwrap_or(document.root());
                    return Err(anchor.error(
                        ErrorKind::Structure,
                        "a property can't stand among an element's contents",
                    ));
                }
                (Place::Before, Some(key)) => {
                    document.insert_entry_before(self.anchor, key, member)?
                }
                (Place::Before, None) => document.insert_before(self.anchor, member)?,
                (Place::After, Some(key)) => {
                    document.insert_entry_after(self.anchor, key, member)?
                }
                (Place::After, None) => document.insert_after(self.anchor, member)?,
            };
            if self.place == Place::After {
                self.anchor = id;
            }
        }
        Ok(())
    }

    fn refuse_clash(self, document: &Document<'_>, member: Node<'_>) -> Result<(), Error> {
        let anchor = document.node(self.anchor);
        let container =
            if self.place == Place::Last { anchor } else { anchor.and_then(Node::parent) };
        let (Some(container), Some(key)) = (container, member.key()) else { return Ok(()) };
        match if member.is_attribute() { container.attribute(key) } else { container.get(key) } {
            Some(rival) => Err(rival
                .error(ErrorKind::DuplicateKey, format!("`{key}` is there already"))
                .with_hint("`--set` changes it")),
            None => Ok(()),
        }
    }
}
