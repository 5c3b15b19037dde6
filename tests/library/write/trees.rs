//! Writing and converting.

#![cfg(all(
    feature = "jinxml",
    feature = "mark",
    feature = "minixml",
    feature = "xml",
    feature = "json"
))]

use crate::common::place;
use rstest::rstest;
use tagnom::Dialect::{self, Jinxml, Json, Mark, Minixml, Xml};
use tagnom::{Array, Document, Element, ErrorKind, NoteKind, Object};

#[rstest]
#[case::references(
    Xml,
    "<a b='&#9;&#10;&#13;\"&apos;'>&#13;]]&gt;</a>",
    Xml,
    "<a b=\"&#9;&#10;&#13;&quot;'\">&#13;]]&gt;</a>"
)]
#[case::version_1_1(
    Xml,
    "<?xml version='1.1'?><a b='&#x85;é'>&#x2028;<![CDATA[<]]>&#x80;&#x7F;\u{A0}</a>",
    Xml,
    "<?xml version=\"1.1\" encoding=\"UTF-8\"?><a b=\"&#133;é\">&#8232;&lt;&#128;&#127;\u{A0}</a>"
)]
#[case::version_1_0(Xml, "<a b='&#x85;'>&#x2028;</a>", Xml, "<a b=\"\u{85}\">\u{2028}</a>")]
#[case::names_for_java(
    Json,
    "{\"é\":1,\"日本\":1,\"e\u{301}\":1,\"कि\":1,\"𝒜\":1}",
    Jinxml,
    "{é:1,日本:1,\"e\u{301}\":1,\"कि\":1,\"𝒜\":1}"
)]
#[case::real_encoding(
    Xml,
    "<?xml version='1.0' encoding='latin1'?><!DOCTYPE a [ ]><a/>",
    Xml,
    r#"<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a [ ]><a/>"#
)]
#[case::respelled(Mark, "[.5 5. +1 1.50]", Json, "[0.5,5,1,1.50]")]
#[case::zeros(Jinxml, "[007 -00.10e01]", Mark, "[7,-0.10e01]")]
#[case::not_respelled(Mark, "[.5 +1]", Mark, "[.5,+1]")]
#[case::repeats(Json, r#"{"a":1,"a":2,"b c":3}"#, Jinxml, r#"{a:1,a+:2,"b c":3}"#)]
#[case::no_references(Xml, "<a b='&#9;'/>", Minixml, "Unwritable 1:6")]
#[case::beyond_latin1(Xml, "<a>\n<b>€</b></a>", Minixml, "Unwritable 2:4")]
#[case::not_a_number(Mark, "[1 NaN]", Json, "Unwritable 1:4")]
#[case::infinity(Mark, "Infinity", Jinxml, "Unwritable 1:1")]
#[case::would_merge(Jinxml, "<a>'x' 'y'</a>", Mark, "Unwritable 1:8")]
#[case::forbidden_character(Jinxml, r#"<a>"\u0000"</a>"#, Xml, "Unwritable 1:4")]
#[case::forbidden_name(Mark, "{'a b'}", Xml, "Unwritable 1:1")]
#[case::element_in_json(Mark, "[{a}]", Json, "Unwritable 1:2")]
fn writes_exactly(
    #[case] from: Dialect,
    #[case] text: &str,
    #[case] to: Dialect,
    #[case] expected: &str,
) {
    assert_eq!(
        to.write(&from.parse(text).unwrap()).unwrap_or_else(|error| place(&error)),
        expected
    );
}

#[rstest]
#[case(Xml, Element::new("a").child(Document::comment("--")).into())]
#[case(Mark, Document::pragma("br"))]
#[case(Mark, Document::pragma(""))]
fn refuses_what_would_read_back_otherwise(
    #[case] dialect: Dialect,
    #[case] document: Document<'static>,
) {
    assert_eq!(dialect.write(&document).unwrap_err().kind(), ErrorKind::Unwritable);
}

