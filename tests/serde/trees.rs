//! Spans, subtrees and stored documents.

use rstest::rstest;
use serde::{Deserialize, Serialize};
use tagnom::serde::{Spanned, Subtree};
use tagnom::{Dialect, Document, json, xml};

use crate::common::on_small_stack;

#[test]
fn fields_keep_spans_and_subtrees() {
    #[derive(Deserialize, Serialize)]
    struct Post {
        id: Spanned<u8>,
        body: Subtree,
    }
    let text = "<Post xmlns:p='u'><id>7</id><body>a<p:b/><!--c--></body></Post>";
    let post: Post = xml::from_str(text).unwrap();
    assert_eq!((*post.id, &text[post.id.span()]), (7, "<id>7</id>"));
    assert_eq!(post.body.root().element("p:b").unwrap().namespace(), Some("u"));
    assert_eq!(
        xml::to_string(&post).unwrap(),
        r#"<Post><id>7</id><body xmlns:p="u">a<p:b/><!--c--></body></Post>"#
    );

    let text = r#"{"id":7,"body":[1.10,{"k":null}]}"#;
    assert_eq!(json::to_string(&json::from_str::<Post>(text).unwrap()).unwrap(), text);
    assert!(
        serde_json::from_str::<Post>(text).is_err_and(|error| error.to_string().contains("span"))
    );
}

/// What users have stored must load in every later release, so this text never changes.
const FORMAT_1: &str = concat!(
    r#"{"format":1,"declaration":{"version":"1.0","encoding":null,"standalone":null},"#,
    r#""doctype":{"name":"a","external_id":{"public":null,"system":"d"},"#,
    r#""internal_subset":"<!ATTLIST a k (v) #IMPLIED>","definitions":[{"attribute":{"element":"a","#,
    r#""name":"k","kind":{"enumeration":["v"]},"default":"implied"}}],"position":1},"nodes":["#,
    r#"{"kind":"instruction","span":[21,28],"name":"t","value":"d"},"#,
    r#"{"kind":"element","span":[82,111],"name":"a","namespace":"u","attributes":["#,
    r#"{"kind":"string","span":[91,94],"key":"xmlns","namespace":"http://www.w3.org/2000/xmlns/","value":"u"}],"#,
    r#""children":[{"kind":"string","span":[95,96],"value":"x"},{"kind":"entity","span":[96,99],"name":"e"},"#,
    r#"{"kind":"comment","span":[99,107],"value":"c"}]}]}"#,
);

#[test]
fn format_1_is_written_and_loaded_whole() {
    let text = "<?xml version='1.0'?><?t d?><!DOCTYPE a SYSTEM 'd' [<!ATTLIST a k (v) #IMPLIED>]>\n<a xmlns='u'>x&e;<!--c--></a>";
    let document = xml::parse(text).unwrap();
    assert_eq!(json::to_string(&document).unwrap(), FORMAT_1);
    assert_eq!(serde_json::to_string(&document).unwrap(), FORMAT_1);
    for loaded in
        [json::from_str::<Document>(FORMAT_1).unwrap(), serde_json::from_str(FORMAT_1).unwrap()]
    {
        assert_eq!(loaded, document);
        assert_eq!(json::to_string(&loaded).unwrap(), FORMAT_1);
    }
}

#[rstest]
#[case(Dialect::Mark, "{a k:{b j:[1.10 NaN]} {x y} {'':true, n:null}}")]
#[case(Dialect::Jinxml, "<a k='1' k+='2'>1 k: <b/></a>")]
fn every_kind_is_stored(#[case] dialect: Dialect, #[case] text: &str) {
    let document = dialect.parse(text).unwrap();
    assert_eq!(json::from_str::<Document>(&json::to_string(&document).unwrap()).unwrap(), document);
}

#[test]
fn a_deep_document_is_stored_without_recursion() {
    on_small_stack(|| {
        let (options, text) =
            (json::Options::new().max_depth(usize::MAX), "[".repeat(20_000) + &"]".repeat(20_000));
        let document = options.parse(&text).unwrap();
        assert!(
            options.from_str::<Document>(&options.to_string(&document).unwrap()).unwrap()
                == document
        );
        assert!(serde_json::to_string(&document).unwrap_err().to_string().contains("limit"));
    });
}

#[rstest]
#[case(r#"{"format":2,"nodes":[]}"#, "not 2")]
#[case(r#"{"format":1,"nodes":[]}"#, "whole value")]
#[case(r#"{"format":1,"nodes":[{"kind":"number","value":"x"}]}"#, "number")]
#[case(r#"{"format":1,"nodes":[{"kind":"null","span":[9,1]}]}"#, "backwards")]
#[case(r#"{"format":1,"nodes":[{"kind":"null","children":[{"kind":"null"}]}]}"#, "container")]
#[case(r#"{"format":1,"nodes":[{"kind":"object","children":[{"kind":"null"}]}]}"#, "key")]
fn a_damaged_document_is_refused(#[case] text: &str, #[case] reason: &str) {
    let error = json::from_str::<Document>(text).unwrap_err();
    assert!(error.message().contains(reason), "{error}");
}
