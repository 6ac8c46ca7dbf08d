// Tells a grammar from a configuration file by its first lines, in bounded time.
// editors/nvim/lua/prestar/detect.lua follows the same steps; tests/editors/detection holds both to one set of files.

export const MAX_LINES = 500;
const MAX_LINE_LENGTH = 300;

const CLAIMS = "accept|reject|(?:always|never)(?:-text)?|assert|allow";
const DECLARATIONS = "start|token|skip|notation|scan|epsilon|left|right|nonassoc|precedence";
// After `//`, `;` and `/*` a declaration is one that was commented out.
const DIRECTIVE = new RegExp(
  String.raw`^\s*(?:(?:#|\(\*)?%\s*(?:${DECLARATIONS}|${CLAIMS})|(?:;|//|/\*)%\s*(?:${CLAIMS}))(?![\w-])`,
);
// W3C's grammars number their rules.
const HEAD = String.raw`^\s*(?:\[\d\w*\]\s*)?(<[^<>]+>|[\w\u0080-\uffff][\w\u0080-\uffff/^'-]*?)\s*`;
/** The server reads no rule with these, but it can say so only if the file is its own. */
const UNKNOWN_ARROW = String.raw`➔|➜|🡪|\\to |\\rightarrow`;
const RULE = new RegExp(`${HEAD}(?:-->|[-–—−]>|[→⟶⇒⟹]|==>|::=|${UNKNOWN_ARROW})`);
// `:`, `:=`, `=` and `=>` also write settings, so alone they prove nothing.
const RULE_OR_SETTING = new RegExp(`${HEAD}(?:=>|:=|:|=)(.*)`);
const BLOCK_COMMENTS = new Map([["/*", "*/"], ["(*", "*)"]]);

export function isGrammar(lines: readonly string[]): boolean {
  let rules = 0;
  let others = 0;
  const heads = new Set<string>();
  const bodies: string[] = [];
  for (const [index, line] of withoutComments(lines).entries()) {
    if (index === 0 && /^\s*\[[^\]]+\]\s*$/.test(line)) return false;
    if (DIRECTIVE.test(line)) return true;
    const [, head, body = ""] = RULE_OR_SETTING.exec(line) ?? [];
    if (RULE.test(line) || head?.startsWith("<")) {
      rules++;
    } else if (head !== undefined) {
      heads.add(head);
      bodies.push(body);
    } else if (/^\s*\|/.test(line) && bodies.length > 0) {
      bodies.push(`${bodies.pop() ?? ""}${line}`);
    } else if (/^[^\s|]/.test(line)) {
      others++;
    }
  }
  const compact = [...heads].every((head) => /^[A-Z][\d']*$/.test(head));
  for (const body of bodies) {
    if (readsAsAlternatives(body, heads, compact)) rules++;
    else others++;
  }
  // Rules may be the minority: many alternatives, such as `name = "x"`, could be settings too.
  return rules > 0 && rules * 3 >= others;
}

/** For text that has no file name to speak for it. An arrow alone may be in a note, as in `draft -> done`. */
export function isSurelyGrammar(lines: readonly string[]): boolean {
  if (!isGrammar(lines)) return false;
  const kept = withoutComments(lines);
  const rules = kept.flatMap((line) => {
    const [lead, head] = RULE.exec(line) ?? [];
    return lead === undefined || head === undefined ? [] : [{ head, body: line.slice(lead.length) }];
  });
  const heads = new Set(rules.map(({ head }) => head));
  const hasChoice = rules.some(({ head, body }) => /^[<\p{Lu}]/u.test(head) && body.includes("|"));
  // One rule that names another is only a chain, as in `a -> b` and `b -> c`, unless it has several symbols.
  const symbols = rules.map(({ body }) => body.trim().split(/[\s|()*+?]+/));
  const usesHead = symbols.some((body) => body.length > 1 && body.some((symbol) => heads.has(symbol)));
  return hasChoice || usesHead || kept.some((line) => /^%(?:accept|reject|assert|notation)\s/.test(line));
}

export function withoutComments(lines: readonly string[]): string[] {
  const kept: string[] = [];
  /** What ends the comment that is open. */
  let closer: string | undefined;
  for (const whole of lines.slice(0, MAX_LINES)) {
    const line = whole.slice(0, MAX_LINE_LENGTH).replace(/^\ufeff/, "");
    const text = line.trim();
    const isDirective = closer === undefined && DIRECTIVE.test(line);
    if (isDirective) kept.push(line);
    closer ??= BLOCK_COMMENTS.get(text.slice(0, 2));
    if (closer !== undefined) closer = text.includes(closer) ? undefined : closer;
    else if (!isDirective && !/^(?:$|#(?!%)|;|\/\/|--)/.test(text)) kept.push(line);
  }
  return kept;
}

/** Whether the right side of `name = ...` has the shape of a grammar's. `compact`: every head is one capital. */
function readsAsAlternatives(body: string, heads: ReadonlySet<string>, compact: boolean): boolean {
  const bare = body
    .replace(/"[^"]*"/g, ' " ')
    .replace(/(?<![\w'])'[^']*'/g, ' " ')
    .replace(/\s#.*/, "");
  const hasBar = bare.includes("|") && !bare.includes("||");
  if (hasBar && (compact || /"\s*\|\s*"/.test(bare))) return true;
  if (/[$%=]/.test(bare) || !(hasBar || bare.includes('"'))) return false;
  return bare.split(/[\s|()[\]{}?*+,;]+/).some((symbol) => heads.has(symbol));
}
