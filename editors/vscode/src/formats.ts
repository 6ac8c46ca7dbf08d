// The formats beside .cfg, and how to tell their files from those of other programs with the same extension.
// editors/nvim/lua/prestar/formats.lua has the same table; tests/editors/detection holds both to one set of files.

export interface Format {
  /** Its key in the setting `prestar.formats`. */
  name: string;
  extensions: string[];
  /** What other extensions call it. */
  languages: string[];
  comments: { lineComment?: string; blockComment?: [string, string] };
  /** Only another program's file starts so. */
  foreignStart?: RegExp;
  /** Only another program's file has such a line. */
  foreignLine?: RegExp;
  hasFormatter?: true;
  /** Indentation means nothing, so a new line may copy it. */
  isFreeForm?: true;
}

export const FORMATS: readonly Format[] = [
  // Speech grammars name their rules `$name`.
  { name: "abnf", extensions: ["abnf"], languages: ["abnf"], comments: { lineComment: ";" }, foreignLine: /^(?:public +)?\$\w+ *=/ },
  { name: "gbnf", extensions: ["gbnf"], languages: ["gbnf"], comments: { lineComment: "#" } },
  // Grammar-Kit opens with a block of attributes.
  { name: "bnf", extensions: ["bnf"], languages: ["bnf"], comments: { lineComment: "#" }, foreignStart: /^\s*\{/, hasFormatter: true },
  { name: "ebnf", extensions: ["ebnf"], languages: ["ebnf"], comments: { blockComment: ["(*", "*)"] }, hasFormatter: true },
  {
    name: "bison",
    extensions: ["y", "yy", "ypp", "yacc"],
    languages: ["yacc", "bison"],
    comments: { lineComment: "//", blockComment: ["/*", "*/"] },
    // Happy, GameMaker's JSON, literate Happy, Racc.
    foreignStart: /^\s*(?:[{>]|class +[A-Z])/,
    // Happy, Lemon, grmtools.
    foreignLine: /^%(?:tokentype|token_type|token_prefix|include|syntax_error|grmtools)(?![\w-])|^\w+(?:\(\w+\))? *::=/,
    isFreeForm: true,
  },
  { name: "pda", extensions: ["pda"], languages: ["pda"], comments: { lineComment: "#" } },
];

/** So many lines without a rule or a directive are no grammar that is still being typed. */
const ENOUGH_LINES = 5;
const RULE_OR_DIRECTIVE = /^\s*%|[:=→⟶⇒⟹]|[-–—−]>/;

/** The extension decides, as it does in the server. */
export function formatOf(path: string, language = ""): Format | undefined {
  return (
    FORMATS.find(({ extensions }) => extensions.some((extension) => path.endsWith(`.${extension}`))) ??
    FORMATS.find(({ languages }) => languages.includes(language))
  );
}

/** `lines` are a file's first, without comments. In doubt a file is ours, so that a broken grammar gets its errors. */
export function isForeign(format: Format, lines: readonly string[]): boolean {
  if (format.foreignStart?.test(lines[0] ?? "")) return true;
  if (lines.some((line) => line.includes("\0") || format.foreignLine?.test(line))) return true;
  return lines.length >= ENOUGH_LINES && !lines.some((line) => RULE_OR_DIRECTIVE.test(line));
}
