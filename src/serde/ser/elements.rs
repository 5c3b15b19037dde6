//! The inverse of the mapping for elements. What would not read back is an error.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::prefixes::Prefixes;
use super::rules::{self, Ambiguous, Role};
use super::{Origin, Shape};
use crate::combinators::{is_blank, is_space, matches_whole, xml_name};
use crate::model::Kind;
use crate::model::scopes::declared_prefix;
use crate::serde::names::{TEXT, VALUE, XSI, child_name, expanded, first_step, is_plain};
use crate::{Error, ErrorKind, Event, Name, Node, Span};

/// Which of a value's elements are due, if a long list in it is written in parts.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// They start with the items of this list, which has had this many before them.
    pub resumed: Option<(u32, usize)>,
    /// They end with the items of this list.
    pub until: Option<u32>,
}

pub(super) fn from_values(
    root: Node<'_>,
    origins: &[Origin],
    name: Option<&str>,
    has_namespaces: bool,
    part: Part,
    out: &mut dyn FnMut(Event<'_>),
) -> Result<(), Error> {
    let is_due = part.resumed.is_none();
    let mut writer = Writer {
        out,
        part,
        is_due,
        origins,
        prefixes: Prefixes::default(),
        has_namespaces,
        has_uri_in_vain: false,
    };
    match name {
        Some(name) => writer.element(name, false, root)?,
        None => writer.item(root, "root")?,
    }
    if writer.has_uri_in_vain {
        return Err(Error::plain(
            ErrorKind::Unwritable,
            "a name such as `{uri}x` needs XML with namespaces",
        ));
    }
    Ok(())
}

struct Writer<'o> {
    out: &'o mut dyn FnMut(Event<'_>),
    part: Part,
    /// Whether events are within the part.
    is_due: bool,
    origins: &'o [Origin],
    prefixes: Prefixes,
    has_namespaces: bool,
    /// Whether a name has a URI that would not be read back.
    has_uri_in_vain: bool,
}

fn ambiguous(what: &'static str) -> Error {
    Ambiguous(what).error()
}

fn key<'a>(node: Node<'a>) -> &'a str {
    node.key().unwrap_or_default()
}

fn scalar(node: Node<'_>) -> Option<&str> {
    match node.kind() {
        Kind::String | Kind::Number => Some(node.raw_text()),
        Kind::False => Some("false"),
        Kind::True => Some("true"),
        _ => None,
    }
}

