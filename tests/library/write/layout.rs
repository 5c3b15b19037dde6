//! Saving an edited file, and formatting one.

#![cfg(all(
    feature = "jinxml",
    feature = "json",
    feature = "mark",
    feature = "preserve",
    feature = "std",
    feature = "xml"
))]

use rstest::rstest;
use tagnom::Dialect::{self, Jinxml, Json, Mark, Xml};
use tagnom::{Array, Document, Element, ErrorKind, Object};

/// An edit is a verb, a pointer and perhaps a text. Several are joined by `;`.
fn edit(document: &mut Document<'_>, edits: &str) {
    for edit in edits.split(';') {
        let [verb, pointer, text] =
            [0, 1, 2].map(|at| edit.splitn(3, ' ').nth(at).unwrap_or_default());
        let id = document.root().pointer(pointer).unwrap().id();
        match verb {
            "text" => document.set_text(id, text),
            "remove" => document.remove(id),
            "rename" => document.rename(id, text),
            "key" => document.set_key(id, text),
            "move" => document.move_to(id, document.root().pointer(text).unwrap().id()),
            "append" => document.append(id, text).map(drop),
            "before" => document.insert_before(id, Element::new(text)).map(drop),
            "element" => document
                .append(id, Element::new(text).attribute("k", "v").child(Element::new("in")))
                .map(drop),
            "attribute" => document.set_attribute(id, text, "it's").map(drop),
            "entry" => document.set_entry(id, text, 7).map(drop),
            _ => document
                .append_entry(id, text, Object::new().entry("l", Array::from_iter([1, 2])))
                .map(drop),
        }
        .unwrap();
    }
}

#[rstest]
#[case(
    Xml,
    "<?xml version='1.0'?>\r\n<p>\r\n\t<v>1</v> <!-- &amp; -->\r\n</p>\r\n",
    "text /v 2",
    "<?xml version='1.0'?>\r\n<p>\r\n\t<v>2</v> <!-- &amp; -->\r\n</p>\r\n"
)]
#[case(
    Xml,
    "<p>\r\n\t<a x='1' />\r\n</p>",
    "element  b",
    "<p>\r\n\t<a x='1' />\r\n\t<b k='v'>\r\n\t\t<in />\r\n\t</b>\r\n</p>"
)]
#[case(Xml, "<p>\n  <a/>\n\n  <b/>\n  <c/>\n</p>", "remove /b", "<p>\n  <a/>\n\n  <c/>\n</p>")]
#[case(
    Xml,
    "<p>\n  <a/>\n</p>",
    "before /a z;element /a b",
    "<p>\n  <z/>\n  <a>\n    <b k=\"v\">\n      <in/>\n    </b>\n  </a>\n</p>"
)]
#[case(
    Xml,
    "<p a = 'x'\n   b='y'/>",
    "attribute  a;attribute  c",
    "<p a = 'it&apos;s'\n   b='y'\n   c='it&apos;s'/>"
)]
#[case(Xml, "<p a='x'\n   b='y'>t</p >", "remove /@b;rename  q", "<q a='x'>t</q >")]
#[case(Xml, "<p><![CDATA[a]]></p>", "text  <b>", "<p><![CDATA[<b>]]></p>")]
#[case(Xml, "<p>Go <b>on</b>&#33;</p>", "remove /b", "<p>Go &#33;</p>")]
#[case(
    Xml,
    "<!DOCTYPE p [<!ENTITY e '<a/>x'><!ATTLIST p d CDATA 'v'>]><p>&e;<b/>&e;</p>",
    "rename /2 c",
    "<!DOCTYPE p [<!ENTITY e '<a/>x'><!ATTLIST p d CDATA 'v'>]><p>&e;<b/><c/>x</p>"
)]
#[case(
    Json,
    "{\n    \"a\" : 1.0E1,\n    \"b\" : [ ]\n}\n",
    "entry  c;append /b x",
    "{\n    \"a\" : 1.0E1,\n    \"b\" : [\"x\"],\n    \"c\" : 7\n}\n"
)]
#[case(Json, "{\n  \"a\": 1,\n  \"b\": 2\n}", "remove /b", "{\n  \"a\": 1\n}")]
#[case(
    Json,
    "{\n\t\"a\": {}\n}",
    "object /a o",
    "{\n\t\"a\": {\n\t\t\"o\": {\n\t\t\t\"l\": [1, 2]\n\t\t}\n\t}\n}"
)]
#[case(Json, "{\"a\":[1,2,3]}", "remove /a/0;object  o", "{\"a\":[2,3],\"o\":{\"l\":[1,2]}}")]
#[case(Json, "[[1,  2], [ 3 ]]", "move /0 /1", "[[ 3, [1,  2] ]]")]
#[case(
    Jinxml,
    "{\n  // a\n  a = 'x'; // b\n  b = 2; /* c */\n}",
    "text /a y;entry  c",
    "{\n  // a\n  a = 'y'; // b\n  b = 2; /* c */\n  c = 7;\n}"
)]
#[case(
    Jinxml,
    "{\n  a: 1 // one\n}",
    "object  a;key /a z",
    "{\n  a: 1, // one\n  z: {\n    l: [1, 2]\n  }\n}"
)]
#[case(
    Jinxml,
    "{\n  // above\n  a: 1, // beside\n  b: 2\n}",
    "remove /a",
    "{\n  // above\n  b: 2\n}"
)]
#[case(Jinxml, "{k: <& x='1'/>}", "key /k j", "{j: <k x='1'/>}")]
#[case(
    Mark,
    "{p a:1 // c\n  {b}\n  {c}\n}",
    "remove /b;attribute  z",
    "{p a:1 z:\"it's\" // c\n  {c}\n}"
)]
#[case(Mark, "[1\"a\"2 {e}]", "remove /1;append /2 t", "[1 2 {e \"t\"}]")]
fn only_the_edit_changes(
    #[case] dialect: Dialect,
    #[case] source: &str,
    #[case] edits: &str,
    #[case] expected: &str,
) {
    let mut document = dialect.parse(source).unwrap();
    assert_eq!(dialect.options().write_preserving(&document).unwrap(), source);
    edit(&mut document, edits);
    assert_eq!(dialect.options().write_preserving(&document).unwrap(), expected);
}

