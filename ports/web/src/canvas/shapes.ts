// Finds curves and places for labels between states that stay put. It is quick enough to follow a dragged state,
// which the library's own router, with its search and its right to stretch the picture, is not meant for.

import type { Arrow, Scene, State } from "../protocol";
import { along, angleBetween, angleOf, between, cheapest, distance, minus, type Point, plus, polar } from "./vector";

export const RADIUS = 26;
const FONT = "16px system-ui, sans-serif";
const LONGEST_NAME = 20;
const LONGEST_LABEL = 32;
const START_LENGTH = 34;
const LOOP_REACH = 62;
/** With more arrows than this, each takes its first choice. */
const MOST_ARRANGED = 120;

const QUARTER = Math.PI / 2;
const LOOP_ANGLES = [-1, 1, 0, 2, -0.5, -1.5, 0.5, 1.5].map((turns) => turns * QUARTER);
const START_ANGLES = [2, -1.5, 1.5, -1, 1, 0].map((turns) => turns * QUARTER);
/** How far the middle of an arrow may lie from the straight line. Opposite arrows bend away from each other. */
const LONE_BENDS = [0, 30, -30, 50, -50, 75, -75, 105, -105];
const PAIRED_BENDS = [18, 36, 55, 80, 110];

export interface StateShape extends Point {
  state: State;
  text: string;
  /** Half its width. */
  reach: number;
  start?: Point[];
}

export interface Box extends Point {
  halfWidth: number;
  halfHeight: number;
}

export interface ArrowShape {
  arrow: Arrow;
  curve: Point[];
  text: string;
  label: Box;
}

export interface Shapes {
  states: StateShape[];
  arrows: ArrowShape[];
}

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text: string): number {
  if (!ruler) {
    return text.length * 9;
  }
  ruler.font = FONT;
  return ruler.measureText(text).width;
}

function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** The point of a state's outline that lies in a direction from its centre. */
export function rim(shape: StateShape, angle: number): Point {
  return plus(shape, polar(angle, 1 / Math.hypot(Math.cos(angle) / shape.reach, Math.sin(angle) / RADIUS)));
}

/** How far a point lies outside a state. It is negative within. */
export function clearance(shape: StateShape, point: Point): number {
  return distance(shape, point) - distance(shape, rim(shape, angleOf(shape, point)));
}

function samples(curve: Point[]): Point[] {
  const count = Math.min(40, Math.max(8, Math.round(distance(along(curve, 0), along(curve, 1)) / 12)));
  return Array.from({ length: count + 1 }, (_, index) => along(curve, index / count));
}

function bent(from: StateShape, to: StateShape, bend: number): Point[] {
  const control = plus(between(from, to, 0.5), polar(angleOf(from, to) - QUARTER, 2 * bend));
  return [rim(from, angleOf(from, control)), control, rim(to, angleOf(to, control))];
}

function loop(shape: StateShape, angle: number): Point[] {
  const [leaves, enters] = [rim(shape, angle - 0.42), rim(shape, angle + 0.42)];
  return [leaves, plus(leaves, polar(angle - 0.4, LOOP_REACH)), plus(enters, polar(angle + 0.4, LOOP_REACH)), enters];
}

class Router {
  readonly states = new Map<string, StateShape>();
  /** For each state, the directions in which something leaves or enters it. */
  private readonly taken = new Map<StateShape, number[]>();
  private readonly inked: Point[] = [];
  private readonly labels: Box[] = [];
  private readonly isCrowded: boolean;

  constructor(private readonly scene: Scene) {
    this.isCrowded = scene.arrows.length > MOST_ARRANGED;
    for (const state of scene.states) {
      const text = shortened(state.shown, LONGEST_NAME);
      const reach = Math.max(RADIUS, widthOf(text) / 2 + (state.isAccepting ? 13 : 9));
      this.states.set(state.name, { state, text, reach, x: state.x, y: state.y });
    }
  }

  private choose<Candidate>(candidates: Candidate[], cost: (candidate: Candidate) => number): Candidate {
    return cheapest(candidates, this.isCrowded ? () => 0 : cost);
  }

  /** How deeply a curve cuts into states other than its own. */
  private intrusion(curve: Point[], own: StateShape[]): number {
    const points = samples(curve);
    let cost = 0;
    for (const shape of this.states.values()) {
      if (!own.includes(shape)) {
        const near = points.filter((point) => distance(shape, point) < shape.reach + 14);
        cost += Math.max(0, ...near.map((point) => 14 - clearance(shape, point)));
      }
    }
    return cost;
  }

  /** How closely a direction from a state comes to those that are in use. */
  private crowding(shape: StateShape, angle: number, room: number): number {
    return (this.taken.get(shape) ?? []).reduce(
      (sum, other) => sum + Math.max(0, room - angleBetween(angle, other)),
      0,
    );
  }

  private take(curve: Point[], from: StateShape | undefined, to: StateShape): Point[] {
    for (const [shape, end] of [[from, 0] as const, [to, 1] as const]) {
      if (shape) {
        this.taken.set(shape, [...(this.taken.get(shape) ?? []), angleOf(shape, along(curve, end))]);
      }
    }
    this.inked.push(...samples(curve));
    return curve;
  }

