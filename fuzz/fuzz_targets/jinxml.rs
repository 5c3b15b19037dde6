#![no_main]

use tagnom::jinxml::{Edition, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for edition in [Edition::Draft, Edition::One, Edition::Two] {
        _ = tagnom_fuzz::check(Options::new().edition(edition), bytes);
    }
});
