// Draws the automaton of a word: its states in a row, and a bracket above them for each pair that a variable joins.
import type { Transition } from "../src/page";
import { shape } from "./dom";

const RADIUS = 14;
const MARGIN = 30;
const LINE = 13;
/** Of a character, in the 12 pixels of monospace that labels have. */
const CHARACTER = 7.3;
const MAX_NAMES = 3;
const MAX_NAME = 24;

/** All transitions from one state to another share a line. */
interface Arc {
  from: number;
  to: number;
  transitions: Transition[];
  /** Above the states. The word itself has none, and a loop hangs below it. */
  height: number;
  labelWidth: number;
  labelHeight: number;
}

/** One moment of the saturation. */
export interface Moment {
  present: ReadonlySet<Transition>;
  added?: Transition;
  /** What the added one rests on. */
  path: ReadonlySet<Transition>;
}

/** It is laid out for all of `transitions`, so that nothing moves from one moment to the next. */
export class Automaton {
  readonly svg: SVGSVGElement;
  private readonly arcs: Arc[];
  private readonly xs: number[];
  private readonly baseline: number;

  constructor(states: number, transitions: readonly Transition[]) {
    this.arcs = arcsOf(transitions, states);
    this.xs = columns(this.arcs, states);
    const loops = this.arcs.filter(({ from, to }) => from === to);
    this.baseline =
      6 + this.arcs.reduce((top, arc) => Math.max(top, arc.from === arc.to ? 0 : arc.height + arc.labelHeight), RADIUS);
    const overhang = (loops.find(({ from }) => from === states - 1)?.labelWidth ?? 0) / 2;
    const width = this.x(states - 1) + Math.max(MARGIN, overhang);
    const height = this.baseline + RADIUS + loops.reduce((deepest, { labelHeight }) => Math.max(deepest, 24 + labelHeight), 8);
    this.svg = shape("svg", {
      class: "automaton",
      role: "img",
      "aria-label": "The automaton",
      viewBox: `0 0 ${String(width)} ${String(height)}`,
    });
  }

  /** Returns the group of the added transition. */
  draw(moment: Moment): SVGElement | undefined {
    const groups = this.arcs.flatMap((arc) => this.drawArc(arc, moment) ?? []);
    const rank = (group: SVGElement): number =>
      Number(group.classList.contains("path")) + 2 * Number(group.classList.contains("added"));
    groups.sort((a, b) => rank(a) - rank(b));
    this.svg.replaceChildren(...groups, ...this.xs.map((_, state) => this.drawState(state)));
    return groups.findLast((group) => group.classList.contains("added"));
  }

  private x(state: number): number {
    return this.xs[state] ?? 0;
  }

  private drawState(state: number): SVGElement {
    const [cx, cy] = [this.x(state), this.baseline];
    const group = shape("g", { class: "state" }, shape("circle", { cx, cy, r: RADIUS }));
    if (state === this.xs.length - 1) group.append(shape("circle", { cx, cy, r: RADIUS - 2.5 }));
    if (state === 0) group.append(line(`M${point(cx - RADIUS - 13, cy)}h12`), arrowhead(cx - RADIUS, cy, 0));
    group.append(shape("text", { x: cx, y: cy + 4 }, `q${String(state)}`));
    return group;
  }

  private drawArc(arc: Arc, { present, added, path }: Moment): SVGElement | undefined {
    const here = arc.transitions.filter((transition) => present.has(transition));
    if (here.length === 0) return undefined;
    const roleOf = (transition: Transition): string => (transition === added ? "added" : path.has(transition) ? "path" : "");
    const roles = here.map(roleOf);
    const role = ["added", "path"].find((wanted) => roles.includes(wanted)) ?? "";
    const { parts, labelY } = this.track(arc);

    // Where not all names fit, those of this step come first, and then the latest.
    const byInterest = here.toReversed().sort((a, b) => Number(roleOf(b) !== "") - Number(roleOf(a) !== ""));
    const shown = new Set(byInterest.slice(0, here.length > MAX_NAMES ? MAX_NAMES - 1 : MAX_NAMES));
    const names = here
      .filter((each) => shown.has(each))
      .map((each) => shape("text", { class: `${each.symbol.style ?? ""} ${roleOf(each)}` }, nameOf(each)));
    if (here.length > shown.size) names.push(shape("text", { class: "faint" }, `+${String(here.length - shown.size)}`));
    names.forEach((name, index) => {
      name.setAttribute("x", String((this.x(arc.from) + this.x(arc.to)) / 2));
      name.setAttribute("y", String(labelY + index * (arc.from === arc.to ? LINE : -LINE)));
    });
    const title = shape("title", {}, here.map(({ symbol, rule }) => rule?.text ?? symbol.text).join("\n"));
    return shape(
      "g",
      { class: `arc ${arc.height === 0 && arc.from !== arc.to ? "given" : ""} ${role}` },
      title,
      ...parts,
      ...names,
    );
  }

