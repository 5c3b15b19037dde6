#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = tagnom_fuzz::check(tagnom::mark::Options::new(), bytes);
});
