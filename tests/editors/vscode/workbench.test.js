// The workbench. The tests share one file and one panel, and each goes on where the last one ended.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files.js";
import { ATTEMPT, eventually, useWorkbench } from "./workbench.js";

const MARKUP = "</svg><script>document.body.remove()</script>";
const code = useWorkbench({
  settings: { "workbench.colorTheme": "Dark Modern" },
  files: {
    "sums.cfg": [
      'Sum -> Sum "+" Sum | Digit | Markup',
      'Digit -> "1" | "2"',
      `Markup -> "${MARKUP}"`,
      '%accept "1+2"',
      '%accept "1+2+1"',
      '%reject "1++2"',
    ].join("\n"),
    "digits.cfg": 'S -> ("1" | "2" | "7") ("+" S)?\n',
    "twice.cfg": `S -> S S | "${MARKUP}"\n`,
    "hard.cfg": readFileSync(join(root, "tests/editors/hard-to-prove.cfg"), "utf8"),
  },
});

const view = () => code.preview.getByRole("tabpanel");
const says = (text) => view().getByText(text).first().waitFor();
const press = (name) => view().getByRole("button", { name, exact: true }).click();
const choose = (name) => view().getByRole("radio", { name, exact: true }).check();
const show = (name) => code.preview.getByRole("tab", { name, exact: true }).click();
const drawn = (text) => view().locator("figure svg text").filter({ hasText: text }).first();
const seesPluses = (count) =>
  eventually(async () => assert.equal(await view().locator("figure svg").getByText("+", { exact: true }).count(), count));

/** The terminal that looks like markup is in the view as text, and has made no element. */
async function seesMarkupAsText() {
  await view().getByText("</svg><script>").locator("visible=true").first().waitFor();
  assert.equal(await view().locator("script").count(), 0);
}

code.test("a rule shows its diagram, which follows the edits", async (page) => {
  await code.open("sums.cfg");
  await code.seesLanguage("Context-Free Grammar");
  await code.command("prestar: Open Preview to the Side");
  await drawn("Markup").waitFor();
  await code.moveTo(2, 19);
  await drawn("2").waitFor();
  await page.keyboard.type(' | "7"');
  await drawn("7").waitFor();
});

code.test("a sample shows its tree, its two trees, or why it has none", async () => {
  await code.moveTo(5, 11);
  await seesPluses(2 + 2);
  await code.moveTo(4, 11);
  await seesPluses(1);
  await code.moveTo(6, 11);
  await says(/expected/i);
  await seesPluses(0);
});

code.test("a click on a variable goes to its rule", async () => {
  await code.moveTo(1, 2);
  await drawn("Markup").click();
  await code.status("editor.selection").getByText("Ln 3,").waitFor();
});

code.test("markup in a terminal stays text, under a strict policy", async () => {
  await seesMarkupAsText();
  const policy = await code.preview.locator("meta[http-equiv]").getAttribute("content");
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /unsafe|http|\*/);
});

code.test("all diagrams take the theme's colours, zoom, and are saved", async (page) => {
  await choose("All");
  await view().getByRole("figure", { name: "Digit" }).waitFor();
  const ink = await drawn("Digit").evaluate((text) => text.ownerDocument.defaultView.getComputedStyle(text).fill);
  assert.equal(ink, "rgb(204, 204, 204)");
  const width = async () => (await view().locator("figure svg").first().boundingBox()).width;
  const fitted = await width();
  await press("Zoom in (+)");
  assert.ok(Math.abs((await width()) - 1.25 * fitted) < 1);
  await page.keyboard.press("0");
  assert.equal(await width(), fitted);
  await press("Save all as one SVG");
  await eventually(async () => assert.match(await page.locator(".quick-input-box input").inputValue(), /sums-diagrams\.svg$/));
  await page.keyboard.press("Enter");
  await eventually(() => assert.match(readFileSync(join(code.folder, "sums-diagrams.svg"), "utf8"), /^<svg .*Digit.*&lt;script&gt;/s));
});

code.test("the overview is reached by keys, and has the sets and the conflicts", async (page) => {
  await code.preview.getByRole("tab", { selected: true }).focus();
  await page.keyboard.press("Home");
  await view().getByRole("row", { name: /^Digit finite 1 2 7 \+ ⊣/ }).waitFor();
  await view().getByRole("row", { name: /^LALR\(1\).*conflict/ }).waitFor();
  await seesMarkupAsText();
  await view().getByRole("textbox").fill("dig");
  await view().getByRole("row", { name: /^Markup/ }).waitFor({ state: "detached" });
  await view().getByRole("link", { name: "Digit", exact: true }).last().press("Enter");
  await code.status("editor.selection").getByText("Ln 2,").waitFor();
});

