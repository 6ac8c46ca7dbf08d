// Draws a line of styled text with its links.
import type { Line, Link, Piece } from "../src/page";
import { button, element, filled, makeLink } from "./dom";

export type Follow = (link: Link) => void;

export function drawLine<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  line: Line,
  follow: Follow,
): HTMLElementTagNameMap[Tag] {
  return filled(
    element(tag),
    line.map((piece) => drawPiece(piece, follow)),
  );
}

export function drawPiece({ text, style, link }: Piece, follow: Follow): Node | string {
  if (link && style === "button") return button(text, () => follow(link));
  if (!link && !style) return text;
  const span = element("span", style, text);
  if (link) makeLink(span, () => follow(link));
  return span;
}
