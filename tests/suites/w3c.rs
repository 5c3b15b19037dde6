//! The W3C XML Conformance Test Suite, by its manifest.

use std::fmt::Write;

use tagnom::xml::{FolderResolver, Options};
use tagnom::{Definition, Document, ErrorKind, Node, Value};

use crate::common::{assert_reads_back, assert_streams_alike};
use crate::data;

struct Case {
    id: String,
    kind: String,
    options: Options,
    bytes: Vec<u8>,
    canonical: Option<String>,
}

fn cases() -> Vec<Case> {
    let folder = data("xmlconf");
    let manifest = std::fs::read_to_string(folder.join("manifest.tsv")).unwrap();
    let case = |line: &str| {
        let [id, kind, entities, namespaces, file, canonical, ..] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let mut options = Options::new().namespaces(namespaces != "off");
        if entities != "none" || kind != "not-wf" {
            options = options
                .resolver(FolderResolver::new(&folder).unwrap())
                .location(folder.join(file).to_str().unwrap());
        }
        let canonical =
            (canonical != "-").then(|| std::fs::read_to_string(folder.join(canonical)).unwrap());
        Case {
            id: id.into(),
            kind: kind.into(),
            options,
            bytes: std::fs::read(folder.join(file)).unwrap(),
            canonical,
        }
    };
    manifest.lines().skip(1).map(case).collect()
}

/// Runs `check` on the cases of these kinds, which must be `count`, and lists all that fail.
fn assert_all(kinds: &[&str], count: usize, check: impl Fn(&Case) -> Result<(), String>) {
    let cases: Vec<Case> =
        cases().into_iter().filter(|case| kinds.contains(&&*case.kind)).collect();
    let failures: Vec<String> = cases
        .iter()
        .filter_map(|case| Some(format!("{}: {}", case.id, check(case).err()?)))
        .collect();
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
    assert_eq!(cases.len(), count);
}

fn verdict(options: &Options, case: &Case) -> Result<(), String> {
    options.parse_bytes(&case.bytes).map(drop).map_err(|error| error.to_string())
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn ill_formed_cases_are_refused() {
    assert_all(&["not-wf"], 1017, |case| match case.options.parse_bytes(&case.bytes) {
        Err(error) if error.line() > 0 && error.kind() != ErrorKind::ExternalEntity => Ok(()),
        other => Err(format!("{other:?}")),
    });
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn well_formed_cases_are_accepted() {
    assert_all(&["valid", "invalid"], 957, |case| verdict(&case.options, case));
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn valid_cases_validate() {
    assert_all(&["valid"], 728, |case| verdict(&case.options.clone().validate(true), case));
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn invalid_cases_do_not() {
    assert_all(&["invalid"], 229, |case| {
        match case.options.clone().validate(true).parse_bytes(&case.bytes) {
            Err(error)
                if error.kind() == ErrorKind::Validation
                    && error.all().all(|error| error.line() > 0) =>
            {
                Ok(())
            }
            other => Err(format!("{other:?}")),
        }
    });
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn contents_equal_the_canonical_output() {
    assert_all(&["valid", "invalid"], 957, |case| {
        let ours =
            canonical(&case.options.parse_bytes(&case.bytes).map_err(|error| error.to_string())?);
        case.canonical
            .iter()
            .find(|&theirs| *theirs != ours)
            .map_or(Ok(()), |theirs| Err(format!("{ours:?} is not {theirs:?}")))
    });
}

#[test]
#[ignore = "needs TAGNOM_TEST_DATA"]
fn every_case_streams_writes_and_is_stored_alike() {
    let cases = cases();
    assert_eq!(cases.len(), 2001);
    for Case { id, options, bytes, .. } in cases {
        println!("{id}");
        assert_streams_alike(&options.clone().validate(true).into(), &bytes, &[7]);
        for options in [options.into(), Options::new().into()] {
            assert_streams_alike(
                &options,
                &bytes,
                if bytes.len() < 10_000 { &[1, 3, 64] } else { &[61] },
            );
            if let Ok(document) = options.parse_bytes(&bytes) {
                assert_reads_back(&options, &document);
                assert_eq!(
                    tagnom::json::from_str::<Document>(
                        &tagnom::json::to_string(&document).unwrap()
                    )
                    .unwrap(),
                    document
                );
            }
        }
    }
}

fn canonical(document: &Document<'_>) -> String {
    let (mut out, mut notations) = (String::new(), Vec::new());
    let mut nodes = document.nodes().peekable();
    while let Some(node) = nodes.next_if(|node| node.id() != document.root().id()) {
        canonical_node(node, &mut out);
    }
    for definition in document.doctype().map_or(&[][..], |doctype| doctype.definitions()) {
        match definition {
            Definition::Instruction { target, data, .. } => {
                write!(out, "<?{target} {data}?>").unwrap()
            }
            Definition::Notation { name, external_id: id, .. } => {
                let keyword = if id.public().is_some() { "PUBLIC" } else { "SYSTEM" };
                let literals: String = [id.public(), id.system()]
                    .iter()
                    .flatten()
                    .map(|text| format!(" '{text}'"))
                    .collect();
                notations.push(format!("<!NOTATION {name} {keyword}{literals}>\n"));
            }
            _ => {}
        }
    }
    if !notations.is_empty() {
        notations.sort();
        write!(
            out,
            "<!DOCTYPE {} [\n{}]>\n",
            document.doctype().unwrap().name(),
            notations.concat()
        )
        .unwrap();
    }
    nodes.for_each(|node| canonical_node(node, &mut out));
    out
}

fn escaped(text: &str) -> String {
    let escapes = [
        ("&", "&amp;"),
        ("<", "&lt;"),
        (">", "&gt;"),
        ("\"", "&quot;"),
        ("\t", "&#9;"),
        ("\n", "&#10;"),
        ("\r", "&#13;"),
    ];
    escapes.iter().fold(text.into(), |text, (raw, escape)| text.replace(raw, escape))
}

fn canonical_node(node: Node<'_>, out: &mut String) {
    match node.value() {
        Value::String(text) => *out += &escaped(text),
        Value::Instruction { target, data } => write!(out, "<?{target} {data}?>").unwrap(),
        Value::Element { name, attributes, children } => {
            let mut attributes: Vec<_> =
                attributes.map(|node| (node.key().unwrap(), escaped(&node.text()))).collect();
            attributes.sort();
            let attributes: String =
                attributes.iter().map(|(key, value)| format!(" {key}=\"{value}\"")).collect();
            write!(out, "<{name}{attributes}>").unwrap();
            children.for_each(|child| canonical_node(child, out));
            write!(out, "</{name}>").unwrap();
        }
        _ => {}
    }
}
