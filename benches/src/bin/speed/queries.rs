//! Queries that have been compiled, on trees that have been parsed.

use tagnom::jsonpath::JsonPath;
use tagnom::xpath::XPath;
use tagnom::{json, xml};
use tagnom_benches::native::Peer;
use tagnom_benches::table::Table;
use tagnom_benches::timing::{race_alike, race_timers, timer};
use tagnom_benches::{generated, work};

const XPATHS: [&str; 10] = [
    "/Orders/order",
    "/Orders/order/item/price",
    "//item",
    "//item/@sku",
    "//order[@id='100500']",
    "//order[status='Open']/customer",
    "//item[price > 150]",
    "//order[note]/item[1]",
    "//customer[contains(., 'ab')]",
    "//order[count(item) > 2]/total/text()",
];

const JSONPATHS: [&str; 10] = [
    "$.order[*]",
    "$.order[*].item[*].price",
    "$..price",
    "$.order[500].customer",
    "$.order[10:200:2].total",
    "$.order[*].item[-1]",
    "$.order[?@.status == 'Open'].customer",
    "$..item[?@.price > 150]",
    "$.order[?@.note && @.paid == true]",
    "$.order[?length(@.item) > 2].total",
];

pub fn xpath(table: &mut Table) {
    let text = xml::to_string_pretty(&generated::orders(1_000)).unwrap();
    let document = &xml::parse(&text).unwrap();
    let ours = |expression: &str| {
        let compiled = XPath::new(expression).unwrap();
        move || compiled.select(document).unwrap().len()
    };
    table.add("XPath", "libxml2", XPATHS, |expression| {
        let peer = Peer::start(&["libxml2", expression], &text).timer(ours(expression)());
        race_timers(timer(ours(expression)), peer)
    });

    let mut tree = uppsala::parse(&text).unwrap();
    tree.prepare_xpath();
    let evaluator = uppsala::XPathEvaluator::new().with_max_node_visits(usize::MAX);
    table.add("XPath", "uppsala", XPATHS, |expression| {
        let theirs = || evaluator.select_nodes(&tree, tree.root(), expression).unwrap().len();
        race_alike(ours(expression), theirs)
    });

    let tree = xmloxide::Document::parse_str(&text).unwrap();
    let context = xmloxide::xpath::XPathContext::new(&tree, tree.root());
    table.add("XPath", "xmloxide", XPATHS, |expression| {
        let compiled = xmloxide::xpath::parser::parse(expression).unwrap();
        let theirs = || context.evaluate(&compiled).unwrap().as_node_set().unwrap().len();
        race_alike(ours(expression), theirs)
    });

    let mut index = simdxml::parse(text.as_bytes()).unwrap();
    index.ensure_indices();
    index.build_name_index();
    table.add("XPath", "simdxml", XPATHS, |expression| {
        let compiled = simdxml::CompiledXPath::compile(expression).unwrap();
        race_alike(ours(expression), || compiled.eval(&index).unwrap().len())
    });
}

pub fn jsonpath(table: &mut Table) {
    let text = json::to_string(&generated::orders(1_000)).unwrap();
    let (document, value) = (&json::parse(&text).unwrap(), work::value(&text));
    let ours = |query: &str| {
        let compiled = JsonPath::new(query).unwrap();
        move || compiled.select(document).unwrap().len()
    };
    table.add("JSONPath", "serde_json_path", JSONPATHS, |query| {
        let compiled = serde_json_path::JsonPath::parse(query).unwrap();
        race_alike(ours(query), || compiled.query(&value).len())
    });
    table.add("JSONPath", "jsonpath-rust", JSONPATHS, |query| {
        let compiled = jsonpath_rust::parser::parse_json_path(query).unwrap();
        let theirs = || jsonpath_rust::query::js_path_process(&compiled, &value).unwrap().len();
        race_alike(ours(query), theirs)
    });
}
