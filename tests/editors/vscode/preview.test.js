// The preview panel. The tests share one file and one panel.
import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./workbench.js";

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
  },
});

const drawn = (text) => code.preview.locator("svg text").filter({ hasText: text }).first();
const seesPluses = (count) =>
  eventually(async () => assert.equal(await code.preview.locator("svg").getByText("+", { exact: true }).count(), count));

code.test("a rule shows its diagram, which follows the edits", async (page) => {
  await code.open("sums.cfg");
  await code.seesLanguage("Context-Free Grammar");
  await code.command("prestar: Open Preview to the Side");
  await drawn("Markup").waitFor();
  assert.equal(await code.preview.locator("h1").textContent(), "", "the diagram has its own caption");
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
  await code.preview.locator("pre").getByText(/expected/i).waitFor();
  await seesPluses(0);
});

code.test("a click on a variable goes to its rule", async () => {
  await code.moveTo(1, 2);
  await drawn("Markup").click();
  await code.status("editor.selection").getByText("Ln 3,").waitFor();
});

code.test("markup in a terminal stays text, under a strict policy", async () => {
  await code.moveTo(3, 2);
  await drawn("</svg><script>").waitFor();
  assert.equal(await code.preview.getByRole("figure").locator("script").count(), 0);
  const policy = await code.preview.locator("meta[http-equiv]").getAttribute("content");
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /unsafe|http|\*/);
});

code.test("pictures take the theme's colours", async () => {
  await code.moveTo(1, 2);
  const ink = await drawn("Digit").evaluate((text) => text.ownerDocument.defaultView.getComputedStyle(text).fill);
  assert.equal(ink, "rgb(204, 204, 204)");
});
