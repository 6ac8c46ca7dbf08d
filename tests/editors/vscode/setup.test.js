// Which files become grammars, and which server runs for them.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { write } from "./session.js";
import { code, eventually, useWorkbench } from "./workbench.js";

const GRAMMAR = "Context-Free Grammar";
const wrapper = join(code.folder, "wrapper");
useWorkbench({
  trusted: false,
  settings: { "prestar.server.path": wrapper, "files.associations": { "mine.cfg": "ini" } },
  files: {
    "broken.cfg": 'S -> "a" Missing\n',
    "by-hand.cfg": 'S -> "a"\n',
    "mine.cfg": 'S -> "a"\n',
    "new.cfg": "",
    "sample.cfg": 'S -> "a" | "b"\n%accept "a"\n%accept "b"\n',
    "notes.md": 'Prose\n\n```prestar\nS -> "fenced"\n```\n',
    "setup.cfg": "[metadata]\nname = demo\n",
    "racc.y": "class Calc\nrule\n  exp: NUMBER\nend\n",
    "broken.abnf": "greeting = missing\n",
    wrapper: `#!/bin/sh\n[ "$1" = lsp ] && echo $$ > "$0.new" && mv "$0.new" "$0.pid"\nexec "${process.env.PRESTAR_BIN}" "$@"\n`,
  },
});

const serverId = () => Number(readFileSync(`${wrapper}.pid`, "utf8"));
const squiggle = () => code.editor.locator(".squiggly-error").first();

/** How many servers run from the installed extension. */
function bundledServers() {
  const isBundledServer = (id) => {
    try {
      const [program, command] = readFileSync(`/proc/${id}/cmdline`, "utf8").split("\0");
      return program.startsWith(code.session.scratch) && command === "lsp";
    } catch {
      return false; // It is no process, or has just ended.
    }
  };
  return readdirSync("/proc").filter(isBundledServer).length;
}

code.test("the server starts for the first grammar, in any format, and not before", async (page) => {
  await code.open("racc.y");
  // The extension adds this view when it is activated.
  await page.locator(".activitybar .codicon-test-view-icon").waitFor();
  await code.open("setup.cfg");
  assert.equal(bundledServers(), 0);
  await code.open("broken.abnf");
  await squiggle().waitFor();
  await code.seesColours(2);
  assert.equal(bundledServers(), 1);
});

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
  await page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).click();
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

code.test("a chosen code action runs, though newer ones overtake it", async (page) => {
  write(wrapper, `#!/bin/sh\nexec node "${join(import.meta.dirname, "slow-resolve.js")}" "$@"\n`);
  const old = serverId();
  await code.command("prestar: Restart Server");
  await eventually(() => assert.throws(() => process.kill(old, 0)));
  await code.open("sample.cfg");
  await code.moveTo(2, 10);
  await code.codeAction("Is this word derivable?");
  await code.moveTo(3, 10);
  const toast = page.locator(".notification-toast .notification-list-item-message");
  assert.equal(await toast.textContent(), "‘a’ is derivable from ‘S’");
  await code.press("notifications.clearAll");
});

code.test("a missing server says what to do", async (page) => {
  await code.press("workbench.action.openWorkspaceSettingsFile");
  await code.seesLine("prestar.server.path");
  await code.moveTo(1, 25);
  await page.keyboard.insertText("/missing");
  await page.keyboard.press("Control+s");
  await code.toast(/was not found\. Correct the setting prestar\.server\.path/).waitFor();
  assert.equal(await code.toast(/prestar/).count(), 1);
});
