// Gives the grammars that are not in our language what that language has from package.json: menus, and safe typing.
import * as vscode from "vscode";
import type { Format } from "./formats";
import { otherFormat, watchGrammars } from "./grammars";

/** Their URIs, for the menus and for the key binding that keeps Enter from taking a suggestion. */
const CONTEXT_KEY = "prestar.otherGrammars";
const PLAIN_TEXT = "plaintext";
const COPY_NO_INDENTATION: vscode.OnEnterRule = {
  beforeText: /^/,
  action: { indentAction: vscode.IndentAction.None, removeText: Number.MAX_SAFE_INTEGER },
};

export function supportOtherFormats(): vscode.Disposable {
  return vscode.Disposable.from(listInContext(), configurePlainText());
}

function listInContext(): vscode.Disposable {
  const listed = new Set<vscode.TextDocument>();
  function list(document: vscode.TextDocument, isGrammar: boolean): void {
    if (listed.has(document) === isGrammar) return;
    if (isGrammar) listed.add(document);
    else listed.delete(document);
    void vscode.commands.executeCommand("setContext", CONTEXT_KEY, [...listed].map(({ uri }) => uri));
  }
  return vscode.Disposable.from(
    watchGrammars((document) => list(document, otherFormat(document) !== undefined)),
    vscode.workspace.onDidCloseTextDocument((document) => list(document, false)),
  );
}

/** VS Code has no typing rules for one document, so all plain text has a grammar's while that grammar is active. */
function configurePlainText(): vscode.Disposable {
  let current: Format | undefined;
  let configuration: vscode.Disposable | undefined;
  function follow(): void {
    const document = vscode.window.activeTextEditor?.document;
    const format = document?.languageId === PLAIN_TEXT ? otherFormat(document) : undefined;
    if (format === current) return;
    current = format;
    configuration?.dispose();
    configuration = format && vscode.languages.setLanguageConfiguration(PLAIN_TEXT, typingRules(format));
  }
  return vscode.Disposable.from(watchGrammars(follow), vscode.window.onDidChangeActiveTextEditor(follow), {
    dispose: () => void configuration?.dispose(),
  });
}

function typingRules({ comments, isFreeForm }: Format): vscode.LanguageConfiguration {
  // A bracket may be a terminal, and an indented line may go on with the rule above it.
  return { comments, brackets: [], autoClosingPairs: [], onEnterRules: isFreeForm ? [] : [COPY_NO_INDENTATION] };
}
