//! What a check costs before it has read anything.

use std::path::Path;

use anyhow::Result;

use super::{
    Tenon,
    report::{milliseconds, row},
    samples::{self, Repeats},
};
use crate::files;

const RUNS: usize = 201;

pub fn measure(tenon: &Tenon, folder: &Path) -> Result<()> {
    println!("\nStart-up: medians of {RUNS} runs each");
    files::write(&folder.join("Empty.tn"), "")?;
    let calls: [&[&str]; 2] = [&["--version"], &["check", "Empty.tn"]];
    let [version, empty] =
        samples::alternate(Repeats::exactly(RUNS), calls, |call| Ok(tenon.expect(0, folder, call)?.1))?;
    row("tenon --version", &milliseconds(version.time));
    let ratio = empty.time.div_duration_f64(version.time);
    row("An empty file", &format!("{}   {ratio:.2} x the time of --version", milliseconds(empty.time)));
    Ok(())
}
