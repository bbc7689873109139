//! `cargo xtask soak`.

use anyhow::Result;

use crate::project::Project;

/// Run the Rust tests at length: optimized, with many more generated cases, and with the full sweeps
#[derive(clap::Args)]
pub struct Soak {
    /// How many cases each generator makes
    #[arg(long, default_value_t = 20_000)]
    seeds: u32,
    /// Run only the tests whose names hold this
    filter: Option<String>,
}

impl Soak {
    pub fn run(self, project: &Project) -> Result<()> {
        let tests = project.cargo("test --profile soak --no-fail-fast -- --include-ignored --nocapture");
        Ok(tests.args(self.filter).env("TENON_SEEDS", self.seeds.to_string()).run()?)
    }
}
