// The small form over the canvas that asks for a label or a name.

import { button, fill, html, iconButton, refusalText, VERBATIM } from "../dom";
import { Refusal } from "../protocol";
import type { Point } from "./vector";

export interface Question {
  title: string;
  value: string;
  /** Entries of a list that can be picked instead of typed. */
  choices: string[];
  /** In pixels within the canvas. */
  near: Point;
  /** A refusal keeps the form open. */
  answer(value: string, extendsAlphabet: boolean): Promise<unknown>;
  closed(): void;
}

/** The entries of a list between commas. A comma in quotes is a symbol. */
function entriesOf(list: string): string[] {
  return (list.match(/(?:"(?:\\.|[^"\\])*"|[^,])+/g) ?? []).map((entry) => entry.trim()).filter(Boolean);
}

export class Prompt {
  private readonly form: HTMLFormElement;
  private readonly input = html("input", { ...VERBATIM, id: "prompt-input", enterkeyhint: "done" });
  private readonly choices = html("div", { class: "row" });
  private readonly complaint = html("div", { class: "lines complaint", role: "alert" });

  constructor(
    private readonly parent: HTMLElement,
    private readonly question: Question,
    usesTouch: boolean,
  ) {
    const accept = html("button", { class: "primary" }, "OK");
    const cancel = iconButton("close", "Cancel", () => this.close());
    const title = html("label", { for: "prompt-input" }, question.title);
    const row = html("div", { class: "row" }, this.input, accept, cancel);
    this.form = html("form", { class: "prompt" }, title, this.choices, row, this.complaint);

    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.submit(false);
    });
    this.form.addEventListener("keydown", (event) => {
      if (event.key === "Escape") {
        this.close();
      }
    });
    this.input.addEventListener("input", () => this.markChoices());

    this.input.value = question.value;
    fill(
      this.choices,
      ...question.choices.map((choice) => button(choice, () => this.toggle(choice), { class: "symbol" })),
    );
    this.markChoices();
    parent.append(this.form);
    this.position();

    // A phone's keyboard would cover the drawing, for nothing if the symbols can be tapped.
    if (usesTouch && question.choices.length > 0) {
      accept.focus({ preventScroll: true });
    } else {
      this.input.focus({ preventScroll: true });
      this.input.select();
    }
  }

  get isOpen(): boolean {
    return this.form.isConnected;
  }

  /** For a click elsewhere: what has been entered counts. */
  leave(): void {
    const isUntouched = this.input.value.trim() === "" || this.input.value === this.question.value;
    if (isUntouched || this.complaint.hasChildNodes()) {
      this.close();
    } else {
      void this.submit(false);
    }
  }

  close(): void {
    if (this.isOpen) {
      this.form.remove();
      this.question.closed();
    }
  }

  /** Below the point if there is room, and else above it. */
  private position(): void {
    const { x, y } = this.question.near;
    const { offsetWidth, offsetHeight } = this.form;
    const below = y + 40;
    const top = below + offsetHeight < this.parent.clientHeight ? below : y - 40 - offsetHeight;

    const within = (value: number, most: number) => `${Math.max(4, Math.min(value, most - 4))}px`;
    this.form.style.left = within(x - offsetWidth / 2, this.parent.clientWidth - offsetWidth);
    this.form.style.top = within(top, this.parent.clientHeight - offsetHeight);
  }

  private toggle(choice: string): void {
    const entries = entriesOf(this.input.value);
    const others = entries.filter((entry) => entry !== choice);
    this.input.value = (entries.includes(choice) ? others : [...others, choice]).join(", ");
    this.markChoices();
  }

  private markChoices(): void {
    const entries = entriesOf(this.input.value);
    for (const choice of this.choices.children) {
      choice.setAttribute("aria-pressed", String(entries.includes(choice.textContent)));
    }
    fill(this.complaint);
  }

  private async submit(extendsAlphabet: boolean): Promise<void> {
    try {
      await this.question.answer(this.input.value, extendsAlphabet);
      this.close();
    } catch (error) {
      const refusal = Refusal.of(error);
      const extend = refusal.needsSymbols && button("Add it to the alphabet", () => this.submit(true));
      fill(this.complaint, ...refusalText(refusal), extend);
      this.position();
    }
  }
}
