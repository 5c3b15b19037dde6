//! `tagnom edit` changes what is selected, and nothing else.

use crate::running::{edit, run};
use proptest::prelude::*;
use rstest::rstest;

const UNREAD: &str = "<!DOCTYPE b SYSTEM 'b.dtd'>";

#[rstest]
#[case::text_across_a_comment("a.xml", "<w u='g'>1<!--x-->5</w>", &["-j", "$.w['$text']", "--set", "9"], "<w u='g'>9<!--x--></w>")]
#[case::deleted_across_a_comment("a.xml", "<w u='g'>1<!--x-->5</w>", &["-j", "$.w['$text']", "--delete"], "<w u='g'><!--x--></w>")]
#[case::text_in_mixed_content("a.xml", "<p>a<?i?>b<e/>c</p>", &["-j", "$.p['$value'][0]", "--set", "9"], "<p>9<?i?><e/>c</p>")]
#[case::text_across_an_entity("a.xml", "<!DOCTYPE b SYSTEM 'b.dtd'><b>1&c;5</b>", &["-x", "/b/text()", "--set", "9"], "<!DOCTYPE b SYSTEM 'b.dtd'><b>9</b>")]
#[case::attribute_with_an_entity("a.xml", "<!DOCTYPE b SYSTEM 'b.dtd'><b v='&c;'/>", &["-x", "/b/@v", "--set", "9"], "<!DOCTYPE b SYSTEM 'b.dtd'><b v='9'/>")]
#[case::json_for_an_element("a.xml", "<u><name>Al</name></u>", &["-j", "$.u.name", "--set-json", "\"Bo\""], "<u><name>Bo</name></u>")]
#[case::json_by_xpath("a.xml", "<u><n k='1'>Al</n></u>", &["-x", "/u/n", "--set-json", "7"], "<u><n k='1'>7</n></u>")]
#[case::json_for_an_attribute("a.xml", "<u k='1'/>", &["-x", "/u/@k", "--set-json", "true"], "<u k='true'/>")]
#[case::object_for_an_element("a.xml", "<u><n j='0' k='1'>Al</n></u>", &["-j", "$.u.n", "--set-json", r#"{"@k":2,"e":"x"}"#], "<u><n k='2'><e>x</e></n></u>")]
#[case::array_for_elements("a.xml", "<u><n>1</n></u>", &["-j", "$.u.n", "--set-json", "[2,3]"], "<u><n>2</n><n>3</n></u>")]
#[case::json_for_the_root("a.xml", "<u/>", &["-j", "$", "--set-json", r#"{"v":1}"#], "<v>1</v>")]
#[case::json_in_jinxml("a.jinxml", "<u><n>'Al'</n></u>", &["-j", "$.u.n", "--set-json", "7"], "<u><n>7</n></u>")]
#[case::json_in_mark("a.mark", "{u {n 'Al'}}", &["-j", "$.u.n", "--set-json", "\"Bo\""], "{u {n 'Bo'}}")]
#[case::comment_stays("a.xml", "<ttl>5<!--s--></ttl>", &["-x", "/ttl", "--set", "6"], "<ttl>6<!--s--></ttl>")]
#[case::pragma_stays("a.mark", "{ttl {!s} '5'}", &["-x", "/ttl", "--set", "6"], "{ttl {!s} '6'}")]
#[case::cdata_stays("a.xml", "<js> <![CDATA[x]]> </js>", &["-x", "/js", "--set", "y&z"], "<js><![CDATA[y&z]]></js>")]
#[case::whitespace_set("a.xml", "<m>\n <k/>\n</m>", &["-x", "/m/text()[1]", "--set", "\n\t"], "<m>\n\t<k/>\n</m>")]
#[case::whitespace_deleted("a.xml", "<m>\n <k/>\n</m>", &["-x", "/m/text()[1]", "--delete"], "<m><k/>\n</m>")]
#[case::reference_outside_cdata("a.xml", "<?xml version='1.0' encoding='US-ASCII'?><n><![CDATA[x]]></n>", &["-x", "/n", "--set", "é<é"], "<?xml version='1.0' encoding='US-ASCII'?><n>&#233;<![CDATA[<]]>&#233;</n>")]
#[case::without_namespaces("a.xml", "<g x:id='5'/>", &["--no-namespaces", "-x", "/g/@x:id", "--set", "6"], "<g x:id='6'/>")]
fn edits(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] expected: &str,
) {
    assert_eq!(edit(name, text, arguments).map(String::from_utf8), Ok(Ok(expected.into())));
}

