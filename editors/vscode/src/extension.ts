// The extension's entry point. The server starts with the first grammar, not with the extension.
import * as vscode from "vscode";
import { isGrammarDocument } from "./grammars";
import { openAsGrammar } from "./jflap";
import { watchLanguages } from "./language";
import { supportOtherFormats } from "./otherFormats";
import { PreviewPanel } from "./preview";
import { Server } from "./server";
import { TestExplorer } from "./testExplorer";
import { testWord } from "./testWord";
import { reportFailure } from "./messages";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const preview = new PreviewPanel(server, context.extensionPath);
  const languages = watchLanguages(context);
  context.subscriptions.push(
    preview,
    new TestExplorer(server, languages),
    supportOtherFormats(),
    vscode.commands.registerCommand("prestar.editor.restartServer", () => server.restart()),
    vscode.commands.registerCommand("prestar.editor.openAsGrammar", (file?: vscode.Uri) =>
      openAsGrammar(context.extensionPath, file).catch(reportFailure),
    ),
    grammarCommand("prestar.editor.testWord", (editor) => testWord(server, editor)),
    grammarCommand("prestar.editor.openPreview", (editor) => preview.open(editor)),
    grammarCommand("prestar.editor.findAmbiguity", (editor) => server.execute("prestar.findAmbiguity", editor.document, {})),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function grammarCommand(id: string, run: (editor: vscode.TextEditor) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    const editor = vscode.window.activeTextEditor;
    try {
      if (!editor || !isGrammarDocument(editor.document)) throw new Error("Open a grammar first.");
      await run(editor);
    } catch (failure) {
      reportFailure(failure);
    }
  });
}
