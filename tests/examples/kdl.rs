//! `examples/kdl`, and with it all that an outside format can do.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "preserve",
    feature = "recovery",
    feature = "serde",
    feature = "tokio",
    feature = "xpath"
))]

#[path = "../../examples/kdl/commands.rs"]
mod commands;
#[path = "../../examples/kdl/format.rs"]
mod format;
#[path = "../../examples/kdl/tokens.rs"]
mod tokens;
#[path = "../../examples/kdl/write.rs"]
mod write;

use std::path::Path;

use crate::common::{Pieces, events, place};
use format::options;
use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::{Document, Element, Event, LineEnd, Name, Span};

#[test]
#[ignore = "needs the public suites"]
fn the_suite_passes_whole_and_cut_at_every_byte() {
    let folder = Path::new(&std::env::var_os("TAGNOM_TEST_DATA").unwrap()).join("kdl");
    let mut failures = Vec::new();
    let files: Vec<_> =
        std::fs::read_dir(folder.join("input")).unwrap().map(Result::unwrap).collect();
    for file in &files {
        let bytes = std::fs::read(file.path()).unwrap();
        let expected =
            std::fs::read_to_string(folder.join("expected_kdl").join(file.file_name())).ok();
        let printed = options().parse_bytes(&bytes).and_then(commands::normal_form);
        if printed.as_ref().ok() != expected.as_ref() {
            failures.push(format!("{:?}: {printed:?}, not {expected:?}", file.file_name()));
        }
        let whole = events(options().stream(&bytes[..]));
        assert_eq!(whole.is_ok(), options().parse_bytes(&bytes).is_ok());
        assert_eq!(events(options().stream(Pieces(&bytes, 1))), whole, "{:?}", file.file_name());
        for cut in 0..bytes.len() {
            let (head, tail) = bytes.split_at(cut);
            assert_eq!(
                events(options().stream(std::io::Read::chain(head, tail))),
                whole,
                "{:?} at {cut}",
                file.file_name()
            );
        }
        assert_eq!(options().parse_bytes_recovering(&bytes).errors().is_empty(), whole.is_ok());
    }
    assert_eq!((files.len(), failures.join("\n")), (336, String::new()));
}

#[test]
fn attributes_come_first_and_spans_are_whole() {
    let text = "(t)node 1 key=(u8)2 \"x\" { a; } // c\n";
    let document = options().parse(text).unwrap();
    let node = document.root().element("node").unwrap();
    assert_eq!(format!("{node:?}"), r#"<node @(): ["t"], @key: {u8: 2}, 1, "x", <a>>"#);
    assert_eq!((&text[node.span()], &text[node.name_span().unwrap()]), (&text[..30], "node"));
}

#[rstest]
#[case("a 1x\nb k=\nc \"\\q\" { d 1=2; e }\nf \"open\ng", &["InvalidNumber 1:3", "Unexpected 2:5", "InvalidEscape 3:4", "InvalidName 3:12", "InvalidCharacter 4:8"])]
#[case("}\na true", &["Unexpected 1:1", "Unexpected 2:3"])]
#[case("a {\n  b 0x\n", &["Unclosed 1:1", "InvalidNumber 2:5"])]
fn every_error_is_found(#[case] text: &str, #[case] expected: &[&str]) {
    let errors = options().stream(Pieces(text.as_bytes(), 1)).recovering().finish().unwrap_err();
    assert_eq!(errors.all().map(place).collect::<Vec<_>>(), expected);
    assert_eq!(options().parse_recovering(text).errors().len(), expected.len());
}

#[rstest]
#[case(
    "// c\r\nx 0x1 { port /*p*/ 0x10 k=1 /-2 3 }\r\n",
    "// c\r\nx 0x1 { port /*p*/ \"a b\" k=1 /-2 3 }\r\n"
)]
#[case("port k=1 (u8) 5\nport 6", "port k=1 (u8) \"a b\"\nport 6")]
#[case("port  k=1 {\n\tz\n}", "port \"a b\"  k=1 {\n\tz\n}")]
#[case("port #\"\"\"\n  x\n  \"\"\"#;", "port \"a b\";")]
fn setting_changes_no_other_byte(#[case] text: &str, #[case] expected: &str) {
    let saved = commands::set(options().parse(text).unwrap(), "port", "a b").unwrap();
    assert_eq!(String::from_utf8(saved).unwrap(), expected);
}

