//! Measures tagnom beside its peers: `speed FOLDER [--only TEXT] [--chart FILE]`.

use std::path::Path;
use std::process::{Command, ExitCode};

use tagnom::{Dialect, jinxml, json, mark, minixml, xml};
use tagnom_benches::inputs::{Input, Inputs, SMALL_JSON, SMALL_XML, converted};
use tagnom_benches::table::Row;
use tagnom_benches::timing::race;
use tagnom_benches::{chart, stock, work};

#[path = "../../../tests/suites/records.rs"]
mod records;

#[path = "../../../examples/toml/tokens.rs"]
mod tokens;
#[path = "../../../examples/toml/parse.rs"]
#[allow(dead_code)]
mod toml_example;

const SAMPLES: usize = 101;

struct Table {
    only: Option<String>,
    rows: Vec<Row>,
}

impl Table {
    /// `measure` gives tagnom's seconds and the peer's.
    fn add(
        &mut self,
        work: &str,
        peer: &'static str,
        target: Option<f64>,
        inputs: &[Input],
        measure: impl Fn(&str) -> (f64, f64),
    ) {
        if self.only.as_ref().is_none_or(|only| work.contains(only)) {
            let ratios = inputs
                .iter()
                .map(|input| measure(&input.text))
                .map(|(ours, theirs)| theirs / ours)
                .collect();
            self.rows.push(Row { work: work.into(), peer, target, ratios });
            println!("{}", self.rows[self.rows.len() - 1]);
        }
    }
}

fn sonic(text: &str) -> sonic_rs::Value {
    sonic_rs::from_str(text).unwrap()
}

fn value(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

/// Times two ways to the same result.
fn race_alike<T: PartialEq>(
    text: &str,
    ours: impl Fn(&str) -> T,
    theirs: impl Fn(&str) -> T,
) -> (f64, f64) {
    assert!(ours(text) == theirs(text), "the results differ");
    race(SAMPLES, || ours(text), || theirs(text))
}

type Parse = fn(&str) -> Result<tagnom::Document<'_>, tagnom::Error>;

fn trees(table: &mut Table, inputs: &Inputs) {
    let mapped = |inputs: &[Input], change: fn(&str) -> String| -> Vec<Input> {
        inputs.iter().map(|input| Input { text: change(&input.text), ..input.clone() }).collect()
    };
    let minified = mapped(&inputs.json, |text| converted(text, Dialect::Json, Dialect::Json));
    let against_sonic =
        |parse: Parse| move |text: &str| race(SAMPLES, || parse(text).unwrap(), || sonic(text));
    let against_value =
        |parse: Parse| move |text: &str| race(SAMPLES, || parse(text).unwrap(), || value(text));
    let against_roxmltree = |parse: Parse| {
        move |text: &str| race(SAMPLES, || parse(text).unwrap(), || work::roxmltree(text))
    };
    table.add("`json` tree", "sonic-rs", Some(1.0), &inputs.json, against_sonic(json::parse));
    table.add("`json` tree", "serde_json", Some(3.0), &inputs.json, against_value(json::parse));
    table.add("`json` tree, minified", "sonic-rs", None, &minified, against_sonic(json::parse));
    table.add("`json` tree and every number", "sonic-rs", Some(0.8), &inputs.json, |text| {
        race_alike(text, work::sum_of_numbers, work::sonic_sum_of_numbers)
    });
    for (dialect, parse) in
        [(Dialect::Jinxml, jinxml::parse as Parse), (Dialect::Mark, mark::parse)]
    {
        table.add(
            &format!("`{dialect}` tree, JSON files"),
            "sonic-rs",
            Some(0.75),
            &inputs.json,
            against_sonic(parse),
        );
        table.add(
            &format!("`{dialect}` tree, JSON files"),
            "serde_json",
            Some(2.0),
            &inputs.json,
            against_value(parse),
        );
        table.add(
            &format!("`{dialect}` tree, converted XML"),
            "roxmltree",
            Some(1.25),
            &inputs.xml,
            |text| {
                let own = converted(text, Dialect::Xml, dialect);
                race(SAMPLES, || parse(&own).unwrap(), || work::roxmltree(text))
            },
        );
    }
    table.add("`xml` tree", "roxmltree", Some(1.5), &inputs.xml, against_roxmltree(xml::parse));
    table.add(
        "`minixml` tree",
        "roxmltree",
        Some(1.5),
        inputs.minixml(),
        against_roxmltree(minixml::parse),
    );
    let small = |text: &str| [Input { name: "small".into(), text: text.into() }];
    table.add(
        "`json` tree of 200 bytes",
        "serde_json",
        Some(1.0),
        &small(SMALL_JSON),
        against_value(json::parse),
    );
    table.add(
        "`xml` tree of 200 bytes",
        "roxmltree",
        Some(1.0),
        &small(SMALL_XML),
        against_roxmltree(xml::parse),
    );
}

fn others(table: &mut Table, inputs: &Inputs) {
    table.add("`xml` events", "quick-xml", Some(1.0), &inputs.xml, |text| {
        race_alike(text, work::event_bytes, work::quick_event_bytes)
    });
    table.add("`xml` into structs", "quick-xml", Some(1.5), inputs.rss(), |text| {
        race_alike::<records::Rss>(
            text,
            |text| xml::from_str(text).unwrap(),
            |text| quick_xml::de::from_str(text).unwrap(),
        )
    });
    table.add("`json` into structs", "serde_json", Some(0.8), inputs.twitter(), |text| {
        race_alike::<records::Twitter>(
            text,
            |text| json::from_str(text).unwrap(),
            |text| serde_json::from_str(text).unwrap(),
        )
    });
    table.add("`json` written from a tree", "serde_json", Some(1.0), &inputs.json, |text| {
        let (ours, theirs) = (json::parse(text).unwrap(), value(text));
        race(SAMPLES, || json::write(&ours).unwrap(), || serde_json::to_string(&theirs).unwrap())
    });
    table.add("`examples/toml`", "toml", Some(1.0), &inputs.toml, |text| {
        race(
            SAMPLES,
            || toml_example::parse(text).unwrap(),
            || toml::from_str::<toml::Value>(text).unwrap(),
        )
    });
    table.add("String combinator", "nom's own", Some(2.0), &inputs.json[1..], |text| {
        race_alike(&stock::extract(text).0, stock::strings, stock::stock_strings)
    });
    table.add("Number combinator", "nom's own", Some(2.0), &inputs.json, |text| {
        race_alike(&stock::extract(text).1, stock::numbers, stock::stock_numbers)
    });
}

fn main() -> std::io::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let option =
        |name: &str| arguments.iter().skip_while(|argument| *argument != name).nth(1).cloned();
    let Some(folder) = arguments.first() else {
        eprintln!("usage: speed FOLDER [--only TEXT] [--chart FILE]");
        return Ok(ExitCode::from(2));
    };
    let (inputs, mut table) =
        (Inputs::read(Path::new(folder)), Table { only: option("--only"), rows: Vec::new() });
    println!("{}", Row::HEADER);
    trees(&mut table, &inputs);
    others(&mut table, &inputs);
    if let Some(file) = option("--chart") {
        std::fs::write(file, chart::svg(&table.rows))?;
    }
    if table.only.is_some() {
        return Ok(ExitCode::SUCCESS);
    }
    // Counting allocations slows the peers more than it does tagnom, so another process does it.
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let arguments = [
        "run",
        "--quiet",
        "--release",
        "--manifest-path",
        manifest,
        "--bin",
        "memory",
        "--",
        folder,
    ];
    Ok(if Command::new(env!("CARGO")).args(arguments).status()?.success() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
