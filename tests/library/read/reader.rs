//! Streaming.

#![cfg(all(
    feature = "std",
    feature = "jinxml",
    feature = "mark",
    feature = "minixml",
    feature = "xml",
    feature = "json"
))]

use std::cell::Cell;
use std::io::{self, Read};

use crate::common::{Pieces, events, place};
use rstest::rstest;
use tagnom::{Dialect, ErrorKind, Event, json, xml};

/// Plays its steps, one for each `read`, and counts them.
struct Script<'a>(std::vec::IntoIter<io::Result<&'a str>>, &'a Cell<usize>);

impl Read for Script<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.update(|count| count + 1);
        self.0.next().unwrap_or(Ok(""))?.as_bytes().read(buffer)
    }
}

#[rstest]
#[case(Dialect::Json, r#"{"a": [1, "x"]}"#)]
#[case(Dialect::Jinxml, "<a k='v'>1 n: 'x'</a>")]
#[case(Dialect::Mark, "{a k:1 'x' {b}}")]
#[case(Dialect::Minixml, "<a k='v'>x<b/></a>")]
#[case(Dialect::Xml, "<a k='v'>x<![CDATA[y]]></a>")]
fn a_record_comes_with_its_last_byte(#[case] dialect: Dialect, #[case] record: &str) {
    let (reads, (start, last)) = (Cell::new(0), record.split_at(record.len() - 1));
    let steps = vec![Ok(record), Ok("\n"), Ok(start), Ok(last)];
    let mut reader = dialect.options().stream(Script(steps.into_iter(), &reads)).many();
    for due in [1, 4] {
        reader.next_event().unwrap();
        assert_eq!(
            (reader.take_subtree().unwrap(), reads.get()),
            (dialect.parse(record).unwrap(), due)
        );
    }
    assert_eq!(reader.next_event().unwrap(), None);
}

#[test]
fn a_long_record_comes_with_its_last_byte_too() {
    let (reads, piece) = (Cell::new(0), "x".repeat(4096));
    let steps: Vec<_> = ["[\""].into_iter().chain([&*piece; 500]).chain(["\"]"]).map(Ok).collect();
    let mut reader = json::stream(Script(steps.into_iter(), &reads)).many();
    reader.next_event().unwrap();
    assert_eq!(
        (reader.take_subtree().unwrap().root().text().len(), reads.get()),
        (500 * 4096, 502)
    );
}

#[test]
fn interruptions_are_retried_and_other_failures_reported() {
    let reads = Cell::new(0);
    let steps = vec![
        Ok("[1,"),
        Err(io::ErrorKind::Interrupted.into()),
        Ok("2,"),
        Err(io::Error::other("cable")),
    ];
    let error = json::stream(Script(steps.into_iter(), &reads)).finish().unwrap_err();
    assert_eq!((error.kind(), error.message(), reads.get()), (ErrorKind::Io, "cable", 4));
}

#[test]
fn errors_point_into_text_that_is_long_gone() {
    let filler = "<i>é</i>\r\n".repeat(50_000);
    let cut_off = format!("<a>\n <b>{filler}");
    assert_eq!(place(&xml::stream(cut_off.as_bytes()).finish().unwrap_err()), "Unclosed 2:2");
    let error = xml::stream((cut_off + "</c>").as_bytes()).finish().unwrap_err();
    assert_eq!(
        (place(&error), error.related_span().unwrap().range()),
        ("MismatchedTag 50002:3".into(), 6..7)
    );
}

#[rstest]
#[case(Dialect::Json, "[\"", "x", "\"]")]
#[case(Dialect::Jinxml, "[/*", "x", "*/]")]
#[case(Dialect::Mark, "{a ", "'x' ", "}")]
#[case(Dialect::Mark, "{a k:1 ", "'x' ", "}")]
#[case(Dialect::Minixml, "<a>", "&lt;", "</a>")]
#[case(Dialect::Xml, "<a b='", "x", "'/>")]
fn a_token_over_the_limit_is_refused(
    #[case] dialect: Dialect,
    #[case] start: &str,
    #[case] part: &str,
    #[case] end: &str,
) {
    let text = [start, &part.repeat(5000), end].concat();
    let read = |limit: usize| {
        dialect.options().stream(Pieces(text.as_bytes(), 100)).max_token(limit).finish()
    };
    assert_eq!(read(30_000).map_err(|error| error.kind()), Ok(()));
    let error = read(1000).unwrap_err();
    assert!(
        error.kind() == ErrorKind::TokenLimit && error.to_string().contains("max_token"),
        "{error}"
    );
}

