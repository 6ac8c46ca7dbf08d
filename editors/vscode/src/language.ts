// Switches the .cfg files and untitled documents that are grammars to our language, never over the user's own choice.
import * as vscode from "vscode";
import { isGrammar, isSurelyGrammar } from "./detect";
import { firstLines } from "./grammars";
import { reportFailure } from "./messages";
import { LANGUAGE } from "./protocol";

const CHOSEN_KEY = "filesWithChosenLanguage";

export interface Languages {
  /** Resolves once the document has the language that it should have. */
  settle(document: vscode.TextDocument): Promise<void>;
}

export function watchLanguages(context: vscode.ExtensionContext): Languages {
  // Stored, because VS Code restores a chosen language after a reload without saying that it was chosen.
  const chosen = new Set(context.workspaceState.get<string[]>(CHOSEN_KEY, []));
  const languageBefore = new WeakMap<vscode.TextDocument, string>();
  /** An untitled document that is plain text again was made so by the user. */
  const hadLanguage = new WeakSet<vscode.TextDocument>();

  async function settle(document: vscode.TextDocument): Promise<void> {
    if (document.languageId !== "plaintext") hadLanguage.add(document);
    if (document.isUntitled && !hadLanguage.has(document) && !/\.\w+$/.test(document.uri.path)) {
      if (isSurelyGrammar(firstLines(document))) await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
      return;
    }
    if (document.languageId === LANGUAGE || !isCfg(document) || chosen.has(document.uri.toString())) return;
    if (isGrammar(firstLines(document)) && !hasAssociation(document)) {
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }

  function opened(document: vscode.TextDocument): void {
    // A change of language arrives as a second opening of the same document.
    // From plain text it is VS Code's own doing, while it loads the languages.
    const before = languageBefore.get(document) ?? "plaintext";
    languageBefore.set(document, document.languageId);
    if (before !== "plaintext" && isCfg(document)) {
      if (document.languageId === LANGUAGE) chosen.delete(document.uri.toString());
      else if (!hasAssociation(document)) chosen.add(document.uri.toString());
      void context.workspaceState.update(CHOSEN_KEY, [...chosen]);
    }
    settle(document).catch(reportFailure);
  }

  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidChangeTextDocument(({ document }) => settle(document).catch(reportFailure)),
  );
  vscode.workspace.textDocuments.forEach(opened);
  return { settle };
}

function isCfg(document: vscode.TextDocument): boolean {
  return document.uri.path.endsWith(".cfg");
}

function hasAssociation(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files", document).get<object>("associations", {});
  return Object.keys(associations).some(
    (glob) => vscode.languages.match({ pattern: glob.includes("/") ? glob : `**/${glob}` }, document) > 0,
  );
}
