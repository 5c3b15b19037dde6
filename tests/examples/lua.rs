//! `examples/lua`, beside Lua's own compiler.

#![cfg(feature = "std")]

#[path = "../../examples/lua/expression.rs"]
mod expression;
#[path = "../../examples/lua/input.rs"]
mod input;
#[path = "../../examples/lua/lexer.rs"]
mod lexer;
#[path = "../../examples/lua/program.rs"]
mod program;
#[path = "../../examples/lua/statement.rs"]
mod statement;
#[path = "../../examples/lua/tokens.rs"]
mod tokens;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use program::Reading;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rstest::rstest;

fn reprint_by(source: &[u8], reading: Reading) -> Result<Vec<u8>, tagnom::Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(program::STACK);
        thread.spawn_scoped(scope, || program::reprint(source, reading)).unwrap().join().unwrap()
    })
}

/// It also checks that the lexer changes neither the output nor the first error's line.
fn reprint_bytes(source: &[u8]) -> Result<Vec<u8>, Vec<String>> {
    let [plain, lexed] = [Reading::Characters, Reading::Tokens].map(|by| reprint_by(source, by));
    let line = |error| program::position(error, source).0;
    let text = String::from_utf8_lossy(source);
    assert!(
        plain.as_ref().map_err(line) == lexed.as_ref().map_err(line),
        "{:?} {:?}\n{text}",
        plain.as_ref().err(),
        lexed.as_ref().err()
    );
    plain.map_err(|errors| errors.all().map(crate::common::place).collect())
}

fn reprint(source: &str) -> Result<String, Vec<String>> {
    reprint_bytes(source.as_bytes()).map(|bytes| String::from_utf8(bytes).unwrap())
}

#[rstest]
#[case(
    "x = -a ^ -b ^ c * d --[[ e ]] .. f .. g",
    "x = (((-(a ^ (-(b ^ c)))) * d) --[[ e ]] .. (f .. g))"
)]
#[case("return not a == b or (c and d), (f())", "return (((not a) == b) or (c and d)), (f())")]
#[case(
    "#!/bin/lua\nt = {1+1; [#t]=~2, k=a<b,} -- c",
    "#!/bin/lua\nt = {(1+1); [(#t)]=(~2), k=(a<b),} -- c"
)]
#[case("a.b[1//2]:c'd'{e}[[f]] ::g:: goto g", "a.b[(1//2)]:c'd'{e}[[f]] ::g:: goto g")]
#[case(
    "local a <const>, b = function(c, ...) return c%2; end",
    "local a <const>, b = function(c, ...) return (c%2); end"
)]
#[case("for i = 1, n-1 do repeat until i>0 end", "for i = 1, (n-1) do repeat until (i>0) end")]
#[case("x = 1 (f)() ending = 0x.8p-1", "x = 1 (f)() ending = 0x.8p-1")]
fn programs(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(reprint(source).unwrap(), expected);
    assert_eq!(reprint(expected).unwrap(), expected);
}

#[test]
fn a_string_may_hold_any_bytes() {
    assert_eq!(reprint_bytes(b"x = '\xE9' .. y").unwrap(), b"x = ('\xE9' .. y)");
}

#[rstest]
#[case::one_on_each_line("x = ?\nif a then\n  f(1,, 2)\n  y + 1\nend\nz = 3x", &["Unexpected 1:5", "Unexpected 3:7", "Unexpected 4:5", "InvalidNumber 6:5"])]
#[case::bad_condition("if ? then\n  f()\nend\ng(?)", &["Unexpected 1:4", "Unexpected 4:3"])]
#[case::no_end("while a do\n  f()\n", &["UnexpectedEnd 3:1"])]
#[case::attribute("local a <big> = ?", &["Data 1:10", "Unexpected 1:17"])]
#[case::no_variable("a, f() = 1", &["Data 1:4"])]
#[case::after_return("return 1\nf()", &["Unexpected 2:1"])]
fn errors(#[case] source: &str, #[case] expected: &[&str]) {
    assert_eq!(reprint(source).unwrap_err(), expected);
}

