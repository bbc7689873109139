//! Many shallow hierarchies, as in a library of algebra. No tower mentions another, so they can be cut into modules.

use std::ops::Range;

use anyhow::Result;

use super::{Language, Scale, Workload, towers};

pub const LEVELS: u32 = 12;

pub const WORKLOAD: Workload = Workload {
    name: "Library",
    about: "many towers of twelve structures, with theorems reused up each tower",
    generate: |scale| towers::generate(0..tower_count(scale), LEVELS),
    falsehood: towers::FALSEHOOD,
};

pub fn tower_count(scale: Scale) -> u32 {
    scale.of(100)
}

/// One tower in Tenon, with a declaration on each line.
pub fn tower(tower: u32) -> String {
    towers::generate(tower..tower + 1, LEVELS).text(Language::Tenon).to_owned()
}

pub fn falsified_tower(tower: u32) -> Result<String> {
    towers::FALSEHOOD.apply(&towers::generate(tower..tower + 1, LEVELS))
}

/// The towers of each module. There are fewer modules than `count` only if there are fewer towers.
pub fn modules(towers: u32, count: u32) -> Vec<Range<u32>> {
    let count = count.min(towers);
    (0..count).map(|module| module * towers / count..(module + 1) * towers / count).collect()
}

pub fn module_name(module: usize) -> String {
    format!("Module{module:03}")
}

#[test]
fn modules_hold_each_tower_once() {
    assert_eq!(modules(7, 3), [0..2, 2..4, 4..7]);
    assert_eq!(modules(2, 100), [0..1, 1..2]);
    let whole = (WORKLOAD.generate)("0.02".parse().unwrap());
    assert_eq!(tower(0) + &tower(1), whole.text(Language::Tenon));
}
