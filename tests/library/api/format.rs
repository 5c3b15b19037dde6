//! Formats that stand on the public trait.

#![cfg(all(feature = "std", feature = "serde", feature = "json"))]

#[path = "../../../examples/csv/format.rs"]
mod csv_format;
use std::collections::BTreeMap;

use crate::common::{Pieces, events, place, seeded, show, utf16};
use csv_format::Csv;
use proptest::prelude::*;
use rstest::rstest;
use serde::Deserialize;
use tagnom::combinators::{line_break, line_comment, symbol};
use tagnom::format::{Cursor, Format, Input, Latest, Options};
use tagnom::nom::bytes::complete::{tag, take_till, take_till1, take_until};
use tagnom::nom::{Parser, branch::alt, combinator::opt, multi::many0_count};
use tagnom::{Error, ErrorKind, Event, Number, combinators, format};

/// Written with nom's `complete` parsers, and with no thought for streams.
#[derive(Clone)]
struct Ini(bool);

impl Format for Ini {
    const IS_ALL_TEXT: bool = true;

    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match (cursor.container(), cursor.latest()) {
            (None, Latest::Nothing) => return cursor.give(Event::StartObject),
            (None, _) => return cursor.finish(),
            _ => cursor.read(many0_count(alt((line_break, line_comment(";")))))?,
        };
        if matches!(cursor.peek()?, None | Some(b'[')) && std::mem::take(&mut self.0) {
            cursor.give(Event::End)?;
        }
        if cursor.peek()?.is_none() {
            return cursor.give(Event::End);
        }
        if cursor.read(symbol("[")).is_ok() {
            let name = cursor.read(take_until("]"))?;
            cursor.give(Event::Key(cursor.name(name.as_str())))?;
            cursor.read(tag("]"))?;
            self.0 = true;
            return cursor.give(Event::StartObject);
        }
        let key = cursor.read(take_till1(|next| next == '=' || next == '\n'))?;
        cursor.give(Event::Key(cursor.name(key.as_str())))?;
        cursor.read((symbol("="), opt(tag(">>"))))?;
        let value =
            cursor.read(take_till(|next| next == '\n').map(|text: Input<'a>| text.as_str()))?;
        cursor.give(Event::String(value))
    }
}

#[rstest]
#[case("a=1\n; c\n[db]\nport=>>5432\n[e]", r#"{a: "1", db: {port: "5432"}, e: {}}"#)]
#[case("a=1\n[b]\na=2\na=3\n", "DuplicateKey 4:1")]
#[case("[b]\nwrong\n", "Unexpected 2:6")]
fn a_step_needs_no_thought_for_streams(#[case] text: &str, #[case] expected: &str) {
    let options = Options::new(Ini(false));
    assert_eq!(show(&options.parse(text)), expected);
    for size in 1..9 {
        assert_eq!(
            events(options.stream(Pieces(text.as_bytes(), size))),
            events(options.reader(text))
        );
    }
}

#[test]
fn text_fits_any_scalar() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Limits {
        pool: u8,
        label: String,
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct Database<'a> {
        host: &'a str,
        port: u16,
        tls: bool,
        wait: Option<f32>,
        #[serde(flatten)]
        limits: Limits,
    }
    let text = "[db]\nhost=007\nport=5432\ntls=true\nwait=\npool=4\nlabel=1";
    let read: BTreeMap<&str, Database<'_>> = Options::new(Ini(false)).from_str(text).unwrap();
    let limits = Limits { pool: 4, label: "1".into() };
    assert_eq!(read["db"], Database { host: "007", port: 5432, tls: true, wait: None, limits });
    assert_eq!(Options::new(Ini(false)).to_string(&1).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[derive(Clone)]
struct Script(&'static [Event<'static>], bool);

impl Format for Script {
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        self.0.iter().try_for_each(|&event| cursor.give(event))?;
        if self.1 { cursor.finish() } else { Ok(()) }
    }
}

