//! `edit` and `query` on configuration files, and JSON with comments.

use crate::running::{edit, run};
use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

fn edited(name: &str, text: &str, arguments: &[&str]) -> String {
    match edit(name, text, arguments) {
        Ok(bytes) => String::from_utf8(bytes).unwrap(),
        Err(errors) => format!("refused: {errors}"),
    }
}

#[rstest]
#[case::item("a.json", "[\n  1\n]", &["-j", "$", "--append", "{\"a\":2}"], "[\n  1,\n  {\n    \"a\": 2\n  }\n]")]
#[case::entry("a.json", "{\n\t\"a\": 1\n}", &["-j", "$", "--append", "\"b\":2"], "{\n\t\"a\": 1,\n\t\"b\": 2\n}")]
#[case::entries_in_braces("a.json", "{\"a\": 1}", &["-j", "$.a", "--before", "{\"b\":2}"], "{\"b\": 2, \"a\": 1}")]
#[case::last_comma("a.jsonc", "{\n  \"a\": 1, // c\n}", &["-x", "/a", "--after", "\"b\": 2"], "{\n  \"a\": 1, // c\n  \"b\": 2,\n}")]
#[case::element("a.xml", "<a>\n  <b/>\n</a>", &["-x", "/a", "--append", "<c><d>1</d></c>"], "<a>\n  <b/>\n  <c>\n    <d>1</d>\n  </c>\n</a>")]
#[case::default_namespace("a.xml", "<a xmlns='u'><b/></a>", &["-j", "$.a.b", "--after", "<c/>"], "<a xmlns='u'><b/><c/></a>")]
#[case::attribute("a.xml", "<a x='1' z='3'/>", &["-x", "/a/@x", "--after", "y=\"2\""], "<a x='1' y='2' z='3'/>")]
#[case::repeated_elements("a.xml", "<c><v>1</v><w/></c>", &["-j", "$.c.v", "--array", "v", "--append", "<v>2</v>"], "<c><v>1</v><v>2</v><w/></c>")]
#[case::property("a.mark", "{a x:1 'y'}", &["-x", "/a", "--append", "k:2"], "{a x:1 k:2 'y'}")]
#[case::multimap("a.jinxml", "{k: 1}", &["-j", "$.k", "--after", "k+: 2"], "{k: 1, k+: 2}")]
#[case::rename_key("a.json", "{\"a\": 1, \"b\": 2}", &["-j", "$.a", "--rename", "c"], "{\"c\": 1, \"b\": 2}")]
#[case::rename_elements("a.xml", "<r><a>1</a><a k='1'/></r>", &["-j", "$.r.a", "--rename", "b"], "<r><b>1</b><b k='1'/></r>")]
#[case::rename_attribute("a.xml", "<r k='1'/>", &["-x", "//@k", "--rename", "j"], "<r j='1'/>")]
#[case::create_keys("a.json", "{\n  \"x\": 1\n}", &["-j", "$.a['b.c']", "--create", "--set", "true"], "{\n  \"x\": 1,\n  \"a\": {\n    \"b.c\": true\n  }\n}")]
#[case::create_where_missing("a.xml", "<r><d id='x'/><d s='1'/></r>", &["-x", "//d/@s", "--set", "2", "--create"], "<r><d id='x' s='2'/><d s='2'/></r>")]
#[case::create_elements("a.xml", "<p:r xmlns:p='u'>\n  <p:a/>\n</p:r>", &["--ns", "m=u", "-x", "/m:r/m:b/m:c", "--set", "1", "--create"], "<p:r xmlns:p='u'>\n  <p:a/>\n  <p:b>\n    <p:c>1</p:c>\n  </p:b>\n</p:r>")]
#[case::create_by_jsonpath("a.xml", "<r><a/></r>", &["-j", "$.r.a.b['@k']", "--set", "1", "--create"], "<r><a><b k=\"1\"/></a></r>")]
#[case::create_by_xpath("a.json", "{}", &["-x", "/a/b", "--set-json", "[1]", "--create"], "{\"a\": {\"b\": [1]}}")]
#[case::in_order("a.json", "{\"a\": 1, \"z\": 0}", &["-j", "$.a", "--rename", "b", "-x", "/b", "--set", "2", "-j", "$.z", "-d"], "{\"b\": 2}")]
#[case::action_first("a.json", "[1]", &["--set", "2", "-j", "$[0]"], "[2]")]
#[case::own_text("a.xml", "<r>x</r>", &["-x", "/r", "--set-file", "a.xml"], "<r>&lt;r&gt;x&lt;/r&gt;</r>")]
#[case::lines("a.jsonl", "{\"a\": 1}\r\n\n {\"b\":  2}\n{\"a\":3}", &["-j", "$.a", "--set", "0"], "{\"a\": 0}\r\n\n {\"b\":  2}\n{\"a\":0}")]
#[case::sequence("a.xml", "<?xml version='1.0'?><a>1</a> <!--é--> <b/>\n", &["--many", "-x", "/a", "--set", "2"], "<?xml version='1.0'?><a>2</a> <!--é--> <b/>\n")]
fn edits(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] expected: &str,
) {
    assert_eq!(edited(name, text, arguments), expected);
}

