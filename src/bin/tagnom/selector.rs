//! The expressions that `query` and `edit` are given.

use tagnom::jsonpath::{JsonPath, Selection};
use tagnom::xpath::{self, Value, XPath};
use tagnom::{Document, Error, json};

use crate::expression::Language;
use crate::failure::Failure;
use crate::input::Input;
use crate::messages::{reason, warn_of_expression};
use crate::reading::pair;

/// What holds for every expression of a call.
#[derive(clap::Args)]
#[group(skip)]
pub struct Selector {
    /// Bind a prefix, besides those of the root. `=URI` sets the namespace of names without one
    #[arg(long, value_name = "PREFIX=URI", value_parser = pair)]
    ns: Vec<(String, String)>,
    /// Give `$NAME` a string as its value
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    var: Vec<(String, String)>,
    /// Give `$NAME` a value in JSON. For XPath it is a number, a boolean or a string
    #[arg(long, value_name = "NAME=JSON", value_parser = json_pair)]
    var_json: Vec<(String, Document<'static>)>,
    /// For JSONPath, make the elements of this name an array even if there is only one
    #[arg(short, long, value_name = "NAME")]
    array: Vec<String>,
}

fn json_pair(text: &str) -> Result<(String, Document<'static>), String> {
    let (name, value) = pair(text)?;
    json::parse(&value)
        .map(|value| (name, value.into_owned()))
        .map_err(|error| reason(&error).to_string())
}

#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Compiled {
    /// With the root's default namespace, and the same expression with that for its bare names.
    XPath(XPath, Option<(String, XPath)>),
    JsonPath(JsonPath),
}

impl Selector {
    pub fn compile(
        &self,
        language: Language,
        expression: &str,
        input: &mut Input<'_>,
    ) -> Result<Compiled, Failure> {
        match language {
            Language::XPath => self.compile_xpath(expression, input),
            Language::JsonPath => self.compile_jsonpath(expression),
        }
    }

    pub fn new_jsonpath(&self, expression: &str) -> Result<JsonPath, Error> {
        let strings = self.var.iter().map(|(name, _)| &**name);
        let names: Vec<&str> =
            strings.chain(self.var_json.iter().map(|(name, _)| &**name)).collect();
        Ok(JsonPath::with_variables(expression, &names)?.arrays(&self.array))
    }

    fn compile_jsonpath(&self, expression: &str) -> Result<Compiled, Failure> {
        let query = self.new_jsonpath(expression).map_err(Failure::Expression)?;
        for pattern in query.invalid_patterns() {
            let advice = "I-Regexp has no `\\d`, `\\w` or `\\s`, so write `[0-9]` or `\\p{L}`";
            let message =
                format!("the pattern `{pattern}` is no I-Regexp, and matches nothing; {advice}");
            warn_of_expression(expression, pattern, message);
        }
        Ok(Compiled::JsonPath(query))
    }

    /// What XPath's prefixes stand for, where a later one wins, and the root's default namespace.
    pub fn prefixes(&self, input: &mut Input<'_>) -> (Vec<(String, String)>, Option<String>) {
        let mut declared =
            if input.has_namespaces() { input.root_namespaces() } else { Vec::new() };
        let default =
            declared.extract_if(.., |(prefix, _)| prefix.is_empty()).last().map(|(_, uri)| uri);
        // As in xmlstarlet.
        let underscore =
            input.has_namespaces().then(|| ("_".into(), default.clone().unwrap_or_default()));
        (underscore.into_iter().chain(declared).chain(self.ns.iter().cloned()).collect(), default)
    }

    fn compile_xpath(&self, expression: &str, input: &mut Input<'_>) -> Result<Compiled, Failure> {
        if let Some((name, _)) =
            self.var_json.iter().find(|(_, value)| xpath_value(value).is_none())
        {
            return Err(Failure::Trouble(format!(
                "for XPath, `${name}` must be a number, a boolean or a string"
            )));
        }
        // Outside XML a prefix has to be bound first, and then stands for itself.
        let resolves_prefixes =
            input.has_namespaces() || (!input.is_markup() && self.ns.is_empty());
        let (prefixes, default) = self.prefixes(input);
        let options = prefixes
            .iter()
            .fold(xpath::Options::new().namespaces(resolves_prefixes), |options, (prefix, uri)| {
                options.namespace(prefix, uri)
            });
        let other = default.and_then(|uri| {
            let query = options.clone().default_namespace(&uri).compile(expression).ok()?;
            Some((uri, query))
        });
        Ok(Compiled::XPath(options.compile(expression).map_err(Failure::Expression)?, other))
    }

    pub fn xpath<'a>(
        &'a self,
        query: &XPath,
        document: &'a Document<'_>,
    ) -> Result<Value<'a>, Error> {
        let strings = self.var.iter().map(|(name, value)| (&**name, Value::from(&**value)));
        let typed =
            self.var_json.iter().filter_map(|(name, value)| Some((&**name, xpath_value(value)?)));
        query.evaluate_with(document, &strings.chain(typed).collect::<Vec<_>>())
    }

    pub fn jsonpath<'a>(
        &self,
        query: &JsonPath,
        document: &'a Document<'_>,
    ) -> Result<Selection<'a>, Error> {
        let strings: Vec<Document<'_>> = self.var.iter().map(|(_, value)| value.into()).collect();
        let values = strings.iter().chain(self.var_json.iter().map(|(_, value)| value));
        query.evaluate_with(document, &values.map(Document::root).collect::<Vec<_>>())
    }

    /// The advice for an XPath that finds nothing only because its names lack the root's namespace.
    pub fn namespace_hint(&self, compiled: &Compiled, document: &Document<'_>) -> Option<String> {
        let Compiled::XPath(own, Some((uri, other))) = compiled else { return None };
        let own = self.xpath(own, document).ok()?;
        let other = self.xpath(other, document).ok()?;
        let is_nothing =
            own == Value::Nodes(Vec::new()) || matches!(&*own.text(), "" | "0" | "false" | "NaN");
        (is_nothing
            && own != other
            && (own.text() != other.text() || matches!(own, Value::Nodes(_))))
        .then(|| namespace_advice(uri))
    }
}

fn xpath_value<'a>(value: &'a Document<'_>) -> Option<Value<'a>> {
    match value.root().value() {
        tagnom::Value::Bool(value) => Some(Value::Boolean(value)),
        tagnom::Value::Number(number) => Some(Value::Number(number.as_f64())),
        tagnom::Value::String(text) => Some(text.into()),
        _ => None,
    }
}

pub fn namespace_advice(uri: &str) -> String {
    format!(
        "the document has a default namespace, and a name without a prefix has none; write `_:` before it, or add `--ns ={uri}`"
    )
}