#[rstest]
#[case(Script(&[Event::End], true), ErrorKind::Structure)]
#[case(Script(&[Event::Null, Event::Null], true), ErrorKind::Structure)]
#[case(Script(&[Event::StartObject, Event::Null], true), ErrorKind::Structure)]
#[case(Script(&[Event::StartArray], true), ErrorKind::Structure)]
#[case(Script(&[Event::StartArray, Event::StartArray], false), ErrorKind::DepthLimit)]
#[case(Script(&[Event::Comment("for ever")], false), ErrorKind::Structure)]
#[case(Script(&[], false), ErrorKind::Structure)]
#[case(Script(&[], true), ErrorKind::UnexpectedEnd)]
fn misuse_is_an_error(#[case] script: Script, #[case] kind: ErrorKind) {
    let options = Options::new(script);
    assert_eq!(options.parse("").unwrap_err().kind(), kind);
    assert_eq!(options.stream(&b""[..]).finish().unwrap_err().kind(), kind);
}

#[test]
fn csv_rows_stream_into_structs() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Row {
        name: String,
        count: Option<u32>,
    }
    let bytes = utf16("\u{FEFF}count;name\r\n2;\"a;\"\"b\"\r;007\nx;y\n", u16::to_le_bytes);
    let mut reader = Options::new(Csv::new(";", true)).stream(Pieces(&bytes, 3));
    reader.next_event().unwrap();
    let mut next =
        || reader.next_event().map(drop).and_then(|()| reader.deserialize_subtree::<Row>());
    assert_eq!(next().unwrap(), Row { name: "a;\"b".into(), count: Some(2) });
    assert_eq!(next().unwrap(), Row { name: "007".into(), count: None });
    assert_eq!(place(&next().unwrap_err()), "Data 4:1");
}

#[rstest]
#[case("", "[]")]
#[case("a\n\n,", r#"[["a"], [""], ["", ""]]"#)]
#[case("a\n\"b", "Unclosed 2:1")]
#[case("a\"b", "Unexpected 1:2")]
#[case("\"a\"b", "Unexpected 1:4")]
fn csv_is_strict(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(show(&Options::new(Csv::new(",", false)).parse(text)), expected);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn csv_reads_what_the_csv_crate_writes(rows in prop::collection::vec(prop::collection::vec("[a;,\"\r\n\t é\0]{0,4}", 1..4), 0..4), end in 0..3_usize) {
        let end = [csv::Terminator::CRLF, csv::Terminator::Any(b'\n'), csv::Terminator::Any(b'\r')][end];
        let mut writer = csv::WriterBuilder::new().flexible(true).delimiter(b';').terminator(end).from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let options = Options::new(Csv::new(";", false)).encoding("utf-8".parse().unwrap());
        prop_assert_eq!(options.from_str::<Vec<Vec<String>>>(&text).unwrap(), rows);
        prop_assert_eq!(events(options.stream(Pieces(text.as_bytes(), 1))), events(options.reader(&text)));
    }
}

