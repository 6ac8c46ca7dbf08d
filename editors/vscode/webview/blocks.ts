// Draws the sections of a page.
import type { Block, Cell, Mood, Section, Table } from "../src/page";
import { element, filled } from "./dom";
import { drawPicture } from "./picture";
import { drawLine, type Follow } from "./pieces";
import { drawSaturation } from "./saturation";
import { change, kept } from "./state";

const SIGNS: Record<Mood, string> = { yes: "✓", doubt: "!", no: "✗", unknown: "?" };
const LONG_NAME = 14;

export function drawSection({ title, blocks }: Section, follow: Follow): HTMLElement {
  const drawn = blocks.map((block) => drawBlock(block, follow));
  if (title === "") return filled(element("section"), drawn);
  const details = filled(element("details", "", element("summary", "", title)), drawn);
  details.open = !kept.folded.includes(title);
  details.addEventListener("toggle", () => {
    const others = kept.folded.filter((folded) => folded !== title);
    change({}, { folded: details.open ? others : [...others, title] });
  });
  return details;
}

function drawBlock(block: Block, follow: Follow): HTMLElement {
  switch (block.kind) {
    case "verdict":
      return Object.assign(element("p", `verdict ${block.mood}`, sign(block.mood), drawLine("span", block.line, follow)), {
        role: "status",
      });
    case "paragraph":
      return drawLine("p", block.line, follow);
    case "list":
      return filled(
        element("ul"),
        block.items.map((item) => drawLine("li", item, follow)),
      );
    case "listing":
      return filled(
        element("div", "listing frame"),
        block.lines.map((line) => drawLine("div", line, follow)),
      );
    case "table":
      return element("div", `frame ${block.layout}`, drawTable(block, follow));
    case "picture":
      return drawPicture(block, follow);
    case "saturation":
      return drawSaturation(block, follow);
  }
}

function sign(mood: Mood): HTMLElement {
  return element("span", "sign", SIGNS[mood]);
}

function drawTable({ header, rows }: Table, follow: Follow): HTMLElement {
  const drawCell = ({ lines, mood }: Cell, column: number): HTMLElement => {
    const cell = filled(
      element(column === 0 ? "th" : "td", mood),
      lines.map((line) => drawLine("div", line, follow)),
    );
    if (mood) cell.firstElementChild?.prepend(sign(mood));
    return cell;
  };
  const head = filled(
    element("tr"),
    header.map((line) => drawLine("th", line, follow)),
  );
  const body = filled(
    element("tbody"),
    rows.map((row) => filled(element("tr"), row.map(drawCell))),
  );
  const hasLongNames = rows.some(([name]) => (name?.lines[0]?.[0]?.text.length ?? 0) > LONG_NAME);
  return element("table", hasLongNames ? "long-names" : "", ...(header.length > 0 ? [element("thead", "", head)] : []), body);
}
