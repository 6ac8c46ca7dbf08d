// The server's life: started for the first grammar, restarted on request, and explained when it fails.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { describe, plain } from "./messages";
import { findProgram, PATH_SETTING } from "./program";
import { type Commands, LANGUAGE } from "./protocol";

const STOPPED = "The prestar server stopped unexpectedly. Restart it; the log may show the cause.";
const CONTENT_MODIFIED: number = lsp.LSPErrorCodes.ContentModified;

/** Logs its errors without showing them, so that one failure gives one message: ours. */
class QuietClient extends lsp.LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server {
  private readonly log = vscode.window.createOutputChannel("prestar", { log: true });
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  /** Unset until a grammar is opened. Resolves to `undefined` if the start failed. */
  private client?: Promise<lsp.LanguageClient | undefined>;

  constructor(private readonly context: vscode.ExtensionContext) {
    const startFor = (document: vscode.TextDocument): void => {
      if (document.languageId === LANGUAGE) this.client ??= this.start();
    };
    context.subscriptions.push(
      this.log,
      this.started,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (this.client && change.affectsConfiguration(PATH_SETTING)) void this.restart();
        else if (change.affectsConfiguration("prestar")) void this.sendSettings();
      }),
    );
    vscode.workspace.textDocuments.forEach(startFor);
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    document: vscode.TextDocument,
    argument: Commands[Name]["argument"],
  ): Promise<Commands[Name]["result"]> {
    const client = await this.client;
    if (!client?.isRunning()) throw new Error('The prestar server is not running. Run "prestar: Restart Server".');
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    for (;;) {
      try {
        return await client.sendRequest(lsp.ExecuteCommandRequest.method, { command, arguments: [{ uri, ...argument }] });
      } catch (failure) {
        // An edit overtook the request, so it is asked again of the new text.
        const isOvertaken = failure instanceof lsp.ResponseError && failure.code === CONTENT_MODIFIED;
        if (!isOvertaken) throw failure;
      }
    }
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

  private async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: { prestar: settings() } });
  }

  private async start(): Promise<lsp.LanguageClient | undefined> {
    try {
      const client = this.createClient(await findProgram(this.context.extensionPath));
      await client.start().catch(() => Promise.reject(new Error(STOPPED)));
      this.started.fire();
      return client;
    } catch (failure) {
      void this.explain(describe(failure));
      return undefined;
    }
  }

  private createClient(command: string): lsp.LanguageClient {
    // Not in the workspace, where Windows would look for the program first.
    const executable = { command, args: ["lsp", "--stdio"], options: { cwd: this.context.extensionPath } };
    const client = new QuietClient(LANGUAGE, "prestar", executable, {
      // Not the old side of a diff, whose problems would be listed twice.
      documentSelector: ["file", "untitled", "vscode-notebook-cell"].map((scheme) => ({ scheme, language: LANGUAGE })),
      outputChannel: this.log,
      initializationOptions: settings,
      initializationFailedHandler: () => false,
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