#[test]
fn subtrees_are_skipped_or_taken_with_their_namespaces() {
    let text = "<a xmlns:p='u' xmlns='d'>\n<skip><p:b/></skip>\n<p:b k='1'>x</p:b></a>";
    let mut reader = xml::stream(Pieces(text.as_bytes(), 5));
    let mut taken = Vec::new();
    while let Some((event, _)) = reader.next_event().unwrap() {
        match event {
            Event::StartElement(name) if name.as_str() == "skip" => reader.skip_subtree().unwrap(),
            Event::StartElement(name) if name.namespace() == Some("u") => {
                taken.push(reader.take_subtree().unwrap())
            }
            _ => {}
        }
    }
    let [record] = &taken[..] else { panic!("{taken:?}") };
    assert_eq!(xml::write(record).unwrap(), r#"<p:b k="1" xmlns:p="u">x</p:b>"#);
    assert_eq!(
        (&text[record.root().span()], record.root().position().unwrap().line),
        ("<p:b k='1'>x</p:b>", 3)
    );
}

#[cfg(feature = "serde")]
#[test]
fn records_are_read_into_types() {
    let mut reader = json::stream("[1]\n[2, \"x\"]\n[3]".as_bytes()).many();
    let mut outcomes = Vec::new();
    while reader.next_event().unwrap().is_some() {
        outcomes.push(reader.deserialize_subtree::<Vec<u8>>().map_err(|error| place(&error)));
    }
    assert_eq!(outcomes, [Ok(vec![1]), Err("Data 2:5".into()), Ok(vec![3])]);
}

#[test]
fn a_str_is_not_copied() {
    let text = r#"["abc"]"#;
    let mut reader = json::reader(text);
    reader.next_event().unwrap();
    let Some((Event::String(found), _)) = reader.next_event().unwrap() else { panic!() };
    assert_eq!(found.as_ptr(), text[2..].as_ptr());
}

#[test]
fn many_values_may_be_none() {
    for dialect in Dialect::ALL {
        assert_eq!(events(dialect.options().reader(" \n").many()), Ok(vec![]));
    }
}

#[test]
fn a_name_that_comes_late_is_refused_clearly() {
    let options = tagnom::jinxml::Options::new().edition(tagnom::jinxml::Edition::Draft);
    assert_eq!(place(&options.reader("<+></a>").next_event().unwrap_err()), "Unsupported 1:2");
}

/// Gives one byte at a time, and times out before each.
struct Slow<'a>(&'a [u8], bool);

impl std::io::Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            Err(std::io::ErrorKind::TimedOut.into())
        } else {
            self.0.read(&mut buffer[..1])
        }
    }
}

fn patiently<T>(mut call: impl FnMut() -> Result<T, tagnom::Error>) -> T {
    loop {
        match call() {
            Err(error) if error.kind() == tagnom::ErrorKind::Io => {}
            result => return result.unwrap(),
        }
    }
}

#[test]
fn a_record_goes_on_after_a_timeout() {
    let text = br#"{"a": [[1], 2], "b": {"c": [3]}, "d": [[4]]}"#;
    let mut reader = tagnom::json::stream(Slow(text, false));
    let next = |reader: &mut tagnom::Reader<'_>| {
        patiently(|| reader.next_event().map(|event| event.is_some()))
    };
    assert!(next(&mut reader) && next(&mut reader));
    let record = patiently(|| reader.take_subtree());
    assert_eq!(
        (format!("{:?}", record.root()), record.root().span().range()),
        ("[[1], 2]".into(), 6..14)
    );
    assert!(next(&mut reader));
    patiently(|| reader.skip_subtree());
    assert!(next(&mut reader));
    #[cfg(feature = "serde")]
    assert_eq!(patiently(|| reader.deserialize_subtree::<Vec<Vec<u8>>>()), [[4]]);
}
