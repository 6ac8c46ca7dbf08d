// The commands that make a file: a new grammar, a normal form, a picture.
import * as vscode from "vscode";
import { columnBeside, nameOf } from "./grammars";
import { plain } from "./messages";
import { LANGUAGE } from "./protocol";
import type { Server } from "./server";

const FIRST_GRAMMAR = `# Sums of digits. Change a rule, and the samples are checked again.
Sum   -> Sum "+" Digit | Digit
Digit -> "0" | "1" | "2"

%accept "1 + 2"
%reject "1 +"
`;

export async function newGrammar(viewColumn?: vscode.ViewColumn): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content: FIRST_GRAMMAR });
  await vscode.window.showTextDocument(document, viewColumn);
}

/** Without a form, it asks for one. */
export async function openNormalForm(server: Server, editor: vscode.TextEditor, form?: string): Promise<void> {
  const to = form ?? (await chooseForm(server, editor.document));
  if (to === undefined) return;
  const progress = { location: vscode.ProgressLocation.Window, title: "Transforming the grammar" };
  const result = await vscode.window.withProgress(progress, () => server.execute("prestar.transform", editor.document, { to }));
  if (Array.isArray(result)) return;
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content: result.text });
  await vscode.window.showTextDocument(document, columnBeside(editor));
  // The file itself still has its comments, so their loss is no news.
  const notes = result.notes.filter((note) => note !== "the result drops comments");
  if (notes.length > 0) void vscode.window.showInformationMessage(plain(`Note that ${notes.join("; ")}.`));
}

async function chooseForm(server: Server, document: vscode.TextDocument): Promise<string | undefined> {
  const forms = await server.execute("prestar.transform", document, {});
  const items = Array.isArray(forms) ? forms.map(({ name, title }) => ({ label: title, description: name })) : [];
  const options = { placeHolder: "Select a normal form. It opens beside the file.", matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.description;
}

export async function savePicture(grammar: vscode.TextDocument, name: string, svg: string): Promise<void> {
  const stem = `${nameOf(grammar.uri).replace(/\.[^.]*$/, "")}-${name}`.replace(/[^\p{L}\p{N}_]+/gu, "-").slice(0, 80);
  const folder = grammar.isUntitled ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(grammar.uri, "..");
  const defaultUri = folder && vscode.Uri.joinPath(folder, `${stem.replace(/-$/, "")}.svg`);
  const file = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
  if (file) await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(svg));
}
