//! `--set` and `--set-json`

use tagnom::{Document, Element, Error, ErrorKind, Node, NodeId, Number, Object, Value, json, xml};

use super::comments;
use super::target::{Role, Selected};
use crate::messages::reason;

/// The nodes that each get the new value. Of a text in pieces only the first is left.
fn receivers(document: &mut Document<'_>, target: &Selected) -> Result<Vec<NodeId>, Error> {
    if target.is_one_text {
        target.remove_from(document, 1)?;
    }
    Ok(target.remaining(document))
}

/// If the text `may_be_json`, a value that is no text gets what it reads as.
pub fn to_text(
    document: &mut Document<'_>,
    target: &Selected,
    text: &str,
    may_be_json: bool,
) -> Result<(), Error> {
    for id in receivers(document, target)? {
        let Some(old) = document.node(id) else { continue };
        let is_container =
            matches!(old.value(), Value::Array(_) | Value::Object(_) | Value::List(_));
        let is_text = matches!(old.value(), Value::Symbol(_) | Value::Datetime(_));
        let value = if may_be_json {
            typed(old, text)?
        } else {
            (is_container || is_text).then(|| text.into())
        };
        match value {
            Some(value) => _ = document.replace(id, value)?,
            None => {
                comments::remove_elements(document, id)?;
                document.set_text(id, text)?;
            }
        }
    }
    Ok(())
}