#[rstest]
#[case::bad_value("a.json", "[1]", &["-j", "$", "--append", "{a: 1}"], "a key in double quotes")]
#[case::no_key("a.json", "{}", &["-j", "$", "--append", "1"], "has a key")]
#[case::second_key("a.json", "{\"a\": 1}", &["-j", "$", "--append", "\"a\": 2"], "there already")]
#[case::scalar("a.json", "[1]", &["-j", "$[0]", "--append", "2"], "has members")]
#[case::second_root("a.xml", "<a/>", &["-x", "/a", "--after", "<b/>"], "beside the root")]
#[case::unknown_prefix("a.xml", "<a/>", &["-x", "/a", "--append", "<p:b/>"], "`p`")]
#[case::comment("a.jsonc", "[]", &["-j", "$", "--append", "1 /* c */"], "comment")]
#[case::clash("a.json", "{\"a\": 1, \"b\": 2}", &["-j", "$.a", "--rename", "b"], "there already")]
#[case::clash_of_two("a.xml", "<r a='1' b='2'/>", &["-x", "//@*", "--rename", "c"], "there already")]
#[case::bad_name("a.xml", "<r/>", &["-x", "/r", "--rename", "a b"], "error")]
#[case::item("a.json", "[1]", &["-j", "$[0]", "--rename", "a"], "can be renamed")]
#[case::in_a_number("a.json", "{\"a\": 1}", &["-j", "$.a.b", "--create", "--set", "2"], "nothing in")]
#[case::at_any_depth("a.json", "{}", &["-j", "$..b", "--create", "--set", "2"], "nothing in")]
#[case::later_step("a.json", "[1]", &["-j", "$[0]", "--set", "2", "-j", "$[5]", "-d"], "matches `$[5]`")]
#[case::two_actions("a.json", "[1]", &["-j", "$[0]", "--set", "2", "-d"], "one action")]
#[case::bad_line("a.jsonl", "[1]\n[x]\n", &["-j", "$[0]", "--set", "2"], "a.jsonl:2:2")]
fn refusals(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] reason: &str,
) {
    let outcome = edited(name, text, arguments);
    assert!(outcome.starts_with("refused") && outcome.contains(reason), "{outcome}");
}

#[test]
fn a_long_list_is_edited_in_its_middle() {
    let lines = |count: usize, extra: &str| {
        String::from_iter(
            (0..count)
                .map(|index| format!("\n  <i>{index}</i>{}", if index == 50 { extra } else { "" })),
        )
    };
    let outcome = edited(
        "a.xml",
        &format!("<r>{}\n</r>", lines(100, "")),
        &["-x", "//i[. = 50]", "--after", "<j/>"],
    );
    assert_eq!(outcome, format!("<r>{}\n</r>", lines(100, "\n  <j/>")));
}

