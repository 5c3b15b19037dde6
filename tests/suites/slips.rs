//! Recovery on real, indented files with slips put in. `--nocapture` shows the figures.

#[path = "../common/slips.rs"]
mod making;

use std::collections::{BTreeMap, HashMap};
use std::process::Command;

use making::{Slip, apply, leaves, line_of, possible};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rstest::rstest;
use tagnom::{Dialect, Document, Error, Options, jinxml, json, mark, xml};

use super::data;

/// The first `count` children of each container, so that a file has some hundred lines.
fn shortened(document: &Document<'_>, count: usize) -> Document<'static> {
    let mut short = document.clone().into_owned();
    let surplus: Vec<_> = document
        .root()
        .descendants()
        .chain([document.root()])
        .flat_map(|node| {
            let is_list = node.children().all(|child| child.key().is_none());
            let children: Vec<_> = node.children().map(|child| child.id()).collect();
            let keep = if is_list { count } else { 8 * count };
            children[keep.min(children.len())
                ..children
                    .len()
                    .saturating_sub(usize::from(node.name().is_some()))
                    .max(keep.min(children.len()))]
                .to_vec()
        })
        .collect();
    surplus.into_iter().for_each(|id| short.remove(id).unwrap());
    short
}

fn files(options: &Options, dialect: Dialect) -> Vec<String> {
    let names: &[&str] = match dialect {
        Dialect::Json => &["twitter.json", "citm_catalog.json"],
        Dialect::Minixml => &["large.plist", "medium.svg"],
        Dialect::Xml => {
            &["large.plist", "medium.svg", "sample_rss.xml", "libreoffice_document.fodt"]
        }
        _ => &["twitter.json", "citm_catalog.json", "large.plist", "sample_rss.xml"],
    };
    let text = |name: &&str| {
        let bytes = std::fs::read(data("bench").join(name)).unwrap();
        let is_json = name.ends_with(".json");
        let short = match is_json {
            true => shortened(&json::parse_bytes(&bytes).unwrap(), 3),
            false => shortened(&xml::parse_bytes(&bytes).unwrap(), 24),
        };
        if matches!(dialect, Dialect::Xml | Dialect::Minixml) {
            return xml::write_preserving(&short).unwrap();
        }
        let pretty = options.clone().pretty(true);
        pretty.write(pretty.convert(&short).unwrap().document()).unwrap()
    };
    names.iter().map(text).collect()
}

struct Trial {
    is_exact: bool,
    is_exact_in_stream: bool,
    keeps_values: bool,
}

/// `values` are the leaves of `original`.
fn trial(
    options: &Options,
    source: &str,
    original: &Document<'_>,
    values: &[(String, usize)],
    slips: &[&Slip],
) -> Trial {
    let text = apply(source, slips);
    let (tree, errors) = options.parse_recovering(&text).into_parts();
    let is_exact = |lines: Vec<usize>| is_exact(&lines, slips, source);
    let streamed = options.stream(text.as_bytes()).recovering().finish().unwrap_err();
    let mut counts: HashMap<String, usize> = HashMap::new();
    tree.iter().flat_map(leaves).for_each(|(leaf, _)| *counts.entry(leaf).or_default() += 1);
    // A slip in a key or a start tag may rename all that the member holds.
    let is_touched = |offset: usize| {
        let nodes =
            original.root().descendants().filter(|node| node.span().range().contains(&offset));
        let starts: Vec<usize> =
            nodes.map(|node| node.span().range().start).chain([offset]).collect();
        let lines = Vec::from_iter(slips.iter().map(|slip| line_of(source, slip.range.start)));
        starts
            .iter()
            .any(|&start| lines.iter().any(|line| line.abs_diff(line_of(source, start)) <= 1))
    };
    let is_kept =
        |(leaf, offset): &(String, usize)| counts.contains_key(leaf) || is_touched(*offset);
    Trial {
        is_exact: is_exact(errors.iter().map(tagnom::Error::line).collect()),
        is_exact_in_stream: is_exact(streamed.all().map(tagnom::Error::line).collect()),
        keeps_values: values.iter().all(is_kept),
    }
}

#[rstest]
#[case::json(Dialect::Json, json::Options::new().allow_duplicate_keys(false).into())]
#[case::jinxml_draft(Dialect::Jinxml, jinxml::Options::new().edition(jinxml::Edition::Draft).into())]
#[case::jinxml_1(Dialect::Jinxml, Dialect::Jinxml.options())]
#[case::jinxml_2(Dialect::Jinxml, jinxml::Options::new().edition(jinxml::Edition::Two).into())]
#[case::mark_2018(Dialect::Mark, Dialect::Mark.options())]
#[case::mark_0_11(Dialect::Mark, mark::Options::new().edition(mark::Edition::V0_11).into())]
#[case::mark_1_0(Dialect::Mark, mark::Options::new().edition(mark::Edition::V1_0).into())]
#[case::minixml(Dialect::Minixml, Dialect::Minixml.options())]
#[case::xml(Dialect::Xml, Dialect::Xml.options())]
#[ignore = "needs the public suites"]
fn one_slip_gives_one_error(#[case] dialect: Dialect, #[case] options: Options) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let mut figures: BTreeMap<&str, [usize; 4]> = BTreeMap::new();
    for source in files(&options, dialect) {
        let mut by_kind: BTreeMap<&str, Vec<Slip>> = BTreeMap::new();
        possible(&options, dialect, &source)
            .into_iter()
            .for_each(|slip| by_kind.entry(slip.kind).or_default().push(slip));
        let original = options.parse(&source).unwrap();
        let values = leaves(&original);
        let kinds: Vec<&Vec<Slip>> = by_kind.values().collect();
        let mut pick = || loop {
            let kind = kinds[random.next_u32() as usize % kinds.len()];
            let slip = &kind[random.next_u32() as usize % kind.len()];
            if options.parse(&apply(&source, &[slip])).is_err() {
                return slip;
            }
        };
        for round in 0..200 {
            let mut slips: Vec<&Slip> = Vec::new();
            let count = if round % 4 == 0 { 4 } else { 1 };
            for _ in 0..100 {
                if slips.len() == count {
                    break;
                }
                let slip = pick();
                let line = |slip: &Slip| line_of(&source, slip.range.start);
                if slips.iter().all(|other| line(other).abs_diff(line(slip)) > 5) {
                    slips.push(slip);
                }
            }
            if slips.len() < count {
                continue;
            }
            slips.sort_by_key(|slip| slip.range.start);
            let Trial { is_exact, is_exact_in_stream, keeps_values } =
                trial(&options, &source, &original, &values, &slips);
            let rows: &[&str] = if slips.len() == 1 { &[slips[0].kind, "ONE"] } else { &["FOUR"] };
            for row in rows {
                let counts = figures.entry(row).or_default().iter_mut();
                counts
                    .zip([true, is_exact, is_exact_in_stream, keeps_values])
                    .for_each(|(count, is)| *count += usize::from(is));
            }
        }
    }
    for (row, [all, exact, in_stream, kept]) in &figures {
        println!(
            "{row}: of {all}, exact {exact}, in a stream {in_stream}, other values kept {kept}"
        );
    }
    let ([one, one_exact, _, one_kept], [four, four_exact, ..]) = (figures["ONE"], figures["FOUR"]);
    assert!(
        100 * one_exact >= 98 * one && 100 * one_kept >= 98 * one && 100 * four_exact >= 95 * four
    );
}

/// Whether the errors on `lines` are one for each slip, on its line or the next.
fn is_exact(lines: &[usize], slips: &[&Slip], source: &str) -> bool {
    lines.len() == slips.len()
        && slips.iter().all(|slip| lines.iter().any(|&line| slip.is_named_by(line, source)))
}

/// The lines of the errors that `xmllint --recover` reports.
fn xmllint_lines(text: &str) -> Vec<usize> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let output = Command::new("xmllint")
        .args(["--recover", "--noout", "--nonet"])
        .arg(file.path())
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    let errors = messages.lines().filter(|line| line.contains(" error : "));
    errors
        .filter_map(|line| {
            line.strip_prefix(file.path().to_str()?)?.split(':').nth(1)?.parse().ok()
        })
        .collect()
}

