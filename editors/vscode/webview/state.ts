// What the user has chosen. VS Code keeps it while the panel is out of view.
import type { FromWebview, Inputs, Subject, Tab } from "../src/channel";

interface Kept {
  tab: Tab;
  zoom: number;
  /** The titles of the sections that are closed. */
  folded: string[];
  /** By the URI of the grammar. */
  inputs: Record<string, Inputs | undefined>;
}

const DEFAULTS: Inputs = {
  form: false,
  start: "",
  variableFilter: "",
  ruleFilter: "",
  rowFilter: "",
  parser: "ll1",
  order: "shortest",
  seed: 1,
  scope: "cursor",
};

const host = acquireVsCodeApi<Kept>();
const listeners: (() => void)[] = [];

export const kept: Kept = host.getState() ?? { tab: "overview", zoom: 1, folded: [], inputs: {} };
export const current: { subject?: Subject } = {};

export function send(message: FromWebview): void {
  host.postMessage(message);
}

export function inputs(): Inputs {
  return (kept.inputs[current.subject?.uri ?? ""] ??= { ...DEFAULTS });
}

/** Applies what the user chose, and lets the page catch up. */
export function change(chosen: Partial<Inputs> = {}, settings: Partial<Kept> = {}): void {
  Object.assign(inputs(), chosen);
  host.setState(Object.assign(kept, settings));
  for (const listener of listeners) listener();
}

export function onChange(listener: () => void): void {
  listeners.push(listener);
}
