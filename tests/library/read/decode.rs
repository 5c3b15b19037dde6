//! Files as people save them.

#![cfg(all(
    feature = "std",
    any(
        feature = "jinxml",
        feature = "mark",
        feature = "minixml",
        feature = "xml",
        feature = "json"
    )
))]

use crate::common::{assert_streams_alike, place, utf16};
use rstest::rstest;
use tagnom::Dialect;

fn is_markup(dialect: Dialect) -> bool {
    matches!(dialect.name(), "xml" | "minixml")
}

fn sample(dialect: Dialect) -> &'static str {
    if is_markup(dialect) { "<a b='é'>\n <c/>\n</a>\n" } else { "{\n \"é\": [\"ü\",\n 1]}\n" }
}

fn utf32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(to_bytes).collect()
}

#[rstest]
#[case::utf8_mark(|text: &str| format!("\u{FEFF}{text}").into())]
#[case::utf16le(|text: &str| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes))]
#[case::utf16be(|text: &str| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes))]
#[case::utf32le(|text: &str| utf32(&format!("\u{FEFF}{text}"), u32::to_le_bytes))]
#[case::utf32be(|text: &str| utf32(&format!("\u{FEFF}{text}"), u32::to_be_bytes))]
#[case::crlf(|text: &str| text.replace('\n', "\r\n").into())]
#[case::cr(|text: &str| text.replace('\n', "\r").into())]
#[case::no_final_newline(|text: &str| text.trim_end().into())]
#[case::blank_lines(|text: &str| format!("\n\n{text}\n\n").into())]
fn the_tree_is_the_same(#[case] save: fn(&str) -> Vec<u8>) {
    for &dialect in Dialect::ALL {
        let bytes = save(sample(dialect));
        assert_eq!(
            dialect.parse_bytes(&bytes).unwrap(),
            dialect.parse(sample(dialect)).unwrap(),
            "{dialect}"
        );
        assert_streams_alike(&dialect.options(), &bytes, &[1, 2, 3]);
    }
}

#[rstest]
fn utf16_without_a_mark(
    #[values(u16::to_le_bytes as fn(u16) -> [u8; 2], u16::to_be_bytes)] order: fn(u16) -> [u8; 2],
) {
    for &dialect in Dialect::ALL {
        let (bytes, clean) =
            (utf16(sample(dialect), order), dialect.parse(sample(dialect)).unwrap());
        match dialect.parse_bytes(&bytes) {
            Ok(document) => assert!(document == clean && !is_markup(dialect)),
            Err(error) => {
                assert!(is_markup(dialect) && error.to_string().contains("UTF-16"), "{error}")
            }
        }
        assert_eq!(
            dialect.options().encoding("utf-16".parse().unwrap()).parse_bytes(&bytes).unwrap(),
            clean
        );
    }
}

#[test]
fn a_legacy_code_page_is_named_and_never_replaced() {
    for &dialect in Dialect::ALL.iter().filter(|dialect| dialect.name() != "minixml") {
        let bytes: Vec<u8> = sample(dialect).chars().map(|character| character as u8).collect();
        let error = dialect.parse_bytes(&bytes).unwrap_err();
        assert_eq!(place(&error), if is_markup(dialect) { "Encoding 1:7" } else { "Encoding 2:3" });
        assert!(error.hint().unwrap().contains("windows-1252; name it with `encoding`"));
        let options = dialect.options().encoding("latin1".parse().unwrap());
        assert_eq!(options.parse_bytes(&bytes).unwrap(), dialect.parse(sample(dialect)).unwrap());
    }
}

#[cfg(feature = "xml")]
#[rstest]
#[case::latin1_is_not_windows_1252("ISO-8859-1", b"\x80\xE9", "<a \"\\u{80}é\">")]
#[case::ascii_is_not_either("US-ASCII", b"\xE9", "Encoding 2:4")]
#[case::unknown("EBCDIC-X", b"a", "Encoding 1:31")]
#[case::contradiction("UTF-16", b"a", "Encoding 1:1")]
#[cfg_attr(feature = "encodings", case::windows_1252("windows-1252", b"\x80", "<a \"€\">"))]
#[cfg_attr(feature = "encodings", case::shift_jis("Shift_JIS", b"\x93\xFA", "<a \"日\">"))]
#[cfg_attr(feature = "encodings", case::broken_shift_jis("Shift_JIS", b"x\x93", "Encoding 2:5"))]
fn xml_follows_its_declaration(
    #[case] label: &str,
    #[case] content: &[u8],
    #[case] expected: &str,
) {
    let bytes =
        [format!("<?xml version='1.0' encoding='{label}'?>\n<a>").as_bytes(), content, b"</a>"]
            .concat();
    assert_eq!(crate::common::show(&tagnom::xml::parse_bytes(&bytes)), expected);
    assert_streams_alike(&Dialect::Xml.options(), &bytes, &[1]);
}

#[cfg(feature = "xml")]
#[test]
fn a_str_is_already_decoded() {
    let document =
        tagnom::xml::parse("\u{FEFF}<?xml version='1.0' encoding='UTF-16'?><a>日</a>").unwrap();
    assert_eq!(document.root().text(), "日");
}
