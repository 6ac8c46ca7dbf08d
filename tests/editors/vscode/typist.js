// Types a grammar key by key into a new file, and checks what comes of it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { code, eventually } from "./workbench.js";

export const KEY_DELAY_MS = 15;
/** Before Enter a person pauses, and that is when a list would open. */
export const PAUSE_MS = 250;

export const list = () => code.page.locator(".suggest-widget.visible");

export async function typeLine(line) {
  await code.page.keyboard.type(line, { delay: KEY_DELAY_MS });
  await code.page.waitForTimeout(PAUSE_MS);
  await code.page.keyboard.press("Enter");
}

export async function savesAsTyped(file, text) {
  assert.equal(await list().count(), 0);
  assert.equal(await code.page.locator(".notification-toast, .monaco-dialog-box").count(), 0);
  await code.page.keyboard.press("Control+s");
  const path = join(code.folder, file);
  await eventually(() => assert.notEqual(readFileSync(path, "utf8"), ""));
  assert.equal(readFileSync(path, "utf8"), text);
}

/** What `prestar check` says of a file, as the Problems view words it. That view has no hints. */
function freshProblems(file) {
  const { stdout } = spawnSync(process.env.PRESTAR_BIN, ["check", file, "--format", "json"], { cwd: code.folder });
  const shown = JSON.parse(stdout).filter(({ severity }) => severity !== "hint");
  return shown.map(({ code, line, column }) => `${code} ${line}:${column}`).sort();
}

async function shownProblems() {
  const rows = await code.page.locator(".markers-panel .monaco-list-row").allTextContents();
  const places = rows.flatMap((row) => [...row.matchAll(/prestar([\w-]+)\[Ln (\d+), Col (\d+)\]/g)]);
  return places.map(([, name, line, column]) => `${name} ${line}:${column}`).sort();
}

/** Resolves to the problems. */
export async function showsFreshProblems(file) {
  const panel = code.page.locator(".markers-panel");
  if (!(await panel.isVisible())) await code.press("workbench.panel.markers.view.focus");
  await panel.waitFor();
  const fresh = freshProblems(file);
  await eventually(async () => assert.deepEqual(await shownProblems(), fresh));
  return fresh;
}

export async function answersOnSample(text) {
  const lines = text.split("\n");
  const sample = lines.findIndex((line) => /^\S*%accept/.test(line));
  await code.moveTo(sample + 1, lines[sample].indexOf("%accept") + 10);
  await code.seesHover("is derivable");
  await code.codeAction("Is this word derivable?");
  await code.toast("’ is derivable").waitFor();
  await code.press("notifications.clearAll");
}
