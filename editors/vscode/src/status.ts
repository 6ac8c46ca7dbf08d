// The status bar's item: whether the server runs, and how the checks of the active grammar stand.
import * as vscode from "vscode";
import { grammarInView } from "./grammars";
import type { Check } from "./protocol";
import type { Server } from "./server";

const MENU = "prestar.editor.showMenu";
const DELAY_MS = 200;
const ENTRIES = [
  { label: "$(open-preview) Open Workbench", command: "prestar.editor.openWorkbench" },
  { label: "$(beaker) Test a Word", command: "prestar.editor.testWord" },
  { label: "$(book) Explain a Diagnostic Code", command: "prestar.editor.explain" },
  { label: "$(output) Show Log", command: "prestar.editor.showLog" },
  { label: "$(debug-restart) Restart Server", command: "prestar.editor.restartServer" },
];

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "prestar";
  item.command = MENU;
  let timer: NodeJS.Timeout | undefined;
  let request: vscode.CancellationTokenSource | undefined;

  function show(text: string, tooltip: string, isFailure = false): void {
    Object.assign(item, {
      text,
      tooltip,
      backgroundColor: isFailure ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined,
    });
    item.show();
  }

  async function update(): Promise<void> {
    request?.cancel();
    const document = grammarInView()?.document;
    if (!document) item.hide();
    else if (server.state === "starting") show("$(loading~spin) prestar", "The server is starting.");
    else if (server.state === "stopped") show("$(error) prestar", "The server is not running.", true);
    else await showChecks(document);
  }

  async function showChecks(document: vscode.TextDocument): Promise<void> {
    const { token } = (request = new vscode.CancellationTokenSource());
    const busy = setTimeout(() => show("$(loading~spin) prestar", "The samples and assertions are being checked."), 3 * DELAY_MS);
    token.onCancellationRequested(() => clearTimeout(busy));
    const checks = await server.execute("prestar.checks", document, {}, { token }).catch(() => []);
    clearTimeout(busy);
    if (!token.isCancellationRequested) show(...summary(checks));
  }

  function updateSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void update(), DELAY_MS);
  }

  updateSoon();
  return vscode.Disposable.from(
    item,
    server.onDidChangeState(updateSoon),
    vscode.window.onDidChangeActiveTextEditor(updateSoon),
    vscode.workspace.onDidOpenTextDocument(updateSoon),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === grammarInView()?.document) updateSoon();
    }),
    vscode.commands.registerCommand(MENU, async () => {
      const entry = await vscode.window.showQuickPick(ENTRIES, { title: "prestar" });
      if (entry) await vscode.commands.executeCommand(entry.command);
    }),
    { dispose: () => clearTimeout(timer) },
  );
}

function summary(checks: readonly Check[]): [text: string, tooltip: string] {
  if (checks.length === 0) return ["prestar", "The server is running. This grammar has no samples or assertions."];
  const count = (status: Check["status"]): number => checks.filter((check) => check.status === status).length;
  const [passed, failed, undecided] = [count("passed"), count("failed"), count("undecided")];
  const icon = failed > 0 ? "close" : undecided > 0 ? "question" : "check";
  return [
    `prestar $(${icon}) ${String(passed)}/${String(checks.length)}`,
    `Samples and assertions: ${String(passed)} passed, ${String(failed)} failed, ${String(undecided)} undecided.`,
  ];
}