#[test]
fn nodes_come_and_go_with_their_lines() {
    let mut document =
        options().parse("a {\r\n\tb 1 // one\r\n\tc 0x2 // two\r\n}\r\nd\r\n").unwrap();
    let [a, d] = ["a", "d"].map(|name| document.root().element(name).unwrap());
    let (a, b, d) = (a.id(), a.element("b").unwrap().id(), d.id());
    document.remove(b).unwrap();
    document.append(a, Element::new("e").attribute("k", true).child(Element::new("f"))).unwrap();
    document.rename(d, "d d").unwrap();
    let expected = "a {\r\n\tc 0x2 // two\r\n\te k=#true {\r\n\t\tf\r\n\t}\r\n}\r\n\"d d\"\r\n";
    assert_eq!(options().write_preserving(&document).unwrap(), expected);
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Server {
    host: String,
    port: Vec<u16>,
    tls: Option<Tls>,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Tls {
    verify: bool,
}

#[test]
fn structs_are_read_and_written() {
    let server =
        Server { host: "a b".into(), port: vec![80, 443], tls: Some(Tls { verify: true }) };
    let text = options().indent("\t").line_end(LineEnd::CrLf).to_string(&server).unwrap();
    assert_eq!(text, "host \"a b\"\r\nport 80\r\nport 443\r\ntls {\r\n\tverify #true\r\n}\r\n");
    assert_eq!(options().from_str::<Server>(&text).unwrap(), server);
    assert_eq!(
        options().from_str::<Server>("host \"a b\"; port 80 443; tls verify=#true").unwrap(),
        server
    );
    assert_eq!(options().from_str::<Server>("host a; port \"8\" \"0\"").unwrap().port, [8, 0]);
    let error = options().from_str::<Server>("host \"8\" \"0\"").unwrap_err();
    assert_eq!(place(&error), "Data 1:10");
}

#[test]
fn xpath_is_answered() {
    let document = options().parse("user al admin=#true\nuser bo").unwrap();
    let query = tagnom::xpath::XPath::new("/kdl/user[@admin = 'true']").unwrap();
    assert_eq!(query.evaluate(&document).unwrap().text(), "al");
}

#[test]
fn a_writer_passes_its_text_on_as_it_goes() {
    let mut out = Vec::new();
    let mut writer = options().writer(&mut out);
    writer.event(Event::StartElement(Name::new("kdl", Span::default()))).unwrap();
    let record = Document::new(Element::new("a").child(1));
    (0..50_000).for_each(|_| writer.node(record.root()).unwrap());
    drop(writer);
    assert!(out.len() > 100_000 && out.starts_with(b"a 1\na 1\n"));
    let long = Server { host: String::new(), port: vec![1; 50_000], tls: None };
    let mut out = Vec::new();
    options().to_writer(&mut out, &long).unwrap();
    assert_eq!(options().from_slice::<Server>(&out).unwrap(), long);
}

/// Calls every method that a dialect's `Options` and a format's have in common. `text` has a `b` of 1 and a comment.
macro_rules! has_all_methods {
    ($name:ident, $options:expr, $text:expr) => {
        #[tokio::test]
        async fn $name() {
            #[derive(Debug, Deserialize, PartialEq, Serialize)]
            struct Record {
                b: u8,
            }
            let (text, record) = ($text, Record { b: 1 });
            let options = $options
                .allow_duplicate_keys(true)
                .max_depth(9)
                .max_serde_depth(9)
                .max_errors(9)
                .trim_text(true);
            let options = options
                .encoding("utf-8".parse().unwrap())
                .pretty(true)
                .indent(" ")
                .line_end(LineEnd::CrLf)
                .final_newline(false);
            let document = options.parse(text).unwrap();
            assert_eq!(options.parse_bytes(text.as_bytes()).unwrap(), document);
            assert_eq!(options.parse_recovering(text).into_result().unwrap(), document);
            assert_eq!(
                options.parse_bytes_recovering(text.as_bytes()).into_result().unwrap(),
                document
            );
            assert_eq!(options.parser::<_, ()>()(text).unwrap().1, document);
            assert_eq!(options.lines(text.as_bytes()).next().unwrap().unwrap(), document);
            let mut count = 0;
            options.parse_into(text, &mut |_: Event<'_>, _: Span| count += 1).unwrap();
            assert_eq!(events(options.reader(text)).unwrap().len(), count);
            assert_eq!(events(options.stream(text.as_bytes())), events(options.reader(text)));
            assert!(options.async_stream(text.as_bytes()).next_event().await.unwrap().is_some());
            assert_eq!(options.push_reader().depth(), 0);

            let written = options.write(document.root()).unwrap();
            assert!(written.contains("\r\n") && options.parse(&written).unwrap() == document);
            let (mut direct, mut writer) = (Vec::new(), options.writer(Vec::new()));
            options.write_to(&mut direct, document.root()).unwrap();
            writer.node(document.root()).unwrap();
            assert_eq!([direct, writer.finish().unwrap()], [written.as_bytes(); 2]);
            assert_eq!(options.convert(&document).unwrap().document(), &document);
            assert_eq!(options.write_preserving(&document).unwrap(), text);
            assert_eq!(options.write_preserving_bytes(&document).unwrap(), text.as_bytes());

            assert_eq!(options.from_str::<Record>(text).unwrap(), record);
            assert_eq!(options.from_slice::<Record>(text.as_bytes()).unwrap(), record);
            assert_eq!(options.from_reader::<Record>(text.as_bytes()).unwrap(), record);
            assert_eq!(Record::deserialize(options.deserializer(text).unwrap()).unwrap(), record);
            assert!(options.clone().expect_root("other").from_str::<Record>(text).is_err());
            let mut out = Vec::new();
            options.to_writer(&mut out, &record).unwrap();
            assert_eq!(out, options.to_string(&record).unwrap().as_bytes());
        }
    };
}

has_all_methods!(
    a_dialect_has_all_methods,
    tagnom::jinxml::Options::new(),
    "<a> b: /* c */ 1 </a>"
);
has_all_methods!(a_format_has_all_methods, options(), "b /* c */ 1");
