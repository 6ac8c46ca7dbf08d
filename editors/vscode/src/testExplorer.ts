// Samples and assertions in the Test Explorer: an item for each grammar, and under it one for each check.
import * as path from "node:path";
import * as vscode from "vscode";
import { formatOf, FORMATS } from "./formats";
import { FORMATS_SETTING, isGrammarDocument, isOn } from "./grammars";
import type { Languages } from "./language";
import { describe, plain } from "./messages";
import { type Check, LANGUAGE } from "./protocol";
import { toRange } from "./range";
import type { Server } from "./server";

const GRAMMAR_FILES = `**/*.{cfg,pcfg,${FORMATS.flatMap(({ extensions }) => extensions).join()}}`;
const HAS_CHECK = /(?:^[ \t]*|[#;]|\/\/|[/(]\*)%[ \t]*(?:accept|reject|always|never|assert)\b/m;
const DELAY_MS = 400;

export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController(LANGUAGE, "Grammars");
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly subscriptions: vscode.ExtensionContext["subscriptions"];

  constructor(
    private readonly server: Server,
    private readonly languages: Languages,
  ) {
    this.controller.resolveHandler = async (file) => {
      await (file ? this.load(file) : this.discover());
    };
    this.controller.refreshHandler = () => this.discover();
    this.controller.createRunProfile("Check", vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token));
    const watcher = vscode.workspace.createFileSystemWatcher(GRAMMAR_FILES);
    this.subscriptions = [
      this.controller,
      watcher,
      watcher.onDidCreate((uri) => this.listIfChecked(uri)),
      watcher.onDidChange((uri) => this.listIfChecked(uri)),
      watcher.onDidDelete((uri) => this.controller.items.delete(uri.toString())),
      server.onDidStart(() => vscode.workspace.textDocuments.forEach(this.updateSoon)),
      vscode.workspace.onDidOpenTextDocument(this.updateSoon),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0) return;
        const file = this.controller.items.get(document.uri.toString());
        if (file) this.controller.invalidateTestResults(file);
        this.updateSoon(document);
      }),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (!change.affectsConfiguration(FORMATS_SETTING)) return;
        for (const [id, { uri }] of [...this.controller.items]) {
          if (uri && isTurnedOff(uri)) this.controller.items.delete(id);
        }
        await this.discover();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (!vscode.workspace.getWorkspaceFolder(uri)) this.controller.items.delete(uri.toString());
      }),
    ];
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private readonly updateSoon = (document: vscode.TextDocument): void => {
    if (!isGrammarDocument(document)) return;
    const id = document.uri.toString();
    clearTimeout(this.timers.get(id));
    const update = (): void => {
      this.timers.delete(id);
      // The list stays as it was; a run reports the failure.
      this.update(document).catch(() => undefined);
    };
    this.timers.set(id, setTimeout(update, DELAY_MS));
  };

  private async discover(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles(GRAMMAR_FILES, "**/{node_modules,target,.*}/**")) {
      await this.listIfChecked(uri);
    }
  }

  /** Reads the bytes only, so that listing a workspace analyses no grammar. */
  private async listIfChecked(uri: vscode.Uri): Promise<void> {
    if (isTurnedOff(uri)) return;
    const bytes = await vscode.workspace.fs.readFile(uri).then(undefined, () => new Uint8Array());
    if (HAS_CHECK.test(new TextDecoder().decode(bytes))) this.fileItem(uri);
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    let file = this.controller.items.get(uri.toString());
    if (!file) {
      file = this.controller.createTestItem(uri.toString(), path.posix.basename(uri.path), uri);
      const folder = path.posix.dirname(vscode.workspace.asRelativePath(uri));
      if (folder !== ".") file.description = folder;
      file.canResolveChildren = true;
      this.controller.items.add(file);
    }
    return file;
  }

  private async load(file: vscode.TestItem): Promise<Map<vscode.TestItem, Check>> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(file.id));
    await this.languages.settle(document);
    return this.update(document);
  }

  private async update(document: vscode.TextDocument): Promise<Map<vscode.TestItem, Check>> {
    const listed = isGrammarDocument(document) && HAS_CHECK.test(document.getText());
    const checks = listed ? await this.server.execute("prestar.checks", document, {}) : [];
    const items = new Map<vscode.TestItem, Check>();
    if (checks.length === 0) {
      this.controller.items.delete(document.uri.toString());
      return items;
    }
    const file = this.fileItem(document.uri);
    const occurrences = new Map<string, number>();
    for (const check of checks) {
      // Named by its text, so that a result stays with its check when lines move.
      const occurrence = (occurrences.get(check.label) ?? 0) + 1;
      occurrences.set(check.label, occurrence);
      const id = `${encodeURIComponent(check.label)} ${String(occurrence)}`;
      const item = file.children.get(id) ?? this.controller.createTestItem(id, plain(check.label), document.uri);
      item.range = toRange(check.range);
      items.set(item, check);
    }
    file.children.replace([...items.keys()]);
    return items;
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const included = new Set(request.include ?? [...this.controller.items].map(([, file]) => file));
    const excluded = new Set(request.exclude);
    for (const file of new Set([...included].map((item) => item.parent ?? item))) {
      if (token.isCancellationRequested || excluded.has(file)) continue;
      try {
        for (const [item, check] of await this.load(file)) {
          if ((included.has(file) || included.has(item)) && !excluded.has(item)) report(run, item, check);
        }
      } catch (failure) {
        run.errored(file, new vscode.TestMessage(describe(failure)));
      }
    }
    run.end();
  }
}

function isTurnedOff(file: vscode.Uri): boolean {
  const format = formatOf(file.path);
  return format !== undefined && !isOn(format);
}

function report(run: vscode.TestRun, item: vscode.TestItem, check: Check): void {
  run.appendOutput(`${check.status}: ${item.label}\r\n`, undefined, item);
  if (check.status === "passed") run.passed(item);
  else if (check.status === "failed") run.failed(item, new vscode.TestMessage(check.message));
  else run.errored(item, new vscode.TestMessage(check.message));
}
