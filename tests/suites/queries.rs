//! The suites for XPath and JSONPath, and a comparison with xmllint.

use std::process::Command;

use proptest::prelude::*;
use proptest::sample::select;
use tagnom::jsonpath::JsonPath;
use tagnom::xpath::{Item, Options, Value, XPath};
use tagnom::{Document, Node, json, xml};

use crate::common::seeded;
use crate::data;

fn plain(node: Node<'_>) -> serde_json::Value {
    tagnom::serde::from_node(node).unwrap()
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn jsonpath_cts() {
    let text = std::fs::read_to_string(data("jsonpath-cts/cts.json")).unwrap();
    let suite = json::parse(&text).unwrap();
    let cases = suite.root().get("tests").unwrap();
    let passes = |case: &Node<'_>| match (
        JsonPath::new(case.get("selector").unwrap().as_str().unwrap()),
        case.get("document"),
    ) {
        (Ok(query), Some(document)) => {
            let selection = query.evaluate(document).unwrap();
            let ours = (
                selection.values().map(plain).collect::<serde_json::Value>(),
                serde_json::Value::from(selection.paths()),
            );
            let all = |one, many| {
                case.get(one)
                    .into_iter()
                    .chain(case.get(many).into_iter().flat_map(Node::children))
                    .map(plain)
            };
            all("result", "results")
                .zip(all("result_paths", "results_paths"))
                .any(|expected| expected == ours)
        }
        (query, document) => query.is_err() && document.is_none(),
    };
    let failed: Vec<_> = cases
        .children()
        .filter(|case| !passes(case))
        .map(|case| case.get("selector").unwrap())
        .collect();
    assert_eq!((cases.child_count(), failed), (703, vec![]));
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn xpath_pugixml() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(data("xpath-pugixml/cases.json")).unwrap()).unwrap();
    let passes = |case: &serde_json::Value| {
        let document = xml::parse(case["xml"].as_str().unwrap()).unwrap();
        let context =
            if case["context"] == "/" { Item::from(&document) } else { document.root().into() };
        let expression = case["xpath"].as_str().unwrap();
        let value = |function: &str| {
            XPath::new(&format!("{function}({expression})"))
                .and_then(|query| query.evaluate(context))
        };
        let expected =
            |key: &str| case[key].as_f64().or_else(|| case[key].as_str()?.parse().ok()).unwrap();
        match ["boolean", "string", "number", "count"]
            .into_iter()
            .find(|key| case.get(key).is_some())
            .map(|key| (key, value(key)))
        {
            Some((key, Ok(Value::Boolean(value)))) => case[key] == value,
            Some((key, Ok(Value::String(text)))) => case[key] == *text,
            Some((key, Ok(Value::Number(value)))) => {
                value == expected(key) || (value.is_nan() && expected(key).is_nan())
            }
            Some(_) => false,
            None => XPath::new(expression).is_err(),
        }
    };
    let failed: Vec<String> =
        cases.iter().filter(|case| !passes(case)).map(ToString::to_string).collect();
    assert_eq!((cases.len(), failed), (852, vec![]));
}

/// Runs the checks in `element` on `context`, and notes each with its verdict.
fn jaxen<'a>(
    element: Node<'_>,
    context: Item<'a>,
    verdicts: &mut std::collections::BTreeMap<u64, (String, bool)>,
) {
    for check in element.children().filter(|child| child.attribute("select").is_some()) {
        let expression = check.attribute("select").unwrap().as_str().unwrap();
        if ["document(", "evaluate(", "upper-case(", "lower-case(", "ends-with("]
            .iter()
            .any(|call| expression.contains(call))
        {
            continue;
        }
        let scope: Vec<Node<'_>> =
            [check].into_iter().chain(check.ancestors()).flat_map(Node::attributes).collect();
        let prefixed = |prefix| {
            scope
                .iter()
                .rev()
                .filter(move |node| node.prefix() == Some(prefix))
                .map(|node| (node.local_name().unwrap(), node.text().into_owned()))
        };
        let options = prefixed("xmlns")
            .fold(Options::new(), |options, (prefix, uri)| options.namespace(prefix, &uri));
        let variables: Vec<_> =
            prefixed("var").map(|(name, text)| (name, Value::String(text.into()))).collect();
        let value =
            options.compile(expression).and_then(|query| query.evaluate_with(context, &variables));
        let items = if let Ok(Value::Nodes(items)) = &value { items.clone() } else { Vec::new() };
        let count = check.attribute("count").map(|count| count.parse::<usize>().unwrap());
        let passes = match (check.name(), &value) {
            _ if check.attribute("exception").is_some() => value.is_err(),
            (Some("valueOf"), Ok(value)) => value.text() == check.text(),
            (_, Ok(Value::Nodes(_))) => count.is_none_or(|count| count == items.len()),
            (_, value) => value.is_ok() && count.is_none_or(|count| count == 1),
        };
        if check.name() != Some("context") {
            verdicts.entry(check.span().start).or_insert((expression.into(), true)).1 &= passes;
        }
        items.into_iter().for_each(|item| jaxen(check, item, verdicts));
    }
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn xpath_jaxen() {
    let read = |name: &str| -> Document<'static> {
        xml::parse_bytes(&std::fs::read(data("xpath-jaxen").join(name)).unwrap())
            .unwrap()
            .into_owned()
    };
    let mut verdicts = Default::default();
    for case in read("xml/test/tests.xml").root().elements("document") {
        jaxen(case, (&read(&case.attribute("url").unwrap().text())).into(), &mut verdicts);
    }
    let failed: Vec<_> = verdicts.values().filter(|(_, passes)| !passes).collect();
    assert_eq!((verdicts.len(), failed), (277, vec![]));
}

