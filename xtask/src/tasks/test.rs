//! `cargo xtask test`. A check that fails does not stop the later ones.

use std::{
    cell::LazyCell,
    env,
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::{Context, Result, anyhow, ensure};

use crate::{
    code_server::CodeServer,
    extension, files, neovim,
    npm::Package,
    profile::Profile,
    program::Build,
    project::{Project, announce},
    release::Release,
};

/// The files that the tests in real editors work on, each test on a copy.
const WORKSPACE: &str = "vscode-extension/editor-test/workspace";

/// Check formatting, lints and types, and run all tests
#[derive(clap::Args)]
pub struct Test {
    /// Also pack a release, and test it in a real VS Code and Neovim. This needs `nvim`, and Chromium or Chrome on PATH
    /// or in $CHROMIUM
    #[arg(long)]
    editors: bool,
    /// Give the editors the real, optimized release, and leave it in target/dist
    #[arg(long, requires = "editors")]
    release: bool,
    /// Run only the checks whose names hold this, such as `lints` or `VS Code`
    filter: Option<String>,
}

impl Test {
    pub fn run(self, project: &Project) -> Result<()> {
        let editors = if self.editors { Some((find_browser()?, neovim::find()?)) } else { None };
        let extension = extension::package(project)?;

        let mut checks = Checks { filter: self.filter.unwrap_or_default(), ..Checks::default() };
        checks.run("Rust formatting", || project.cargo("fmt --all --check").run());
        checks.run("Rust lints", || project.cargo("clippy --workspace --all-targets -- --deny warnings").run());
        checks.run("Rust tests", || project.cargo("test --workspace --no-fail-fast").run());
        checks.run("Examples", || {
            anyhow::Ok(project.shell.cmd(Build::Tested.program(project)?).args(["check", "examples"]).run()?)
        });
        checks.run("Extension formatting", || extension.script("format:check").run());
        checks.run("Extension lints", || extension.script("lint").run());
        checks.run("Extension types", || extension.script("typecheck").run());
        checks.run("Extension tests", || extension.script("test").run());
        if let Some((browser, neovim)) = editors {
            let made =
                LazyCell::new(|| Release::make(project, if self.release { Build::Release } else { Build::Tested }));
            let release = || made.as_ref().map_err(|error| anyhow!("there is no release: {error:#}"));
            let workspace = project.root.join(WORKSPACE);
            checks.run("Release", || release().map(drop));
            checks.run("Tests in VS Code", || test_in_editor(project, &browser, &release()?.extension));
            checks.run("Tests in Neovim", || neovim::test(project, &neovim, &release()?.program, &workspace));
        }
        checks.conclude()
    }
}

#[derive(Default)]
struct Checks {
    filter: String,
    summary: Vec<String>,
    failed: Vec<&'static str>,
}

impl Checks {
    fn run<E: Into<anyhow::Error>>(&mut self, name: &'static str, check: impl FnOnce() -> Result<(), E>) {
        if !name.to_lowercase().contains(&self.filter.to_lowercase()) {
            return;
        }
        announce(name);
        let start = Instant::now();
        let outcome = check();
        let verdict = if outcome.is_ok() { "passed" } else { "FAILED" };
        self.summary.push(format!("{verdict}  {name:<22}{:>4} s", start.elapsed().as_secs()));
        if let Err(error) = outcome {
            eprintln!("error: {:#}", error.into());
            self.failed.push(name);
        }
    }

    fn conclude(self) -> Result<()> {
        ensure!(!self.summary.is_empty(), "no check has `{}` in its name. Some need --editors", self.filter);
        println!("\n{}", self.summary.join("\n"));
        ensure!(self.failed.is_empty(), "these checks failed: {}", self.failed.join(", "));
        Ok(())
    }
}

fn find_browser() -> Result<PathBuf> {
    if let Some(chosen) = env::var_os("CHROMIUM") {
        return which::which(&chosen).ok().with_context(|| format!("$CHROMIUM is {chosen:?}, which is no program"));
    }
    let found = ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(|name| which::which(name).ok());
    found.context("--editors needs a browser. Install Chromium or Chrome, or put its path in $CHROMIUM")
}

fn test_in_editor(project: &Project, browser: &Path, archive: &Path) -> Result<()> {
    let code_server = CodeServer::install(project)?;
    let tests = Package::at(project.root.join("vscode-extension/editor-test"))?;
    tests.install()?;

    announce("Starting VS Code");
    let folder = project.target.join("editor-test");
    project.shell.remove_path(&folder)?;
    files::copy_folder(&project.root.join(WORKSPACE), &Profile { folder: folder.clone() }.workspace())?;
    let profile = Profile::prepare(project, &folder)?;
    code_server.install_extension(&profile, archive)?;
    // So that only the server in the archive can answer.
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(env::split_paths(&path).filter(|folder| !folder.join("tenon").exists()))?;
    let running = code_server.serve(&profile, 0, |command| {
        command.env("PATH", path).env("TENON_CACHE", folder.join("cache"));
    })?;

    let run = tests.script("test").env("CHROMIUM", browser).env("TENON_PROFILE", &folder);
    let outcome = run.env("TENON_ADDRESS", &running.address).env("TENON_PASSWORD", &running.password).run();
    println!("Screenshots and logs are in {}.", folder.display());
    Ok(outcome?)
}

#[test]
fn a_failed_check_fails_the_run_but_not_the_later_checks() {
    let mut checks = Checks::default();
    checks.run("first", || Err(anyhow!("on purpose")));
    checks.run("second", || anyhow::Ok(()));
    assert!(checks.summary[1].starts_with("passed  second"));
    assert_eq!(checks.conclude().unwrap_err().to_string(), "these checks failed: first");
}

#[test]
fn a_filter_must_choose_a_check() {
    let outcome = |filter: &str| {
        let mut checks = Checks { filter: filter.into(), ..Checks::default() };
        checks.run("Failing", || Err(anyhow!("on purpose")));
        checks.run("Passing", || anyhow::Ok(()));
        checks.conclude().map_err(|error| error.to_string())
    };
    assert_eq!(outcome("pass"), Ok(()));
    assert!(outcome("other").unwrap_err().starts_with("no check has `other` in its name"));
}
