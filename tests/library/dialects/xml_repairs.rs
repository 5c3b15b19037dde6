//! Repairs, a DTD of the caller's, other encodings, and the ordered form.

#![cfg(all(
    feature = "encodings",
    feature = "html",
    feature = "json",
    feature = "std",
    feature = "xml"
))]

use std::sync::{Arc, Mutex};

use crate::common::{Pieces, outcome, place};
use rstest::rstest;
use tagnom::xml::{Options, Repair, Resource};
use tagnom::{json, xml};

fn repairing() -> Options {
    Options::new().html_entities(true).entity("own", "<1>").lenient(true)
}

#[rstest]
#[case(
    "\n <?xml version='1.0'?><a k='x&y=&copy;'>&own; & &nbsp;&amp &#</a>",
    "<a @k: \"x&y=©\", \"<1> & \\u{a0}&amp &#\">"
)]
#[case(
    "<!DOCTYPE a [<!ENTITY copy 'c'><!ENTITY e '&reg;'>]><a k='&copy;&reg;'>&copy;&e;</a>",
    "<a @k: \"c®\", \"c®\">"
)]
#[case("<a>&unknown;</a>", "InvalidReference 1:4")]
#[case("<a>&#0;</a>", "InvalidReference 1:4")]
#[case("<!--c--><?xml version='1.0'?><a/>", "Unexpected 1:9")]
fn repairs(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(repairing(), text), expected);
}

#[test]
fn each_repair_is_reported_once() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let list = seen.clone();
    let options =
        repairing().on_repair(move |repair, span| list.lock().unwrap().push((repair, span.start)));
    options
        .stream(Pieces(b" <?xml version='1.0'?><a k='& &reg;' j=''>&own;</a>", 1))
        .finish()
        .unwrap();
    assert_eq!(
        *seen.lock().unwrap(),
        [
            (Repair::LeadingWhitespace, 0),
            (Repair::BareAmpersand, 28),
            (Repair::UndeclaredEntity, 30),
            (Repair::UndeclaredEntity, 42)
        ]
    );
}

#[test]
fn a_dtd_of_the_callers_replaces_the_external_one() {
    let options = Options::new()
        .validate(true)
        .dtd(Resource::new("own.dtd", "<!ELEMENT a (b)><!ELEMENT b EMPTY>"));
    for text in ["<!--c--><a><b/></a>", "<!DOCTYPE other SYSTEM 'http://example.org/x'><a><b/></a>"]
    {
        options.parse(text).unwrap();
        options.stream(Pieces(text.as_bytes(), 1)).finish().unwrap();
    }
    assert_eq!(place(&options.parse("<a></a>").unwrap_err()), "Validation 1:4");
    assert_eq!(
        Options::new()
            .validate(true)
            .parse("<!DOCTYPE a SYSTEM 'x'><a><b/><c/></a>")
            .unwrap_err()
            .all()
            .count(),
        1
    );
}

#[rstest]
#[case("CP932", b"\x82\xA0", "あ")]
#[case("CP936", b"\xD6\xD0", "中")]
#[case("CP949", b"\xB0\xA1", "가")]
#[case("CP950", b"\xA4\xA4", "中")]
#[case("MacRoman", b"\x8E", "é")]
#[case("MacCyrillic", b"\x80", "А")]
fn more_names_of_encodings(#[case] name: &str, #[case] bytes: &[u8], #[case] expected: &str) {
    let bytes =
        [format!("<?xml version='1.0' encoding='{name}'?><a>").as_bytes(), bytes, b"</a>"].concat();
    assert_eq!(xml::parse_bytes(&bytes).unwrap().root().text(), expected);
}

#[rstest]
fn declared_utf32_needs_no_mark(
    #[values(u32::to_le_bytes, u32::to_be_bytes)] to_bytes: fn(u32) -> [u8; 4],
) {
    let bytes: Vec<u8> = "<?xml version='1.0' encoding='UTF-32'?><a>é</a>"
        .chars()
        .flat_map(|character| to_bytes(character.into()))
        .collect();
    assert_eq!(xml::parse_bytes(&bytes).unwrap().root().text(), "é");
    crate::common::assert_streams_alike(&Options::new().into(), &bytes, &[1]);
}

#[rstest]
#[case(b"\x1F\x8B\x08\0", "gzip")]
#[case(b"PK\x03\x04\x14\0", ".docx")]
#[case(b"bplist00\xD1", "property list")]
#[case(b"\x4C\x6F\xA7\x94\x93", "EBCDIC")]
#[case(b"<!ELEMENT a EMPTY>", "is a DTD")]
#[case(b"<?xml version='1.0' encoding='klingon'?><a/>", "column 31\nhint")]
fn other_files_are_named(#[case] bytes: &[u8], #[case] words: &str) {
    assert!(xml::parse_bytes(bytes).unwrap_err().to_string().contains(words));
    crate::common::assert_streams_alike(&Options::new().into(), bytes, &[1]);
}

#[rstest]
#[case("<d><key>a</key> <true/></d>", r#"["d",{},["key",{},"a"]," ",["true",{}]]"#)]
#[case(
    "<?xml version='1.0'?><!--c--><!DOCTYPE a SYSTEM 'x' [<!ENTITY t 'v'>]><a j='1' k='x&u;'>&u;<?p d?></a>",
    r##"["#document",{"version":"1.0"},["#comment",{},"c"],["#doctype","##
)]
fn the_ordered_form_converts_back(#[case] text: &str, #[case] start: &str) {
    let document = xml::parse(text).unwrap();
    let written =
        json::write(json::Options::new().ordered(true).convert(&document).unwrap().document())
            .unwrap();
    assert!(written.starts_with(start), "{written}");
    assert_eq!(
        Options::new().ordered(true).convert(&json::parse(&written).unwrap()).unwrap().document(),
        &document
    );
}

#[rstest]
fn each_line_is_a_record_of_its_own(#[values(false, true)] is_wide: bool) {
    let text = "\u{FEFF}[\"é\"]\r\n{\"a\": \n\n  [2]";
    let bytes = if is_wide { crate::common::utf16(text, u16::to_le_bytes) } else { text.into() };
    let lines = json::Options::new().lines(Pieces(&bytes, 1));
    let shown: Vec<String> = lines
        .map(|line| {
            line.map_or_else(
                |error| place(&error),
                |record| {
                    format!(
                        "{} {:?}",
                        record.root().position().unwrap(),
                        record.root().span().range()
                    )
                },
            )
        })
        .collect();
    assert_eq!(shown, ["1:1 3..9", "Unclosed 2:1", "4:3 21..24"]);
}
