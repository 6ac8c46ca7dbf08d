// Which files become grammars, and which server runs for them.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, useWorkbench, write } from "./workbench.js";

const GRAMMAR = "Context-Free Grammar";
const code = useWorkbench({
  trusted: false,
  settings: { "files.associations": { "mine.cfg": "ini" } },
  files: {
    "broken.cfg": 'S -> "a" Missing\n',
    "by-hand.cfg": 'S -> "a"\n',
    "mine.cfg": 'S -> "a"\n',
    "new.cfg": "",
    "notes.md": 'Prose\n\n```prestar\nS -> "fenced"\n```\n',
    "setup.cfg": "[metadata]\nname = demo\n",
  },
});

const wrapper = join(code.folder, "wrapper");
const workspaceSettings = join(code.folder, ".vscode/settings.json");
write(wrapper, `#!/bin/sh\n[ "$1" = lsp ] && echo $$ > "$0.new" && mv "$0.new" "$0.pid"\nexec "${process.env.PRESTAR_BIN}" "$@"\n`);
write(workspaceSettings, JSON.stringify({ "prestar.server.path": wrapper }));
const serverId = () => Number(readFileSync(`${wrapper}.pid`, "utf8"));
const squiggle = () => code.editor.locator(".squiggly-error").first();

code.test("an untrusted workspace gets the bundled server, whatever its settings say", async () => {
  await code.open("broken.cfg");
  await code.seesLanguage(GRAMMAR);
  await squiggle().waitFor();
  assert.equal(existsSync(`${wrapper}.pid`), false);
});

code.test("setup.cfg and the user's choices keep their language", async (page) => {
  await code.open("setup.cfg");
  await code.open("mine.cfg");
  await code.open("by-hand.cfg");
  await code.seesLanguage(GRAMMAR);
  await code.command("Change Language Mode", "Properties");
  await code.seesLanguage("Properties");
  await code.moveTo(2, 1);
  await page.keyboard.type("T -> b");
  await page.keyboard.press("Control+s");

  // Once this later file has switched, the extension has dealt with the earlier ones.
  await code.open("new.cfg");
  await code.seesLanguage("Properties");
  await page.keyboard.type('S -> "a" Missing ');
  await code.seesLanguage(GRAMMAR);
  await squiggle().waitFor();

  for (const [name, language] of [["setup.cfg", "Properties"], ["mine.cfg", "Ini"], ["by-hand.cfg", "Properties"]]) {
    await code.open(name);
    await code.seesLanguage(language);
    assert.equal(await code.editor.locator("[class*=squiggly]").count(), 0, name);
  }
});

code.test("a Markdown fence is highlighted", async () => {
  await code.open("notes.md");
  await code.editor.locator(".view-line span span").getByText('"fenced"', { exact: true }).waitFor();
});

code.test("a trusted workspace chooses the server, and a crash says what to do", async (page) => {
  await code.command("Workspaces: Manage Workspace Trust");
  await page.getByRole("button", { name: /^Trust\b/ }).click();
  await eventually(() => assert.ok(existsSync(`${wrapper}.pid`)));
  await page.keyboard.press("Escape");
  await code.open("broken.cfg");
  await squiggle().waitFor();

  process.kill(serverId(), "SIGKILL");
  await squiggle().waitFor({ state: "detached" });
  await code.toast("stopped unexpectedly").getByRole("button", { name: "Restart Server" }).click();
  await squiggle().waitFor();
});

code.test("the restart command replaces the server", async () => {
  const old = serverId();
  await code.command("prestar: Restart Server");
  await eventually(() => {
    assert.notEqual(serverId(), old);
    assert.throws(() => process.kill(old, 0));
  });
  await squiggle().waitFor();
});

code.test("a missing server says what to do", async (page) => {
  await code.command("Preferences: Open Workspace Settings (JSON)");
  await code.seesLine("prestar.server.path");
  await code.moveTo(1, 25);
  await page.keyboard.insertText("/missing");
  await page.keyboard.press("Control+s");
  await code.toast(/was not found\. Correct the setting prestar\.server\.path/).waitFor();
  assert.equal(await code.toast(/prestar/).count(), 1);
});
