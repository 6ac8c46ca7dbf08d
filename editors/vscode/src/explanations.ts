// The code of each diagnostic is a link to the manual's section on it. Such a link can open a document, but run no command.
import * as vscode from "vscode";
import { isGrammarDocument } from "./grammars";
import type { Server } from "./server";

const SCHEME = "prestar-explain";
const COLUMNS = 80;

export function linkExplanations(server: Server): vscode.Disposable {
  server.linkCode = (code) => vscode.Uri.from({ scheme: SCHEME, path: `/${code}` });
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent(uri) {
      // Each command of the server is about a document, though this answer is the same for all.
      const grammar = vscode.workspace.textDocuments.find(isGrammarDocument);
      if (!grammar) return "Open a grammar first.";
      const question = { view: "explain", code: uri.path.slice(1), text: true, columns: COLUMNS } as const;
      const { lines = [] } = await server.execute("prestar.workbench", grammar, question);
      return `${lines.join("\n")}\n`;
    },
  });
}
