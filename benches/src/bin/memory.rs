//! Measures peak heap beside the peers, and growth at ten times the input: `memory FOLDER`.

use std::hint::black_box;

use peak_alloc::PeakAlloc;
use tagnom::{json, xml};
use tagnom_benches::generated::{self, Canada, Orders};
use tagnom_benches::inputs::Inputs;
use tagnom_benches::table::Row;
use tagnom_benches::{shapes, timing, work};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn peak<T>(work: impl FnOnce() -> T) -> f64 {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    drop(black_box(work()));
    (HEAP.peak_usage() - before) as f64
}

fn report(work: &str, peer: &'static str, ratios: impl IntoIterator<Item = f64>) {
    let (work, ratios) = (format!("{work}, peak heap"), ratios.into_iter().collect());
    println!("{}", Row { work, peer, ratios, other: None });
}

fn read_json<T: serde::de::DeserializeOwned>(text: &str) -> f64 {
    peak(|| serde_json::from_str::<T>(text).unwrap()) / peak(|| json::from_str::<T>(text).unwrap())
}

fn main() {
    let inputs = Inputs::read(std::env::args().nth(1).expect("usage: memory FOLDER").as_ref());
    let json_tree =
        |text: &String| peak(|| work::value(text)) / peak(|| json::parse(text).unwrap());
    report("`json` tree", "serde_json", inputs.json.iter().map(json_tree));
    let xml_tree =
        |text: &String| peak(|| work::roxmltree(text)) / peak(|| xml::parse(text).unwrap());
    report("`xml` tree", "roxmltree", inputs.xml.iter().map(xml_tree));
    let orders = generated::orders(10_000);
    let ratios = [
        read_json::<Orders>(&json::to_string(&orders).unwrap()),
        read_json::<Canada>(inputs.canada()),
    ];
    report("`json` to structs", "serde_json", ratios);
    let ratio = peak(|| quick_xml::se::to_string(&orders).unwrap())
        / peak(|| xml::to_string(&orders).unwrap());
    report("Structs to `xml`", "quick-xml", [ratio]);

    println!("\n| At ten times the input | Time | Peak heap |\n|---|---|---|");
    for shape in shapes::all() {
        let (small, large, work) = ((shape.text)(5_000), (shape.text)(50_000), &shape.work);
        assert!(work(&large) > 9 * work(&small), "{}", shape.name);
        let growth = timing::race(|| work(&small), || work(&large)).warm;
        println!(
            "| {} | {:.1} | {:.1} |",
            shape.name,
            growth,
            peak(|| work(&large)) / peak(|| work(&small))
        );
    }
}
