//! JSONTestSuite and json5-tests.

use tagnom::{Dialect, ErrorKind, jinxml, json, mark};

use crate::common::{assert_reads_back, assert_streams_alike};
use crate::{data, files, json5};

fn cases(prefix: &str, count: usize) -> Vec<(String, Vec<u8>)> {
    let mut cases = files(&data("json-test-suite"));
    cases.retain(|(name, _)| name.starts_with(prefix) && name.ends_with(".json"));
    assert_eq!(cases.len(), count);
    cases
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn good_files_give_one_tree_in_three_dialects() {
    let mut repeats = 0;
    for (name, bytes) in cases("y_", 95) {
        let tree = json::parse_bytes(&bytes).expect(&name);
        let has_repeats = name.contains("duplicated_key");
        repeats += usize::from(has_repeats);
        assert_eq!(
            jinxml::Options::new()
                .allow_duplicate_keys(has_repeats)
                .parse_bytes(&bytes)
                .expect(&name),
            tree
        );
        assert_eq!(
            mark::Options::new()
                .allow_duplicate_keys(has_repeats)
                .parse_bytes(&bytes)
                .expect(&name),
            tree
        );
        if has_repeats {
            assert_eq!(jinxml::parse_bytes(&bytes).unwrap_err().kind(), ErrorKind::DuplicateKey);
            assert_eq!(mark::parse_bytes(&bytes).unwrap_err().kind(), ErrorKind::DuplicateKey);
        }
    }
    assert_eq!(repeats, 2);
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn bad_files_are_refused_with_a_place() {
    for (name, bytes) in cases("n_", 188) {
        assert!(json::parse_bytes(&bytes).expect_err(&name).line() > 0, "{name}");
    }
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn every_dialect_streams_and_writes_every_file_alike() {
    for (_, bytes) in cases("", 318) {
        for options in Dialect::ALL.iter().map(|dialect| dialect.options()) {
            assert_streams_alike(&options, &bytes, &[1, 2, 3, 5, 7, 64]);
            options
                .parse_bytes(&bytes)
                .iter()
                .for_each(|document| assert_reads_back(&options, document));
        }
    }
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn serde_gives_the_values_of_serde_json() {
    let real = files(&data("bench")).into_iter().filter(|(name, _)| name.ends_with(".json"));
    for (name, bytes) in cases("y_", 95).into_iter().chain(real) {
        let theirs: serde_json::Value = serde_json::from_slice(&bytes).expect(&name);
        assert!(json::from_slice::<serde_json::Value>(&bytes).expect(&name) == theirs, "{name}");
    }
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn the_json5_example_passes_its_suite() {
    let (mut good, mut bad) = (0, 0);
    for (name, bytes) in files(&data("json5-tests")) {
        let text = String::from_utf8(bytes).unwrap();
        match name.rsplit('.').next().unwrap() {
            "json" => {
                good += usize::from(
                    json5::options().parse(&text).expect(&name) == json::parse(&text).expect(&name),
                )
            }
            "json5" => good += json5::options().parse(&text).map(|_| 1).expect(&name),
            "js" | "txt" => {
                bad += usize::from(json5::options().parse(&text).expect_err(&name).line() > 0)
            }
            _ => {}
        }
    }
    assert_eq!((good, bad), (78, 31));
}

#[test]
fn json5_is_saved_with_its_comments() {
    let options = super::json5::options();
    let mut document =
        options.parse("{\n  a: 0x1, // one\n  b: 'x', /* two */\n  c: [/* none */],\n}").unwrap();
    let (root, list) = (document.root().id(), document.root().get("c").unwrap().id());
    document.remove_entry(root, "b").unwrap();
    document.append(list, 1).unwrap();
    document.set_entry(root, "d", true).unwrap();
    let expected = "{\n  a: 0x1, // one\n  c: [/* none */1],\n  \"d\": true,\n}";
    assert_eq!(options.write_preserving(&document).unwrap(), expected);
}