#[rstest]
#[case::broken_json("a.json", r#"{"o":{}}"#, &["-j", "$.o", "--set", r#"{"x":1"#], "opens like JSON")]
#[case::broken_json_for_a_number("a.json", "[1]", &["-j", "$[0]", "--set", "[2"], "opens like JSON")]
#[case::invalid("a.xml", "<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a k (x|y) #IMPLIED>]><a k='x'/>", &["--validate", "-x", "/a/@k", "--set", "z"], "not valid")]
fn refusals(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] part: &str,
) {
    let errors = edit(name, text, arguments).unwrap_err();
    assert!(errors.contains(part), "{errors}");
}

#[rstest]
#[case::shift_jis("Shift_JIS", b"\x87\x9A")]
#[case::euc_jp("EUC-JP", b"\x8F\xB0\xA2")]
#[case::iso_2022_jp("ISO-2022-JP", b"\x1B$@\x30\x21\x1B(B")]
fn bytes_that_were_not_edited_stay(#[case] encoding: &str, #[case] far: &[u8]) {
    let file = |value: &[u8]| {
        let declaration = format!("<?xml version='1.0' encoding='{encoding}'?><a><b>");
        [declaration.as_bytes(), far, b"</b><c>", value, b"</c><!--", far, b"--></a>"].concat()
    };
    assert_eq!(edit("a.xml", file(far), &["-x", "/a/c", "--set", "2"]), Ok(file(b"2")));
}

#[rstest]
#[case::below("/b/y", "<y>4</y>\n")]
#[case::whole("/b", "<b v=\"&c;\"><y>4</y></b>\n")]
#[case::with_a_predicate("/b[@v]/y", "<y>4</y>\n")]
#[case::not_streamed("(/b)[1]", "<b v=\"&c;\"><y>4</y></b>\n")]
fn an_unread_entity_is_printed_as_it_stands(#[case] path: &str, #[case] expected: &str) {
    let run = run("a.xml", format!("{UNREAD}<b v='&c;'><y>4</y></b>"), &["query", "-x", path]);
    assert_eq!((run.status, &*run.out), (0, expected), "{}", run.errors);
}

#[test]
#[cfg(target_os = "linux")]
fn extended_attributes_and_an_acl_stay() {
    use std::os::unix::fs::PermissionsExt;

    // The owner and user 12345 may read and write, and nobody else: tag, permissions and id of each entry.
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, !0), (2, 6, 12345), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let mut acl = 2_u32.to_le_bytes().to_vec();
    for (tag, permissions, id) in entries {
        acl.extend(
            [&tag.to_le_bytes()[..], &permissions.to_le_bytes(), &id.to_le_bytes()].concat(),
        );
    }
    let folder = tempfile::TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = folder.path().join("a.json");
    std::fs::write(&path, "[1]").unwrap();
    let attributes = [("system.posix_acl_access", &*acl), ("user.note", b"kept")];
    // A file system may lack either.
    let given: Vec<_> =
        attributes.iter().filter(|(name, value)| xattr::set(&path, name, value).is_ok()).collect();
    let mode = || std::fs::metadata(&path).unwrap().permissions().mode();
    let before = mode();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tagnom"));
    assert!(
        command
            .args(["edit", "-i", "-j", "$[0]", "--set", "2"])
            .arg(&path)
            .status()
            .unwrap()
            .success()
    );
    assert_eq!((std::fs::read(&path).unwrap(), mode()), (b"[2]".into(), before));
    for (name, value) in given {
        assert_eq!(xattr::get(&path, name).unwrap().as_deref(), Some(*value));
    }
}

/// A document in which a query for `t` selects one member, between texts that must stay as they are.
#[derive(Clone, Debug)]
struct Case {
    name: &'static str,
    options: Vec<&'static str>,
    before: Vec<u8>,
    member: Vec<u8>,
    after: Vec<u8>,
    query: [&'static str; 2],
}

fn pieces(choices: &'static [&'static [u8]], most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(choices), 0..=most).prop_map(|all| all.concat())
}

