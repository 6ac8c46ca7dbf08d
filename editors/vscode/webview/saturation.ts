// The control that steps through pre*, and says which rule adds each transition.
import type { Saturation, Transition } from "../src/page";
import { Automaton } from "./automaton";
import { button, element } from "./dom";
import { fit } from "./picture";
import { drawPiece, type Follow } from "./pieces";

/** With more steps than this, only those that the word needs are shown at first. */
const FEW_STEPS = 30;
const SMALLEST_SCALE = 0.75;

export function drawSaturation({ states, transitions }: Saturation, follow: Follow): HTMLElement {
  const given = transitions.filter(({ rule }) => rule === null);
  const all = transitions.filter(({ rule }) => rule !== null);
  const needed = all.filter((transition) => transition.needed);
  let steps = all;
  let automaton: Automaton;

  const slider = Object.assign(element("input"), { type: "range", min: "0", ariaLabel: "Step" });
  const counter = element("span", "faint");
  const caption = Object.assign(element("p", "caption"), { ariaLive: "polite" });
  const frame = element("div", "frame");
  const only = Object.assign(element("input"), { type: "checkbox", checked: needed.length > 0 && all.length > FEW_STEPS });

  function show(step: number): SVGElement | undefined {
    slider.value = String(step);
    const added = steps[slider.valueAsNumber - 1];
    const path = added?.path.flatMap((index) => transitions[index] ?? []) ?? [];
    counter.textContent = slider.ariaValueText = `step ${slider.value} of ${slider.max}`;
    caption.replaceChildren(...(added ? reason(added, path, follow) : ["The automaton accepts the word, and nothing else."]));
    return automaton.draw({ present: new Set([...given, ...steps.slice(0, slider.valueAsNumber)]), added, path: new Set(path) });
  }

  function go(step: number): void {
    // The picture would jump whenever a reason takes fewer lines than the one before.
    caption.style.minHeight = `${String(caption.offsetHeight)}px`;
    const [drawn, room] = [show(step)?.getBoundingClientRect(), frame.getBoundingClientRect()];
    if (drawn && (drawn.left < room.left || drawn.right > room.right)) frame.scrollLeft += drawn.left - room.left - 40;
  }

  function start(): void {
    steps = only.checked ? needed : all;
    automaton = new Automaton(states, [...given, ...steps]);
    fit(automaton.svg, SMALLEST_SCALE);
    frame.replaceChildren(automaton.svg);
    slider.max = String(steps.length);
    show(steps.length);
  }

  slider.addEventListener("input", () => go(slider.valueAsNumber));
  only.addEventListener("change", start);
  start();
  const controls = element(
    "div",
    "controls",
    button("«", () => go(0), "First step"),
    button("‹", () => go(slider.valueAsNumber - 1), "Previous step"),
    slider,
    button("›", () => go(slider.valueAsNumber + 1), "Next step"),
    button("»", () => go(steps.length), "Last step"),
    counter,
  );
  if (needed.length > 0 && needed.length < all.length) controls.append(element("label", "", only, "only what the word needs"));
  return element("div", "saturation", controls, caption, frame);
}

/** `E → E + T adds q0 ─E→ q3, along q0 ─E→ q1 ─+→ q2 ─T→ q3` */
function reason(added: Transition, path: readonly Transition[], follow: Follow): (Node | string)[] {
  const along = (role: string, hops: readonly Transition[]): HTMLElement =>
    element(
      "span",
      `code ${role}`,
      `q${String(added.from)}`,
      ...hops.map(({ symbol, to }) => ` ─${symbol.text}→ q${String(to)}`),
    );
  const rule = added.rule ? drawPiece({ ...added.rule, style: "quotation" }, follow) : "";
  return [rule, " adds ", along("added", [added]), ...(path.length > 0 ? [", along ", along("path", path)] : [])];
}
