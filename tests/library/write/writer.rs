//! The streaming writer, the writers' options, and the look-ups that editing needs.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "mark",
    feature = "serde",
    feature = "std",
    feature = "xml"
))]

use std::cell::Cell;

use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::{
    Dialect, Document, Element, EmptyElements, ErrorKind, Event, LineEnd, Object, json, xml,
};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Order {
    note: String,
    sizes: Vec<u32>,
    #[serde(rename = "@id")]
    id: usize,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Export<L> {
    #[serde(rename = "@xmlns:p")]
    namespace: String,
    #[serde(rename = "p:order")]
    orders: L,
}

fn orders() -> impl Iterator<Item = Order> {
    (0..6000).map(|id| Order {
        id,
        note: "<é>".into(),
        sizes: if id == 9 { (0..9000).collect() } else { vec![1, 2] },
    })
}

/// Notes how much had been written when the last order was made.
struct Watched<'a>(&'a Cell<usize>, &'a Cell<usize>);

impl Serialize for Watched<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(orders().inspect(|_| self.1.set(self.0.get())))
    }
}

struct Counted<'a>(Vec<u8>, &'a Cell<usize>);

impl std::io::Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.1.set(self.1.get() + bytes.len());
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[rstest]
fn long_output_streams_and_equals_that_of_write(
    #[values(0, 1, 2, 3, 4)] dialect: usize,
    #[values(false, true)] pretty: bool,
) {
    let options = Dialect::ALL[dialect].options().pretty(pretty);
    let (written, early) = (Cell::new(0), Cell::new(0));
    let mut output = Counted(Vec::new(), &written);
    options
        .to_writer(
            &mut output,
            &Export { namespace: "u".into(), orders: Watched(&written, &early) },
        )
        .unwrap();
    assert!(early.get() > written.get() / 2);
    let text = String::from_utf8(output.0).unwrap();
    assert!(options.from_str::<Export<Vec<Order>>>(&text).unwrap().orders.into_iter().eq(orders()));
    assert!(options.write(&options.parse(&text).unwrap()).unwrap() == text);

    let (mut reader, mut writer) = (options.reader(&text), options.writer(Vec::new()));
    while let Some((event, _)) = reader.next_event().unwrap() {
        writer.event(event).unwrap();
    }
    assert!(writer.finish().unwrap() == text.as_bytes());
}

#[test]
fn an_attribute_may_follow_a_long_list() {
    let text = xml::to_string(&orders().nth(9)).unwrap();
    assert_eq!(xml::from_str::<Order>(&text).ok(), orders().nth(9));
}

#[test]
fn a_writer_mixes_events_nodes_and_values() {
    let source = xml::parse("<a xmlns:p='u'><p:b/></a>").unwrap();
    let mut writer = xml::Options::new().writer(Vec::new());
    assert_eq!(writer.event(Event::End).unwrap_err().kind(), ErrorKind::Structure);
    writer.event(Event::StartElement(tagnom::Name::new("all", Default::default()))).unwrap();
    writer.node(source.root().child(0).unwrap()).unwrap();
    writer.flush().unwrap();
    writer.serialize(&Order { id: 1, note: "n".into(), sizes: vec![] }).unwrap();
    writer.event(Event::End).unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        br#"<all><p:b xmlns:p="u"/><Order id="1"><note>n</note></Order></all>"#
    );

    let mut lines = json::Options::new().writer(Vec::new()).many();
    [[1], [2]].iter().for_each(|record| lines.serialize(record).unwrap());
    assert_eq!(lines.finish().unwrap(), b"[1]\n[2]\n");

    let mut refusing = json::Options::new().writer(Vec::new());
    refusing.event(Event::Pragma("p")).unwrap();
    assert_eq!(refusing.finish().unwrap_err().kind(), ErrorKind::Unwritable);
}

#[test]
fn options_shape_the_output() {
    let document = xml::parse("<a><s>x]]&gt;\ny</s><e/></a>").unwrap();
    let options =
        xml::Options::new().pretty(true).indent("\t").line_end(LineEnd::CrLf).final_newline(true);
    let text = options
        .declaration(true)
        .empty_elements(EmptyElements::Expanded)
        .cdata(["s"])
        .write(&document)
        .unwrap();
    assert_eq!(
        text,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<a>\r\n\t<s><![CDATA[x]]]]><![CDATA[>\r\ny]]></s>\r\n\t<e></e>\r\n</a>\r\n"
    );
    assert_eq!(xml::parse(&text).unwrap().root().element("s"), document.root().element("s"));
    assert_eq!(json::Options::new().final_newline(true).to_string(&[1]).unwrap(), "[1]\n");
    assert_eq!(
        json::Options::new().pretty(true).indent("x").to_string(&1).unwrap_err().kind(),
        ErrorKind::Unwritable
    );
}

