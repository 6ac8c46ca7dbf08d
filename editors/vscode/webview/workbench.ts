// The page inside the workbench's panel: a row of tabs, and the view of one of them.
import type { ToWebview } from "../src/channel";
import { zoomBy } from "./controls";
import { button, element } from "./dom";
import { deliver, noticeBar, Part } from "./part";
import { change, current, kept, onChange, send } from "./state";
import { views } from "./views";

const ZOOM_KEYS = new Map([
  ["+", 1],
  ["=", 1],
  ["-", -1],
  ["0", 0],
]);

const tabs = views().map(({ tab, title, content }) => {
  const handle = Object.assign(
    button(title, () => change({}, { tab })),
    { role: "tab" },
  );
  const panel = element("main", tab, ...content.map((item) => (item instanceof Part ? item.element : item)));
  Object.assign(panel, { role: "tabpanel", ariaLabel: title, hidden: true });
  return { tab, handle, panel, parts: content.filter((item) => item instanceof Part) };
});
const tabList = Object.assign(element("nav", "", ...tabs.map(({ handle }) => handle)), { role: "tablist" });
const welcome = element(
  "main",
  "",
  element("p", "", "Open a grammar, and its answers appear here."),
  button("New Grammar", () => send({ kind: "newGrammar" })),
);
welcome.hidden = true;
document.body.append(tabList, welcome, ...tabs.map(({ panel }) => panel), noticeBar());

onChange(() => {
  document.body.style.setProperty("--zoom", String(kept.zoom));
  welcome.hidden = current.subject !== undefined;
  if (!current.subject) noticeBar().replaceChildren();
  for (const { tab, handle, panel, parts } of tabs) {
    const isChosen = tab === kept.tab;
    // A link that leads to another view is hidden with its own.
    const losesFocus = !isChosen && panel.contains(document.activeElement) && document.hasFocus();
    Object.assign(handle, { ariaSelected: String(isChosen), tabIndex: isChosen ? 0 : -1 });
    // It is reached from a diagnostic, and would not fit in the row of a narrow panel.
    handle.hidden = tab === "codes" && !isChosen;
    panel.hidden = !isChosen || !current.subject;
    if (losesFocus) focusTab();
    for (const part of parts) {
      if (isChosen) part.refresh();
      else part.pause();
    }
  }
});

function focusTab(): void {
  tabs.find(({ tab }) => tab === kept.tab)?.handle.focus();
}

tabList.addEventListener("keydown", (event) => {
  const shown = tabs.filter(({ handle }) => !handle.hidden);
  const index = shown.findIndex(({ tab }) => tab === kept.tab);
  const target = new Map([
    ["ArrowLeft", index - 1],
    ["ArrowRight", (index + 1) % shown.length],
    ["Home", 0],
    ["End", -1],
  ]).get(event.key);
  if (target === undefined) return;
  event.preventDefault();
  change({}, { tab: shown.at(target)?.tab });
  focusTab();
});

document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
  const steps = ZOOM_KEYS.get(key);
  const isTyping = target instanceof Element && target.matches("textarea, input[type=text]");
  if (steps !== undefined && !isTyping && !ctrlKey && !metaKey && !altKey) zoomBy(steps);
});

window.addEventListener("resize", () => {
  if (current.subject) change();
});

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  if (data.kind === "subject") {
    if (data.subject?.uri !== current.subject?.uri) for (const part of tabs.flatMap(({ parts }) => parts)) part.clear();
    current.subject = data.subject;
    change();
  } else if (data.kind === "show") {
    // JSON drops a key that is undefined, and the list of codes is asked for by naming none.
    change({ ...(data.tab === "codes" ? { code: undefined } : {}), ...data.inputs }, { tab: data.tab ?? kept.tab });
    if (data.focus) focusTab();
  } else {
    deliver(data);
  }
});
send({ kind: "ready" });
