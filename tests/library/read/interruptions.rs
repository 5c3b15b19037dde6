//! Flushes, time-outs, cancelled calls and input that is cut off lose nothing in silence.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "jsonpath",
    feature = "mark",
    feature = "minixml",
    feature = "serde",
    feature = "tokio",
    feature = "xml"
))]

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::task::Poll;

use proptest::prelude::*;
use rstest::rstest;
use tagnom::jsonpath::JsonPath;
use tagnom::{Dialect, ErrorKind, Event, Name, Options, Span, jinxml, json, mark, xml};

struct Socket<'a>(&'a RefCell<Vec<u8>>);

impl Write for Socket<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Documents with every kind of token.
fn samples() -> Vec<(Options, &'static str)> {
    let jinxml = |edition| jinxml::Options::new().edition(edition).into();
    let mark = |edition| mark::Options::new().edition(edition).into();
    vec![
        (
            Dialect::Json.options(),
            r#"{"a": [true, false, null, -2.5e+3, "\n\u00e9\ud83d\ude00é"], "b": {}}"#,
        ),
        (Dialect::Json.options(), "-1.5E-3"),
        (Dialect::Json.options(), "false"),
        (
            jinxml(jinxml::Edition::One),
            "#!x\n<a k='&amp;&#65;&\\n;' k+=\"\\&copy;\"> /*c*/ key : [true, 1e5], key +: <&/>, &: <e/> <!--c--> 's' // d\n null <?p?></a> // e",
        ),
        (jinxml(jinxml::Edition::Two), "[call (1, k : false), f <a='1'>(), g /*c*/ </>]"),
        (jinxml(jinxml::Edition::Draft), "[<a k='v'> word, k = 1 </>, true]"),
        (
            mark(mark::Edition::February2018),
            "{a k:-Infinity l:[NaN, +.5e1, null] /*c*/ 'x\\u00e9' {!p} {b} '''t'''} // e",
        ),
        (mark(mark::Edition::February2018), "-Infinity"),
        (
            mark(mark::Edition::V0_11),
            "{a k:[#AAAA], l:-Infinity m:[#~9jqo^~] (!p) 'x' /*c*/ {b}} // e",
        ),
        (
            mark(mark::Edition::V1_0),
            "<a k:-inf, l:[1.5n, t'2025-01-01', b'\\x00ff', -1e5], m:(1, true); \"x\\u0041\" <b> /*c*/> // e",
        ),
        (
            Dialect::Minixml.options(),
            "<?xml version='1.0' encoding='UTF-8' standalone='yes'?><!--c--><a k='&lt;'>&amp;<b/><!--d--></a><!--e-->",
        ),
        (
            Dialect::Xml.options(),
            "<?xml version='1.0' encoding='UTF-8' standalone='no'?><?xml-model a?><!DOCTYPE a PUBLIC 'p' 's' [<!ELEMENT a (#PCDATA|b)*><!ATTLIST a k CDATA #IMPLIED><!ENTITY % p ''>%p;<!ENTITY e '&#65;'><!--c-->]><a k='&e;' xmlns:n='u'>&amp;&#x41;&e;<![CDATA[x]]><n:b/><?p?></a><!--e--><?xml-s?>",
        ),
        (Dialect::Xml.options(), "<k>&amp;</k>"),
    ]
}

