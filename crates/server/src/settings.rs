//! What the user has chosen.

use serde_json::Value;
use tenon_ide::HintSettings;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    pub hints: HintSettings,
    /// Whether the files that are not open are checked too.
    pub checks_project: bool,
}

impl Settings {
    /// The keys may be nested or dotted, and bare or under `tenon`. What is missing or ill-typed has its default.
    pub fn read(settings: &Value) -> Settings {
        let flag = |key: &str| find(settings, &format!("tenon.{key}")).or_else(|| find(settings, key));
        let default = HintSettings::default();
        let hints = HintSettings {
            types: flag("inlayHints.types").unwrap_or(default.types),
            implicit_arguments: flag("inlayHints.implicitArguments").unwrap_or(default.implicit_arguments),
            results: flag("inlayHints.results").unwrap_or(default.results),
        };
        Settings { hints, checks_project: flag("diagnostics.project").unwrap_or(true) }
    }
}

fn find(settings: &Value, key: &str) -> Option<bool> {
    let nested = || key.split_once('.').and_then(|(first, rest)| find(settings.get(first)?, rest));
    settings.get(key).and_then(Value::as_bool).or_else(nested)
}
