//! `cargo xtask bench`.

use std::{
    env,
    path::{self, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use clap::{
    ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};

use crate::{
    bench::{Caps, Comparison, Folder, Tenon, chart, cores, edits, programs, start_up},
    files,
    project::Project,
    workloads::{self, Scale, Workload},
};

/// Time Tenon: beside Coq, Agda and Python where they are installed, and through its language server
///
/// Tenon must first refuse a falsified copy of a workload. The time of a check is that of a whole process: the median
/// of eleven runs for Tenon, and for a peer of up to five, as many as start within six seconds. The sources are left in
/// target/bench.
#[derive(clap::Args)]
pub struct Bench {
    /// The workloads of `cold` and `growth` [default: all]
    #[arg(value_name = "WORKLOAD", ignore_case = true, value_parser = workload_parser())]
    workloads: Vec<&'static Workload>,
    /// What to measure [default: all, or `cold,growth` if a workload is named]
    #[arg(long, value_name = "PART,...", value_delimiter = ',')]
    parts: Vec<Part>,
    /// Time this `tenon` program, and build nothing
    #[arg(long, value_name = "PATH")]
    program: Option<PathBuf>,
    /// Draw the cold checks beside Coq's as a bar chart, in SVG
    #[arg(long, value_name = "PATH")]
    chart: Option<PathBuf>,
    /// The size for `cold` and `cores`, up to 100. `edits` and `memory` take three times this
    #[arg(long, value_name = "N", default_value = "1")]
    scale: Scale,
    /// How many edits of each kind to time
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = value_parser!(u32).range(1..))]
    edits: u32,
    /// After how many edits to read the server's memory again
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    #[arg(value_parser = value_parser!(u32).range(i64::from(edits::EARLY_EDITS)..))]
    memory_edits: u32,
    /// Stop Coq or Agda after this long, and report a lower bound
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = value_parser!(u64).range(1..))]
    peer_cap: u64,
    /// Stop any other run after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = value_parser!(u64).range(1..))]
    time_cap: u64,
    /// Stop a check or a run that holds this much memory
    #[arg(long, value_name = "MEGABYTES", default_value_t = 8000, value_parser = value_parser!(u64).range(1..))]
    memory_cap: u64,
    /// Write the workloads, and time nothing
    #[arg(long, conflicts_with_all = ["parts", "program", "chart"])]
    write_only: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Each workload beside Coq and Agda
    Cold,
    /// Each workload at scale 1 and at scale 10
    Growth,
    /// An empty file beside `tenon --version`
    StartUp,
    /// One core beside two
    Cores,
    /// From an edit to its diagnostics, and to a hover, completion or definition
    Edits,
    /// The server's memory after few edits and after many
    Memory,
    /// `tenon run` beside Python
    Run,
}

/// What could not be measured. It does not stop the rest.
#[derive(Default)]
struct Failures(Vec<String>);

impl Failures {
    fn note<Output>(&mut self, name: &str, outcome: Result<Output>) -> Option<Output> {
        let report = |error| {
            println!("  Not measured ({name}): {error:#}");
            self.0.push(name.to_owned());
        };
        outcome.map_err(report).ok()
    }
}

impl Bench {
    pub fn run(self, project: &Project) -> Result<()> {
        let folder = project.target.join("bench");
        if self.write_only {
            let folder = Folder(folder);
            return self.chosen().iter().try_for_each(|workload| folder.write(workload, self.scale));
        }
        ensure!(self.chart.is_none() || self.has(Part::Cold), "a chart needs the part `cold`");
        let program = match &self.program {
            Some(path) => path::absolute(which::which(path).ok().with_context(|| format!("cannot run {path:?}"))?)?,
            None => project.build_program()?,
        };
        let tenon = Tenon { program, caps: self.caps(self.time_cap) };

        // First, because the memory that the other parts take here would count towards every later peak.
        let mut failures = Failures::default();
        self.check_workloads(project, &tenon, Folder(folder.clone()), &mut failures)?;
        if self.has(Part::StartUp) {
            failures.note("start-up", start_up::measure(&tenon, &folder.join("start-up")));
        }
        if self.has(Part::Cores) {
            failures.note("cores", cores::measure(&tenon, &folder.join("cores"), self.scale));
        }
        if self.has(Part::Edits) || self.has(Part::Memory) {
            for modules in edits::MODULE_COUNTS {
                let layout = edits::prepare(&tenon, &folder.join("edits"), self.scale, modules);
                let Some(layout) = failures.note("edits", layout) else { continue };
                if self.has(Part::Edits) {
                    failures.note("edits", edits::time(&tenon, &layout, self.edits as usize));
                }
                if self.has(Part::Memory) {
                    failures.note("memory", edits::memory(&tenon, &layout, self.memory_edits as usize));
                }
            }
        }
        if self.has(Part::Run) {
            let sources = project.root.join("test-data/programs");
            failures.note("run", programs::measure(&tenon, &sources, &folder.join("run")));
        }
        failures.0.dedup();
        ensure!(failures.0.is_empty(), "these could not be measured: {}", failures.0.join(", "));
        Ok(())
    }

    fn check_workloads(&self, project: &Project, tenon: &Tenon, folder: Folder, failures: &mut Failures) -> Result<()> {
        let comparison = Comparison::new(tenon, folder, self.caps(self.peer_cap));
        ensure!(self.chart.is_none() || comparison.has_coq(), "a chart needs Coq, and `coqc` is not installed");
        if self.has(Part::Cold) {
            self.write_workloads(project, self.scale)?;
            let compare =
                |workload: &&Workload| failures.note(workload.name, comparison.beside_peers(workload, self.scale));
            let bars: Vec<_> = self.chosen().iter().map(compare).collect();
            // A chart that lacked a workload would mislead.
            if let Some((file, bars)) = self.chart.as_ref().zip(bars.into_iter().collect::<Option<Vec<_>>>()) {
                failures.note("the chart", files::write(&path::absolute(file)?, &chart::svg(&bars)));
            }
        }
        if self.has(Part::Growth) {
            self.write_workloads(project, Scale::ONE)?;
            self.write_workloads(project, Scale::TEN)?;
            for workload in self.chosen() {
                failures.note(workload.name, comparison.growth(workload));
            }
        }
        Ok(())
    }

    /// In another process, because the memory that this takes would count towards every peak measured from here.
    fn write_workloads(&self, project: &Project, scale: Scale) -> Result<()> {
        let write =
            project.shell.cmd(env::current_exe()?).args(["bench", "--write-only", "--scale", &scale.to_string()]);
        Ok(write.args(self.chosen().iter().map(|workload| workload.name)).quiet().run()?)
    }

    fn chosen(&self) -> &[&'static Workload] {
        if self.workloads.is_empty() { workloads::ALL } else { &self.workloads }
    }

    fn has(&self, part: Part) -> bool {
        let by_default = self.workloads.is_empty() || matches!(part, Part::Cold | Part::Growth);
        if self.parts.is_empty() { by_default } else { self.parts.contains(&part) }
    }

    fn caps(&self, seconds: u64) -> Caps {
        Caps { time: Duration::from_secs(seconds), bytes: self.memory_cap.saturating_mul(1_000_000) }
    }
}

fn workload_parser() -> impl TypedValueParser<Value = &'static Workload> {
    PossibleValuesParser::new(workloads::ALL.iter().map(|workload| workload.name)).try_map(|name| {
        workloads::ALL.iter().copied().find(|workload| workload.name.eq_ignore_ascii_case(&name)).ok_or("no such name")
    })
}
