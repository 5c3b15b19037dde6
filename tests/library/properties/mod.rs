//! Seeded property tests over generated trees and texts.

#![cfg(all(
    feature = "std",
    feature = "jinxml",
    feature = "mark",
    feature = "minixml",
    feature = "xml",
    feature = "json"
))]

#[cfg(feature = "preserve")]
mod comments;
#[cfg(feature = "preserve")]
mod edits;
mod push;
mod texts;
mod trees;

use tagnom::jinxml::Edition;
use tagnom::{Dialect, Options};

/// Every dialect and edition.
fn all_options() -> Vec<Options> {
    let editions = [Edition::Draft, Edition::Two]
        .map(|edition| tagnom::jinxml::Options::new().edition(edition).into());
    let marks = ["0.11", "1.0"]
        .map(|name| tagnom::mark::Options::new().edition(name.parse().unwrap()).into());
    Dialect::ALL.iter().map(|dialect| dialect.options()).chain(editions).chain(marks).collect()
}
