// The views of the workbench: for each its controls, and the questions that they make.
import type { Tab } from "../src/channel";
import type { Question } from "../src/page";
import { choice, row, shownIf, textField, wordField, zoom } from "./controls";
import { button, element } from "./dom";
import { Part } from "./part";
import { change, current, inputs, onChange, send } from "./state";

export interface View {
  tab: Tab;
  title: string;
  content: (HTMLElement | Part)[];
}

const PARSERS = { ll1: "LL(1)", lr0: "LR(0)", slr1: "SLR(1)", lalr1: "LALR(1)", lr1: "LR(1)" };
const ORDERS = { shortest: "Shortest", random: "Random", covering: "Covering" };
const START = "From variable";
/** A diagram is laid out again only when the panel's width has changed by so much. */
const WIDTH_STEP = 40;
/** A diagram that is shrunk a little is easier to read than one whose rows are broken. */
const OVERSIZE = 1.15;

export function views(): View[] {
  return [
    { tab: "overview", title: "Overview", content: overview() },
    { tab: "word", title: "Word", content: word() },
    { tab: "tables", title: "Tables", content: tables() },
    { tab: "words", title: "Words", content: words() },
    { tab: "diagrams", title: "Diagrams", content: diagrams() },
    {
      tab: "ambiguity",
      title: "Ambiguity",
      content: [
        row(element("span", "faint", "Has any word two trees?"), zoom()),
        new Part(() => ({ view: "ambiguity" }), "Searching"),
      ],
    },
    { tab: "compare", title: "Compare", content: compare() },
    { tab: "codes", title: "Codes", content: codes() },
  ];
}

function overview(): View["content"] {
  return [
    new Part(() => ({ view: "facts" })),
    element("h2", "", "Classes"),
    new Part(() => ({ view: "classes" })),
    row(element("h2", "", "Variables"), textField("variableFilter", "Filter the variables")),
    new Part(() => ({ view: "variables", filter: inputs().variableFilter })),
  ];
}

function word(): View["content"] {
  const question = (): Question => ({ view: "word", word: inputs().word, form: inputs().form, start: inputs().start });
  return [row(wordField(), textField("start", START), zoom()), new Part(question)];
}

function tables(): View["content"] {
  const question = (): Question => ({
    view: "table",
    parser: inputs().parser,
    word: inputs().word,
    form: inputs().form,
    filter: inputs().rowFilter,
  });
  return [
    row(choice("parser", "Parser", PARSERS), textField("rowFilter", "Filter the rows"), wordField()),
    new Part(question),
  ];
}

function words(): View["content"] {
  const again = button("Draw again", () => change({ seed: inputs().seed + 1 }));
  const question = (): Question => ({ view: "words", order: inputs().order, seed: inputs().seed, start: inputs().start });
  return [
    row(
      choice("order", "Order", ORDERS),
      textField("start", START),
      shownIf(() => inputs().order === "random", again),
    ),
    new Part(question),
  ];
}

function diagrams(): View["content"] {
  const isAll = (): boolean => inputs().scope === "all";
  const width = (): number => Math.max(1, Math.floor((window.innerWidth * OVERSIZE) / WIDTH_STEP)) * WIDTH_STEP;
  const all = (): Question => ({ view: "diagrams", filter: inputs().ruleFilter });
  const controls = row(
    choice("scope", "Rules", { cursor: "At the cursor", all: "All" }),
    shownIf(isAll, textField("ruleFilter", "Filter the rules")),
    shownIf(
      isAll,
      button("Save all", () => send({ kind: "saveAll", question: all() }), "Save all as one SVG"),
    ),
    zoom(),
  );
  return [controls, new Part(() => ({ ...(isAll() ? all() : { view: "cursor" }), width: width() }))];
}

function compare(): View["content"] {
  const other = element("span", "faint");
  onChange(() => (other.textContent = current.subject?.other?.name ?? "Has another grammar the same language?"));
  const part = new Part(() => current.subject?.other && { view: "compare" }, "Comparing");
  return [
    row(
      button("Compare with…", () => send({ kind: "chooseOther" })),
      other,
      zoom(),
    ),
    part,
  ];
}

function codes(): View["content"] {
  const back = button("All codes", () => change({ code: undefined }));
  return [shownIf(() => inputs().code !== undefined, row(back)), new Part(() => ({ view: "explain", code: inputs().code }))];
}
