//! What the tests and the fuzz targets share.

#![allow(dead_code)]

pub mod edits;

use tagnom::{Document, Error, Options, Reader};

pub fn place(error: &Error) -> String {
    format!("{:?} {}:{}", error.kind(), error.line(), error.column())
}

/// The top-level nodes, or the error's kind and place.
pub fn show(result: &Result<Document<'_>, Error>) -> String {
    match result {
        Ok(document) => {
            document.nodes().map(|node| format!("{node:?}")).collect::<Vec<_>>().join(" ")
        }
        Err(error) => place(error),
    }
}

/// [`show`], having checked that a reader agrees and that the tree can be written.
pub fn outcome(options: impl Into<Options>, text: &str) -> String {
    let options = options.into();
    let result = options.parse(text);
    #[cfg(feature = "std")]
    assert_streams_alike(&options, text.as_bytes(), &[1, 3]);
    if let Ok(document) = &result {
        assert_reads_back(&options, document);
    }
    show(&result)
}

pub fn hint(result: Result<Document<'_>, Error>) -> String {
    result.unwrap_err().hint().unwrap_or_default().into()
}

/// The writer takes the tree, the text reads back equal, and the pretty form is stable.
pub fn assert_reads_back(options: &Options, document: &Document<'_>) {
    let text = options.write(document).unwrap();
    assert_eq!(&options.parse(&text).unwrap(), document, "{text:?}");
    let options = options.clone().pretty(true);
    let pretty = options.write(document).unwrap();
    assert_eq!(options.write(&options.parse(&pretty).unwrap()).unwrap(), pretty);
}

/// Gives its bytes in pieces of one size.
pub struct Pieces<'a>(pub &'a [u8], pub usize);

impl std::io::Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let size = self.1.min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

/// Every event with its span, or the error with its place.
pub fn events(mut reader: Reader<'_>) -> Result<Vec<String>, String> {
    let mut events = Vec::new();
    while let Some((event, span)) = reader.next_event().map_err(|error| fully(&error))? {
        events.push(format!("{event:?} {span:?}"));
    }
    Ok(events)
}

fn fully(error: &Error) -> String {
    format!("{} {:?} {:?} {}", place(error), error.span(), error.related_span(), error.message())
}

/// Streams agree with `parse_bytes`, with recovery and without.
#[cfg(feature = "std")]
pub fn assert_streams_alike(options: &Options, bytes: &[u8], sizes: &[usize]) {
    #[cfg(feature = "recovery")]
    assert_recovers(options, bytes, sizes);
    assert_pieces_read_alike(options, bytes, sizes);
}

/// In pieces of any of these sizes a stream gives the same events, and the verdict of `parse_bytes`.
#[cfg(feature = "std")]
pub fn assert_pieces_read_alike(options: &Options, bytes: &[u8], sizes: &[usize]) {
    // A stream of mini-XML is taken for UTF-8 at its first such character, before a bad byte shows.
    let starts_as_utf8 =
        str::from_utf8(bytes).is_err_and(|error| !bytes[..error.valid_up_to()].is_ascii());
    if starts_as_utf8 && format!("{options:?}").contains("Minixml") {
        return;
    }
    let whole = events(options.stream(bytes));
    let parsed = options.parse_bytes(bytes).map_err(|error| fully(&error));
    let context = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    let has_late_name = whole.as_ref().is_err_and(|error| error.contains("`<+>` that takes"));
    if !has_late_name {
        assert_eq!(whole.as_ref().err(), parsed.as_ref().err(), "{context:?}");
    }
    assert_eq!(
        options.stream(bytes).finish().map_err(|error| fully(&error)).err(),
        parsed.err(),
        "{context:?}"
    );
    for &size in sizes {
        assert_eq!(
            events(options.stream(Pieces(bytes, size))),
            whole,
            "pieces of {size}: {context:?}"
        );
    }
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Runs `work` on a stack of 2 MB.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

/// The same cases on every run. `PROPTEST_CASES` asks for more.
#[cfg(test)]
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// With recovery, a text and a stream have errors exactly if `parse_bytes` has one, and the tree is whole.
#[cfg(all(feature = "recovery", feature = "std"))]
pub fn assert_recovers(options: &Options, bytes: &[u8], sizes: &[usize]) {
    let context = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    let is_good = options.parse_bytes(bytes).is_ok();
    let (tree, errors) = options.parse_bytes_recovering(bytes).into_parts();
    assert_eq!(errors.is_empty(), is_good, "{context:?}");
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{context:?}");
    assert!(
        errors.iter().all(|error| error.line() > 0 || error.span().end == 0),
        "{context:?} {errors:?}"
    );
    for node in tree.iter().flat_map(|tree| tree.root().descendants()) {
        let (span, outer) = (node.span(), node.parent().map_or(node.span(), tagnom::Node::span));
        assert!(
            is_good
                || (outer.start <= span.start && span.start <= span.end && span.end <= outer.end),
            "{context:?} {node:?}"
        );
    }
    for &size in sizes {
        let is_good = options.stream(Pieces(bytes, size)).finish().is_ok();
        assert_eq!(
            options.stream(Pieces(bytes, size)).recovering().finish().is_ok(),
            is_good,
            "{context:?}"
        );
    }
}
