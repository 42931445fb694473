// Builds elements. Strings become text nodes, so nothing that a user wrote is ever read as markup.

import type { Refusal } from "./protocol";

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes, ...children: Child[]) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Attributes, ...children: Child[]) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: Child, action: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => action());
  return element;
}

/** What a field for words, names or regexes needs, so that a phone does not correct them. */
export const VERBATIM = { type: "text", autocomplete: "off", autocapitalize: "none", spellcheck: "false" };

/** An element of index.html. */
export function part<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const element = document.getElementById(id);
  if (!element) {
    throw new Error(`the page has no #${id}`);
  }
  return element as Found;
}

/** A sentence of the library's, in which backticks mark code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? html("code", {}, piece) : piece));
}

/** The same with a capital, unless it may begin with a name. */
export function sentence(text: string): Child[] {
  return prose(text.replace(/^[a-z](?=[a-z]*[ ,:])/, (first) => first.toUpperCase()));
}

export function refusalText(refusal: Refusal): Child[] {
  return [
    html("strong", {}, ...sentence(refusal.message)),
    ...refusal.details.map((line) => html("span", {}, ...sentence(line))),
  ];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const ICONS = {
  first: "M6 5v14M18 6l-8 6 8 6",
  previous: "M15 6l-7 6 7 6",
  next: "M9 6l7 6-7 6",
  last: "M18 5v14M6 6l8 6-8 6",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 000 10h3",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
};

export function iconButton(icon: keyof typeof ICONS, label: string, action: () => unknown): HTMLButtonElement {
  const picture = svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[icon] }));
  return button(picture, action, { class: "icon", "aria-label": label, title: label });
}
