// The canvas that can be drawn on: what is selected, and what can be done to it. Mouse, touch, keys and buttons all
// end in the methods here, and these in gestures on the text.

import { fill, html, svg } from "../dom";
import { complain } from "../notices";
import type { Arrow, Drawn, Gesture, Scene } from "../protocol";
import { arrowKey, arrowParts, Diagram, stateKey } from "./diagram";
import { Prompt, type Question } from "./prompt";
import { rim, type StateShape } from "./shapes";
import { along, angleOf, between, cheapest, distance, type Point, plus, polar } from "./vector";

const GRID = 10;
const SPACING = 140;

export type Ends = Pick<Arrow, "from" | "to">;
export type Selection = { state: string } | Ends;
/** An arrow that waits for a state: a new one, or one end of an old one. */
export type Aim = { source: string } | { moved: Ends; end: "from" | "to" };

const keyOf = (selection: Selection) => ("state" in selection ? stateKey(selection.state) : arrowKey(selection));
const snapped = ({ x, y }: Point): Point => ({ x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID });

export class Board {
  readonly diagram = new Diagram("The state diagram");
  readonly element = html("div", { class: "board" }, this.diagram.element);
  scene: Scene | undefined;
  isEditable = false;
  selection: Selection | undefined;
  aim: Aim | undefined;
  usesTouch = false;
  /** Called when what can be done has changed. */
  changed: () => void = () => {};

  private prompt: Prompt | undefined;
  /** Where states have been moved to that the text does not have there yet. */
  private readonly held = new Map<string, Point>();

  /** `perform` settles once the scene shows the gesture. */
  constructor(private readonly perform: (gesture: Gesture) => Promise<Drawn>) {
    this.diagram.element.setAttribute("tabindex", "0");
    this.diagram.zoomed = () => this.drawOverlay();
  }

  show(scene: Scene | undefined, isEditable: boolean, isAnother: boolean): void {
    this.scene = scene;
    this.isEditable = isEditable;
    this.element.classList.toggle("editable", isEditable);
    if (isAnother) {
      this.prompt?.close();
      this.held.clear();
      this.aim = undefined;
      this.selection = undefined;
    }

    this.redraw();
    if (isAnother) {
      this.diagram.fit();
    } else if (this.held.size === 0) {
      this.diagram.keepInView();
    }
    this.select(this.selectedState || this.selectedArrow ? this.selection : undefined);
  }

  private redraw(): void {
    const states = this.scene?.states.map((state) => ({ ...state, ...this.held.get(state.name) })) ?? [];
    this.diagram.show(this.scene && { ...this.scene, states }, this.isEditable);
    this.drawOverlay();
  }

  get selectedState(): StateShape | undefined {
    return this.selection && "state" in this.selection ? this.diagram.stateNamed(this.selection.state) : undefined;
  }

  get selectedArrow(): Arrow | undefined {
    return this.selection && "from" in this.selection ? this.arrow(this.selection) : undefined;
  }

  private arrow({ from, to }: Ends): Arrow | undefined {
    return this.scene?.arrows.find((arrow) => arrow.from === from && arrow.to === to);
  }

  select(selection: Selection | undefined): void {
    this.selection = selection;
    this.diagram.markSelected(selection && keyOf(selection));
    this.drawOverlay();
    this.changed();
  }

  focus(): void {
    this.diagram.focus(this.selection && keyOf(this.selection));
  }

  /** Says whether there was a prompt to leave. */
  leavePrompt(): boolean {
    const wasOpen = this.prompt?.isOpen ?? false;
    if (wasOpen) {
      this.prompt?.leave();
    }
    return wasOpen;
  }

  /** Where the selected state has its knob for pulling out an arrow. */
  get knob(): Point | undefined {
    const shape = this.selectedState;
    const isIdle = !this.aim && !this.prompt?.isOpen && this.held.size === 0;
    return shape && isIdle ? plus(rim(shape, -0.7), polar(-0.7, 17 * this.diagram.pixel)) : undefined;
  }

  /** `pointer` is where the loose end of an aimed arrow is. */
  drawOverlay(pointer?: Point): void {
    const parts: SVGElement[] = [];
    const knob = this.knob;
    if (knob) {
      const sign = svg("path", { d: "M-5 0H5M1 -4L5 0L1 4" });
      parts.push(
        svg(
          "g",
          { class: "knob", transform: `translate(${knob.x} ${knob.y}) rotate(-40) scale(${this.diagram.pixel})` },
          svg("circle", { r: 11 }),
          sign,
        ),
      );
    }

    if (this.aim && pointer) {
      const isTail = "moved" in this.aim && this.aim.end === "from";
      const anchor = this.diagram.stateNamed(
        "source" in this.aim ? this.aim.source : this.aim.moved[isTail ? "to" : "from"],
      );
      const target = this.diagram.stateAt(pointer, 12);
      if (anchor && target !== anchor) {
        const line = [
          rim(anchor, angleOf(anchor, target ?? pointer)),
          target ? rim(target, angleOf(target, anchor)) : pointer,
        ];
        parts.push(svg("g", { class: "arrow draft" }, ...arrowParts(isTail ? line.reverse() : line)));
      }
    }
    fill(this.diagram.overlay, ...parts);
  }

  /** For gestures that have no prompt to show a refusal in. */
  private async attempt(gesture: Gesture): Promise<Drawn | undefined> {
    try {
      return await this.perform(gesture);
    } catch (error) {
      complain(error);
      return undefined;
    }
  }

