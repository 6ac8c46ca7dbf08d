// The extension's detection by content. nvim/filetype.lua and nvim/formats.lua hold Neovim to the same files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { isGrammar, isSurelyGrammar, withoutComments } from "../../editors/vscode/src/detect.ts";
import { formatOf, isForeign } from "../../editors/vscode/src/formats.ts";
import { cfgFiles, filesIn } from "./files.js";

const lines = (file) => readFileSync(file, "utf8").split(/\r?\n/);
const detected = (file) => isGrammar(lines(file));
const foreign = (file) => isForeign(formatOf(file), withoutComments(lines(file)));

test("grammars are detected", () => {
  const grammars = [...cfgFiles("tests/editors/detection/grammar"), ...cfgFiles("examples")];
  assert.deepEqual(grammars.filter((file) => !detected(file)), []);
});

test("configuration files are not", () => {
  assert.deepEqual(cfgFiles("tests/editors/detection/other").filter(detected), []);
});

test("an untitled text needs more than an arrow", () => {
  const grammars = ["S -> aSb | ε", "<list> ::= <item> | <item> <list>", "S -> NP VP\nNP -> 'she'", 'x -> "a"\n%accept "a"'];
  const notes = ["draft -> done", "Draft -> Review\nReview -> Done", "node->flags = a | b;", "cat -> dog | less"];
  assert.deepEqual([...grammars, ...notes].filter((text) => isSurelyGrammar(text.split("\n"))), grammars);
});

test("the files of the other formats are ours", () => {
  assert.deepEqual(filesIn("tests/editors/detection/formats").filter(foreign), []);
});

test("other programs' files with the same extensions are not", () => {
  assert.deepEqual(filesIn("tests/editors/detection/foreign").filter((file) => !foreign(file)), []);
});
