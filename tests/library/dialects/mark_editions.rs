//! Mark 0.11 and 1.0. The verdicts are model-labelled, from the grammars and from running mark.js.

#![cfg(all(feature = "mark", feature = "std"))]

use crate::common::outcome;
use std::borrow::Cow;

use rstest::rstest;
use tagnom::mark::{self, Edition, Options};
use tagnom::nom::{IResult, Parser};

/// Each row is a text and its tree, or `error`.
fn check(edition: Edition, rows: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, expected) in rows {
        let options = Options::new().edition(edition);
        let shown = outcome(options.clone(), text);
        if *expected != if options.parse(text).is_ok() { &*shown } else { "error" } {
            wrong.push(format!("{text}: {shown}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn refuse(edition: Edition, texts: &[&str]) {
    check(edition, &texts.iter().map(|text| (*text, "error")).collect::<Vec<_>>());
}

#[test]
fn edition_0_11_reads() {
    check(
        Edition::V0_11,
        &[
            ("word", r#""word""#),
            ("[a-b.c $x _]", r#"["a-b.c", "$x", "_"]"#),
            (
                "[true null Infinity -Infinity NaN -NaN]",
                "[true, null, Infinity, -Infinity, NaN, -NaN]",
            ),
            ("[nullable trueish true1 null-x]", r#"["nullable", "trueish", "true1", "null-x"]"#),
            ("{div align:left}", r#"<div @align: "left">"#),
            (r#"{a b:c "t"}"#, r#"<a @b: "c", "t">"#),
            (r#"[{div} {"a b"} {true} {""}]"#, "[<div>, <a b>, <true>, <>]"),
            (r#"{a k:1, "t"}"#, r#"<a @k: 1, "t">"#),
            (
                r#"{p "a" "" 'b' {br} {x:1} (c) [#QQ==]}"#,
                r#"<p "ab", <br>, {x: 1}, Pragma("c"), Binary("QQ==")>"#,
            ),
            (r#"{a "":2 "0x10":2}"#, "<a @: 2, @0x10: 2>"),
            (r#"{"1":2 "":3 '''k''':1}"#, "{1: 2, : 3, k: 1}"),
            ("{__proto__:{x:1}}", "{__proto__: {x: 1}}"),
            (r"[(a (b) c) () (a\)]", r#"[Pragma("a (b) c"), Pragma(""), Pragma("a\\")]"#),
            (
                "[(? a ) ( ?) (??) (?a??b?) (?a???)]",
                r#"[Pragma(" a ) ( "), Pragma(""), Pragma("a?b"), Pragma("a?")]"#,
            ),
            ("{a k:(x) (!-- c --)}", r#"<a @k: Pragma("x"), Pragma("!-- c --")>"#),
            ("[[#QXJ0] [# QX J0 ] [#]]", r#"[Binary("QXJ0"), Binary("QXJ0"), Binary("")]"#),
            ("[[#QQ] [#QQ==] [#QR==] 1]", r#"[Binary("QQ=="), Binary("QQ=="), Binary("QQ=="), 1]"#),
            (
                "[[#~BOu!rDZ~] [#~~] [#~z~]]",
                r#"[Binary("aGVsbG8="), Binary(""), Binary("AAAAAA==")]"#,
            ),
            ("[1 2,]", "[1, 2]"),
            ("[.5 5. +1 1e3 0.5 -0.5 0e1 1e999]", "[.5, 5., +1, 1e3, 0.5, -0.5, 0e1, 1e999]"),
            ("\"a\\\nb\"", r#""ab""#),
            (r#"["""a "" \n""" """"a""" """a""""]"#, r#"["a \"\" \\n", "\"a", "a\""]"#),
            ("/* a /* b */ c */ 1", "1"),
            ("/* /* a */*/ 1", "1"),
            (r#"{div {p (note) "Hello"}}"#, r#"<div <p Pragma("note"), "Hello">>"#),
        ],
    );
}

#[test]
fn edition_0_11_refuses() {
    refuse(
        Edition::V0_11,
        &[
            "{a b}",
            r#"{a "t" b}"#,
            "{1}",
            "{!-- c --}",
            "{a 5}",
            "{a [1]}",
            "{a:1 b}",
            r#"{a:1 "b"}"#,
            r#"{a "t" k:1}"#,
            "{a:1;b:2}",
            "{a, k:1}",
            r#"{a "x", "y"}"#,
            r#"{a "1":2}"#,
            "{a:1 a:2}",
            "{a:0 a:2}",
            r#"(a "x)" b)"#,
            "(a (b)",
            "(?a?b?)",
            "(???)",
            "(a (? ) ?) b)",
            "[#QQ=]",
            "[#Q]",
            "[#QQ-_]",
            "[#QQ== ]",
            "[ #QQ==]",
            "[#QUJé]",
            "[#~!~]",
            "[#~uuuuu~]",
            "[#~!z~]",
            "{:QXJ0}",
            "[,]",
            "[1,,2]",
            "[1",
            "[010]",
            "[0x1F]",
            "[1a]",
            "[1.2.3]",
            "[2024-01-15]",
            "[-]",
            "[.]",
            "1e",
            r#""a\qb""#,
            r#""\u12" ""#,
            "/* a /* b */ 1",
            "",
            "1 2",
            "{é:1}",
        ],
    );
}

#[test]
fn edition_1_0_reads() {
    check(
        Edition::V1_0,
        &[
            ("", "null"),
            ("// c", "null"),
            ("[word, 'a b', '', \"\"]", r#"[Symbol("word"), Symbol("a b"), Symbol(""), ""]"#),
            (r#"{a:"", "":1}"#, r#"{a: "", : 1}"#),
            (r#"<a "">"#, "<a>"),
            ("[true,null,inf,-inf,nan,-nan]", "[true, null, Infinity, -Infinity, NaN, -NaN]"),
            ("[Infinity,NaN,info]", r#"[Symbol("Infinity"), Symbol("NaN"), Symbol("info")]"#),
            ("[<a-b> <a.b data-x:1> <'a-b'> < a >]", "[<a-b>, <a.b @data-x: 1>, <a-b>, <a>]"),
            ("<a x:1, y:b>", r#"<a @x: 1, @y: Symbol("b")>"#),
            (
                "[<a x:1 y:2> <a x:1\ny:2,> [1 2] {a:1\nb:2,} [1,]]",
                "[<a @x: 1, @y: 2>, <a @x: 1, @y: 2>, [1, 2], {a: 1, b: 2}, [1]]",
            ),
            ("[ [1 ,2], [1\n], { a : 1 /*c*/} ] // c", "[[1, 2], [1], {a: 1}]"),
            ("<a x:1 // c\n\"t\" // c\n>", r#"<a @x: 1, "t">"#),
            (
                r#"[<a x:1; "t"> <a x:1 "t"> <a x:1, "t"> <a x:1;> <a x:1 <b>> <a; "t">]"#,
                r#"[<a @x: 1, "t">, <a @x: 1, "t">, <a @x: 1, "t">, <a @x: 1>, <a @x: 1, <b>>, <a "t">]"#,
            ),
            (r#"<a "x" "y" <b> {k:1} "z"; "w">"#, r#"<a "xy", <b>, {k: 1}, "zw">"#),
            ("<a 1; 2; true; b; [1]>", r#"<a 1, 2, true, Symbol("b"), [1]>"#),
            ("<a 1\n2\r3 4 ;<b>\n5 >", "<a 1, 2, 3, 4, <b>, 5>"),
            (r#"<a b "t" b>"#, r#"<a Symbol("b"), "t", Symbol("b")>"#),
            (
                "[<a true> <a null> <a t'2025'> <a b'\\x41'>]",
                r#"[<a true>, <a>, <a Datetime("2025")>, <a Binary("QQ==")>]"#,
            ),
            (
                r#"[<a 1; null; 2> <a "x"; null; "y"> <a (1,2)> <a (0)>]"#,
                r#"[<a 1, 2>, <a "xy">, <a 1, 2>, <a 0>]"#,
            ),
            (r#"{'a':1,"b":2,true:3,"1":2}"#, "{a: 1, b: 2, true: 3, 1: 2}"),
            ("(1,2)", "(1, 2)"),
            ("()", "null"),
            ("(1)", "1"),
            (
                r#"[(1,null,(2,3)), ("a","b",3), ([1],[2]), (), ("a",("b")), ({k:(<e a:1>)},(),2)]"#,
                r#"[(1, 2, 3), ("ab", 3), ([1], [2]), null, "ab", ({k: <e @a: 1>}, 2)]"#,
            ),
            ("1;", "1"),
            ("<a>\n", "<a>"),
            ("[.5,5.,+1,1e3,1e999,0.5,-0.5,0e1]", "[.5, 5., +1, 1e3, 1e999, 0.5, -0.5, 0e1]"),
            (
                "[0n,123N,-5n,1.5n,1e3n]",
                r#"[Decimal("0"), Decimal("123"), Decimal("-5"), Decimal("1.5"), Decimal("1e3")]"#,
            ),
            (
                r"[b'\x41 72', b'\64QXJ0', b'\64 QQ', b'\x']",
                r#"[Binary("QXI="), Binary("QXJ0"), Binary("QQ=="), Binary("")]"#,
            ),
            ("[\"a\\\nb\", \"a\nb\"] /* a /* b */ c */", r#"["ab", "a\nb"]"#),
        ],
    );
    for text in [
        "2025",
        "2025-03",
        "2025-03-04",
        "2025-03-04T05",
        "2025-03-04 05:06:07.890Z",
        "2025-03-04t05:06+08:00",
        "05",
        "05:06:07Z",
        "2025-03-04 05:06+0800",
    ] {
        check(Edition::V1_0, &[(&format!("t'{text}'"), &format!("Datetime({text:?})"))]);
    }
}

#[test]
fn edition_1_0_refuses() {
    refuse(
        Edition::V1_0,
        &[
            r#""""a""""#,
            "-Infinity",
            r#"<"a">"#,
            "<''>",
            "<a/>",
            "<a></a>",
            "{div}",
            r#"{div "t"}"#,
            "(!-- c --)",
            "[#QQ==]",
            r#"{a:1; "x">"#,
            r#"<a "1":2>"#,
            r#"<a "t"; k:1>"#,
            "{a:1,a:2}",
            "{a:0,a:2}",
            "a; 1",
            "<a><b>",
            "a 1",
            "1;;2",
            "<a 1;;2>",
            "010",
            "0x1F",
            "1e",
            ".",
            "-infn",
            "t'2025-02-30'",
            "t'24:00'",
            "t' 2025 '",
            "t'05:06:07.8'",
            "t'23:59:60'",
            "t'2025-13-01'",
            "t'2025-03-04Z'",
            "t''",
            r"b'\x4'",
            r"b'\64 Q'",
            "b'41'",
            r"b'\64 QQ== '",
            "[1,",
        ],
    );
}

#[rstest]
fn many_reads_several_roots(
    #[values(
        "a; 1",
        "1\n2",
        "<a><b>",
        "\"a\" \"b\"",
        "<a> 1",
        "[1] [2]",
        "<a>; <b>",
        "null; 1",
        "null 1"
    )]
    text: &str,
) {
    let (mut reader, mut count) = (Options::new().edition(Edition::V1_0).reader(text).many(), 0);
    while reader.next_event().unwrap().is_some() {
        reader.skip_subtree().unwrap();
        count += 1;
    }
    assert_eq!(count, 2);
}

#[rstest]
#[case("2018", "[#QXJ0]", "0.11")]
#[case("2018", "{div align:left}", "0.11")]
#[case("2018", "t'2025'", "1.0")]
#[case("2018", r"[b'\x41']", "1.0")]
#[case("2018", "inf", "1.0")]
#[case("2018", "[-inf]", "1.0")]
#[case("2018", "[1n]", "1.0")]
#[case("0.11", "<a>", "1.0")]
#[case("0.11", "[t'2025']", "1.0")]
#[case("0.11", "{!-- c --}", "2018")]
#[case("1.0", "{div \"t\"}", "0.11")]
#[case("1.0", "[#QQ==]", "0.11")]
#[case("1.0", "(!-- c --)", "0.11")]
fn a_hint_names_the_edition_that_reads_it(
    #[case] edition: Edition,
    #[case] text: &str,
    #[case] other: &str,
) {
    assert!(
        crate::common::hint(Options::new().edition(edition).parse(text))
            .contains(&format!("Mark {other}"))
    );
    Options::new().edition(other.parse().unwrap()).parse(text).unwrap();
}

#[test]
fn deep_lists_take_no_stack() {
    crate::common::on_small_stack(|| {
        let text = "([".repeat(100_000) + &"])".repeat(100_000);
        assert_eq!(
            Options::new()
                .edition(Edition::V1_0)
                .max_depth(usize::MAX)
                .parse(&text)
                .unwrap()
                .root()
                .descendants()
                .count(),
            100_000
        );
    });
}

#[cfg(all(feature = "serde", feature = "json", feature = "xml"))]
#[test]
fn new_kinds_are_typed_stored_and_converted() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    enum Side {
        Left,
    }
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Typed {
        side: Side,
        at: String,
        raw: Vec<u8>,
        bytes: serde_bytes::ByteBuf,
        price: f64,
        sizes: Vec<u8>,
    }
    let options = Options::new().edition(Edition::V1_0);
    let fields = r"side:Left, at:t'2025', raw:b'\x41', bytes:b'\x42', price:1.5n, sizes:(1,2)";
    let typed = Typed {
        side: Side::Left,
        at: "2025".into(),
        raw: vec![65],
        bytes: vec![66].into(),
        price: 1.5,
        sizes: vec![1, 2],
    };
    for text in [format!("{{{fields}}}"), format!("<e {fields}>")] {
        assert_eq!(options.from_str::<Typed>(&text).unwrap(), typed);
        let document = options.parse(&text).unwrap();
        assert_eq!(
            tagnom::json::from_str::<tagnom::Document<'_>>(
                &tagnom::json::to_string(&document).unwrap()
            )
            .unwrap(),
            document
        );
        assert_eq!(
            postcard::from_bytes::<tagnom::Document<'_>>(
                &postcard::to_allocvec(&document).unwrap()
            )
            .unwrap(),
            document
        );
        let conversion = tagnom::json::convert(&document).unwrap();
        assert!(tagnom::json::write(conversion.document()).unwrap().contains(r#"raw":"QQ==""#));
        assert_eq!(
            conversion
                .notes()
                .iter()
                .filter(|note| note.kind() == tagnom::NoteKind::KindChanged)
                .count(),
            6
        );
    }
    tagnom::xml::write(&options.parse("<a k:symbol>").unwrap()).unwrap_err();
}

#[cfg(feature = "preserve")]
#[rstest]
fn a_file_without_a_value_is_saved_as_it_is(#[values("", "\n", "// none")] text: &str
) {
    let options = Options::new().edition(Edition::V1_0);
    assert_eq!(options.write_preserving(&options.parse(text).unwrap()).unwrap(), text);
}

#[rstest]
#[case::triple_quotes(|text| mark::string(Edition::February2018).parse(text), r#""""a"\n""";"#, Some(r#"a"\n"#))]
#[case::empty_string(|text| mark::string(Edition::V0_11).parse(text), r#""";"#, Some(""))]
#[case::symbol(|text| mark::string(Edition::V1_0).parse(text), r"'\'';", Some("'"))]
#[case::number(|text| mark::number(Edition::V1_0).map(|number| number.as_f64().to_string().into()).parse(text), "-inf;", Some("-inf"))]
#[case::number_of_another_edition(|text| mark::number(Edition::V0_11).map(|_| "".into()).parse(text), "inf;", None)]
#[case::name(|text| mark::name.map(Cow::from).parse(text), "$a.b-1;", Some("$a.b-1"))]
#[case::comment(|text| mark::comment(Edition::February2018).map(Cow::from).parse(text), "/* /* */;", Some(" /* "))]
#[case::nested_comment(|text| mark::comment(Edition::V0_11).map(Cow::from).parse(text), "/*/**/*/;", Some("/**/"))]
fn its_tokens_are_nom_parsers(
    #[case] token: fn(&'static str) -> IResult<&'static str, Cow<'static, str>>,
    #[case] text: &'static str,
    #[case] expected: Option<&str>,
) {
    assert_eq!(token(text).ok(), expected.map(|value| (";", value.into())));
}
