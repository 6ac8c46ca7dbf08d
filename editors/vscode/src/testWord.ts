// A verdict in one line, from which the workbench is one key or click away.
import * as vscode from "vscode";
import { describe, plain } from "./messages";
import type { TypedWord } from "./protocol";
import type { Server } from "./server";
import type { Workbench } from "./workbench";

const { Info, Warning, Error: Failure } = vscode.InputBoxValidationSeverity;

/** An input box whose verdict follows the typing. */
export function testWord(server: Server, workbench: Workbench, editor: vscode.TextEditor): void {
  const { document, selection } = editor;
  const box = vscode.window.createInputBox();
  box.title = "Test a Word (Enter shows its trees)";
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
  box.onDidAccept(() => {
    workbench.open(editor, { tab: "word", inputs: { word: box.value, form: false, start: "" }, focus: false });
    box.hide();
  });
  box.onDidHide(() => box.dispose());
  box.show();
  void judge(box.value);
}

/** For the code action "Is this word derivable?". */
export async function showVerdict(server: Server, workbench: Workbench, editor: vscode.TextEditor, asked: TypedWord): Promise<void> {
  const { word = "", form = false, start } = asked;
  const { message } = await server.execute("prestar.testWord", editor.document, { word, form, start });
  if (await vscode.window.showInformationMessage(plain(message), "Open in Workbench")) {
    workbench.open(editor, { tab: "word", inputs: { word, form, start: start ?? "" }, focus: false });
  }
}
