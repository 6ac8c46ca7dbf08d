// The formats beside .cfg, whose files keep their language.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files.js";
import { answersOnSample, KEY_DELAY_MS, list, savesAsTyped, showsFreshProblems, typeLine } from "./typist.js";
import { ATTEMPT, eventually, useWorkbench } from "./workbench.js";

const read = (path) => readFileSync(join(root, "tests/editors", path), "utf8");
const grammars = JSON.parse(read("typed-formats.json"));
const code = useWorkbench({
  files: {
    ...Object.fromEntries(grammars.map(({ file }) => [file, ""])),
    "bad.jff": "<structure",
    "greet.abnf": 'greeting = "hi" / welcome\nwelcome = "ho"\n;%accept "HI"\n',
    "nested $(x).jff": read("nested.jff"),
    "notes.txt": "",
    "owned.yy": "%%\nlist: list missing | %empty ;\n",
    "racc.y": read("detection/foreign/racc.y"),
  },
});
const error = () => code.editor.locator(".squiggly-error").first();
const button = (name) => code.page.locator(`.editor-actions [aria-label^="${name}"]`);

for (const { file, text, failing } of grammars) {
  code.test(`typing ${file}`, async () => {
    await code.closeEditors();
    await code.open(file);
    await button("Test a Word").waitFor();
    for (const line of text.split("\n").slice(0, -1)) await typeLine(line);
    await savesAsTyped(file, text);
    const faults = (await showsFreshProblems(file)).filter((problem) => !problem.includes("-language "));
    assert.match(faults.join(), new RegExp(`^sample-\\w+ ${failing}:\\d+$`));
    await answersOnSample(text);
    await code.seesLanguage("Plain Text");
    await code.seesColours(3);
    assert.equal(await code.editor.locator(".unexpected-closing-bracket").count(), 0);
  });
}

code.test("in another format too, only Tab takes from a list, and comments are the format's", async (page) => {
  await code.closeEditors();
  await code.open("greet.abnf");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.moveTo(2, 15);
  await page.keyboard.type(" / gr", { delay: KEY_DELAY_MS });
  await list().getByText("greeting").first().waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type(" wel", { delay: KEY_DELAY_MS });
  await list().getByText("welcome").first().waitFor();
  await page.keyboard.press("Enter");
  await code.status("editor.selection").getByText("Ln 3, Col 1").waitFor();
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Control+/");
  await code.seesLine(/^;\swelcome\s=\s"ho"\s\/\sgreeting\swel$/);
});

code.test("other plain text is typed as before", async (page) => {
  await code.open("notes.txt");
  await button("Test a Word").waitFor({ state: "detached" });
  await eventually(async () => {
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Delete");
    await page.keyboard.type("(");
    await code.editor.locator(".view-line").getByText("()").waitFor({ timeout: 1000 });
  });
});

code.test("Test a Word and the preview work in another format", async (page) => {
  await code.closeEditors();
  await code.open("greet.abnf");
  await button("Test a Word").click();
  await page.locator(".quick-input-message").getByText("is not derivable").waitFor();
  await page.keyboard.type("Ho");
  await page.locator(".quick-input-message").getByText("is derivable").waitFor();
  await page.keyboard.press("Escape");
  await code.moveTo(1, 2);
  await code.command("prestar: Open Preview to the Side");
  await code.preview.locator("svg text").getByText("welcome").waitFor();
});

code.test("another extension keeps its language and its formatter", async (page) => {
  await code.closeEditors();
  await code.open("owned.yy");
  await error().waitFor();
  await code.seesLanguage("Other Yacc");
  await page.keyboard.press("Control+Shift+i");
  await code.seesLine("// formatted");
  assert.equal(await page.locator(".notification-toast, .monaco-dialog-box").count(), 0);
});

code.test("a Racc file is left alone, for as long as it is one", async (page) => {
  await code.open("racc.y");
  await page.keyboard.type("%%");
  await error().waitFor();
  await button("Test a Word").waitFor();
  await page.keyboard.press("Control+z");
  await error().waitFor({ state: "detached" });
  await button("Test a Word").waitFor({ state: "detached" });
});

code.test("a format is turned off and on without a reload", async () => {
  await code.closeEditors();
  await code.open("owned.yy");
  await error().waitFor();
  code.configure({ "prestar.formats": { bison: false } });
  await error().waitFor({ state: "detached" });
  await button("Test a Word").waitFor({ state: "detached" });
  // Once the server answers for this file, it would have for the other.
  await code.open("greet.abnf");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.open("owned.yy");
  assert.equal(await error().count(), 0);
  code.configure({});
  await error().waitFor();
});

code.test("a JFLAP file opens as an unsaved grammar, or says why not", async (page) => {
  await code.closeEditors();
  await code.open("bad.jff");
  await button("Open as Grammar").click();
  await code.toast(/bad\.jff:1:.*XML/).waitFor();
  await code.press("notifications.clearAll");

  const before = readdirSync(code.folder);
  await code.open("nested $(x).jff");
  await code.command("prestar: Open as Grammar");
  await code.editor.and(page.locator('[data-uri^="untitled:"]')).waitFor();
  await code.seesLine('S -> "a" S "b" | ε');
  await code.seesLanguage("Context-Free Grammar");
  await code.editor.getByText("Search for ambiguity").waitFor();
  assert.deepEqual(readdirSync(code.folder), before);
});

code.test("the Test Explorer runs the samples in comments", async (page) => {
  await code.command("Testing: Focus on Test Explorer View");
  const row = page.locator(".test-explorer .monaco-list-row").filter({ hasText: "greet.abnf" });
  await eventually(async () => {
    await row.hover(ATTEMPT);
    await row.locator('[aria-label="Run Test"]').click(ATTEMPT);
  });
  await row.locator(".codicon-testing-passed-icon").waitFor();
});