#[test]
fn keys_are_found_through_edits_of_a_large_object() {
    let mut document = Document::new(Object::new());
    let root = document.root().id();
    for (round, key) in (0..3000).map(|round| (round, (round * 7 % 500).to_string())) {
        match round % 5 {
            0 => drop(document.remove_entry(root, &(round % 499).to_string()).unwrap()),
            1 => drop(document.append_entry(root, &key, round).unwrap()),
            2 => document.set_key(document.root().child(0).unwrap().id(), &key).unwrap(),
            3 => drop(document.set_entry(root, &key, Object::new().entry("in", round)).unwrap()),
            _ => drop(document.set_entry(root, &key, "é".repeat(round % 9)).unwrap()),
        }
        let searched = document.root().children().rfind(|entry| entry.key() == Some(&key));
        assert_eq!(
            document.root().get(&key).map(|entry| entry.id()),
            searched.map(|entry| entry.id())
        );
    }
}

#[rstest]
fn a_node_from_mixed_content_is_not_indented(
    #[values(
        "<p>say {}</p>",
        "<p xml:space='preserve'>{}</p>",
        "<p xmlns:q='u'>say <u>{}</u></p>"
    )]
    around: &str,
    #[values("<i>re</i><i>do</i>", "\n<i/>\n")] content: &str,
    #[values(1, 20_000)] repeats: usize,
    #[values(false, true)] is_copied: bool,
) {
    let word = format!("<b>{}</b>", content.repeat(repeats));
    let text = around.replace("{}", &word);
    let source = xml::parse(&text).unwrap();
    let node = source.root().descendants().find(|node| node.name() == Some("b")).unwrap();
    let mut copy = xml::parse("<list/>").unwrap();
    copy.append(copy.root().id(), node).unwrap();

    let mut writer = xml::Options::new().pretty(true).writer(Vec::new());
    writer.node(if is_copied { copy.root() } else { node }).unwrap();
    let written = String::from_utf8(writer.finish().unwrap()).unwrap();
    let expected = if is_copied { format!("<list>\n  {word}\n</list>") } else { word };
    assert!(written.trim_end() == expected, "{written:.200}");
}

#[test]
fn small_conveniences() {
    let mut document = xml::parse("<!DOCTYPE a><!--c--><a n=' 3 '>x<b/></a>").unwrap();
    let root = document.root();
    assert_eq!((root.pointer("/@n").unwrap().parse::<u8>().unwrap(), root.child_count()), (3, 2));
    assert_eq!(root.parse::<String>().unwrap_err().column(), 21);
    let id = root.id();
    for text in ["ééé", "x", "a longer text", "€"] {
        document.set_text(id, text).unwrap();
        assert_eq!(
            document.compacted().to_string(),
            format!("<!DOCTYPE a><!--c--><a n=\" 3 \">{text}</a>")
        );
    }
    assert_eq!(Document::new(Element::new("e").attribute("k", 1)).root().to_string(), "{e k:1}");
}

#[cfg(feature = "miette")]
#[test]
fn an_error_is_a_diagnostic() {
    let error = xml::parse("<a></A>").unwrap_err();
    let labels: Vec<usize> =
        miette::Diagnostic::labels(&error).unwrap().map(|label| label.offset()).collect();
    assert_eq!(labels, [5, 1]);
}

#[rstest]
#[case("(1, 2)")]
#[case("([1, 2], <a (3, 4)>)")]
fn a_list_of_mark_can_be_cut_before_its_second_item(#[case] text: &str) {
    let options = tagnom::mark::Options::new().edition(tagnom::mark::Edition::V1_0);
    let (mut reader, mut writer) = (options.reader(text), options.writer(Vec::new()));
    while let Some((event, _)) = reader.next_event().unwrap() {
        writer.event(event).and_then(|()| writer.flush()).unwrap();
    }
    assert_eq!(
        options.parse_bytes(&writer.finish().unwrap()).unwrap(),
        options.parse(text).unwrap()
    );

    let mut writer = options.writer(Vec::new());
    for event in [Event::StartList, Event::Bool(true)] {
        writer.event(event).and_then(|()| writer.flush()).unwrap();
    }
    writer.event(Event::End).unwrap();
    assert_eq!(writer.flush().unwrap_err().kind(), ErrorKind::Unwritable);
}
