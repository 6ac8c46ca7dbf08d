// The extension's detection by content. nvim/filetype.lua holds Neovim to the same files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { isGrammar } from "../../editors/vscode/src/detect.ts";
import { cfgFiles } from "./files.js";

const detected = (file) => isGrammar(readFileSync(file, "utf8").split(/\r?\n/));

test("grammars are detected", () => {
  const grammars = [...cfgFiles("tests/editors/detection/grammar"), ...cfgFiles("examples")];
  assert.deepEqual(grammars.filter((file) => !detected(file)), []);
});

test("configuration files are not", () => {
  assert.deepEqual(cfgFiles("tests/editors/detection/other").filter(detected), []);
});
