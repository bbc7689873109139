//! Library on disk, as one file or as modules, and what a cold check says of each text that the edits lead to.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::scripts::{self, Script, Step};
use crate::{
    bench::{
        Tenon,
        process::{self, Run},
        samples::{self, Repeats},
    },
    files,
    workloads::library,
};

const COLD_REPEATS: Repeats = Repeats { least: 3, most: 11, within: Duration::from_secs(5) };

/// The line, from 0, and the code of each diagnostic of a file, in order.
pub type Findings = Vec<(u64, String)>;

pub struct Layout {
    pub title: String,
    pub folder: PathBuf,
    /// The file in the middle, which is open.
    pub edited: PathBuf,
    pub text: String,
    /// A closed module that imports all others, if only through others, and has a result to publish.
    pub last: Option<PathBuf>,
    pub scripts: Vec<Script>,
    /// By the line and the text of a step.
    findings: HashMap<(usize, String), Findings>,
}

impl Layout {
    /// Each module imports the one before it.
    pub fn write(tenon: &Tenon, parent: &Path, towers: u32, modules: u32) -> Result<Self> {
        let (modules, middle) = (library::modules(towers, modules), towers / 2);
        let (count, open) = (modules.len(), modules.partition_point(|towers| towers.end <= middle));
        let tower = |tower| if tower == middle { scripts::edited_tower(tower) } else { library::tower(tower) };
        let mut texts: Vec<String> = modules.into_iter().map(|towers| towers.map(tower).collect()).collect();
        for (previous, text) in texts.iter_mut().skip(1).enumerate() {
            text.insert_str(0, &format!("import {}\n", library::module_name(previous)));
        }
        let last = (open + 1 < count).then_some(count - 1);
        if let Some(last) = last {
            texts[last].push_str("#check Set\n");
        }

        let folder = parent.join(format!("modules-{count}"));
        let path = |folder: &Path, module| folder.join(library::module_name(module) + ".tn");
        files::replace(&folder, |draft| {
            fs::create_dir(draft)?;
            fs::write(draft.join("tenon.toml"), "")?;
            Ok(texts.iter().enumerate().try_for_each(|(module, text)| fs::write(path(draft, module), text))?)
        })?;
        let lines: usize = texts.iter().map(|text| text.lines().count()).sum();
        let shape = if count == 1 { "one file".to_owned() } else { format!("{count} modules") };
        let mut layout = Self {
            title: format!("Library of {lines} lines as {shape}"),
            edited: path(&folder, open),
            last: last.map(|last| path(&folder, last)),
            folder,
            scripts: scripts::all(&texts[open], middle)?,
            text: texts.swap_remove(open),
            findings: HashMap::new(),
        };
        layout.rehearse(tenon)?;
        Ok(layout)
    }

    pub fn time_cold_check(&self, tenon: &Tenon) -> Result<Duration> {
        let costs = COLD_REPEATS.rounds().map(|_| Ok(tenon.expect(0, &self.folder, &["check"])?.1));
        Ok(samples::summary(&costs.collect::<Result<Vec<_>>>()?).time)
    }

    pub fn findings(&self, script: &Script, step: &Step) -> &Findings {
        &self.findings[&(script.line, step.text.clone())]
    }

    fn rehearse(&mut self, tenon: &Tenon) -> Result<()> {
        for script in &self.scripts {
            for step in &script.steps {
                let key = (script.line, step.text.clone());
                if !self.findings.contains_key(&key) {
                    let (mut lines, text) = (Vec::from_iter(self.text.lines()), step.text_in(0));
                    lines[script.line] = &text;
                    fs::write(&self.edited, lines.join("\n") + "\n")?;
                    let findings = self.check_edited(tenon)?;
                    let is_as_meant = step.has_error.is_none_or(|has_error| has_error != findings.is_empty());
                    ensure!(is_as_meant, "a cold check finds {findings:?}, against expectation, with: {text}");
                    self.findings.insert(key, findings);
                }
            }
        }
        Ok(fs::write(&self.edited, &self.text)?)
    }

    fn check_edited(&self, tenon: &Tenon) -> Result<Findings> {
        let mut command = tenon.command(&self.folder, &["check", "--format=json"]);
        command.arg(&self.edited);
        let output = match process::run(command, tenon.caps)? {
            Run::Ended { status, output, .. } if matches!(status.code(), Some(0 | 1)) => output,
            run => bail!("a cold check of an edited text failed: {run:?}"),
        };
        let finding = |line: &str| {
            let diagnostic: Value = serde_json::from_str(line).ok()?;
            Some((diagnostic["line"].as_u64()?.checked_sub(1)?, diagnostic["code"].as_str()?.to_owned()))
        };
        let findings: Option<Findings> = output.lines().map(finding).collect();
        let mut findings = findings.with_context(|| format!("these are not diagnostics: {output}"))?;
        findings.sort();
        Ok(findings)
    }
}
