// Which documents are grammars: those of our language, and those of another format, whatever their language.
import * as vscode from "vscode";
import type { TextDocumentFilter } from "vscode-languageclient";
import { MAX_LINES, withoutComments } from "./detect";
import { type Format, formatOf, FORMATS, isForeign } from "./formats";
import { LANGUAGE } from "./protocol";

export const FORMATS_SETTING = "prestar.formats";
/** Not the old side of a diff, whose problems would be listed twice. */
const SCHEMES = ["file", "untitled", "vscode-notebook-cell"];

export function isOn(format: Format): boolean {
  return vscode.workspace.getConfiguration().get<Record<string, unknown> | null>(FORMATS_SETTING)?.[format.name] !== false;
}

/** The format of a grammar that is not in our language. */
export function otherFormat(document: vscode.TextDocument): Format | undefined {
  if (document.languageId === LANGUAGE || !SCHEMES.includes(document.uri.scheme)) return undefined;
  const format = formatOf(document.uri.path, document.languageId);
  return format && isOn(format) && !isForeign(format, withoutComments(firstLines(document))) ? format : undefined;
}

export function isGrammarDocument(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE || otherFormat(document) !== undefined;
}

export function nameOf(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

export function firstLines(document: vscode.TextDocument): string[] {
  return Array.from({ length: Math.min(document.lineCount, MAX_LINES) }, (_, line) => document.lineAt(line).text);
}

/** Selects our language, and those of the formats that are on. It cannot see what a file holds. */
export function selector(formats = FORMATS): TextDocumentFilter[] {
  const filters = formats.filter(isOn).flatMap(({ extensions, languages }) => [
    ...extensions.map((extension) => ({ pattern: `**/*.${extension}` })),
    ...languages.map((language) => ({ language })),
  ]);
  return SCHEMES.flatMap((scheme) => [{ language: LANGUAGE }, ...filters].map((filter) => ({ scheme, ...filter })));
}

/** Calls back whenever a document may have become a grammar, or have ceased to be one. */
export function watchGrammars(review: (document: vscode.TextDocument) => void): vscode.Disposable {
  vscode.workspace.textDocuments.forEach(review);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(review),
    vscode.workspace.onDidChangeTextDocument(({ document }) => review(document)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(FORMATS_SETTING)) vscode.workspace.textDocuments.forEach(review);
    }),
  );
}

/** The active grammar. While the workbench or the walkthrough has the focus, one that is in view. */
export function grammarInView(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return (activeTextEditor ? [activeTextEditor] : visibleTextEditors).find(({ document }) => isGrammarDocument(document));
}

/** VS Code's own "beside" is relative to what has the focus, and that may not be the grammar. */
export function columnBeside(editor: vscode.TextEditor | undefined): vscode.ViewColumn {
  const { Two, Three, Four, Beside } = vscode.ViewColumn;
  return [Two, Three, Four].find((column) => editor?.viewColumn !== undefined && column > editor.viewColumn) ?? Beside;
}
