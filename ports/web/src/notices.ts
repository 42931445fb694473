// The one message at the foot of the page.

import { type Child, fill, html, iconButton, part, refusalText, sentence } from "./dom";
import { Refusal } from "./protocol";

const LIFETIME = 8000;
let timer: ReturnType<typeof setTimeout> | undefined;

export function dismiss(): void {
  clearTimeout(timer);
  fill(part("notice"));
}

function show(kind: string, lines: Child[]): void {
  clearTimeout(timer);
  const text = html("div", { class: "lines" }, ...lines);
  fill(part("notice"), html("div", { class: `notice ${kind}` }, text, iconButton("close", "Dismiss", dismiss)));
}

/** It goes away by itself, unless it has warnings. */
export function tell(message: string, warnings: string[] = []): void {
  const lines = [message, ...warnings].map((line) => html("span", {}, ...sentence(line)));
  show(warnings.length > 0 ? "warning" : "", lines);
  if (warnings.length === 0) {
    timer = setTimeout(dismiss, LIFETIME);
  }
}

export function complain(error: unknown): void {
  show("error", refusalText(Refusal.of(error)));
}