  connect(from: StateShape, to: StateShape): Point[] {
    const isPaired = this.scene.arrows.some((other) => other.from === to.state.name && other.to === from.state.name);
    const bend = this.choose(isPaired ? PAIRED_BENDS : LONE_BENDS, (bend) => {
      const curve = bent(from, to, bend);
      const overlap =
        this.crowding(from, angleOf(from, along(curve, 0)), 0.3) + this.crowding(to, angleOf(to, along(curve, 1)), 0.3);
      return this.intrusion(curve, [from, to]) + 40 * overlap + Math.abs(bend) / 8;
    });
    return this.take(bent(from, to, bend), from, to);
  }

  addStart(shape: StateShape): void {
    const pointing = (angle: number) => [plus(rim(shape, angle), polar(angle, START_LENGTH)), rim(shape, angle)];
    const angle = this.choose(
      START_ANGLES,
      (angle) => this.crowding(shape, angle, 0.5) + this.intrusion(pointing(angle), [shape]),
    );
    shape.start = this.take(pointing(angle), undefined, shape);
  }

  addLoop(shape: StateShape): Point[] {
    const angle = this.choose(LOOP_ANGLES, (angle) => {
      const apex = along(loop(shape, angle), 0.5);
      const crossings = this.inked.filter((point) => distance(point, apex) < 26).length;
      return 20 * this.crowding(shape, angle, 0.9) + this.intrusion(loop(shape, angle), [shape]) + crossings;
    });
    return this.take(loop(shape, angle), shape, shape);
  }

  /** Beside the curve, and at first on its outer side. */
  addLabel(curve: Point[], text: string): Box {
    const size = { halfWidth: widthOf(text) / 2 + 2, halfHeight: 9 };
    const bulge = minus(along(curve, 0.5), between(along(curve, 0), along(curve, 1), 0.5));
    const outwards = Math.hypot(bulge.x, bulge.y) > 4 ? Math.atan2(bulge.y, bulge.x) : -QUARTER - 0.01;

    const candidates: Box[] = [];
    for (const turn of [0, Math.PI]) {
      for (const share of [0.5, 0.38, 0.62, 0.26, 0.74]) {
        const across = angleOf(along(curve, share - 0.01), along(curve, share + 0.01)) + QUARTER;
        const angle = (angleBetween(across, outwards) < QUARTER ? across : across + Math.PI) + turn;
        const gap = 4 + Math.abs(Math.cos(angle)) * size.halfWidth + Math.abs(Math.sin(angle)) * size.halfHeight;
        candidates.push({ ...plus(along(curve, share), polar(angle, gap)), ...size });
      }
    }

    const label = this.choose(candidates, (box) => {
      const covers = (point: Point, width: number, height: number) =>
        Math.abs(point.x - box.x) < box.halfWidth + width && Math.abs(point.y - box.y) < box.halfHeight + height;
      const states = [...this.states.values()].filter((shape) => covers(shape, shape.reach - 4, RADIUS - 4));
      const labels = this.labels.filter((other) => covers(other, other.halfWidth + 4, other.halfHeight));
      return 10 * (states.length + labels.length) + this.inked.filter((point) => covers(point, 2, 2)).length;
    });
    this.labels.push(label);
    return label;
  }
}

export function shapesOf(scene: Scene): Shapes {
  const router = new Router(scene);
  const curves = new Map<Arrow, Point[]>();
  const ends = scene.arrows.flatMap((arrow) => {
    const from = router.states.get(arrow.from);
    const to = router.states.get(arrow.to);
    return from && to ? [{ arrow, from, to }] : [];
  });

  // Short arrows have the least choice, so they go first. Start arrows and loops take the directions that are left.
  ends.sort((a, b) => distance(a.from, a.to) - distance(b.from, b.to));
  for (const { arrow, from, to } of ends) {
    if (from !== to) {
      curves.set(arrow, router.connect(from, to));
    }
  }
  for (const shape of router.states.values()) {
    if (shape.state.isStart) {
      router.addStart(shape);
    }
  }
  for (const { arrow, from, to } of ends) {
    if (from === to) {
      curves.set(arrow, router.addLoop(from));
    }
  }

  const arrows = scene.arrows.flatMap((arrow) => {
    const curve = curves.get(arrow);
    const text = shortened(arrow.label, LONGEST_LABEL);
    return curve ? [{ arrow, curve, text, label: router.addLabel(curve, text) }] : [];
  });
  return { states: [...router.states.values()], arrows };
}

/** The corners of all that is drawn. */
export function bounds({ states, arrows }: Shapes): [Point, Point] {
  const points: Point[] = [];
  for (const shape of states) {
    const corner = { x: shape.reach, y: RADIUS };
    points.push(plus(shape, corner), minus(shape, corner), ...(shape.start ?? []));
  }
  for (const { curve, label } of arrows) {
    const corner = { x: label.halfWidth, y: label.halfHeight };
    points.push(plus(label, corner), minus(label, corner), along(curve, 0.5));
  }

  const xs = points.map((point) => point.x);
  const ys = points.map((point) => point.y);
  return [
    { x: Math.min(...xs), y: Math.min(...ys) },
    { x: Math.max(...xs), y: Math.max(...ys) },
  ];
}
