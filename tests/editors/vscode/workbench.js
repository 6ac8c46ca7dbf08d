// Drives the VS Code window that the test files of one process share.
import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { cache, KEYS, Session, write } from "./session.js";

const TIMEOUT_MS = 90_000;
/** For a step inside `eventually`: a click can miss when the layout moves, and a widget closes when the focus does. */
export const ATTEMPT = { timeout: 10_000 };
/** A hover or a menu that is asked for too early never opens, so it is asked for again soon. */
const POPUP = { timeout: 2000 };

/** Gives the tests of the calling file a workspace: its `files`, its `settings`, and whether it starts `trusted`. */
export function useWorkbench(workspace) {
  code.declared = workspace;
  return code;
}

/** Repeats an attempt until it stops throwing, for what VS Code gives no sign of being ready for. */
export async function eventually(attempt) {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (failure) {
      if (Date.now() > deadline) throw failure;
      await sleep(100);
    }
  }
}

const encodeName = (name) => name.replace(/[^\w.-]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

class Workbench {
  session = new Session();
  folder = this.session.folder;

  /** Starts VS Code, or clears away what the last test file left in it. */
  async enter(workspace) {
    if (workspace === this.entered) return;
    const { files, settings = {}, trusted = true } = workspace;
    if (this.page) {
      assert.ok(trusted, "only the first test file can start untrusted");
      await this.closeEditors();
      await this.press("notifications.clearAll");
      await this.press("workbench.action.closePanel");
      for (const name of readdirSync(this.folder)) if (name !== ".vscode") rmSync(join(this.folder, name));
    }
    for (const [name, text] of Object.entries(files)) write(join(this.folder, name), text);
    this.configure(settings);
    if (this.page) await this.press("workbench.files.action.refreshFilesExplorer");
    else this.page = await this.session.start({ trusted });
    this.page.setDefaultTimeout(TIMEOUT_MS);
    await this.page.locator(".explorer-item").getByText(Object.keys(files)[0], { exact: true }).waitFor();
    this.entered = workspace;
  }

  /** A test that leaves a screenshot and the log in the cache folder if it fails. */
  test(name, body) {
    const workspace = this.declared;
    test(name, async () => {
      try {
        await this.enter(workspace);
        await body(this.page);
      } catch (failure) {
        const report = join(cache, "failures", name.replace(/\W+/g, "-"));
        write(`${report}.log`, this.session.log.join(""));
        await this.page?.screenshot({ path: `${report}.png` });
        throw failure;
      } finally {
        await this.page?.keyboard.press("Escape");
      }
    });
  }

  /** Replaces the workspace's settings. */
  configure(settings) {
    write(join(this.folder, ".vscode/settings.json"), JSON.stringify(settings));
  }

  /** Runs one of VS Code's own commands by its key. */
  async press(command) {
    await this.page.keyboard.press(KEYS[command]);
  }

  /** Drops unsaved changes. */
  async closeEditors() {
    await eventually(async () => {
      const tabs = this.page.locator(".tabs-container .tab");
      for (let count = await tabs.count(); count > 0; count--) {
        await this.press("workbench.action.revertAndCloseActiveEditor");
        await tabs.nth(count - 1).waitFor({ state: "detached", ...ATTEMPT });
      }
    });
  }

  get preview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get editor() {
    return this.page.locator(".editor-group-container").first().locator(".editor-instance > .monaco-editor");
  }

  /** Types into the quick input and clicks the entry with this label. */
  async pick(query, label) {
    await this.page.locator(".quick-input-box input").fill(query, ATTEMPT);
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click(ATTEMPT);
  }

  /** Runs a command of the palette, and then picks from the list that it opens, if a choice is given. */
  async command(title, choice) {
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.pick(`>${title}`, title);
      if (choice === undefined) return;
      await this.page.locator('.quick-input-box input[placeholder^="Select"]').waitFor(ATTEMPT);
      await this.pick(choice, choice);
    });
  }

  async open(name) {
    await eventually(async () => {
      await this.page.locator(".explorer-item").getByText(name, { exact: true }).dblclick();
      await this.editor.and(this.page.locator(`.focused[data-uri$="/${encodeName(name)}"]`)).waitFor(ATTEMPT);
    });
  }

  async moveTo(line, column) {
    await eventually(async () => {
      await this.editor.locator(".native-edit-context, textarea.inputarea").focus();
      await this.page.keyboard.press("Control+g");
      await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`, ATTEMPT);
      await this.page.locator(".quick-input-list").getByText(new RegExp(`line ${line}\\D+${column}\\b`)).waitFor(ATTEMPT);
      await this.page.keyboard.press("Enter");
      await this.status("editor.selection").getByText(`Ln ${line}, Col ${column}`).waitFor(ATTEMPT);
    });
  }

  async codeAction(title) {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      const entry = this.page.locator(".action-widget .monaco-list-row").getByText(title);
      await entry.waitFor(POPUP);
      // The menu ignores the mouse until it has moved.
      await entry.hover({ force: true, ...ATTEMPT });
      await entry.click(ATTEMPT);
    });
  }

  async seesHover(text) {
    await eventually(async () => {
      await this.press("editor.action.showHover");
      await this.page.locator(".monaco-hover").getByText(text).first().waitFor(POPUP);
    });
  }

  status(id) {
    return this.page.locator(`[id="status.${id}"]`);
  }

  async seesLanguage(name) {
    await this.status("editor.mode").getByText(name, { exact: true }).waitFor();
  }

  /** Waits until the editor's text has at least so many colours. */
  async seesColours(count) {
    const colours = (spans) => new Set(spans.map((span) => span.ownerDocument.defaultView.getComputedStyle(span).color)).size;
    const spans = this.editor.locator(".view-line span[class^=mtk]:not([class*=dyn-rule])");
    await eventually(async () => assert.ok((await spans.evaluateAll(colours)) >= count, "too few colours"));
  }

  async seesLine(text) {
    await this.editor.locator(".view-line").getByText(text).first().waitFor();
  }

  toast(text) {
    return this.page.locator(".notification-toast").filter({ hasText: text });
  }
}

export const code = new Workbench();
after(() => code.session.stop());
