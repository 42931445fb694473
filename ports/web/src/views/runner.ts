// The bar below the canvas, which runs a word and lights up its path.

import { arrowKey, type Diagram, type Emphasis, stateKey } from "../canvas/diagram";
import { button, fill, html, iconButton, part, prose, sentence } from "../dom";
import { Latest } from "../engine/latest";
import { Refusal, type Run, type Word } from "../protocol";
import { Stepper } from "./stepper";

export class Runner {
  private readonly input = part<HTMLInputElement>("word");
  private readonly output = part("run");
  private readonly tape = html("div", { class: "tape", role: "group", "aria-label": "The symbols of the word" });
  private readonly story = part("run-story");
  private readonly stepper = new Stepper((step) => this.showStep(step));
  private readonly job = new Latest((isStale) => this.fetch(isStale));

  private word: Word | undefined;
  private run: Run | undefined;
  /** Where the next run begins. A typed word is followed to its end, and a clicked one played from its start. */
  private opening: "start" | "end" | undefined;

  constructor(
    private readonly diagram: Diagram,
    private readonly ask: (word: Word) => Promise<Run>,
  ) {
    this.input.addEventListener("input", () => {
      this.word = this.input.value === "" ? undefined : { typed: this.input.value };
      this.opening = "end";
      this.refresh();
    });
    this.input.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        this.word = { typed: this.input.value };
        this.opening = "start";
        this.refresh();
      }
    });
  }

  play(symbols: string[]): void {
    this.word = { symbols };
    this.opening = "start";
    this.refresh();
  }

  clear(): void {
    this.input.value = "";
    this.word = undefined;
    this.refresh();
  }

  /** Runs the same word again, as after a change to the automaton. */
  refresh(): void {
    void this.job.request();
  }

  private async fetch(isStale: () => boolean): Promise<void> {
    const word = this.word;
    const result = word && (await this.ask(word).catch(Refusal.of));
    if (isStale()) {
      return;
    }

    this.stepper.pause();
    this.run = result instanceof Refusal ? undefined : result;
    if (!this.run) {
      this.diagram.emphasize(new Map());
      fill(this.output);
      const hint = html("span", { class: "hint" }, "Type a word, or click one in a verdict, to follow its run.");
      fill(
        this.story,
        result instanceof Refusal ? html("span", { class: "complaint" }, ...sentence(result.message)) : hint,
      );
      return;
    }

    if (word && "symbols" in word) {
      this.input.value = this.run.typed || "ε";
    }
    this.showRun(this.run);
  }

  private showRun(run: Run): void {
    const cell = (symbol: string, index: number) =>
      button(symbol, () => this.stepper.go(index + 1), {
        "aria-label": `After symbol ${index + 1}, ${symbol}`,
        tabindex: index === 0 ? 0 : -1,
      });
    const hasSteps = run.steps.length > 0;
    fill(this.tape, ...(hasSteps ? run.symbols.map(cell) : []));
    fill(
      this.output,
      this.tape,
      hasSteps && this.stepper.element,
      iconButton("close", "Clear the word", () => this.clear()),
    );

    const opening = this.opening;
    this.opening = undefined;
    this.stepper.reset(Math.max(1, run.steps.length), opening && (opening === "start" ? 0 : run.steps.length));
    if (opening === "start" && run.steps.length > 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.stepper.play();
    }
  }

  private showStep(index: number): void {
    if (!this.run) {
      return;
    }
    const { steps, isAccepted } = this.run;
    const step = steps[index];
    const isLast = index >= steps.length - 1;
    const fate = isAccepted ? "pass" : "fail";

    const emphasis: Emphasis = new Map();
    for (const [from, to] of steps.slice(0, index).flatMap((earlier) => earlier.arrows)) {
      emphasis.set(arrowKey({ from, to }), "passed");
    }
    for (const [from, to] of step?.arrows ?? []) {
      emphasis.set(arrowKey({ from, to }), "current");
    }
    // A run that is stuck has no state, so the ones that it stuck in are shown.
    for (const state of (step?.states.length ? step : steps[index - 1])?.states ?? []) {
      const isDecisive = isLast && (!isAccepted || this.diagram.stateNamed(state)?.state.isAccepting);
      emphasis.set(stateKey(state), isDecisive ? `current ${fate}` : "current");
    }
    this.diagram.emphasize(emphasis);

    for (const [place, cell] of [...this.tape.querySelectorAll("button")].entries()) {
      cell.className = place + 1 === index ? "current" : place < index ? "passed" : "";
      if (place + 1 === index) {
        this.tape.scrollLeft = cell.offsetLeft - this.tape.clientWidth / 2;
      }
    }

    const badge = isLast && html("span", { class: `badge ${fate}` }, isAccepted ? "Accepted" : "Rejected");
    fill(
      this.story,
      badge,
      ...prose(
        step?.sentence ?? "There is no run to show: the word or the automaton is too large, or there is no automaton.",
      ),
    );
  }
}