/// What to say if `text` would make a string of `old`, and was likely meant as something else.
pub fn doubt(old: Node<'_>, text: &str) -> Option<String> {
    let is_like_literal =
        ["true", "false", "null", "none"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let what = match old.value() {
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::Null if is_like_literal => "null",
        _ => return None,
    };
    let advice = "JSON has `true`, `false`, `null` and numbers such as `0.5`, and `--set-string` says that a string is meant";
    json::parse(text).is_err().then(|| format!("`{text}` makes a string of {what}; {advice}"))
}

/// What `text` means in the place of `old`, unless that is text. Text stays text, so that the version
/// `1.10` is not taken for a number.
fn typed(old: Node<'_>, text: &str) -> Result<Option<Document<'static>>, Error> {
    let takes_any_string = match old.value() {
        Value::Decimal(_) => return Ok(Number::new(text).map(Document::decimal)),
        Value::Null | Value::Bool(_) => true,
        Value::Number(_) | Value::Array(_) | Value::Object(_) | Value::List(_) => false,
        _ => return Ok(None),
    };
    match json::parse(text) {
        Ok(value) => Ok(Some(value.root().into())),
        Err(error) if !takes_any_string && text.trim_start().starts_with(['{', '[', '"']) => {
            let message = format!("the new value opens like JSON, but is none: {}", reason(&error));
            Err(old.error(ErrorKind::Data, message).with_hint("for a string, use `--set-string`"))
        }
        Err(_) => Ok(Some(text.into())),
    }
}

pub fn to_json(
    document: &mut Document<'_>,
    target: &Selected,
    value: Node<'_>,
    is_markup: bool,
) -> Result<(), Error> {
    if target.role != Role::Whole && matches!(value.value(), Value::Array(_)) {
        return repeat_element(document, target, value, is_markup);
    }
    if target.is_group {
        // The one value takes the place of the whole array.
        if target.role == Role::Whole
            && matches!(value.value(), Value::Array(_))
            && value.child_count() > 1
        {
            return repeat_key(document, target, value);
        }
        target.remove_from(document, 1)?;
    }
    for id in receivers(document, target)? {
        let is_element = document.node(id).is_some_and(|old| old.name().is_some());
        match scalar_text(value) {
            _ if target.role != Role::Whole => fill(document, id, target.role, value, is_markup)?,
            Some(text) if is_markup && !is_element => document.set_text(id, &text)?,
            None if is_markup && is_element => _ = document.replace(id, as_element(value)?)?,
            _ => _ = document.replace(id, value)?,
        }
    }
    Ok(())
}

/// An array stands for one element for each item, as in a conversion.
fn repeat_element(
    document: &mut Document<'_>,
    target: &Selected,
    array: Node<'_>,
    is_markup: bool,
) -> Result<(), Error> {
    target.remove_from(document, array.child_count())?;
    let mut old = target.remaining(document).into_iter();
    let mut latest = None;
    for item in array.children() {
        let id = match (old.next(), latest) {
            (Some(id), _) => id,
            (None, Some(latest)) => {
                let anchor =
                    document.node(latest).map_or(latest, |node| comments::last_of(node).id());
                document.insert_after(anchor, Element::new(&name(document, latest)))?
            }
            (None, None) => break,
        };
        fill(document, id, target.role, item, is_markup)?;
        latest = Some(id);
    }
    Ok(())
}

/// The same for a repeated key.
fn repeat_key(
    document: &mut Document<'_>,
    target: &Selected,
    array: Node<'_>,
) -> Result<(), Error> {
    target.remove_from(document, array.child_count())?;
    let mut old = target.remaining(document).into_iter();
    let mut latest = None;
    for item in array.children() {
        latest = Some(match (old.next(), latest.and_then(|id| document.node(id))) {
            (Some(id), _) => document.replace(id, item)?,
            (None, Some(latest)) => {
                let key = latest.key().unwrap_or_default().to_owned();
                document.insert_entry_after(latest.id(), &key, item)?
            }
            (None, None) => break,
        });
    }
    Ok(())
}

fn name(document: &Document<'_>, element: NodeId) -> String {
    document.node(element).and_then(Node::name).unwrap_or_default().into()
}

fn scalar_text(value: Node<'_>) -> Option<String> {
    match value.value() {
        Value::Null => Some(String::new()),
        Value::Bool(value) => Some(value.to_string()),
        Value::Number(number) => Some(number.as_str().into()),
        Value::String(text) => Some(text.into()),
        _ => None,
    }
}

/// The element that `{name: body}` stands for. Its prefixes get their meaning where it is put.
fn as_element(value: Node<'_>) -> Result<Document<'static>, Error> {
    Ok(xml::Options::new().namespaces(false).convert(&value.into())?.document().root().into())
}

/// Makes `value` what an element holds. It keeps its name, and its namespace declarations.
fn fill(
    document: &mut Document<'_>,
    element: NodeId,
    role: Role,
    value: Node<'_>,
    is_markup: bool,
) -> Result<(), Error> {
    if role == Role::Body {
        let is_declaration = |key: &str| key == "xmlns" || key.starts_with("xmlns:");
        let attributes = document.node(element).into_iter().flat_map(Node::attributes);
        let old = attributes.filter(|attribute| !attribute.key().is_some_and(is_declaration));
        // One that is given again keeps its place.
        let is_given =
            |old: &Node<'_>| value.get(&format!("@{}", old.key().unwrap_or(""))).is_some();
        let gone: Vec<NodeId> = old.filter(|old| !is_given(old)).map(Node::id).collect();
        gone.into_iter().try_for_each(|id| document.remove(id))?;
    }
    comments::remove_elements(document, element)?;
    match scalar_text(value) {
        Some(text) if is_markup || value.is_null() || value.as_str().is_some() => {
            document.set_text(element, &text)
        }
        Some(_) => {
            document.set_text(element, "")?;
            document.append(element, value).map(drop)
        }
        None => {
            let wrapped = Document::new(Object::new().entry("_", value));
            let new = as_element(wrapped.root())?;
            // Indentation stays for new elements to stand in.
            let is_indentation = |child: Node<'_>| {
                comments::blank_text(child).is_some() || matches!(child.value(), Value::Comment(_))
            };
            let has_only_elements = !new.root().children().is_empty()
                && new.root().children().all(|child| child.name().is_some());
            let is_indented = is_markup
                && document.node(element).is_some_and(|old| old.children().all(is_indentation));
            if !(has_only_elements && is_indented) {
                document.set_text(element, "")?;
            }
            for attribute in new.root().attributes() {
                document.set_attribute(element, attribute.key().unwrap_or_default(), attribute)?;
            }
            new.root().children().try_for_each(|child| document.append(element, child).map(drop))
        }
    }
}
