// The language client, which keeps from the server the files that only have the name of a grammar.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { FORMATS } from "./formats";
import { isGrammarDocument, selector } from "./grammars";
import { LANGUAGE } from "./protocol";

export class GrammarClient extends lsp.LanguageClient {
  /** The URIs of the documents that the server has. */
  private readonly shared = new Set<string>();

  constructor(executable: lsp.Executable, options: lsp.LanguageClientOptions) {
    const middleware: lsp.Middleware = { ...options.middleware };
    super(LANGUAGE, "prestar", executable, { ...options, documentSelector: selector(), middleware });
    Object.assign(middleware, this.onlyGrammars());
  }

  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { workbench: true };
  }

  /** Logs without showing, so that one failure gives one message: ours. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  /** The server offers formatting for all documents or none, and VS Code would ask which of two formatters to use. */
  narrowFormatting(): void {
    const documentSelector = selector(FORMATS.filter(({ hasFormatter }) => hasFormatter));
    const whole = this.getFeature(lsp.DocumentFormattingRequest.method);
    const range = this.getFeature(lsp.DocumentRangeFormattingRequest.method);
    for (const formatting of [whole, range]) {
      formatting.clear();
      formatting.register({ id: LANGUAGE, registerOptions: { documentSelector } });
    }
  }

  private onlyGrammars(): lsp.Middleware {
    const key = (document: vscode.TextDocument): string => this.code2ProtocolConverter.asUri(document.uri);
    return {
      didOpen: async (document, next) => {
        if (!isGrammarDocument(document)) return;
        this.shared.add(key(document));
        await next(document);
      },
      didClose: async (document, next) => {
        if (this.shared.delete(key(document))) await next(document);
      },
      didChange: async (change, next) => {
        const { document } = change;
        const isShared = this.shared.has(key(document));
        if (isGrammarDocument(document)) await (isShared ? next(change) : this.sendOpen(document));
        else if (isShared) await this.sendClose(document);
      },
      sendRequest: (type, params, token, next) => {
        const uri = (params as { textDocument?: lsp.TextDocumentIdentifier } | undefined)?.textDocument?.uri;
        // Each request about a document may be answered by null.
        return uri === undefined || this.shared.has(uri) ? next(type, params, token) : Promise.resolve(null as never);
      },
    };
  }

  private async sendOpen(document: vscode.TextDocument): Promise<void> {
    await this.getFeature(lsp.DidOpenTextDocumentNotification.method).getProvider(document)?.send(document);
  }

  private async sendClose(document: vscode.TextDocument): Promise<void> {
    await this.getFeature(lsp.DidCloseTextDocumentNotification.method).getProvider(document)?.send(document);
  }
}
