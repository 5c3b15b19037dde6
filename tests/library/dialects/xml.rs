//! XML: content, namespaces and the DTD.

#![cfg(feature = "xml")]

use crate::common::{hint, outcome};
use rstest::rstest;
use tagnom::xml::{self, Options};
use tagnom::{AttributeDefault, Definition};

#[rstest]
#[case::prolog(
    "<?xml version='1.0'?><?a b?><!--c--><r/><?d?>",
    r#"Instruction("a", "b") Comment("c") <r> Instruction("d", "")"#
)]
#[case::one_string("<a>p<![CDATA[<q>]]>&amp;&#x41;r</a>", r#"<a "p<q>&Ar">"#)]
#[case::empty_cdata("<a><![CDATA[]]></a>", "<a>")]
#[case::line_ends("<a b='\r\n&#10;'>\r\n\r&#13;</a>", r#"<a @b: " \n", "\n\n\r">"#)]
#[case::names("<日本 語='1'/>", r#"<日本 @語: "1">"#)]
#[case::no_version("<?xml encoding='UTF-8'?><a/>", "Unexpected 1:7")]
#[case::reserved_target("<a><?XML?></a>", "Unexpected 1:6")]
#[case::forbidden_reference("<a>&#0;</a>", "InvalidReference 1:4")]
#[case::forbidden_character("<a>\u{FFFE}</a>", "InvalidCharacter 1:4")]
#[case::html_entity("<a>&nbsp;</a>", "InvalidReference 1:4")]
#[case::undeclared_prefix("<a><p:b/></a>", "Namespace 1:5")]
#[case::two_colons("<a:b:c xmlns:a='u'/>", "Namespace 1:2")]
#[case::unbound_prefix("<a xmlns:p=''/>", "Namespace 1:4")]
#[case::same_expanded_name("<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>", "DuplicateKey 1:35")]
#[case::entity_with_markup(
    "<!DOCTYPE a [<!ENTITY e 'x<b/>y'>]><a>w&e;z</a>",
    r#"<a "wx", <b>, "yz">"#
)]
#[case::parameter_entity(
    "<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"v\">'>%p;]><a b='&e;'/>",
    r#"<a @b: "v">"#
)]
#[case::defaults(
    "<!DOCTYPE a [<!ATTLIST a b NMTOKENS ' x  y ' c ID #IMPLIED>]><a c=' z '/>",
    r#"<a @c: "z", @b: "x y">"#
)]
#[case::default_namespace(
    "<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA 'u'>]><p:a/>",
    r#"<p:a @xmlns:p: "u">"#
)]
#[case::unread_entity(
    "<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>x&e;</a>",
    r#"<a "x", Entity("e")>"#
)]
#[case::unknown_entity("<!DOCTYPE a SYSTEM 'd'><a b='x&e;'/>", r#"<a @b: ["x", Entity("e")]>"#)]
#[case::entity_after_its_default(
    "<!DOCTYPE a SYSTEM 'd' [<!ATTLIST a b CDATA '&e;&u;'><!ENTITY e 'x'>]><a/>",
    r#"<a @b: ["x", Entity("u")]>"#
)]
#[case::unbalanced_entity("<!DOCTYPE a [<!ENTITY e '<b>'>]>\n<a>&e;</b></a>", "Unclosed 2:4")]
#[case::recursive_entity(
    "<!DOCTYPE a [<!ENTITY e '&f;'><!ENTITY f '&e;'>]>\n<a>&e;</a>",
    "InvalidReference 2:4"
)]
fn reads(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(Options::new(), text), expected);
}

#[test]
fn an_error_in_an_entity_names_it() {
    let error = xml::parse("<!DOCTYPE a [<!ENTITY bad '<b></c>'>]><a>&bad;</a>").unwrap_err();
    assert_eq!(
        (error.message(), error.span().range()),
        ("expected `</b>`, found `</c>`, in the entity `bad`", 41..46)
    );
}

