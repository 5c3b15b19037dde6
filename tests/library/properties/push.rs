//! A reader that is fed, one that pulls and `parse` all agree.

use std::task::Poll;

use proptest::prelude::*;
use rstest::rstest;
use tagnom::{Dialect, Error, PushReader};

use super::all_options;
use super::texts::{brackets, markup, with_dtd};
use crate::common::{events, seeded};

/// Feeds pieces until `call` has an answer.
fn answer<T>(
    reader: &mut PushReader,
    pieces: &mut std::slice::Chunks<'_, u8>,
    call: impl Fn(&mut PushReader) -> Result<Poll<T>, Error>,
) -> Result<T, String> {
    loop {
        if let Poll::Ready(answer) = call(reader).map_err(|error| error.message().to_owned())? {
            return Ok(answer);
        }
        // Two at once, so that some are fed while events are waiting.
        for _ in 0..2 {
            match pieces.next() {
                Some(piece) => reader.feed(piece),
                None => reader.end(),
            }
        }
    }
}

fn next(reader: &mut PushReader) -> Result<Poll<Option<String>>, Error> {
    Ok(reader.next_event()?.map(|event| event.map(|(event, span)| format!("{event:?} {span:?}"))))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn push_pull_and_parse_agree(text in prop_oneof![markup(), with_dtd(), brackets()], size in 1..9_usize) {
        for options in all_options() {
            let (mut reader, mut pieces) = (options.push_reader(), text.as_bytes().chunks(size));
            let pushed: Result<Vec<String>, String> = std::iter::from_fn(|| answer(&mut reader, &mut pieces, next).transpose()).collect();
            match (pushed, events(options.stream(text.as_bytes()))) {
                (Err(message), Err(pulled)) => prop_assert!(pulled.ends_with(&message)),
                (pushed, pulled) => prop_assert_eq!(pushed, pulled),
            }
            if let Some(document) = options.parse(&text).ok().filter(|document| document.doctype().is_none() && document.nodes().count() == 1) {
                let (mut reader, mut pieces) = (options.push_reader(), text.as_bytes().chunks(size));
                answer(&mut reader, &mut pieces, next).unwrap();
                prop_assert_eq!(answer(&mut reader, &mut pieces, PushReader::take_subtree).unwrap(), document);
            }
        }
    }
}

#[rstest]
#[case(Dialect::Xml, "<m a=1/>")]
#[case(Dialect::Xml, "<m>&nbsp;")]
#[case(Dialect::Minixml, "<m a>")]
#[case(Dialect::Json, "[1,]")]
#[case(Dialect::Json, "[nul,")]
#[case(Dialect::Jinxml, "<m a=1>")]
#[case(Dialect::Mark, "[1;")]
fn a_certain_error_does_not_wait(#[case] dialect: Dialect, #[case] text: &str) {
    let mut reader = dialect.options().push_reader();
    reader.feed(text.as_bytes());
    let mut reader = std::thread::spawn(|| reader).join().unwrap();
    let error = (0..9).find_map(|_| next(&mut reader).err());
    assert_eq!(error.unwrap().to_string(), dialect.parse(text).unwrap_err().to_string());
}
