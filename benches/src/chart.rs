//! The results, as a bar chart.

use crate::table::Row;

pub fn svg(rows: &[Row]) -> String {
    let (left, top, step, width) = (420.0, 46.0, 22.0, 860.0);
    let unit = (width - left - 50.0) / rows.iter().map(Row::mean).fold(1.0, f64::max);
    let bottom = top + step * rows.len() as f64;
    let bars = rows.iter().zip(0..).map(|(row, index)| {
        let (y, length) = (top + step * f64::from(index), unit * row.mean());
        let colour = if row.mean() >= 1.0 { "#2a7ab0" } else { "#c9773a" };
        format!(
            "<text x='{}' y='{}' text-anchor='end'>{} <tspan fill='#666'>against {}</tspan></text>\
             <rect x='{left}' y='{y}' width='{length:.0}' height='16' fill='{colour}'/>\
             <text x='{:.0}' y='{1}'>{:.2}</text>\n",
            left - 8.0,
            y + 12.0,
            row.work.replace('`', ""),
            row.peer.replace('`', ""),
            left + length.max(unit) + 5.0,
            row.mean(),
        )
    });
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='{}' y='24' text-anchor='middle' font-size='15'>Throughput of tagnom as a multiple of its peer's (the line is 1)</text>\n\
         {}<path d='M{:.0} {} V{bottom}' stroke='#222' stroke-dasharray='3'/>\n</svg>\n",
        bottom + 10.0,
        width / 2.0,
        bars.collect::<String>(),
        left + unit,
        top - 6.0,
    )
}
