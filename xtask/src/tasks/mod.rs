//! The tasks. Each is one file, with its arguments and a `run`; this one only lists them.

mod bench;
mod dist;
mod install;
mod soak;
mod solver;
mod test;
mod try_out;

use anyhow::Result;

use crate::project::Project;

/// Builds, tests, installs, releases and measures Tenon.
#[derive(clap::Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
pub enum Task {
    Try(try_out::Try),
    Test(test::Test),
    Soak(soak::Soak),
    Install(install::Install),
    Dist(dist::Dist),
    Bench(bench::Bench),
    Solver(solver::Solver),
}

impl Task {
    pub fn run(self, project: &Project) -> Result<()> {
        match self {
            Self::Try(task) => task.run(project),
            Self::Test(task) => task.run(project),
            Self::Soak(task) => task.run(project),
            Self::Install(task) => task.run(project),
            Self::Dist(task) => task.run(project),
            Self::Bench(task) => task.run(project),
            Self::Solver(task) => task.run(),
        }
    }
}
