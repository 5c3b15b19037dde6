//! Measures tagnom beside its peers: `speed FOLDER [--only TEXT]... [--chart FILE]`.

mod alone;
mod queries;
mod trees;
mod types;

use std::path::Path;
use std::process::{Command, ExitCode};

use tagnom::json;
use tagnom_benches::grammars::{with_chumsky, with_tagnom, with_winnow};
use tagnom_benches::inputs::Inputs;
use tagnom_benches::table::{Row, Table};
use tagnom_benches::timing::{race, race_alike};
use tagnom_benches::{chart, expressions, stock, work};

#[path = "../../../../examples/toml/tokens.rs"]
mod tokens;
#[path = "../../../../examples/toml/parse.rs"]
#[allow(dead_code)]
mod toml_example;

/// The files of `examples/kdl` name each other through `super`.
#[path = "../../../../examples/kdl"]
#[allow(dead_code)]
mod kdl_example {
    pub mod format;
    mod tokens;
    mod write;
}

fn grammars(table: &mut Table, inputs: &Inputs) {
    table.add("A user's grammar", "winnow", &inputs.json, |text| {
        race_alike(|| with_tagnom::on_str(text), || with_winnow::on_str(text))
    });
    table.add("A user's grammar", "chumsky", &inputs.json, |text| {
        race_alike(|| with_tagnom::on_str(text), || with_chumsky::on_str(text))
    });
    table.add(
        "A user's grammar on `LocatedSpan`",
        "winnow on `LocatingSlice`",
        &inputs.json,
        |text| {
            race_alike(
                || with_tagnom::on_located_span(text),
                || with_winnow::on_locating_slice(text),
            )
        },
    );
    table.add("A user's grammar with recovery", "itself without", &inputs.json, |text| {
        race_alike(|| with_tagnom::recovering(text), || with_tagnom::on_str(text))
    });
}

fn on_tokens(table: &mut Table) {
    use expressions::{lex, program, with_chumsky, with_tagnom, with_winnow};

    let programs = [program(3), program(12)];
    table.add("A user's grammar on tokens", "winnow", &programs, |text| {
        let tokens = lex(text);
        race_alike(|| with_tagnom::parse(text, &tokens), || with_winnow::parse(&tokens))
    });
    table.add("A user's grammar on tokens", "chumsky", &programs, |text| {
        let tokens = lex(text);
        race_alike(|| with_tagnom::parse(text, &tokens), || with_chumsky::parse(&tokens))
    });
}

fn others(table: &mut Table, inputs: &Inputs) {
    table.add("`xml` events", "quick-xml", &inputs.xml, |text| {
        race_alike(|| work::event_bytes(text), || work::quick_event_bytes(text))
    });
    table.add("`json` written from a tree", "serde_json", &inputs.json, |text| {
        let (ours, theirs) = (json::parse(text).unwrap(), work::value(text));
        race(|| json::write(&ours).unwrap(), || serde_json::to_string(&theirs).unwrap())
    });
    table.add("`examples/toml`", "toml", &inputs.toml, |text| {
        race(|| toml_example::parse(text).unwrap(), || toml::from_str::<toml::Value>(text).unwrap())
    });
    table.add("`examples/kdl`", "kdl", &[tagnom_benches::generated::kdl()], |text| {
        race(
            || kdl_example::format::options().parse(text).unwrap(),
            || kdl::KdlDocument::parse_v2(text).unwrap(),
        )
    });
    table.add("String combinator", "nom's own", &inputs.json[1..], |text| {
        let (strings, _) = stock::extract(text);
        race_alike(|| stock::strings(&strings), || stock::stock_strings(&strings))
    });
    table.add("Number combinator", "nom's own", &inputs.json, |text| {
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
    if folder == alone::FLAG {
        return alone::serve().map(|()| ExitCode::SUCCESS);
    }
    let (inputs, mut table) =
        (Inputs::read(Path::new(folder)), Table { only: values("--only"), rows: Vec::new() });
    println!("{}", Row::HEADER);
    trees::json(&mut table, &inputs);
    trees::markup(&mut table, &inputs);
    alone::add(&mut table, &inputs);
    trees::supersets(&mut table, &inputs);
    types::all(&mut table, &inputs);
    queries::xpath(&mut table);
    queries::jsonpath(&mut table);
    grammars(&mut table, &inputs);
    on_tokens(&mut table);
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
