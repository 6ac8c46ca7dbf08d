// The fields and switches above an answer. Each follows the state, and changes it.
import type { Inputs } from "../src/channel";
import { button, element } from "./dom";
import { change, inputs, kept, onChange } from "./state";

type TextKey = "start" | "variableFilter" | "ruleFilter" | "rowFilter";
type ChoiceKey = "parser" | "order" | "scope";

const ZOOM_STEP = 1.25;

export function row(...controls: HTMLElement[]): HTMLElement {
  return element("div", "controls", ...controls);
}

export function shownIf(isShown: () => boolean, control: HTMLElement): HTMLElement {
  onChange(() => (control.hidden = !isShown()));
  return control;
}

export function textField(key: TextKey, label: string): HTMLElement {
  const field = Object.assign(element("input", key), { type: "text", placeholder: label, ariaLabel: label, spellcheck: false });
  field.addEventListener("input", () => change({ [key]: field.value }));
  onChange(() => {
    if (field.value !== inputs()[key]) field.value = inputs()[key];
  });
  return field;
}

/** A text may have several lines, as those of ABNF often have. */
export function wordField(): HTMLElement {
  const field = Object.assign(element("textarea"), {
    rows: 1,
    placeholder: "A word, without quotes",
    ariaLabel: "Word",
    spellcheck: false,
  });
  field.addEventListener("input", () => change({ word: field.value }));
  field.addEventListener("keydown", (event) => {
    // The answer is there already, and a line end that nobody sees would change it.
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) event.preventDefault();
  });
  field.title = "Shift+Enter begins a new line";
  const isForm = Object.assign(element("input"), { type: "checkbox" });
  isForm.addEventListener("change", () => change({ form: isForm.checked }));
  onChange(() => {
    const { word = "", form } = inputs();
    if (field.value !== word.replace(/\r\n?/g, "\n")) field.value = word;
    isForm.checked = form;
    // Its height follows its text, which can be measured only once its view is shown.
    queueMicrotask(() => {
      field.style.height = "";
      if (field.scrollHeight > field.clientHeight) field.style.height = `${String(field.scrollHeight + 2)}px`;
    });
  });
  const label = element("label", "", isForm, "form");
  label.title = 'Write it as after %accept: quoted text, with escapes such as "\\r\\n", and names of variables';
  return element("div", "word-field", field, label);
}

export function choice(key: ChoiceKey, label: string, options: Record<string, string>): HTMLElement {
  const group = Object.assign(element("div", "choice"), { role: "radiogroup", ariaLabel: label });
  const name = `${key}-${String(Math.random())}`;
  for (const [value, text] of Object.entries(options)) {
    const radio = Object.assign(element("input"), { type: "radio", name, value });
    radio.addEventListener("change", () => change({ [key]: value } satisfies Partial<Inputs>));
    onChange(() => (radio.checked = inputs()[key] === value));
    group.append(element("label", "", radio, text));
  }
  return group;
}

export function zoomBy(steps: number): void {
  change({}, { zoom: steps === 0 ? 1 : Math.min(Math.max(kept.zoom * ZOOM_STEP ** steps, 0.2), 8) });
}

export function zoom(): HTMLElement {
  const reset = button("Fit", () => zoomBy(0), "Fit the pictures to the width (0)");
  onChange(() => (reset.textContent = Math.abs(kept.zoom - 1) < 0.01 ? "Fit" : `${String(Math.round(kept.zoom * 100))}%`));
  return element(
    "div",
    "zoom",
    button("−", () => zoomBy(-1), "Zoom out (-)"),
    reset,
    button("+", () => zoomBy(1), "Zoom in (+)"),
  );
}
