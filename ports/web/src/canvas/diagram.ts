// Shows a scene as SVG, and holds the camera.

import { fill, svg } from "../dom";
import type { Arrow, Scene } from "../protocol";
import { type ArrowShape, bounds, clearance, RADIUS, type Shapes, type StateShape, shapesOf } from "./shapes";
import { along, angleOf, between, minus, type Point, plus, polar, times } from "./vector";

const MARGIN = 14;
const LARGEST_FIT = 1.3;
const SCALES = { least: 0.1, most: 3 };
const COLOURS = 8;

/** What is pointed out, as classes by the keys of states and arrows. */
export type Emphasis = Map<string, string>;

export const stateKey = (name: string): string => JSON.stringify([name]);
export const arrowKey = ({ from, to }: Pick<Arrow, "from" | "to">): string => JSON.stringify([from, to]);
export const colourClass = (group: number): string => `group-${group % COLOURS}`;

const pair = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** A line, or a quadratic or cubic curve, with its head. */
export function arrowParts(curve: Point[]): SVGElement[] {
  const tip = along(curve, 1);
  const back = angleOf(tip, along(curve, 0.94));
  const head = [tip, plus(tip, polar(back + 0.4, 12)), plus(tip, polar(back, 8)), plus(tip, polar(back - 0.4, 12))];

  // The line stops short, so that the tip stays sharp.
  const [first, ...rest] = [...curve.slice(0, -1), plus(tip, polar(back, 7))].map(pair);
  const path = `M${first}${"LQC"[rest.length - 1]}${rest.join(" ")}`;
  return [
    svg("path", { class: "halo", d: path }),
    svg("path", { class: "line", d: path }),
    svg("path", { class: "head", d: `M${head.map(pair).join(" ")}Z` }),
  ];
}

function stateParts({ x, y, reach, text, state }: StateShape): SVGElement[] {
  const oval = (name: string, growth: number) =>
    svg("ellipse", { class: name, cx: x, cy: y, rx: reach + growth, ry: RADIUS + growth });
  const ring = state.isAccepting ? [oval("ring", -5)] : [];
  return [oval("halo", 3), oval("body", 0), ...ring, svg("text", { x, y }, text)];
}

function labelParts({ label, text }: ArrowShape): SVGElement[] {
  const width = 2 * label.halfWidth + 8;
  const pad = svg("rect", { class: "pad", x: label.x - width / 2, y: label.y - 12, width, height: 24 });
  return [pad, svg("text", { x: label.x, y: label.y }, text)];
}

function describeState({ state }: StateShape): string {
  return `State ${state.shown}${state.isStart ? ", start" : ""}${state.isAccepting ? ", accepting" : ""}`;
}

function describeArrow({ arrow }: ArrowShape): string {
  return `Arrow from ${arrow.from} to ${arrow.to} on ${arrow.label}`;
}

export class Diagram {
  readonly element: SVGSVGElement;
  /** Above all else, for what a hand is doing. */
  readonly overlay = svg("g", { "aria-hidden": "true" });
  shapes: Shapes = { states: [], arrows: [] };

  zoomed: () => void = () => {};

  private readonly starts = svg("g", { class: "arrow", "aria-hidden": "true" });
  private readonly stateLayer = svg("g", {});
  private readonly arrowLayer = svg("g", {});
  private readonly world = svg("g", {}, this.starts, this.stateLayer, this.arrowLayer, this.overlay);
  /** They last from one scene to the next, and so does the focus in them. */
  private readonly groups = new Map<string, SVGGElement>();
  private emphasis: Emphasis = new Map();
  private isEditable = false;

  private origin: Point = { x: 0, y: 0 };
  private scale = 1;
  /** Whether the user has chosen what to look at. */
  private isSteered = false;

  constructor(label: string) {
    this.element = svg("svg", { class: "diagram", role: "group", "aria-label": label }, this.world);
    new ResizeObserver(() => {
      if (!this.isSteered) {
        this.fit();
      }
    }).observe(this.element);
  }

  show(scene: Scene | undefined, isEditable = false): void {
    this.shapes = scene ? shapesOf(scene) : { states: [], arrows: [] };
    this.isEditable = isEditable;
    const unused = new Set(this.groups.keys());

    for (const shape of this.shapes.states) {
      const key = stateKey(shape.state.name);
      fill(this.group(key, this.stateLayer, describeState(shape)), ...stateParts(shape));
      unused.delete(key);
    }
    for (const shape of this.shapes.arrows) {
      const key = arrowKey(shape.arrow);
      fill(this.group(key, this.arrowLayer, describeArrow(shape)), ...arrowParts(shape.curve), ...labelParts(shape));
      unused.delete(key);
    }
    fill(this.starts, ...this.shapes.states.flatMap((shape) => (shape.start ? arrowParts(shape.start) : [])));

    for (const key of unused) {
      const group = this.groups.get(key);
      if (group === document.activeElement) {
        this.element.focus({ preventScroll: true });
      }
      group?.remove();
      this.groups.delete(key);
    }
    this.emphasize(this.emphasis);
  }

