// Whole grammars, typed key by key into new files with the default settings.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files.js";
import { eventually, useWorkbench } from "./workbench.js";

const KEY_DELAY_MS = 15;
/** Before Enter a person pauses, and that is when a list would open. */
const PAUSE_MS = 250;
/** A key costs far more here than in Neovim, which types the longer grammars too. */
const LONGEST = 300;
/** A hover that is asked for too early never opens, so it is asked for again soon. */
const HOVER = { timeout: 2000 };
const grammars = JSON.parse(readFileSync(join(root, "tests/editors/typed.json"), "utf8")).map(({ name, text, example }) => ({
  file: `${name}.cfg`,
  text: text ?? readFileSync(join(root, "examples", example), "utf8"),
})).filter(({ text }) => text.length <= LONGEST);
const code = useWorkbench({
  files: { ...Object.fromEntries(grammars.map(({ file }) => [file, ""])), "lists.cfg": 'S -> "a" Term Rest\nTerm -> "b"\n' },
});
const list = () => code.page.locator(".suggest-widget.visible");

async function typeLines(page, text) {
  let isGrammar = false;
  for (const line of text.split("\n").slice(0, -1)) {
    // The file changes its language at the first arrow or directive, far sooner than a person types on.
    const opening = isGrammar ? "" : (/^(?:%\w+|[^#]*?(?:->|→))/.exec(line)?.[0] ?? "");
    if (opening) {
      await page.keyboard.type(opening, { delay: KEY_DELAY_MS });
      await code.seesLanguage("Context-Free Grammar");
      isGrammar = true;
    }
    await page.keyboard.type(line.slice(opening.length), { delay: KEY_DELAY_MS });
    await page.waitForTimeout(PAUSE_MS);
    await page.keyboard.press("Enter");
  }
}

/** What `prestar check` says of a file, as the Problems view words it. That view has no hints. */
function freshProblems(path) {
  const script = '"$0" check "$1" --format json || true';
  const found = JSON.parse(execFileSync("sh", ["-c", script, process.env.PRESTAR_BIN, path], { encoding: "utf8" }));
  const shown = found.filter(({ severity }) => severity !== "hint");
  return shown.map(({ code, line, column }) => `${code} ${line}:${column}`).sort();
}

async function shownProblems(page) {
  const rows = await page.locator(".markers-panel .monaco-list-row").allTextContents();
  const places = rows.flatMap((row) => [...row.matchAll(/prestar([\w-]+)\[Ln (\d+), Col (\d+)\]/g)]);
  return places.map(([, name, line, column]) => `${name} ${line}:${column}`).sort();
}

for (const { file, text } of grammars) {
  code.test(`typing ${file}`, async (page) => {
    // A file that a failed test left open would add its problems to this one's.
    await code.command("View: Close All Editors");
    await code.open(file);
    await typeLines(page, text);
    assert.equal(await list().count(), 0);
    assert.equal(await page.locator(".notification-toast, .monaco-dialog-box").count(), 0);
    await page.keyboard.press("Control+s");
    const path = join(code.folder, file);
    await eventually(() => assert.notEqual(readFileSync(path, "utf8"), ""));
    assert.equal(readFileSync(path, "utf8"), text);

    if (!(await page.locator(".markers-panel").isVisible())) await code.command("Problems: Focus on Problems View");
    await page.locator(".markers-panel").waitFor();
    await eventually(async () => assert.deepEqual(await shownProblems(page), freshProblems(path)));

    await code.moveTo(text.split("\n").findIndex((line) => line.startsWith("%accept")) + 1, 10);
    await eventually(async () => {
      await code.command("Show or Focus Hover");
      await page.locator(".monaco-hover").getByText("is derivable").first().waitFor(HOVER);
    });
    await code.codeAction("Is this word derivable?");
    await code.toast("’ is derivable").waitFor();
    await code.command("Notifications: Clear All Notifications");
  });
}

code.test("a list opens where it has something to add, and only Tab takes from it", async (page) => {
  await code.open("lists.cfg");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.moveTo(3, 1);
  await page.keyboard.type("Re", { delay: KEY_DELAY_MS });
  await list().getByText("Rest").first().waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type(" -> eps", { delay: KEY_DELAY_MS });
  await list().getByText("ε").first().waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type(" | Ter", { delay: KEY_DELAY_MS });
  await list().getByText("Term").first().waitFor();
  await page.keyboard.type("m");
  await list().waitFor({ state: "detached" });
  await page.keyboard.type(" | T", { delay: KEY_DELAY_MS });
  await list().waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+s");
  const expected = 'S -> "a" Term Rest\nTerm -> "b"\nRest -> ε | Term | T\n';
  await eventually(() => assert.equal(readFileSync(join(code.folder, "lists.cfg"), "utf8"), expected));
});

code.test("Refactor… lists the transformations", async (page) => {
  await code.open("sums.cfg");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.moveTo(1, 1);
  await code.command("Refactor...");
  await page.locator(".action-widget").getByText("Remove left recursion").waitFor();
});
