//! `tagnom check` on files with several errors.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::running::run;
use rstest::rstest;

const SHORT: &[&str] = &["check", "--message-format", "short"];

#[test]
fn each_error_has_a_line() {
    let outcome = run("a.json", "{\n \"a\": x,\n \"b\": [1 2]\n}", SHORT);
    let expected = "a.json:2:7: error: expected a value, found `x`\na.json:3:10: error: expected `,` or `]`, found `2`\n";
    assert_eq!((outcome.status, &*outcome.errors, &*outcome.out), (1, expected, ""));
}

#[test]
fn json_has_the_kind_the_spans_the_hint_and_the_repair() {
    let outcome = run("a.xml", "<a><b></B>&</a>", &["check", "--message-format", "json"]);
    let lines: Vec<serde_json::Value> =
        outcome.errors.lines().map(|line| line.parse().unwrap()).collect();
    let first = serde_json::json!({
        "level": "error", "file": "a.xml", "line": 1, "column": 9, "kind": "MismatchedTag",
        "message": "expected `</b>`, found `</B>`", "span": [8, 9], "related_span": [4, 5], "hint": "names are case-sensitive",
        "repair": {"span": [6, 10], "text": "</b>"},
    });
    assert_eq!((&lines[0], lines.len()), (&first, 2));
}

#[rstest]
#[case::by_default("a.json", "[", "x,", &[], 100)]
#[case::as_asked("a.json", "[", "x,", &["--max-errors", "3"], 3)]
#[case::many("a.json", "", "[x]\n", &["--max-errors", "3", "--many"], 3)]
#[case::lines("a.jsonl", "", "[x]\n", &["--max-errors", "3"], 3)]
#[case::repairs("a.xml", "<a>", "&x; ", &["--max-errors", "3", "--lenient"], 3)]
fn it_says_that_it_has_stopped(
    #[case] name: &str,
    #[case] start: &str,
    #[case] piece: &str,
    #[case] flags: &[&str],
    #[case] count: usize,
) {
    let errors = run(name, start.to_owned() + &piece.repeat(200), &[SHORT, flags].concat()).errors;
    assert_eq!(errors.matches(": error: ").count(), count);
    assert!(errors.lines().last().unwrap().starts_with("note: stopped"), "{errors}");
}

#[rstest]
fn a_pipe_of_any_length_gives_all_errors(#[values(1, 400_000)] count: usize) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagnom"));
    let mut child =
        command.args(SHORT).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let text = format!("[x,\n{}y]", "\"item\",\n".repeat(count));
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let errors = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    let places = Vec::from_iter(errors.lines().map(|line| line.split(": ").next().unwrap()));
    assert_eq!(places, ["<stdin>:1:2".into(), format!("<stdin>:{}:1", count + 2)]);
}

#[test]
fn other_commands_stop_at_the_first() {
    let outcome = run("a.json", "[x, y]", &["convert", "--message-format", "short"]);
    assert_eq!((outcome.status, outcome.errors.lines().count(), &*outcome.out), (1, 1, ""));
}

#[test]
fn many_files_are_reported_in_order() {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..600 {
        let text = if number % 7 == 0 { "[1 2]" } else { "[1, 2]" };
        std::fs::write(folder.path().join(format!("{number:03}.json")), text).unwrap();
    }
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_tagnom"))
        .args(["check", "--message-format", "short", "."])
        .current_dir(folder.path())
        .output()
        .unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let files = errors.lines().map(|line| line[2..5].parse::<usize>().unwrap());
    assert_eq!(Vec::from_iter(files), Vec::from_iter((0..600).step_by(7)));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn the_excerpt_shows_the_repair() {
    let outcome = run("a.json", "[1 2]", &["check"]);
    assert!(
        outcome.errors.contains("help: add `,`\n  |\n1 | [1, 2]\n  |   +\n"),
        "{}",
        outcome.errors
    );
    assert_eq!(outcome.file, b"[1 2]");
}

#[rstest]
#[case::equals_sign("a.mark", "2018", r#"{div {a href="x" "link"}}"#, &["1:6"])]
#[case::each_pragma("a.mark", "2018", "[{a k 1},\n {b \"x},\n {\"k\" 1}]", &["1:2", "2:2", "3:2"])]
#[case::real_pragmas("a.mark", "2018", "{a {!-- b --} {?c d=\"e\"?} {version 2} {just a note}}", &[])]
#[case::inner_quotes("a.mark", "1.0", r#"<a k:"say "x" now">"#, &["1:12"])]
#[case::in_contents("a.mark", "1.0", "<a \"b\"c>", &["1:7"])]
#[case::elements_may_touch("a.mark", "1.0", r#"<a"b"<c><d>"e">"#, &[])]
#[case::in_jinxml("a.jinxml", "1", "[1\"a\",\n 2'b']", &["1:3", "2:3"])]
#[case::with_a_late_name("a.jinxml", "draft", "<+>[1\"a\"]</a>", &["1:6"])]
#[case::not_beside_an_error("a.jinxml", "1", "[1\"a\", ?]", &[])]
fn a_slip_that_reads_as_something_else_gets_a_warning(
    #[case] name: &str,
    #[case] edition: &str,
    #[case] text: &str,
    #[case] places: &[&str],
) {
    let outcome = run(name, text, &[SHORT, &["--edition", edition]].concat());
    let warned = outcome.errors.lines().filter_map(|line| line.split_once(": warning: "));
    let warned = Vec::from_iter(warned.map(|(place, _)| &place[name.len() + 1..]));
    assert_eq!(warned, places, "{}", outcome.errors);
    assert_eq!(outcome.status, i32::from(outcome.errors.contains(": error: ")));
}

#[rstest]
#[case::pragma("a.mark", "[\n {a k=1}]", &["check"], "a.mark", [2, 2])]
#[case::edition("a.mark", "{a {b [#YQ==]}}", &["check"], "a.mark", [1, 4])]
#[case::entity("a.xml", "<!DOCTYPE a SYSTEM 'a'><a>&e;</a>", &["tree"], "a.xml", [1, 27])]
#[case::pattern("a.json", "[]", &["query", "-j", "$[?match(@, 'a**')]"], "<expression>", [1, 14])]
fn a_warning_has_its_place_in_json(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] file: &str,
    #[case] place: [u64; 2],
) {
    let outcome = run(name, text, &[arguments, &["--message-format", "json"]].concat());
    let warning: serde_json::Value = outcome.errors.parse().unwrap();
    assert_eq!([&warning["level"], &warning["file"]], ["warning", file]);
    assert_eq!([&warning["line"], &warning["column"]], place.each_ref());
}
