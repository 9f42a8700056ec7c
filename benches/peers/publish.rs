//! Writing a run's results into the manual.

use std::error::Error;
use std::fs;
use std::path::Path;

use crate::plot;
use crate::table::Report;

const START: &str = "<!-- measured -->\n";
const END: &str = "<!-- /measured -->\n";

/// Replaces what stands between the two marks of docs/performance.md, and redraws the plot.
pub fn replace_tables(report: &Report) -> Result<(), Box<dyn Error>> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let page = docs.join("performance.md");
    let text = fs::read_to_string(&page)?;
    let (before, _) = text.split_once(START).ok_or("performance.md has no opening mark")?;
    let (_, after) = text.split_once(END).ok_or("performance.md has no closing mark")?;
    fs::write(&page, [before, START, &report.markdown, END, after].concat())?;
    plot::draw(&report.points, &docs.join("performance.svg"))
}
