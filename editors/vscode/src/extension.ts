// The extension's entry point. The server starts with the first grammar, not with the extension.
import * as vscode from "vscode";
import type { Inputs, Tab } from "./channel";
import { linkExplanations } from "./explanations";
import { grammarInView } from "./grammars";
import { openAsGrammar } from "./jflap";
import { watchLanguages } from "./language";
import { reportFailure } from "./messages";
import { newGrammar, openNormalForm } from "./newFiles";
import { supportOtherFormats } from "./otherFormats";
import { Server } from "./server";
import { showStatus } from "./status";
import { TestExplorer } from "./testExplorer";
import { showVerdict, testWord } from "./testWord";
import { VIEW_TYPE, Workbench } from "./workbench";

type GrammarCommand = (editor: vscode.TextEditor, argument: Partial<Inputs>) => unknown;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const workbench = new Workbench(server, context.extensionPath);
  const languages = watchLanguages(context);
  const show =
    (tab: Tab, inputs?: Partial<Inputs>): GrammarCommand =>
    (editor) =>
      workbench.open(editor, { tab, inputs, focus: false });
  const explain = (code: unknown): void =>
    workbench.open(grammarInView(), {
      tab: "codes",
      inputs: { code: typeof code === "string" ? code : undefined },
      focus: false,
    });

  // These come from code lenses and code actions. The server would answer them in one line.
  server.redirect("prestar.showSummary", inGrammar(show("overview")));
  server.redirect("prestar.findAmbiguity", inGrammar(show("ambiguity")));
  server.redirect(
    "prestar.showVerdict",
    inGrammar((editor, word) => showVerdict(server, workbench, editor, word)),
  );
  server.redirect(
    "prestar.transform",
    inGrammar((editor) => openNormalForm(server, editor)),
  );
  server.redirect("prestar.workbench", ({ code }) => explain(code));

  const commands: Record<string, (argument: never) => unknown> = {
    // From the walkthrough it opens to the side, so that the steps stay in view.
    newGrammar: (isBeside?: unknown) => newGrammar(isBeside === true ? vscode.ViewColumn.Beside : undefined),
    openWorkbench: (tab?: unknown) => workbench.open(grammarInView(), { tab: tab === "word" ? tab : undefined, focus: true }),
    openPreview: inGrammar(show("diagrams", { scope: "cursor" })),
    testWord: inGrammar((editor) => testWord(server, workbench, editor)),
    findAmbiguity: inGrammar(show("ambiguity")),
    compare: inGrammar((editor) => workbench.compare(editor)),
    openNormalForm: inGrammar((editor) => openNormalForm(server, editor)),
    explain,
    openAsGrammar: (file?: vscode.Uri) => openAsGrammar(context.extensionPath, file).catch(reportFailure),
    restartServer: () => server.restart(),
    showLog: () => server.showLog(),
  };
  context.subscriptions.push(
    workbench,
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, workbench),
    new TestExplorer(server, languages),
    supportOtherFormats(),
    showStatus(server),
    linkExplanations(server),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`prestar.editor.${name}`, run)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function inGrammar(run: GrammarCommand): (argument?: Partial<Inputs> & { uri?: string }) => Promise<void> {
  return async (argument) => {
    // A code lens names its document, which need not be the active one.
    const named = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === argument?.uri);
    const editor = named ?? grammarInView();
    try {
      if (!editor) throw new Error("Open a grammar first.");
      await run(editor, argument ?? {});
    } catch (failure) {
      reportFailure(failure);
    }
  };
}
