#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ours = tagnom_fuzz::check(tagnom::json::Options::new(), bytes);
    let theirs =
        serde_json::from_slice::<serde_json::Value>(bytes).map_err(|error| error.to_string());
    // serde_json has limits of its own, and reads neither byte-order marks nor UTF-16.
    let is_at_limit = theirs
        .as_ref()
        .is_err_and(|error| error.contains("recursion limit") || error.contains("out of range"));
    let is_plain_utf8 = !matches!(bytes, [0 | 0xEF | 0xFE | 0xFF, ..] | [_, 0, ..]);
    if is_plain_utf8 && !is_at_limit {
        assert_eq!(ours.is_ok(), theirs.is_ok(), "{ours:?} {theirs:?}");
    }
    let by_tree = ours.as_ref().map_err(ToString::to_string).and_then(|document| {
        tagnom::serde::from_node::<serde_json::Value>(document.root())
            .map_err(|error| error.to_string())
    });
    assert_eq!(tagnom::json::from_slice(bytes).map_err(|error| error.to_string()), by_tree);
    if let Ok(document) = ours {
        assert_eq!(
            tagnom::jinxml::Options::new().allow_duplicate_keys(true).parse_bytes(bytes).unwrap(),
            document
        );
        assert_eq!(
            tagnom::mark::Options::new().allow_duplicate_keys(true).parse_bytes(bytes).unwrap(),
            document
        );
    }
});
