// "Compare with…": the choice of the other file.
import * as vscode from "vscode";
import { isGrammar } from "./detect";
import { FORMATS } from "./formats";
import { firstLines, isGrammarDocument, nameOf } from "./grammars";
import { plain } from "./messages";
import type { OtherFile } from "./protocol";

const MAX_FILES = 200;
const EXTENSIONS = ["cfg", "pcfg", "jff", ...FORMATS.flatMap(({ extensions }) => extensions)];

export interface Other {
  name: string;
  uri: vscode.Uri;
  read(): Promise<OtherFile>;
}

interface Choice extends vscode.QuickPickItem {
  /** Without one, a dialog asks. */
  other?: Other;
}

export async function chooseOther(document: vscode.TextDocument): Promise<Other | undefined> {
  const title = `Compare ${plain(nameOf(document.uri))} with`;
  const choice = await vscode.window.showQuickPick(choices(document), {
    title,
    placeHolder: "Select a grammar",
    matchOnDescription: true,
  });
  if (!choice || choice.other) return choice?.other;
  const [uri] = (await vscode.window.showOpenDialog({ title, filters: { Grammars: EXTENSIONS, "All files": ["*"] } })) ?? [];
  return uri && current(uri);
}

async function choices(document: vscode.TextDocument): Promise<Choice[]> {
  const open = vscode.workspace.textDocuments.filter(isGrammarDocument).map(({ uri }) => uri);
  const settings = vscode.workspace.textDocuments.filter(
    (each) => each.uri.path.endsWith(".cfg") && !isGrammar(firstLines(each)),
  );
  const found = await vscode.workspace
    .findFiles(`**/*.{${EXTENSIONS.join(",")}}`, undefined, MAX_FILES)
    .then(undefined, () => []);
  const uris = new Map([...open, ...found.sort((a, b) => a.path.localeCompare(b.path))].map((uri) => [uri.toString(), uri]));
  for (const { uri } of [document, ...settings.filter((each) => !isGrammarDocument(each))]) uris.delete(uri.toString());
  const files = [...uris.values()].map((uri) => ({
    label: plain(nameOf(uri)),
    description: plain(vscode.workspace.asRelativePath(uri).replace(/\/?[^/]*$/, "")),
    other: current(uri),
  }));
  const asSaved = document.isUntitled ? [] : [{ label: "This file as it is saved", other: saved(document) }];
  return [...files, ...asSaved, { label: "Browse…" }];
}

function current(uri: vscode.Uri): Other {
  async function read(): Promise<OtherFile> {
    const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
    if (!open && uri.scheme === "untitled") throw new Error(`${nameOf(uri)} was closed.`);
    return { uri: uri.toString(), text: open?.getText() ?? (await onDisk(uri)), language: open?.languageId ?? "" };
  }
  return { name: nameOf(uri), uri, read };
}

function saved({ uri, languageId }: vscode.TextDocument): Other {
  const name = `saved ${nameOf(uri)}`;
  // The server names a file after the end of its URI.
  const named = vscode.Uri.joinPath(uri, "..", name).toString();
  return { name, uri, read: async () => ({ uri: named, text: await onDisk(uri), language: languageId }) };
}

/** What is not UTF-8 is read as the editor would read it, and so as the grammar that it is compared with. */
async function onDisk(uri: vscode.Uri): Promise<string> {
  const bytes = await vscode.workspace.fs.readFile(uri);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return (await vscode.workspace.openTextDocument(uri)).getText();
  }
}
