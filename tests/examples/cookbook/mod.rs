//! The cookbook's recipes, and the TOML example, beside real implementations.

#![cfg(all(feature = "std", feature = "json"))]
// The cookbook's own tests use what is not compared here.
#![allow(dead_code)]

mod c;
mod crates;
mod css;
mod lua;
mod programs;
mod python;
mod rust;
mod shell;
mod sql;

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// Seeded texts of a few `pieces`, each in one of the `frames` in place of its `@`.
fn texts(frames: &'static [&str], pieces: &'static [&str]) -> BTreeSet<String> {
    let text = (select(frames), proptest::collection::vec(select(pieces), 0..5))
        .prop_map(|(frame, pieces)| frame.replace('@', &pieces.concat()));
    let mut runner = TestRunner::new(crate::common::seeded(3000));
    (0..runner.config().cases).map(|_| text.new_tree(&mut runner).unwrap().current()).collect()
}

const NUMBER: &[&str] =
    &["0", "1", "7", "9", "25", "_", ".", "e", "e-", "E+", "0x", "0X", "0o", "0b", "f", "p", "p-"];

/// What a recipe gives if it reads all of the text.
fn whole<T, E>(result: Result<(&str, T), E>) -> Option<T> {
    result.ok().filter(|(rest, _)| rest.is_empty()).map(|(_, value)| value)
}

#[test]
fn the_cookbook_has_these_recipes() {
    let read = |path: &str| {
        std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    for name in ["rust", "python", "c", "sql", "shell", "lua", "css"] {
        assert!(
            read("docs/cookbook.md").contains(&read(&format!("tests/examples/cookbook/{name}.rs"))),
            "{name}"
        );
    }
}
