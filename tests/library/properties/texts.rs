//! Parsers and readers, on texts that are right or nearly so.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tagnom::{minixml, xml};

use super::all_options;
use crate::common::{assert_pieces_read_alike, assert_reads_back, seeded, utf16};

/// `leaves`, nested in pairs of opener and closer. Now and then a piece is put anywhere.
fn nested(
    leaves: &'static [&'static str],
    pairs: &'static [(&'static str, &'static str)],
) -> impl Strategy<Value = String> {
    let wrap = move |inner: BoxedStrategy<String>| {
        (select(pairs), vec(inner, 0..4))
            .prop_map(|((opener, closer), items)| [opener, &items.concat(), closer].concat())
    };
    let whole = wrap(select(leaves).prop_map(String::from).prop_recursive(3, 12, 3, wrap).boxed());
    (whole, prop::option::weighted(0.3, (any::<Index>(), select(leaves)))).prop_map(
        |(mut text, slip)| {
            if let Some((index, piece)) = slip {
                let places: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
                text.insert_str(*index.get(&places), piece);
            }
            text
        },
    )
}

pub fn markup() -> impl Strategy<Value = String> {
    nested(
        &[
            "x",
            " ",
            "é",
            "\r\n",
            "\r",
            "]]",
            ">",
            "&amp;",
            "<!-- - -->",
            "<e/>",
            "<p:e k='\r\n&lt;\"'/>",
            "😀",
            "&#13;",
            "<![CDATA[]]]>",
            "<?t d?>",
        ],
        &[("<a>", "</a>"), ("<b k=\"v\" xmlns:p='u' >", "</b\n>"), ("<é>", "</é>")],
    )
}

pub fn with_dtd() -> impl Strategy<Value = String> {
    let doctype = "<?xml version='1.0'?><!DOCTYPE a SYSTEM 'd' [<!ENTITY t 'x\r\n'><!ENTITY m '<e>&t;</e>y'><!ATTLIST e k NMTOKEN ' v '>]>";
    nested(
        &["x", "&t;", "&m;", "&u;", "<e j='&t;&u;'/>", "\r\n"],
        &[("<a>", "</a>"), ("<e>", "</e>")],
    )
    .prop_map(move |root| doctype.to_owned() + &root)
}

pub fn brackets() -> impl Strategy<Value = String> {
    nested(
        &[
            "1 ",
            "-2.5e+3,",
            "true ",
            "\"é\\u00e9\\ud83d\\ude00\" ",
            "'x'",
            "''",
            "'''y'''",
            "'&amp;&\\n'",
            " ",
            "\r\n",
            "/*c*/",
            "//c\r\n",
            "<!--c-->",
            "k:",
            "k+=",
            "{it's}",
            "{/*}",
            "{//}",
            "{a b}",
            "{a}",
            "<e/>",
            "f(1)",
            "f</>",
            "[#Q Q]",
            "(?a???)",
            "1n ",
            "t'2025'",
            "null ",
            "\"😀\",",
            ";",
        ],
        &[
            ("[", "]"),
            ("[", "]"),
            ("{k:", "}"),
            ("{\"k\":[", "]}"),
            ("{a ", "}"),
            ("(", ")"),
            ("<a j:x ", ">"),
            ("{a j:1 ", "}"),
            ("<a j='v'>", "</a>"),
        ],
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn pieces_of_every_size_read_as_the_whole(text in prop_oneof![markup(), with_dtd(), brackets()], size in 2..40_usize) {
        let wide = utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
        for options in all_options() {
            assert_pieces_read_alike(&options, text.as_bytes(), &[1, size]);
            assert_pieces_read_alike(&options, &wide, &[1, size]);
        }
    }

    /// Each text gets one dialect, since the search for repairs is slow in a debug build.
    #[test]
    #[cfg(feature = "recovery")]
    fn recovery_keeps_the_verdict(
        text in prop_oneof![markup(), with_dtd(), brackets()],
        options in select(all_options()),
        is_wide: bool,
        size in 2..40_usize,
    ) {
        let bytes = if is_wide { utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes) } else { text.into_bytes() };
        crate::common::assert_recovers(&options, &bytes, &[1, size]);
    }

    #[test]
    fn a_writer_takes_what_its_parser_made(texts in vec(prop_oneof![markup(), with_dtd(), brackets()], 10)) {
        for (options, text) in all_options().iter().flat_map(|options| texts.iter().map(move |text| (options, text))) {
            options.parse(text).iter().for_each(|document| assert_reads_back(options, document));
        }
    }

    #[test]
    fn all_minixml_is_xml(texts in vec(markup(), 10)) {
        for text in &texts {
            if let Ok(document) = minixml::parse(text) {
                prop_assert_eq!(xml::Options::new().namespaces(false).parse(text).unwrap(), document);
            }
        }
    }
}
