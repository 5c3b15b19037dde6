//! `--append`, `--before` and `--after`

use std::collections::HashSet;

use tagnom::{
    Dialect, Document, Element, Error, ErrorKind, Node, NodeId, Options, Span, Value, mark, xml,
};

use super::arguments::Place;
use super::comments::{blank_text, first_of, last_of};
use super::target::Selected;
use crate::messages::moved;

/// What sort of member may stand at a place.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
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
    /// The members that ask for another value under their key, as JinXML's `+:` does.
    repeats: HashSet<NodeId>,
}

impl Fragment {
    fn members(&self) -> impl Iterator<Item = Node<'_>> {
        self.container.root().attributes().chain(self.container.root().children())
    }

    fn is_text(&self) -> bool {
        self.members().all(|member| member.key().is_none() && member.as_str().is_some())
    }

    fn is_remarks(&self) -> bool {
        self.members().all(|member| {
            blank_text(member).is_some()
                || matches!(
                    member.value(),
                    Value::Comment(_) | Value::Instruction { .. } | Value::Pragma(_)
                )
        })
    }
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

    /// Whether `text` is an attribute, as it would stand in a tag.
    pub fn is_attribute(&self, text: &str) -> bool {
        matches!(self.dialect, Dialect::Xml | Dialect::Minixml)
            && self.read(text, Holds::Attributes).is_ok()
    }

    /// The members that `text` stands for at `site`. In an array that stands for repeated elements or keys, an item
    /// becomes one more of those.
    pub fn read_for(&self, text: &str, site: &Site) -> Result<Fragment, Error> {
        let plain = self.read(text, site.holds);
        let (name, is_key, is_appended) = match &site.repeated {
            Some(Repeated { name, is_key, is_appended }) => (&**name, *is_key, *is_appended),
            None => return plain,
        };
        let is_named = |member: Node<'_>| {
            blank_text(member).is_some() || member.key().or(member.name()) == Some(name)
        };
        let stands_as_it_is = plain.as_ref().is_ok_and(|plain| match is_appended {
            _ if plain.is_text() => false,
            true => plain.is_remarks() || plain.members().all(is_named),
            false => !is_key || plain.members().all(|member| member.key().is_some()),
        });
        if stands_as_it_is {
            return plain;
        }
        let mut container = Document::new(Element::new("_"));
        let root = container.root().id();
        let mut repeats = HashSet::new();
        if is_key {
            let in_braces = |error| self.read(&format!("{{{text}}}"), Holds::Items).or(Err(error));
            for item in self.read(text, Holds::Items).or_else(in_braces)?.members() {
                repeats.insert(container.append_entry(root, name, item)?);
            }
        } else {
            let element = container.append(root, plain?.container)?;
            container.rename(element, name)?;
        }
        Ok(Fragment { container, repeats })
    }

    fn read(&self, text: &str, holds: Holds) -> Result<Fragment, Error> {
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
        let (container, source) = options
            .parse(&wrapped)
            .map(|container| (container, &*wrapped))
            .or_else(|error| whole_object().zip(Some(text)).ok_or(error))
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
                let has_plus = |member: &Node<'_>| {
                    member
                        .key_span()
                        .is_some_and(|key| source[key.range().end..].trim_start().starts_with('+'))
                };
                let repeats = root
                    .attributes()
                    .chain(root.children())
                    .filter(has_plus)
                    .map(Node::id)
                    .collect();
                return Ok(Fragment { container: container.into_owned(), repeats });
            }
        };
        Err(Error::new(ErrorKind::Structure, problem, text, Span::from(0..text.len())))
    }
}

/// The name that the items of an array have in the file.
struct Repeated {
    name: String,
    is_key: bool,
    /// Whether the path selects the array, and not one of its items.
    is_appended: bool,
}

/// Where new members go.
pub struct Site {
    place: Place,
    /// The container for `Last`, and otherwise the sibling.
    anchor: NodeId,
    holds: Holds,
    repeated: Option<Repeated>,
}

impl Site {
    pub fn of(document: &Document<'_>, target: &Selected, place: Place) -> Result<Self, Error> {
        let id = if place == Place::Before { target.nodes.first() } else { target.nodes.last() };
        let mut node = id.and_then(|&id| document.node(id)).unwrap_or(document.root());
        let is_appended = place == Place::Last;
        let has_repeats = if is_appended { target.is_group } else { target.is_in_group };
        let repeated = node.key().or(node.name()).filter(|_| has_repeats).map(|name| Repeated {
            name: name.into(),
            is_key: node.key().is_some(),
            is_appended,
        });
        if is_appended && target.is_document {
            node = document.nodes().next_back().unwrap_or(node);
        }
        // The last of the elements that make an array has the array's end after it.
        let place = if is_appended && (target.is_group || target.is_document) {
            Place::After
        } else {
            place
        };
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
        let anchor = match place {
            Place::Last => node,
            Place::Before => first_of(node),
            Place::After => last_of(node),
        };
        Ok(Self { place, anchor: anchor.id(), holds, repeated })
    }

    /// Whether `fragment` would be text inside the element that is selected.
    pub fn takes_as_text(&self, fragment: &Fragment) -> bool {
        self.place == Place::Last && self.holds == Holds::Children && fragment.is_text()
    }

    /// Whether `fragment` goes inside `element`, though it looks like one more of its kind.
    pub fn would_be_item(&self, fragment: &Fragment, element: Node<'_>) -> bool {
        let is_like = |member: Node<'_>| member.name() == element.name();
        self.takes_as_text(fragment)
            || (self.place == Place::Last && fragment.members().any(is_like))
    }

    pub fn insert(mut self, document: &mut Document<'_>, fragment: &Fragment) -> Result<(), Error> {
        let root = fragment.container.root();
        // The space around elements is layout, and that is taken from their neighbours.
        let is_layout = |member: &Node<'_>| blank_text(*member).is_some();
        let has_prose = self.holds != Holds::Children
            || root.children().all(|child| child.as_str().is_some())
            || root.children().any(|child| child.as_str().is_some() && !is_layout(&child));
        for member in fragment.members().filter(|member| has_prose || !is_layout(member)) {
            let is_repeat = fragment.repeats.contains(&member.id());
            if !is_repeat {
                self.refuse_clash(document, member)?;
            }
            let id = match (self.place, member.key()) {
                (Place::Last, Some(key)) if member.is_attribute() => {
                    document.set_attribute(self.anchor, key, member)?
                }
                (Place::Last, Some(key)) => document.append_entry(self.anchor, key, member)?,
                (Place::Last, None) => document.append(self.anchor, member)?,
                (_, Some(_))
                    if member.is_attribute() != (self.holds == Holds::Attributes) && !is_repeat =>
                {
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

    fn refuse_clash(&self, document: &Document<'_>, member: Node<'_>) -> Result<(), Error> {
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