#[rstest]
fn text_never_becomes_structure(
    #[values("\"/><x y=\"", "]]>", "-->", "?>", "}", "'''", "\"\"\"", "*/", "a\\", "&e;", "<!--")]
    text: &str,
) {
    let within = |child: Document<'static>| {
        Document::new(Element::new("a").child(child).child(Element::new("b").child(text)))
    };
    let always = [within(text.into()), Element::new("a").attribute("k", text).into()];
    let sometimes = [
        Element::new("a").attribute(text, "v").into(),
        Element::new(text).into(),
        Object::new().entry(text, Array::new().item(text)).into(),
        within(Document::comment(text)),
        within(Document::pragma(text)),
        within(Document::instruction("t", text)),
        within(Document::instruction(text, "")),
        within(Document::variable(text)),
        within(Document::entity(text)),
    ];
    for &dialect in Dialect::ALL {
        for (index, document) in always.iter().chain(&sometimes).enumerate() {
            match dialect.write(document) {
                Ok(written) => assert_eq!(&dialect.parse(&written).unwrap(), document),
                Err(error) => assert!(
                    error.kind() == ErrorKind::Unwritable
                        && (index >= always.len() || dialect == Json)
                ),
            }
        }
    }
}

#[rstest]
#[case(
    Json,
    r#"{"a":[1,2],"b":[{"c":{}}]}"#,
    "{\n  \"a\": [1, 2],\n  \"b\": [\n    {\n      \"c\": {}\n    }\n  ]\n}"
)]
#[case(Jinxml, "<a k='v'>n:1<b>'x'</b></a>", "<a k=\"v\">\n  n: 1\n  <b>\"x\"</b>\n</a>")]
#[case(Mark, "{a k:1{p'x'{i'y'}}{br}}", "{a k:1\n  {p \"x\" {i \"y\"}}\n  {br}\n}")]
#[case(
    Xml,
    "<a><b> </b><p>x<i><j/></i></p><c xml:space='preserve'><d/></c></a>",
    "<a>\n  <b> </b>\n  <p>x<i><j/></i></p>\n  <c xml:space=\"preserve\"><d/></c>\n</a>"
)]
fn pretty(#[case] dialect: Dialect, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(
        dialect.options().pretty(true).write(&dialect.parse(text).unwrap()).unwrap(),
        expected
    );
}