fn markup() -> impl Strategy<Value = String> {
    let leaves = select(vec!["1", "x y", "<b/>", "<a k='2'/>", "<!--c-->", "<?p d?>", "2.5"])
        .prop_map(String::from);
    let wrap = |inner: BoxedStrategy<String>| {
        (
            select(vec!["a", "b", "c"]),
            select(vec!["", " k='1'", " k='x' j='3'"]),
            prop::collection::vec(inner, 1..5),
        )
            .prop_map(|(name, attributes, children)| {
                format!("<{name}{attributes}>{}</{name}>", children.concat())
            })
    };
    wrap(leaves.prop_recursive(3, 24, 4, wrap).boxed())
}

/// xmllint departs from the specification on `following` and `preceding` from an attribute, and in how it
/// writes fractions. So attributes end a path here, and nothing divides.
fn path() -> impl Strategy<Value = String> {
    let axes = "child descendant descendant-or-self parent ancestor ancestor-or-self following following-sibling preceding preceding-sibling self";
    let tests = vec!["a", "b", "*", "*", "node()", "text()", "comment()"];
    let predicates = vec![
        "",
        "",
        "",
        "[1]",
        "[2]",
        "[last()]",
        "[@k]",
        "[@k = 1]",
        "[position() < 3][last()]",
        "[not(b)][1]",
        "[. = //@k]",
        "[@k != ../@k]",
        "[. > //a]",
        "[count(*) mod 2 = 0]",
        "[contains(., 'x') or name() = 'b']",
        "[string-length(normalize-space()) > sum(@j)]",
        "[a[b[1]] | @j]",
    ];
    let step = (
        select(vec!["/", "//"]),
        select(axes.split(' ').collect::<Vec<_>>()),
        select(tests),
        select(predicates),
    );
    let steps = prop::collection::vec(
        step.prop_map(|(slash, axis, test, predicate)| format!("{slash}{axis}::{test}{predicate}")),
        1..4,
    );
    (steps, select(vec!["", "", "/@*", " | //b"]))
        .prop_map(|(steps, end)| format!("/*{}{end}", steps.concat()))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    #[ignore = "needs xmllint"]
    fn xpath_agrees_with_xmllint(text in markup(), paths in prop::collection::vec(path(), 12)) {
        let facts: Vec<String> = paths.iter().map(|path| format!("count({path}), ':', name({path}), ':', ({path})[last()], ':', ({path})[2], '|'")).collect();
        let expression = format!("concat({})", facts.join(", "));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &text).unwrap();
        let theirs = String::from_utf8(Command::new("xmllint").args(["--nonet", "--xpath", &expression]).arg(file.path()).output().unwrap().stdout).unwrap();
        let ours = XPath::new(&expression).unwrap().evaluate(&xml::parse(&text).unwrap()).unwrap().text().into_owned();
        prop_assert_eq!(theirs.split('|').count(), 13);
        for ((path, ours), theirs) in paths.iter().zip(ours.split('|')).zip(theirs.split('|')) {
            prop_assert_eq!(ours, theirs, "{} on {}", path, text);
        }
    }
}