  private track({ from, to, height }: Arc): { parts: SVGElement[]; labelY: number } {
    const [left, right, y] = [this.x(from), this.x(to), this.baseline];
    if (from === to) {
      const loop = line(`M${point(left - 6, y + RADIUS - 1)}c-10 22 22 22 12 2`);
      return { parts: [loop, arrowhead(left + 6, y + RADIUS - 1, -105)], labelY: y + RADIUS + 31 };
    }
    if (height === 0) {
      return {
        parts: [line(`M${point(left + RADIUS, y)}H${String(right - RADIUS - 2)}`), arrowhead(right - RADIUS, y, 0)],
        labelY: y - 6,
      };
    }
    const [foot, top] = [y - RADIUS + 1, y - height];
    const rise = `M${point(left + 4, foot)}L${point(left + 11, top + 8)}Q${point(left + 12, top)} ${point(left + 20, top)}`;
    const fall = `H${String(right - 20)}Q${point(right - 12, top)} ${point(right - 11, top + 8)}L${point(right - 4, foot - 2)}`;
    return { parts: [line(rise + fall), arrowhead(right - 4, foot, 82)], labelY: top - 4 };
  }
}

function point(x: number, y: number): string {
  return `${String(x)} ${String(y)}`;
}

function line(d: string): SVGElement {
  return shape("path", { d });
}

function arrowhead(x: number, y: number, degrees: number): SVGElement {
  return shape("polygon", { points: "0,0 -7,-3 -7,3", transform: `translate(${point(x, y)}) rotate(${String(degrees)})` });
}

function nameOf({ symbol: { text } }: Transition): string {
  if (text.trim() === "") return "␣".repeat(text.length);
  const characters = Array.from(text);
  return characters.length > MAX_NAME ? `${characters.slice(0, MAX_NAME - 1).join("")}…` : text;
}

/** Each is set above the shorter ones that it spans or crosses. */
function arcsOf(transitions: readonly Transition[], states: number): Arc[] {
  const arcs = new Map<string, Arc>();
  for (const transition of transitions) {
    const { from, to, rule } = transition;
    const isWord = rule === null && to === from + 1;
    const key = [from, to, isWord].join();
    const arc = arcs.get(key) ?? {
      from,
      to,
      transitions: [],
      height: isWord || from === to ? 0 : 1,
      labelWidth: 0,
      labelHeight: 0,
    };
    arcs.set(key, arc);
    arc.transitions.push(transition);
  }
  const ordered = [...arcs.values()].sort((a, b) => a.to - a.from - (b.to - b.from) || a.height - b.height || a.from - b.from);
  /** For each gap between two states, how high what is over it reaches so far. */
  const heights = new Array<number>(states).fill(RADIUS + 4);
  for (const arc of ordered) {
    arc.labelWidth = CHARACTER * arc.transitions.reduce((longest, each) => Math.max(longest, nameOf(each).length), 0);
    arc.labelHeight = LINE * Math.min(arc.transitions.length, MAX_NAMES) + 2;
    if (arc.height > 0) arc.height = 10 + Math.max(...heights.slice(arc.from, arc.to));
    for (let gap = arc.from; gap < arc.to; gap++) heights[gap] = Math.max(heights[gap] ?? 0, arc.height + arc.labelHeight);
  }
  return ordered;
}

/** The states are moved apart until each label fits. `arcs` come with the shortest first. */
function columns(arcs: readonly Arc[], states: number): number[] {
  const gaps = new Array<number>(states - 1).fill(2 * RADIUS + 20);
  const loops = new Array<number>(states).fill(0);
  for (const { from, to, labelWidth } of arcs) {
    if (from === to) loops[from] = labelWidth / 2;
    const spanned = gaps.slice(from, to);
    const missing = labelWidth + 2 * RADIUS + 8 - spanned.reduce((sum, gap) => sum + gap, 0);
    if (missing > 0) spanned.forEach((gap, index) => (gaps[from + index] = gap + missing / spanned.length));
  }
  let x = Math.max(MARGIN, loops[0] ?? 0);
  return [x, ...gaps.map((gap, state) => (x += Math.max(gap, (loops[state] ?? 0) + (loops[state + 1] ?? 0) + 8)))];
}
