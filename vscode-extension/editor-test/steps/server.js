// Finding the server, trust, and coming back from a crash.

import assert from "node:assert/strict";
import path from "node:path";
import { profile, setSettings, workspace } from "../editor.js";
import { editor, step } from "../sitting.js";

export function starting() {
  step("is served behind a password", async () => {
    setSettings({ "tenon.server.path": path.join(workspace, "absent") });
    await editor.logIn("a wrong guess");
    await editor.text("Incorrect password").waitFor();
    await editor.logIn();
    await editor.file("Readme.tn").waitFor();
  });

  step("runs its own server, whatever an untrusted workspace sets", async () => {
    await editor.text("Restricted Mode").waitFor();
    const { program } = await editor.server();
    assert.ok(program.startsWith(path.join(profile, "extensions")), program);
  });

  step("runs no program of an untrusted workspace", async () => {
    await editor.open("Main.tn");
    await editor.lens("Run").click();
    await editor.notification("Programs do not run in Restricted Mode").waitFor();
  });

  step("says what to do about a missing server, and recovers when that is done", async () => {
    await editor.run("Workspaces: Manage Workspace Trust");
    await editor.button("Trust").click();
    await editor.notification(/not found at .*absent\. Correct tenon\.server\.path/).waitFor();
    await editor.run("View: Close All Editors");
    setSettings({});
    await editor.open("Readme.tn");
    await editor.server();
    await editor.run("Notifications: Clear All Notifications");
  });
}

export function recovery() {
  step("restarts the server on command", async () => {
    const first = await editor.server();
    await editor.run("Tenon: Restart Server");
    await editor.server(first);
    assert.throws(() => process.kill(first.id, 0), { code: "ESRCH" });
  });

  step("comes back from two crashes, and says what to do after a third", async () => {
    await editor.run("Tenon: Show Goals");
    const goals = editor.panel("goals");
    let server = await editor.server();
    for (let crashes = 0; crashes < 2; crashes++) {
      process.kill(server.id, "SIGKILL");
      server = await editor.server(server);
      await editor.notification("crashed and was started again").waitFor();
    }
    process.kill(server.id, "SIGKILL");
    await editor.notification(/crashed 3 times.*Restart Server/).waitFor();
    await goals.getByText("The Tenon server is not running").waitFor();
    await editor.button("Restart Server").click();
    await editor.server(server);
    await goals.getByText("Open goals in").waitFor();
  });
}
