//! A VS Code profile with a copy of the examples, in one folder. The user's own profile is never touched.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;

use crate::{files, project::Project};

pub struct Profile {
    pub folder: PathBuf,
}

impl Profile {
    /// Makes whatever `folder` lacks, and keeps what was edited there.
    pub fn prepare(project: &Project, folder: &Path) -> Result<Self> {
        let profile = Self { folder: folder.to_owned() };
        if !profile.workspace().exists() {
            profile.copy_examples(project)?;
        }
        let settings_file = folder.join("user/User/settings.json");
        if !settings_file.exists() {
            let settings = json!({
                "chat.disableAIFeatures": true,
                "editor.minimap.enabled": false,
                "files.autoSave": "off",
                "git.openRepositoryInParentFolders": "never",
                "telemetry.telemetryLevel": "off",
                "workbench.colorTheme": "Default Dark Modern",
                "workbench.secondarySideBar.defaultVisibility": "hidden",
                // This opens Readme.tn, and so starts the server.
                "workbench.startupEditor": "readme",
            });
            files::write(&settings_file, &format!("{settings:#}\n"))?;
        }
        Ok(profile)
    }

    pub fn copy_examples(&self, project: &Project) -> Result<()> {
        files::copy_folder(&project.root.join("examples"), &self.workspace())?;
        // VS Code would open it in place of Readme.tn.
        Ok(std::fs::rename(self.workspace().join("README.md"), self.workspace().join("Contents.md"))?)
    }

    /// The copy of the examples.
    pub fn workspace(&self) -> PathBuf {
        self.folder.join("examples")
    }

    /// What makes `code` or code-server use this profile.
    pub fn arguments(&self) -> [PathBuf; 4] {
        ["--user-data-dir".into(), self.folder.join("user"), "--extensions-dir".into(), self.folder.join("extensions")]
    }
}
