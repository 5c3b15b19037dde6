//! `--create`

use std::collections::{HashMap, HashSet};

use tagnom::{Dialect, Document, Element, Error, ErrorKind, Node, NodeId, Object, Value};

use super::arguments::Request;
use super::comments::blank_text;
use super::last_step::{split_jsonpath, split_xpath};
use super::target::{self, Role, Selected};
use crate::expression::{Language, outermost};
use crate::failure::Failure;
use crate::input::Input;
use crate::selector::{Compiled, Selector};

/// One of the plain names at the end of a path.
struct Step {
    /// The path up to this step, and the one with it.
    parents: Compiled,
    members: Compiled,
    /// This step alone, at any depth.
    anywhere: Compiled,
    /// A key, or else a name, with `@` for an attribute and `$text` for text.
    name: String,
    /// The namespace that the path means, in XML.
    uri: Option<String>,
}

pub struct Creation {
    /// The steps of each side of a union.
    paths: Vec<Vec<Step>>,
    language: Language,
    dialect: Dialect,
}

/// What one document has been given so far.
#[derive(Default)]
pub struct Made<'c> {
    /// By their parents and their names.
    nodes: HashMap<(NodeId, &'c str), NodeId>,
    steps: Vec<(&'c Step, NodeId)>,
    /// For each URI, the prefixes that the document has for it somewhere.
    prefixes: Option<HashMap<String, Vec<String>>>,
    /// The placeholders at the ends of the paths, for the action to replace.
    pub targets: Vec<Selected>,
}

/// For each path and step, the nodes that could have that member, and don't.
pub struct Lacking(Vec<Vec<Vec<NodeId>>>);

impl Step {
    fn all(
        mut path: &str,
        language: Language,
        selector: &Selector,
        input: &mut Input<'_>,
    ) -> Result<Vec<Self>, Failure> {
        let split = if language == Language::XPath { split_xpath } else { split_jsonpath };
        let has_prefixes = language == Language::XPath && input.has_namespaces();
        let prefixes = if has_prefixes { selector.prefixes(input).0 } else { Vec::new() };
        let mut steps = Vec::new();
        while let Some((before, name)) = split(path) {
            let written = path
                .strip_prefix(before)
                .filter(|_| path.contains(['/', '$']))
                .unwrap_or(path)
                .trim_start();
            let anywhere = match language {
                Language::XPath => format!("//{}", written.trim_start_matches('/')),
                Language::JsonPath => format!("$..{}", written.trim_start_matches('.')),
            };
            let prefix = match name.trim_start_matches('@').split_once(':') {
                Some((prefix, _)) => Some(prefix),
                None => (!name.starts_with(['@', '$'])).then_some(""),
            };
            let uri = prefixes
                .iter()
                .rfind(|(bound, _)| Some(&**bound) == prefix)
                .map(|(_, uri)| uri.clone());
            let mut compile = |path: &str| selector.compile(language, path, input);
            steps.push(Self {
                parents: compile(before)?,
                members: compile(path)?,
                anywhere: compile(&anywhere)?,
                name,
                uri,
            });
            path = before;
        }
        steps.reverse();
        Ok(steps)
    }

    fn lacking_parents(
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
            // XPath sees an array under a key only as its items.
            let can_take = |node: &Node<'_>| match node.value() {
                Value::Object(_) => node.get(&self.name).is_none(),
                Value::Element { .. } => {
                    target.role != Role::Whole && node.get(&self.name).is_none()
                }
                _ => false,
            };
            let nodes = target
                .nodes
                .iter()
                .filter(|_| !target.is_group)
                .filter_map(|&id| document.node(id));
            lacking.extend(nodes.filter(can_take).map(Node::id).filter(|id| !served.contains(id)));
        }
        Ok(lacking)
    }
}

impl Creation {
    pub fn new(
        request: &Request,
        selector: &Selector,
        input: &mut Input<'_>,
    ) -> Result<Self, Failure> {
        let Request { language, ref expression, creates, .. } = *request;
        let mut paths = Vec::new();
        let mut start = 0;
        for end in outermost(expression, language, '|')
            .into_iter()
            .chain([expression.len()])
            .filter(|_| creates)
        {
            paths.push(Step::all(expression[start..end].trim(), language, selector, input)?);
            start = end + 1;
        }
        Ok(Self { paths, language, dialect: input.dialect })
    }

    /// They are all chosen before anything is made, since that may change what a path selects.
    pub fn lacking(
        &self,
        selector: &Selector,
        document: &Document<'_>,
    ) -> Result<Lacking, Failure> {
        let of_path = |steps: &Vec<Step>| {
            steps.iter().map(|step| step.lacking_parents(selector, document)).collect()
        };
        self.paths.iter().map(of_path).collect::<Result<_, _>>().map(Lacking)
    }

