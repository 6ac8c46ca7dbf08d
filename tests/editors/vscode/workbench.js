// Real VS Code for a test file: code-server with the built .vsix installed, shown in headless Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { root } from "../files.js";

const TIMEOUT_MS = 90_000;
/** For a step inside `eventually`: a click can miss when the layout moves, and a widget closes when the focus does. */
export const ATTEMPT = { timeout: 10_000 };
const cache = join(root, ".cache/editors");
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};

/** Starts VS Code before the file's tests, and stops it after them. */
export function useWorkbench(options) {
  const workbench = new Workbench();
  before(() => workbench.start(options));
  after(() => workbench.stop());
  return workbench;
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

export class Workbench {
  scratch = mkdtempSync(join(tmpdir(), "prestar-vscode-"));
  folder = join(this.scratch, "grammars");

  async start({ files, settings = {}, trusted = true, viewport = { width: 1280, height: 800 } }) {
    for (const [name, text] of Object.entries(files)) write(join(this.folder, name), text);
    write(join(this.scratch, "data/User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    const origin = await this.startCodeServer(trusted);
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport });
    this.page.setDefaultTimeout(TIMEOUT_MS);
    await this.page.goto(`${origin}/?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-item").first().waitFor();
  }

  async startCodeServer(trusted) {
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", HOME: this.scratch };
    for (const kind of ["CONFIG", "DATA", "CACHE", "STATE"]) env[`XDG_${kind}_HOME`] = this.scratch;
    // Set inside VS Code's own terminal, where code-server would talk to that window instead.
    delete env.VSCODE_IPC_HOOK_CLI;
    const command = [
      join(cache, "code-server/node_modules/code-server/out/node/entry.js"),
      `--user-data-dir=${join(this.scratch, "data")}`,
      `--extensions-dir=${join(this.scratch, "extensions")}`,
    ];
    execFileSync("node", [...command, "--install-extension", join(cache, "prestar.vsix")], { env, stdio: "pipe" });

    const disabled = ["telemetry", "update-check", "getting-started-override", "proxy", ...(trusted ? ["workspace-trust"] : [])];
    command.push("--bind-addr=127.0.0.1:0", "--auth=none", ...disabled.map((feature) => `--disable-${feature}`));
    // In a process group of its own, so that stopping it also stops the extension host and the language server.
    this.codeServer = spawn("node", command, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => this.stop().finally(() => process.exit(1)));
    return new Promise((resolve, reject) => {
      createInterface(this.codeServer.stdout).on("line", (line) => {
        const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
        if (origin) resolve(origin);
      });
      this.codeServer.on("exit", () => reject(new Error("code-server did not start")));
    });
  }

  async stop() {
    if (this.codeServer?.exitCode === null && this.codeServer.signalCode === null) {
      process.kill(-this.codeServer.pid, "SIGKILL");
      await once(this.codeServer, "exit");
    }
    await this.browser?.close();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  /** A test that leaves a screenshot in the cache folder if it fails. */
  test(name, body) {
    test(name, async () => {
      try {
        await body(this.page);
      } catch (failure) {
        await this.page.screenshot({ path: join(cache, "failures", `${name.replace(/\W+/g, "-")}.png`) });
        throw failure;
      } finally {
        await this.page.keyboard.press("Escape");
      }
    });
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
      await this.editor.and(this.page.locator(`.focused[data-uri$="/${name}"]`)).waitFor(ATTEMPT);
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
      await entry.waitFor(ATTEMPT);
      // The menu ignores the mouse until it has moved.
      await entry.hover({ force: true, ...ATTEMPT });
      await entry.click(ATTEMPT);
    });
  }

  status(id) {
    return this.page.locator(`[id="status.${id}"]`);
  }

  async seesLanguage(name) {
    await this.status("editor.mode").getByText(name, { exact: true }).waitFor();
  }

  async seesLine(text) {
    await this.editor.locator(".view-line").getByText(text).first().waitFor();
  }

  toast(text) {
    return this.page.locator(".notification-toast").filter({ hasText: text });
  }
}

export function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