#[test]
fn bad_tokens_are_errors_of_the_same_run() {
    let source = "x = ?\nif a then\n  f(1,, 2)\n  s = 'a\\q'\nend\nz = then\n";
    let errors = reprint_by(source.as_bytes(), Reading::Tokens).unwrap_err();
    let errors = Vec::from_iter(errors.all().map(|error| (error.line(), error.message())));
    assert_eq!(
        errors,
        [
            (1, "no token starts with this character"),
            (3, "expected an expression, found `,`"),
            (4, "unknown escape"),
            (6, "expected an expression, found `then`")
        ]
    );
}

#[rstest]
fn deep_input_is_an_error(
    #[values("(", "{", "f(", "a[", "not ", "a..", "a^-", "function() x=", "function() do x=")]
    level: &str,
) {
    let errors = reprint(&format!("x={}", level.repeat(100_000))).unwrap_err();
    assert!(errors.len() == 1 && errors[0].starts_with("DepthLimit"), "{errors:?}");
}

#[rstest]
fn the_depth_that_lua_allows_is_read(
    #[values(("if a then ", " end"), ("f(function() ", " end)"))] level: (&str, &str),
) {
    let source = level.0.repeat(199) + &level.1.repeat(199);
    assert_eq!(reprint(&source).unwrap(), source);
}

/// The instructions and constants, without the addresses of functions, or else the compiler's message.
fn compile(source: &[u8]) -> Result<String, String> {
    let mut luac = Command::new("luac5.4");
    let luac = luac
        .args(["-p", "-l", "-l", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = luac.spawn().unwrap();
    // It may stop reading at an error.
    _ = child.stdin.take().unwrap().write_all(source);
    let output = child.wait_with_output().unwrap();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let listing = String::from_utf8_lossy(&output.stdout);
    Ok(listing
        .split_whitespace()
        .filter(|word| !word.starts_with("0x"))
        .collect::<Vec<_>>()
        .join(" "))
}

/// The files of Debian's lua-penlight and luarocks.
fn real_programs() -> Vec<Vec<u8>> {
    let listing = Command::new("dpkg")
        .args(["--listfiles", "lua-penlight", "luarocks"])
        .output()
        .unwrap()
        .stdout;
    let paths = String::from_utf8(listing).unwrap();
    let files = paths
        .lines()
        .map(Path::new)
        .filter(|path| path.extension().is_some_and(|end| end == "lua") && !path.is_symlink());
    let programs: Vec<_> = files.filter_map(|path| std::fs::read(path).ok()).collect();
    assert!(programs.len() > 100, "{}", programs.len());
    programs
}

#[test]
#[ignore = "needs luac, lua-penlight and luarocks"]
fn real_programs_compile_the_same() {
    for source in real_programs() {
        assert_eq!(compile(&reprint_bytes(&source).unwrap()).unwrap(), compile(&source).unwrap());
    }
}

#[test]
#[ignore = "needs luac, lua-penlight and luarocks"]
fn damaged_programs_get_the_same_verdict() {
    const PIECES: &str = "( ) { } [ ] [[ ]] [= = == , ; : :: . .. ... \" ' \\ -- - ~ < > # 0 1e 0x end do then function local return not \n";
    const BEYOND_GRAMMAR: [&str; 4] =
        ["outside a vararg", "no visible label", "break outside", "already defined"];
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let mut below = |limit: usize| random.next_u32() as usize % limit;
    for source in real_programs().into_iter().filter(|source| source.len() < 3000) {
        for _ in 0..10 {
            let mut damaged = source.clone();
            let start = below(source.len());
            let piece = if below(3) == 0 { "" } else { pieces[below(pieces.len())] };
            damaged.splice(start..source.len().min(start + below(3)), piece.bytes());
            let verdict = compile(&damaged);
            if !verdict
                .as_ref()
                .is_err_and(|message| BEYOND_GRAMMAR.iter().any(|words| message.contains(words)))
            {
                let own = reprint_bytes(&damaged);
                assert_eq!(
                    own.is_ok(),
                    verdict.is_ok(),
                    "{:?} {:?}\n{}",
                    own.err(),
                    verdict.err(),
                    String::from_utf8_lossy(&damaged)
                );
            }
        }
    }
}
