//! How often to measure, and what to make of the measurements.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::process::Cost;

/// From `least` rounds to `most`, as many as start `within` a time.
#[derive(Clone, Copy)]
pub struct Repeats {
    pub least: usize,
    pub most: usize,
    pub within: Duration,
}

impl Repeats {
    pub const fn exactly(count: usize) -> Self {
        Self { least: count, most: count, within: Duration::ZERO }
    }

    pub fn rounds(self) -> impl Iterator<Item = usize> {
        let start = Instant::now();
        (0..self.most).take_while(move |&round| round < self.least || start.elapsed() < self.within)
    }
}

/// Measures two things in turns, so that a drift in the computer's speed falls on both.
pub fn alternate<Subject: Copy>(
    repeats: Repeats,
    subjects: [Subject; 2],
    mut measure: impl FnMut(Subject) -> Result<Cost>,
) -> Result<[Cost; 2]> {
    let mut costs = [Vec::new(), Vec::new()];
    for _ in repeats.rounds() {
        for (subject, costs) in subjects.into_iter().zip(&mut costs) {
            costs.push(measure(subject)?);
        }
    }
    Ok(costs.map(|costs| summary(&costs)))
}

/// The median time and the highest peak.
pub fn summary(costs: &[Cost]) -> Cost {
    let times = Times::new(costs.iter().map(|cost| cost.time).collect());
    Cost { time: times.median(), peak_bytes: costs.iter().map(|cost| cost.peak_bytes).fold(0, u64::max) }
}

/// At least one time, in order.
pub struct Times(Vec<Duration>);

impl Times {
    pub fn new(mut times: Vec<Duration>) -> Self {
        times.sort();
        Self(times)
    }

    pub fn median(&self) -> Duration {
        (self.0[(self.0.len() - 1) / 2] + self.0[self.0.len() / 2]) / 2
    }

    /// The least time that this share of the times do not exceed.
    pub fn percentile(&self, percent: usize) -> Duration {
        self.0[(self.0.len() * percent).div_ceil(100) - 1]
    }
}

#[test]
fn medians_and_percentiles() {
    let figures = |count: u64| {
        let times = Times::new((1..=count).rev().map(Duration::from_secs).collect());
        (times.median().as_secs_f64(), times.percentile(99).as_secs())
    };
    assert_eq!([1, 3, 300].map(figures), [(1.0, 1), (2.0, 3), (150.5, 297)]);
}

#[test]
fn two_subjects_take_turns_and_keep_their_own_figures() {
    let mut order = Vec::new();
    let costs = alternate(Repeats::exactly(3), [1, 10], |subject| {
        order.push(subject);
        Ok(Cost { time: Duration::from_secs(subject), peak_bytes: order.len() as u64 })
    });
    assert_eq!(costs.unwrap().map(|cost| (cost.time.as_secs(), cost.peak_bytes)), [(1, 5), (10, 6)]);
    assert_eq!(order, [1, 10, 1, 10, 1, 10]);
}
