// The page inside the preview panel. Pictures are parsed as XML and text is set as text: nothing goes through HTML.
import type { FromWebview, ToWebview } from "../src/protocol";

/** A wide picture shrinks to fit the panel, but only this far. After that it scrolls. */
const SMALLEST_SCALE = 0.7;
const SHARED_STYLE = `
  svg { display: block; max-width: 100%; height: auto; }
  [data-variable] { cursor: pointer; }
  [data-variable]:hover text { text-decoration: underline; }`;

const host = acquireVsCodeApi();
let shown = "";

function send(message: FromWebview): void {
  host.postMessage(message);
}

function textElement(tag: string, text: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

function picture(source: string): HTMLElement {
  // The content security policy forbids a style element. It is parsed under another name,
  // and its rules move to a sheet that only this picture sees.
  const inert = source.replace(/(<\/?)style\b/g, "$1rules");
  const svg = new DOMParser().parseFromString(inert, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) return textElement("p", "The picture could not be read.");
  const style = svg.querySelector("rules");
  style?.remove();
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`${style?.textContent ?? ""}${SHARED_STYLE}`);

  const figure = document.createElement("div");
  figure.role = "figure";
  const shadow = figure.attachShadow({ mode: "open" });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(svg);

  const width = svg.viewBox.baseVal.width;
  svg.style.width = `${String(width)}px`;
  svg.style.minWidth = `${String(width * SMALLEST_SCALE)}px`;
  svg.querySelectorAll("[data-variable]").forEach(makeLink);
  return figure;
}

function makeLink(group: Element): void {
  const reveal = (): void => {
    send({ kind: "reveal", variable: group.getAttribute("data-variable") ?? "" });
  };
  group.setAttribute("role", "link");
  group.setAttribute("tabindex", "0");
  group.addEventListener("click", (event) => {
    event.stopPropagation();
    reveal();
  });
  group.addEventListener("keydown", (event) => {
    if (event.target === group && (event as KeyboardEvent).key === "Enter") reveal();
  });
}

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  // Moving within one rule must not reset the scroll position.
  const content = JSON.stringify(data);
  if (content === shown) return;
  shown = content;
  const body = data.pictures.length > 0 ? data.pictures.map(picture) : [textElement("pre", data.text)];
  // A railroad diagram carries its own caption.
  const captioned = body[0]?.shadowRoot?.querySelector("text")?.textContent.trim() === data.title;
  document.body.replaceChildren(textElement("h1", captioned ? "" : data.title), ...body);
});
send({ kind: "ready" });
