// "Open as Grammar": converts a JFLAP file, and shows the grammar in a new document.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { plain } from "./messages";
import { findProgram } from "./program";
import { LANGUAGE } from "./protocol";

export async function openAsGrammar(extensionPath: string, file = vscode.window.activeTextEditor?.document.uri): Promise<void> {
  if (file?.scheme !== "file" || !file.path.endsWith(".jff")) throw new Error("Open a JFLAP file (.jff) first.");
  if (vscode.workspace.textDocuments.some(({ uri, isDirty }) => isDirty && uri.toString() === file.toString())) {
    throw new Error("Save the JFLAP file first.");
  }
  const program = await findProgram(extensionPath);
  const progress = { location: vscode.ProgressLocation.Window, title: "Converting to a grammar" };
  const { stdout, stderr } = await vscode.window.withProgress(progress, () => convert(program, file, extensionPath));
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: LANGUAGE, content: stdout }));
  if (stderr.trim()) void vscode.window.showWarningMessage(plain(stderr.trim()));
}

async function convert(program: string, file: vscode.Uri, cwd: string): Promise<{ stdout: string; stderr: string }> {
  try {
    return await promisify(execFile)(program, ["convert", "--to", "cfg", file.fsPath], { cwd, maxBuffer: Infinity });
  } catch (failure) {
    const complaint = (failure as { stderr?: string }).stderr?.trim();
    throw complaint ? new Error(complaint.replaceAll(file.fsPath, vscode.workspace.asRelativePath(file))) : failure;
  }
}
