//! What the path selects is what changes, and where the likely meaning is another, `edit` says so.

use proptest::prelude::*;
use rstest::rstest;

use crate::running::{edit, run};

const TWO: &str = "<s><p>80</p><p>443</p></s>";

fn edited(name: &str, text: &str, arguments: &[&str]) -> String {
    edit(name, text, arguments).map_or_else(
        |errors| format!("refused: {errors}"),
        |bytes| String::from_utf8(bytes).unwrap(),
    )
}

#[rstest]
#[case::item_of_elements("a.xml", TWO, &["-j", "$.s.p", "--append", "8080"], "<s><p>80</p><p>443</p><p>8080</p></s>")]
#[case::item_with_children("a.xml", TWO, &["-j", "$.s.p", "--append", "<q/>"], "<s><p>80</p><p>443</p><p><q/></p></s>")]
#[case::item_after_an_item("a.xml", TWO, &["-j", "$.s.p[0]", "--after", "81"], "<s><p>80</p><p>81</p><p>443</p></s>")]
#[case::sibling_of_an_item("a.xml", TWO, &["-j", "$.s.p[0]", "--after", "<q/>"], "<s><p>80</p><q/><p>443</p></s>")]
#[case::item_in_mark("a.mark", "{s {p 'a'} {p 'b'}}", &["-j", "$.s.p", "--append", "'c'"], "{s {p 'a'} {p 'b'} {p \"c\"}}")]
#[case::item_of_a_key("a.jinxml", "{k: 1, k+: 2, z: 0}", &["-j", "$.k", "--append", "3"], "{k: 1, k+: 2, k+: 3, z: 0}")]
#[case::first_item_of_a_key("a.jinxml", "{k: 1, k+: 2}", &["-j", "$.k[0]", "--before", "0"], "{k: 0, k+: 1, k+: 2}")]
#[case::in_a_call("a.jinxml", "[f</>]", &["-e", "2", "-j", "$[0].f", "--append", "1"], "[f<>(1)]")]
#[case::one_for_an_array("a.xml", TWO, &["-j", "$.s.p", "--set-json", "1"], "<s><p>1</p></s>")]
#[case::array_for_a_key("a.jinxml", "{k: 1, k+: 2}", &["-j", "$.k", "--set-json", "[7, 8, 9]"], "{k: 7, k+: 8, k+: 9}")]
#[case::no_placeholder("a.json", r#"[{"s":"old"},{}]"#, &["-j", r#"$[?!@.s || @.s=="old"].s"#, "--create", "--set", "new"], r#"[{"s":"new"},{"s":"new"}]"#)]
#[case::union("a.xml", "<r><a/><b/></r>", &["-x", "//a | //b[1]/@k", "--create", "--set", "new"], r#"<r><a>new</a><b k="new"/></r>"#)]
#[case::union_with_one_parent("a.xml", "<r/>", &["-x", "/r/x/a | /r/x/b | /r/x/a", "--create", "--set", "1"], "<r><x><a>1</a><b>1</b></x></r>")]
#[case::parents_once("a.xml", "<d/>", &["-x", "/d[not(@s)]/@s", "--create", "--set", "new"], r#"<d s="new"/>"#)]
#[case::array_under_the_key("a.json", r#"{"a":[1]}"#, &["-x", "/a", "--create", "--set", "2"], r#"{"a":[2]}"#)]
#[case::declaration("a.xml", "<a/>", &["-j", r#"$.a["@xmlns:x"]"#, "--create", "--set", "urn:x"], r#"<a xmlns:x="urn:x"/>"#)]
#[case::own_prefix("a.xml", "<a xmlns:d='u'/>", &["--ns", "m=u", "-x", "/a/m:b/@m:k", "--create", "--set", "1"], "<a xmlns:d='u'><d:b d:k='1'/></a>")]
#[case::new_prefix("a.xml", "<a xmlns:m='v'/>", &["--ns", "m=u", "-x", "/a/@m:k", "--create", "--set", "1"], "<a xmlns:m='v' m1:k='1' xmlns:m1='u'/>")]
#[case::beside_the_root("a.xml", "<r>x</r>", &["-x", "/", "--append", "<!--c-->"], "<r>x</r>\n<!--c-->")]
#[case::default_namespace("a.xml", "<r xmlns='u'><v/></r>", &["-x", "/_:r/_:v/_:w", "--create", "--set", "1"], "<r xmlns='u'><v><w>1</w></v></r>")]
#[case::no_default_namespace("a.xml", "<r><v/></r>", &["-x", "/_:r/_:v", "--set", "1"], "<r><v>1</v></r>")]
#[case::underscore_is_bound("a.xml", "<r xmlns='u' xmlns:_='v'><_:v/><v/></r>", &["-x", "//_:v", "-d"], "<r xmlns='u' xmlns:_='v'><v/></r>")]
#[case::string("a.json", r#"{"v":1,"o":{}}"#, &["-j", "$.*", "--set-string", "1.10"], r#"{"v":"1.10","o":"1.10"}"#)]
#[case::new_string("a.json", "{}", &["-j", "$.v", "--create", "--set-string", "true"], r#"{"v": "true"}"#)]
#[case::if_present("a.json", "[1]", &["-j", "$[5]", "-d", "--if-present", "-j", "$[0]", "--set", "2"], "[2]")]
#[case::if_present_for_all("a.json", "[1]", &["--if-present", "-j", "$[5]", "-d", "-j", "$[6]", "-d"], "[1]")]
#[case::absent("a.json", "[1]", &["-j", "$", "--append", "2", "--if-absent", "$[?@ == 2]"], "[1, 2]")]
#[case::not_absent("a.xml", "<r><a/></r>", &["-j", "$.r", "--append", "<a/>", "--if-absent", "/r/a"], "<r><a/></r>")]
#[case::absent_in_each_record("a.jsonl", "[1]\n[2]\n", &["-j", "$", "--append", "2", "--if-absent", "$[?@ == 2]"], "[1, 2]\n[2]\n")]
#[case::json_in_lines("a.xml", "<r>\n  <n>\n    <o/>\n  </n>\n</r>", &["-j", "$.r.n", "--set-json", r#"{"a":{"b":1}}"#], "<r>\n  <n>\n    <a>\n      <b>1</b>\n    </a>\n  </n>\n</r>")]
#[case::json_for_a_text("a.xml", "<r>\n\t<n>x</n>\n</r>", &["-j", "$.r.n", "--set-json", r#"{"a":[1,2]}"#], "<r>\n\t<n>\n\t\t<a>1</a>\n\t\t<a>2</a>\n\t</n>\n</r>")]
fn edits(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] expected: &str,
) {
    assert_eq!(edited(name, text, arguments), expected);
}

