//! `examples/python`, beside Python's own parser.

#[path = "../../examples/python/expression.rs"]
mod expression;
#[path = "../../examples/python/statement.rs"]
mod statement;
#[path = "../../examples/python/tokens.rs"]
mod tokens;

use std::io::Write;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use rstest::rstest;

fn reprint(source: &str) -> Result<String, Vec<String>> {
    let places = |errors: tagnom::Error| errors.all().map(crate::common::place).collect();
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(statement::STACK);
        thread
            .spawn_scoped(scope, || statement::reprint(source).map_err(places))
            .unwrap()
            .join()
            .unwrap()
    })
}

#[rstest]
#[case("x = y = -a ** -b * c # d", "x = y = ((-(a ** (-b))) * c)\n")]
#[case("a < b is not c or d or not e", "((a < b is not c) or d or (not e))\n")]
#[case("(a < b) < f(1 .real,\r\n  [2,])[0]", "((a < b) < f(1 .real, [2])[0])\n")]
#[case(
    "if a: pass\nelif b:\n\tdef f(x,):\n\t\treturn\nelse: c",
    "if a:\n    pass\nelif b:\n    def f(x):\n        return\nelse:\n    c\n"
)]
fn programs(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(reprint(source).unwrap(), expected);
}

#[rstest]
#[case::each_line("x = ?\ny = 007\nz = 1 +\n", &["Unexpected 1:5", "Data 2:5", "Unexpected 3:8"])]
#[case::header_and_body("if a b:\n  ?\nelse:\n  pass\n", &["Unexpected 1:6", "Unexpected 2:3"])]
#[case::missing_colon("while a\n  b\nc\n", &["Unexpected 1:8"])]
#[case::missing_block("if a:\nb\n?", &["Unexpected 1:6", "Unexpected 3:1"])]
#[case::open_bracket("x = f(1\ny = 2\nz = ?\n", &["Unexpected 2:1", "Unexpected 3:5"])]
#[case::open_string("f('a, 1)\n?\n", &["InvalidCharacter 1:9", "Unexpected 2:1"])]
fn errors(#[case] source: &str, #[case] expected: &[&str]) {
    assert_eq!(reprint(source).unwrap_err(), expected);
}

#[rstest]
fn deep_input_is_an_error(#[values("(", "[", "f(", "a[", "-", "not ", "a**", "a+(")] level: &str) {
    let errors = reprint(&(level.repeat(100_000) + "a")).unwrap_err();
    assert!(errors.len() == 1 && errors[0].starts_with("DepthLimit"), "{errors:?}");
}

#[rstest]
fn long_input_is_read(
    #[values("+a", " or a", "<a", ".a", "(a)", "\nif a: b", "\nelif a: b")] piece: &str,
) {
    let start = if piece.starts_with('\n') { "if a: b" } else { "a" };
    assert_eq!(
        reprint(&(start.to_owned() + &piece.repeat(200_000))).unwrap().matches('a').count(),
        200_001
    );
}

fn one_of(choices: &'static str) -> impl Strategy<Value = String> + Clone {
    prop::sample::select(choices.split('§').collect::<Vec<_>>()).prop_map(String::from)
}

/// Most are good. Some, such as `a + not b`, are not.
fn expression() -> BoxedStrategy<String> {
    let atom = one_of("a§b_1§nota§é§None§0§1_0§0x1F§1.§.5e-3§2j§'#\\''§\"\\x41]\"§[]");
    atom.prop_recursive(5, 24, 3, |inner| {
        let operator = one_of(" or § and §==§!=§<§<=§>§>=§ in § not  in § is § is not §|§^§&§<<§>>§+§ - §*§/§//§%§@§**");
        let shape = one_of("(A)§(A # c\n)§-A§~ A§+A§not A§f(A, B)§[A,\n\tB,]§(A)(B)§x[A].y§(A).z§A \\\n+B");
        prop_oneof![
            2 => (inner.clone(), operator, inner.clone()).prop_map(|(a, operator, b)| a + &operator + &b),
            1 => (shape, inner.clone(), inner).prop_map(|(shape, a, b)| shape.replace('B', &b).replace('A', &a)),
        ]
    })
    .boxed()
}

fn program() -> impl Strategy<Value = String> {
    let simple =
        (one_of("E§x = E§x=y = E§return E§return§pass§pass # c\n§E\n   # d"), expression())
            .prop_map(|(shape, value)| shape.replace('E', &value) + "\n");
    let lines = simple.prop_recursive(3, 12, 3, |inner| {
        let shape = one_of("if E:\nB§if E:\nBelif E:\nBelse :\nB§while E: # c\nB§while E:\nBelse: pass\n§def f(a, b):\nB§if E: pass\n");
        (shape, expression(), one_of("  §\t§    "), prop::collection::vec(inner, 1..3)).prop_map(|(shape, test, indent, body)| {
            let body = String::from_iter(body.concat().lines().map(|line| format!("{indent}{line}\n")));
            shape.replace('E', &test).replace('B', &body)
        })
    });
    (lines, one_of("\n§\r\n")).prop_map(|(lines, line_end)| lines.replace('\n', &line_end))
}

const COMPARE: &str = "
import ast, json, sys

def tree(text: str | None) -> str | None:
    try:
        return None if text is None else ast.dump(ast.parse(text))
    except SyntaxError:
        return None

pairs: list[list[str | None]] = json.load(sys.stdin)
for source, printed in pairs:
    assert tree(source) == tree(printed), (source, printed)
print(sum(printed is not None for _, printed in pairs))
";

#[test]
#[ignore = "needs python3"]
fn python_gives_the_same_tree_for_input_and_output() {
    let mut runner = proptest::test_runner::TestRunner::new(crate::common::seeded(3000));
    let sources: Vec<String> = (0..runner.config().cases)
        .map(|_| program().new_tree(&mut runner).unwrap().current())
        .collect();
    let pairs: Vec<_> = sources.iter().map(|source| (source, reprint(source).ok())).collect();
    let mut python = Command::new("python3")
        .args(["-W", "ignore", "-c", COMPARE])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(&serde_json::to_vec(&pairs).unwrap()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success());
    let good: usize = String::from_utf8(output.stdout).unwrap().trim().parse().unwrap();
    assert!(good > sources.len() / 2, "{good}");
}
