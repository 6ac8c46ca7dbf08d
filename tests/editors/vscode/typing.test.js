// Whole grammars, typed key by key into new files with the default settings.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files.js";
import { answersOnSample, KEY_DELAY_MS, list, PAUSE_MS, savesAsTyped, showsFreshProblems, typeLine } from "./typist.js";
import { eventually, useWorkbench } from "./workbench.js";

/** A key costs far more here than in Neovim, which types the longer grammars too. */
const LONGEST = 300;
const grammars = JSON.parse(readFileSync(join(root, "tests/editors/typed.json"), "utf8")).map(({ name, text, example }) => ({
  file: `${name}.cfg`,
  text: text ?? readFileSync(join(root, "examples", example), "utf8"),
})).filter(({ text }) => text.length <= LONGEST);
const code = useWorkbench({
  files: { ...Object.fromEntries(grammars.map(({ file }) => [file, ""])), "lists.cfg": 'S -> "a" Term Rest\nTerm -> "b"\n' },
});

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
    await typeLine(line.slice(opening.length));
  }
}

for (const { file, text } of grammars) {
  code.test(`typing ${file}`, async (page) => {
    // A file that a failed test left open would add its problems to this one's.
    await code.closeEditors();
    await code.open(file);
    await typeLines(page, text);
    await savesAsTyped(file, text);
    await showsFreshProblems(file);
    await answersOnSample(text);
  });
}

code.test("a list opens where it has something to add, and only Tab takes from it", async (page) => {
  await code.open("lists.cfg");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.moveTo(3, 1);
  await page.keyboard.type("Re", { delay: KEY_DELAY_MS });
  await list().getByText("Rest").first().waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type(" -> ", { delay: KEY_DELAY_MS });
  // A request that is still on its way for the arrow would keep VS Code from asking for the word.
  await page.waitForTimeout(PAUSE_MS);
  await page.keyboard.type("eps", { delay: KEY_DELAY_MS });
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
