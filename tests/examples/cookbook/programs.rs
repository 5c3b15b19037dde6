//! Comparisons with the languages themselves. Each program prints a line for each token: its value in
//! hexadecimal, or `-` if it is no such token.

use std::process::Command;

use tagnom::Number;
use tagnom::combinators::Piece;

use super::{NUMBER, c, css, lua, python, shell, sql, texts, whole};

const STRING: &[&str] = &[
    "a", "é", " ", "\n", "\"", "'", "\\", "\\\\", "\\n", "\\q", "\\\n", "\\x", "\\u00", "\\1", "0",
    "41", "e9", "$x", "${y}", "]", "]]",
];

fn hex(bytes: impl AsRef<[u8]>) -> String {
    bytes.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn bits(number: Number<'_>) -> String {
    hex(number.as_f64().to_be_bytes())
}

/// Runs `command` in a shell, with `input` in the file `in`, and compares its lines with `ours`.
fn compare(command: &str, input: &str, ours: &[(String, Option<String>)]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), input).unwrap();
    let output = Command::new("sh").args(["-c", command]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout).unwrap();
    assert!(
        lines.lines().count() == ours.len()
            && ours.iter().filter(|(_, value)| value.is_some()).count() > 50
    );
    for ((text, ours), theirs) in ours.iter().zip(lines.lines()) {
        assert_eq!(ours.as_deref().unwrap_or("-"), theirs, "{text:?}");
    }
}

/// `value` is the body of a Python function from a token's `text` to a string or a number.
fn compare_in_python(value: &str, ours: &[(String, Option<String>)]) {
    let tokens = serde_json::to_string(&Vec::from_iter(ours.iter().map(|(text, _)| text))).unwrap();
    let script = format!(
        "import ast, io, sqlite3, struct, tinycss2, tokenize
def value(text: str) -> object:
    {value}
for text in {tokens}:
    try:
        found = value(text)
        print((found.encode() if isinstance(found, str) else struct.pack('>d', found)).hex())
    except Exception:
        print('-')"
    );
    // Debian's own, which sees its package of tinycss2.
    compare("/usr/bin/python3 -W ignore in", &script, ours);
}

fn each(
    texts: impl IntoIterator<Item = String>,
    read: impl Fn(&str) -> Option<String>,
) -> Vec<(String, Option<String>)> {
    texts.into_iter().map(|text| (text.clone(), read(&text))).collect()
}

/// For a program that can't say whether a text is one token.
fn accepted(mut cases: Vec<(String, Option<String>)>) -> Vec<(String, Option<String>)> {
    cases.retain(|(_, value)| value.is_some());
    cases
}

#[test]
#[ignore = "needs python3 and tinycss2"]
fn python_reads_the_same() {
    let value = "first = next(tokenize.generate_tokens(io.StringIO(text).readline)); assert first.string == text; return ast.literal_eval(text)";
    compare_in_python(
        value,
        &each(texts(&["'@'", "\"\"\"@\"\"\""], STRING), |text| {
            whole(python::string(text)).map(|text| hex(&*text))
        }),
    );
    compare_in_python(
        value,
        &each(texts(&["@", "1@"], NUMBER), |text| whole(python::numeral(text)).map(bits)),
    );
}

#[test]
#[ignore = "needs python3 and tinycss2"]
fn sqlite_reads_the_same() {
    let value =
        "return sqlite3.connect(':memory:').execute('select ' + text + ' as v').fetchone()[0]";
    compare_in_python(
        value,
        &each(texts(&["'@'"], STRING), |text| whole(sql::string(text)).map(|text| hex(&*text))),
    );
    compare_in_python(
        value,
        &accepted(each(texts(&["@", "1@"], &["0", "5", ".", "e0", "e-0"]), |text| {
            whole(sql::numeral(text)).filter(|_| !text.ends_with("05")).map(bits)
        })),
    );
}

