//! One tall hierarchy. Each level holds all the fields below it, so their total grows with the square of the scale.

use super::{Workload, towers};

pub const WORKLOAD: Workload = Workload {
    name: "Deep",
    about: "one tall tower of structures",
    generate: |scale| towers::generate(0..1, scale.of(60)),
    falsehood: towers::FALSEHOOD,
};