code.test("a word has its nearest word, trees, derivations and table, and is kept", async () => {
  await show("Word");
  await view().getByRole("textbox", { name: "Word" }).fill("7++7+7");
  await says("is not derivable");
  await view().getByText("Nearest word").getByRole("link").click();
  await says(/is derivable from Sum, with \d+ trees/);
  await view().getByRole("textbox", { name: "Word" }).fill(`7+${MARKUP}`);
  await says(`⇒ "7" "+" "${MARKUP}"`);
  await says("Rightmost");
  await view().getByRole("cell", { name: /^✓ ?Sum/ }).waitFor();
  await seesMarkupAsText();
  await press("Keep as %accept");
  await code.seesLine('%accept "7+</svg>');
  await says("of the file");
});

code.test("the saturation is stepped through", async (page) => {
  await says("step 5 of 5");
  const labels = () => view().locator(".automaton .arc text").allTextContents();
  await press("First step");
  await says("accepts the word, and nothing else");
  assert.equal((await labels()).length, 3);
  await view().getByRole("slider").focus();
  await page.keyboard.press("ArrowRight");
  await says('Digit → "7" adds q0 ─Digit→ q1');
  assert.ok((await labels()).includes("Digit"));
});

code.test("a table has its conflicts, and the trace of that word", async () => {
  await show("Tables");
  await choose("SLR(1)");
  await view().locator("td.no").first().waitFor();
  await says("Trace");
  await seesMarkupAsText();
});

code.test("a generated word leads to its own page", async () => {
  await show("Words");
  await choose("Covering");
  await says("every useful alternative");
  await seesMarkupAsText();
  await choose("Random");
  await says("Show more");
  await choose("Shortest");
  await view().getByRole("link", { name: "2", exact: true }).click();
  await says("2 is derivable");
});

code.test("the code lens shows two trees", async () => {
  await eventually(async () => {
    await code.editor.getByText("Search for ambiguity").click(ATTEMPT);
    await view().getByText("Ambiguous:").waitFor(ATTEMPT);
  });
  await seesPluses(2 + 2);
});

code.test("a comparison has the tree of a difference, and follows the edits", async (page) => {
  await show("Compare");
  await press("Compare with…");
  await eventually(() => code.pick("digits", "digits.cfg"));
  await says("is in sums.cfg, but not in digits.cfg");
  await drawn("</svg><script>").waitFor();
  await seesMarkupAsText();
  await code.moveTo(1, 1);
  await page.keyboard.insertText("%start Digit\n");
  await says("is in digits.cfg, but not in sums.cfg");
});

code.test("the code of a diagnostic links to its explanation, as a code action does", async (page) => {
  await code.moveTo(3, 2);
  await code.seesHover("finite-language");
  await page.locator(".monaco-hover").getByText("finite-language").first().click();
  await code.seesLine("finite-language (info)");
  await code.press("workbench.action.revertAndCloseActiveEditor");
  await code.moveTo(3, 2);
  await code.codeAction("Explain ‘finite-language’");
  await says("finite-language (info)");
});

code.test("markup in an ambiguous word stays text", async () => {
  await code.open("twice.cfg");
  await show("Ambiguity");
  await drawn("</svg><script>").waitFor();
  await seesMarkupAsText();
  // The next file opens in the group that has the focus.
  await code.moveTo(1, 1);
});

code.test("a search shows its progress, and is cancelled", async () => {
  await code.open("hard.cfg");
  await show("Ambiguity");
  await says("no word of up to");
  await press("Cancel");
  await says("Cancelled; no word of up to");
});

code.test("a normal form opens beside the file", async (page) => {
  await show("Overview");
  await press("cnf");
  const second = page.locator(".editor-group-container").nth(1);
  await second.locator('.monaco-editor[data-uri^="untitled:"] .view-line').getByText('-> "a"').first().waitFor();
  assert.equal(await page.locator(".tab.dirty").filter({ hasText: "hard.cfg" }).count(), 0);
});

code.test("closed last, the workbench leaves no locked group behind", async (page) => {
  await code.closeEditors();
  await code.open("digits.cfg");
  await code.command("prestar: Open Workbench");
  await page.locator(".editor-group-container.locked").waitFor();
  await code.moveTo(1, 2);
  await code.closeEditors();
  await page.locator(".editor-group-container.locked").waitFor({ state: "detached", ...ATTEMPT });
  await code.open("twice.cfg");
  assert.equal(await page.locator(".editor-group-container").count(), 1);
});
