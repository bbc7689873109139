//! Whole checks of one workload: beside the peers, and at two sizes.
//!
//! Tenon is timed only after it has refused the same file with one falsehood in it, for the right reason.

use anyhow::{Result, bail};

use super::{
    Caps, Folder, Tenon,
    chart::{Bar, Ratio},
    checker::{Checker, Failure, Verdict},
    process::Cost,
    report::{self, row},
    samples::{self, Repeats},
};
use crate::workloads::{Language, Scale, Workload};

const GROWTH_REPEATS: Repeats = Repeats::exactly(11);

/// The sources must have been written to the folder, at each scale that is asked for.
pub struct Comparison {
    tenon: Checker,
    peers: [Checker; 2],
    folder: Folder,
}

impl Comparison {
    pub fn new(tenon: &Tenon, folder: Folder, peer_caps: Caps) -> Self {
        Self { tenon: Checker::tenon(tenon.program.clone(), tenon.caps), peers: Checker::peers(peer_caps), folder }
    }

    pub fn has_coq(&self) -> bool {
        self.peers.iter().any(|peer| peer.language == Language::Coq && peer.is_installed())
    }

    /// Returns how Tenon compares with Coq.
    pub fn beside_peers(&self, workload: &Workload, scale: Scale) -> Result<Bar> {
        println!("\n{} at scale {scale}: {}", workload.name, workload.about);
        self.confirm_refusal(workload, scale)?;
        row("Falsified copy", &format!("refused with `{}`", workload.falsehood.code));
        let tenon = self.tenon.time(&self.folder.file(workload, scale, Language::Tenon))??;
        row("Tenon", &report::cost(tenon));

        let mut bar = Bar { name: workload.name, ratio: None };
        for peer in &self.peers {
            let file = self.folder.file(workload, scale, peer.language);
            if file.exists() {
                let verdict = peer.time(&file)?;
                row(&format!("{:?}", peer.language), &describe(&verdict, tenon));
                if peer.language == Language::Coq {
                    bar.ratio = ratio(&verdict, tenon);
                }
            }
        }
        Ok(bar)
    }

    pub fn growth(&self, workload: &Workload) -> Result<()> {
        println!("\n{}, from scale 1 to scale 10", workload.name);
        self.confirm_refusal(workload, Scale::ONE)?;
        let check = |scale| Ok(self.tenon.check(&self.folder.file(workload, scale, Language::Tenon))??);
        let [small, large] = samples::alternate(GROWTH_REPEATS, [Scale::ONE, Scale::TEN], check)?;
        row("Scale 1", &report::cost(small));
        row("Scale 10", &report::cost_beside(large, small, "scale 1"));
        Ok(())
    }

    fn confirm_refusal(&self, workload: &Workload, scale: Scale) -> Result<()> {
        match self.tenon.check(&self.folder.falsified_file(workload, scale))? {
            Err(Failure::Refused { code, .. }) if code == workload.falsehood.code => Ok(()),
            Ok(_) => bail!("it ACCEPTED the falsified copy"),
            Err(failure) => {
                // Most likely the workload itself is at fault, and then that is the thing to report.
                self.tenon.check(&self.folder.file(workload, scale, Language::Tenon))??;
                bail!("the falsified copy should give `{}`, but: {failure}", workload.falsehood.code)
            }
        }
    }
}

fn ratio(peer: &Verdict, tenon: Cost) -> Option<Ratio> {
    let (Ok(cost) | Err(Failure::OutOfTime(cost))) = peer else { return None };
    Some(Ratio { times: cost.time.div_duration_f64(tenon.time), is_lower_bound: peer.is_err() })
}

fn describe(peer: &Verdict, tenon: Cost) -> String {
    match peer {
        Ok(cost) => report::cost_beside(*cost, tenon, "Tenon"),
        Err(Failure::OutOfTime(so_far)) => report::lower_bound_beside(*so_far, tenon, "Tenon"),
        Err(Failure::NotInstalled) => Failure::NotInstalled.to_string(),
        Err(failure) => format!("not timed: {failure}"),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::workloads;

    #[test]
    fn a_checker_that_accepts_or_fails_on_everything_is_not_timed() {
        let folder = tempfile::tempdir().unwrap();
        let caps = Caps { time: Duration::MAX, bytes: u64::MAX };
        let (workload, scale) = (workloads::ALL[0], "0.01".parse().unwrap());
        for (program, reason) in
            [("true", "it ACCEPTED the falsified copy"), ("false", "failed with exit status: 1: no output")]
        {
            let tenon = Tenon { program: program.into(), caps };
            let comparison = Comparison::new(&tenon, Folder(folder.path().to_owned()), caps);
            comparison.folder.write(workload, scale).unwrap();
            assert_eq!(comparison.beside_peers(workload, scale).unwrap_err().to_string(), reason);
        }
    }

    #[test]
    fn ratios_are_taken_against_tenon_and_a_stopped_peer_gives_lower_bounds() {
        let cost = |milliseconds, peak_bytes| Cost { time: Duration::from_millis(milliseconds), peak_bytes };
        let (peer, tenon) = (cost(3000, 90_000_000), cost(250, 60_000_000));
        assert_eq!(describe(&Ok(peer), tenon), "   3.000 s     90 MB   12.0 x the time and 1.5 x the memory of Tenon");
        let stopped = Err(Failure::OutOfTime(peer));
        assert_eq!(
            describe(&stopped, tenon),
            "  over 3 s     90 MB   over 12.0 x the time and at least 1.5 x the memory of Tenon"
        );
        assert_eq!(ratio(&stopped, tenon), Some(Ratio { times: 12.0, is_lower_bound: true }));
        assert_eq!(ratio(&Err(Failure::NotInstalled), tenon), None);
    }
}