#[rstest]
#[case::no_match("a.json", "[1]", &["--exit-status", "-j", "$.a"], 1, "")]
#[case::only_false("a.json", "[false]", &["--exit-status", "-j", "$[0]"], 1, "false\n")]
#[case::more_than_false("a.json", "[false, false]", &["--exit-status", "-j", "$[*]"], 0, "false\nfalse\n")]
#[case::xpath_false("a.xml", "<a/>", &["--exit-status", "-x", "boolean(//b)"], 1, "false\n")]
#[case::count("a.json", "[1, [2]]", &["--count", "-j", "$..*"], 0, "3\n")]
#[case::null("a.json", "[\"a\\nb\", 1]", &["--null", "--raw", "-j", "$[*]"], 0, "a\nb\x001\0")]
#[case::pretty("a.xml", "<a><b><c/></b></a>", &["--pretty", "-x", "//b"], 0, "<b>\n  <c/>\n</b>\n")]
#[case::typed_variable("a.json", "[1, \"1\"]", &["--var-json", "n=1", "-j", "$[?@ == $n]"], 0, "1\n")]
#[case::xpath_variable("a.xml", "<a><b/><c/></a>", &["--var-json", "n=2", "-x", "name(/a/*[$n])"], 0, "c\n")]
#[case::array("a.xml", "<c><v k='1'/></c>", &["--array", "v", "-j", "$.c.v[*]"], 0, "{\"@k\":\"1\"}\n")]
fn queries(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] status: i32,
    #[case] out: &str,
) {
    let outcome = run(name, text, &[&["query"], arguments].concat());
    assert_eq!((outcome.status, &*outcome.out), (status, out));
}

#[rstest]
fn these_names_have_comments(
    #[values(
        "a.jsonc",
        "tsconfig.base.json",
        "jsconfig.json",
        ".devcontainer.json",
        ".vscode/tasks.json"
    )]
    name: &str,
) {
    assert_eq!(run(name, "// a\n{\"b\": [1,], /* c */}", &["check"]).status, 0);
    for jinxml in ["[1 2]", "{a: 1}", "['a']", "[<b/>]", "[,]", "[1,,]", "[1] /"] {
        assert_eq!(run(name, jinxml, &["check"]).status, 1, "{jinxml}");
    }
}

#[test]
fn other_json_names_the_flag() {
    assert!(run("a.json", "[1] // a", &["check"]).errors.contains("`--from jsonc`"));
    assert_eq!(
        run("a.json", "[1,] // a", &["convert", "-q", "--from", "jsonc", "--to", "json"]).out,
        "[1]\n"
    );
}

/// Each task of the manual is a comment with a file's name and text, the command, and a comment with the result.
#[test]
fn the_manuals_tasks_work() {
    let manual = include_str!("../../docs/cli.md");
    let tasks = manual.split_once("```sh\n").unwrap().1.split_once("```").unwrap().0;
    assert_eq!(tasks.split("\n\n").count(), 10);
    for task in tasks.split("\n\n") {
        let [_, before, command, after] = task.trim().lines().collect::<Vec<_>>()[..] else {
            panic!("{task}")
        };
        let (name, text) = before[2..].trim().split_once(": ").unwrap();
        let folder = tempfile::TempDir::new().unwrap();
        std::fs::write(folder.path().join(name), text.replace('⏎', "\n")).unwrap();
        let command = command.replacen("tagnom", env!("CARGO_BIN_EXE_tagnom"), 1);
        let output = std::process::Command::new("sh")
            .args(["-c", &command])
            .current_dir(&folder)
            .output()
            .unwrap();
        let (what, expected) = after[2..].trim().split_once(": ").unwrap();
        let outcome = if what == "prints" {
            [output.stdout, output.stderr].concat()
        } else {
            std::fs::read(folder.path().join(name)).unwrap()
        };
        assert_eq!(
            String::from_utf8(outcome).unwrap().trim_end(),
            expected.replace('⏎', "\n"),
            "{command}"
        );
    }
}

