//! Typed reading and writing.

#![cfg(all(
    feature = "serde",
    feature = "std",
    feature = "jinxml",
    feature = "mark",
    feature = "minixml",
    feature = "xml",
    feature = "json"
))]

mod buffered;
mod calls;
#[path = "../common/mod.rs"]
mod common;
mod differences;
mod elements;
mod mapping;
mod pairs;
mod round_trip;
mod rules;
mod shapes;
mod stored;
mod treeless;
mod trees;
mod values;
mod visitors;

use std::fmt::Debug;

use serde::de::DeserializeOwned;
use tagnom::Dialect::{Jinxml, Mark, Minixml, Xml};

/// Reads XML, and checks that the same elements give the same value in the other dialects.
fn from_elements<T: DeserializeOwned + Debug + PartialEq>(xml: &str) -> T {
    let value: T = tagnom::xml::from_str(xml).unwrap();
    for dialect in [Minixml, Mark, Jinxml] {
        let options = dialect.options();
        let text =
            options.write(options.convert(&Xml.parse(xml).unwrap()).unwrap().document()).unwrap();
        assert_eq!(options.from_str::<T>(&text).unwrap(), value, "{text}");
    }
    value
}

fn refusal<T: DeserializeOwned + Debug>(xml: &str) -> String {
    tagnom::xml::from_str::<T>(xml).unwrap_err().to_string().lines().next().unwrap().into()
}