#[test]
fn bytes_keep_their_encoding() {
    let saved = |dialect: Dialect, bytes: &[u8], edits: &str| {
        let mut document = dialect.parse_bytes(bytes).unwrap();
        edit(&mut document, edits);
        dialect.options().write_preserving_bytes(&document).map_err(|error| error.kind())
    };
    let wide = |text| crate::common::utf16(text, u16::to_be_bytes);
    assert_eq!(saved(Json, &wide("\u{FEFF}[\"a\"]"), "text /0 😀"), Ok(wide("\u{FEFF}[\"😀\"]")));
    let latin = b"<?xml version='1.0' encoding='latin1'?><a>x</a>";
    assert!(saved(Xml, latin, "text  é€").unwrap().ends_with(b"<a>\xE9&#8364;</a>"));
    assert_eq!(saved(Xml, latin, "rename  ж"), Err(ErrorKind::Unwritable));
    assert_eq!(saved(Mark, b"{a}", "entry  k"), Err(ErrorKind::Unwritable));
}

#[rstest]
#[case(
    Jinxml,
    "#!run\n// top\n{a:1,//one\n/*two*/b:[/*in*/],c:'//'}//end",
    "#!run\n// top\n{\n  a: 1, //one\n  /*two*/\n  b: [ /*in*/\n  ],\n  c: \"//\"\n} //end"
)]
#[case(Mark, "{p /*a*/ k:1 'x' // t\n {it's}}", "{p /*a*/\n  k:1\n  \"x\" // t\n  {it's}/*'!*/\n}")]
fn pretty_output_keeps_comments(
    #[case] dialect: Dialect,
    #[case] source: &str,
    #[case] expected: &str,
) {
    let options = dialect.options().pretty(true);
    for text in [source, expected] {
        let document = options.parse(text).unwrap();
        let conversion = options.convert(&document).unwrap();
        assert_eq!(
            (&*options.write(conversion.document()).unwrap(), conversion.notes()),
            (expected, &[][..])
        );
    }
}

/// Only the first nodes of its source are kept whole while a long document is saved.
#[test]
fn edits_far_into_a_long_document() {
    let text = |middle: &str| {
        let records = "\n  <r><a>1</a><b>&amp;</b></r>".repeat(500);
        format!("<l>{records}{middle}{records}\n</l>")
    };
    let source = text("\n  <m k='v'><n />\n  </m>\n  <o><p>2</p></o>");
    let mut document = Xml.parse(&source).unwrap();
    edit(&mut document, "attribute /o/p z;element /o/p q;move /m/n /o;remove /m");
    let expected = text("\n  <o><p z='it&apos;s'>2<q k='v'><in /></q></p><n /></o>");
    assert!(Xml.options().write_preserving(&document).unwrap() == expected);
}
