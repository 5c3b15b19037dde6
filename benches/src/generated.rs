//! Inputs that are made from a fixed seed, and the types for the typed rows.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Deserialize, PartialEq, Serialize)]
pub struct Orders {
    pub order: Vec<Order>,
}

#[derive(Deserialize, PartialEq, Serialize)]
pub struct Order {
    #[serde(rename = "@id")]
    id: u64,
    customer: String,
    status: Status,
    paid: bool,
    total: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    item: Vec<Item>,
}

#[derive(Deserialize, PartialEq, Serialize)]
enum Status {
    Open,
    Sent,
}

#[derive(Deserialize, PartialEq, Serialize)]
struct Item {
    #[serde(rename = "@sku")]
    sku: String,
    quantity: u32,
    price: f64,
}

/// `canada.json`
#[derive(Deserialize, Serialize)]
pub struct Canada {
    r#type: String,
    features: Vec<Feature>,
}

#[derive(Deserialize, Serialize)]
struct Feature {
    r#type: String,
    properties: BTreeMap<String, String>,
    geometry: Geometry,
}

#[derive(Deserialize, Serialize)]
struct Geometry {
    r#type: String,
    coordinates: Vec<Vec<(f64, f64)>>,
}

/// [`SMALL_JSON`](crate::inputs::SMALL_JSON)
#[derive(Deserialize)]
#[expect(dead_code, reason = "it is only read into")]
pub struct Light {
    id: u32,
    name: String,
    active: bool,
    position: Position,
    tags: Vec<String>,
    range: u8,
    keeper: Option<String>,
    built: String,
    note: String,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "it is only read into")]
struct Position {
    lat: f64,
    lon: f64,
}

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as u32 % limit
    }

    /// From 2 to 11 letters.
    fn word(&mut self) -> String {
        (0..2 + self.below(10)).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }

    fn item(&mut self) -> Item {
        Item {
            sku: format!("SKU-{}", self.below(100_000)),
            quantity: 1 + self.below(12),
            price: f64::from(self.below(20_000)) / 100.0,
        }
    }
}

pub fn orders(count: u64) -> Orders {
    let mut random = Random(1);
    let order = |id: u64| Order {
        id: 100_000 + id,
        customer: format!("{} {}", random.word(), random.word()),
        status: if random.below(3) == 0 { Status::Open } else { Status::Sent },
        paid: random.below(4) > 0,
        total: f64::from(random.below(100_000)) / 100.0,
        note: (random.below(5) == 0).then(|| format!("Ring \"{}\" & wait", random.word())),
        item: (0..1 + random.below(4)).map(|_| random.item()).collect(),
    };
    Orders { order: (0..count).map(order).collect() }
}

/// Minified JSON: 8,000 objects, each of six short strings.
pub fn short_strings() -> String {
    const KEYS: [&str; 6] = ["id", "code", "scope", "type", "status", "name"];
    let mut random = Random(2);
    let mut record = |_| KEYS.map(|key| format!(r#""{key}":"{}""#, random.word())).join(",");
    format!("[{{{}}}]", (0..8_000).map(&mut record).collect::<Vec<_>>().join("},{"))
}

/// An object of 5,000 keys, and those keys.
pub fn wide_object() -> (String, Vec<String>) {
    let mut random = Random(4);
    let keys: Vec<String> = (0..5_000).map(|index| format!("{}{index}", random.word())).collect();
    let entries: Vec<String> =
        keys.iter().map(|key| format!(r#""{key}":{}"#, random.below(1000))).collect();
    (format!("{{{}}}", entries.join(",")), keys)
}

/// 1,000 nodes of KDL with arguments, properties, comments and children.
pub fn kdl() -> String {
    let node = |index: usize| {
        format!(
            "// Service {index}\nservice \"web {index}\" port={} enabled=#true {{\n    image registry.example.org\n    \
             limits cpu=0.5 memory=(MiB)512\n    tags a b \"c\\td\"\n}}\n",
            8000 + index
        )
    };
    (0..1000).map(node).collect()
}
