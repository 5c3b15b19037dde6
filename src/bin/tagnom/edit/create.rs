//! `--create`

use std::collections::HashSet;

use tagnom::combinators::{Fault, xml_name};
use tagnom::jsonpath::JsonPath;
use tagnom::{Dialect, Document, Element, Error, Node, NodeId, Object, Value, json};

use super::arguments::Request;
use super::target::{self, Role};
use crate::failure::Failure;
use crate::input::Input;
use crate::selector::{Compiled, Language, Selector};

/// Makes one step of a path, in each node that the steps before it select.
pub struct Creation {
    parents: Compiled,
    /// The path up to and with this step.
    members: Compiled,
    language: Language,
    /// A key, or else a name, with `@` for an attribute and `$text` for text.
    name: String,
    is_last: bool,
}

/// `$.a` and `b` for `$.a.b` or `$.a['b']`.
fn split_jsonpath(path: &str) -> Option<(&str, String)> {
    // The last step starts at the last `.` or `[` from which the rest is a query for one name.
    let starts = path.rmatch_indices(['.', '[']).map(|(at, _)| at);
    let mut steps = starts.filter(|&at| JsonPath::new(&format!("${}", &path[at..])).is_ok());
    let (before, step) = path.split_at(steps.next()?);
    let name = match step.strip_prefix('[').and_then(|step| step.strip_suffix(']')).map(str::trim) {
        None => Some(&step[1..]).filter(|name| *name != "*")?.into(),
        Some(quoted) => {
            let as_json =
                match quoted.strip_prefix('\'').and_then(|quoted| quoted.strip_suffix('\'')) {
                    Some(inner) if !inner.replace("\\'", "").contains('\'') => {
                        format!("\"{}\"", inner.replace("\\'", "'").replace('"', "\\\""))
                    }
                    _ => quoted.into(),
                };
            json::parse(&as_json).ok()?.root().as_str()?.into()
        }
    };
    // `$..b` selects at any depth.
    (!before.ends_with('.')).then_some((before.trim_end(), name))
}

/// `/a` and `@b` for `/a/@b`.
fn split_xpath(path: &str) -> Option<(&str, String)> {
    let (before, step) = path.rsplit_once('/').unwrap_or((".", path));
    let is_name = |name| {
        xml_name::<&str, Fault<_>>(name)
            .is_ok_and(|(rest, name)| rest.is_empty() && !name.contains("::"))
    };
    let name = match step.trim() {
        "text()" => "$text",
        step => Some(step).filter(|step| is_name(step.strip_prefix('@').unwrap_or(step)))?,
    };
    // `//b` selects at any depth, and in `a | b/c` the last step is that of one side.
    let is_union =
        before.rsplit(']').next().is_some_and(|tail| tail.contains('|') && !tail.contains(')'));
    (!before.ends_with('/') && !is_union)
        .then_some((if before.is_empty() { "/" } else { before }, name.into()))
}

impl Creation {
    /// One for each of the steps at the end of the path that are plain names, in their order.
    pub fn all(
        request: &Request,
        selector: &Selector,
        input: &mut Input<'_>,
    ) -> Result<Vec<Self>, Failure> {
        let language = request.language;
        let split = if language == Language::XPath { split_xpath } else { split_jsonpath };
        let mut path = request.expression.trim();
        let mut creations = Vec::new();
        while let Some((before, name)) = split(path) {
            let parents = selector.compile(language, before, input)?;
            let members = selector.compile(language, path, input)?;
            creations.insert(
                0,
                Self { parents, members, language, name, is_last: creations.is_empty() },
            );
            path = before;
        }
        Ok(creations)
    }

    /// The nodes that could have this member, and don't.
    pub fn lacking_parents(
        &self,
        selector: &Selector,
        document: &Document<'_>,
    ) -> Result<Vec<NodeId>, Failure> {
        let members = target::select(&self.members, selector, document)?;
        let members =
            members.iter().flat_map(|member| &member.nodes).filter_map(|&id| document.node(id));
        let served: HashSet<NodeId> = members.filter_map(Node::parent).map(Node::id).collect();
        let mut lacking = Vec::new();
        for target in target::select(&self.parents, selector, document)? {
            let can_hold = |id: &&NodeId| match document.node(**id).map(Node::value) {
                Some(Value::Object(_)) => true,
                Some(Value::Element { .. }) => target.role != Role::Whole,
                _ => false,
            };
            let nodes = target.nodes.iter().filter(|_| !target.is_group);
            lacking.extend(nodes.filter(can_hold).filter(|id| !served.contains(id)));
        }
        Ok(lacking)
    }

    /// Says whether there are any `parents`. The last step gets a placeholder, which the action replaces.
    pub fn add_to(
        &self,
        document: &mut Document<'_>,
        parents: &[NodeId],
        dialect: Dialect,
        selector: &Selector,
    ) -> Result<bool, Error> {
        let is_markup = matches!(dialect, Dialect::Xml | Dialect::Minixml);
        let placeholder = || if self.is_last { Document::new(()) } else { Object::new().into() };
        for &id in parents {
            let Some(parent) = document.node(id) else { continue };
            let element_name = self.element_name(parent, selector);
            match (parent.name(), self.name.strip_prefix('@')) {
                (None, Some(key)) if self.language == Language::XPath => {
                    document.append_entry(id, key, placeholder())
                }
                (None, _) => document.append_entry(id, &self.name, placeholder()),
                (_, Some(key)) if dialect == Dialect::Mark => {
                    document.set_attribute(id, key, placeholder())
                }
                (_, Some(key)) => document.set_attribute(id, key, ""),
                _ if self.name == "$text" => document.append(id, "_"),
                _ if !is_markup && parent.children().any(|child| child.key().is_some()) => {
                    document.append_entry(id, &self.name, placeholder())
                }
                _ => document.append(id, Element::new(&element_name)),
            }?;
        }
        Ok(!parents.is_empty())
    }

    /// The name with the document's own prefix, where the path has one that `--ns` binds.
    fn element_name(&self, parent: Node<'_>, selector: &Selector) -> String {
        let (prefix, local) = self.name.split_once(':').unwrap_or(("", &self.name));
        let is_bound = selector
            .ns
            .iter()
            .any(|(bound, uri)| bound == prefix && Some(&**uri) == parent.namespace());
        match parent.prefix() {
            _ if !is_bound => self.name.clone(),
            Some(own) => format!("{own}:{local}"),
            None => local.into(),
        }
    }
}
