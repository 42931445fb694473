// The pane with the diagram: which automaton it shows, its tools, and the gestures that reach the text from it.

import { listenToKeys, showActions } from "../canvas/actions";
import { Board } from "../canvas/board";
import { listenToPointers } from "../canvas/pointer";
import { button, fill, html, iconButton, part, refusalText } from "../dom";
import type { Engine } from "../engine/engine";
import { Latest } from "../engine/latest";
import { complain, tell } from "../notices";
import { type Drawn, type Gesture, type Reading, Refusal, type Scene, type Spec } from "../protocol";
import type { Editor } from "./editor";
import { Runner } from "./runner";

export class Stage {
  subject: string | undefined;
  reading: Reading | undefined;
  /** Whether the next reading should turn to what is under the cursor. */
  followsCursor = false;
  /** An exercise fixes the alphabet, and may want no drawing. */
  limits = { hasFixedAlphabet: false, allowsDrawing: true };
  readonly runner: Runner;

  private readonly board = new Board((gesture) => this.perform(gesture));
  private readonly job = new Latest((isStale) => this.fetch(isStale));
  private readonly chooser = part<HTMLSelectElement>("subject");
  private readonly message = html("div", { class: "lines message" });
  /** What the board shows, or null if that is of another document. */
  private shown: string | undefined | null = null;
  /** Settles when the last gesture has reached the text. */
  private gestures: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
    private readonly spec: () => Spec,
    private readonly subjectShown: () => void,
  ) {
    const { board } = this;
    const { diagram } = board;
    const camera = [
      iconButton("minus", "Zoom out", () => diagram.zoom(0.8)),
      iconButton("plus", "Zoom in", () => diagram.zoom(1.25)),
      iconButton("fit", "Fit to the window", () => diagram.fit()),
    ];
    board.element.append(this.message, html("div", { class: "row camera" }, ...camera));
    part("canvas").append(board.element);

    board.changed = () => this.showActions();
    listenToPointers(board);
    listenToKeys(board);
    part("add-state").addEventListener("click", () => board.addState());
    part("arrange").addEventListener("click", () => board.arrange());
    this.chooser.addEventListener("change", () => this.turnTo(this.chooser.value));

    this.runner = new Runner(diagram, async (word) => {
      if (this.subject === undefined) {
        throw new Refusal("there is no automaton to run it on yet");
      }
      return engine.ask(spec(), "run", { subject: this.subject, word });
    });
  }

  /** Forgets all about the last document. */
  reset(): void {
    this.subject = undefined;
    this.reading = undefined;
    this.shown = null;
    this.followsCursor = false;
    this.runner.clear();
  }

  refresh(): Promise<void> {
    part("canvas").setAttribute("aria-busy", "true");
    return this.job.request();
  }

  turnTo(subject: string): Promise<void> {
    this.subject = subject;
    this.followsCursor = false;
    return this.refresh();
  }

  followCursor(): void {
    const subject = this.underCursor(() => true);
    if (subject !== undefined && subject !== this.subject) {
      void this.turnTo(subject);
    }
  }

  private underCursor(counts: (subject: string) => boolean): string | undefined {
    return this.reading?.regions.findLast((region) => this.editor.hasCursorIn(region.range) && counts(region.subject))
      ?.subject;
  }

  private async fetch(isStale: () => boolean): Promise<void> {
    const spec = this.spec();
    const reading = await this.engine.ask(spec, "read", {}).catch(Refusal.of);
    if (isStale()) {
      return;
    }
    if (reading instanceof Refusal) {
      this.show(reading);
      return;
    }

    this.reading = reading;
    this.editor.colour(reading);
    this.chooseSubject(reading);

    const subject = this.subject;
    const scene =
      subject === undefined ? undefined : await this.engine.ask(spec, "scene", { subject }).catch(Refusal.of);
    if (!isStale()) {
      this.show(scene);
    }
  }

  private chooseSubject({ subjects }: Reading): void {
    // Whoever is typing the regex of an assertion wants to keep their own automaton in view.
    const isDeclared = (name: string) => subjects.some((it) => it.name === name && it.isDeclared);
    const isOnlyChoice = !subjects.some((it) => it.isDeclared);
    const wanted =
      (this.followsCursor ? this.underCursor((name) => isOnlyChoice || isDeclared(name)) : undefined) ?? this.subject;
    const chosen = subjects.find((it) => it.name === wanted) ?? subjects.find((it) => it.isWrittenOut) ?? subjects[0];
    this.subject = chosen?.name;

    const listed = subjects.filter((it) => it.isDeclared || it === chosen);
    fill(this.chooser, ...listed.map((it) => html("option", { value: it.name, selected: it === chosen }, it.name)));
    this.chooser.hidden = listed.length < (this.limits.hasFixedAlphabet ? 2 : 1);
  }

  private show(result: Scene | Refusal | undefined): void {
    const scene = result instanceof Refusal ? undefined : result;
    const isEditable = this.limits.allowsDrawing && (result === undefined || scene?.isWrittenOut === true);
    const isEmpty = (scene?.states.length ?? 0) === 0;

    // The first state of a new automaton must stay under the pointer that made it.
    const isAnother = this.shown !== this.subject && !(this.shown === undefined && scene?.states.length === 1);
    this.shown = this.subject;
    this.board.show(scene, isEditable, isAnother);

    if (result instanceof Refusal && !this.limits.allowsDrawing) {
      fill(this.message, html("span", {}, "Write your answer in the text. If it has an automaton, that appears here."));
    } else if (result instanceof Refusal) {
      fill(this.message, ...refusalText(result));
    } else if (isEmpty && isEditable) {
      fill(
        this.message,
        html("strong", {}, "An empty canvas"),
        html("span", {}, "Press “Add state”, or double-click here."),
      );
    } else {
      fill(this.message);
    }

    part("caption").textContent = isEmpty ? "" : (scene?.caption ?? "");
    part("caption").title = scene?.caption ?? "";
    part<HTMLButtonElement>("add-state").disabled = !isEditable;
    part<HTMLButtonElement>("arrange").disabled = !isEditable || isEmpty;
    part("canvas").setAttribute("aria-busy", "false");
    this.runner.refresh();
    this.subjectShown();
  }

  private showActions(): void {
    const { board, subject, engine } = this;
    const bar = part("actions");
    showActions(board, bar);

    const isIdle = !board.selection && !board.aim;
    if (board.isEditable && isIdle && !this.limits.hasFixedAlphabet && board.scene?.alphabet !== null) {
      bar.prepend(button("Alphabet", () => board.askAlphabet()));
    }

    // What is worked out from the text cannot be drawn on.
    if (!board.isEditable && this.limits.allowsDrawing && subject !== undefined) {
      const gesture: Gesture = { addState: { at: [0, 0] } };
      const begin = () =>
        this.edit((spec) => engine.ask(spec, "draw", { subject: undefined, gesture })).catch(complain);
      const copy = () => this.edit((spec) => engine.ask(spec, "copy", { subject })).catch(complain);
      fill(bar, button("Draw a new automaton", begin), board.scene && button("Draw on a copy", copy));
    }
  }

  private async perform(gesture: Gesture): Promise<Drawn> {
    try {
      return await this.edit((spec) => this.engine.ask(spec, "draw", { subject: this.subject, gesture }));
    } catch (error) {
      const { message, details, needsSymbols } = Refusal.of(error);
      throw new Refusal(message, details, needsSymbols && !this.limits.hasFixedAlphabet);
    }
  }

  /** Edits take turns, so that each is made on the text that the one before has left. */
  private async edit(ask: (spec: Spec) => Promise<Drawn>): Promise<Drawn> {
    const made = this.gestures.then(async () => {
      const spec = this.spec();
      const drawn = await ask(spec);
      if (spec.text !== this.editor.text) {
        throw new Refusal("the text has changed meanwhile", ["try that again"]);
      }
      this.subject = drawn.subject;
      this.editor.replace(drawn.text);
      return drawn;
    });
    this.gestures = made.catch(() => undefined);

    const drawn = await made;
    if (drawn.remark) {
      tell(drawn.remark);
    }
    await this.refresh();
    return drawn;
  }
}
