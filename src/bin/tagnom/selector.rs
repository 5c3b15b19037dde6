//! The expression that `query` and `edit` are given.

use tagnom::jsonpath::JsonPath;
use tagnom::xpath::{self, Value, XPath};
use tagnom::{Document, Error};

use crate::failure::Failure;
use crate::input::Input;
use crate::messages::say;
use crate::reading::pair;

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("language").required(true))]
pub struct Selector {
    /// An expression of XPath 1.0
    #[arg(short, long, value_name = "EXPR", group = "language", allow_hyphen_values = true)]
    xpath: Option<String>,
    /// A query of JSONPath (RFC 9535)
    #[arg(short, long, value_name = "EXPR", group = "language")]
    jsonpath: Option<String>,
    /// Bind a prefix, besides those of the root. `=URI` sets the namespace of names without one
    #[arg(long, value_name = "PREFIX=URI", value_parser = pair)]
    ns: Vec<(String, String)>,
    /// Give `$NAME` a string as its value
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    var: Vec<(String, String)>,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Compiled {
    /// With the root's default namespace, and the same expression with that for its bare names.
    XPath(XPath, Option<(String, XPath)>),
    JsonPath(JsonPath),
}

impl Selector {
    pub fn compile(&self, input: &mut Input<'_>) -> Result<Compiled, Failure> {
        let Some(expression) = &self.xpath else {
            let names: Vec<&str> = self.var.iter().map(|(name, _)| &**name).collect();
            let text = self.jsonpath.as_deref().unwrap_or_default();
            let query = JsonPath::with_variables(text, &names).map_err(Failure::Expression)?;
            for pattern in query.invalid_patterns() {
                let advice = "I-Regexp has no `\\d`, `\\w` or `\\s`, so write `[0-9]` or `\\p{L}`";
                say(
                    "warning",
                    format_args!(
                        "the pattern `{pattern}` is no I-Regexp, and matches nothing; {advice}"
                    ),
                );
            }
            return Ok(Compiled::JsonPath(query));
        };
        let has_namespaces = input.has_namespaces();
        // Outside XML a prefix has to be bound first, and then stands for itself.
        let resolves_prefixes = has_namespaces || (!input.is_markup() && self.ns.is_empty());
        let declared = if has_namespaces { input.root_namespaces() } else { Vec::new() };
        let (default, prefixed): (Vec<_>, Vec<_>) =
            declared.into_iter().partition(|(prefix, _)| prefix.is_empty());
        let options =
            prefixed.iter().chain(&self.ns).fold(
                xpath::Options::new().namespaces(resolves_prefixes),
                |options, (prefix, uri)| options.namespace(prefix, uri),
            );
        let other = default.into_iter().next().and_then(|(_, uri)| {
            Some((options.clone().default_namespace(&uri).compile(expression).ok()?, uri))
        });
        Ok(Compiled::XPath(
            options.compile(expression).map_err(Failure::Expression)?,
            other.map(|(query, uri)| (uri, query)),
        ))
    }

    pub fn xpath<'a>(
        &'a self,
        query: &XPath,
        document: &'a Document<'_>,
    ) -> Result<Value<'a>, Error> {
        query.evaluate_with(
            document,
            &self
                .var
                .iter()
                .map(|(name, value)| (&**name, Value::from(&**value)))
                .collect::<Vec<_>>(),
        )
    }

    pub fn jsonpath<'a>(
        &self,
        query: &JsonPath,
        document: &'a Document<'_>,
    ) -> Result<tagnom::jsonpath::Selection<'a>, Error> {
        let values: Vec<Document<'_>> = self.var.iter().map(|(_, value)| value.into()).collect();
        query.evaluate_with(document, &values.iter().map(Document::root).collect::<Vec<_>>())
    }

    /// The advice for an XPath that finds nothing only because its names lack the root's namespace.
    pub fn namespace_hint(&self, compiled: &Compiled, document: &Document<'_>) -> Option<String> {
        let Compiled::XPath(own, Some((uri, other))) = compiled else { return None };
        let (own, other) = (self.xpath(own, document).ok()?, self.xpath(other, document).ok()?);
        let is_nothing =
            own == Value::Nodes(Vec::new()) || matches!(&*own.text(), "" | "0" | "false" | "NaN");
        (is_nothing
            && own != other
            && (own.text() != other.text() || matches!(own, Value::Nodes(_))))
        .then(|| namespace_advice(uri))
    }
}

pub fn namespace_advice(uri: &str) -> String {
    format!(
        "the document has a default namespace, and a name without a prefix has none; add `--ns ={uri}`"
    )
}
