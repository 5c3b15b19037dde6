//! Every way in has the same powers.

#![cfg(all(feature = "json", feature = "xml", feature = "serde", feature = "recovery"))]

use std::task::Poll;

use rstest::rstest;
use serde::Deserialize;
use tagnom::{Dialect, Error, OptionsOf, Syntax, json, xml};

fn tidy<S: Syntax>(options: OptionsOf<S>, text: &str) -> String {
    let options = options.final_newline(true);
    options.write(&options.parse(text).unwrap()).unwrap()
}

#[test]
fn one_function_takes_any_options() {
    assert_eq!(tidy(json::Options::new(), "[1, 2]"), "[1,2]\n");
    assert_eq!(tidy(xml::Options::new(), "<a></a>"), "<a/>\n");
    assert_eq!(tidy(Dialect::Jsonc.options(), "[1,]"), "[1]\n");
}

#[test]
fn settings_count_before_and_after_the_dialect_is_erased() {
    let before = tagnom::Options::from(xml::Options::new().max_depth(1));
    let after = Dialect::Xml.options().max_depth(1);
    for options in [before, after] {
        assert_eq!(options.parse("<a><b/></a>").unwrap_err().kind(), tagnom::ErrorKind::DepthLimit);
    }
}

/// A tree would have been refused before any value was read.
#[test]
fn json_that_is_chosen_at_run_time_is_read_without_a_tree() {
    thread_local!(static SEEN: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });
    #[derive(Debug)]
    struct Noted;
    impl<'de> Deserialize<'de> for Noted {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            SEEN.set(u8::deserialize(deserializer)?);
            Ok(Self)
        }
    }
    let error = Dialect::Json.options().from_str::<Vec<Noted>>("[7, ?]").unwrap_err();
    assert_eq!((SEEN.get(), error.column()), (7, 5));
}

const SLIPS: &str = "[1,\n x,\n 3 4]";

fn places(error: &Error) -> Vec<(usize, usize)> {
    error.all().map(|error| (error.line(), error.column())).collect()
}

#[rstest]
fn a_push_reader_recovers(#[values(1, 4, 100)] size: usize) {
    let new = || json::Options::new().push_reader().recovering();
    let (mut by_event, mut at_once) = (new(), new());
    let mut pieces = SLIPS.as_bytes().chunks(size);
    let mut found = Vec::new();
    loop {
        match by_event.next_event() {
            Ok(Poll::Ready(Some(_))) => {}
            Ok(Poll::Ready(None)) => break,
            Ok(Poll::Pending) => match pieces.next() {
                Some(piece) => by_event.feed(piece),
                None => by_event.end(),
            },
            Err(error) => found.extend(places(&error)),
        }
    }
    assert_eq!(found, [(2, 2), (3, 4)]);

    for piece in SLIPS.as_bytes().chunks(size) {
        at_once.feed(piece);
        assert!(at_once.finish().unwrap().is_pending());
    }
    at_once.end();
    assert_eq!(places(&at_once.finish().unwrap_err()), found);
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn an_async_reader_recovers() {
    let reader = json::Options::new().async_stream(SLIPS.as_bytes()).recovering();
    assert_eq!(places(&reader.finish().await.unwrap_err()), [(2, 2), (3, 4)]);
}
