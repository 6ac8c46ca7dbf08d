// Shows a picture of the server's. It is parsed as XML, and never as HTML.
import type { Picture } from "../src/page";
import { button, element, makeLink } from "./dom";
import type { Follow } from "./pieces";
import { send } from "./state";

/** A wide picture shrinks to fit the panel, but only this far. After that it scrolls. */
const SMALLEST_SCALE = 0.6;
const SHARED_STYLE = `
  svg { display: block; height: auto; }
  [role="link"] { cursor: pointer; }
  [role="link"]:hover text { text-decoration: underline; }
  [role="link"]:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: 2px; }`;

/** Pictures have the same rules, so they share one sheet. */
const sheets = new Map<string, CSSStyleSheet>();

export function drawPicture({ name, svg: source, variables }: Picture, follow: Follow): HTMLElement {
  // The content security policy forbids a style element. It is parsed under another name,
  // and its rules move to a sheet that only pictures see.
  const inert = source.replace(/(<\/?)style\b/g, "$1rules");
  const svg = new DOMParser().parseFromString(inert, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) return element("p", "", "The picture could not be read.");
  const style = svg.querySelector("rules");
  style?.remove();
  fit(svg);

  const links = new Map(variables.map(({ text, link }) => [text, link]));
  for (const group of svg.querySelectorAll("[data-variable]")) {
    const link = links.get(group.getAttribute("data-variable") ?? "");
    if (link) makeLink(group, () => follow(link));
  }

  const frame = element("div", "frame");
  const shadow = frame.attachShadow({ mode: "open" });
  shadow.adoptedStyleSheets = [sheet(style?.textContent ?? "")];
  shadow.append(svg);
  const figure = element(
    "figure",
    "",
    frame,
    button("Save as SVG", () => send({ kind: "save", name, svg: source })),
  );
  figure.ariaLabel = name;
  // A picture that must be scrolled is first seen around the place where two trees part, or around its first variable.
  const centre = svg.querySelector("[data-highlight]") ?? svg.querySelector("[data-variable]");
  requestAnimationFrame(() => {
    const [drawn, room] = [centre?.getBoundingClientRect(), frame.getBoundingClientRect()];
    if (drawn) frame.scrollLeft += drawn.left + drawn.width / 2 - (room.left + room.width / 2);
  });
  return figure;
}

/** Fits the picture to the width of the panel, and then applies the zoom. */
export function fit(svg: SVGSVGElement, smallestScale = SMALLEST_SCALE): void {
  const { width } = svg.viewBox.baseVal;
  svg.style.width = `calc(var(--zoom) * clamp(${String(width * smallestScale)}px, 100%, ${String(width)}px))`;
}

function sheet(rules: string): CSSStyleSheet {
  const made = sheets.get(rules) ?? new CSSStyleSheet();
  if (!sheets.has(rules)) made.replaceSync(rules + SHARED_STYLE);
  sheets.set(rules, made);
  return made;
}
