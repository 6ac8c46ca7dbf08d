// What the server offers beyond standard LSP.
import type { Position, Range } from "vscode-languageclient";
import type { Page, Question } from "./page";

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

export interface OtherFile {
  uri: string;
  text: string;
  language: string;
}

export type TypedWord = Pick<Question, "word" | "form" | "start">;

/** Each command's argument, less the document's `uri`, and its result. */
export interface Commands {
  "prestar.testWord": { argument: TypedWord; result: Verdict };
  "prestar.keepWord": { argument: TypedWord; result: null };
  "prestar.checks": { argument: object; result: Check[] };
  "prestar.workbench": {
    argument: Question & { position?: Position; other?: OtherFile; text?: true; columns?: number };
    /** With `text` it has `lines`, and no sections. */
    result: Page & { lines?: string[] };
  };
  /** Without `to` it lists the forms. */
  "prestar.transform": { argument: { to?: string }; result: { text: string; notes: string[] } | { name: string; title: string }[] };
}