fn xml_case() -> impl Strategy<Value = Case> {
    // `87 9A` is a second code for a character in Shift_JIS, and two characters in Latin-1.
    const AROUND: &[&[u8]] = &[
        b"\n  ",
        b"text ",
        b"<!--c-->",
        b"<?p i?>",
        b"<![CDATA[<]]>",
        b"&known;",
        b"&unread;",
        b"&#65;",
        b"<o k='&amp;'/>",
        b"<n:o>\x87\x9A</n:o>",
        b"<o xmlns='urn:o'> <i/> </o>",
    ];
    const INSIDE: &[&[u8]] = &[
        b"1",
        b" ",
        b"<!--kept-->",
        b"<![CDATA[&]]>",
        b"&known;",
        b"&unread;",
        b"&lt;",
        b"\x87\x9A",
        b"<i/>",
    ];
    let queries = vec![
        ["-x", "//t"],
        ["-x", "//t/@k"],
        ["-x", "(//t/text())[1]"],
        ["-j", "$..t['@k']"],
        ["-j", "$..t['$text']"],
    ];
    let encodings = prop::sample::select(vec!["Shift_JIS", "ISO-8859-1"]);
    (pieces(AROUND, 4), pieces(INSIDE, 4), pieces(AROUND, 4), prop::sample::select(queries), encodings)
        .prop_map(|(before, inside, after, query, encoding)| {
            let prolog = format!(
                "<?xml version='1.0' encoding='{encoding}'?><!DOCTYPE r SYSTEM 'r' [<!ENTITY known 'k'>]><r xmlns:n='urn:n'>"
            );
            Case {
                name: "a.xml",
                options: Vec::new(),
                before: [prolog.as_bytes(), &before].concat(),
                member: [b"<t k='v'>", &*inside, b"</t>"].concat(),
                after: [&*after, b"</r>"].concat(),
                query,
            }
        })
}

fn other_case() -> impl Strategy<Value = Case> {
    /// The file's name, its edition, and what stands before, as and after the member.
    const SHAPES: &[[&str; 5]] = &[
        ["a.json", "1", "{\"a\": 1.0,", "\"t\": \"v\",", "\"z\": [\"\\u00e9\"]}"],
        ["a.jinxml", "1", "{a: 'x&amp;', /*c*/", "t = 'v';", "z: <e/> // d\n}"],
        ["a.jinxml", "2", "<r a='1'> /*c*/ 'x'", "<t>'v'</t>", "f(1)</r>"],
        ["a.mark", "2018", "{r a:1 {!c} 'x'", "{t 'v' {!kept}}", "/*d*/ {z}}"],
        ["a.mark", "0.11", "{r a:1 (!c) 'x'", "{t 'v'}", "/*d*/ {z}}"],
        ["a.mark", "1.0", "<r a:1; \"x\"", "<t \"v\">", "/*d*/ <z>>"],
        ["a.minixml", "1", "<r a='1'><!--c-->x", "<t>v<!--kept-->w</t>", "&lt;<z/></r>"],
    ];
    let gap = || pieces(&[b" ", b"\n", b"\r\n  ", b"\t"], 2);
    let queries = prop::sample::select(vec![["-x", "//t"], ["-j", "$..t"]]);
    (prop::sample::select(SHAPES), gap(), gap(), queries).prop_map(|(shape, one, two, query)| {
        Case {
            name: shape[0],
            options: vec!["--edition", shape[1]],
            before: [shape[2].as_bytes(), &one].concat(),
            member: shape[3].into(),
            after: [&*two, shape[4].as_bytes()].concat(),
            query,
        }
    })
}

fn count(bytes: &[u8], part: &[u8]) -> usize {
    bytes.windows(part.len()).filter(|window| *window == part).count()
}

