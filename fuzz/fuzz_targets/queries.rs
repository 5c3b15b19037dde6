#![no_main]

use tagnom::jsonpath::JsonPath;
use tagnom::xpath::{self, Matches};
use tagnom::{Dialect, Node, Span};
use tagnom_fuzz::check_error;

const DOCUMENTS: [(Dialect, &str); 4] = [
    (
        Dialect::Xml,
        "<!--c--><a xmlns:p='u' b='1'><b b='é'>2<a/>x</b><?a b?><p:a p:b=''><b>-0.5</b></p:a></a>",
    ),
    (Dialect::Json, r#"{"a": [1, "é", null, {"b": [[]], "a": 1e2}], "b": {"a": true, "": "ab"}}"#),
    (Dialect::Jinxml, "<a b='1' b+='é'>b: <b/>, b+: {a: [1]}, 'text', [true]</a>"),
    (Dialect::Mark, "{a b:1 'text' {b a:[{a}]} {!c}}"),
];

/// A stream finds what the tree has, in the order of the text.
fn check_stream(matches: Matches<'_>, nodes: &[Node<'_>]) {
    let streamed: Vec<Span> = matches.map(|found| found.unwrap().node().span()).collect();
    assert_eq!(streamed, nodes.iter().map(|node| node.span()).collect::<Vec<_>>());
}

libfuzzer_sys::fuzz_target!(|query: &str| {
    let options = xpath::Options::new().namespace("p", "u").max_steps(50_000);
    let xpath = options.compile(query).inspect_err(check_error);
    let jsonpath = JsonPath::new(query).inspect_err(check_error).map(|path| path.max_steps(50_000));
    if xpath.is_err() && jsonpath.is_err() {
        return;
    }
    for (dialect, text) in DOCUMENTS {
        let (document, reader) = (dialect.parse(text).unwrap(), || dialect.options().reader(text));
        if let Ok(path) = &xpath
            && let Ok(nodes) = path.select(&document).inspect_err(check_error)
            && let (Dialect::Xml, Ok(matches)) = (dialect, path.stream(reader()))
        {
            check_stream(matches, &nodes);
        }
        if let Ok(path) = &jsonpath
            && let Ok(selection) = path.evaluate(&document).inspect_err(check_error)
        {
            assert_eq!(selection.paths().len(), selection.values().len());
            if let (Dialect::Json, Ok(matches)) = (dialect, path.stream(reader())) {
                check_stream(matches, &selection.nodes());
            }
        }
    }
});
