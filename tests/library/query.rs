//! XPath and JSONPath, beyond their public suites.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "jsonpath",
    feature = "mark",
    feature = "xml",
    feature = "xpath"
))]

use crate::common::{Pieces, place};
use rstest::rstest;
use tagnom::Dialect::{self, Jinxml, Json, Mark, Xml};
use tagnom::jsonpath::JsonPath;
use tagnom::xpath::{Options, Value, XPath};
use tagnom::{Document, Element, ErrorKind, json, xml};

#[rstest]
#[case(
    Json,
    r#"{"a": {"n": [1, 2e1, {"k": true}], "e": []}}"#,
    "concat(count(/a/n), sum(/a/n[position() < 3]), //k, count(//e))",
    "321true1"
)]
#[case(Json, "[[1], null, \"x\"]", "concat(/item[1]/item, count(/item), /item[3])", "13x")]
#[case(
    Jinxml,
    "<s h='a'> p: 1, p+: 2, k: <k/>, j: <e/>, 'x' 'y' </s>",
    "concat(/s/@h, /s/p[2], count(//k), name(//j/*), count(/s/text()))",
    "a21e2"
)]
#[case(
    Mark,
    "{p size:[1 2] 'Go ' {em 'on'} {a note}}",
    "concat(/p/@size, /p, //comment())",
    "12Go ona note"
)]
#[case(
    Xml,
    "<a xmlns:p='u' k='1'><b xmlns='v'/></a>",
    "concat(count(/*/@*), count(/a/*/namespace::*), /a/namespace::p)",
    "13u"
)]
fn xpath_sees_every_dialect(
    #[case] dialect: Dialect,
    #[case] text: &str,
    #[case] expression: &str,
    #[case] expected: &str,
) {
    assert_eq!(
        XPath::new(expression).unwrap().evaluate(&dialect.parse(text).unwrap()).unwrap().text(),
        expected
    );
}

#[test]
fn xpath_follows_edits() {
    let (mut document, query) = (
        xml::parse("<a><b/>x<c/>y</a>").unwrap(),
        XPath::new("concat(name(/a/*[1]), count(/a/text()), /a/text())").unwrap(),
    );
    assert_eq!(query.evaluate(&document).unwrap().text(), "b2x");
    let [b, c] = ["b", "c"].map(|name| document.root().element(name).unwrap().id());
    document.insert_before(b, Element::new("z")).unwrap();
    document.remove(c).unwrap();
    assert_eq!(query.evaluate(&document).unwrap().text(), "z1xy");
    document.rename(document.root().child(0).unwrap().id(), "w").unwrap();
    assert_eq!(query.evaluate(&document).unwrap().text(), "w1xy");
}

#[test]
fn queries_take_variables_functions_and_a_default_namespace() {
    fn shared(_: &(impl Send + Sync)) {}
    let document = xml::parse("<a xmlns='u'><b k='it&apos;s'>x</b><b/></a>").unwrap();
    let options = Options::new().default_namespace("u").function("upper", |_, arguments| {
        Ok(Value::String(arguments[0].text().to_uppercase().into()))
    });
    let query = options.compile("upper(//b[@k = $k])").unwrap();
    assert_eq!(query.evaluate_with(&document, &[("k", "it's".into())]).unwrap().text(), "X");
    assert_eq!(query.evaluate(&document).unwrap_err().kind(), ErrorKind::Query);
    let path = JsonPath::with_variables("$.a.b[?@['@k'] == $k]", &["k"]).unwrap();
    let selection = path.evaluate_with(&document, &[Document::new("it's").root()]).unwrap();
    assert_eq!(
        (selection.paths(), selection.nodes()[0].span().start),
        (vec!["$['a']['b'][0]".to_owned()], 13)
    );
    assert_eq!(JsonPath::new("$.a.b").unwrap().select(&document).unwrap().len(), 2);
    shared(&(query, path));
}

#[test]
fn bad_expressions_have_places_and_hints() {
    for (error, expected) in [
        (XPath::new("//a[@k == 1]").unwrap_err(), "Unexpected 1:9"),
        (XPath::new("//p:a").unwrap_err(), "Unexpected 1:3"),
        (XPath::new(&"(".repeat(60_000)).unwrap_err(), "Unexpected 1:65"),
        (JsonPath::new("$.a-b").unwrap_err(), "Unexpected 1:4"),
        (JsonPath::new(&format!("$[?{}", "(".repeat(60_000))).unwrap_err(), "Unexpected 1:68"),
    ] {
        assert_eq!((&*place(&error), error.hint().is_some()), (expected, true), "{error}");
    }
}

