//! Text to types, and back.

use std::io::BufRead;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tagnom::{json, xml};
use tagnom_benches::generated::{self, Canada, Light, Order, Orders};
use tagnom_benches::inputs::{Inputs, SMALL_JSON};
use tagnom_benches::table::Table;
use tagnom_benches::timing::{Ratio, race, race_alike};

#[path = "../../../../tests/suites/records.rs"]
mod records;

fn write_json(value: &impl Serialize) -> Ratio {
    race_alike(|| json::to_string(value).unwrap(), || serde_json::to_string(value).unwrap())
}

/// The results are not compared, since serde_json's floats may be off in the last bit.
fn read_json<T: DeserializeOwned>(text: &str) -> Ratio {
    race(|| json::from_str::<T>(text).unwrap(), || serde_json::from_str::<T>(text).unwrap())
}

fn read_xml<T: DeserializeOwned + PartialEq>(text: &str) -> Ratio {
    race_alike::<T>(|| xml::from_str(text).unwrap(), || quick_xml::de::from_str(text).unwrap())
}

fn read_lines(text: &str) -> Ratio {
    let ours = || {
        let (mut reader, mut count) = (json::stream(text.as_bytes()).many(), 0);
        while reader.next_event().unwrap().is_some() {
            std::hint::black_box(reader.deserialize_subtree::<Order>().unwrap());
            count += 1;
        }
        count
    };
    let theirs = || {
        let (mut input, mut line, mut count) =
            (std::io::BufReader::new(text.as_bytes()), String::new(), 0);
        while input.read_line(&mut line).unwrap() > 0 {
            std::hint::black_box(serde_json::from_str::<Order>(&line).unwrap());
            line.clear();
            count += 1;
        }
        count
    };
    race_alike(ours, theirs)
}

/// Inputs of several types, each as the race on it.
type Races<'a, const N: usize> = [&'a dyn Fn() -> Ratio; N];

pub fn all(table: &mut Table, inputs: &Inputs) {
    let orders = generated::orders(10_000);
    let canada: Canada = json::from_str(inputs.canada()).unwrap();
    let (as_json, as_xml) = (json::to_string(&orders).unwrap(), xml::to_string(&orders).unwrap());
    let as_lines: String =
        orders.order.iter().map(|order| json::to_string(order).unwrap() + "\n").collect();
    assert!(json::from_str::<Orders>(&as_json).unwrap() == orders);

    let races: Races<2> = [&|| write_json(&orders), &|| write_json(&canada)];
    table.add("Structs to `json`", "serde_json", races, |race| race());
    table.add("Structs to `xml`", "quick-xml", [&orders], |orders| {
        let theirs = || quick_xml::se::to_string(orders).unwrap();
        assert!(xml::from_str::<Orders>(&theirs()).unwrap() == *orders);
        race(|| xml::to_string(orders).unwrap(), theirs)
    });
    let races: Races<4> = [
        &|| read_json::<Orders>(&as_json),
        &|| read_json::<Canada>(inputs.canada()),
        &|| read_json::<records::Twitter>(inputs.twitter()),
        &|| read_json::<Light>(SMALL_JSON),
    ];
    table.add("`json` to structs", "serde_json", races, |race| race());
    table.add("JSON Lines to structs", "serde_json", [&*as_lines], read_lines);
    let races: Races<2> =
        [&|| read_xml::<Orders>(&as_xml), &|| read_xml::<records::Rss>(inputs.rss())];
    table.add("`xml` to structs", "quick-xml", races, |race| race());
}
