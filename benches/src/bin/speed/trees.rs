//! Text to a tree.

use std::time::Instant;

use tagnom::mark::Edition;
use tagnom::{Dialect, Document, Error, jinxml, json, mark, minixml, xml};
use tagnom_benches::inputs::{Inputs, SMALL_JSON, SMALL_XML, converted};
use tagnom_benches::native::Peer;
use tagnom_benches::table::Table;
use tagnom_benches::timing::{Ratio, Timer, race, race_alike, race_timers, timer};
use tagnom_benches::{generated, work};

type Parse = fn(&str) -> Result<Document<'_>, Error>;

fn against<'t, T>(parse: Parse, peer: fn(&'t str) -> T) -> impl Fn(&'t String) -> Ratio {
    move |text| race(|| parse(text).unwrap(), || peer(text))
}

fn sonic(text: &str) -> sonic_rs::Value {
    sonic_rs::from_str(text).unwrap()
}

/// simd-json overwrites its input. The copy for that is not timed.
fn simd_json_tape(text: &str) -> impl Timer {
    let mut copy = text.as_bytes().to_vec();
    move |repeats: u32| {
        let run = |_| {
            copy.copy_from_slice(text.as_bytes());
            let start = Instant::now();
            drop(std::hint::black_box(simd_json::to_tape(&mut copy).unwrap()));
            start.elapsed().as_secs_f64()
        };
        (0..repeats).map(run).sum::<f64>() / f64::from(repeats)
    }
}

pub fn json(table: &mut Table, inputs: &Inputs) {
    let files = &inputs.json;
    table.add("`json` tree", "sonic-rs", files, against(json::parse, sonic));
    table.add("`json` tree", "serde_json", files, against(json::parse, work::value));
    table.add("`json` tree and every number", "sonic-rs", files, |text| {
        race_alike(|| work::sum_of_numbers(text), || work::sonic_sum_of_numbers(text))
    });
    let small = [SMALL_JSON.to_owned()];
    let measure = against(json::parse, work::value);
    table.add("`json` tree of 200 bytes", "serde_json", &small, measure);

    let minify = |text: &String| converted(text, Dialect::Json, Dialect::Json);
    let minified: Vec<String> =
        files.iter().map(minify).chain([generated::short_strings()]).collect();
    let row = "`json` tree, minified";
    table.add(row, "sonic-rs", &minified, against(json::parse, sonic));
    table.add(row, "simd-json's tape", &minified, |text| {
        race_timers(timer(|| json::parse(text).unwrap()), simd_json_tape(text))
    });
    table.add(row, "simdjson's DOM", &minified, |text| {
        let members = json::parse(text).unwrap().root().children().count();
        let peer = Peer::start(&["simdjson"], text).timer(members);
        race_timers(timer(|| json::parse(text).unwrap()), peer)
    });

    let wide = [generated::wide_object()];
    table.add("`json` tree and each of 5,000 keys", "serde_json", wide, |(text, keys)| {
        let ours = || {
            let document = json::parse(&text).unwrap();
            keys.iter().map(|key| document.root().get(key)?.as_u64()).sum::<Option<u64>>()
        };
        let theirs = || {
            let value = work::value(&text);
            keys.iter().map(|key| value.get(key)?.as_u64()).sum()
        };
        race_alike(ours, theirs)
    });
}

pub fn supersets(table: &mut Table, inputs: &Inputs) {
    for (dialect, parse) in
        [(Dialect::Jinxml, jinxml::parse as Parse), (Dialect::Mark, mark::parse)]
    {
        let row = format!("`{dialect}` tree, JSON files");
        table.add(&row, "sonic-rs", &inputs.json, against(parse, sonic));
        table.add(&row, "serde_json", &inputs.json, against(parse, work::value));
        let row = format!("`{dialect}` tree, converted XML");
        table.add(&row, "roxmltree", &inputs.xml, |text| {
            let own = converted(text, Dialect::Xml, dialect);
            race(|| parse(&own).unwrap(), || work::roxmltree(text))
        });
    }
    for (name, edition) in [("0.11", Edition::V0_11), ("1.0", Edition::V1_0)] {
        let options = mark::Options::new().edition(edition);
        let json = inputs.json.iter().map(|text| json::parse(text).unwrap());
        let trees = json.chain(inputs.xml.iter().map(|text| xml::parse(text).unwrap()));
        table.add(&format!("`mark` {name} tree"), "`mark` 2018", trees, |tree| {
            let later = options.write(options.convert(&tree).unwrap().document()).unwrap();
            let first = mark::write(mark::convert(&tree).unwrap().document()).unwrap();
            race(|| options.parse(&later).unwrap(), || mark::parse(&first).unwrap())
        });
    }
}

pub fn markup(table: &mut Table, inputs: &Inputs) {
    let measure = against(xml::parse, work::roxmltree);
    table.add("`xml` tree", "roxmltree", &inputs.xml, measure);
    let small = [SMALL_XML.to_owned()];
    let measure = against(xml::parse, work::roxmltree);
    table.add("`xml` tree of 200 bytes", "roxmltree", &small, measure);
    let measure = against(minixml::parse, work::roxmltree);
    table.add("`minixml` tree", "roxmltree", inputs.minixml(), measure);
    let measure = against(xml::parse, |text| uppsala::parse(text).unwrap());
    table.add("`xml` tree", "uppsala", &inputs.xml, measure);

    table.add("`xml` tree from bytes", "pugixml", inputs.all_xml(), |text| {
        let ours = || xml::parse_bytes(text.as_bytes()).unwrap();
        let peer = Peer::start(&["pugixml"], text).timer(ours().root().attributes().count());
        race_timers(timer(ours), peer)
    });
    table.add("`xml` tree from bytes", "simdxml", &inputs.xml, |text| {
        let bytes = text.as_bytes();
        race(|| xml::parse_bytes(bytes).unwrap(), || simdxml::parse(bytes).unwrap())
    });
}
