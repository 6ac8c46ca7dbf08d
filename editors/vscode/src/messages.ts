// Messages quote the user's grammar, and VS Code turns `[text](command:...)` in a message into a link.
import * as vscode from "vscode";

/** Breaks the syntax of links and icons with a zero-width space. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function describe(failure: unknown): string {
  return plain(failure instanceof Error ? failure.message : String(failure));
}

export function reportFailure(failure: unknown): void {
  void vscode.window.showErrorMessage(describe(failure));
}
