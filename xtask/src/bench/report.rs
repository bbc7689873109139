//! Figures as lines of text.

use std::time::Duration;

use super::process::Cost;

pub fn row(label: &str, text: &str) {
    println!("  {label:<26}{text}");
}

pub fn seconds(time: Duration) -> String {
    format!("{:>8.3} s", time.as_secs_f64())
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:>7.2} ms", time.as_secs_f64() * 1e3)
}

fn megabytes(cost: Cost) -> String {
    format!("{:>6.0} MB", cost.peak_bytes as f64 / 1e6)
}

pub fn cost(cost: Cost) -> String {
    format!("{} {}", seconds(cost.time), megabytes(cost))
}

pub fn cost_beside(measured: Cost, baseline: Cost, name: &str) -> String {
    let (time, memory) = ratios(measured, baseline);
    format!("{}   {time:.1} x the time and {memory:.1} x the memory of {name}", cost(measured))
}

/// For a process that was stopped when it had cost this much.
pub fn lower_bound_beside(so_far: Cost, baseline: Cost, name: &str) -> String {
    let (time, memory) = ratios(so_far, baseline);
    let figures = format!("{:>10} {}", format!("over {} s", so_far.time.as_secs()), megabytes(so_far));
    format!("{figures}   over {time:.1} x the time and at least {memory:.1} x the memory of {name}")
}

fn ratios(cost: Cost, baseline: Cost) -> (f64, f64) {
    (cost.time.div_duration_f64(baseline.time), cost.peak_bytes as f64 / baseline.peak_bytes as f64)
}
