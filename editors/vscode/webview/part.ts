// One answer within a view. It asks again whenever its question or the grammar has changed.
import type { ToWebview } from "../src/channel";
import type { Link, Page, Question } from "../src/page";
import { drawSection } from "./blocks";
import { button, element } from "./dom";
import { drawLine } from "./pieces";
import { change, current, inputs, send } from "./state";

const notice = Object.assign(element("footer"), { role: "status" });
const waiting = new Map<number, Part>();
/** Not from 0, so that an answer to the page before a reload is not taken for one of ours. */
let lastId = Date.now();

export function noticeBar(): HTMLElement {
  return notice;
}

export function deliver(message: Extract<ToWebview, { id: number }>): void {
  waiting.get(message.id)?.receive(message);
}

export class Part {
  readonly element = element("div", "part");
  private readonly status = element("div", "status");
  private readonly content = element("div", "content");
  private request?: number;
  /** What was last asked, of which version. */
  private asked?: string;
  private limit?: { of: string; value: number };
  private page?: Page;
  /** The sections that are drawn, by their JSON. One that stays the same keeps its focus and its scroll position. */
  private drawn = new Map<string, HTMLElement>();

  /** Without a question it shows nothing. `activity` is for one that may take seconds, and can be cancelled. */
  constructor(
    private readonly question: () => Question | undefined,
    private readonly activity?: string,
  ) {
    this.element.append(this.status, this.content);
  }

  refresh(): void {
    const question = this.question();
    if (!question || !current.subject) {
      this.clear();
      return;
    }
    if (this.limit?.of !== JSON.stringify(question)) this.limit = undefined;
    const { version, cursor, other } = current.subject;
    const key = JSON.stringify([
      question,
      this.limit,
      version,
      question.view === "cursor" && cursor,
      question.view === "compare" && other,
    ]);
    if (key === this.asked) {
      this.showNotice();
      return;
    }
    this.pause();
    this.asked = key;
    waiting.set((this.request = ++lastId), this);
    this.element.ariaBusy = "true";
    if (this.activity !== undefined) this.showProgress("");
    send({ kind: "ask", id: this.request, question: { ...question, limit: this.limit?.value } });
  }

  /** Drops the request that is running. The next refresh asks it again. */
  pause(): void {
    if (this.request === undefined) return;
    send({ kind: "cancel", id: this.request });
    this.asked = undefined;
    this.finish();
  }

  clear(): void {
    this.pause();
    this.asked = this.page = undefined;
    this.drawn.clear();
    this.status.replaceChildren();
    this.content.replaceChildren();
  }

  receive(message: Extract<ToWebview, { id: number }>): void {
    if (message.kind === "progress") {
      this.showProgress(message.message, message.percentage);
      return;
    }
    this.finish();
    this.content.classList.toggle("stale", message.kind === "failure");
    this.status.replaceChildren(...(message.kind === "failure" ? [element("p", "failure", message.message)] : []));
    if (message.kind === "page") this.show(message.page);
  }

  private finish(): void {
    if (this.request !== undefined) waiting.delete(this.request);
    this.request = undefined;
    this.element.ariaBusy = "false";
  }

  private show(page: Page): void {
    this.page = page;
    const before = this.drawn;
    this.drawn = new Map(
      page.sections.map((section) => {
        const key = JSON.stringify(section);
        return [key, before.get(key) ?? drawSection(section, this.follow)];
      }),
    );
    const hadFocus = this.content.contains(document.activeElement);
    for (const [key, section] of before) if (!this.drawn.has(key)) section.remove();
    [...this.drawn.values()].forEach((section, index) => {
      if (this.content.children[index] !== section) this.content.insertBefore(section, this.content.children[index] ?? null);
    });
    // The link that was just followed may be gone, and the keyboard should not start again at the top.
    if (hadFocus && document.hasFocus() && !this.content.contains(document.activeElement)) {
      Object.assign(this.content, { tabIndex: -1 }).focus({ preventScroll: true });
    }
    this.showNotice();
    if (page.word !== undefined && inputs().word === undefined) change({ word: page.word });
  }

  private showNotice(): void {
    if (this.page) notice.replaceChildren(...(this.page.notice ? [drawLine("span", this.page.notice, this.follow)] : []));
  }

  private showProgress(message: string, percentage?: number): void {
    // The button stays while the text changes, so that it can be pressed.
    if (!this.status.querySelector("progress")) {
      const bar = Object.assign(element("progress"), { max: 100, ariaLabel: this.activity });
      this.status.replaceChildren(
        element(
          "div",
          "controls working",
          bar,
          button("Cancel", () => this.cancel()),
          element("span", "faint"),
        ),
      );
    }
    if (percentage !== undefined) this.status.querySelector("progress")?.setAttribute("value", String(percentage));
    this.status.querySelector("span")?.replaceChildren(`${this.activity ?? ""}${message ? `: ${message}` : "…"}`);
  }

  private cancel(): void {
    const [asked, reached] = [this.asked, this.status.querySelector("span")?.textContent.split(": ")[1]];
    this.clear();
    this.asked = asked;
    const again = button("Start again", () => {
      this.asked = undefined;
      this.refresh();
    });
    this.status.append(element("div", "controls", element("span", "", `Cancelled${reached ? `; ${reached}` : ""}.`), again));
    again.focus();
  }

  private readonly follow = (link: Link): void => {
    const question = this.question();
    if (link.to === "place") send({ kind: "reveal", line: link.line, character: link.character });
    else if (link.to === "word") change({ word: link.word, form: link.form, start: question?.start ?? "" }, { tab: "word" });
    else if (link.to === "explain") change({ code: link.code }, { tab: "codes" });
    else if (link.to === "transform") send({ kind: "transform", form: link.form });
    else if (link.to === "keep" && question) send({ kind: "keep", question });
    else if (link.to === "more") {
      this.limit = { of: JSON.stringify(question), value: link.limit };
      this.refresh();
    }
  };
}
