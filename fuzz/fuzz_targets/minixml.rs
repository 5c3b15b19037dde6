#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let (Ok(document), Ok(text)) =
        (tagnom_fuzz::check(tagnom::minixml::Options::new(), bytes), str::from_utf8(bytes))
        && document.declaration().is_none_or(|declaration| declaration.version().is_some())
    {
        assert_eq!(tagnom::xml::Options::new().namespaces(false).parse(text).unwrap(), document);
    }
});
