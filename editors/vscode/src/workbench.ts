// The panel beside the editor that shows every answer about a grammar. webview/ is its other side.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import type { FromWebview, Inputs, Tab, ToWebview } from "./channel";
import { chooseOther, type Other } from "./compare";
import { columnBeside, grammarInView, isGrammarDocument, nameOf } from "./grammars";
import { GroupLock } from "./groupLock";
import { describe, reportFailure } from "./messages";
import { newGrammar, openNormalForm, savePicture } from "./newFiles";
import type { Page, Question } from "./page";
import type { Server, Watcher } from "./server";

export const VIEW_TYPE = "prestar.workbench";
const DELAY_MS = 80;

export class Workbench implements vscode.Disposable, vscode.WebviewPanelSerializer {
  private panel?: vscode.WebviewPanel;
  private editor?: vscode.TextEditor;
  /** For each grammar, the file that it is compared with. */
  private readonly others = new WeakMap<vscode.TextDocument, Other>();
  private readonly running = new Map<number, vscode.CancellationTokenSource>();
  /** These count changes, so that the page can tell which of its answers are old. */
  private readonly changes = { text: 0, cursor: 0, other: 0 };
  private timer?: NodeJS.Timeout;
  /** The page loads anew each time that the panel comes into view, and hears nothing until then. */
  private isReady = false;
  private readonly lock = new GroupLock();
  private waiting?: ToWebview;

  constructor(
    private readonly server: Server,
    private readonly extensionPath: string,
  ) {}

  /** Without a tab, it shows the one that it showed last. */
  open(editor: vscode.TextEditor | undefined, view: { tab?: Tab; inputs?: Partial<Inputs>; focus: boolean }): void {
    if (editor && isGrammarDocument(editor.document)) this.editor = editor;
    this.waiting = { kind: "show", ...view };
    if (this.panel) this.panel.reveal(undefined, !view.focus);
    else this.panel = this.createPanel(view.focus);
    this.announce();
  }

  async compare(editor: vscode.TextEditor): Promise<void> {
    const other = await chooseOther(editor.document);
    if (!other) return;
    this.others.set(editor.document, other);
    this.changes.other++;
    this.open(editor, { tab: "compare", focus: false });
  }

  dispose(): void {
    this.panel?.dispose();
    this.lock.dispose();
  }

