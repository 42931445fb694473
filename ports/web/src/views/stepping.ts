// Table filling and partition rounds, one step at a time, beside the automaton.

import { arrowKey, colourClass, Diagram, type Emphasis, stateKey } from "../canvas/diagram";
import { button, fill, html } from "../dom";
import type { Pair, Round, Scene, Stepping, TableSteps } from "../protocol";
import { Stepper } from "./stepper";

interface Stage {
  scene: Scene;
  diagram: Diagram;
  /** What the step does, in words. */
  story: HTMLElement;
  sheet: HTMLElement;
}

const isPair = (a: Pair | null | undefined, [p, q]: Pair) => a?.includes(p) === true && a.includes(q);

/** Gives each block a colour, or with `skipsSingles` each that has several states. */
function colourBlocks({ scene, diagram }: Stage, blocks: number[][], skipsSingles: boolean): void {
  const emphasis: Emphasis = new Map();
  for (const [group, block] of blocks.filter((it) => it.length > 1 || !skipsSingles).entries()) {
    for (const state of block) {
      emphasis.set(stateKey(scene.states[state]?.name ?? ""), colourClass(group));
    }
  }
  diagram.emphasize(emphasis);
}

/** Step 0 is the empty table, and the last step is the conclusion. */
function showTable(stage: Stage, { marks, conclusion, blocks }: TableSteps, step: number): void {
  const { states } = stage.scene;
  const mark = marks[step - 1];
  const isDone = step > marks.length;
  const made = new Map(marks.slice(0, step).map((it) => [String(it.pair), it]));

  const cell = (pair: Pair) => {
    const own = made.get(String(pair));
    const role = isPair(mark?.pair, pair) ? "current" : isPair(mark?.cause, pair) ? "cause" : "";
    if (!own) {
      return html("td", { class: isDone ? "equivalent" : "" }, isDone && "≡");
    }
    return html("td", { class: role }, html("small", {}, `${own.round}: `), own.word);
  };
  const rows = states.slice(1).map((state, index) => {
    const cells = states.slice(0, index + 1).map((_, p) => cell([p, index + 1]));
    return html("tr", {}, html("th", { scope: "row" }, state.shown), ...cells);
  });
  const heads = states.slice(0, -1).map((state) => html("th", { scope: "col" }, state.shown));
  fill(
    stage.sheet,
    html("table", { class: "triangle" }, ...rows, html("tr", {}, html("td", { class: "corner" }), ...heads)),
  );

  if (isDone) {
    fill(stage.story, html("strong", {}, "Done. "), conclusion);
    colourBlocks(stage, blocks, true);
    return;
  }

  const opening =
    "Each cell is a pair of states. It gets the round that marks it, and the shortest word that tells the two apart.";
  fill(stage.story, mark && html("strong", {}, `Round ${mark.round}. `), mark?.sentence ?? opening);

  const name = (state: number | undefined) => states[state ?? -1]?.name ?? "";
  const emphasis: Emphasis = new Map();
  for (const [side, state] of mark?.cause?.entries() ?? []) {
    emphasis.set(stateKey(name(state)), "cause");
    emphasis.set(arrowKey({ from: name(mark?.pair[side]), to: name(state) }), "current");
  }
  for (const state of mark?.pair ?? []) {
    emphasis.set(stateKey(name(state)), "current");
  }
  stage.diagram.emphasize(emphasis);
}

function showRounds(stage: Stage, rounds: Round[], step: number): void {
  const rows = rounds.slice(0, step + 1).map(({ blocks }, round) => {
    const chips = blocks.map((block, group) => {
      const names = block.map((state) => stage.scene.states[state]?.shown).join(", ");
      return html("span", { class: `block ${round === step ? colourClass(group) : ""}` }, names);
    });
    return html(
      "div",
      { class: "row" },
      html("span", { class: "round" }, "≡", html("sub", {}, String(round))),
      html("div", { class: "row" }, ...chips),
    );
  });
  fill(stage.sheet, html("div", { class: "rounds" }, ...rows));

  const [first, ...others] = rounds[step]?.sentences ?? [];
  fill(stage.story, html("strong", {}, `Round ${step}. `), first, ...others.flatMap((line) => [html("br", {}), line]));
  colourBlocks(stage, rounds[step]?.blocks ?? [], false);
}

export function steppingView({ scene, steps }: Stepping): { element: HTMLElement; stepper: Stepper } {
  const stage: Stage = {
    scene,
    diagram: new Diagram("The automaton of these steps"),
    story: html("p", { class: "story", "aria-live": "polite" }),
    sheet: html("div", { class: "sheet", tabindex: 0, role: "group", "aria-label": "The steps so far" }),
  };
  stage.diagram.show(scene);
  stage.diagram.takeShape();

  const counter = html("span", { class: "hint" });
  const count = "table" in steps ? steps.table.marks.length + 2 : steps.rounds.length;
  let shown = 0;
  const stepper = new Stepper((step) => {
    shown = step;
    counter.textContent = `Step ${step + 1} of ${count}`;
    if ("table" in steps) {
      showTable(stage, steps.table, step);
    } else {
      showRounds(stage, steps.rounds, step);
    }
  });
  stepper.reset(count, 0);

  const controls = html("div", { class: "row" }, stepper.element, counter);
  if ("table" in steps) {
    const { marks } = steps.table;
    const endOfRound = () => marks.findLastIndex((mark) => mark.round === marks[shown]?.round) + 1 || count;
    stepper.element.after(button("Finish the round", () => stepper.go(endOfRound())));
  }

  const both = html("div", { class: "both" }, stage.diagram.element, stage.sheet);
  return { element: html("div", { class: "stepping" }, controls, stage.story, both), stepper };
}
