// What the server offers beyond standard LSP, and what the preview's two sides say to each other.
import type { Position, Range } from "vscode-languageclient";

export const LANGUAGE = "prestar";

export interface Verdict {
  /** `null` when the test ran out of budget. */
  accepted: boolean | null;
  message: string;
}

export interface Check {
  range: Range;
  label: string;
  status: "passed" | "failed" | "undecided";
  message: string;
}

export interface Preview {
  title: string;
  pictures: string[];
  text: string;
  rules: Record<string, Range>;
}

/** Each command's argument, less the document's `uri`, and its result. */
export interface Commands {
  "prestar.testWord": { argument: { word: string }; result: Verdict };
  "prestar.findAmbiguity": { argument: object; result: null };
  "prestar.checks": { argument: object; result: Check[] };
  "prestar.preview": { argument: { position: Position }; result: Preview | null };
}

export type ToWebview = Omit<Preview, "rules">;
export type FromWebview = { kind: "ready" } | { kind: "reveal"; variable: string };
