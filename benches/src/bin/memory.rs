//! Measures peak heap beside the peers, and growth at ten times the input: `memory FOLDER`.

use std::hint::black_box;

use peak_alloc::PeakAlloc;
use tagnom_benches::inputs::{Input, Inputs};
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

fn compare(work: &str, peer: &'static str, inputs: &[Input], ratio: impl Fn(&str) -> f64) {
    let ratios = inputs.iter().map(|input| ratio(&input.text)).collect();
    println!("{}", Row { work: work.into(), peer, target: Some(1.0), ratios });
}

fn main() {
    let inputs = Inputs::read(std::env::args().nth(1).expect("usage: memory FOLDER").as_ref());
    compare("`json` tree, peak heap", "serde_json", &inputs.json, |text| {
        peak(|| serde_json::from_str::<serde_json::Value>(text).unwrap())
            / peak(|| tagnom::json::parse(text).unwrap())
    });
    compare("`xml` tree, peak heap", "roxmltree", &inputs.xml, |text| {
        peak(|| work::roxmltree(text)) / peak(|| tagnom::xml::parse(text).unwrap())
    });

    println!("\n| At ten times the input | Time | Peak heap |\n|---|---|---|");
    for shape in shapes::all() {
        let (small, large, work) = ((shape.text)(5_000), (shape.text)(50_000), &shape.work);
        assert!(work(&large) > 9 * work(&small), "{}", shape.name);
        let (short, long) = timing::race(21, || work(&small), || work(&large));
        println!(
            "| {} | {:.1} | {:.1} |",
            shape.name,
            long / short,
            peak(|| work(&large)) / peak(|| work(&small))
        );
    }
}
