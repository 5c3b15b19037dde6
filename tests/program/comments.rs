//! A comment that ends a line belongs to the last member on that line.

use proptest::prelude::*;
use proptest::sample::Index;
use rstest::rstest;

use crate::running::{edit, run};

const XML: &str = "<r>\n  <a/>\n  <!-- above b -->\n  <b/> <!-- about b -->\n  <c/>\n</r>";
const LEADING: &str = "{ \"a\": 1 // one\n, \"b\": 2 // two\n}";

#[rstest]
#[case::after("a.xml", XML, &["-x", "//b", "--after", "<n/>"], "<r>\n  <a/>\n  <!-- above b -->\n  <b/> <!-- about b -->\n  <n/>\n  <c/>\n</r>")]
#[case::before("a.xml", XML, &["-x", "//b", "--before", "<n/>"], "<r>\n  <a/>\n  <n/>\n  <!-- above b -->\n  <b/> <!-- about b -->\n  <c/>\n</r>")]
#[case::delete("a.minixml", XML, &["-x", "//b", "-d"], "<r>\n  <a/>\n  <!-- above b -->\n  <c/>\n</r>")]
#[case::last_on_its_line("a.xml", "<r>\n <a/><b/> <!--b-->\n</r>", &["-x", "//a", "-d"], "<r>\n <b/> <!--b-->\n</r>")]
#[case::first_with_leading_commas("a.jsonc", LEADING, &["-j", "$.a", "-d"], "{ \"b\": 2 // two\n}")]
#[case::last_with_leading_commas("a.jsonc", LEADING, &["-j", "$.b", "-d"], "{ \"a\": 1 // one\n}")]
#[case::between_leading_commas("a.jsonc", LEADING, &["-j", "$.a", "--after", "\"n\": 0"], "{ \"a\": 1 // one\n, \"n\": 0\n, \"b\": 2 // two\n}")]
#[case::after_leading_commas("a.jsonc", LEADING, &["-j", "$", "--append", "\"n\": 0"], "{ \"a\": 1 // one\n, \"b\": 2 // two\n, \"n\": 0\n}")]
#[case::shared_line("a.jsonc", "[\n 1, 2, // two\n 3\n]", &["-j", "$[1]", "-d"], "[\n 1,\n 3\n]")]
#[case::above_the_first("a.jsonc", "[\n // one\n 1\n]", &["-j", "$[0]", "--before", "0"], "[\n 0,\n // one\n 1\n]")]
#[case::new_value("a.jsonc", "{\n \"a\": { // a\n  \"b\": 1\n }\n}", &["-j", "$.a", "--set", "5"], "{\n \"a\": 5 // a\n}")]
fn edits(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] expected: &str,
) {
    assert_eq!(edit(name, text, arguments).map(String::from_utf8), Ok(Ok(expected.into())));
}

#[rstest]
#[case::xml(
    "a.xml",
    "<r> <!--r-->\n<a/><b/><!--b-->\n<!--c-->\n<c/></r>",
    "<r> <!--r-->\n  <a/>\n  <b/> <!--b-->\n  <!--c-->\n  <c/>\n</r>\n"
)]
#[case::leading_commas("a.jsonc", LEADING, "{\n  \"a\": 1, // one\n  \"b\": 2 // two\n}\n")]
#[case::after_a_key(
    "a.jsonc",
    "{\"a\": 1, \"b\": // b\n2}",
    "{\n  \"a\": 1,\n  \"b\": // b\n  2\n}\n"
)]
#[case::before_a_member("a.jsonc", "[1, /* two */ 2]", "[\n  1,\n  /* two */\n  2\n]\n")]
fn pretty_output(#[case] name: &str, #[case] text: &str, #[case] expected: &str) {
    for text in [text, expected] {
        assert_eq!(run(name, text, &["convert", "--pretty"]).out, expected);
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(60))]

    /// The other dialects have their property in the library, whose edits take XML's comments for any other node.
    #[test]
    fn in_xml_each_stays_with_its_element(
        name in prop::sample::select(vec!["a.xml", "a.minixml"]),
        members in prop::collection::vec(any::<[bool; 2]>(), 1..6),
        edits in prop::collection::vec((0..5_usize, any::<Index>()), 1..5),
    ) {
        // Each line, with the element that it is for.
        let mut lines: Vec<(String, Option<usize>)> = Vec::new();
        for (n, [is_above, is_beside]) in members.iter().enumerate() {
            lines.extend(is_above.then(|| (format!("<!--above {n}-->"), None)));
            let beside = if *is_beside { format!(" <!--beside {n}-->") } else { String::new() };
            lines.push((format!("<e{n}/>{beside}"), Some(n)));
        }
        let joined = |lines: &[(String, _)]| format!("<r>\n  <z/>{}\n</r>", String::from_iter(lines.iter().map(|(line, _)| format!("\n  {line}"))));
        let text = joined(&lines);
        let mut arguments: Vec<String> = Vec::new();
        for (verb, which) in edits {
            let n = which.index(members.len());
            let action: &[&str] = [&["-d"][..], &["--after", "<n/>"], &["--before", "<n/>"], &["--set", "x"], &["--rename", "m"]][verb];
            arguments.extend(["-x", &format!("//e{n}"), "--if-present"].iter().chain(action).map(|word| word.to_string()));
            let Some(at) = lines.iter().position(|(_, own)| *own == Some(n)) else { continue };
            let above = lines[..at].iter().rev().take_while(|(line, _)| line.starts_with("<!--")).count();
            match verb {
                0 => _ = lines.remove(at),
                1 => lines.insert(at + 1, ("<n/>".into(), None)),
                2 => lines.insert(at - above, ("<n/>".into(), None)),
                3 => lines[at].0 = lines[at].0.replace("/>", &format!(">x</e{n}>")),
                _ => lines[at] = (lines[at].0.replace(&format!("e{n}"), "m"), None),
            }
        }
        let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
        prop_assert_eq!(String::from_utf8(edit(name, &text, &arguments).unwrap()).unwrap(), joined(&lines));
    }
}