#[cfg(feature = "std")]
#[test]
fn one_node_is_written_with_the_namespaces_it_needs() {
    let (document, mut bytes) = (Xml.parse("<a xmlns:p='u'><p:b/></a>").unwrap(), Vec::new());
    tagnom::xml::write_to(&mut bytes, document.root().element("p:b").unwrap()).unwrap();
    assert_eq!(bytes, br#"<p:b xmlns:p="u"/>"#);
}

#[rstest]
#[case::remarks(Xml, "<a><!--c--><?t d?>x</a>", Mark, r#"{a {!--c--}{?t d?}"x"}"#, &[NoteKind::RemarkRespelled])]
#[case::remarks_back(Mark, "{a {!--c--} {?t d?} {x y}}", Xml, "<a><!--c--><?t d?></a>", &[NoteKind::PragmaDropped, NoteKind::RemarkRespelled])]
#[case::text(Xml, "<a k='v'>x<b/></a>", Jinxml, r#"<a k="v">"x"<b/></a>"#, &[])]
#[case::entries(Jinxml, "<a>k: 'v'</a>", Xml, "<a><k>v</k></a>", &[NoteKind::StructureToElements])]
#[case::properties(Jinxml, "<a>k: 1, k+: 2</a>", Mark, "{a k:[1,2]}", &[NoteKind::RepeatsGrouped, NoteKind::EntryToProperty])]
#[case::convention(Xml, r#"<a id="1"><b>x</b><b>y</b><c/></a>"#, Json, r#"{"a":{"@id":"1","b":["x","y"],"c":null}}"#, &[NoteKind::ElementToObject])]
#[case::no_guessing(Xml, "<a k='1'>007</a>", Json, r#"{"a":{"@k":"1","$text":"007"}}"#, &[NoteKind::ElementToObject])]
#[case::mixed(Xml, "<p>go <i>on</i></p>", Json, r#"{"p":{"$value":["go ",{"i":"on"}]}}"#, &[NoteKind::ElementToObject, NoteKind::ChildrenListed])]
#[case::inverse(Json, r#"{"a":{"@id":"1","b":["x","y"],"$text":"t"}}"#, Xml, r#"<a id="1"><b>x</b><b>y</b>t</a>"#, &[NoteKind::StructureToElements])]
#[case::wrapped(Json, r#"{"a":"x","b c":"y"}"#, Xml, r#"<root><a>x</a><entry key="b c">y</entry></root>"#, &[NoteKind::StructureToElements, NoteKind::RootWrapped, NoteKind::NameEscaped])]
#[case::taken_key(Jinxml, "<a>'$value': 1, 2</a>", Mark, "{a $value:1 $value_:[2]}", &[NoteKind::ChildrenListed, NoteKind::EntryToProperty])]
#[case::source_comments(Mark, "[1 /* c */]", Json, "[1]", &[NoteKind::SourceCommentsDropped])]
#[case::doctype(Xml, "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", Minixml, "<a>x</a>", &[NoteKind::DoctypeDropped])]
fn converts(
    #[case] from: Dialect,
    #[case] text: &str,
    #[case] to: Dialect,
    #[case] expected: &str,
    #[case] notes: &[NoteKind],
) {
    let document = from.parse(text).unwrap();
    let conversion = to.options().convert(&document).unwrap();
    assert_eq!(to.write(conversion.document()).unwrap(), expected);
    let kinds: std::collections::BTreeSet<NoteKind> =
        conversion.notes().iter().map(|note| note.kind()).collect();
    assert_eq!(Vec::from_iter(kinds), notes);
}

#[rstest]
#[case(Mark, "{a:NaN}", Json, "Unwritable 1:4")]
#[case(Json, r#"{"a":"\u0000"}"#, Xml, "Unwritable 1:6")]
#[case(Xml, "<!DOCTYPE a SYSTEM 'd'>\n<a>&e;</a>", Mark, "Unwritable 2:4")]
fn conversion_never_loses_a_value(
    #[case] from: Dialect,
    #[case] text: &str,
    #[case] to: Dialect,
    #[case] expected: &str,
) {
    assert_eq!(place(&to.options().convert(&from.parse(text).unwrap()).unwrap_err()), expected);
}

#[rstest]
#[case(
    Xml,
    "<a>\n <b> </b>\n <p>x<i> <j/></i></p>\n</a>",
    "{a\n  {b \" \"}\n  {p \"x\" {i \" \" {j}}}\n}"
)]
#[case(Mark, "{a ' ' {b}}", "{a \" \"\n  {b}\n}")]
fn a_conversion_for_pretty_output_drops_only_indentation(
    #[case] from: Dialect,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let (document, options) = (from.parse(text).unwrap(), Mark.options().pretty(true));
    assert_eq!(options.write(options.convert(&document).unwrap().document()).unwrap(), expected);
}

#[rstest]
#[case(Json, "<p><b>go</b> <i>on</i></p>", r#"{"p":{"$value":[{"b":"go"}," ",{"i":"on"}]}}"#)]
#[case(
    Json,
    "<p>x<b>\n<i/></b></p>",
    r#"{"p":{"$value":["x",{"b":{"$value":["\n",{"i":null}]}}]}}"#
)]
#[case(Json, "<p>\n<b/> <!--c-->\n<i/>\n</p>", r#"{"p":{"b":null,"i":null}}"#)]
#[case(Mark, "<p><b>go</b> <i>on</i></p>", r#"{p{b"go"}" "{i"on"}}"#)]
#[case(Jinxml, "<p><b>go</b> <i>on</i></p>", r#"<p><b>"go"</b>" "<i>"on"</i></p>"#)]
#[case(Xml, "<p><b>go</b> <i>on</i></p>", "<p><b>go</b> <i>on</i></p>")]
fn only_a_line_break_outside_prose_is_indentation(
    #[case] to: Dialect,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let (document, options) = (Xml.parse(text).unwrap(), to.options().pretty(true));
    let written = options.write(options.convert(&document).unwrap().document()).unwrap();
    assert_eq!(to.parse(&written).unwrap(), to.parse(expected).unwrap());
}