proptest! {
    #![proptest_config(crate::common::seeded(200))]

    #[test]
    fn what_is_selected_changes_and_nothing_else(
        case in prop_oneof![xml_case(), other_case()],
        value in prop::option::weighted(0.7, prop::sample::select(vec!["9", "a<&]]>'\"", "é", " x "])),
    ) {
        let file = [&*case.before, &case.member, &case.after].concat();
        let arguments = [&case.query[..], &case.options].concat();
        let query = |bytes: &[u8]| run(case.name, bytes, &[&["query", "--raw"], &*arguments].concat()).out;
        let change = value.map_or(vec!["--delete"], |value| vec!["--set", value]);
        let edited = match edit(case.name, &file, &[&*arguments, &change].concat()) {
            Ok(edited) => edited,
            Err(errors) => {
                prop_assert!(errors.contains("matches") && query(&file).is_empty(), "{errors}");
                return Ok(());
            }
        };
        let shown = String::from_utf8_lossy(&edited);
        match value {
            Some(value) => {
                prop_assert_eq!(query(&edited), format!("{value}\n"), "{}", shown);
                prop_assert!(edited.starts_with(&case.before) && edited.ends_with(&case.after), "{shown}");
                prop_assert_eq!(count(&edited, b"kept"), count(&file, b"kept"), "{}", shown);
            }
            None => {
                // Another text may be the first now.
                let is_gone = query(&edited).is_empty() || case.query[1].ends_with("[1]");
                prop_assert!(is_gone && edited.len() < file.len(), "{shown}");
                let (before, after) = (case.before.trim_ascii_end(), case.after.trim_ascii_start());
                prop_assert!(edited.starts_with(before) && edited.ends_with(after), "{shown}");
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(150))]

    #[test]
    fn a_new_member_or_name_is_there_and_all_else_stays(
        case in prop_oneof![xml_case(), other_case()],
        action in prop::sample::select(vec!["--before", "--after", "--append", "--rename", "--create"]),
    ) {
        let file = [&*case.before, &case.member, &case.after].concat();
        let is_entry = !case.member.starts_with(b"<") && !case.member.starts_with(b"{");
        let new = match (case.name, case.options.last()) {
            _ if is_entry => "\"new\": \"v\"",
            ("a.mark", Some(&"1.0")) => "<new \"v\">",
            ("a.mark", _) => "{new 'v'}",
            ("a.jinxml", _) => "<new>'v'</new>",
            _ => "<new>v</new>",
        };
        let (change, expected) = match action {
            "--rename" => (vec!["-x", "//t", action, "new"], "count(//new) = 1 and not(//t)"),
            "--create" => (vec!["-x", "//t/../new", "--set", "v", action], "//t/following-sibling::new = 'v'"),
            "--append" => (vec!["-x", "//t/..", action, new], "//t/../*[last()][self::new] = 'v'"),
            "--before" => (vec!["-x", "//t", action, new], "//t/preceding-sibling::*[1][self::new] = 'v'"),
            _ => (vec!["-x", "//t", action, new], "//t/following-sibling::*[1][self::new] = 'v'"),
        };
        let edited = edit(case.name, &file, &[&*change, &case.options].concat()).unwrap();
        let shown = String::from_utf8_lossy(&edited);
        let answer = run(case.name, &edited, &[&["query", "-x", expected], &*case.options].concat());
        prop_assert_eq!(answer.out, "true\n", "{}", shown);
        if action == "--rename" {
            prop_assert!(edited.starts_with(&case.before) && edited.ends_with(&case.after), "{shown}");
        } else {
            let mut later = edited.iter();
            prop_assert!(file.iter().all(|byte| later.any(|other| other == byte)), "{shown}");
        }
    }
}

#[rstest]
#[case::without_namespaces("a.xml", "<g xmlns:x='u' x:id='5'/>", &["--no-namespaces", "-x", "/g/@x:id"], "5\n", "")]
#[case::prefix_in_minixml("a.minixml", "<g><x:id>5</x:id></g>", &["--raw", "-x", "/g/x:id"], "5\n", "")]
#[case::range_from_a_dash("a.json", r#"["/", "a"]"#, &["-j", r#"$[?match(@,"[\\--0]")]"#], "\"/\"\n", "")]
#[case::no_i_regexp("a.json", r#"["a"]"#, &["-j", r#"$[?match(@,"\\w")]"#], "", "is no I-Regexp")]
fn queries(
    #[case] name: &str,
    #[case] text: &str,
    #[case] arguments: &[&str],
    #[case] out: &str,
    #[case] warning: &str,
) {
    let run = run(name, text, &[&["query"], arguments].concat());
    assert_eq!((run.status, &*run.out, run.errors.is_empty()), (0, out, warning.is_empty()));
    assert!(run.errors.contains(warning), "{}", run.errors);
}

#[test]
fn compiling_patterns_counts_against_the_limit() {
    let patterns: Vec<String> = (0..200).map(|index| format!("\\p{{Lu}}{{150}}{index}")).collect();
    let document = tagnom::Document::new(tagnom::Array::from_iter(&patterns));
    let query = tagnom::jsonpath::JsonPath::new("$[?match('a', @)]").unwrap();
    assert_eq!(query.select(&document).unwrap_err().kind(), tagnom::ErrorKind::WorkLimit);
}

#[test]
fn a_missing_catalog_is_skipped_and_identifiers_are_normalized() {
    let folder = tempfile::TempDir::new().unwrap();
    let files = [
        (
            "c.xml",
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><system systemId='s%c3%A9.dtd' uri='a.dtd'/></catalog>",
        ),
        ("a.dtd", "<!ENTITY e 'found'>"),
        ("a.xml", "<!DOCTYPE a SYSTEM 'sé.dtd'><a>&e;</a>"),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tagnom"));
    command
        .args(["query", "--catalog", "-rx", "/a", "a.xml"])
        .env("XML_CATALOG_FILES", "gone.xml c.xml");
    let output = command.current_dir(&folder).output().unwrap();
    assert_eq!(output.stdout, b"found\n");
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("note: the catalog gone.xml"));
}
