//! Scalars, borrowing, errors and depth.

use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::Dialect::{self, Jinxml, Json, Mark, Minixml, Xml};
use tagnom::{ErrorKind, json};

use crate::common::{on_small_stack, place};

#[rstest]
fn numbers_are_exact(#[values(Json, Jinxml, Mark, Minixml, Xml)] dialect: Dialect) {
    let options = dialect.options();
    let text = |number: &str| {
        if matches!(dialect, Minixml | Xml) { format!("<n>{number}</n>") } else { number.into() }
    };
    for number in ["0.9100000000000001", "-0", "1e-320", "7.038531e-26"] {
        assert_eq!(
            options.from_str::<f64>(&text(number)).unwrap().to_bits(),
            number.parse::<f64>().unwrap().to_bits()
        );
        assert_eq!(
            options.from_str::<f32>(&text(number)).unwrap().to_bits(),
            number.parse::<f32>().unwrap().to_bits()
        );
    }
    assert_eq!(options.from_str::<u64>(&text(&u64::MAX.to_string())).unwrap(), u64::MAX);
    assert_eq!(options.from_str::<i128>(&text(&i128::MIN.to_string())).unwrap(), i128::MIN);
    for (number, kind) in [
        ("18446744073709551616", ErrorKind::Data),
        ("1.5", ErrorKind::Data),
        ("-1", ErrorKind::Data),
    ] {
        assert_eq!(options.from_str::<u64>(&text(number)).unwrap_err().kind(), kind);
    }
    assert_eq!(options.from_str::<f64>(&text("1e999")).unwrap_err().kind(), ErrorKind::Data);
}

#[rstest]
#[case(Json, None)]
#[case(Jinxml, None)]
#[case(Mark, Some("Infinity"))]
#[case(Xml, Some("<root>INF</root>"))]
fn infinity_is_never_null(#[case] dialect: Dialect, #[case] expected: Option<&str>) {
    assert_eq!(dialect.options().to_string(&f64::INFINITY).ok().as_deref(), expected);
}

#[derive(Debug, Deserialize)]
struct Servers {
    #[allow(dead_code)]
    servers: Vec<Server>,
}

#[derive(Debug, Deserialize)]
struct Server {
    #[allow(dead_code)]
    port: u16,
}

#[rstest]
#[case(Json, "{\"servers\": [{\"port\": 1}, {\"port\": 2},\n{\"port\": \"x\"}]}", "Data 2:10")]
#[case(Jinxml, "{servers: {port: 1} servers+: {port: 2}\nservers+: {port: 'x'}}", "Data 2:18")]
#[case(Mark, "{c {servers port:1} {servers port:2}\n{servers port:'x'}}", "Data 2:15")]
#[case(Minixml, "<c><servers port='1'/><servers port='2'/>\n<servers port='x'/></c>", "Data 2:15")]
#[case(
    Xml,
    "<c><servers port='1'/><servers port='2'/>\n<servers><port>x</port></servers></c>",
    "Data 2:10"
)]
fn an_error_has_its_place_and_path(
    #[case] dialect: Dialect,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let error = dialect.options().from_str::<Servers>(text).unwrap_err();
    assert_eq!((&*place(&error), error.path()), (expected, Some("servers[2].port")));
}

#[rstest]
#[case(Json, r#"{"a": "x"}"#)]
#[case(Mark, "{r a:'x'}")]
#[case(Xml, "<r><a>x</a></r>")]
fn strings_borrow(#[case] dialect: Dialect, #[case] text: &str) {
    #[derive(Deserialize)]
    struct Borrowed<'a> {
        a: &'a str,
    }
    assert_eq!(
        dialect.options().from_slice::<Borrowed>(text.as_bytes()).unwrap().a.as_ptr(),
        text[text.find('x').unwrap()..].as_ptr()
    );
}

#[test]
fn a_node_is_a_deserializer_that_lends_escaped_strings_too() {
    let document = json::parse(r#"{"a": ["x\n"]}"#).unwrap();
    assert_eq!(Vec::<&str>::deserialize(document.root().get("a").unwrap()).unwrap(), ["x\n"]);
}

#[derive(Debug, Deserialize, Serialize)]
struct Nested {
    a: Option<Box<Nested>>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Buffered {
    Nested {
        #[allow(dead_code)]
        a: Box<Buffered>,
    },
}

#[rstest]
#[case(Json, "{\"a\":", "{}", "}")]
#[case(Jinxml, "{a:", "{}", "}")]
#[case(Mark, "{a ", "{a}", "}")]
#[case(Minixml, "<a>", "<a/>", "</a>")]
#[case(Xml, "<a>", "<a/>", "</a>")]
fn recursion_is_limited(
    #[case] dialect: Dialect,
    #[case] opener: &'static str,
    #[case] core: &'static str,
    #[case] closer: &'static str,
) {
    on_small_stack(move || {
        let (options, nested) = (dialect.options(), |depth: usize| {
            opener.repeat(depth - 1) + core + &closer.repeat(depth - 1)
        });
        let deepest: Nested = options.from_str(&nested(128)).unwrap();
        assert_eq!(options.to_string(&deepest).map(drop).map_err(|error| error.kind()), Ok(()));
        assert_eq!(
            options.to_string(&Nested { a: Some(deepest.into()) }).unwrap_err().kind(),
            ErrorKind::DepthLimit
        );
        let error = options.from_str::<Nested>(&nested(1000)).unwrap_err();
        assert_eq!(place(&error), format!("DepthLimit 1:{}", 128 * opener.len() + 1));
        assert_eq!(
            options.from_str::<Buffered>(&nested(1000)).unwrap_err().kind(),
            ErrorKind::DepthLimit
        );
        assert_eq!(
            options.from_str::<serde_json::Value>(&nested(1000)).unwrap_err().kind(),
            ErrorKind::DepthLimit
        );
    });
}

#[test]
fn a_type_that_reads_nothing_as_it_recurses_is_limited_too() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[allow(dead_code)] Option<Box<Endless>>);
    assert_eq!(json::from_str::<Endless>("1").unwrap_err().kind(), ErrorKind::DepthLimit);
}