#[rstest]
#[case::plus_in_a_string("a.jinxml", "{a: 1}", &["-j", "$", "--append", r#"a: "x+:y""#], "there already")]
#[case::second_root("a.xml", "<r/>", &["-x", "/", "--append", "<b/>"], "beside the root")]
#[case::in_another_namespace("a.xml", "<r xmlns='u'/>", &["-x", "/_:r/b", "--create", "--set", "1"], "can't be made here")]
#[case::in_mixed_content("a.xml", "<r>x</r>", &["-j", "$.r.b", "--create", "--set", "1"], "can't be made here")]
#[case::only_its_own_may_be_missing("a.json", "[1]", &["-j", "$[5]", "-d", "-j", "$[0]", "-d", "--if-present"], "matches `$[5]`")]
fn refusals(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] reason: &str,
) {
    let outcome = edited(name, text, arguments);
    assert!(outcome.starts_with("refused") && outcome.contains(reason), "{outcome}");
}

const LONE: &str = "<a><d><n>y</n></d></a>";

#[rstest]
#[case::filter("a.xml", LONE, &["edit", "-j", r#"$.a.d[?@.n!="x"]"#, "--delete"], "a.xml:1:4: this is the only `d`")]
#[case::wildcard("a.xml", LONE, &["query", "-j", "$.a.d[*]"], "`--array d`")]
#[case::index("a.xml", LONE, &["query", "-j", "$..d[0].n"], "`--array d`")]
#[case::append_of_text("a.xml", LONE, &["edit", "-j", "$.a.d.n", "--append", "z"], "`--array n`")]
#[case::append_of_its_like("a.xml", LONE, &["edit", "-j", "$.a.d", "--append", "<d/>"], "`--array d`")]
#[case::append_of_a_child("a.xml", LONE, &["edit", "-j", "$.a.d", "--append", "<m/>"], "")]
#[case::said_to_be_an_array("a.xml", LONE, &["query", "--array", "d", "-j", "$.a.d[*]"], "")]
#[case::members("a.xml", LONE, &["query", "-j", "$.a[*].*"], "")]
#[case::two("a.xml", TWO, &["query", "-j", "$.s.p[*]"], "")]
#[case::boolean("a.json", "[true]", &["edit", "-j", "$[0]", "--set", "False"], "a.json:1:2: `False` makes a string of a boolean")]
#[case::said_to_be_a_string("a.json", "[true]", &["edit", "-j", "$[0]", "--set-string", "False"], "")]
#[case::attribute("a.xml", "<a/>", &["edit", "-x", "/a", "--append", "k=\"v\""], "becomes text")]
#[case::none_of_many("a.jsonl", "[]\n", &["edit", "-j", "$[0]", "-d", "--if-present"], "")]
fn warnings(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] warning: &str,
) {
    let run = run(name, text, arguments);
    assert_eq!(
        (run.status, run.errors.lines().count()),
        (0, usize::from(!warning.is_empty())),
        "{}",
        run.errors
    );
    assert!(run.errors.contains(warning), "{}", run.errors);
}