  async addState(at = this.freePlace()): Promise<string | undefined> {
    const { x, y } = snapped(at);
    const state = (await this.attempt({ addState: { at: [x, y] } }))?.state ?? undefined;
    if (state !== undefined && !this.prompt?.isOpen) {
      this.select({ state });
      this.focus();
    }
    return state;
  }

  /** Beside the selected or the last state, and in view if there is room. */
  private freePlace(): Point {
    const { states } = this.diagram.shapes;
    const size = this.diagram.size;
    const near = this.selectedState ?? states.at(-1);
    if (!near) {
      return this.diagram.toScene({ x: Math.max(90, size.x / 4), y: size.y * 0.4 });
    }

    const steps = [1, 0, -1, 2, -2, 3, -3];
    const candidates = steps.flatMap((down) =>
      steps.map((across) => plus(near, { x: across * SPACING, y: down * SPACING })),
    );
    return cheapest(candidates, (point) => {
      const isTaken = states.some((shape) => distance(shape, point) < SPACING * 0.75);
      const backwards = Number(point.x < near.x) + Number(point.y < near.y) + Number(point.y !== near.y);
      return (
        distance(point, near) + 10 * backwards + (isTaken ? 10_000 : 0) + (this.diagram.isInView(point, 40) ? 0 : 200)
      );
    });
  }

  /** Shows a state elsewhere, while it is dragged. */
  hold(state: string, at: Point): void {
    this.held.set(state, snapped(at));
    this.redraw();
  }

  /** Leaves a held state where it is, or with `isKept` false puts it back. */
  async release(state: string, isKept: boolean): Promise<void> {
    const at = this.held.get(state);
    if (at && isKept) {
      await this.attempt({ moveState: { state, to: [at.x, at.y] } });
    }
    // It may have been picked up again meanwhile.
    if (this.held.get(state) === at) {
      this.held.delete(state);
      this.redraw();
      this.diagram.keepInView();
    }
  }

  toggleAccepting(state: string): void {
    void this.attempt({ toggleAccepting: { state } });
  }

  toggleStart(state: string, keepsOthers: boolean): void {
    void this.attempt({ toggleStart: { state, keepsOthers } });
  }

  async arrange(): Promise<void> {
    await this.attempt({ arrange: {} });
    this.diagram.fit();
  }

  remove(selection: Selection): void {
    void this.attempt(
      "state" in selection ? { deleteState: selection } : { deleteArrow: { from: selection.from, to: selection.to } },
    );
  }

  takeAim(aim: Aim | undefined): void {
    this.aim = aim;
    this.element.classList.toggle("aiming", aim !== undefined);
    this.drawOverlay();
    this.changed();
  }

  /** Gives the aimed arrow its state. */
  async hit(state: string): Promise<void> {
    const aim = this.aim;
    this.takeAim(undefined);
    if (aim && "source" in aim) {
      this.askLabel({ from: aim.source, to: state });
    } else if (aim) {
      const { from, to } = aim.moved;
      const moved = { from, to, [aim.end]: state };
      await this.attempt({ moveArrow: { from, to, newFrom: moved.from, newTo: moved.to } });
      this.select(moved);
      this.focus();
    }
  }

  askLabel({ from, to }: Ends): void {
    const source = this.diagram.stateNamed(from);
    const target = this.diagram.stateNamed(to);
    if (!source || !target) {
      return;
    }

    const symbols = this.scene?.symbols ?? [];
    const drawn = this.diagram.shapes.arrows.find(({ arrow }) => arrow.from === from && arrow.to === to);
    this.ask({
      title: from === to ? `The loop on ${source.text} reads` : `The arrow from ${source.text} to ${target.text} reads`,
      value: drawn?.arrow.label ?? "",
      choices: symbols.length > 0 ? [...symbols, "ε"] : [],
      near: drawn ? along(drawn.curve, 0.5) : between(source, target, 0.5),
      answer: (label, extendsAlphabet) => this.perform({ setArrow: { from, to, label, extendsAlphabet } }),
    });

    if (!drawn && from !== to) {
      const line = [rim(source, angleOf(source, target)), rim(target, angleOf(target, source))];
      fill(this.diagram.overlay, svg("g", { class: "arrow draft" }, ...arrowParts(line)));
    }
  }

  askName(shape: StateShape): void {
    const state = shape.state.name;
    this.ask({
      title: `A new name for ${shape.text}`,
      value: state,
      choices: [],
      near: shape,
      answer: async (name) => {
        const drawn = await this.perform({ renameState: { state, name } });
        this.select({ state: drawn.state ?? state });
      },
    });
  }

  askAlphabet(): void {
    this.ask({
      title: "The symbols, between commas",
      value: this.scene?.alphabet ?? "",
      choices: [],
      near: this.diagram.toScene({ x: 0, y: -36 }),
      answer: (symbols) => this.perform({ setAlphabet: { symbols } }),
    });
  }

  private ask(question: Omit<Question, "closed">): void {
    this.prompt?.close();
    const closed = () => {
      this.drawOverlay();
      if (document.activeElement === document.body) {
        this.focus();
      }
    };
    this.prompt = new Prompt(
      this.element,
      { ...question, near: this.diagram.toScreen(question.near), closed },
      this.usesTouch,
    );
    this.drawOverlay();
  }
}
