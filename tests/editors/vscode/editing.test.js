// Writing a grammar, against the bundled server. Each test has a file of its own.
import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./workbench.js";

const SUMS = 'Sum -> Sum "+" Digit | Digit\nDigit -> "1" | "2"\n\n%accept "1+2"\n%reject "1++2"\n';
const code = useWorkbench({
  files: {
    ...Object.fromEntries(["fix", "read", "rename", "settings", "snippet"].map((name) => [`${name}.cfg`, SUMS])),
    "unopened.cfg": 'NeverOpened -> "x"\n',
    "checks.cfg": 'S -> "a" S | "b"\n%accept "ab"\n%accept "ba"\n%assert infinite\n',
    "link.cfg": 'S -> "[here](command:workbench.action.closeAllEditors)"\n',
  },
});

/** The code lens shows that the server has the file, and moves the lines when it appears. */
async function openAnalysed(name) {
  await code.open(name);
  await code.editor.getByText("Search for ambiguity").waitFor();
}

code.test("a squiggle appears while typing and goes with its quick fix", async (page) => {
  await openAnalysed("fix.cfg");
  await code.moveTo(1, 29);
  await page.keyboard.insertText(' | "😀"');
  await page.keyboard.type(" Digt");
  await code.editor.locator(".squiggly-error").waitFor();
  await code.codeAction("Change to ‘Digit’");
  await code.seesLine('"😀" Digit');
  await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
});

for (const [line, verdict] of [[4, "is derivable"], [5, "is not derivable"]]) {
  code.test(`the hover and the code action say that a sample ${verdict}`, async () => {
    await openAnalysed("read.cfg");
    await code.moveTo(line, 11);
    await code.seesHover(verdict);
    await code.codeAction("Is this word derivable?");
    await code.toast(verdict).waitFor();
    await code.press("notifications.clearAll");
  });
}

code.test("Test a Word answers as the word is typed", async (page) => {
  await openAnalysed("read.cfg");
  await code.command("prestar: Test a Word");
  const verdict = page.locator(".quick-input-message");
  await verdict.getByText("is not derivable").waitFor();
  await page.keyboard.type("2");
  await verdict.getByText("is derivable").waitFor();
  await page.keyboard.type("+");
  await verdict.getByText("is not derivable").waitFor();
});

code.test("a terminal does not become a link in a verdict", async (page) => {
  await openAnalysed("link.cfg");
  await code.command("prestar: Test a Word");
  await page.locator(".quick-input-message").getByText("[here]").waitFor();
  assert.equal(await page.locator(".quick-input-message a").count(), 0);
});

code.test("rename", async (page) => {
  await openAnalysed("rename.cfg");
  await code.moveTo(2, 2);
  await page.keyboard.press("F2");
  await page.locator("input.rename-input").fill("Bit");
  await page.keyboard.press("Enter");
  await code.seesLine('Sum -> Sum "+" Bit | Bit');
  await code.seesLine("Bit -> ");
});

code.test("the status item counts the checks that pass", async (page) => {
  await openAnalysed("fix.cfg");
  await page.locator('[id="prestar.prestar.status"]').getByText("2/2").waitFor();
});

code.test("the call hierarchy and the workspace's symbols", async (page) => {
  await code.moveTo(2, 2);
  await code.press("editor.showCallHierarchy");
  await page.locator(".call-hierarchy .monaco-list-row").getByText("Sum").first().waitFor();
  await page.keyboard.press("Escape");
  await eventually(async () => {
    await page.keyboard.press("F1");
    await code.pick("#Neverop", "NeverOpened");
  });
  await code.seesLine("NeverOpened -> ");
});

code.test("New Grammar, and an untitled file that becomes a grammar", async (page) => {
  await code.command("prestar: New Grammar");
  await code.editor.getByText("Search for ambiguity").waitFor();
  await code.command("File: New Untitled Text File");
  await code.seesLanguage("Plain Text");
  await page.keyboard.type("S ⇒ aSb | c");
  await code.seesLanguage("Context-Free Grammar");
});

code.test("an untitled document is analysed", async (page) => {
  await code.command("File: New Untitled Text File");
  await code.seesLanguage("Plain Text");
  await code.command("Change Language Mode", "Context-Free Grammar");
  await code.seesLanguage("Context-Free Grammar");
  await page.keyboard.type('S -> "a" Missing ');
  await code.editor.locator(".squiggly-error").first().waitFor();
});

code.test("snippets and comments", async (page) => {
  await openAnalysed("snippet.cfg");
  await code.moveTo(3, 1);
  await code.command("Snippets: Insert Snippet", "token");
  await code.seesLine("%token NUMBER /[0-9]+/");
  await page.keyboard.press("Control+/");
  await code.seesLine("# %token");
});

code.test("settings apply without a restart", async (page) => {
  await openAnalysed("settings.cfg");
  await code.editor.locator(".squiggly-info").waitFor();
  await code.press("workbench.action.openWorkspaceSettingsFile");
  await code.editor.and(page.locator('.focused[data-uri$="settings.json"]')).waitFor();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText('{ "prestar.diagnostics.levels": { "infinite-language": "warning" } }');
  await page.keyboard.press("Control+s");
  await code.open("settings.cfg");
  await code.editor.locator(".squiggly-warning").waitFor();
});

code.test("the Test Explorer finds and runs the checks of a file that is not open", async (page) => {
  await code.command("Testing: Focus on Test Explorer View");
  const row = (label) => page.locator(".test-explorer .monaco-list-row").filter({ hasText: label });
  await row("checks.cfg").hover();
  await row("checks.cfg").locator('[aria-label="Run Test"]').click();
  await row("checks.cfg").locator(".codicon-testing-failed-icon").waitFor();
  await row("checks.cfg").locator(".monaco-tl-twistie").click();
  await row('"ba"').locator(".codicon-testing-failed-icon").waitFor();
  await row('"ab"').locator(".codicon-testing-passed-icon").waitFor();
  await row("infinite").locator(".codicon-testing-passed-icon").waitFor();
});
