// Both syntax files under their real tokenisers. Each character gets a letter for its kind, or a blank:
// h head, a arrow, o operator, s string, x escape, r regex, k constant, n number, d directive, c comment.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { cfgFiles, root } from "./files.js";

const SCOPES = [
  ["constant.character.escape", "x"],
  ["string.regexp", "r"],
  ["string", "s"],
  ["comment", "c"],
  ["keyword.control", "d"],
  ["keyword.operator.arrow", "a"],
  ["keyword.operator", "o"],
  ["entity.name", "h"],
  ["constant.numeric", "n"],
  ["constant.language", "k"],
  ["support.constant", "k"],
];

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const grammars = ["prestar", "markdown"].map((name) => JSON.parse(readFileSync(join(root, `syntax/${name}.tmLanguage.json`))));
// An empty host for the injection. The VS Code suite tries it under the real Markdown grammar.
grammars.push({ scopeName: "text.html.markdown", patterns: [] });
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => grammars.find(({ scopeName }) => scopeName === scope),
  getInjections: (scope) => (scope === "text.html.markdown" ? ["markdown.prestar.codeblock"] : []),
});

async function textMateKinds(lines, language) {
  const grammar = await registry.loadGrammar(language === "markdown" ? "text.html.markdown" : "source.prestar");
  let state = textmate.INITIAL;
  return lines.map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const kinds = tokens.map(({ startIndex, endIndex, scopes }) => {
      const kind = SCOPES.find(([prefix]) => scopes.at(-1).startsWith(prefix))?.[1] ?? " ";
      return line.slice(startIndex, endIndex).replace(/\S/gu, kind);
    });
    return kinds.join("");
  });
}

function vimKinds(lines, language) {
  const script = join(root, "tests/editors/nvim/kinds.lua");
  const options = { input: lines.join("\n"), stdio: "pipe" };
  return JSON.parse(execFileSync("nvim", ["--clean", "--headless", "-n", "-l", script, language], options));
}

/** Each line above its kinds, which makes a failure readable. */
const interleave = (lines, kinds) => lines.flatMap((line, index) => [line, kinds[index].trimEnd()]);

for (const language of ["prestar", "markdown"]) {
  const expected = readFileSync(join(root, `tests/editors/highlights/${language}.txt`), "utf8").split("\n").slice(0, -1);
  const lines = expected.filter((_, index) => index % 2 === 0);
  for (const tokenise of [textMateKinds, vimKinds]) {
    test(`${tokenise.name} of highlights/${language}.txt`, async () => {
      assert.deepEqual(interleave(lines, await tokenise(lines, language)), expected);
    });
  }
}

for (const file of cfgFiles("examples")) {
  test(`the tokenisers agree on ${basename(file)}, and mark each rule and directive`, async () => {
    const lines = readFileSync(file, "utf8").trimEnd().split("\n");
    const kinds = await textMateKinds(lines, "prestar");
    assert.deepEqual(interleave(lines, vimKinds(lines, "prestar")), interleave(lines, kinds));
    for (const [index, line] of lines.entries()) {
      if (/^#?%\w/.test(line)) assert.match(kinds[index], /^d/, line);
      else if (/^[\w<]/.test(line)) assert.match(kinds[index], /^h[h ]*a/, line);
    }
  });
}
