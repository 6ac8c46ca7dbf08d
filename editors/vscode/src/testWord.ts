// "Test a Word": an input box whose verdict follows the typing.
import * as vscode from "vscode";
import { describe, plain } from "./messages";
import type { Server } from "./server";

const { Info, Warning, Error: Failure } = vscode.InputBoxValidationSeverity;

export function testWord(server: Server, { document, selection }: vscode.TextEditor): void {
  const box = vscode.window.createInputBox();
  box.title = "Test a Word";
  box.placeholder = "A word, without quotes";
  box.value = selection.isSingleLine ? document.getText(selection) : "";

  async function judge(word: string): Promise<void> {
    let verdict: vscode.InputBoxValidationMessage;
    try {
      const { accepted, message } = await server.execute("prestar.testWord", document, { word });
      verdict = { message: plain(message), severity: accepted ? Info : Warning };
    } catch (failure) {
      verdict = { message: describe(failure), severity: Failure };
    }
    if (box.value === word) box.validationMessage = verdict;
  }

  box.onDidChangeValue(judge);
  box.onDidHide(() => box.dispose());
  box.show();
  void judge(box.value);
}
