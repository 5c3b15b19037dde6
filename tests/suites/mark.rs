//! Real files in the later editions of Mark.

use rstest::rstest;
use tagnom::mark::{Edition, Options};

use crate::common::outcome;
use crate::{data, files};

#[rstest]
#[case("0.11", 2)]
#[case("1.0", 43)]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn an_edition_reads_its_files_and_all_json(#[case] name: &str, #[case] count: usize) {
    let options = Options::new().edition(name.parse::<Edition>().unwrap());
    let real: Vec<_> =
        files(&data("mark").join(name)).into_iter().filter(|(name, _)| name != "LICENSE").collect();
    assert_eq!(real.len(), count);
    for (name, bytes) in real {
        let document = options.parse_bytes(&bytes).expect(&name);
        assert_eq!(options.write_preserving_bytes(&document).unwrap(), bytes);
        outcome(options.clone(), str::from_utf8(&bytes).unwrap());
    }
    let good: Vec<_> = files(&data("json-test-suite"))
        .into_iter()
        .filter(|(name, _)| name.starts_with("y_"))
        .collect();
    assert_eq!(good.len(), 95);
    for (name, bytes) in good {
        assert_eq!(
            options.clone().allow_duplicate_keys(true).parse_bytes(&bytes).expect(&name),
            tagnom::json::parse_bytes(&bytes).unwrap()
        );
    }
}
