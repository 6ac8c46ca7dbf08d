// Real VS Code: code-server with the built .vsix installed, shown in headless Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { root } from "../files.js";

export const cache = join(root, ".cache/editors");
const codeServer = join(cache, "code-server/node_modules/code-server");
/** Nothing that pops up, and nothing that is costly to draw. */
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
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
  "workbench.experimental.modernUI": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.shadows": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};
/** The built-in extensions that the tests meet. The other ninety only slow the start. */
const BUILT_IN = ["ini", "json", "markdown-basics", "theme-defaults"];
/** Keys for VS Code's own commands, since the palette takes a second to list them all. */
export const KEYS = {
  "editor.action.showHover": "Control+Alt+1",
  "editor.showCallHierarchy": "Control+Alt+8",
  "notifications.clearAll": "Control+Alt+2",
  "workbench.action.closePanel": "Control+Alt+3",
  "workbench.action.openWorkspaceSettingsFile": "Control+Alt+4",
  "workbench.action.revertAndCloseActiveEditor": "Control+Alt+5",
  "workbench.files.action.refreshFilesExplorer": "Control+Alt+6",
  "workbench.panel.markers.view.focus": "Control+Alt+7",
};
const BROWSER_FLAGS = [
  "--disable-background-networking",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  // An emulated graphics card is far slower than none.
  "--disable-gpu",
  "--disable-software-rasterizer",
];

export class Session {
  scratch = mkdtempSync(join(tmpdir(), "prestar-vscode-"));
  folder = join(this.scratch, "grammars");
  /** What code-server and the page have logged. */
  log = [];

  note(line) {
    this.log.push(`${new Date().toISOString()} ${line}\n`);
  }

  /** Resolves to the window's page. */
  async start({ trusted }) {
    const keybindings = Object.entries(KEYS).map(([command, key]) => ({ command, key: key.replace("Control", "Ctrl") }));
    write(join(this.scratch, "data/User/settings.json"), JSON.stringify(QUIET_SETTINGS));
    write(join(this.scratch, "data/User/keybindings.json"), JSON.stringify(keybindings));
    const [page, origin] = await Promise.all([this.startBrowser(), this.startCodeServer(trusted)]);
    page.on("console", (message) => this.note(message.text()));
    await page.goto(`${origin}/?folder=${encodeURIComponent(this.folder)}`, { timeout: 0 });
    return page;
  }

  async startBrowser() {
    const found = () => execFileSync("sh", ["-c", "command -v chromium-headless-shell"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? found(), args: BROWSER_FLAGS });
    return this.browser.newPage({ viewport: { width: 1280, height: 800 } });
  }

  async startCodeServer(trusted) {
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", HOME: this.scratch };
    for (const kind of ["CONFIG", "DATA", "CACHE", "STATE"]) env[`XDG_${kind}_HOME`] = this.scratch;
    // Set inside VS Code's own terminal, where code-server would talk to that window instead.
    delete env.VSCODE_IPC_HOOK_CLI;
    const builtIn = join(this.scratch, "built-in");
    for (const name of BUILT_IN) cpSync(join(codeServer, "lib/vscode/extensions", name), join(builtIn, name), { recursive: true });
    cpSync(join(import.meta.dirname, "other-extension"), join(builtIn, "other-extension"), { recursive: true });
    const command = [
      join(codeServer, "out/node/entry.js"),
      `--user-data-dir=${join(this.scratch, "data")}`,
      `--extensions-dir=${join(this.scratch, "extensions")}`,
      `--vscode-option=builtin-extensions-dir=${builtIn}`,
    ];
    execFileSync("node", [...command, "--install-extension", process.env.PRESTAR_VSIX ?? join(cache, "prestar.vsix")], { env, stdio: "pipe" });

    const disabled = ["telemetry", "update-check", "getting-started-override", "proxy", ...(trusted ? ["workspace-trust"] : [])];
    command.push("--bind-addr=127.0.0.1:0", "--auth=none", ...disabled.map((feature) => `--disable-${feature}`));
    // In a process group of its own, so that stopping it also stops the extension host and the language server.
    this.codeServer = spawn("node", command, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => this.stop().finally(() => process.exit(1)));
    return new Promise((resolve, reject) => {
      createInterface(this.codeServer.stdout).on("line", (line) => {
        this.note(line);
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
}

export function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
