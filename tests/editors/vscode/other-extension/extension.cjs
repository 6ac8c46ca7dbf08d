const { languages, Position, TextEdit } = require("vscode");

exports.activate = () =>
  languages.registerDocumentFormattingEditProvider("other-yacc", {
    provideDocumentFormattingEdits: () => [TextEdit.insert(new Position(0, 0), "// formatted\n")],
  });
