// A question to the workbench, and the page that answers it. The server's src/ide/workbench has the same types.

export interface Question {
  view:
    "facts" | "classes" | "variables" | "word" | "table" | "words" | "cursor" | "diagrams" | "ambiguity" | "compare" | "explain";
  word?: string;
  /** The word is written as after `%accept`. */
  form?: boolean;
  start?: string;
  filter?: string;
  limit?: number;
  parser?: string;
  order?: string;
  seed?: number;
  width?: number;
  joined?: boolean;
  code?: string;
}

export interface Page {
  sections: Section[];
  notice?: Line;
  /** The word that the server chose, where none was given. */
  word?: string;
}

export interface Section {
  title: string;
  blocks: Block[];
}

export type Block =
  | { kind: "verdict"; mood: Mood; line: Line }
  | { kind: "paragraph"; line: Line }
  | { kind: "list"; items: Line[] }
  | { kind: "listing"; lines: Line[] }
  | ({ kind: "table" } & Table)
  | ({ kind: "picture" } & Picture)
  | ({ kind: "saturation" } & Saturation);

export type Mood = "yes" | "doubt" | "no" | "unknown";

export interface Table {
  layout: "flowing" | "grid";
  header: Line[];
  rows: Cell[][];
}

export interface Cell {
  lines: Line[];
  mood?: Mood;
}

export interface Picture {
  name: string;
  svg: string;
  variables: Piece[];
}

export interface Saturation {
  states: number;
  transitions: Transition[];
}

export interface Transition {
  from: number;
  to: number;
  symbol: Piece;
  /** The word's own transitions have none. */
  rule: Piece | null;
  /** The indices of those that read the rule's body. */
  path: number[];
  needed: boolean;
}

export type Line = Piece[];

export interface Piece {
  text: string;
  style?: string;
  link?: Link;
}

export type Link =
  | { to: "place"; line: number; character: number }
  | { to: "word"; word: string; form: boolean }
  | { to: "keep" }
  | { to: "more"; limit: number }
  | { to: "transform"; form: string }
  | { to: "explain"; code: string };