/// A scalar, or a list of them with spaces between.
fn simple(node: Node<'_>) -> Result<Cow<'_, str>, Error> {
    let is_word = |text: &&str| !text.is_empty() && !text.contains(is_space);
    let words =
        || node.children().map(|item| scalar(item).filter(is_word)).collect::<Option<Vec<_>>>();
    match node.kind() {
        Kind::Null => Some("".into()),
        Kind::Array => words().map(|words| words.join(" ").into()),
        _ => scalar(node).map(Cow::Borrowed),
    }
    .ok_or_else(|| ambiguous("anything but a scalar or a list of words as an attribute or text"))
}

fn is_indentation(text: &str) -> bool {
    is_blank(text) && text.contains(['\n', '\r'])
}

impl Writer<'_> {
    fn origin(&self, node: Node<'_>) -> Origin {
        self.origins.get(node.id as usize).copied().unwrap_or_default()
    }

    fn give(&mut self, event: Event<'_>) {
        if let Event::End = event {
            self.prefixes.close();
        }
        if self.is_due {
            (self.out)(event);
        }
    }

    fn each_item(
        &mut self,
        list: Node<'_>,
        mut write: impl FnMut(&mut Self, Node<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let earlier =
            self.part.resumed.filter(|&(resumed, _)| resumed == list.id).map(|(_, count)| count);
        self.is_due |= earlier.is_some();
        for (index, item) in (earlier.unwrap_or(0)..).zip(list.children()) {
            write(self, item).map_err(|error| error.under_index(index))?;
        }
        self.is_due &= self.part.until != Some(list.id);
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.give(Event::String(text));
        }
    }

    fn plain_attribute(&mut self, key: &str, value: &str) {
        self.give(Event::Attribute(Name::new(key, Span::default())));
        self.give(Event::String(value));
    }

    fn attribute(&mut self, name: &str, value: &str) {
        let (name, declaration) = self.qualified(name, true);
        declaration.inspect(|(key, uri)| self.plain_attribute(key, uri));
        self.plain_attribute(&name, value);
    }

    /// `{uri}name` with a prefix, and the attribute that must declare that. Other names stay.
    fn qualified<'n>(
        &mut self,
        name: &'n str,
        is_attribute: bool,
    ) -> (Cow<'n, str>, Option<(Cow<'n, str>, &'n str)>) {
        let Some((uri, local)) = expanded(name) else { return (name.into(), None) };
        self.has_uri_in_vain |= !self.has_namespaces && !uri.is_empty();
        let (prefix, is_new) = self.prefixes.of(uri, is_attribute);
        let colon = if prefix.is_empty() { "" } else { ":" };
        (
            [prefix, colon, local].concat().into(),
            is_new.then(|| (["xmlns", colon, prefix].concat().into(), uri)),
        )
    }

    /// A map's key may be any text, whereas a field's name may have a prefix or a URI on purpose.
    /// `fields` are the element's own, whose declarations hold for its name too.
    fn start(&mut self, name: &str, is_map_key: bool, fields: Option<Node<'_>>) {
        self.prefixes.open();
        for field in fields.into_iter().flat_map(Node::children) {
            if let Some(prefix) = key(field).strip_prefix('@').and_then(declared_prefix)
                && let Some(uri) = scalar(field).filter(|_| !self.origin(field).is_map_entry)
            {
                self.prefixes.declare(prefix, uri);
            }
        }
        let is_name = is_plain(name)
            || (!is_map_key && (expanded(name).is_some() || matches_whole(name, xml_name)));
        let (written, attribute) = if is_name {
            self.qualified(name, false)
        } else {
            ("entry".into(), Some(("key".into(), name)))
        };
        self.give(Event::StartElement(Name::new(&written, Span::default())));
        attribute.inspect(|(key, value)| self.plain_attribute(key, value));
    }

    /// One element of the given name, which holds `value`.
    fn element(&mut self, name: &str, is_map_key: bool, value: Node<'_>) -> Result<(), Error> {
        let origin = self.origin(value);
        if value.kind() == Kind::Element {
            if value.name() != Some(name)
                && value.local_name() != Some(expanded(name).map_or(name, |(_, local)| local))
            {
                return Err(ambiguous("an element under another name"));
            }
            if self.is_due {
                value.emit(&mut |event: Event<'_>, _| (self.out)(event));
            }
            return Ok(());
        }
        if name == "entry"
            && value.get("@key").and_then(scalar).is_some_and(|key| !is_plain(key))
            && is_map_key
        {
            return Err(ambiguous("a key `entry` whose value has such a `@key`"));
        }
        self.start(name, is_map_key, Some(value).filter(|_| origin.shape == Shape::Struct));
        match (value.kind(), origin.shape) {
            (_, Shape::None) if origin.is_some => return Err(Ambiguous::SOME_NONE.error()),
            (_, Shape::None) => {
                self.plain_attribute("xmlns:xsi", XSI);
                self.plain_attribute("xsi:nil", "true");
            }
            (Kind::Object, Shape::Variant) => self.child(value)?,
            (Kind::Object, shape) => self.fields(value, shape != Shape::Struct)?,
            (Kind::Array, Shape::Plain) => {
                self.each_item(value, |writer, item| writer.item(item, "item"))?;
            }
            _ => self.text(&simple(value)?),
        }
        self.give(Event::End);
        Ok(())
    }

    /// A value that no field names. Its variant or its type does, or else `fallback`.
    fn item(&mut self, value: Node<'_>, fallback: &str) -> Result<(), Error> {
        let origin = self.origin(value);
        match (origin.shape, value.children().next()) {
            (Shape::Variant, Some(content))
                if origin.is_some && self.origin(content).shape == Shape::None =>
            {
                return Err(ambiguous("an optional variant that holds `None`"));
            }
            (Shape::Variant, Some(content)) if key(content) == TEXT => {
                return Err(ambiguous("a `$text` variant outside `$value`"));
            }
            (Shape::Variant, Some(content)) => {
                return self
                    .element(key(content), false, content)
                    .map_err(|error| error.under_key(key(content)));
            }
            (Shape::Variant, None) => self.start(value.raw_text(), false, None),
            _ => {
                return self.element(
                    value
                        .element_name()
                        .or(origin.type_name.filter(|name| {
                            expanded(name).is_some() || matches_whole(name, xml_name)
                        }))
                        .unwrap_or(fallback),
                    false,
                    value,
                );
            }
        }
        self.give(Event::End);
        Ok(())
    }

    /// The text that one of an element's ordered children is written as.
    fn as_text<'a>(&self, value: Node<'a>) -> Option<Node<'a>> {
        match self.origin(value).shape {
            Shape::Variant => value.get(TEXT),
            _ => scalar(value).map(|_| value),
        }
    }

    fn child(&mut self, value: Node<'_>) -> Result<(), Error> {
        match self.as_text(value).map(simple).transpose()? {
            Some(text) if text.is_empty() => Err(ambiguous("empty text among children")),
            Some(text)
                if is_indentation(&text)
                    && value.parent().is_some_and(|parent| parent.kind() != Kind::Array) =>
            {
                Err(ambiguous("a line break alone as `$value`"))
            }
            Some(text) => {
                self.text(&text);
                Ok(())
            }
            None => self.item(value, "item"),
        }
    }

    fn fields(&mut self, object: Node<'_>, is_map: bool) -> Result<(), Error> {
        let is_entry = |writer: &Self, node: Node<'_>| is_map || writer.origin(node).is_map_entry;
        // The names by which a struct's own fields would take the entries of a map beside them.
        let own = object.children().filter(|&field| !is_entry(self, field)).map(key);
        let taken: Vec<&str> = own
            .flat_map(|name| [name, child_name(first_step(name).map_or(name, |(step, _)| step))])
            .collect();
        let is_attribute = |field: &Node<'_>| {
            key(*field).strip_prefix('@').is_some_and(|name| {
                !is_entry(self, *field)
                    || (is_plain(name)
                        && declared_prefix(name).is_none()
                        && scalar(*field).is_some()
                        && !taken.contains(&name)
                        && !taken.contains(&key(*field)))
            })
        };
        let (attributes, others): (Vec<_>, Vec<_>) = object.children().partition(is_attribute);
        for field in attributes {
            self.field(key(field), field, object).map_err(|error| error.under_key(key(field)))?;
        }
        let mut open: Vec<&str> = Vec::new();
        for field in others {
            let result = if !is_entry(self, field) {
                self.along_path(field, &mut open, object)
            } else if taken.iter().any(|&name| name == key(field) || name == VALUE) {
                Err(ambiguous("a flattened map's entry that a field would take"))
            } else {
                open.drain(..).for_each(|_| self.give(Event::End));
                self.entry(field)
            };
            result.map_err(|error| error.under_key(key(field)))?;
        }
        open.iter().for_each(|_| self.give(Event::End));
        Ok(())
    }

    /// Fields in a row share the elements on their paths. `open` are those of the field before.
    fn along_path<'a>(
        &mut self,
        field: Node<'a>,
        open: &mut Vec<&'a str>,
        object: Node<'_>,
    ) -> Result<(), Error> {
        let mut steps = Vec::new();
        let mut name = key(field);
        while let Some((step, later)) = first_step(name) {
            steps.push(child_name(step));
            name = later;
        }
        if self.origin(field).shape != Shape::None {
            let shared = open.iter().zip(&steps).take_while(|(open, step)| open == step).count();
            let shared = if name.starts_with('@') {
                shared.min(steps.len().saturating_sub(1))
            } else {
                shared
            };
            open.drain(shared..).for_each(|_| self.give(Event::End));
            steps[shared..].iter().for_each(|step| self.start(step, false, None));
            *open = steps;
        }
        self.field(name, field, object)
    }

    fn field(&mut self, name: &str, value: Node<'_>, object: Node<'_>) -> Result<(), Error> {
        let origin = self.origin(value);
        let is_alone = || {
            object.children().all(|other| {
                other.id == value.id
                    || key(other).starts_with('@')
                    || self.origin(other).shape == Shape::None
            })
        };
        match rules::role(name, origin).map_err(Ambiguous::error)? {
            Role::Nothing => {}
            Role::Attribute(name) => self.attribute(name, &simple(value)?),
            Role::Content if origin.shape == Shape::Plain && value.kind() == Kind::Array => {
                return self.ordered(value, object);
            }
            Role::Content if scalar(value).is_none() || origin.shape == Shape::Variant => {
                return self.child(value);
            }
            Role::Content if scalar(value).is_some_and(is_indentation) => {
                return Err(ambiguous("a line break alone as `$value`"));
            }
            Role::Text | Role::Content => {
                let text = simple(value)?;
                rules::check_text(&text, origin, is_alone).map_err(Ambiguous::error)?;
                self.text(&text);
            }
            Role::Elements(name) => return self.repeated(child_name(name), false, value),
        }
        Ok(())
    }

    fn entry(&mut self, value: Node<'_>) -> Result<(), Error> {
        match scalar(value) {
            Some(text) if key(value) == TEXT && !is_blank(text) => self.text(text),
            _ => self.repeated(key(value), true, value)?,
        }
        Ok(())
    }

    /// An element for each item of a list, or one for any other value.
    fn repeated(&mut self, name: &str, is_map_key: bool, value: Node<'_>) -> Result<(), Error> {
        let origin = self.origin(value);
        if !rules::is_repeated(value.kind() == Kind::Array, origin) {
            return self.element(name, is_map_key, value);
        }
        let mut items = value.children();
        rules::check_list(items.is_empty(), origin.is_some || is_map_key)
            .map_err(Ambiguous::error)?;
        let only = items.next().filter(|_| items.is_empty());
        if origin.is_some && only.is_some_and(|only| self.origin(only).shape == Shape::None) {
            return Err(ambiguous("`Some([None])`"));
        }
        self.each_item(value, |writer, item| writer.element(name, is_map_key, item))
    }

    /// The list under `$value`.
    fn ordered(&mut self, list: Node<'_>, object: Node<'_>) -> Result<(), Error> {
        let texts: Vec<Node<'_>> = list.children().filter_map(|item| self.as_text(item)).collect();
        let are_scalars = self.part.resumed.is_none_or(|(resumed, _)| resumed != list.id)
            && list
                .children()
                .all(|item| scalar(item).is_some() && self.origin(item).shape != Shape::Variant);
        let is_all = |test: fn(&str) -> bool| {
            !texts.is_empty() && texts.iter().all(|&text| scalar(text).is_some_and(test))
        };
        let is_lost = is_all(is_indentation)
            || (is_all(is_blank)
                && texts.len() == list.children().count()
                && object.children().nth(1).is_some());
        rules::check_list(list.children().is_empty(), self.origin(list).is_some)
            .map_err(Ambiguous::error)?;
        if !are_scalars && is_lost {
            return Err(Ambiguous::BLANK_TEXT.error());
        }
        self.each_item(list, |writer, item| {
            let variant = (writer.origin(item).shape == Shape::Variant)
                .then(|| item.children().next().map_or_else(|| item.raw_text(), key));
            match variant {
                Some(name) if object.get(name).is_some() => {
                    Err(ambiguous("a variant that has a field's name"))
                }
                _ if are_scalars => writer.element("item", false, item),
                _ => writer.child(item),
            }
        })
    }
}
