// The panel beside the editor that draws what is under the cursor. webview/preview.ts is its other side.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { isGrammarDocument } from "./grammars";
import { describe } from "./messages";
import type { FromWebview, Preview, ToWebview } from "./protocol";
import { toRange } from "./range";
import type { Server } from "./server";

const DELAY_MS = 80;
const PLACEHOLDER = "Put the cursor on a rule to see its diagram, or on a sample to see its tree.";

export class PreviewPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private editor?: vscode.TextEditor;
  private shown?: { document: vscode.TextDocument; rules: Preview["rules"] };
  private timer?: NodeJS.Timeout;
  /** Counts updates, so that a late answer never replaces a newer one. */
  private latest = 0;

  constructor(
    private readonly server: Server,
    private readonly extensionPath: string,
  ) {}

  open(editor: vscode.TextEditor): void {
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel();
    this.follow(editor);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "prestar.preview",
      "Grammar Preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [] },
    );
    panel.webview.html = page(this.extensionPath);
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message)),
      vscode.window.onDidChangeActiveTextEditor(this.follow),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.editor?.document) this.follow(this.editor);
      }),
      this.server.onDidStart(() => this.follow(this.editor)),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      clearTimeout(this.timer);
      this.panel = this.editor = this.shown = undefined;
    });
    return panel;
  }

  private readonly follow = (editor: vscode.TextEditor | undefined): void => {
    if (!editor || !isGrammarDocument(editor.document)) return;
    this.editor = editor;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(editor), DELAY_MS);
  };

  private async update({ document, selection }: vscode.TextEditor): Promise<void> {
    const update = ++this.latest;
    const position = { line: selection.active.line, character: selection.active.character };
    const preview = await this.server
      .execute("prestar.preview", document, { position })
      .catch((failure: unknown) => note(describe(failure)));
    // Between rules the last picture stays.
    if (update !== this.latest || (preview === null && this.shown?.document === document)) return;
    const { rules, ...content } = preview ?? note(PLACEHOLDER);
    this.shown = { document, rules };
    await this.panel?.webview.postMessage(content satisfies ToWebview);
  }

  private async receive(message: FromWebview): Promise<void> {
    if (message.kind === "ready") {
      // The page starts empty, and does so again each time that the panel comes back into view.
      this.shown = undefined;
      this.follow(this.editor);
    } else if (this.shown) {
      const head = new Map(Object.entries(this.shown.rules)).get(message.variable);
      const viewColumn = this.editor?.viewColumn ?? vscode.ViewColumn.One;
      if (head) await vscode.window.showTextDocument(this.shown.document.uri, { viewColumn, selection: toRange(head) });
    }
  }
}

function note(text: string): Preview {
  return { title: "", pictures: [], text, rules: {} };
}

/** The style and the script are inline, so the page may load nothing at all. */
function page(extensionPath: string): string {
  const nonce = randomUUID();
  const asset = (name: string): string => readFileSync(join(extensionPath, name), "utf8");
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; base-uri 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
  <style nonce="${nonce}">${asset("preview.css")}</style>
</head>
<body>
  <script nonce="${nonce}">${asset("preview.js")}</script>
</body>
</html>`;
}