#[rstest]
#[case::json(Dialect::Json, json::Options::new().allow_duplicate_keys(false).into())]
#[case::jinxml_draft(Dialect::Jinxml, jinxml::Options::new().edition(jinxml::Edition::Draft).into())]
#[case::jinxml_1(Dialect::Jinxml, Dialect::Jinxml.options())]
#[case::jinxml_2(Dialect::Jinxml, jinxml::Options::new().edition(jinxml::Edition::Two).into())]
#[case::mark_2018(Dialect::Mark, Dialect::Mark.options())]
#[case::mark_0_11(Dialect::Mark, mark::Options::new().edition(mark::Edition::V0_11).into())]
#[case::mark_1_0(Dialect::Mark, mark::Options::new().edition(mark::Edition::V1_0).into())]
#[case::minixml(Dialect::Minixml, Dialect::Minixml.options())]
#[case::xml(Dialect::Xml, Dialect::Xml.options())]
#[ignore = "needs the public suites"]
fn random_slips_give_one_error_each(#[case] dialect: Dialect, #[case] options: Options) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[2; 32]);
    let mut below = |limit: usize| random.next_u32() as usize % limit;
    let sources = files(&options, dialect);
    for (count, rounds, least_share) in [(1, 400, 88), (3, 200, 65)] {
        let (mut exact, mut in_stream, mut by_xmllint) = (0, 0, 0);
        for source in sources.iter().cycle().take(rounds) {
            let mut slips: Vec<Slip> = Vec::new();
            while slips.len() < count {
                let slip = making::random(source, &mut below);
                let line = |slip: &Slip| line_of(source, slip.range.start);
                let is_apart = slips.iter().all(|other| line(other).abs_diff(line(&slip)) > 1);
                if is_apart && options.parse(&apply(source, &[&slip])).is_err() {
                    slips.push(slip);
                }
            }
            slips.sort_by_key(|slip| slip.range.start);
            let slips = Vec::from_iter(&slips);
            let text = apply(source, &slips);
            let judge = |lines: Vec<usize>| usize::from(is_exact(&lines, &slips, source));
            let whole = options.parse_recovering(&text);
            let streamed = options.stream(text.as_bytes()).recovering().finish().err();
            exact += judge(whole.errors().iter().map(Error::line).collect());
            in_stream += judge(streamed.iter().flat_map(Error::all).map(Error::line).collect());
            if dialect == Dialect::Xml {
                by_xmllint += judge(xmllint_lines(&text));
            }
        }
        println!(
            "{dialect:?}, {count} in each of {rounds}: exact {exact}, in a stream {in_stream}, by xmllint {by_xmllint}"
        );
        assert!(100 * exact >= least_share * rounds);
    }
}