#[test]
#[ignore = "needs python3 and tinycss2"]
fn tinycss2_reads_the_same() {
    let value = "[token] = tinycss2.parse_component_value_list(text); assert token.type in ('string', 'number'); return token.value";
    compare_in_python(
        value,
        &each(texts(&["'@'", "\"@\""], STRING), |text| {
            whole(css::string(text)).map(|text| hex(&*text))
        }),
    );
    compare_in_python(
        value,
        &each(texts(&["1@", "+@"], NUMBER), |text| whole(css::numeral(text)).map(bits)),
    );
}

#[test]
#[ignore = "needs lua5.4"]
fn lua_reads_the_same() {
    let mut ours =
        each(texts(&["'@'", "[[@]]", "[=[@]=]"], STRING), |text| whole(lua::string(text)).map(hex));
    ours.extend(accepted(each(texts(&["@", "1@", "0x@"], NUMBER), |text| {
        whole(lua::numeral(text)).map(bits)
    })));
    let calls = ours.iter().map(|(text, _)| format!("show([====[return ({text})]====])\n"));
    let script = "function show(code)
        local ok, value = pcall((load(code)))
        if ok and math.type(value) then value = string.pack('>d', value) end
        print(ok and (value:gsub('.', function(c) return ('%02x'):format(c:byte()) end)) or '-')
    end\n";
    compare("lua5.4 in", &(script.to_owned() + &String::from_iter(calls)), &ours);
}

#[test]
#[ignore = "needs cc"]
fn c_reads_the_same() {
    // C splices lines before it reads escapes, and has no `\u` for ASCII.
    let strings = texts(&["\"@\""], STRING)
        .into_iter()
        .filter(|text| !text.contains('\n') && !text.replace("\\u00e9", "").contains("\\u"));
    let mut ours = accepted(each(strings, |text| whole(c::string(text)).map(hex)));
    let mut calls = String::from_iter(
        ours.iter().map(|(text, _)| format!("bytes({text}, sizeof({text}) - 1);\n")),
    );
    let numbers = texts(&["@", "1@", "0x@"], NUMBER).into_iter().map(|text| text.replace('_', "'"));
    let numbers = accepted(each(numbers, |text| {
        whole(c::numeral(text)).filter(|number| number.suffix().is_empty()).map(bits)
    }));
    calls.extend(numbers.iter().map(|(text, _)| format!("number({text});\n")));
    ours.extend(numbers);
    let program = format!(
        r#"#include <stdio.h>
        void bytes(const char *s, int n) {{ while (n--) printf("%02x", (unsigned char) *s++); puts(""); }}
        void number(double d) {{ union {{ double d; unsigned long long u; }} v = {{ d }}; printf("%016llx\n", v.u); }}
        int main(void) {{ {calls} }}"#
    );
    compare("cc -std=c2x -w -x c in && ./a.out", &program, &ours);
}

#[test]
#[ignore = "needs a POSIX shell"]
fn the_shell_reads_the_same() {
    let expand = |piece: Piece<'_, &str>| match piece {
        Piece::Text(text) => text.into_owned(),
        Piece::Value(name @ ("x" | "y")) => name.to_uppercase(),
        Piece::Value(_) => String::new(),
    };
    // The shell also joins lines in the middle of a name.
    let strings = texts(&["'@'", "\"@\""], STRING)
        .into_iter()
        .filter(|text| !(text.contains("$x") && text.contains("\\\n")));
    let ours = accepted(each(strings, |text| {
        whole(shell::string(text))
            .map(|pieces| hex(String::from_iter(pieces.into_iter().map(expand))))
    }));
    let calls = ours.iter().map(|(text, _)| format!("printf '%s\\0' {text}\n"));
    let to_lines = "x=X y=Y sh in | od -An -v -tx1 | tr -d '\\n' | sed 's/ 00/\\n/g; s/ //g'";
    compare(to_lines, &String::from_iter(calls), &ours);
}
