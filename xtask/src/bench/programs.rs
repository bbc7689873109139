//! `tenon run` beside CPython, on the same algorithms. A time is that of the whole process, so Tenon's includes checking.
//!
//! A program's `measured` takes the place of its `main`. The number that ends it is passed to the Python twin.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use anyhow::{Context, Result, ensure};

use super::{
    Tenon, process,
    report::{row, seconds},
    samples::{self, Repeats},
};
use crate::files;

const REPEATS: Repeats = Repeats { least: 3, most: 7, within: Duration::from_secs(8) };

const TWINS: [(&str, &str); 3] = [
    ("Fibonacci", include_str!("python/fibonacci.py")),
    ("Sieve", include_str!("python/sieve.py")),
    ("RedBlack", include_str!("python/red_black.py")),
];

pub fn measure(tenon: &Tenon, programs: &Path, folder: &Path) -> Result<()> {
    let python = find_python();
    for (name, twin) in TWINS {
        let (file, script) = (format!("{name}.tn"), format!("{name}.py"));
        let source = fs::read_to_string(programs.join(&file)).with_context(|| format!("cannot read {file}"))?;
        let (source, size) = with_measured_main(&source).with_context(|| format!("{file} has no `measured` size"))?;
        files::write(&folder.join(&file), &source)?;
        files::write(&folder.join(&script), twin)?;
        println!("\nRun, {name} at {size}");

        let run_tenon = || tenon.expect(0, folder, &["run", &file]);
        let Some((interpreter, version)) = &python else {
            let costs: Vec<_> = REPEATS.rounds().map(|_| Ok(run_tenon()?.1)).collect::<Result<_>>()?;
            row("tenon run", &seconds(samples::summary(&costs).time));
            row("Python", "not installed");
            continue;
        };
        let run_python = || {
            let mut command = Command::new(interpreter);
            command.args(["-I", &script, &size.to_string()]).current_dir(folder);
            process::expect(0, command, tenon.caps)
        };
        let mut first_output = None;
        let [ours, theirs] = samples::alternate(REPEATS, [&run_tenon as &dyn Fn() -> _, &run_python], |run| {
            let (output, cost) = run()?;
            let output = output.trim_end();
            let first = first_output.get_or_insert_with(|| output.to_owned());
            ensure!(first == output, "the outputs DIFFER: {first:?} and {output:?}");
            Ok(cost)
        })?;
        row("Both print", &first_output.unwrap_or_default());
        row("tenon run", &seconds(ours.time));
        let ratio = theirs.time.div_duration_f64(ours.time);
        row(version, &format!("{}   {ratio:.2} x the time of Tenon", seconds(theirs.time)));
    }
    Ok(())
}

/// The interpreter itself and its name, since `python3` may be a version manager's script that is slow to start.
fn find_python() -> Option<(PathBuf, String)> {
    let script =
        "import sys, platform as p; print(sys.executable); print(p.python_implementation(), p.python_version())";
    let answer = String::from_utf8(Command::new("python3").args(["-c", script]).output().ok()?.stdout).ok()?;
    let mut lines = answer.lines();
    Some((lines.next()?.into(), lines.next()?.to_owned()))
}

fn with_measured_main(source: &str) -> Option<(String, u64)> {
    let declaration = |start| source.lines().find(|line| line.starts_with(start));
    let size = declaration("def measured ")?.trim_end_matches(')').rsplit(' ').next()?.replace('_', "").parse().ok()?;
    Some((source.replace(declaration("def main ")?, "def main [E : Set] : Io E {} = measured"), size))
}

#[test]
fn each_program_gives_its_size_and_runs_what_is_measured() {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-data/programs");
    let sizes = TWINS.map(|(name, _)| {
        let source = fs::read_to_string(programs.join(format!("{name}.tn"))).unwrap();
        let (source, size) = with_measured_main(&source).unwrap();
        assert!(source.lines().any(|line| line.starts_with("def main ") && line.ends_with("= measured")));
        size
    });
    assert_eq!(sizes, [35, 5_000_000, 100_000]);
}