  private group(key: string, layer: SVGGElement, description: string): SVGGElement {
    const group = this.groups.get(key) ?? layer.appendChild(svg("g", { "data-key": key }));
    this.groups.set(key, group);

    group.setAttribute("aria-label", description);
    group.setAttribute("role", this.isEditable ? "button" : "img");
    if (this.isEditable) {
      group.setAttribute("tabindex", "0");
    } else {
      group.removeAttribute("tabindex");
    }
    return group;
  }

  emphasize(emphasis: Emphasis): void {
    this.emphasis = emphasis;
    for (const [key, group] of this.groups) {
      const kind = group.parentNode === this.stateLayer ? "state" : "arrow";
      group.setAttribute("class", `${kind} ${emphasis.get(key) ?? ""}`.trim());
    }
  }

  markSelected(selected: string | undefined): void {
    for (const [key, group] of this.groups) {
      group.toggleAttribute("data-selected", key === selected);
    }
  }

  focus(key: string | undefined): void {
    (this.groups.get(key ?? "") ?? this.element).focus({ preventScroll: true });
  }

  stateNamed(name: string): StateShape | undefined {
    return this.shapes.states.find((shape) => shape.state.name === name);
  }

  /** The nearest state that is at most `slack` away. */
  stateAt(point: Point, slack: number): StateShape | undefined {
    const near = this.shapes.states.filter((shape) => clearance(shape, point) <= slack);
    return near.sort((a, b) => clearance(a, point) - clearance(b, point))[0];
  }

  /** The length in the scene of what must be no smaller than a pixel, such as the room that a finger needs. */
  get pixel(): number {
    return 1 / Math.min(1, this.scale);
  }

  get size(): Point {
    return { x: this.element.clientWidth, y: this.element.clientHeight };
  }

  /** From the scene's coordinates to pixels within the element. */
  toScreen(point: Point): Point {
    return plus(this.origin, times(point, this.scale));
  }

  toScene(pixel: Point): Point {
    return times(minus(pixel, this.origin), 1 / this.scale);
  }

  pixelOf(event: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  isInView(point: Point, margin: number): boolean {
    const { x, y } = this.toScreen(point);
    return x >= margin && y >= margin && x <= this.size.x - margin && y <= this.size.y - margin;
  }

  fit(): void {
    this.isSteered = false;
    if (this.shapes.states.length === 0 || this.size.x === 0) {
      this.look({ x: 0, y: 0 }, 1);
      return;
    }

    const [least, most] = bounds(this.shapes);
    const room = minus(this.size, { x: 2 * MARGIN, y: 2 * MARGIN });
    const scale = Math.max(0.001, Math.min(LARGEST_FIT, room.x / (most.x - least.x), room.y / (most.y - least.y)));
    this.look(minus(times(this.size, 0.5), times(between(least, most, 0.5), scale)), scale);
  }

  /** For a diagram that is only looked at: makes it as high as it would like to be at its width. */
  takeShape(): void {
    if (this.shapes.states.length > 0) {
      const [least, most] = bounds(this.shapes);
      this.element.style.aspectRatio = `${most.x - least.x + 2 * MARGIN} / ${most.y - least.y + 4 * MARGIN}`;
    }
  }

  /** Moves the camera only if something has left the picture, so that a drawing holds still under the hand. */
  keepInView(): void {
    const isCutOff = this.shapes.states.length > 0 && bounds(this.shapes).some((corner) => !this.isInView(corner, 0));
    if (isCutOff && !this.isSteered) {
      this.fit();
    }
  }

  pan(pixels: Point): void {
    this.isSteered = true;
    this.look(plus(this.origin, pixels), this.scale);
  }

  zoom(factor: number, around = times(this.size, 0.5)): void {
    const scale = Math.min(SCALES.most, Math.max(Math.min(SCALES.least, this.scale), this.scale * factor));
    this.isSteered = true;
    this.look(minus(around, times(this.toScene(around), scale)), scale);
  }

  private look(origin: Point, scale: number): void {
    this.origin = origin;
    this.scale = scale;
    this.world.setAttribute("transform", `translate(${pair(origin)}) scale(${scale})`);
    this.zoomed();
  }
}
