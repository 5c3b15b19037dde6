//! The results, as rows of a Markdown table.

pub struct Row {
    pub work: String,
    pub peer: &'static str,
    pub target: Option<f64>,
    /// One for each input. More is better for tagnom.
    pub ratios: Vec<f64>,
}

impl Row {
    pub const HEADER: &str = "| Work | Peer | Ratio | Target | Each input |\n|---|---|---|---|---|";

    pub fn mean(&self) -> f64 {
        (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.ratios.len() as f64).exp()
    }
}

impl std::fmt::Display for Row {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let target = self.target.map_or(String::new(), |target| {
            format!("{target}{}", if self.mean() < target { ", missed" } else { "" })
        });
        let each: Vec<String> = self.ratios.iter().map(|ratio| format!("{ratio:.2}")).collect();
        write!(
            out,
            "| {} | {} | **{:.2}** | {target} | {} |",
            self.work,
            self.peer,
            self.mean(),
            each.join(", ")
        )
    }
}
