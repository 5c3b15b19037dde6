#![no_main]

use tagnom::mark::{Edition, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for edition in [Edition::February2018, Edition::V0_11, Edition::V1_0] {
        _ = tagnom_fuzz::check(Options::new().edition(edition), bytes);
    }
});