/// The value, by a reader that allows comments and last commas and nothing more.
fn read_by_peer(text: &str) -> Value {
    let options = jsonc_parser::ParseOptions {
        allow_comments: true,
        allow_trailing_commas: true,
        allow_loose_object_property_names: false,
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
    };
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &options);
    parsed.unwrap_or_else(|error| panic!("{error} in {text}")).value.unwrap().into()
}

/// `{"a": 1, "t": [2, "//"], "z": {}}`, with something in each gap.
fn commented() -> impl Strategy<Value = String> {
    let gap = prop::sample::select(vec![
        "",
        "",
        " ",
        "\n  ",
        "\r\n",
        "/*c*/",
        " //c\n",
        "\n  // c \"\n  ",
        "/* c\n ] */",
    ]);
    (prop::collection::vec(gap, 21), any::<[bool; 2]>()).prop_map(|(gaps, [inner, outer])| {
        let comma = |is_there| if is_there { "," } else { "" };
        let tokens = [
            "{",
            "\"a\"",
            ":",
            "1",
            ",",
            "\"t\"",
            ":",
            "[",
            "2",
            ",",
            "\"//\"",
            comma(inner),
            "]",
            ",",
            "\"z\"",
            ":",
            "{",
            "}",
            comma(outer),
            "}",
            "",
        ];
        gaps.iter().zip(tokens).flat_map(|(gap, token)| [*gap, token]).collect()
    })
}

proptest! {
    #![proptest_config(crate::common::seeded(300))]

    #[test]
    fn results_are_json_with_comments(text in commented(), choice in 0..11_usize) {
        let changes: [(&[&str], Value); 11] = [
            (&["-j", "$.a", "--set", "'x"], json!({"a": "'x", "t": [2, "//"], "z": {}})),
            (&["-j", "$.t", "--append", "{\"k\": 1}"], json!({"a": 1, "t": [2, "//", {"k": 1}], "z": {}})),
            (&["-j", "$.t[0]", "--before", "0"], json!({"a": 1, "t": [0, 2, "//"], "z": {}})),
            (&["-j", "$.z", "--after", "\"k\": null"], json!({"a": 1, "t": [2, "//"], "z": {}, "k": null})),
            (&["-j", "$.z.k.j", "--create", "--set", "5"], json!({"a": 1, "t": [2, "//"], "z": {"k": {"j": 5}}})),
            (&["-j", "$.t", "--rename", "u v"], json!({"a": 1, "u v": [2, "//"], "z": {}})),
            (&["-j", "$.a", "--delete"], json!({"t": [2, "//"], "z": {}})),
            (&["-j", "$.z", "--delete"], json!({"a": 1, "t": [2, "//"]})),
            (&["-j", "$.t[*]", "--delete"], json!({"a": 1, "t": [], "z": {}})),
            (&["-j", "$.t[1]", "--delete"], json!({"a": 1, "t": [2], "z": {}})),
            (&[], json!({"a": 1, "t": [2, "//"], "z": {}})),
        ];
        let (arguments, expected) = &changes[choice];
        let result = match arguments {
            [] => run("a.jsonc", &text, &["convert", "--pretty"]).out,
            _ => edited("a.jsonc", &text, arguments),
        };
        prop_assert_eq!(&read_by_peer(&result), expected);
        prop_assert!(arguments.contains(&"--delete") || result.matches('c').count() == text.matches('c').count(), "{result}");
        crate::common::assert_streams_alike(&tagnom::Dialect::Jsonc.options(), text.as_bytes(), &[1, 3]);
    }
}