#[test]
fn every_prefix_is_good_or_cut_off() {
    let mut wrong = Vec::new();
    for (options, text) in samples() {
        options.parse(text).unwrap();
        for prefix in (0..text.len()).map(|length| &text.as_bytes()[..length]) {
            crate::common::assert_streams_alike(&options, prefix, &[1]);
            if let Err(error) = options.parse_bytes(prefix)
                && !matches!(error.kind(), ErrorKind::Unclosed | ErrorKind::UnexpectedEnd)
            {
                wrong.push(format!(
                    "{:?}: {error:?}",
                    String::from_utf8_lossy(&prefix[prefix.len().saturating_sub(20)..])
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[rstest]
#[case("[falx", ErrorKind::Unexpected)]
#[case("[fal]", ErrorKind::Unexpected)]
#[case("[007", ErrorKind::InvalidNumber)]
#[case("1 t", ErrorKind::Unexpected)]
fn a_misspelt_token_is_not_cut_off(#[case] text: &str, #[case] kind: ErrorKind) {
    assert_eq!(json::parse(text).unwrap_err().kind(), kind);
}

#[test]
fn a_flush_writes_a_whole_value() {
    let sent = RefCell::default();
    let mut writer = json::Options::new().final_newline(true).writer(Socket(&sent));
    writer.serialize(&[4, 5]).unwrap();
    writer.flush().unwrap();
    assert_eq!(*sent.borrow(), b"[4,5]");
    writer.finish().unwrap();
    assert_eq!(*sent.borrow(), b"[4,5]\n");
}

#[test]
fn a_flush_writes_a_start_tag() {
    let (sent, name) = (RefCell::default(), |text| Name::new(text, Span::default()));
    let mut writer = xml::Options::new().writer(Socket(&sent));
    for event in [Event::StartElement(name("s")), Event::Attribute(name("to")), Event::String("x")]
    {
        writer.event(event).unwrap();
    }
    writer.flush().unwrap();
    assert_eq!(*sent.borrow(), br#"<s to="x">"#);
    assert_eq!(
        writer.event(Event::Attribute(name("late"))).unwrap_err().kind(),
        ErrorKind::Structure
    );
    writer.event(Event::End).unwrap();
    writer.finish().unwrap();
    assert_eq!(*sent.borrow(), br#"<s to="x"></s>"#);
}

#[test]
fn a_refused_record_costs_no_other() {
    let sent = RefCell::default();
    let mut writer = json::Options::new().writer(Socket(&sent)).many();
    writer.serialize(&7.5).unwrap();
    assert_eq!(writer.serialize(&f64::INFINITY).unwrap_err().kind(), ErrorKind::Unwritable);
    assert_eq!(*sent.borrow(), b"7.5\n");
    assert!(writer.serialize(&[1.0, f64::NAN]).is_err());
    assert!(writer.node(xml::parse("<a/>").unwrap().root()).is_err());
    writer.serialize(&[8]).unwrap();
    writer.finish().unwrap();
    assert_eq!(*sent.borrow(), b"7.5\n[8]\n");
}

/// Gives one piece at each call, and a time-out for an empty one.
struct Halting<'a>(std::vec::IntoIter<&'a [u8]>);

impl Read for Halting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.next() {
            Some([]) => Err(io::ErrorKind::TimedOut.into()),
            piece => piece.unwrap_or_default().read(buffer),
        }
    }
}

fn halting(text: &str, at: usize) -> Halting<'_> {
    let (before, after) = text.as_bytes().split_at(at);
    Halting(vec![before, b"", after].into_iter())
}

#[test]
fn lines_and_matches_go_on_after_a_time_out() {
    let (text, query) = ("true\nfalse\n", JsonPath::new("$").unwrap());
    for at in 0..text.len() {
        let lines = json::Options::new().lines(halting(text, at));
        let values: Vec<_> = lines.flatten().map(|line| line.root().as_bool()).collect();
        assert_eq!(values, [Some(true), Some(false)]);
        let matches = query.stream(json::stream(halting(text, at)).many()).unwrap();
        assert_eq!(
            matches.flatten().map(|found| found.node().as_bool()).collect::<Vec<_>>(),
            values
        );
    }
}

#[test]
#[cfg(feature = "tokio")]
fn an_event_after_a_cancelled_subtree_is_an_error() {
    use tokio::io::AsyncWriteExt;

    tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap().block_on(async {
        let (mut near, far) = tokio::io::duplex(64);
        let mut reader = json::Options::new().async_stream(far);
        near.write_all(b"[10,20,").await.unwrap();
        reader.next_event().await.unwrap();
        assert!(
            tokio::time::timeout(std::time::Duration::ZERO, reader.take_subtree()).await.is_err()
        );
        near.write_all(b"30]").await.unwrap();
        assert_eq!(reader.next_event().await.unwrap_err().kind(), ErrorKind::Structure);
        assert_eq!(reader.take_subtree().await.unwrap().root().child_count(), 3);
    });
}

proptest! {
    #![proptest_config(crate::common::seeded(400))]

    #[test]
    fn flushes_do_not_change_what_is_written(index in 0..samples().len(), flushes: u64, pretty: bool) {
        let (options, text) = samples().swap_remove(index);
        let (options, mut events) = (options.pretty(pretty), Vec::new());
        let document = options.parse(text).unwrap();
        options.parse_into(text, &mut |event: Event<'_>, _| events.push(matches!(event, Event::Attribute(_)))).unwrap();
        let (mut writer, mut count) = (options.writer(Vec::new()), 0);
        options.parse_into(text, &mut |event: Event<'_>, _| {
            writer.event(event).unwrap();
            count += 1;
            let is_before_attribute = events.get(count) == Some(&true);
            if flushes >> (count % 64) & 1 == 1 && !is_before_attribute {
                writer.flush().unwrap();
            }
        }).unwrap();
        let written = String::from_utf8(writer.finish().unwrap()).unwrap();
        let again = options.parse(&written).unwrap();
        prop_assert_eq!(crate::common::edits::outline(&again), crate::common::edits::outline(&document), "{}", written);
        prop_assert_eq!(again.nodes().count(), document.nodes().count());
    }

    /// A call is left unfinished at some byte, and then any other follows.
    #[test]
    fn a_call_after_an_unfinished_one_loses_nothing_or_fails(
        index in 0..samples().len(), cut: prop::sample::Index, skipped in 1..6_usize, next in 0..2,
    ) {
        let (options, text) = samples().swap_remove(index);
        let all = crate::common::events(options.reader(text)).unwrap();
        let cut = cut.index(text.len());
        let (mut pushed, mut pulled) = (options.push_reader(), options.stream(halting(text, cut)));
        pushed.feed(&text.as_bytes()[..cut]);
        let mut whole = options.reader(text);
        let seen = (0..skipped).take_while(|_| matches!(pushed.next_event(), Ok(Poll::Ready(Some(_))))).count();
        for _ in 0..seen {
            whole.next_event().unwrap();
            pulled.next_event().unwrap();
        }
        if seen < skipped || !matches!(pushed.take_subtree(), Ok(Poll::Pending)) {
            return Ok(());
        }
        prop_assert_eq!(pulled.take_subtree().unwrap_err().kind(), ErrorKind::Io);
        pushed.feed(&text.as_bytes()[cut..]);
        pushed.end();
        if next == 0 {
            let record = whole.take_subtree().unwrap();
            prop_assert_eq!(&pulled.take_subtree().unwrap(), &record);
            prop_assert_eq!(pushed.take_subtree().unwrap(), Poll::Ready(record));
        } else {
            let shown = |(event, span): (Event<'_>, Span)| format!("{event:?} {span:?}");
            if let Ok(Poll::Ready(event)) = pushed.next_event() {
                prop_assert_eq!(event.map(shown), all.get(seen).cloned());
            }
            if let Ok(event) = pulled.next_event() {
                prop_assert_eq!(event.map(shown), all.get(seen).cloned());
            }
        }
    }
}
