//! Depth and expansion.

#![cfg(any(
    feature = "jinxml",
    feature = "mark",
    feature = "minixml",
    feature = "xml",
    feature = "json"
))]

use crate::common::{on_small_stack, place};
use rstest::rstest;
use tagnom::Dialect;

const MILLION: usize = 1_000_000;

#[rstest]
#[cfg_attr(feature = "json", case::json(Dialect::Json, "[", "]"))]
#[cfg_attr(feature = "jinxml", case::jinxml(Dialect::Jinxml, "<a>", "</a>"))]
#[cfg_attr(feature = "mark", case::mark(Dialect::Mark, "{a ", "}"))]
#[cfg_attr(feature = "minixml", case::minixml(Dialect::Minixml, "<a>", "</a>"))]
#[cfg_attr(feature = "xml", case::xml(Dialect::Xml, "<a>", "</a>"))]
fn depth(#[case] dialect: Dialect, #[case] opener: &'static str, #[case] closer: &'static str) {
    on_small_stack(move || {
        let nested = |depth: usize| opener.repeat(depth) + &closer.repeat(depth);
        assert_eq!(dialect.parse(&nested(1024)).unwrap().root().descendants().count(), 1024);
        let error = dialect.parse(&opener.repeat(MILLION)).unwrap_err();
        assert_eq!(place(&error), format!("DepthLimit 1:{}", 1024 * opener.len() + 1));
        assert!(error.to_string().contains("1024") && error.to_string().contains("max_depth"));

        let (text, options) = (nested(MILLION), dialect.options().max_depth(usize::MAX));
        let document = options.parse(&text).unwrap();
        assert!(document.clone() == document);

        let text = nested(50_000);
        let document = options.parse(&text).unwrap();
        assert!(format!("{document:?}").len() > 100_000);
        for target in Dialect::ALL.iter().map(|target| target.options().max_depth(usize::MAX)) {
            let converted = target.convert(&document).unwrap().into_document();
            assert!(target.parse(&target.write(&converted).unwrap()).unwrap() == converted);
        }
    });
}

#[cfg(feature = "xml")]
mod expansion {
    use rstest::rstest;
    use tagnom::{ErrorKind, xml};

    fn tower(base: &str, content: &str) -> String {
        let levels: String = (1..10)
            .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
            .collect();
        format!("<!DOCTYPE a [<!ENTITY e0 '{base}'>{levels}]>{content}")
    }

    #[rstest]
    #[case::exponential(tower("lol", "<a>&e9;</a>"))]
    #[case::in_an_attribute(tower("lol", "<a b='&e9;'/>"))]
    #[case::empty(tower("", "<a>&e9;</a>"))]
    #[case::elements(tower("<b/>", "<a>&e9;</a>"))]
    #[case::quadratic(format!("<!DOCTYPE a [<!ENTITY e '{}'>]><a>{}</a>", "x".repeat(50_000), "&e;".repeat(10_000)))]
    #[case::defaults(format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{}'>]><a>{}</a>", "x".repeat(50_000), "<b/>".repeat(10_000)))]
    fn is_limited(#[case] text: String) {
        let error = xml::parse(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::ExpansionLimit);
        assert!(error.hint().unwrap().contains("max_expansion"));
    }

    #[test]
    fn the_limit_can_be_set() {
        let text = tower("lol", "<a>&e2;</a>");
        assert_eq!(xml::parse(&text).unwrap().root().text().len(), 300);
        assert_eq!(
            xml::Options::new().max_expansion(100).parse(&text).unwrap_err().kind(),
            ErrorKind::ExpansionLimit
        );
    }

    #[rstest]
    #[case::content_model(format!("<!DOCTYPE a [<!ELEMENT a {}b{}>]><a/>", "(".repeat(20_000), ")".repeat(20_000)))]
    #[case::entity_chain(format!("<!DOCTYPE a [<!ENTITY e0 ''>{}]><a>&e20000;</a>", (0..20_000).map(|n| format!("<!ENTITY e{} '&e{n};'>", n + 1)).collect::<String>()))]
    fn the_dtd_has_the_limit_on_depth(#[case] text: String) {
        crate::common::on_small_stack(move || {
            assert_eq!(xml::parse(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            assert_eq!(
                xml::Options::new().max_depth(usize::MAX).parse(&text).unwrap().root().name(),
                Some("a")
            );
        });
    }

    #[rstest]
    fn a_repeat_is_found_among_many_attributes(#[values("a", "xmlns:p")] stem: &str) {
        let attributes: String = (0..100_000).map(|n| format!(" {stem}{n}='u{n}'")).collect();
        assert_eq!(
            xml::parse(&format!("<e{attributes}/>")).unwrap().root().attributes().count(),
            100_000
        );
        assert_eq!(
            xml::parse(&format!("<e{attributes} {stem}70='x'/>")).unwrap_err().kind(),
            ErrorKind::DuplicateKey
        );
    }
}