#[rstest]
fn settings_may_have_no_value(
    #[values("a.jsonc", "a.code-workspace")] name: &str,
    #[values("", "\n", "// a\n/* b */")] text: &str,
) {
    assert_eq!(run(name, text, &["check"]).status, 0);
    assert_eq!(run(name, [text, "\n/*"].concat(), &["check"]).status, 1);
    assert_eq!(run("a.json", text, &["check"]).status, 1);
}

/// A file's name and edition, what stands around its records, and a record with the text `s`, and one without.
const SHAPES: &[[&str; 7]] = &[
    ["a.json", "1", "{\"r\": {\"d\": [", "]}}", ",", "{\"s\": \"TEXT\"}", "{}"],
    ["a.jinxml", "1", "{r: {d: [", "]}}", ";", "{s: 'TEXT'}", "{}"],
    ["a.jinxml", "2", "<r>", "</r>", " ", "<d><s>'TEXT'</s></d>", "<d/>"],
    ["a.mark", "2018", "{r ", "}", " ", "{d {s 'TEXT'}}", "{d}"],
    ["a.mark", "0.11", "{r ", "}", "\n", "{d {s 'TEXT'}}", "{d}"],
    ["a.mark", "1.0", "<r ", ">", " ", "<d <s \"TEXT\">>", "<d>"],
    ["a.xml", "1", "<r>\n", "\n</r>", "\n", "<d><s>TEXT</s></d>", "<d/>"],
    ["a.minixml", "1", "<r>", "</r>", "", "<d><s>TEXT</s></d>", "<d/>"],
];

proptest! {
    #![proptest_config(crate::common::seeded(80))]

    #[test]
    fn each_parent_that_was_selected_has_the_value(
        [name, edition, before, after, gap, full, empty] in prop::sample::select(SHAPES),
        records in prop::collection::vec(prop::option::of(prop::sample::select(vec!["old", "other"])), 1..5),
        (path, is_selected) in prop::sample::select(vec![
            (["-j", "$.r.d[*].s"], [true, true, true]),
            (["-j", "$.r.d[?!@.s || @.s == 'old'].s"], [true, true, false]),
            (["-j", "$.r.d[?!@.s].s"], [true, false, false]),
            (["-x", "//d[not(s)]/s | //d[s = 'other']/s"], [true, false, true]),
        ]),
    ) {
        let written = records.iter().map(|text| text.map_or(empty.into(), |text| full.replace("TEXT", text)));
        let text = [before, &Vec::from_iter(written).join(gap), after].concat();
        let options = ["--edition", edition, "--array", "d"];
        let result = edited(name, &text, &[&path[..], &options, &["--create", "--set", "new", "--if-present"]].concat());
        let expected = records.iter().filter_map(|&text| {
            let kind = [None, Some("old"), Some("other")].iter().position(|known| *known == text)?;
            if is_selected[kind] { Some("new") } else { text }
        });
        let found = run(name, &result, &[&["query", "--raw", "-j", "$.r.d[*].s"][..], &options].concat()).out;
        prop_assert_eq!(Vec::from_iter(found.lines()), Vec::from_iter(expected), "{}", result);
    }
}