/// The limit on steps shows the order of growth without a clock.
#[rstest]
fn hostile_expressions_take_near_linear_work(
    #[values(
        "//a//a",
        "//a/../a/../a/../a/../a",
        "//a | //a/@k",
        "//a/preceding::*[1]",
        "//a[@k = //a/@k]",
        "//@k < //a/@k",
        "//a/following::a/ancestor::a"
    )]
    expression: &str,
    #[values(true, false)] is_deep: bool,
) {
    let text = if is_deep {
        "<a k='1'>".repeat(20_000) + &"</a>".repeat(20_000)
    } else {
        format!("<r>{}</r>", "<a k='1'/>".repeat(20_000))
    };
    let expression = expression.to_owned();
    crate::common::on_small_stack(move || {
        let document = xml::Options::new().max_depth(usize::MAX).parse(&text).unwrap();
        Options::new()
            .max_steps(1_000_000)
            .compile(&expression)
            .unwrap()
            .evaluate(&document)
            .unwrap();
        assert_eq!(
            Options::new()
                .max_steps(1000)
                .compile(&expression)
                .unwrap()
                .evaluate(&document)
                .unwrap_err()
                .kind(),
            ErrorKind::WorkLimit
        );
    });
}

#[test]
fn nothing_is_exponential() {
    crate::common::on_small_stack(|| {
        let document = xml::parse("<r><a/><a/><a/><a/></r>").unwrap();
        let nested = format!("//a{}{}", "[../a".repeat(60), "]".repeat(60));
        assert_eq!(
            Options::new()
                .max_steps(100_000)
                .compile(&nested)
                .unwrap()
                .select(&document)
                .unwrap()
                .len(),
            4
        );
        assert_eq!(
            XPath::new(&("1+".repeat(30_000) + "1")).unwrap().evaluate(&document).unwrap(),
            Value::Number(30_001.0)
        );
    });
    let text = "[".repeat(60) + &"]".repeat(60);
    let doubling = JsonPath::new(&format!("${}", "[*,*]".repeat(59))).unwrap().max_steps(100_000);
    assert_eq!(
        doubling.select(&json::parse(&text).unwrap()).unwrap_err().kind(),
        ErrorKind::WorkLimit
    );
}

fn shown(node: tagnom::Node<'_>) -> String {
    format!("{:?} {:?} {}", node.span(), node.position(), node.text())
}

#[rstest]
fn a_streamed_xpath_gives_the_same(
    #[values("//b", "/a/*", "a/b[@k = 1]", "//*[@k > 1 or not(@k)]//b", "//b[@k]/c", "/b")]
    expression: &str,
) {
    let text = "<a>\n<b k='1'>x<b k='2'><c/><b/></b></b><c><b k='3'>y</b></c><b/></a>";
    let query = XPath::new(expression).unwrap();
    let streamed: Vec<_> = query
        .stream(xml::stream(Pieces(text.as_bytes(), 2)))
        .unwrap()
        .map(|found| shown(found.unwrap().node()))
        .collect();
    assert_eq!(
        streamed,
        query
            .select(&xml::parse(text).unwrap())
            .unwrap()
            .into_iter()
            .map(shown)
            .collect::<Vec<_>>()
    );
}

#[rstest]
fn a_streamed_jsonpath_gives_the_same(
    #[values("$", "$.a[*].k", "$.*[1]", "$.a.k", "$['0']", "$[0]")] expression: &str,
) {
    let text = r#"{"a": [{"k": "x"}, {"k": ["y"]}, "z"], "b": ["p", "q"], "0": "o"}"#;
    let query = JsonPath::new(expression).unwrap();
    let streamed: Vec<_> = query
        .stream(json::stream(Pieces(text.as_bytes(), 2)))
        .unwrap()
        .map(|found| shown(found.unwrap().node()))
        .collect();
    assert_eq!(
        streamed,
        query
            .select(&json::parse(text).unwrap())
            .unwrap()
            .into_iter()
            .map(shown)
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_path_that_cannot_stream_says_why() {
    assert!(
        XPath::new("//a[b]")
            .unwrap()
            .check_streaming()
            .unwrap_err()
            .message()
            .contains("more than attributes")
    );
    assert!(
        JsonPath::new("$[-1]")
            .unwrap()
            .check_streaming()
            .unwrap_err()
            .message()
            .contains("from the end")
    );
}

#[test]
fn items_stay_right_over_many_queries_and_edits() {
    let items: Vec<String> = (0..40).map(|item| format!("[{item}] {{pragma x}}")).collect();
    let text = format!("[{}]", items.join(" "));
    let mut document = tagnom::mark::parse(&text).unwrap();
    for first in 0..3 {
        for _ in 0..50 {
            let numbers = |query: &str| -> Vec<u64> {
                let nodes = JsonPath::new(query).unwrap().select(&document).unwrap();
                nodes.iter().map(|node| node.as_u64().unwrap()).collect()
            };
            assert_eq!(numbers("$[30, -1, 40, -41][0]"), [first + 30, 39]);
            assert_eq!(numbers("$[*][*]"), Vec::from_iter(first..40));
        }
        let item = JsonPath::new("$[0]").unwrap().select(&document).unwrap()[0].id();
        document.remove(item).unwrap();
    }
}

#[rstest]
#[case("(", ")")]
#[case("a[", "]")]
#[case("not(", ")")]
fn xpath_has_exactly_64_levels(#[case] opener: &str, #[case] closer: &str) {
    let compiles = |levels: usize| {
        XPath::new(&format!("{}a{}", opener.repeat(levels), closer.repeat(levels))).is_ok()
    };
    assert_eq!([64, 65].map(compiles), [true, false]);
}
