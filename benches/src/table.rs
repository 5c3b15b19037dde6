//! The results, as rows of a Markdown table.

use crate::timing::Ratio;

pub struct Row {
    pub work: String,
    pub peer: &'static str,
    /// One for each input, by the method that is worse for tagnom. More is better for tagnom.
    pub ratios: Vec<f64>,
    /// The mean by the other method.
    pub other: Option<f64>,
}

fn mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

impl Row {
    pub const HEADER: &str =
        "| Work | Peer | Ratio | Each input | Other method |\n|---|---|---|---|---|";

    pub fn mean(&self) -> f64 {
        mean(&self.ratios)
    }
}

impl std::fmt::Display for Row {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { work, peer, .. } = self;
        let each: Vec<String> = self.ratios.iter().map(|ratio| format!("{ratio:.2}")).collect();
        let other = self.other.map_or(String::new(), |other| format!("{other:.2}"));
        let (mean, each) = (self.mean(), each.join(", "));
        write!(out, "| {work} | {peer} | **{mean:.2}** | {each} | {other} |")
    }
}

pub struct Table {
    /// Texts of which a row's work must hold one, if there are any.
    pub only: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    /// Measures each input, and prints the row.
    pub fn add<I>(
        &mut self,
        work: &str,
        peer: &'static str,
        inputs: impl IntoIterator<Item = I>,
        measure: impl FnMut(I) -> Ratio,
    ) {
        if !self.only.is_empty() && !self.only.iter().any(|only| work.contains(only)) {
            return;
        }
        let (strict, warm): (Vec<f64>, Vec<f64>) =
            inputs.into_iter().map(measure).map(|ratio| (ratio.strict, ratio.warm)).unzip();
        let (worse, better) =
            if mean(&strict) < mean(&warm) { (strict, warm) } else { (warm, strict) };
        let row = Row { work: work.into(), peer, ratios: worse, other: Some(mean(&better)) };
        println!("{row}");
        self.rows.push(row);
    }
}
