// Makes elements. Text is always set as text: nothing goes through HTML.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(Object.assign(document.createElement(tag), className ? { className } : {}), children);
}

/** For more children than a call can take as arguments. */
export function filled<Parent extends Element>(parent: Parent, children: Iterable<Child>): Parent {
  for (const child of children) parent.append(child);
  return parent;
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return filled(made, children);
}

/** `label` is for a button whose text is only a sign. */
export function button(text: string, press: () => void, label?: string): HTMLButtonElement {
  const made = element("button", "", text);
  if (label !== undefined) made.title = made.ariaLabel = label;
  made.addEventListener("click", press);
  return made;
}

export function makeLink(target: Element, follow: () => void): void {
  target.setAttribute("role", "link");
  target.setAttribute("tabindex", "0");
  target.addEventListener("click", (event) => {
    event.stopPropagation();
    follow();
  });
  target.addEventListener("keydown", (event) => {
    if (event.target === target && (event as KeyboardEvent).key === "Enter") follow();
  });
}
