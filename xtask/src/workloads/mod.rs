//! Generated programs to time, each written as the users of Tenon, Coq and Agda would write it.
//!
//! A workload is one file with a `WORKLOAD`, listed in [`ALL`]. Its text depends on the scale alone.

mod arithmetic;
mod church;
mod conversion;
mod deep;
mod implicit;
mod induction;
pub mod library;
mod scale;
mod sources;
pub mod towers;
mod wide;

use anyhow::{Context, Result};

pub use self::{
    scale::Scale,
    sources::{Language, Sources},
};

pub const ALL: &[&Workload] = &[
    &library::WORKLOAD,
    &deep::WORKLOAD,
    &wide::WORKLOAD,
    &implicit::WORKLOAD,
    &conversion::WORKLOAD,
    &induction::WORKLOAD,
    &arithmetic::WORKLOAD,
];

pub struct Workload {
    pub name: &'static str,
    pub about: &'static str,
    pub generate: fn(Scale) -> Sources,
    pub falsehood: Falsehood,
}

/// A small change near the end of the Tenon source, which only the work being timed can find to be wrong.
pub struct Falsehood {
    pub replace_last: &'static str,
    pub with: &'static str,
    /// The code of the error that it must cause.
    pub code: &'static str,
}

impl Falsehood {
    pub fn apply(&self, sources: &Sources) -> Result<String> {
        let parts = sources.text(Language::Tenon).rsplit_once(self.replace_last);
        let (before, after) =
            parts.with_context(|| format!("the workload has no `{}` to falsify", self.replace_last))?;
        Ok([before, self.with, after].concat())
    }
}

#[test]
fn every_workload_grows_and_can_be_falsified_at_any_scale() {
    for workload in ALL {
        let lengths = ["0.0000001", "0.1"].map(|scale| {
            let sources = (workload.generate)(scale.parse().unwrap());
            let tenon = sources.text(Language::Tenon);
            let falsified = workload.falsehood.apply(&sources).unwrap();
            let changed = tenon.lines().zip(falsified.lines()).filter(|(true_line, line)| true_line != line);
            assert_eq!(changed.count(), 1, "{}", workload.name);
            tenon.len()
        });
        assert!(lengths[0] < lengths[1], "{}", workload.name);
    }
}