    pub fn make(&self, document: &mut Document<'_>, lacking: &Lacking) -> Result<Made<'_>, Error> {
        let mut made = Made::default();
        for (steps, lacking) in self.paths.iter().zip(&lacking.0) {
            let mut parents = Vec::new();
            for (index, (step, more)) in steps.iter().zip(lacking).enumerate() {
                parents.extend(more);
                for parent in &mut parents {
                    let key = (*parent, &*step.name);
                    *parent = match made.nodes.get(&key) {
                        Some(&known) => known,
                        None => {
                            self.add(document, *parent, step, index + 1 == steps.len(), &mut made)?
                        }
                    };
                    made.nodes.insert(key, *parent);
                    made.steps.push((step, *parent));
                }
            }
            let role = if self.language == Language::XPath { Role::Content } else { Role::Body };
            let is_element = |id: NodeId| document.node(id).and_then(Node::name).is_some();
            let targets = parents.into_iter().map(|id| {
                Selected::new(Vec::from([id]), if is_element(id) { role } else { Role::Whole })
            });
            made.targets.extend(targets);
        }
        Ok(made)
    }

    fn add(
        &self,
        document: &mut Document<'_>,
        id: NodeId,
        step: &Step,
        is_last: bool,
        made: &mut Made<'_>,
    ) -> Result<NodeId, Error> {
        let parent = document.node(id).unwrap_or(document.root());
        let is_markup = matches!(self.dialect, Dialect::Xml | Dialect::Minixml);
        let placeholder = if is_last { Document::new(()) } else { Object::new().into() };
        let key = step.name.strip_prefix('@');
        let (name, declaration) = made.name_in(document, parent, step);
        let new = match (parent.name(), key) {
            (None, Some(key)) if self.language == Language::XPath => {
                document.append_entry(id, key, placeholder)
            }
            (None, _) => document.append_entry(id, &step.name, placeholder),
            (_, Some(key)) if self.dialect == Dialect::Mark => {
                document.set_attribute(id, key, placeholder)
            }
            (_, Some(_)) => document.set_attribute(id, &name, ""),
            _ if step.name == "$text" => document.append(id, "_"),
            _ if !is_markup && parent.children().any(|child| child.key().is_some()) => {
                document.append_entry(id, &step.name, placeholder)
            }
            _ => document.append(id, Element::new(&name)),
        }?;
        if let Some((declaration, uri)) = declaration.zip(step.uri.as_deref()) {
            document.set_attribute(if key.is_some() { id } else { new }, &declaration, uri)?;
        }
        Ok(new)
    }
}

impl Made<'_> {
    /// The step's name with a prefix that `parent` has for its namespace. If it has none, also the attribute that
    /// declares one.
    fn name_in(
        &mut self,
        document: &Document<'_>,
        parent: Node<'_>,
        step: &Step,
    ) -> (String, Option<String>) {
        let is_attribute = step.name.starts_with('@');
        let written = step.name.trim_start_matches('@');
        let Some(uri) = step.uri.as_deref() else { return (written.into(), None) };
        let (own, local) = written.split_once(':').unwrap_or(("", written));
        if uri.is_empty() {
            return (local.into(), None);
        }
        let qualified = |prefix: &str, local: &str| {
            if prefix.is_empty() { local.into() } else { format!("{prefix}:{local}") }
        };
        let others = self.prefixes.get_or_insert_with(|| declared_prefixes(document)).get(uri);
        let mut known = [parent.prefix().unwrap_or_default(), own]
            .into_iter()
            .chain(others.into_iter().flatten().map(String::as_str));
        match known.find(|prefix| {
            !(is_attribute && prefix.is_empty()) && parent.lookup_namespace(prefix) == Some(uri)
        }) {
            Some(prefix) => (qualified(prefix, local), None),
            None if !is_attribute && matches!(own, "" | "_") => {
                (local.into(), Some("xmlns".into()))
            }
            None => {
                let candidates = (0..)
                    .map(|count| if count == 0 { own.into() } else { format!("{own}{count}") });
                let prefix = { candidates }
                    .find(|prefix| parent.lookup_namespace(prefix).is_none())
                    .unwrap_or_default();
                (qualified(&prefix, local), Some(format!("xmlns:{prefix}")))
            }
        }
    }

    /// Refuses a new node that its own step does not select, such as an element in the wrong namespace.
    pub fn refusal(
        &self,
        selector: &Selector,
        document: &Document<'_>,
    ) -> Result<Option<Error>, Failure> {
        for run in self.steps.chunk_by(|(step, _), (next, _)| std::ptr::eq(*step, *next)) {
            let found = target::select(&run[0].0.anywhere, selector, document)?;
            let found: HashSet<NodeId> =
                found.into_iter().flat_map(|target| target.nodes).collect();
            // JSONPath has the elements of mixed content in a list, and not under their names.
            let is_listed = |id: NodeId| {
                matches!(run[0].0.anywhere, Compiled::JsonPath(_))
                    && document.node(id).is_some_and(is_in_mixed_content)
            };
            if let Some((step, id)) =
                run.iter().find(|(_, id)| !found.contains(id) || is_listed(*id))
            {
                let mut around = document.node(*id).into_iter().flat_map(Node::ancestors);
                let parent =
                    around.find(|node| node.position().is_some()).unwrap_or(document.root());
                let message =
                    format!("`{}` can't be made here so that the path matches it", step.name);
                let hint = selector.namespace_hint(&step.anywhere, document);
                let error = parent.error(ErrorKind::Structure, message);
                return Ok(Some(hint.into_iter().fold(error, Error::with_hint)));
            }
        }
        Ok(None)
    }
}

fn is_in_mixed_content(node: Node<'_>) -> bool {
    let is_text = |child: Node<'_>| {
        child.key().is_none() && child.as_str().is_some() && blank_text(child).is_none()
    };
    node.name().is_some() && node.parent().is_some_and(|parent| parent.children().any(is_text))
}

fn declared_prefixes(document: &Document<'_>) -> HashMap<String, Vec<String>> {
    let mut seen = HashSet::new();
    let mut prefixes: HashMap<String, Vec<String>> = HashMap::new();
    for attribute in document.root().descendants().flat_map(Node::attributes) {
        let key = attribute.key().unwrap_or_default();
        let prefix = key.strip_prefix("xmlns:").or((key == "xmlns").then_some(""));
        if let Some((prefix, uri)) =
            prefix.zip(attribute.as_str()).filter(|pair| seen.insert(*pair))
        {
            prefixes.entry(uri.into()).or_default().push(prefix.into());
        }
    }
    prefixes
}
