//! The flags of `edit`, and which action goes with which expression.

use std::path::{Path, PathBuf};

use clap::{ArgAction, ArgGroup, ArgMatches};
use tagnom::{Document, json};

use crate::expression::Language;
use crate::failure::Failure;
use crate::reading::Reading;
use crate::selector::Selector;

#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("language").required(true).multiple(true),
    group = ArgGroup::new("action").required(true).multiple(true),
    after_help = "Several expressions may be given, each followed by its action. All succeed, or nothing is written."
)]
pub struct Arguments {
    /// None, or `-`, is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// An expression of XPath 1.0
    #[arg(short, long, value_name = "EXPR", group = "language", allow_hyphen_values = true)]
    xpath: Vec<String>,
    /// A query of JSONPath (RFC 9535)
    #[arg(short, long, value_name = "EXPR", group = "language")]
    jsonpath: Vec<String>,
    #[command(flatten)]
    pub selector: Selector,
    /// The new text. For a value that is no string or element, it is JSON if it reads as that
    #[arg(short, long, value_name = "VALUE", group = "action", allow_hyphen_values = true)]
    set: Vec<String>,
    /// The new text, which is never taken for JSON
    #[arg(long, value_name = "TEXT", group = "action", allow_hyphen_values = true)]
    set_string: Vec<String>,
    /// The new value, as JSON
    #[arg(long, value_name = "JSON", group = "action", allow_hyphen_values = true)]
    set_json: Vec<String>,
    /// --set, with the text of a file
    #[arg(long, value_name = "PATH", group = "action")]
    set_file: Vec<PathBuf>,
    /// Remove what is selected
    #[arg(short, long, group = "action", action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    delete: Vec<bool>,
    /// Add a last member, written in the file's dialect: `5`, `"key": 5` or `<a/>`
    #[arg(long, value_name = "VALUE", group = "action", allow_hyphen_values = true)]
    append: Vec<String>,
    /// Add a sibling before it, written as for --append
    #[arg(long, value_name = "VALUE", group = "action", allow_hyphen_values = true)]
    before: Vec<String>,
    /// Add a sibling after it, written as for --append
    #[arg(long, value_name = "VALUE", group = "action", allow_hyphen_values = true)]
    after: Vec<String>,
    /// Rename a key, an attribute or an element
    #[arg(long, value_name = "NAME", group = "action", allow_hyphen_values = true)]
    rename: Vec<String>,
    /// Before setting a value, make the last steps of the path where they are missing
    #[arg(long, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    create: Vec<bool>,
    /// Take it for no error if the expression matches nothing. Before the first expression, it holds for all
    #[arg(long, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    if_present: Vec<bool>,
    /// Do the action only if this path matches nothing
    #[arg(long, value_name = "PATH")]
    if_absent: Vec<String>,
    /// Write each file itself, in place of standard output
    #[arg(short, long, conflicts_with = "output")]
    pub in_place: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Last,
    Before,
    After,
}

pub enum Action {
    Set(String),
    SetString(String),
    SetJson(Box<Document<'static>>),
    Delete,
    Insert(Place, String),
    Rename(String),
}

/// An expression with its action.
pub struct Request {
    pub language: Language,
    pub expression: String,
    pub action: Action,
    pub creates: bool,
    pub may_match_nothing: bool,
    /// The action is left out if one of these matches.
    pub if_absent: Vec<(Language, String)>,
}

fn text_of(path: &Path) -> Result<String, Failure> {
    let text = std::fs::read_to_string(path).map_err(|error| Failure::file("read", path, error))?;
    Ok(text.strip_prefix('\u{FEFF}').unwrap_or(&text).into())
}

/// The language of a path whose start is valid in only one.
fn language_of(path: &str) -> Option<Language> {
    match path.as_bytes() {
        [b'/', ..] => Some(Language::XPath),
        [b'$'] | [b'$', b'.' | b'[', ..] => Some(Language::JsonPath),
        _ => None,
    }
}

/// The values of the flag `id`, each with its index among all arguments.
fn indexed<'v, T>(
    matches: &ArgMatches,
    id: &str,
    values: &'v [T],
) -> impl Iterator<Item = (usize, &'v T)> {
    matches.indices_of(id).into_iter().flatten().zip(values)
}

impl Arguments {
    fn actions(&self, matches: &ArgMatches) -> Result<Vec<(usize, Action)>, Failure> {
        let mut actions = Vec::new();
        for (index, text) in indexed(matches, "set_json", &self.set_json) {
            actions.push((
                index,
                Action::SetJson(Box::new(
                    json::parse(text).map_err(Failure::Expression)?.into_owned(),
                )),
            ));
        }
        for (index, path) in indexed(matches, "set_file", &self.set_file) {
            actions.push((index, Action::Set(text_of(path)?)));
        }
        actions.extend(
            indexed(matches, "delete", &self.delete).map(|(index, _)| (index, Action::Delete)),
        );
        let mut add = |id: &str, values: &[String], action: fn(String) -> Action| {
            actions.extend(
                indexed(matches, id, values).map(|(index, text)| (index, action(text.clone()))),
            );
        };
        add("set", &self.set, Action::Set);
        add("set_string", &self.set_string, Action::SetString);
        add("rename", &self.rename, Action::Rename);
        add("append", &self.append, |text| Action::Insert(Place::Last, text));
        add("before", &self.before, |text| Action::Insert(Place::Before, text));
        add("after", &self.after, |text| Action::Insert(Place::After, text));
        actions.sort_by_key(|&(index, _)| index);
        Ok(actions)
    }

    pub(super) fn requests(&self, matches: &ArgMatches) -> Result<Vec<Request>, Failure> {
        let xpaths = indexed(matches, "xpath", &self.xpath).map(|found| (found, Language::XPath));
        let jsonpaths =
            indexed(matches, "jsonpath", &self.jsonpath).map(|found| (found, Language::JsonPath));
        let mut expressions: Vec<_> = xpaths.chain(jsonpaths).collect();
        expressions.sort_by_key(|((index, _), _)| *index);
        // A flag belongs to the latest expression before it, or else to the first.
        let owner = |flag: usize| {
            expressions.partition_point(|((index, _), _)| *index < flag).saturating_sub(1)
        };
        let actions = self.actions(matches)?;
        if !actions.iter().map(|&(index, _)| owner(index)).eq(0..expressions.len()) {
            return Err(Failure::Trouble("each expression needs one action after it".into()));
        }
        let mut requests = Vec::new();
        for (&((_, expression), language), (index, action)) in expressions.iter().zip(actions) {
            let creates = indexed(matches, "create", &self.create)
                .any(|(flag, _)| owner(flag) == owner(index));
            if creates
                && !matches!(action, Action::Set(_) | Action::SetString(_) | Action::SetJson(_))
            {
                return Err(Failure::Trouble(
                    "`--create` goes with `--set`, `--set-string`, `--set-json` or `--set-file`"
                        .into(),
                ));
            }
            let may_match_nothing = indexed(matches, "if_present", &self.if_present)
                .any(|(flag, _)| owner(flag) == owner(index) || flag < expressions[0].0.0);
            let if_absent = indexed(matches, "if_absent", &self.if_absent)
                .filter(|&(flag, _)| owner(flag) == owner(index))
                .map(|(_, path)| (language_of(path).unwrap_or(language), path.clone()))
                .collect();
            requests.push(Request {
                language,
                expression: expression.clone(),
                action,
                creates,
                may_match_nothing,
                if_absent,
            });
        }
        Ok(requests)
    }
}
