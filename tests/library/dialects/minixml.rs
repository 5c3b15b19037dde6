//! Mini-XML, production by production.

#![cfg(feature = "minixml")]

use crate::common::outcome;
use rstest::rstest;
use tagnom::minixml::{self, Options};

#[rstest]
#[case::misc(" <!--a--> <r/>\n<!--b-->\n", r#"Comment("a") <r> Comment("b")"#)]
#[case::no_root("<!--a-->", "UnexpectedEnd 1:9")]
#[case::two_roots("<a/><b/>", "Unexpected 1:5")]
#[case::text_outside("<a/>b", "Unexpected 1:5")]
#[case::characters("<a>\t ~\u{80}ÿ</a>", "<a \"\\t ~\\u{80}ÿ\">")]
#[case::control("<a>\u{1}</a>", "InvalidCharacter 1:4")]
#[case::names("<_a:Z.9-é :ø=''/>", r#"<_a:Z.9-é @:ø: "">"#)]
#[case::digit_first("<1/>", "Unexpected 1:2")]
#[case::middle_dot("<a·b/>", "InvalidCharacter 1:3")]
#[case::times_sign("<a×/>", "Unexpected 1:3")]
#[case::content("<a>x<b></b > <!-- - -->y</a>", r#"<a "x", <b>, " ", Comment(" - "), "y">"#)]
#[case::double_hyphen("<a><!-- -- --></a>", "Unexpected 1:9")]
#[case::attributes("<a b = \"'\"\n c='\"' />", r#"<a @b: "'", @c: "\"">"#)]
#[case::no_space("<a b='1'c='2'/>", "Unexpected 1:9")]
#[case::no_quotes("<a b=1/>", "Unexpected 1:6")]
#[case::bracket_in_value("<a b='<'/>", "Unexpected 1:7")]
#[case::duplicate("<a b='1' b='2'/>", "DuplicateKey 1:10")]
#[case::mismatch("<a></A>", "MismatchedTag 1:6")]
#[case::unclosed("<a><b/>", "Unclosed 1:1")]
#[case::section_end("<a>]]></a>", "Unexpected 1:4")]
#[case::line_ends("<a b='1\r\n\t2'>x\r\ny\rz</a>", r#"<a @b: "1  2", "x\ny\nz">"#)]
#[case::escapes("<a b='&lt;&quot;'>&gt;&lt;&amp;&apos;&quot;</a>", r#"<a @b: "<\"", "><&'\"">"#)]
#[case::bare_ampersand("<a>x & y</a>", "InvalidReference 1:6")]
#[case::other_version("<?xml version='1.1'?><a/>", "Unexpected 1:16")]
#[case::bad_encoding_name("<?xml encoding='8'?><a/>", "Unexpected 1:17")]
#[case::bad_standalone("<?xml standalone='maybe'?><a/>", "Unexpected 1:19")]
#[case::wrong_order("<?xml standalone='no' version='1.0'?><a/>", "Unexpected 1:23")]
#[case::late_declaration("\n<?xml version='1.0'?><a/>", "Unexpected 2:1")]
fn reads(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Options::new(), text), expected);
}

#[rstest]
#[case("<a><![CDATA[x]]></a>", "CDATA", 4)]
#[case("<!DOCTYPE a><a/>", "DOCTYPE", 1)]
#[case("<a><?b?></a>", "processing instructions", 4)]
#[case("<a>&#65;</a>", "numeric references", 4)]
#[case("<a b='&nbsp;'/>", "&nbsp;", 7)]
#[case("<a>€</a>", "U+00FF", 4)]
#[case("<aő/>", "U+00FF", 3)]
fn refuses_the_rest_of_xml_by_name(#[case] text: &str, #[case] name: &str, #[case] column: usize) {
    let error = minixml::parse(text).unwrap_err();
    assert!(error.message().contains(name), "{error}");
    assert_eq!((error.column(), error.hint()), (column, Some("use the `xml` dialect")));
}

#[test]
fn the_declaration_is_returned_and_not_acted_on() {
    let document =
        minixml::parse_bytes("<?xml encoding = \"Shift_JIS\" standalone='yes' ?><é/>".as_bytes())
            .unwrap();
    let declaration = document.declaration().unwrap();
    assert_eq!(
        (declaration.version(), declaration.encoding(), declaration.standalone()),
        (None, Some("Shift_JIS"), Some(true))
    );
    assert_eq!(
        minixml::write(&document).unwrap(),
        r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?><é/>"#
    );
}

#[test]
fn bytes_that_are_no_utf8_are_latin1() {
    assert_eq!(minixml::parse_bytes(b"<a>\xE9\x80</a>").unwrap().root().text(), "é\u{80}");
}