#[cfg(feature = "xml")]
#[test]
fn adapters_take_a_deserializer() {
    #[derive(Debug, Deserialize)]
    struct Server {
        port: Vec<u16>,
    }
    let mut ignored = Vec::new();
    let deserializer = tagnom::json::deserializer(r#"{"port": [80], "typo": 1}"#).unwrap();
    let server: Server =
        serde_ignored::deserialize(&deserializer, |path| ignored.push(path.to_string())).unwrap();
    let xml = tagnom::xml::deserializer("<s><port>1</port><other/></s>").unwrap();
    let _: Server = serde_ignored::deserialize(xml, |path| ignored.push(path.to_string())).unwrap();
    assert_eq!((server.port, ignored), (vec![80], vec!["typo".to_owned(), "other".into()]));

    let xml = tagnom::xml::deserializer("<s><port>1</port><port>x</port></s>").unwrap();
    assert_eq!(
        serde_path_to_error::deserialize::<_, Server>(xml).unwrap_err().path().to_string(),
        "port[1]"
    );

    let mut out = Vec::new();
    serde_transcode::transcode(deserializer, &mut serde_json::Serializer::new(&mut out)).unwrap();
    assert_eq!(out, br#"{"port":[80],"typo":1}"#);
}

/// Reads all that is left with one parser, and gives what that has made of it.
#[derive(Clone)]
struct Whole(for<'a> fn(Input<'a>) -> format::Parsed<'a, String>);

impl Format for Whole {
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        match cursor.latest() {
            Latest::Nothing => {
                cursor.read(self.0).and_then(|text| cursor.give(Event::String(&text)))
            }
            _ => cursor.read(tagnom::nom::combinator::rest).and_then(|_| cursor.finish()),
        }
    }
}

macro_rules! parsers_of_nom {
    ($($name:ident: $parser:expr, $text:expr;)+) => {$(
        #[test]
        fn $name() {
            #[allow(unused_imports)]
            use tagnom::nom::{bytes::complete::*, character::complete::*, combinator::*, multi::*, number::complete::{double, float, hex_u32, recognize_float, recognize_float_parts}};
            let options = Options::new(Whole(|input| $parser.map(|value| format!("{value:?}")).parse(input)));
            let on_str: tagnom::nom::IResult<&str, _, combinators::Fault<&str>> = $parser.parse($text);
            assert_eq!(options.parse($text).unwrap().root().as_str().unwrap(), format!("{:?}", on_str.unwrap().1));
            assert_eq!(events(options.stream(Pieces($text.as_bytes(), 1))), events(options.reader($text)));
        }
    )+};
}

parsers_of_nom! {
    nom_floats: (double, space1, float, space1, recognize_float, space1, recognize_float_parts), "1.5e3 -2 .5 3.25e1;";
    nom_integers: (i64, space1, u8, space1, hex_u32, space1, hex_digit1), "-12 7 fF a0;";
    nom_lengths: (alpha1, rest_len, length_data(u8)), "ab2cd and more";
    nom_escapes: (opt(escaped(alpha1, '\\', one_of("n"))), space1, escaped_transform(alpha1, '\\', value("-", tag("n")))), "a\\nb c\\nd;";
    nom_other_escapes: (escaped(alpha1, '%', one_of("n%")), space1, escaped_transform(alpha1, 'é', value("-", tag("n")))), "a%nb%% cénd;";
    nom_length_values: (length_value(u8, alpha1), complete(length_value(u8, rest)), opt(complete(length_value(u8, rest)))), "3abc4d ef9x";
    nom_lines: (not_line_ending, line_ending, tag_no_case("AB"), is_not(";"), is_a(";")), "x\r\nabc;;.";
    nom_searches: (take_until1("--"), take(2_usize), take_while_m_n(1, 3, char::is_numeric), many_till(anychar, eof)), "a-b--1234";
    nom_wrappers: (opt(complete(symbol("abc"))), consumed(alpha0), all_consuming(rest)), "abcd e";
}

#[cfg(feature = "preserve")]
#[test]
fn a_writer_of_whole_trees_is_enough_to_save() {
    #[derive(Clone)]
    struct Written(Ini);

    impl Format for Written {
        const IS_ALL_TEXT: bool = true;

        fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
            self.0.step(cursor)
        }

        fn write(&self, tree: tagnom::Tree<'_>, _: bool, out: &mut String) -> Result<(), Error> {
            for node in tree.root().children() {
                *out += &format!(
                    "{}={}\n",
                    node.key().unwrap(),
                    node.as_str().or(node.as_number().map(Number::as_str)).unwrap()
                );
            }
            Ok(())
        }
    }

    let options = Options::new(Written(Ini(false)));
    let mut document = options.parse("; c\na=>>1\n\nb=2\nc=3\n").unwrap();
    let root = document.root().id();
    document.set_entry(root, "a", 5).unwrap();
    document.remove_entry(root, "b").unwrap();
    document.append_entry(root, "d", "x").unwrap();
    assert_eq!(options.write_preserving(&document).unwrap(), "; c\na=>>5\n\nc=3\nd=x\n");
}
