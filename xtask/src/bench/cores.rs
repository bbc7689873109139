//! The same check on one core and on two. Tenon starts a thread for each core that it is allowed.

use std::{fs, ops::Range, panic, path::Path, thread};

use anyhow::{Result, ensure};

use super::{
    Tenon,
    report::{row, seconds},
    samples::{self, Repeats},
};
use crate::{
    files,
    workloads::{Scale, library},
};

const RUNS: usize = 21;
const MODULES: u32 = 200;
const CHECK: &[&str] = &["check", "--format=json"];

pub fn measure(tenon: &Tenon, folder: &Path, scale: Scale) -> Result<()> {
    let allowed = affinity::allowed()?;
    let Some(pair) = allowed.get(..2) else {
        let reason = if allowed.is_empty() { "only Linux can pin a process" } else { "only one core is available" };
        println!("\nCores: not measured, since {reason}");
        return Ok(());
    };
    let choices = [&pair[..1], pair];
    let (towers, modules) = (library::tower_count(scale), scale.of(MODULES));
    for (name, title, modules) in [
        ("library", format!("Library at scale {scale}"), library::modules(towers, 1)),
        ("modules", format!("{modules} independent modules of one tower"), library::modules(modules, modules)),
    ] {
        println!("\nCores, {title}: medians of {RUNS} runs each");
        let (sound, falsified) = (folder.join(name), folder.join(format!("{name}-falsified")));
        write(&sound, &modules, |tower| Ok(library::tower(tower)))?;
        write(&falsified, &modules, library::falsified_tower)?;
        let check = |cores, status, folder: &Path| on_cores(cores, || tenon.expect(status, folder, CHECK));

        // An error in every tower, so that their order could show the threads.
        let errors: usize = modules.iter().map(Range::len).sum();
        let (first, _) = check(choices[0], 1, &falsified)?;
        ensure!(first.lines().count() == errors, "the falsified copy did not give one error in every tower");
        for _ in 0..3 {
            ensure!(check(pair, 1, &falsified)?.0 == first, "the falsified copy gave ANOTHER output on two cores");
        }
        row("Falsified copy", "the same output on both, with an error in every tower");

        let [one, two] = samples::alternate(Repeats::exactly(RUNS), choices, |cores| Ok(check(cores, 0, &sound)?.1))?;
        row("One core", &seconds(one.time));
        row("Two cores", &format!("{}   {:.2} x as fast", seconds(two.time), one.time.div_duration_f64(two.time)));
    }
    Ok(())
}

fn write(folder: &Path, modules: &[Range<u32>], tower: fn(u32) -> Result<String>) -> Result<()> {
    files::replace(folder, |draft| {
        fs::create_dir(draft)?;
        for (module, towers) in modules.iter().enumerate() {
            let text: String = towers.clone().map(tower).collect::<Result<_>>()?;
            fs::write(draft.join(library::module_name(module) + ".tn"), text)?;
        }
        Ok(())
    })
}

/// A process inherits the affinity of the thread that starts it, so `work` gets a thread of its own.
fn on_cores<Output: Send>(cores: &[usize], work: impl FnOnce() -> Result<Output> + Send) -> Result<Output> {
    let pinned = || affinity::pin_thread(cores).and_then(|()| work());
    thread::scope(|scope| scope.spawn(pinned).join()).unwrap_or_else(|panic| panic::resume_unwind(panic))
}

#[cfg(target_os = "linux")]
mod affinity {
    use anyhow::Result;
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    pub fn allowed() -> Result<Vec<usize>> {
        let set = sched_getaffinity(None)?;
        Ok((0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect())
    }

    pub fn pin_thread(cores: &[usize]) -> Result<()> {
        let mut set = CpuSet::new();
        cores.iter().for_each(|&core| set.set(core));
        Ok(sched_setaffinity(None, &set)?)
    }

    #[test]
    fn a_child_is_pinned_and_the_caller_is_not() {
        let before = allowed().unwrap();
        let status = || Ok(std::process::Command::new("cat").arg("/proc/self/status").output()?.stdout);
        let status = String::from_utf8(super::on_cores(&before[..1], status).unwrap()).unwrap();
        assert!(status.contains(&format!("Cpus_allowed_list:\t{}\n", before[0])), "{status}");
        assert_eq!(allowed().unwrap(), before);
    }
}

#[cfg(not(target_os = "linux"))]
mod affinity {
    use anyhow::{Result, bail};

    pub fn allowed() -> Result<Vec<usize>> {
        Ok(Vec::new())
    }

    pub fn pin_thread(_: &[usize]) -> Result<()> {
        bail!("this system cannot pin a process")
    }
}
