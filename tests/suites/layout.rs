//! Every file of every suite comes back as it was.

use tagnom::Dialect;

use crate::{data, files};

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn every_file_that_parses_comes_back_byte_for_byte() {
    let mut count = 0;
    for (name, bytes) in files(&data("")) {
        for options in Dialect::ALL.iter().map(|dialect| dialect.options()) {
            if let Ok(document) = options.parse_bytes(&bytes) {
                assert!(options.write_preserving_bytes(&document).expect(&name) == bytes, "{name}");
                count += 1;
            }
        }
    }
    assert!(count > 2500, "{count}");
}
