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
