// What the two sides of the workbench say to each other.
import type { Page, Question } from "./page";

export type Tab = "overview" | "word" | "tables" | "words" | "diagrams" | "ambiguity" | "compare" | "codes";

/** What the user has typed and chosen for one grammar. */
export interface Inputs {
  /** Unset until the server has chosen a first one. */
  word?: string;
  form: boolean;
  start: string;
  variableFilter: string;
  ruleFilter: string;
  rowFilter: string;
  parser: string;
  order: string;
  seed: number;
  scope: string;
  code?: string;
}

/** The grammar that the workbench follows. */
export interface Subject {
  uri: string;
  /** Changes with each edit. */
  version: number;
  /** Changes with each move of the cursor. */
  cursor: number;
  /** The file that it is compared with. */
  other?: { name: string; version: number };
}

export type ToWebview =
  | { kind: "subject"; subject?: Subject }
  | { kind: "show"; tab?: Tab; inputs?: Partial<Inputs>; focus: boolean }
  | { kind: "page"; id: number; page: Page }
  | { kind: "progress"; id: number; message: string; percentage: number }
  | { kind: "failure"; id: number; message: string };

export type FromWebview =
  | { kind: "ready" }
  | { kind: "ask"; id: number; question: Question }
  | { kind: "cancel"; id: number }
  | { kind: "reveal"; line: number; character: number }
  | { kind: "keep"; question: Question }
  | { kind: "transform"; form: string }
  | { kind: "save"; name: string; svg: string }
  | { kind: "saveAll"; question: Question }
  | { kind: "chooseOther" }
  | { kind: "newGrammar" };