#[test]
fn names_have_their_namespaces() {
    let document =
        xml::parse("<a xmlns='d' xmlns:p='u' p:k='1' k='2'><p:b/><b xmlns=''/></a>").unwrap();
    let root = document.root();
    assert_eq!((root.namespace(), root.attribute("k").unwrap().namespace()), (Some("d"), None));
    assert_eq!(root.attribute_ns("u", "k").unwrap().as_str(), Some("1"));
    let inner = root.elements_ns("u", "b").next().unwrap();
    assert_eq!(
        (inner.name(), inner.prefix(), inner.local_name()),
        (Some("p:b"), Some("p"), Some("b"))
    );
    assert_eq!(root.element("b").unwrap().namespace(), None);
}

#[test]
fn namespaces_can_be_turned_off() {
    assert_eq!(outcome(Options::new().namespaces(false), "<a:b:c/>"), "<a:b:c>");
}

#[test]
fn declarations_can_be_read() {
    let document = xml::parse(
        "<!DOCTYPE a PUBLIC 'p' 's' [<!ELEMENT a (b | c)*><!ATTLIST a k CDATA #FIXED 'v'>]><a/>",
    )
    .unwrap();
    let doctype = document.doctype().unwrap();
    assert_eq!(
        doctype.external_id().map(|id| (id.public(), id.system())),
        Some((Some("p"), Some("s")))
    );
    let [Definition::Element { content, .. }, Definition::Attribute { default, .. }] =
        doctype.definitions()
    else {
        panic!()
    };
    assert_eq!((&**content, default), ("(b|c)*", &AttributeDefault::Fixed("v".into())));
}

#[rstest]
#[case("<a>&nbsp;</a>", "&#160;")]
#[case("<a>x & y</a>", "&amp;")]
#[case("<a>1 < 2</a>", "&lt;")]
#[case("\n<?xml version='1.0'?><a/>", "blank line")]
#[case("<a b=“c”/>", "curly")]
#[case("{\"a\": 1}", "`json`")]
#[case("", "empty")]
fn hints(#[case] text: &str, #[case] expected: &str) {
    let hint = hint(xml::parse(text));
    assert!(hint.contains(expected), "{hint}");
}

fn violations(subset: &str, root: &str) -> Vec<String> {
    match Options::new().validate(true).parse(&format!("<!DOCTYPE book [{subset}]>\n{root}")) {
        Ok(_) => Vec::new(),
        Err(error) => {
            error.all().map(|error| format!("{}: {}", error.column(), error.message())).collect()
        }
    }
}

#[rstest]
#[case::valid("<book><title/><author/><author/></book>", &[])]
#[case::order("<book><author/></book>", &["8: `<book>` needs `<title>` before `<author>`"])]
#[case::short("<book><title/></book>", &["15: `<book>` needs `<author>` before it ends"])]
#[case::every_one("<book>x<title id='a'/><author to='b' x=''/></book>", &[
    "7: `<book>` can hold only elements, not text",
    "34: no element has the ID `b`",
    "38: `<author>` has no attribute `x`",
])]
fn validates(#[case] root: &str, #[case] expected: &[&str]) {
    let subset = "<!ELEMENT book (title, author+)><!ELEMENT title EMPTY><!ELEMENT author EMPTY>\
                  <!ATTLIST title id ID #IMPLIED><!ATTLIST author to IDREF #IMPLIED>";
    assert_eq!(violations(subset, root), expected);
}

#[test]
fn a_model_with_exponentially_many_sets_validates() {
    let subset = format!(
        "<!ELEMENT book ((a|b)*, a{})><!ELEMENT a EMPTY><!ELEMENT b EMPTY>",
        ", (a|b)".repeat(60)
    );
    let children: String =
        (0..2000_u32).map(|n| if n.count_ones() % 2 == 0 { "<a/>" } else { "<b/>" }).collect();
    assert_eq!(
        violations(&subset, &format!("<book>{children}<a/>{}</book>", "<b/>".repeat(60))),
        [""; 0]
    );
}
