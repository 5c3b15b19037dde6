//! JSON as a format from outside.

#![cfg(all(feature = "std", feature = "json"))]

// The JSON dialect's own source, compiled here against the public API.
#[path = "../../dialects/json/grammar.rs"]
mod grammar;

use rstest::rstest;
use tagnom::format::Options;

use crate::common::{Pieces, events, show};

#[rstest]
fn json_is_built_from_the_public_api(
    #[values(
        r#"{"a": [1, -2.5e3, true, null, {}], "a": "\u00e9"}"#,
        "[1,]",
        "{\"a\" 1}",
        "[[",
        "1 2",
        ""
    )]
    text: &str,
) {
    let options = Options::new(grammar::Strict).allow_duplicate_keys(true);
    assert_eq!(show(&options.parse(text)), show(&tagnom::json::parse(text)));
    assert_eq!(
        events(options.stream(Pieces(text.as_bytes(), 1))),
        events(tagnom::json::reader(text))
    );
}

#[rstest]
fn its_extensions_are_too(
    #[values("[1, /* a */ {\"b\" // c\n : 2,},]", "[,]", "[1 /* a", "[1 /")] text: &str,
) {
    let lenient = grammar::Lenient { has_comments: true, has_trailing_commas: true };
    let built_in = tagnom::json::Options::new().allow_comments(true).allow_trailing_commas(true);
    let options = Options::new(lenient);
    assert_eq!(show(&options.parse(text)), show(&built_in.parse(text)));
    assert_eq!(events(options.stream(Pieces(text.as_bytes(), 1))), events(built_in.reader(text)));
}
