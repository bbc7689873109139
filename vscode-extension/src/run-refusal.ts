// Why a file cannot be run from the editor, in words that say what to do.

export interface RunRequest {
  program: string;
  file: string;
  scheme: string;
  workspaceIsTrusted: boolean;
}

export function refusalToRun({ program, file, scheme, workspaceIsTrusted }: RunRequest): string | undefined {
  if (!workspaceIsTrusted) {
    return 'Programs do not run in Restricted Mode. To allow it, run "Workspaces: Manage Workspace Trust".';
  }
  if (scheme !== "file") {
    return "Only a file on a disk can be run. Save this one with a name that ends in .tn, and run it again.";
  }
  // A task has no way to escape these, and `${command:...}` would run a command.
  const misread = [program, file].find((path) => path.includes("${"));
  return (
    misread && `VS Code would read "\${" in ${misread} as a variable. Rename it, or use "tenon run" in a terminal.`
  );
}
