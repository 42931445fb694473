// The worked solutions of `autc explain`.

import { button, type Child, fill, html, part, prose, refusalText, VERBATIM } from "../dom";
import type { Engine } from "../engine/engine";
import { Latest } from "../engine/latest";
import { type AskedLesson, type Block, type Lesson, type Outline, Refusal, type Spec } from "../protocol";
import type { Stepper } from "./stepper";
import { steppingView } from "./stepping";

const TOPICS = {
  table: "Table filling",
  rounds: "Partition rounds",
  subsets: "Subset construction",
  regex: "To a regex",
  equivalence: "Equivalence",
  classes: "Myhill–Nerode classes",
  canonical: "Canonical numbering",
  bisimulation: "Bisimulation",
  pumping: "Pumping lemma",
  matrix: "Matrix method",
  nonregular: "Not regular",
};
type Topic = keyof typeof TOPICS;

export function outline(entries: Outline): HTMLElement {
  const top = html("ul", {});
  const open = [top];
  for (const [depth, text] of entries) {
    open.length = Math.min(open.length, depth + 1);
    const parent = open.at(-1)?.lastElementChild;
    if (open.length <= depth && parent) {
      open.push(parent.appendChild(html("ul", {})));
    }
    open.at(-1)?.append(html("li", {}, ...prose(text)));
  }
  return top;
}

function scroller(label: string, content: Child): HTMLElement {
  return html("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": label }, content);
}

function table([head = [], ...rows]: string[][]): HTMLElement {
  const heads = head.map((text) =>
    text === "" ? html("td", { class: "corner" }) : html("th", { scope: "col" }, text),
  );
  const body = rows.map((row) => html("tr", {}, ...row.map((text) => html("td", {}, text))));
  return html("table", {}, html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...body));
}

function block(content: Block): HTMLElement {
  if ("heading" in content) {
    return html("h4", {}, content.heading);
  }
  if ("paragraph" in content) {
    return html("p", {}, ...prose(content.paragraph));
  }
  if ("outline" in content) {
    return outline(content.outline);
  }
  if ("table" in content) {
    return scroller("A table", table(content.table));
  }
  if ("verbatim" in content) {
    return scroller("A listing", html("pre", {}, content.verbatim));
  }
  // As an image, a picture could run nothing even if its text were not escaped.
  return html("img", { alt: "A state diagram", src: `data:image/svg+xml,${encodeURIComponent(content.picture)}` });
}

/** A picture shares a row with the table that follows it. */
function laidOut(blocks: Block[]): HTMLElement[] {
  const elements: HTMLElement[] = [];
  for (const content of blocks) {
    const previous = elements.at(-1);
    if ("table" in content && previous instanceof HTMLImageElement) {
      elements[elements.length - 1] = html("div", { class: "beside" }, previous, block(content));
    } else {
      elements.push(block(content));
    }
  }
  return elements;
}

export class Lessons {
  private topic: Topic = "table";
  private subject: string | undefined;
  private stepper: Stepper | undefined;
  private readonly job = new Latest((isStale) => this.fetch(isStale));
  private readonly output = part("lesson");

  private readonly other = html("select", {});
  private readonly word = html("input", { ...VERBATIM, size: 12, placeholder: "optional" });
  private readonly length = html("input", { type: "number", min: 1, max: 999, placeholder: "least" });
  private readonly prefixes = html("input", { ...VERBATIM, size: 14, placeholder: "ε, a, aa or /a*/" });
  private readonly suffixes = html("input", { ...VERBATIM, size: 14, placeholder: "ε, b, bb or /b*/" });

  constructor(
    private readonly engine: Engine,
    private readonly spec: () => Spec,
  ) {
    for (const [topic, title] of Object.entries(TOPICS)) {
      part("topics").append(button(title, () => this.choose(topic as Topic), { "data-topic": topic }));
    }
    part("lesson-settings").addEventListener("input", () => this.refresh());
    this.choose(this.topic);
  }

  /** Another automaton, or another text. */
  setSubject(subject: string | undefined, all: string[]): void {
    this.subject = subject;
    const others = all.filter((name) => name !== subject);
    const chosen = others.includes(this.other.value) ? this.other.value : others[0];
    const options = others.map((name) => html("option", { value: name, selected: name === chosen }, name));
    fill(this.other, ...options, html("option", { value: "" }, "(nothing)"));
    this.refresh();
  }

  refresh(): void {
    this.stepper?.pause();
    if (!part("explain").hidden) {
      this.output.setAttribute("aria-busy", "true");
      this.engine.abandon();
      void this.job.request();
    }
  }

  private choose(topic: Topic): void {
    this.topic = topic;
    for (const element of part("topics").children) {
      element.setAttribute("aria-pressed", String(element.getAttribute("data-topic") === topic));
    }

    const field = (label: string, control: HTMLElement) => html("label", {}, label, control);
    const settings = part("lesson-settings");
    if (topic === "equivalence" || topic === "bisimulation") {
      fill(settings, field("Compare with", this.other));
    } else if (topic === "pumping") {
      fill(settings, field("A word to split", this.word), field("Pumping length", this.length));
    } else if (topic === "matrix") {
      fill(settings, field("Prefixes", this.prefixes), field("Suffixes", this.suffixes));
    } else {
      fill(settings);
    }
    this.refresh();
  }

  private async ask(): Promise<Lesson> {
    const { topic, subject } = this;
    if (subject === undefined) {
      throw new Refusal("there is nothing to explain yet", ["draw an automaton, or open an example"]);
    }

    const asked: AskedLesson = { topic, subjects: [subject] };
    const given = (control: HTMLInputElement) => (control.isConnected && control.value.trim()) || undefined;
    if (this.other.isConnected && this.other.value !== "") {
      asked.subjects.push(this.other.value);
    } else if (topic === "equivalence") {
      throw new Refusal("this topic needs two automata", ["write a second one in the text, and choose it above"]);
    }

    asked.word = given(this.word);
    if (asked.word && given(this.length) && this.length.validity.valid) {
      asked.length = this.length.valueAsNumber;
    }
    asked.prefixes = given(this.prefixes);
    asked.suffixes = given(this.suffixes);
    return this.engine.ask(this.spec(), "explain", asked);
  }

  private async fetch(isStale: () => boolean): Promise<void> {
    const lesson = await this.ask().catch(Refusal.of);
    if (isStale()) {
      return;
    }
    this.output.setAttribute("aria-busy", "false");
    if (lesson instanceof Refusal) {
      fill(this.output, html("div", { class: "lines refusal" }, ...refusalText(lesson)));
      return;
    }

    const title = html("h3", {}, lesson.title);
    const blocks = laidOut(lesson.blocks);
    if (!lesson.stepping) {
      fill(this.output, title, ...blocks);
      return;
    }

    const { element, stepper } = steppingView(lesson.stepping);
    this.stepper = stepper;

    // The opening paragraphs say how the automaton was made a complete DFA, which the steps rest on.
    const preface = lesson.blocks
      .slice(
        0,
        lesson.blocks.findIndex((it) => !("paragraph" in it)),
      )
      .map(block);
    fill(
      this.output,
      title,
      ...preface,
      element,
      html("details", {}, html("summary", {}, "The whole worked solution"), ...blocks),
    );
  }
}