  /** VS Code brings the panel back with its window. */
  deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    this.panel?.dispose();
    this.panel = this.adopt(panel, false);
    this.followInView();
    return Promise.resolve();
  }

  private createPanel(focus: boolean): vscode.WebviewPanel {
    const place = { viewColumn: columnBeside(this.editor), preserveFocus: !focus };
    return this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Workbench", place, { enableFindWidget: true }), focus);
  }

  private adopt(panel: vscode.WebviewPanel, wantsLock: boolean): vscode.WebviewPanel {
    this.lock.watch(panel, wantsLock);
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [] };
    panel.iconPath = vscode.Uri.file(join(this.extensionPath, "media", "icon.png"));
    panel.webview.html = html(this.extensionPath);
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message).catch(reportFailure)),
      panel.onDidChangeViewState(() => {
        if (!panel.visible) this.forgetPage();
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      // A .cfg file gets its language, and is opened anew, only after it has become the active one.
      vscode.workspace.onDidOpenTextDocument(() => this.followInView()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.followInView()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.changed(document);
      }),
      vscode.workspace.onDidSaveTextDocument((document) => {
        if (document.uri.toString() === this.other?.uri.toString()) this.note("other");
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.editor?.document) this.note("text");
      }),
      this.server.onDidStart(() => this.note("text")),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.forgetPage();
      this.panel = this.editor = undefined;
    });
    return panel;
  }

  private get other(): Other | undefined {
    return this.editor && this.others.get(this.editor.document);
  }

  private forgetPage(): void {
    this.isReady = false;
    for (const request of this.running.values()) request.cancel();
    this.running.clear();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isGrammarDocument(editor.document)) return;
    if (editor.document !== this.editor?.document) this.changes.text++;
    this.editor = editor;
    this.note("cursor");
  }

  private followInView(): void {
    const hasSubject = this.editor !== undefined && !this.editor.document.isClosed;
    this.follow(hasSubject ? vscode.window.activeTextEditor : grammarInView());
  }

  private changed(document: vscode.TextDocument): void {
    if (document === this.editor?.document) this.note("text");
    else if (document.uri.toString() === this.other?.uri.toString()) this.note("other");
  }

  private note(change: keyof Workbench["changes"]): void {
    this.changes[change]++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.announce(), DELAY_MS);
  }

  /** Tells the page which grammar it is about. The page then asks for what it lacks. */
  private announce(): void {
    if (!this.panel || !this.isReady) return;
    if (this.editor?.document.isClosed) this.editor = undefined;
    const { editor, other, changes } = this;
    this.panel.title = editor ? `Workbench: ${nameOf(editor.document.uri)}` : "Workbench";
    const subject = editor && {
      uri: editor.document.uri.toString(),
      version: changes.text,
      cursor: changes.cursor,
      other: other && { name: other.name, version: changes.other },
    };
    this.send({ kind: "subject", subject });
    if (this.waiting) this.send(this.waiting);
    this.waiting = undefined;
  }

  private send(message: ToWebview): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromWebview): Promise<void> {
    if (message.kind === "ready") {
      this.forgetPage();
      this.isReady = true;
      this.lock.giveUp();
      this.announce();
      return;
    }
    if (message.kind === "newGrammar") return newGrammar(vscode.ViewColumn.One);
    if (message.kind === "cancel") return this.running.get(message.id)?.cancel();
    const { editor } = this;
    if (!editor) return;
    switch (message.kind) {
      case "ask":
        return this.answer(editor, message.id, message.question);
      case "reveal": {
        const place = new vscode.Position(message.line, message.character);
        const viewColumn = editor.viewColumn ?? vscode.ViewColumn.One;
        await vscode.window.showTextDocument(editor.document, { viewColumn, selection: new vscode.Range(place, place) });
        return;
      }
      case "keep":
        await this.server.execute("prestar.keepWord", editor.document, message.question);
        return;
      case "transform":
        return openNormalForm(this.server, editor, message.form);
      case "save":
        return savePicture(editor.document, message.name, message.svg);
      case "saveAll": {
        const { sections } = await this.page(editor, { ...message.question, joined: true });
        const picture = sections[0]?.blocks[0];
        if (picture?.kind === "picture") await savePicture(editor.document, picture.name, picture.svg);
        return;
      }
      case "chooseOther":
        return this.compare(editor);
    }
  }

  private async answer(editor: vscode.TextEditor, id: number, question: Question): Promise<void> {
    const request = new vscode.CancellationTokenSource();
    this.running.set(id, request);
    const report = (message: string, percentage: number): void => this.send({ kind: "progress", id, message, percentage });
    try {
      const page = await this.page(editor, question, { token: request.token, report });
      if (!request.token.isCancellationRequested) this.send({ kind: "page", id, page });
    } catch (failure) {
      if (!request.token.isCancellationRequested) this.send({ kind: "failure", id, message: describe(failure) });
    } finally {
      if (this.running.get(id) === request) this.running.delete(id);
      request.dispose();
    }
  }

  private async page(editor: vscode.TextEditor, question: Question, watcher?: Watcher): Promise<Page> {
    const { line, character } = editor.selection.active;
    const other = question.view === "compare" ? await this.other?.read() : undefined;
    return this.server.execute(
      "prestar.workbench",
      editor.document,
      { ...question, position: { line, character }, other },
      watcher,
    );
  }
}

/** The style and the script are inline, so the page may load nothing at all. */
function html(extensionPath: string): string {
  const nonce = randomUUID();
  const asset = (name: string): string => readFileSync(join(extensionPath, name), "utf8");
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; base-uri 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
  <style nonce="${nonce}">${asset("workbench.css")}</style>
</head>
<body>
  <script nonce="${nonce}">${asset("workbench.js")}</script>
</body>
</html>`;
}
