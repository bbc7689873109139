//! Runs one process to its end or to a cap, and measures its time and peak memory.
//!
//! Linux counts the peak of a parent towards that of its child, so the caller must never have held much memory. No
//! peak reads lower than the few megabytes of xtask itself.

use std::{
    fs,
    io::{self, Read},
    process::{Command, ExitStatus, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

const POLL_INTERVAL: Duration = Duration::from_millis(100);
const KEPT_OUTPUT_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Caps {
    pub time: Duration,
    /// Of resident memory. A cap on address space would refuse stacks that are reserved and never used.
    pub bytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    pub time: Duration,
    pub peak_bytes: u64,
}

#[derive(Debug)]
pub enum Run {
    /// `output` is the start of standard output and standard error, together.
    Ended {
        status: ExitStatus,
        output: String,
        cost: Cost,
    },
    /// With lower bounds on what it would have cost.
    OutOfTime(Cost),
    OutOfMemory,
}

pub fn run(mut command: Command, caps: Caps) -> Result<Run> {
    let (mut reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut kept = Vec::new();
        let read = (&mut reader).take(KEPT_OUTPUT_BYTES).read_to_end(&mut kept);
        sender.send(read.and_then(|_| io::copy(&mut reader, &mut io::sink())).map(|_| kept))
    });

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    // The output ends when the process does, but only if the command no longer holds the pipe.
    drop(command);

    let is_out_of_time = loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if start.elapsed() > caps.time => break true,
            Err(RecvTimeoutError::Timeout) if resident_bytes(child.id()) > Some(caps.bytes) => break false,
            Err(RecvTimeoutError::Timeout) => {}
            output => {
                let usage = child.wait4()?;
                let cost = Cost { time: start.elapsed(), peak_bytes: usage.rusage.maxrss };
                return Ok(Run::Ended {
                    status: usage.status,
                    output: String::from_utf8_lossy(&output??).into(),
                    cost,
                });
            }
        }
    };
    child.kill()?;
    let so_far = Cost { time: caps.time, peak_bytes: child.wait4()?.rusage.maxrss };
    Ok(if is_out_of_time { Run::OutOfTime(so_far) } else { Run::OutOfMemory })
}

/// The output and the cost of a command that must end with this `status`.
pub fn expect(status: i32, command: Command, caps: Caps) -> Result<(String, Cost)> {
    let name = format!("{command:?}");
    match run(command, caps)? {
        Run::Ended { status: found, output, cost } if found.code() == Some(status) => Ok((output, cost)),
        Run::Ended { status: found, output, .. } => {
            let first_line = output.lines().next().unwrap_or("no output");
            bail!("`{name}` ended with {found}, not {status}: {first_line}")
        }
        Run::OutOfTime(_) => bail!("`{name}` was stopped at the cap of {} s", caps.time.as_secs()),
        Run::OutOfMemory => bail!("`{name}` was stopped at the cap of {} MB", caps.bytes / 1_000_000),
    }
}

/// `None` where the system does not tell, and then only the cap on time holds.
pub fn resident_bytes(process: u32) -> Option<u64> {
    let kibibytes = if cfg!(target_os = "linux") {
        let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim_end_matches("kB").to_owned()
    } else {
        String::from_utf8(Command::new("ps").args(["-o", "rss=", "-p", &process.to_string()]).output().ok()?.stdout)
            .ok()?
    };
    Some(kibibytes.trim().parse::<u64>().ok()? * 1024)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const UNCAPPED: Caps = Caps { time: Duration::MAX, bytes: u64::MAX };

    fn run_script(script: &str, caps: Caps) -> Run {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        run(command, caps).unwrap()
    }

    #[test]
    fn a_process_that_ends_gives_its_status_and_the_start_of_its_output() {
        let Run::Ended { status, output, cost } = run_script("echo a; echo b >&2; seq 200000; exit 3", UNCAPPED) else {
            panic!("it was capped");
        };
        assert_eq!((status.code(), &output[..6], output.len() as u64), (Some(3), "a\nb\n1\n", KEPT_OUTPUT_BYTES));
        assert!(cost.peak_bytes > 0);
    }

    #[test]
    fn each_cap_stops_a_process() {
        let script = "exec sleep 600";
        assert!(matches!(run_script(script, Caps { time: Duration::ZERO, ..UNCAPPED }), Run::OutOfTime(_)));
        assert!(matches!(run_script(script, Caps { bytes: 1, ..UNCAPPED }), Run::OutOfMemory));
    }
}
