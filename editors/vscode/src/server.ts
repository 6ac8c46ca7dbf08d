// The server's life: started for the first grammar, restarted on request, and explained when it fails.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { GrammarClient } from "./client";
import { FORMATS_SETTING, isGrammarDocument, watchGrammars } from "./grammars";
import { LastingCommands } from "./lastingCommands";
import { describe, plain } from "./messages";
import { findProgram, PATH_SETTING } from "./program";
import type { Commands } from "./protocol";

const STOPPED = "The prestar server stopped unexpectedly. Restart it; the log may show the cause.";
const CONTENT_MODIFIED: number = lsp.LSPErrorCodes.ContentModified;

export type State = "starting" | "running" | "stopped";

/** Lets the caller of a slow command cancel it, and hear how far it has got. */
export interface Watcher {
  token: vscode.CancellationToken;
  report?: (message: string, percentage: number) => void;
}

type Redirection = (argument: { uri?: string; code?: string }) => unknown;

export class Server {
  private readonly log = vscode.window.createOutputChannel("prestar", { log: true });
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private readonly stateChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChanged.event;
  state: State = "starting";
  /** Where the code of a diagnostic links to. */
  linkCode?: (code: string) => vscode.Uri;
  private readonly redirections = new Map<string, Redirection>();
  private readonly offered = new LastingCommands();
  /** Unset until a grammar is opened. Resolves to `undefined` if the start failed. */
  private client?: Promise<lsp.LanguageClient | undefined>;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.started,
      this.stateChanged,
      this.offered,
      vscode.workspace.onDidChangeConfiguration((change) => {
        // A client's selector is fixed, so other formats need another client.
        const needsRestart = [PATH_SETTING, FORMATS_SETTING].some((setting) => change.affectsConfiguration(setting));
        if (this.client && needsRestart) void this.restart();
        else if (change.affectsConfiguration("prestar")) void this.sendSettings();
      }),
      watchGrammars((document) => {
        if (!this.client && isGrammarDocument(document)) this.client = this.start();
      }),
    );
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    document: vscode.TextDocument,
    argument: Commands[Name]["argument"],
    watcher?: Watcher,
  ): Promise<Commands[Name]["result"]> {
    const client = await this.client;
    if (!client?.isRunning()) throw new Error('The prestar server is not running. Run "prestar: Restart Server".');
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    const { token = new vscode.CancellationTokenSource().token, report } = watcher ?? {};
    for (;;) {
      const workDoneToken = report && randomUUID();
      const progress = workDoneToken && client.onProgress(lsp.WorkDoneProgress.type, workDoneToken, (value) => {
        if (value.kind === "report") report(value.message ?? "", value.percentage ?? 0);
      });
      try {
        const params = { command, arguments: [{ uri, ...argument }], workDoneToken };
        return await client.sendRequest(lsp.ExecuteCommandRequest.method, params, token);
      } catch (failure) {
        // An edit overtook the request, so it is asked again of the new text.
        const isOvertaken = failure instanceof lsp.ResponseError && failure.code === CONTENT_MODIFIED;
        if (!isOvertaken || token.isCancellationRequested) throw failure;
      } finally {
        progress?.dispose();
      }
    }
  }

  /** Runs `handler` when a code lens or a code action names this command of the server's. */
  redirect(command: string, handler: Redirection): void {
    this.redirections.set(command, handler);
  }

  showLog(): void {
    this.log.show();
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    try {
      await (await this.client)?.dispose();
    } catch (failure) {
      this.log.warn(`The server did not stop cleanly: ${describe(failure)}`);
    }
  }

  private enter(state: State): void {
    this.state = state;
    this.stateChanged.fire();
  }

  private async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: { prestar: settings() } });
  }

  private async start(): Promise<lsp.LanguageClient | undefined> {
    this.enter("starting");
    try {
      const client = this.createClient(await findProgram(this.context.extensionPath));
      await client.start().catch(() => Promise.reject(new Error(STOPPED)));
      client.narrowFormatting();
      this.enter("running");
      this.started.fire();
      return client;
    } catch (failure) {
      void this.explain(describe(failure));
      return undefined;
    }
  }

  private createClient(command: string): GrammarClient {
    // Not in the workspace, where Windows would look for the program first.
    const executable = { command, args: ["lsp", "--stdio"], options: { cwd: this.context.extensionPath } };
    const client = new GrammarClient(executable, {
      outputChannel: this.log,
      initializationOptions: settings,
      initializationFailedHandler: () => false,
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          for (const diagnostic of diagnostics) {
            const { code } = diagnostic;
            if (typeof code === "string" && this.linkCode) diagnostic.code = { value: code, target: this.linkCode(code) };
          }
          next(uri, diagnostics);
        },
        provideCodeActions: async (document, range, context, token, next) =>
          this.offered.bind(await next(document, range, context, token)),
        provideCodeLenses: async (document, token, next) => this.offered.bind(await next(document, token)),
        executeCommand: (command, args, next): unknown => {
          const handler = this.redirections.get(command);
          return handler ? handler((args[0] ?? {}) as object) : next(command, args);
        },
      },
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue }),
        closed: () => {
          void this.explain(STOPPED);
          return { action: lsp.CloseAction.DoNotRestart };
        },
      },
    });
    client.onNotification(lsp.ShowMessageNotification.type, showMessage);
    return client;
  }

  private async explain(message: string): Promise<void> {
    this.enter("stopped");
    this.log.error(message);
    const other = message === STOPPED ? "Show Log" : "Open Settings";
    const choice = await vscode.window.showErrorMessage(message, "Restart Server", other);
    if (choice === "Restart Server") await this.restart();
    if (choice === "Show Log") this.log.show();
    if (choice === "Open Settings") await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("prestar");
}

function showMessage({ type, message }: lsp.ShowMessageParams): void {
  // Without a button, VS Code cuts the message off after one line.
  const shown = [plain(message), "Close"] as const;
  if (type === lsp.MessageType.Error) void vscode.window.showErrorMessage(...shown);
  else if (type === lsp.MessageType.Warning) void vscode.window.showWarningMessage(...shown);
  else void vscode.window.showInformationMessage(...shown);
}
