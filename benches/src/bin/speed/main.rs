//! Measures tagnom beside its peers: `speed FOLDER [--only TEXT]... [--chart FILE]`.

mod queries;
mod trees;
mod types;

use std::path::Path;
use std::process::{Command, ExitCode};

use tagnom::json;
use tagnom_benches::inputs::Inputs;
use tagnom_benches::table::{Row, Table};
use tagnom_benches::timing::{race, race_alike};
use tagnom_benches::{chart, stock, work};

#[path = "../../../../examples/toml/tokens.rs"]
mod tokens;
#[path = "../../../../examples/toml/parse.rs"]
#[allow(dead_code)]
mod toml_example;

fn others(table: &mut Table, inputs: &Inputs) {
    table.add("`xml` events", "quick-xml", Some(1.0), &inputs.xml, |text| {
        race_alike(|| work::event_bytes(text), || work::quick_event_bytes(text))
    });
    table.add("`json` written from a tree", "serde_json", Some(1.0), &inputs.json, |text| {
        let (ours, theirs) = (json::parse(text).unwrap(), work::value(text));
        race(|| json::write(&ours).unwrap(), || serde_json::to_string(&theirs).unwrap())
    });
    table.add("`examples/toml`", "toml", Some(1.0), &inputs.toml, |text| {
        race(|| toml_example::parse(text).unwrap(), || toml::from_str::<toml::Value>(text).unwrap())
    });
    table.add("String combinator", "nom's own", Some(2.0), &inputs.json[1..], |text| {
        let (strings, _) = stock::extract(text);
        race_alike(|| stock::strings(&strings), || stock::stock_strings(&strings))
    });
    table.add("Number combinator", "nom's own", Some(2.0), &inputs.json, |text| {
        let (_, numbers) = stock::extract(text);
        race_alike(|| stock::numbers(&numbers), || stock::stock_numbers(&numbers))
    });
}

fn main() -> std::io::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let values = |name: &str| -> Vec<String> {
        arguments.windows(2).filter(|pair| pair[0] == name).map(|pair| pair[1].clone()).collect()
    };
    let Some(folder) = arguments.first() else {
        eprintln!("usage: speed FOLDER [--only TEXT]... [--chart FILE]");
        return Ok(ExitCode::from(2));
    };
    let (inputs, mut table) =
        (Inputs::read(Path::new(folder)), Table { only: values("--only"), rows: Vec::new() });
    println!("{}", Row::HEADER);
    trees::json(&mut table, &inputs);
    trees::markup(&mut table, &inputs);
    trees::supersets(&mut table, &inputs);
    types::all(&mut table, &inputs);
    queries::xpath(&mut table);
    queries::jsonpath(&mut table);
    others(&mut table, &inputs);
    if let Some(file) = values("--chart").pop() {
        std::fs::write(file, chart::svg(&table.rows))?;
    }
    if !table.only.is_empty() {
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
