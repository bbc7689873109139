//! `tenon completions`.

use crate::support::Folder;

#[test]
fn each_shell_gets_the_commands_and_their_options() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = folder.run(&["completions", shell]);
        assert_eq!((run.status, run.errors.as_str()), (Some(0), ""));
        assert!(["tenon", "explain", "safe"].iter().all(|word| run.output.contains(word)), "{shell}");
    }
    let run = folder.run(&["completions", "csh"]);
    assert!(run.status == Some(2) && run.errors.contains("bash"), "{run:?}");
}
