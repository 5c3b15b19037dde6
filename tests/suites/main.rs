//! The public test suites and benchmark files, from the folder that `TAGNOM_TEST_DATA` names.

#![cfg(feature = "cli")]

mod catalogs;
#[path = "../common/mod.rs"]
mod common;
mod json;
#[path = "../../examples/json5.rs"]
#[allow(dead_code)]
mod json5;
mod layout;
mod mark;
mod queries;
mod real_files;
mod records;
mod slips;
mod toml;
#[path = "../examples/toml_example.rs"]
mod toml_example;
mod w3c;

use std::path::{Path, PathBuf};

fn data(name: &str) -> PathBuf {
    let folder = std::env::var_os("TAGNOM_TEST_DATA")
        .expect("TAGNOM_TEST_DATA must name the folder of the suites");
    let path = Path::new(&folder).join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The names and contents of the files below `folder`.
fn files(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read(path).unwrap())
    };
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![read(&path)] }).collect()
}
